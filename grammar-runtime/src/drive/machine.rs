//! The loop from a source, through an automaton, to a sink.

use super::configuration::Configuration;
use super::queue::Queue;
use super::source::{Read, Source};
use super::syntax::Syntax;
use crate::automaton::{Automaton, Halt, Next, Sink, State, States, Step};
use crate::error::{Cause, Fault};
use crate::rarely::rarely;
use crate::span::Span;
use crate::token::{END, TerminalIndex, Token};
#[cfg(feature = "alloc")]
use {
    super::fork_memory::ForkHeap,
    crate::automaton::{Silent, Ties},
    crate::fork::{Forked, Locating, Region},
    crate::stack::mismatch,
};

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
        // A steered source is read at the end of a turn. So the first turn has no token, and runs
        // the actions that need none. A second call of `feed` would copy them all into the program.
        let unread = self.syntax.automaton.terminals();
        let mut ahead = (unread, Span::at(0), None);
        macro_rules! read {
            () => {{
                let parser = self.configuration();
                let read = if S::ASKS_ALWAYS {
                    source.next(
                        #[inline(always)]
                        move |terminal| parser.can_take(terminal),
                    )
                } else {
                    source.next(parser.for_lexer())
                };
                let Some(Read { token: Token { terminal, span }, value }) = read else {
                    return Ok(false);
                };
                match value {
                    Ok(value) => (terminal, span, value.map(&mut convert)),
                    Err(cause) => {
                        return Err(Fault::no_token(cause, span).map(|never| match never {}, Some));
                    }
                }
            }};
        }
        loop {
            let (terminal, span, value) =
                if S::IS_STEERED { (ahead.0, ahead.1, ahead.2.take()) } else { read!() };
            let token = Token { terminal, span };
            let taken = Token { terminal: self.read_as(token.terminal), ..token };
            let step = self.feed(taken, value, S::IS_STEERED, sink);
            if let Ok(Step::Shifted) = step {
                on_taken(taken);
            } else {
                rarely();
                match step {
                    Ok(Step::Accepted) => return Ok(true),
                    Ok(Step::Ambiguous) if A::MAY_FORK => return Err(self.queue.ambiguity()),
                    Ok(Step::Rejected) if S::IS_STEERED && token.terminal == unread => {}
                    Ok(_) => return Err(Fault { cause: Cause::Unexpected, token }),
                    Err(halt) => return Err(Fault { cause: halt.into(), token }),
                }
            }
            if S::IS_STEERED {
                ahead = read!();
            }
        }
    }

    /// Takes one token from [`Self::read_as`]. Under LL(k) it may go into the queue, or let others
    /// leave it. A token that waits counts as shifted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn feed<K: Sink<V>>(
        &mut self,
        mut token: Token,
        mut value: Option<V>,
        is_eager: bool,
        sink: &mut K,
    ) -> Result<Step, Halt<K::Error>> {
        let automaton = &self.syntax.automaton;
        #[cfg(feature = "alloc")]
        if A::MAY_FORK && automaton.forks().is_some() {
            // A parser that can undo locates its ties, and so never comes this way.
            if !self.queue.forks.is_in_use {
                let choices = &mut &[][..];
                let next = Next { token, value: &mut value, ahead: None, choices, is_eager };
                match automaton.feed(&mut self.state, &mut self.stack, next, sink)? {
                    Step::Undecided => {}
                    step => return Ok(step),
                }
            }
            rarely();
            self.queue.forks.prepare();
            let step = self.feed_with_forks(token, value, is_eager, sink);
            self.queue.forks.update();
            return step;
        }
        let lookahead = automaton.lookahead();
        let is_last = token.terminal == END;
        let is_queued = lookahead > 1 && !self.queue.terminals().is_empty();
        if !is_queued {
            self.stack.begin(self.state);
        } else if self.configuration().can_take(token.terminal) {
            self.queue.insert(self.queue.terminals().len(), token, value);
            let Some(front) = self.queue.pop_front() else { return Ok(Step::Shifted) };
            (token, value) = front;
        } else {
            return Ok(Step::Rejected);
        }
        loop {
            let waiting = self.queue.terminals();
            let ahead = (is_last || waiting.len() + 1 >= lookahead).then_some(waiting);
            let next = Next { token, value: &mut value, ahead, choices: &mut &[][..], is_eager };
            match automaton.feed(&mut self.state, &mut self.stack, next, sink)? {
                step if lookahead == 1 => return Ok(step),
                Step::Shifted => match self.queue.pop_front() {
                    Some(front) => (token, value) = front,
                    None => return Ok(Step::Shifted),
                },
                Step::Undecided if is_queued || self.configuration().can_take(token.terminal) => {
                    self.stack.commit();
                    self.queue.insert(0, token, value);
                    return Ok(Step::Shifted);
                }
                Step::Accepted => return Ok(Step::Accepted),
                _ => return Ok(Step::Rejected),
            }
        }
    }

    /// The same under forks. From a fork on, tokens go to the graph of readings. When one reading is
    /// left, they all go through the automaton, which then has a choice ready for each fork.
    ///
    /// It has a copy of the automaton of its own, so that other tokens pay for none of this.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed_with_forks<K: Sink<V>>(
        &mut self,
        mut token: Token,
        mut value: Option<V>,
        is_eager: bool,
        sink: &mut K,
    ) -> Result<Step, Halt<K::Error>> {
        let table = &self.syntax.automaton.forks().unwrap_or_else(|| mismatch());
        // A closure that borrowed the machine might not be inlined, and so keep it in memory.
        let name = match self.syntax.rival_name(token.terminal) {
            Some(name) if self.configuration().try_with(name, &mut Silent) => Some(name),
            _ => None,
        };
        let mut is_undecided = name.is_some() || self.queue.open_region().is_some();
        let mut is_catching_up = false;
        self.stack.begin(self.state);
        loop {
            let ties = self.queue.forks.ties;
            let ForkHeap { starts, region } = &mut *self.queue.forks.heap;
            if is_undecided {
                let region = region.get_or_insert_with(|| Region::new().into());
                let parser = (self.state, self.stack.parts());
                let step = match region.take(table, parser, (token, value), name, (ties, starts)) {
                    Forked::Rejected => return Ok(Step::Rejected),
                    Forked::Open => Some(Step::Shifted),
                    Forked::Ambiguous => Some(Step::Ambiguous),
                    Forked::Settled => None,
                };
                self.stack.commit();
                match step {
                    Some(step) => return Ok(step),
                    None => {
                        (token, value) = region.waiting.pop_front().unwrap_or_else(|| mismatch())
                    }
                }
                is_catching_up = true;
            }
            let mut region = region.as_deref_mut().filter(|_| is_catching_up);
            let mut choices = region.as_mut().map_or(&[][..], |region| &region.choices()[..]);
            let next =
                Next { token, value: &mut value, ahead: None, choices: &mut choices, is_eager };
            let sink =
                &mut Locating { sink, table, starts: (ties == Ties::Located).then_some(starts) };
            let step = self.syntax.automaton.feed(&mut self.state, &mut self.stack, next, sink)?;
            let left = choices.len();
            is_undecided = step == Step::Undecided;
            if !is_undecided {
                let Some(region) = region else { return Ok(step) };
                region.choices().truncate(left);
                let Some(front) = region.waiting.pop_front() else { return Ok(step) };
                (token, value) = front;
            }
        }
    }

    /// As [`Configuration::read_as`], which is only made for a soft keyword. It also gets the
    /// parser ready for one that forks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_as(&mut self, terminal: TerminalIndex) -> TerminalIndex {
        if self.syntax.fallback(terminal).is_none() {
            return terminal;
        }
        rarely();
        #[cfg(feature = "alloc")]
        if A::MAY_FORK {
            self.queue.forks.is_in_use |= self.syntax.rival_name(terminal).is_some();
        }
        self.configuration().read_as(terminal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn configuration(&self) -> Configuration<'_, A> {
        let waiting = self.queue.view(&self.syntax.automaton);
        Configuration { syntax: self.syntax, state: self.state, stack: self.stack.parts(), waiting }
    }
}
