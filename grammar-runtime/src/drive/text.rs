//! The fast driver, for input that the built-in lexer reads.
//!
//! It keeps nothing for the sake of errors. When it stops, the input is read again with no
//! actions, up to the token at fault, to learn what could have come there.

use super::{Lexeme, Settings, Stepper, Syntax};
use crate::automaton::{Automaton, Next, Semantics, Silent, States, Step, can_take};
use crate::error::{Cause, Context, ErrorKind, Fault};
use crate::lex::{Cursor, Lexer, LexerTable, Memory, Scanner, Token};
use crate::stack::{Capacity, Storage};
use crate::vocabulary::{END, NONE};
use crate::{Input, Span};
use core::convert::Infallible;

/// A token's text, not yet cut out of its source because few actions want it.
pub struct Text<'input, I: ?Sized> {
    source: &'input I,
    span: Span,
}

impl<'input, I: Input + ?Sized> Text<'input, I> {
    #[inline(always)]
    pub(crate) fn new(source: &'input I, span: Span) -> Self {
        Self { source, span }
    }

    /// All of `source`.
    pub fn whole(source: &'input I) -> Self {
        Self { source, span: Span::new(0, source.as_bytes().len()) }
    }

    /// The text.
    #[inline(always)]
    pub fn get(self) -> &'input I {
        self.source.slice(self.span)
    }
}

/// One parse of one text.
pub struct TextParse<'t, 'input, A, S: Scanner> {
    /// The grammar.
    pub syntax: &'t Syntax<'t, A>,
    /// Its tokens.
    pub lexer: &'t LexerTable<'t>,
    /// The entry point and limits.
    pub settings: Settings,
    /// What to parse.
    pub input: &'input S::Input,
}

/// Why the fast loop stopped, and the token that it held.
pub struct Stop<E> {
    fault: Fault<E, Infallible>,
    offset: usize,
}

impl<'t, 'input, A: Automaton, S: Scanner> TextParse<'t, 'input, A, S> {
    /// Parses. A failure is only half known until it has been through [`Self::diagnose`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<C: Capacity, M>(&self, semantics: &mut M) -> Result<(), Stop<M::Error>>
    where
        M: Semantics<(Text<'input, S::Input>, Span)>,
    {
        let &Self { syntax, lexer, settings, input } = self;
        let automaton = &syntax.automaton;
        if automaton.lookahead() > 1 {
            return self.run_carefully::<C, M>(semantics);
        }
        let stop = |fault, span: Span| Stop { fault, offset: span.start };
        let mut storage = Storage::<_, C>::new(settings.max_depth);
        let mut stack = storage.open();
        let mut state = automaton
            .start(settings.entry, &mut stack)
            .map_err(|full| stop(Fault::halted(full.into(), Span::default()), Span::default()))?;
        let mut memory = Memory::<S>::new();
        let mut cursor = Cursor::new(input);
        loop {
            let Token { mut terminal, span } = match cursor.next_token(lexer, &mut memory) {
                Ok(token) => token,
                Err((fault, span)) => return Err(stop(Fault::lexical(fault, span), span)),
            };
            if let Some(name) = syntax.fallback(terminal)
                && !can_take(automaton, state, stack.parts(), &[terminal])
            {
                terminal = name;
            }
            let next = Next::new(terminal, (Text::new(input, span), span));
            match automaton.feed(&mut state, &mut stack, next, semantics) {
                Ok(Step::Shifted) => {}
                Ok(Step::Accepted) => return Ok(()),
                Ok(Step::Rejected) => {
                    return Err(stop(Fault { cause: Cause::Unexpected, span, found: None }, span));
                }
                Err(halt) => return Err(stop(Fault::halted(halt, span), span)),
            }
        }
    }

    fn run_carefully<C: Capacity, M>(&self, semantics: &mut M) -> Result<(), Stop<M::Error>>
    where
        M: Semantics<(Text<'input, S::Input>, Span)>,
    {
        let mut stepper = Stepper::<_, C, _>::new(self.syntax, self.settings);
        let mut lexer = Lexer::<S>::new(self.lexer, self.input);
        loop {
            let Token { terminal, span } = lexer.next_token_slowly().map_err(|(fault, span)| {
                Stop { fault: Fault::lexical(fault, span), offset: span.start }
            })?;
            let stop = |fault| Stop { fault, offset: span.start };
            if terminal == END {
                return stepper.finish(span, semantics).map_err(stop);
            }
            let text = Text::new(self.input, span);
            stepper.feed(terminal, text, span, semantics).map_err(stop)?;
        }
    }

    /// Completes a failure, and adds the terminals that could have come there to `expected`.
    #[cold]
    #[inline(never)]
    pub fn diagnose<C: Capacity, E>(
        &self,
        Stop { mut fault, offset }: Stop<E>,
        expected: &mut [u8],
    ) -> (Fault<E, Infallible>, Context) {
        if fault.kind() == ErrorKind::TooDeep {
            return (fault, Context::NONE);
        }
        let mut stepper = Stepper::<_, C, ()>::new(self.syntax, self.settings);
        let mut lexer = Lexer::<S>::new(self.lexer, self.input);
        while let Ok(Token { terminal, span }) = lexer.next_token_by_table() {
            if span.start < offset && terminal != END {
                if stepper.feed::<_, Infallible>(terminal, (), span, &mut Silent).is_ok() {
                    continue;
                }
            } else if stepper.admit(terminal).is_none() {
                // This also replaces the failure of an action that only ran because a default
                // reduction overlooked the token, so that all algorithms report the same.
                fault = Fault { cause: Cause::Unexpected, span, found: Some(terminal) };
                break;
            }
            return (fault, Context::NONE);
        }
        let rest = core::iter::repeat_with(|| {
            lexer.next_token_by_table().map_or(NONE, |token| token.terminal)
        });
        let context = stepper.context(fault.found, fault.found.into_iter().chain(rest), expected);
        (fault, context)
    }

    /// The tokens, for recovery.
    pub fn lexemes(
        &self,
    ) -> impl Iterator<Item = Lexeme<Text<'input, S::Input>, Infallible>> + Clone + use<'t, 'input, A, S>
    {
        let (mut lexer, source) = (Lexer::<S>::new(self.lexer, self.input), self.input);
        core::iter::repeat_with(move || match lexer.next_token_past_faults() {
            Ok(Token { terminal, span }) => {
                Lexeme { read: Ok((terminal, Some(Text::new(source, span)))), span }
            }
            Err((fault, span)) => Lexeme { read: Err(Cause::Lexical(fault)), span },
        })
    }
}
