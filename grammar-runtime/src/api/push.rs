//! Parsers that are fed one token at a time.

use super::evaluator::{Evaluator, Values};
use super::generated::{External, Lexicon, Shift, Tables};
use super::spanned_token::read;
use crate::automaton::{Automaton, State, States, Step, Ties};
use crate::drive::{
    Configuration, History, Listed, Machine, Operands, Queue, Read, Settings, Text,
};
use crate::error::{Cause, Diagnosis, Error, Expected, Fault};
use crate::stack::{Capacity, Storage};
use crate::token::{END, Token};
use crate::{bits::Bits, span::Span, vocabulary::TerminalKind};
use core::convert::Infallible;

/// A parser that is fed terminals with their text, from [`Parser::push`](crate::Parser::push).
///
/// To keep one in a struct, write `Push<'input, Grammar, T, E, C>`: `T` is the rule's type, `E`
/// the grammar's `type Error`, and `C` the type of its one context parameter or a tuple of several.
///
/// A token that cannot come next leaves the parser as it was, so you may try another. After any
/// other error it takes nothing more.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let mut parser = Grammar::list().push();
/// parser.feed(Terminal::literal("(").unwrap(), "(", 0..1).unwrap();
/// assert!(parser.expected().any(|terminal| terminal == Terminal::NAME));
/// parser.feed(Terminal::literal(")").unwrap(), ")", 1..2).unwrap();
/// assert!(parser.finish().unwrap().is_empty());
/// ```
pub struct Push<'input, G, T, E = Infallible, C = ()>(
    pub(super) Feeding<'input, G, Text<'input, G::Input>, T, E, C>,
)
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>;

impl<'input, G, T, E, C> Push<'input, G, T, E, C>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    /// Takes one token, and runs every action that needs no look-ahead.
    ///
    /// `Terminal::EOF` is only checked; it is [`finish`](Self::finish) that ends the input.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let [open, close] = ["(", ")"].map(|text| Terminal::literal(text).unwrap());
    /// let mut parser = Grammar::pair().push();
    /// assert!(parser.feed(close, ")", 0..1).is_err());
    /// assert!(parser.feed(open, "(", 0..1).is_ok());
    /// ```
    ///
    /// # Errors
    /// If the token cannot come next, the input nests too deeply, or an action fails.
    #[inline]
    pub fn feed(
        &mut self,
        terminal: G::Terminal,
        text: &'input G::Input,
        span: impl Into<Span>,
    ) -> Result<(), Error<G::Terminal, E>> {
        self.0.feed(Read::new(Ok((terminal.index(), Text::whole(text))), span.into()))
    }

    /// Exactly the terminals that can come next.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let mut parser = Grammar::pair().push();
    /// parser.feed(Terminal::literal("(").unwrap(), "(", 0..1).unwrap();
    /// assert!(parser.expected().eq(Terminal::literal(")")));
    /// ```
    pub fn expected(&self) -> Expected<G::Terminal> {
        Expected(self.0.configuration().map_or(Bits::EMPTY, |parser| parser.expected()))
    }

    /// Ends the input, and gives the rule's value.
    ///
    /// ```
    /// grammar::grammar! { pub rule count -> usize { all:"a"* => all.len() } }
    ///
    /// let mut parser = Grammar::count().push();
    /// parser.feed(Terminal::literal("a").unwrap(), "a", 0..1).unwrap();
    /// assert_eq!(parser.finish().unwrap(), 1);
    /// ```
    ///
    /// # Errors
    /// If the input is not complete, or an action fails.
    pub fn finish(mut self) -> Result<T, Error<G::Terminal, E>> {
        self.0.finish()
    }
}

/// What [`Push`] is for text, for a grammar with an `extern` block and tokens of type `K`.
///
/// ```
/// enum Token { Minus, Number(i32) }
///
/// grammar::grammar! {
///     extern Token { "-" = Token::Minus, NUMBER -> i32 = Token::Number(_) }
///     pub rule signed -> i32 { NUMBER, "-" n:NUMBER => -n }
/// }
///
/// let mut parser = Grammar::signed().push();
/// parser.feed(Token::Number(7), 0..1).unwrap();
/// assert_eq!(parser.finish().unwrap(), 7);
/// ```
pub struct TokenPush<'input, G, K, T, E = Infallible, C = ()>(
    pub(super) Feeding<'input, G, K, T, E, C>,
)
where
    G: External<'input, K, E, C>;

impl<'input, G: External<'input, K, E, C>, K, T, E, C> TokenPush<'input, G, K, T, E, C> {
    /// Takes one token, and runs every action that needs no look-ahead.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let mut parser = Grammar::dot().push();
    /// assert!(parser.feed('.', 0..1).is_ok());
    /// assert!(parser.feed('.', 1..2).is_err());
    /// ```
    ///
    /// # Errors
    /// If the token cannot come next, the input nests too deeply, or an action fails.
    #[inline]
    pub fn feed(&mut self, token: K, span: impl Into<Span>) -> Result<(), Error<G::Terminal, E>> {
        self.0.feed(read::<G, K, E, C, (K, core::ops::Range<usize>)>((token, span.into().range())))
    }

    /// Exactly the terminals that can come next.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let mut parser = Grammar::dot().push();
    /// parser.feed('.', 0..1).unwrap();
    /// assert!(parser.expected().eq([Terminal::EOF]));
    /// ```
    pub fn expected(&self) -> Expected<G::Terminal> {
        Expected(self.0.configuration().map_or(Bits::EMPTY, |parser| parser.expected()))
    }

    /// Ends the input, and gives the rule's value.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let error = Grammar::dot().push().finish().unwrap_err();
    /// assert_eq!(error.kind(), grammar::ErrorKind::UnexpectedEnd);
    /// ```
    ///
    /// # Errors
    /// If the input is not complete, or an action fails.
    pub fn finish(mut self) -> Result<T, Error<G::Terminal, E>> {
        self.0.finish()
    }
}

type Fed<T, G, E> = Result<T, Error<<G as Tables>::Terminal, E>>;
type Taken<E> = Result<bool, Cause<E, Infallible>>;
type ResultFn<V, T> = fn(&mut Operands<'_, V>) -> T;

/// What the two push parsers share: all the memory of a parse, between two tokens.
pub(super) struct Feeding<'input, G: Shift<'input, K, E, C>, K, T, E, C> {
    /// None once an action has failed or panicked, or a stack was full.
    state: Option<State>,
    states: Storage<State, G::Capacity>,
    queue: Queue<K>,
    history: History<<G::Capacity as Capacity>::Large>,
    operands: Values<'input, G, E, C>,
    last_shifted: Span,
    /// The end of the last token that was fed.
    end: usize,
    context: C,
    result: ResultFn<G::Value, T>,
}

impl<'input, G: Shift<'input, K, E, C>, K, T, E, C> Feeding<'input, G, K, T, E, C> {
    #[inline(always)]
    pub(super) fn new(settings: Settings, context: C, result: ResultFn<G::Value, T>) -> Self {
        Self {
            state: Some(G::SYNTAX.automaton.start(settings.entry)),
            states: Storage::new(settings.max_depth),
            queue: Queue::new(Ties::Located),
            history: History::new(),
            operands: Values::<G, E, C>::new(),
            last_shifted: Span::default(),
            end: 0,
            context,
            result,
        }
    }

    fn configuration(&self) -> Option<Configuration<'_, G::Automaton>> {
        let (stack, waiting) =
            ([self.states.as_slice(), &[]], self.queue.view(&G::SYNTAX.automaton));
        Some(Configuration { syntax: G::SYNTAX, state: self.state?, stack, waiting })
    }

    #[inline(always)]
    fn feed(&mut self, Read { token, value }: Read<K, Infallible>) -> Fed<(), G, E> {
        let value = value.map_err(|_| Cause::Undeclared);
        let taken = value.and_then(|value| self.take(token.terminal, token.span, value));
        taken.map(drop).map_err(|cause| self.error(cause, token))
    }

    /// Takes a token, and says whether that completes the input. `END` with a value is only tried.
    #[inline]
    fn take(&mut self, terminal: u16, span: Span, value: Option<K>) -> Taken<E> {
        let state = self.state.ok_or(Cause::Unexpected)?;
        let (own, queue) = (&mut self.states.open(), &mut self.queue);
        let mut machine = Machine { syntax: G::SYNTAX, state, stack: States::new(own), queue };
        let token = Token { terminal: machine.read_as(terminal), span };
        // Actions cannot be undone, so the token is tried before any runs.
        if !machine.configuration().can_take(token.terminal) {
            return Err(Cause::Unexpected);
        }
        self.end = token.span.end;
        if token.terminal == END && value.is_some() {
            return Ok(false);
        }
        self.state = None;
        let operands = self.operands.open(self.last_shifted);
        let mut evaluator = Evaluator::<G, E, C>::new(operands, &mut self.context);
        let step = machine.feed(token, value, true, &mut evaluator)?;
        // Only a trial that ran out of stack admits what cannot be taken.
        if step == Step::Rejected {
            return Err(Cause::TooDeep);
        } else if G::Automaton::MAY_FORK && step == Step::Ambiguous {
            return Err(self.queue.ambiguity().cause);
        }
        (self.state, self.last_shifted) = (Some(machine.state), evaluator.operands.last());
        self.history.note(G::SYNTAX, token);
        Ok(step == Step::Accepted)
    }

    fn finish(&mut self) -> Result<T, Error<G::Terminal, E>> {
        let end = Token { terminal: END, span: Span::at(self.end) };
        while !self.take(END, end.span, None).map_err(|cause| self.error(cause, end))? {}
        Ok((self.result)(&mut self.operands.open(self.last_shifted)))
    }

    #[cold]
    #[inline(never)]
    fn error(&self, cause: Cause<E, Infallible>, token: Token) -> Error<G::Terminal, E> {
        let fault = match cause {
            Cause::Ambiguous(_) if G::Automaton::MAY_FORK => self.queue.ambiguity(),
            cause => Fault { cause, token },
        };
        let no_rest = None::<Listed<core::iter::Empty<Read<K, E>>>>;
        let diagnosis = match self.configuration() {
            Some(parser) => self.history.diagnose(fault, &parser, no_rest),
            None => Diagnosis::plain(fault),
        };
        Error::new(diagnosis, G::wording)
    }
}

opaque_debug!(['i, G: Lexicon + Shift<'i, Text<'i, G::Input>, E, C>, T, E, C] Push<'i, G, T, E, C>);
opaque_debug!(['i, G: External<'i, K, E, C>, K, T, E, C] TokenPush<'i, G, K, T, E, C>);
