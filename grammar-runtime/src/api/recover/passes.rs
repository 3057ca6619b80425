//! The two passes of recovery, joined to a generated grammar.

use crate::api::generated::{Actions, Entry, Evaluator, Shift};
use crate::automaton::{Halt, Semantics};
use crate::drive::{Lexeme, Settings};
use crate::recover::{Patches, Replay, survey};
use crate::stack::Full;
use crate::vocabulary::{ERROR, TerminalIndex};
use crate::{Error, ErrorKind, Span};
#[cfg(feature = "alloc")]
use {
    crate::api::generated::Tables,
    crate::tree::TreeBuilder,
    crate::{Input, TerminalKind, Tree},
    core::convert::Infallible,
};

/// The first pass, which reports the errors.
pub(super) fn find_patches<'input, G: Actions<'input, E, C>, E, C, K, L, M>(
    settings: Settings,
    lexemes: impl Iterator<Item = Lexeme<K, L>> + Clone,
    mut lexer_error: impl FnMut(L) -> M,
    report: &mut dyn FnMut(Error<G::Terminal, E, M>),
) -> Patches<G::Capacity> {
    survey(G::FULL_SYNTAX, settings, lexemes, |finding| {
        let fault = finding.fault.map(|never| match never {}, &mut lexer_error);
        report(
            Error::new(fault, finding.expected, finding.context, G::describe)
                .repaired_by(finding.edits),
        );
    })
}

/// The second pass, for a tree.
#[cfg(feature = "alloc")]
pub(super) fn build_tree<'t, G: Tables, I: Input + ?Sized, K, L>(
    patches: &Patches<G::Capacity>,
    settings: Settings,
    lexemes: impl Iterator<Item = Lexeme<K, L>>,
    source: Option<&'t I>,
) -> Tree<'t, G::Terminal, I> {
    let mut builder = TreeBuilder::<Infallible>::new(G::Terminal::VOCABULARY);
    if patches.replay(G::FULL_SYNTAX, settings, lexemes, &mut builder).is_err()
        || !patches.is_complete()
    {
        builder.wrap_up(G::FULL_SYNTAX.recovery.roots[settings.entry]);
    }
    builder.finish(source, G::Terminal::from_index)
}

/// The second pass, with actions.
pub(super) struct Mending<'s, 'input, G: Actions<'input, E, C>, E, C, F> {
    pub(super) evaluator: Evaluator<'s, 'input, G, E, C>,
    /// Gives the token for a terminal that was put in.
    pub(super) invent: F,
    /// The number of the token before which the actions have run already, counted from the next as 1.
    pub(super) first: usize,
    /// The span of the last token that a repair made up.
    pub(super) invented: Option<Span>,
}

impl<'input, G: Actions<'input, E, C>, E, C, F> Mending<'_, 'input, G, E, C, F> {
    /// Runs the actions as far as the patches reach, and gives the value if that is to the end.
    pub(super) fn run<const N: usize, K, T, L>(
        mut self,
        patches: &Patches<G::Capacity>,
        settings: Settings,
        lexemes: impl Iterator<Item = Lexeme<K, impl Sized>>,
        mut report: impl FnMut(Error<G::Terminal, E, L>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, K, E, C>,
        F: Fn(TerminalIndex) -> Option<K>,
    {
        let replayed = patches.replay(G::SYNTAX, settings, lexemes, &mut self);
        if let Err(fault) = replayed {
            // To refuse a token that was made up is to complain of text that is not in the input.
            if fault.kind() != ErrorKind::Action || self.invented != Some(fault.span) {
                report(Error::plain(fault, G::describe));
            }
            return None;
        }
        patches.is_complete().then(|| G::result(&mut self.evaluator.operands))
    }
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, F: Fn(TerminalIndex) -> Option<K>> Replay<K>
    for Mending<'_, 'input, G, E, C, F>
{
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, F: Fn(TerminalIndex) -> Option<K>>
    Semantics<(Option<K>, Span)> for Mending<'_, 'input, G, E, C, F>
{
    type Error = E;

    fn shift(
        &mut self,
        terminal: TerminalIndex,
        (token, span): (Option<K>, Span),
    ) -> Result<(), Full> {
        self.first = self.first.saturating_sub(1);
        if self.first > 0 {
            self.evaluator.operands.last = span;
            return Ok(());
        }
        if token.is_none() && terminal != ERROR {
            self.invented = Some(span);
        }
        match token.or_else(|| (self.invent)(terminal)) {
            Some(token) => self.evaluator.shift(terminal, (token, span)),
            None => self.evaluator.shift_without_value(terminal, span),
        }
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        if self.first > 0 { Ok(then(production)) } else { self.evaluator.reduce(production, then) }
    }
}
