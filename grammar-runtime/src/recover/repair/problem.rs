//! What a repair is asked for.

use crate::recover::patch::Place;
use crate::token::Token;
use crate::vocabulary::Hint;

/// An error to repair.
#[derive(Clone, Copy)]
pub(in crate::recover) struct Problem<'a> {
    /// The place before the token at fault.
    pub(in crate::recover) place: Place,
    pub(in crate::recover) token: Token,
    /// The place after the last repair. Before it, only lines that are badly indented are edited.
    pub(in crate::recover) patched_until: Place,
    /// Whether two tokens may change places.
    pub(in crate::recover) swaps: bool,
    /// The hint for this error, if it says what was meant.
    pub(in crate::recover) hint: Option<&'a Hint<'a>>,
}
