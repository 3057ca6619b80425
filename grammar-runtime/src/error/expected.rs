//! The terminals that can come next, as an iterator.

use crate::bits::{self, Bits};
use crate::token::{END, TerminalIndex};
use crate::vocabulary::TerminalKind;
use core::fmt;

/// The terminals that can come next: those of the grammar in its order, then the end of input.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let expected = parse("(a,").unwrap_err().expected();
/// assert!(expected.eq([Terminal::NAME]));
/// ```
#[derive(Clone)]
pub struct Expected<T: TerminalKind>(pub(crate) T::Set);

impl<T: TerminalKind> Iterator for Expected<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let terminal = end_last(self.0.bytes()).next()?;
        bits::remove(self.0.bytes_mut(), terminal);
        Some(T::from_index(terminal))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = bits::members(self.0.bytes()).count();
        (count, Some(count))
    }
}

impl<T: TerminalKind> ExactSizeIterator for Expected<T> {}

impl<T: TerminalKind> fmt::Debug for Expected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The members of a set of terminals in the order that reads best.
pub(super) fn end_last(set: &[u8]) -> impl Iterator<Item = TerminalIndex> + Clone {
    let others = bits::members(set).filter(|&terminal| terminal != END);
    others.chain(bits::contains(set, END).then_some(END))
}
