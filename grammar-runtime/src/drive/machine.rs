//! The loop from a source, through an automaton, to a sink.

use super::configuration::Configuration;
use super::queue::Queue;
use super::source::{Read, Source};
use super::syntax::Syntax;
use crate::automaton::{Automaton, Halt, Next, Sink, State, States, Step};
use crate::error::{Cause, Fault};
use crate::span::Span;
use crate::token::{END, Token};

/// How a run ends: the input is accepted (true), the source pauses (false), or there is a fault.
pub type Outcome<E, S> = Result<bool, Fault<E, <S as Source>::Error>>;

/// A parser at work. It borrows its memory, so that what changes with each token fits in registers.
pub(crate) struct Machine<'a, 's, A, V> {
    pub(crate) syntax: &'a Syntax<'a, A>,
    pub(crate) state: State,
    pub(crate) stack: States<'a, 's>,
    pub(crate) queue: &'a mut Queue<V>,
}

impl<A: Automaton, V> Machine<'_, '_, A, V> {
    /// Parses until the input is accepted or the source pauses.
    ///
    /// `convert` makes values into what the sink takes. `on_taken` is told of each token that fits, as what it was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run<S: Source, K: Sink<V>>(
        &mut self,
        source: &mut S,
        mut convert: impl FnMut(S::Value) -> V,
        sink: &mut K,
        mut on_taken: impl FnMut(Token),
    ) -> Outcome<K::Error, S> {
        // Actions that need no token at all run before the first is read. They get a turn of this
        // loop, as a second call of `feed` would copy every action into the program again.
        let unread = self.syntax.automaton.terminals();
        let mut is_first = S::IS_STEERED && self.syntax.automaton.is_eager(self.state);
        loop {
            let (terminal, span, value) = if core::mem::take(&mut is_first) {
                (unread, Span::at(0), None)
            } else {
                let parser = self.configuration();
                let read = source.next(
                    #[inline(always)]
                    move |terminal| parser.can_take(terminal),
                );
                let Some(Read { token: Token { terminal, span }, value }) = read else {
                    return Ok(false);
                };
                match value {
                    Ok(value) => (terminal, span, value.map(&mut convert)),
                    Err(cause) => {
                        return Err(Fault::no_token(cause, span).map(|never| match never {}, Some));
                    }
                }
            };
            let token = Token { terminal, span };
            let taken = Token { terminal: self.configuration().read_as(token.terminal), ..token };
            match self.feed(taken, value, S::IS_STEERED, sink) {
                Ok(Step::Shifted | Step::Undecided) => on_taken(taken),
                Ok(Step::Accepted) => return Ok(true),
                Ok(Step::Rejected) if S::IS_STEERED && token.terminal == unread => {}
                Ok(Step::Rejected) => return Err(Fault { cause: Cause::Unexpected, token }),
                Err(halt) => return Err(Fault { cause: halt.into(), token }),
            }
        }
    }

    /// Takes one token, which under LL(k) may go into the queue, or let others leave it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn feed<K: Sink<V>>(
        &mut self,
        mut token: Token,
        mut value: Option<V>,
        is_eager: bool,
        sink: &mut K,
    ) -> Result<Step, Halt<K::Error>> {
        let automaton = &self.syntax.automaton;
        let lookahead = automaton.lookahead();
        let is_last = token.terminal == END;
        let is_queued = lookahead > 1 && !self.queue.terminals().is_empty();
        if !is_queued {
            self.stack.begin(self.state);
        } else if self.configuration().can_take(token.terminal) {
            self.queue.insert(self.queue.terminals().len(), token, value);
            let Some(front) = self.queue.pop_front() else { return Ok(Step::Undecided) };
            (token, value) = front;
        } else {
            return Ok(Step::Rejected);
        }
        loop {
            let waiting = self.queue.terminals();
            let ahead = (is_last || waiting.len() + 1 >= lookahead).then_some(waiting);
            let next = Next { token, value: &mut value, ahead, is_eager };
            match automaton.feed(&mut self.state, &mut self.stack, next, sink)? {
                step if lookahead == 1 => return Ok(step),
                Step::Shifted => match self.queue.pop_front() {
                    Some(front) => (token, value) = front,
                    None => return Ok(Step::Shifted),
                },
                Step::Undecided if is_queued || self.configuration().can_take(token.terminal) => {
                    self.stack.commit();
                    self.queue.insert(0, token, value);
                    return Ok(Step::Undecided);
                }
                Step::Accepted => return Ok(Step::Accepted),
                Step::Rejected | Step::Undecided => return Ok(Step::Rejected),
            }
        }
    }

    #[inline(always)]
    pub(crate) fn configuration(&self) -> Configuration<'_, A> {
        let waiting = self.queue.terminals();
        Configuration { syntax: self.syntax, state: self.state, stack: self.stack.parts(), waiting }
    }
}
