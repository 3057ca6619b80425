//! The parser for a grammar with the built-in lexer.

use super::Push;
use super::generated::{Actions, Entry, Evaluator, Lexicon, Shift};
use crate::bits::Bits;
use crate::drive::{OperandStorage, Settings, Stop, Syntax, Text, TextParse};
use crate::{Error, Input, Span, TerminalKind};
use core::marker::PhantomData;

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
pub struct Parser<G, const N: usize, C = ()> {
    pub(super) context: C,
    pub(super) settings: Settings,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    #[doc(hidden)]
    pub fn new(context: C) -> Self {
        Self { context, settings: Settings::new(N), grammar: PhantomData }
    }

    /// Fails with [`TooDeep`](crate::ErrorKind::TooDeep) past this many stack entries.
    ///
    /// The default is 10,000. How many entries one level of nesting takes depends on the grammar
    /// and the algorithm.
    pub fn max_depth(mut self, entries: usize) -> Self {
        self.settings.max_depth = entries;
        self
    }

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
        self.evaluate(input).map_err(|stop| self.diagnose(G::SYNTAX, input, stop))
    }

    /// A function of its own, so that its stacks are gone before an error is worked out.
    #[inline(never)]
    pub(super) fn evaluate<'input, T, E>(&mut self, input: &'input G::Input) -> Result<T, Stop<E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let parse = self.of(G::SYNTAX, input);
        let mut storage = OperandStorage::<_, G::Capacity>::new();
        let operands = storage.open(Span::at(input.first_offset()));
        let mut evaluator = Evaluator::<G, E, C>::new(operands, &mut self.context);
        parse.run::<G::Capacity, _>(&mut evaluator)?;
        Ok(G::result(&mut evaluator.operands))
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
    ) -> Result<crate::Tree<'input, G::Terminal, G::Input>, Error<G::Terminal, E>>
    where
        G: Actions<'input, E, C>,
    {
        let mut builder = crate::tree::TreeBuilder::new(G::Terminal::VOCABULARY);
        match self.of(G::FULL_SYNTAX, input).run::<G::Capacity, _>(&mut builder) {
            Ok(()) => Ok(builder.finish(Some(input), G::Terminal::from_index)),
            Err(stop) => Err(self.diagnose(G::FULL_SYNTAX, input, stop)),
        }
    }

    /// A parser to which you feed tokens one by one.
    pub fn push<'input, T, E>(self) -> Push<'input, G, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Push::new(self.settings, self.context, G::result)
    }

    #[inline(always)]
    pub(super) fn of<'input>(
        &self,
        syntax: &'static Syntax<'static, G::Automaton>,
        input: &'input G::Input,
    ) -> TextParse<'static, 'input, G::Automaton, G> {
        TextParse { syntax, lexer: G::LEXER, settings: self.settings, input }
    }

    pub(super) fn diagnose<'input, E>(
        &self,
        syntax: &'static Syntax<'static, G::Automaton>,
        input: &'input G::Input,
        stop: Stop<E>,
    ) -> Error<G::Terminal, E>
    where
        G: Actions<'input, E, C>,
    {
        let mut expected = <G::Terminal as TerminalKind>::Set::EMPTY;
        let (fault, context) =
            self.of(syntax, input).diagnose::<G::Capacity, E>(stop, expected.bytes_mut());
        Error::new(fault, expected, context, G::describe)
    }
}

impl<G, const N: usize, C: Clone> Clone for Parser<G, N, C> {
    fn clone(&self) -> Self {
        Self { context: self.context.clone(), ..*self }
    }
}

impl<G, const N: usize, C: Copy> Copy for Parser<G, N, C> {}

impl<G, const N: usize, C> core::fmt::Debug for Parser<G, N, C> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser").finish_non_exhaustive()
    }
}
