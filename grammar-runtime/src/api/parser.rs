//! The parser for a grammar with the built-in lexer.

use super::generated::{Entry, Lexicon, Shift};
use super::job::{Job, common_methods};
use super::push::Push;
use crate::drive::{Scanning, Source, Text};
use crate::error::{Error, Fault};
use crate::input::Input;
use crate::lex::{Cursor, Lexer, Memory};
use core::convert::Infallible;
#[cfg(feature = "alloc")]
use {
    super::{generated::Actions, recovered::Recovered, tape::Tape},
    crate::tree::{Tree, TreeBuilder},
    crate::vocabulary::TerminalKind,
    alloc::vec::Vec,
};

/// A parser for one entry point of a grammar, as `Grammar::rule_name(context...)` gives it.
///
/// `G` is the generated `Grammar`, `N` the number of the entry point, and `C` the context. The
/// methods' type parameters are inferred: `T` is the rule's type and `E` the grammar's
/// `type Error`. A parser is `Copy` if its context is.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// assert_eq!(Grammar::list().max_depth(50).parse("(a, b)").unwrap(), ["a", "b"]);
/// ```
#[must_use]
pub struct Parser<G, const N: usize, C = ()>(Job<G, N, C>);

common_methods!(Parser: Lexicon);

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses all of `input` and runs the actions.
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
        match self.evaluate(input) {
            Ok(value) => Ok(value),
            Err(fault) => {
                Err(Error::new(self.0.fast().diagnose(fault, Self::lexer(input)), G::describe))
            }
        }
    }

    /// A function of its own, so that its stacks are gone before an error is worked out.
    #[inline(never)]
    fn evaluate<'input, T, E>(&mut self, input: &'input G::Input) -> Result<T, Fault<E, Infallible>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let (parse, memory) = (self.0.fast(), &mut Memory::new());
        let source = Self::scanning(input, memory).map(|(), span| Text::new(input, span));
        self.0.evaluate(
            input.first_offset(),
            #[inline(always)]
            |evaluator| parse.run(source, evaluator),
        )
    }

    /// Parses all of `input`, going on after errors, and gives a value wherever it can.
    ///
    /// It tries the grammar's `error` alternatives, then the least edits that repair the input, then
    /// panic mode. Each action runs once, on the input as it was repaired.
    #[cfg(feature = "alloc")]
    pub fn recover<'input, T, E>(
        self,
        input: &'input G::Input,
    ) -> Recovered<T, Error<G::Terminal, E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Recovered::collect(|report| self.recover_with(input, report))
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator.
    pub fn recover_with<'input, T, E>(
        mut self,
        input: &'input G::Input,
        mut report: impl FnMut(Error<G::Terminal, E>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let (start, text) = (input.first_offset(), |(), span| Text::new(input, span));
        #[cfg(feature = "alloc")]
        if let tape = &mut Tape::new()
            && self.record(input, tape)
        {
            return self.0.play(tape, start, text, &mut report);
        }
        let patches = self.0.find_patches(Self::lexer(input), Some, &mut report);
        self.0.evaluate_patched(&patches, Self::lexer(input).map(text), start, &mut report)
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn record<'input, E>(&self, input: &'input G::Input, tape: &mut Tape<()>) -> bool
    where
        G: Shift<'input, Text<'input, G::Input>, E, C>,
    {
        self.0.record(Self::scanning(input, &mut Memory::new()), input.first_offset(), tape)
    }

    /// Parses all of `input` into a lossless tree in the grammar's own rules. No action runs.
    ///
    /// # Errors
    /// The first error in the input.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn tree<'input, E>(
        self,
        input: &'input G::Input,
    ) -> Result<Tree<'input, G::Terminal, G::Input>, Error<G::Terminal, E>>
    where
        G: Actions<'input, E, C>,
    {
        let diagnose =
            |fault: Fault<_, _>| self.0.full().diagnose(fault.widen(), Self::lexer(input));
        self.valid_tree(input).map_err(|fault| Error::new(diagnose(fault), G::describe))
    }

    /// As `recover`, for a tree. There always is one, and it holds all of the input.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn recover_tree<'input, E>(
        self,
        input: &'input G::Input,
    ) -> (Tree<'input, G::Terminal, G::Input>, Vec<Error<G::Terminal, E>>)
    where
        G: Actions<'input, E, C>,
    {
        match self.valid_tree(input) {
            Ok(tree) => (tree, Vec::new()),
            Err(_) => self.0.patched_tree(Self::lexer(input), Some(input), Some),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn valid_tree<'input>(
        &self,
        input: &'input G::Input,
    ) -> Result<Tree<'input, G::Terminal, G::Input>, Fault<Infallible, Infallible>> {
        let mut builder = TreeBuilder::new(G::Terminal::VOCABULARY);
        self.0.full().run(Self::scanning(input, &mut Memory::new()), &mut builder)?;
        Ok(builder.finish(Some(input), G::Terminal::from_index))
    }

    /// A parser to which you feed tokens one by one.
    pub fn push<'input, T, E>(self) -> Push<'input, G, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Push::new(self.0.settings, self.0.context, G::result)
    }

    #[inline(always)]
    fn scanning<'a, 'input>(
        input: &'input G::Input,
        memory: &'a mut Memory<G>,
    ) -> Scanning<'a, 'input, G> {
        Scanning { table: G::LEXER, cursor: Cursor::new(input), memory }
    }

    fn lexer(input: &G::Input) -> Lexer<'static, '_, G> {
        Lexer::new(G::LEXER, input)
    }
}
