//! Going on after errors.
//!
//! Recovery takes two passes. The first runs no action: it finds each error, and decides how to
//! *patch* the tokens so that they parse. The second runs, on the patched tokens, the actions that
//! have not run yet. So a search can go back before an error freely, actions never see a broken
//! phrase, and nothing here depends on the family of parser.
//!
//! For each error the first pass tries the grammar's `error` alternatives, then a repair, then
//! panic mode. Only the last may do what no patch expresses, which loses the value.

mod panic_mode;
mod patch;
#[cfg(feature = "alloc")]
mod repair;
mod scout;

pub use patch::{Patches, Replay};
#[cfg(feature = "alloc")]
pub(crate) use repair::LOOK_BACK;

use crate::automaton::Automaton;
use crate::bits::Bits;
use crate::drive::{Lexeme, Settings, Syntax};
use crate::error::{Cause, Context, Edit, ErrorKind, Fault};
use crate::stack::Capacity;
use crate::vocabulary::{END, ERROR, TerminalIndex};
use core::convert::Infallible;
use patch::Change;
use scout::{Place, Scout};

/// After `error`, this many tokens must be taken before another error is reported, as in yacc.
const QUIET_TOKENS: usize = 3;
/// How often an `error` alternative may reach back before the error before it, which means reading
/// the input again from its start.
const MAX_REREADS: usize = 100;

/// An error that the first pass has found.
pub struct Finding<'a, L, S> {
    /// What it is.
    pub fault: Fault<Infallible, L>,
    /// The terminals that could have come instead.
    pub expected: S,
    /// What else is known around it.
    pub context: Context,
    /// Its repair, if it has one.
    pub edits: &'a [Edit<TerminalIndex>],
}

/// The first pass. It reports each error in order, and gives the patches.
pub fn survey<A: Automaton, C: Capacity, S: Bits, K, L>(
    syntax: &Syntax<'_, A>,
    settings: Settings,
    lexemes: impl Iterator<Item = Lexeme<K, L>> + Clone,
    mut report: impl FnMut(Finding<'_, L, S>),
) -> Patches<C> {
    let origin = Scout::<_, C, _>::new(syntax, settings, lexemes);
    let mut survey =
        Survey { checkpoint: origin.clone(), origin, patches: Patches::new(), rereads: 0 };
    let (mut errors, mut quiet_until) = (0, 0);
    #[cfg(feature = "alloc")]
    let mut repairer = repair::Repairer::new(syntax, settings);
    loop {
        let mut scout = survey.checkpoint.clone();
        let Err(fault) = scout.run(&survey.patches, Place::before(usize::MAX)) else {
            return survey.patches;
        };
        let (is_quiet, is_fatal) =
            (scout.index < quiet_until, matches!(fault.cause, Cause::TooDeep));
        errors += usize::from(!is_quiet);
        if errors > settings.max_errors {
            return survey.patches.lost_from(scout.index);
        }
        let mut finding = Finding { fault, expected: S::EMPTY, context: Context::NONE, edits: &[] };
        if is_fatal {
            report(finding);
            return survey.patches.lost_from(scout.index);
        } else if !is_quiet && finding.fault.kind() != ErrorKind::TooDeep {
            finding.context = scout.context(finding.fault.found, finding.expected.bytes_mut());
        }
        let finding = Some(finding).filter(|_| !is_quiet);
        if survey.use_error_symbol(&scout) {
            quiet_until = survey.checkpoint.index + QUIET_TOKENS;
            finding.into_iter().for_each(&mut report);
            continue;
        }
        #[cfg(feature = "alloc")]
        if let Some(edits) = repairer.repair(&mut survey, scout.index) {
            finding.into_iter().for_each(|finding| report(Finding { edits: &edits, ..finding }));
            continue;
        }
        finding.into_iter().for_each(&mut report);
        if !survey.panic(scout) {
            return survey.patches;
        }
    }
}

struct Survey<'t, A, C: Capacity, I> {
    /// The start, or the last place at which panic mode gave something up.
    origin: Scout<'t, A, C, I>,
    /// A place after the last error's patches, or before them all.
    checkpoint: Scout<'t, A, C, I>,
    patches: Patches<C>,
    rereads: usize,
}

impl<A: Automaton, C: Capacity, K, L, I: Iterator<Item = Lexeme<K, L>> + Clone>
    Survey<'_, A, C, I>
{
    /// Puts `error` in place of the tokens from the innermost open phrase that can be one, up to the
    /// first token from `failed` on that can follow it.
    fn use_error_symbol(&mut self, failed: &Scout<'_, A, C, I>) -> bool {
        let Some(from) = failed.last_mark() else { return false };
        let rereads = from < self.checkpoint.place();
        self.rereads += usize::from(rereads);
        if rereads && self.rereads > MAX_REREADS {
            return false;
        }
        let mut scout = if rereads { self.origin.clone() } else { self.checkpoint.clone() };
        if scout.run(&self.patches, from).is_err() || scout.place() != from || !scout.invent(ERROR)
        {
            return false;
        }
        while scout.index < failed.index || !scout.takes_next() {
            if scout.skip() == END {
                return false;
            }
        }
        self.patches.truncate(from.patches);
        self.patches.push(from.index, Change::Error(scout.index - from.index));
        scout.passed_patches(&self.patches);
        self.checkpoint = scout;
        true
    }
}
