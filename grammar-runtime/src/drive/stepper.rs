//! The careful driver: it checks each token before it changes anything.
//!
//! Default reductions and merged states make an automaton notice a wrong token late, when the
//! stack no longer shows what could have come instead. Checking first keeps that knowledge, at the
//! price of making each reduction twice.

use super::brackets::OpenBrackets;
use super::{Settings, Syntax};
use crate::Span;
use crate::automaton::{Automaton, Halt, MAX_LOOKAHEAD, Next, Semantics, State, Step, can_take};
use crate::bits;
use crate::error::{Cause, Context, Fault};
use crate::lex::Token;
use crate::stack::{Capacity, Storage};
use crate::vocabulary::{END, ERROR, TerminalIndex};

/// A parser that is given tokens with payload `K` one by one.
pub struct Stepper<'t, A, C: Capacity, K> {
    syntax: &'t Syntax<'t, A>,
    status: Status,
    states: Storage<State, C>,
    /// Under LL(k), the tokens that wait until enough later ones are known.
    waiting: usize,
    terminals: [TerminalIndex; MAX_LOOKAHEAD],
    tokens: [Option<(K, Span)>; MAX_LOOKAHEAD],
    /// The last terminal taken, or [`END`] if there is none.
    previous: TerminalIndex,
    brackets: OpenBrackets<C>,
}

impl<A, C: Capacity> Clone for Stepper<'_, A, C, ()> {
    fn clone(&self) -> Self {
        Self { states: self.states.clone(), brackets: self.brackets.clone(), ..*self }
    }
}

#[derive(Clone, Copy)]
enum Status {
    In(State),
    /// The depth limit leaves no room even for the first state.
    Cramped,
    /// The parse has been accepted or has halted.
    Over,
}

impl<'t, A: Automaton, C: Capacity, K> Stepper<'t, A, C, K> {
    /// A parser at the start of its input.
    pub fn new(syntax: &'t Syntax<'t, A>, settings: Settings) -> Self {
        let mut states = Storage::new(settings.max_depth);
        let start = syntax.automaton.start(settings.entry, &mut states.open());
        Self {
            syntax,
            status: start.map_or(Status::Cramped, Status::In),
            states,
            waiting: 0,
            terminals: [END; MAX_LOOKAHEAD],
            tokens: [const { None }; MAX_LOOKAHEAD],
            previous: END,
            brackets: OpenBrackets::new(settings.max_depth),
        }
    }

    /// Whether `terminal` can come next.
    #[inline(never)]
    pub fn takes(&self, terminal: TerminalIndex) -> bool {
        let Status::In(state) = self.status else { return matches!(self.status, Status::Cramped) };
        let mut window = self.terminals;
        window[self.waiting] = terminal;
        let stack = [self.states.as_slice(), &[]];
        can_take(&self.syntax.automaton, state, stack, &window[..=self.waiting])
    }

    /// Adds exactly the terminals that can come next to `set`.
    pub fn expected(&self, set: &mut [u8]) {
        let terminals = (0..self.syntax.automaton.terminals()).filter(|&t| t != ERROR);
        terminals.filter(|&t| self.takes(t)).for_each(|t| bits::insert(set, t));
    }

    /// Fills in `expected`, and gives the rest of what is known around a fault at the next token.
    ///
    /// `rest` is the terminals from there on, as far as they can be had.
    pub fn context(
        &self,
        found: Option<TerminalIndex>,
        rest: impl Iterator<Item = TerminalIndex>,
        expected: &mut [u8],
    ) -> Context {
        self.expected(expected);
        let unclosed = self.brackets.unclosed(self.syntax.vocabulary, found, expected, rest);
        Context { previous: self.previous, unclosed }
    }

    /// The state, the stack, and the terminals that wait, unless the parse is over.
    pub fn configuration(&self) -> Option<(State, &[State], &[TerminalIndex])> {
        let Status::In(state) = self.status else { return None };
        Some((state, self.states.as_slice(), &self.terminals[..self.waiting]))
    }

    /// Goes on in `state`, with the first `depth` entries of the stack.
    pub(crate) fn retreat_to(&mut self, state: State, depth: usize) {
        self.states.open().truncate(depth);
        self.brackets.clear();
        (self.status, self.waiting) = (Status::In(state), 0);
    }

    /// What `terminal` is taken as here, if it can be taken: a soft keyword may become a name.
    pub fn admit(&self, terminal: TerminalIndex) -> Option<TerminalIndex> {
        let readings = [Some(terminal), self.syntax.fallback(terminal)];
        readings.into_iter().flatten().find(|&reading| self.takes(reading))
    }

    /// Takes a token. After a syntax error the parser is as it was; after any other it is over.
    pub fn feed<M: Semantics<(K, Span)>, L>(
        &mut self,
        terminal: TerminalIndex,
        token: K,
        span: Span,
        semantics: &mut M,
    ) -> Result<(), Fault<M::Error, L>> {
        let Some(admitted) = self.admit(terminal) else {
            return Err(Fault { cause: Cause::Unexpected, span, found: Some(terminal) });
        };
        self.previous = admitted;
        self.brackets.pass(self.syntax.vocabulary, Token { terminal: admitted, span });
        self.feed_admitted(admitted, Some((token, span)), semantics)
            .map_err(|halt| Fault::halted(halt, span))
    }

    /// Takes the end of input, which lies at `span`.
    pub fn finish<M: Semantics<(K, Span)>, L>(
        &mut self,
        span: Span,
        semantics: &mut M,
    ) -> Result<(), Fault<M::Error, L>> {
        if !self.takes(END) {
            return Err(Fault { cause: Cause::Unexpected, span, found: Some(END) });
        }
        self.feed_admitted(END, None, semantics).map_err(|halt| Fault::halted(halt, span))
    }

    /// Makes the reductions that need no look-ahead. `feed` ends with this; call it before the first.
    pub fn settle<M: Semantics<(K, Span)>>(
        &mut self,
        semantics: &mut M,
    ) -> Result<(), Halt<M::Error>> {
        let next = Next { terminal: self.syntax.automaton.terminals(), ahead: &[], token: None };
        self.run(next, semantics).map(drop)
    }

    fn feed_admitted<M: Semantics<(K, Span)>>(
        &mut self,
        terminal: TerminalIndex,
        token: Option<(K, Span)>,
        semantics: &mut M,
    ) -> Result<(), Halt<M::Error>> {
        self.terminals[self.waiting] = terminal;
        self.tokens[self.waiting] = token;
        self.waiting += 1;
        let lookahead = if terminal == END { 1 } else { self.syntax.automaton.lookahead() };
        while self.waiting >= lookahead {
            let window = self.terminals;
            let token = self.tokens[0].take();
            let next = Next { terminal: window[0], ahead: &window[1..self.waiting], token };
            for index in 1..self.waiting {
                self.move_up(index);
            }
            self.waiting -= 1;
            match self.run(next, semantics)? {
                Step::Shifted => {}
                Step::Accepted => return Ok(()),
                // Only a trial that ran out of stack admits what cannot be taken.
                Step::Rejected => {
                    self.status = Status::Over;
                    return Err(Halt::TooDeep);
                }
            }
        }
        self.settle(semantics)
    }

    #[inline(never)]
    fn move_up(&mut self, index: usize) {
        self.terminals[index - 1] = self.terminals[index];
        self.tokens[index - 1] = self.tokens[index].take();
    }

    #[inline(never)]
    fn run<M: Semantics<(K, Span)>>(
        &mut self,
        next: Next<'_, (K, Span)>,
        semantics: &mut M,
    ) -> Result<Step, Halt<M::Error>> {
        // The parse stays over if an action fails or panics.
        let Status::In(mut state) = core::mem::replace(&mut self.status, Status::Over) else {
            return Err(Halt::TooDeep);
        };
        let step =
            self.syntax.automaton.feed(&mut state, &mut self.states.open(), next, semantics)?;
        if step != Step::Accepted {
            self.status = Status::In(state);
        }
        Ok(step)
    }
}
