//! Asking a parser what it would do.

use super::queue::Waiting;
use super::syntax::Syntax;
use crate::automaton::{Automaton, MAX_LOOKAHEAD, Silent, Sink, State, quick_trial, trial};
use crate::bits::{self, Bits};
use crate::token::{CanTake, END, ERROR, TerminalIndex};

/// A look at a parser between two tokens: all that decides what it does with the rest of the input.
pub struct Configuration<'a, A> {
    pub(crate) syntax: &'a Syntax<'a, A>,
    pub(crate) state: State,
    /// From the bottom up, in two parts.
    pub(crate) stack: [&'a [State]; 2],
    pub(crate) waiting: Waiting<'a>,
}

impl<A: Automaton> Configuration<'_, A> {
    /// Whether `terminal` can come next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_take(&self, terminal: TerminalIndex) -> bool {
        let automaton = &self.syntax.automaton;
        if let [stack, []] = self.stack
            && (automaton.lookahead() == 1 || self.waiting.terminals.is_empty())
            && !self.is_forked()
            && let Some(answer) = quick_trial(automaton, self.state, stack, terminal)
        {
            return answer;
        }
        self.try_with(terminal, &mut Silent)
    }

    /// That question, for a lexer to ask. It is of one type in every loop, so they share a scanner.
    ///
    /// With the quick trial inlined, a part of that would be worked out ahead for every token.
    #[inline(always)]
    pub(crate) fn for_lexer(self) -> impl CanTake {
        #[inline(always)]
        move |terminal| self.try_with(terminal, &mut Silent)
    }

    /// As [`Self::can_take`], showing `sink` the shifts and reductions that it would make before any fork.
    #[inline(always)]
    pub(crate) fn try_with(&self, terminal: TerminalIndex, sink: &mut impl Sink<()>) -> bool {
        let (automaton, waiting) = (&self.syntax.automaton, self.waiting.terminals);
        let answer = if self.is_forked() {
            None
        } else if automaton.lookahead() == 1 {
            trial(automaton, self.state, self.stack, &[terminal], sink)
        } else {
            let mut window = [terminal; MAX_LOOKAHEAD];
            window[..waiting.len()].copy_from_slice(waiting);
            trial(automaton, self.state, self.stack, &window[..=waiting.len()], sink)
        };
        #[cfg(feature = "alloc")]
        if A::MAY_FORK && answer.is_none() {
            return self.can_any_reading_take(terminal);
        }
        answer.unwrap_or(true)
    }

    /// Whether any token has yet to go through the automaton.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_waiting(&self) -> bool {
        !self.waiting.terminals.is_empty() || self.is_forked()
    }

    #[inline(always)]
    fn is_forked(&self) -> bool {
        #[cfg(feature = "alloc")]
        if A::MAY_FORK {
            return self.waiting.graph.is_some();
        }
        false
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn can_any_reading_take(self, terminal: TerminalIndex) -> bool {
        let Some(table) = self.syntax.automaton.forks() else { return true };
        let earlier = match self.waiting.graph {
            Some((graph, [])) => return graph.can_take(&table, self.stack, terminal),
            other => other.map_or(&[][..], |(_, earlier)| earlier),
        };
        let (mut graph, mut scratch) = (crate::fork::Graph::default(), Default::default());
        graph.reset(self.state, self.stack);
        for &earlier in earlier {
            graph.advance(&table, self.stack, &[earlier], &mut scratch);
        }
        graph.can_take(&table, self.stack, terminal)
    }

    /// What `terminal` is read as here: a soft keyword that cannot come is a name.
    #[inline(always)]
    pub fn read_as(&self, terminal: TerminalIndex) -> TerminalIndex {
        match self.syntax.fallback(terminal) {
            Some(name) if !self.try_with(terminal, &mut Silent) => name,
            _ => terminal,
        }
    }

    /// Whether a token of `terminal` can come next, as whatever it is read.
    pub(crate) fn fits(&self, terminal: TerminalIndex) -> bool {
        self.try_with(self.read_as(terminal), &mut Silent)
    }

    /// Exactly the terminals that can come next.
    pub fn expected<Set: Bits>(&self) -> Set {
        self.expected_after(END)
    }

    /// The same, with fewer trials if the `last` terminal is known and not [`END`].
    pub(crate) fn expected_after<Set: Bits>(&self, last: TerminalIndex) -> Set {
        let mut set = Set::EMPTY;
        for terminal in 0..self.syntax.automaton.terminals() {
            if terminal != ERROR
                && self.syntax.followers.may_follow(last, terminal)
                && self.try_with(terminal, &mut Silent)
            {
                bits::insert(set.bytes_mut(), terminal);
            }
        }
        set
    }
}

impl<A> Clone for Configuration<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Configuration<'_, A> {}
