//! A value together with its errors.

use crate::error::Error;
use crate::vocabulary::TerminalKind;
use alloc::vec::Vec;

/// What `recover` gives.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let recovered = Grammar::list().recover("(a, b");
/// assert_eq!(recovered.value.unwrap(), ["a", "b"]);
/// assert_eq!(recovered.errors.len(), 1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the input as it was repaired. There is none if an action failed, the input nests
    /// too deeply, there are too many errors, or panic mode had to give up a phrase.
    pub value: Option<T>,
    /// The errors, in order of place. There are none just if `parse` would succeed.
    pub errors: Vec<E>,
}

impl<V, T: TerminalKind, E, L> Recovered<V, Error<T, E, L>> {
    pub(super) fn collect(run: impl FnOnce(&mut dyn FnMut(Error<T, E, L>)) -> Option<V>) -> Self {
        let mut errors = Vec::new();
        let value = run(&mut |error| errors.push(error));
        errors.sort_by_key(|error| error.span().start);
        Self { value, errors }
    }
}
