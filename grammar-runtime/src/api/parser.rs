//! The parser for a grammar with the built-in lexer.

use super::evaluator::{Evaluator, Values};
use super::generated::{Actions, Entry, Lexicon, Shift};
use super::options::parser;
use super::push::{Feeding, Push};
#[cfg(feature = "alloc")]
use super::recovered::Recovered;
use super::recovery::Recovery;
use crate::drive::{Parse, Prefix, Progress, Settings, Text};
use crate::error::{Error, Fault};
use crate::lex::{Lexer, Memory};
use crate::{input::Input, span::Span};
use core::convert::Infallible;

parser! {
    /// A parser for one entry point of a grammar, as `Grammar::rule_name(context...)` gives it.
    ///
    /// `G` is the generated `Grammar`, `N` the number of the entry point, and `C` the context. The
    /// methods' type parameters are inferred: `T` is the rule's type and `E` the grammar's
    /// `type Error`. A parser is `Copy` if its context is.
    ///
    /// ```
    /// grammar::grammar! {
    ///     skip " ";
    ///     token NAME = r"[a-z]+";
    ///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
    /// }
    ///
    /// assert_eq!(Grammar::list().max_depth(50).parse("(a, b)").unwrap(), ["a", "b"]);
    /// ```
    Parser: Lexicon
}

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses all of `input` and runs the actions.
    ///
    /// ```
    /// grammar::grammar! { pub rule count -> usize { all:"a"* "." => all.len() } }
    ///
    /// assert_eq!(Grammar::count().parse("aa.").unwrap(), 2);
    /// ```
    ///
    /// # Errors
    /// The first error in the input, or from an action.
    pub fn parse<'input, T, E>(
        mut self,
        input: &'input G::Input,
    ) -> Result<T, Error<G::Terminal, E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        self.evaluate(input).map_err(|fault| self.error(input, fault))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn error<'i, E>(
        &self,
        input: &G::Input,
        fault: Fault<E, Infallible>,
    ) -> Error<G::Terminal, E>
    where
        G: Actions<'i, E, C>,
    {
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, self.settings);
        Error::new(parse.diagnose(fault, Lexer::<G>::new(G::LEXER, input)), G::wording)
    }

    /// A function of its own, so that its stacks are gone before an error is worked out.
    #[inline(never)]
    fn evaluate<'input, T, E>(&mut self, input: &'input G::Input) -> Result<T, Fault<E, Infallible>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let mut values = Values::<G, E, C>::new();
        let operands = values.open(Span::at(input.first_offset()));
        let evaluator = &mut Evaluator::<G, E, C>::new(operands, &mut self.context);
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, self.settings);
        let (memory, text) = (&mut Memory::<G>::new(), |span| Text::new(input, span));
        parse.run(Lexer::with(G::LEXER, input, memory), text, evaluator)?;
        Ok(G::result(&mut evaluator.operands))
    }

    /// Parses the start of `input`, and gives the value with the end of the last token taken.
    ///
    /// It stops before the first token, or text that is no token, that cannot come, provided that
    /// the input could end there. It never backs up to an earlier place where it could have ended.
    ///
    /// ```
    /// grammar::grammar! {
    ///     skip " ";
    ///     token NAME = r"[a-z]+";
    ///     pub rule path -> Vec<&'input str> { NAME ++ "." }
    /// }
    ///
    /// assert_eq!(Grammar::path().parse_prefix("a.b }} c").unwrap(), (vec!["a", "b"], 3));
    /// assert!(Grammar::path().parse_prefix("a. }} c").is_err());
    /// ```
    ///
    /// # Errors
    /// The one that [`parse`](Self::parse) gives, if the input cannot end there; or an action's.
    pub fn parse_prefix<'input, T, E>(
        mut self,
        input: &'input G::Input,
    ) -> Result<(T, usize), Error<G::Terminal, E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let mut progress = Progress::default();
        let fault = match self.evaluate_prefix(input, &mut progress) {
            Ok(value) => return Ok((value, progress.end)),
            Err(fault) => fault,
        };
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, self.settings);
        let (layout, lexer) = (G::layout(G::LEXER), Lexer::<G>::new(G::LEXER, input));
        Err(Error::new(parse.diagnose_prefix(fault, &progress, layout, lexer), G::wording))
    }

    #[inline(never)]
    fn evaluate_prefix<'input, T, E>(
        &mut self,
        input: &'input G::Input,
        progress: &mut Progress,
    ) -> Result<T, Fault<E, Infallible>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let mut values = Values::<G, E, C>::new();
        let operands = values.open(Span::at(input.first_offset()));
        let evaluator = &mut Evaluator::<G, E, C>::new(operands, &mut self.context);
        let memory = &mut Memory::<G>::new();
        let (layout, source) = (G::layout(G::LEXER), Lexer::with(G::LEXER, input, memory));
        let prefix = Prefix { syntax: G::SYNTAX, layout, source, blank: Some, progress };
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, self.settings);
        parse.run(prefix, |span| Text::new(input, span), evaluator)?;
        Ok(G::result(&mut evaluator.operands))
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator.
    ///
    /// ```
    /// grammar::grammar! { pub rule count -> usize { all:"a"* "." => all.len() } }
    ///
    /// let mut errors = 0;
    /// let value = Grammar::count().recover_with("aa", |_| errors += 1);
    /// assert_eq!((value, errors), (Some(2), 1));
    /// ```
    pub fn recover_with<'input, T, E>(
        mut self,
        input: &'input G::Input,
        mut report: impl FnMut(Error<G::Terminal, E>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let settings = Settings { offset: input.first_offset(), ..self.settings };
        let (source, memory) = (Lexer::<G>::new(G::LEXER, input), &mut Memory::<G>::new());
        let (first, text) = (Lexer::with(G::LEXER, input, memory), |span| Text::new(input, span));
        let recovery = Recovery { settings, source, lexer_error: Some };
        recovery.evaluate::<G, N, _, T, E, C>(first, text, &mut self.context, &mut report)
    }

    /// A parser to which you feed tokens one by one.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let parser = Grammar::pair().push();
    /// assert!(parser.expected().eq(Terminal::literal("(")));
    /// ```
    pub fn push<'input, T, E>(self) -> Push<'input, G, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Push(Feeding::new(self.settings, self.context, G::result))
    }
}

#[cfg(feature = "alloc")]
#[allow(clippy::type_complexity)]
impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses all of `input`, going on after errors, and gives a value wherever it can.
    ///
    /// It tries the grammar's `error` alternatives, then the least edits that repair the input, then
    /// panic mode. Each action runs once, on the input as it was repaired.
    ///
    /// ```
    /// grammar::grammar! { pub rule count -> usize { all:"a"* "." => all.len() } }
    ///
    /// let recovered = Grammar::count().recover("aa");
    /// assert_eq!((recovered.value, recovered.errors.len()), (Some(2), 1));
    /// ```
    pub fn recover<'input, T, E>(
        self,
        input: &'input G::Input,
    ) -> Recovered<T, Error<G::Terminal, E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Recovered::collect(|report| self.recover_with(input, report))
    }
}
