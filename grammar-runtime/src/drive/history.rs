//! What an error tells of the tokens before it: the last one, and a bracket that was left open.

use super::configuration::Configuration;
use super::source::Source;
use super::syntax::Syntax;
use crate::automaton::Automaton;
use crate::bits::{self, Bits};
use crate::error::{Cause, Diagnosis, ErrorKind, Fault};
use crate::lex::LexFault;
use crate::stack::{Capacity, Storage};
use crate::token::{END, NONE, TerminalIndex, Token};

/// How many tokens are read to see whether an open bracket is closed later.
const CLOSER_HORIZON: usize = 100_000;

#[derive(Clone)]
pub(crate) struct History<Cap: Capacity> {
    /// The last terminal taken, or [`END`] if there is none.
    previous: TerminalIndex,
    /// The brackets that are open, from the outermost.
    openers: Storage<Token, Cap>,
}

impl<Cap: Capacity> History<Cap> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { previous: END, openers: Storage::new(usize::MAX) }
    }

    /// A history that goes on after the terminal `previous`, within `openers`.
    #[cfg(feature = "alloc")]
    pub(crate) fn resumed(previous: TerminalIndex, openers: &[Token]) -> Self {
        let mut history = Self { previous, ..Self::new() };
        // It has no limit.
        _ = history.openers.open().extend(openers);
        history
    }

    /// What it would be resumed with.
    #[cfg(feature = "alloc")]
    pub(crate) fn parts(&self) -> (TerminalIndex, &[Token]) {
        (self.previous, self.openers.as_slice())
    }

    /// The function that takes note of each token that the parser takes.
    #[inline(always)]
    pub(crate) fn noting<A>(&mut self, syntax: &Syntax<'_, A>) -> impl FnMut(Token) {
        let (previous, mut openers) = (&mut self.previous, self.openers.open());
        #[inline(always)]
        move |Token { terminal, span }| {
            *previous = terminal;
            // The `Option` of `Syntax::closer` would add some instructions to every token.
            let closer = syntax.closers.get(terminal.into()).unwrap_or(NONE);
            // A second test would be mispredicted. So a closer is pushed too, and then popped
            // along with its opener.
            if closer != NONE && openers.push(Token { terminal, span }).is_ok() {
                openers.pop_up_to(2 * usize::from(closer == terminal));
            }
        }
    }

    /// The same for one token. Most are no bracket, and need not open the stack.
    #[inline(always)]
    pub(crate) fn note<A>(&mut self, syntax: &Syntax<'_, A>, token: Token) {
        match syntax.closer(token.terminal) {
            Some(_) => self.noting(syntax)(token),
            None => self.previous = token.terminal,
        }
    }

    /// The innermost bracket that is open.
    pub(crate) fn innermost(&self) -> Option<Token> {
        self.openers.as_slice().last().copied()
    }

    /// Completes a `fault` of `parser`, which is as it was before the token at fault.
    ///
    /// `rest` is the input after that token. Where it may not be read ahead, there is none.
    pub(crate) fn diagnose<A: Automaton, E, L, Set: Bits>(
        &self,
        fault: Fault<E, L>,
        parser: &Configuration<'_, A>,
        rest: Option<impl Source>,
    ) -> Diagnosis<E, L, Set> {
        let mut diagnosis = self.explain(fault, parser, rest.as_ref());
        self.find_unclosed(&mut diagnosis, parser.syntax, rest);
        diagnosis
    }

    /// The first half of that: all but the bracket.
    #[inline]
    pub(crate) fn explain<A: Automaton, E, L, Set: Bits>(
        &self,
        fault: Fault<E, L>,
        parser: &Configuration<'_, A>,
        rest: Option<&impl Source>,
    ) -> Diagnosis<E, L, Set> {
        let mut diagnosis = Diagnosis::<_, _, Set>::plain(fault);
        if !matches!(
            diagnosis.fault.kind(),
            ErrorKind::TooDeep | ErrorKind::Action | ErrorKind::Ambiguous
        ) {
            diagnosis.expected = parser.expected_after(self.previous);
            diagnosis.previous = self.previous;
            let offset = diagnosis.fault.span().start;
            if let Some(opener) = rest.and_then(|rest| rest.open_comment(offset)) {
                let span = opener.to(diagnosis.fault.span());
                diagnosis.fault = Fault::no_token(Cause::Lexical(LexFault::OpenComment), span);
            }
        }
        diagnosis
    }

    /// The second half.
    #[inline]
    pub(crate) fn find_unclosed<A, E, L, Set: Bits>(
        &self,
        diagnosis: &mut Diagnosis<E, L, Set>,
        syntax: &Syntax<'_, A>,
        rest: Option<impl Source>,
    ) {
        // After text that is no token, the rest may be misread.
        if let Some(found) = diagnosis.fault.found() {
            diagnosis.unclosed = self.unclosed(syntax, found, diagnosis.expected.bytes(), rest);
        }
    }

    /// The innermost bracket, if its closer is missed at `found` and does not come later either.
    fn unclosed<A>(
        &self,
        syntax: &Syntax<'_, A>,
        found: TerminalIndex,
        expected: &[u8],
        rest: Option<impl Source>,
    ) -> Option<Token> {
        let innermost = self.innermost()?;
        let closer = syntax.closer(innermost.terminal)?;
        let ends_something = found == END || syntax.is_closer(found);
        if !ends_something && !bits::contains(expected, closer) {
            return None;
        }
        let Some(mut rest) = rest else { return Some(innermost) };
        let is_of_kind = |terminal| syntax.closer(terminal) == Some(closer);
        let mut open =
            self.openers.as_slice().iter().filter(|open| is_of_kind(open.terminal)).count();
        let mut terminal = found;
        for _ in 0..CLOSER_HORIZON {
            if terminal == END {
                break;
            } else if terminal == closer && open == 1 {
                return None;
            } else if terminal == closer {
                open -= 1;
            } else if is_of_kind(terminal) {
                open += 1;
            }
            terminal = rest.next(|_| false).map_or(END, |read| read.token.terminal);
        }
        Some(innermost)
    }
}
