//! The methods of parsers that give trees.

use super::generated::{Actions, External, Lexicon, Tables};
use super::parser::Parser;
use super::recovery::Recovery;
use super::spanned_token::{SpannedToken, read};
use super::store::Store;
use super::token_parser::TokenParser;
use crate::automaton::{Reduced, Sink};
use crate::drive::{Listed, Parse, Settings, WithTrivia};
use crate::error::{Cause, Diagnosis, Error, Fault};
use crate::lex::{Lexer, Memory, Scanner};
use crate::stack::{Full, mismatch};
use crate::token::{END, NONE, Token};
use crate::tree::{MAX_OFFSET, Store as TreeStore, Tree, TreeBuilder, Writer};
use crate::{input::Input, span::Span, vocabulary::TerminalKind};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

type TextTree<'input, G> = Tree<'input, <G as Tables>::Terminal, <G as Scanner>::Input>;

#[allow(clippy::type_complexity)]
impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses all of `input` into a lossless tree in the grammar's own rules. No action runs.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a())").unwrap();
    /// assert_eq!(tree.root().children().count(), 4);
    /// ```
    ///
    /// # Errors
    /// The first error in the input, or that it has 4 GiB or more.
    pub fn tree<'input, E>(
        self,
        input: &'input G::Input,
    ) -> Result<TextTree<'input, G>, Error<G::Terminal, E>>
    where
        G: Actions<'input, E, C>,
    {
        if input.as_bytes().len() > MAX_OFFSET {
            return Err(too_long::<G, E, C, _>(Span::at(MAX_OFFSET)));
        }
        match valid_store::<G, E, C>(self.settings, input) {
            Ok(store) => Ok(Tree::new(store, Some(input), G::Terminal::from_index)),
            Err(fault) => Err(self.error(input, fault.map(|never| match never {}, Some))),
        }
    }

    /// As `recover`, for a tree. There always is one, and it holds all of an input under 4 GiB.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let (tree, errors) = Grammar::pair().recover_tree("(?)");
    /// assert_eq!((tree.root().text(), errors.len()), (Some("(?)"), 1));
    /// ```
    pub fn recover_tree<'input, E>(
        self,
        input: &'input G::Input,
    ) -> (TextTree<'input, G>, Vec<Error<G::Terminal, E>>)
    where
        G: Actions<'input, E, C>,
    {
        if input.as_bytes().len() > MAX_OFFSET {
            let tree = bare_root::<G, _>(N, Some(input.slice(Span::default())));
            return (tree, Vec::from([too_long::<G, E, C, _>(Span::at(MAX_OFFSET))]));
        }
        let (store, errors) = recovered_store::<G, G, E, C>(self.settings, input);
        (Tree::new(store, Some(input), G::Terminal::from_index), errors)
    }
}

/// A tree without its text, and its errors.
pub(super) type Recovered<G, E> = (TreeStore<'static>, Vec<Error<<G as Tables>::Terminal, E>>);

/// What `recover_tree` gives. Recovery lexes with `S`, which is `G` or wraps it.
pub(super) fn recovered_store<'input, G, S, E, C>(
    settings: Settings,
    input: &G::Input,
) -> Recovered<G, E>
where
    G: Lexicon + Actions<'input, E, C>,
    S: Scanner<Input = G::Input>,
{
    if let Ok(store) = valid_store::<G, E, C>(settings, input) {
        return (store, Vec::new());
    }
    let source = Lexer::<S>::new(G::LEXER, input);
    let recovery = Recovery { settings, source: source.clone(), lexer_error: Some };
    let (mut builder, mut trivia) = (TreeBuilder::new(G::Terminal::VOCABULARY), Vec::new());
    let errors = recovery.build_tree::<G, E, C>(WithTrivia(source, &mut trivia), &mut builder);
    (builder.into_store(&trivia), errors)
}

#[inline(never)]
fn valid_store<'input, G: Lexicon + Actions<'input, E, C>, E, C>(
    settings: Settings,
    input: &G::Input,
) -> Result<TreeStore<'static>, Fault<Infallible, Infallible>> {
    let mut builder = TreeBuilder::<Infallible>::new(G::Terminal::VOCABULARY);
    let mut trivia = Vec::new();
    let memory = &mut Memory::<G>::new();
    let source = WithTrivia(Lexer::with(G::LEXER, input, memory), &mut trivia);
    let parse = Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, settings);
    builder.build(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |open| parse.run(source, drop, &mut Specialised::<G, E, C>(open.writer, PhantomData)),
    )?;
    Ok(builder.into_store(&trivia))
}

/// The writer, with code of its own for each production of `G`.
struct Specialised<'a, 'w, G, E, C>(&'a mut Writer<'w>, PhantomData<fn(G, E, C)>);

impl<'input, G: Actions<'input, E, C>, E, C> Sink<()> for Specialised<'_, '_, G, E, C> {
    type Error = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, token: Token, _: Option<()>) -> Result<(), Full> {
        if G::SHIFTS_END && token.terminal == END {
            self.0.add_symbol();
        } else {
            self.0.add_token(token);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        // Only what gains from constants is copied for each production, so the code stays in cache.
        self.0.make_room();
        let (first, has_node, next) = G::as_constant(
            production,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |production| {
                let shape = G::PRODUCTIONS.record(production.into());
                let [count, rule] = shape.unwrap_or_else(|| mismatch());
                let first = self.0.join_symbols(production, count.into(), G::PLACES);
                (first, rule != NONE, then(production))
            },
        );
        self.0.end_reduction(production, first, has_node, G::PLACES);
        Ok(next)
    }
}

#[allow(clippy::type_complexity)]
impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    /// Parses all of `tokens` into a tree that holds spans but no text. No action runs.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let tree = Grammar::dot().tree([('.', 4..5)]).unwrap();
    /// assert_eq!(tree.leaves().last().unwrap().span().range(), 4..5);
    /// ```
    ///
    /// # Errors
    /// The first error in the tokens or from the lexer, or that a span reaches 4 GiB.
    pub fn tree<'input, K, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<Tree<'static, G::Terminal>, Error<G::Terminal, E, I::Error>>
    where
        G: External<'input, K, E, C>,
    {
        let source = Listed::new(tokens.into_iter().map(read::<G, K, E, C, I>));
        let mut builder = TreeBuilder::new(G::Terminal::VOCABULARY);
        let parse = Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, self.settings);
        let outcome = builder.build(|sink| parse.run_and_diagnose(source, sink, false));
        match (outcome, builder.too_far()) {
            (_, Some(span)) => Err(too_long::<G, E, C, _>(span)),
            (Ok(()), None) => Ok(builder.finish(None, &[], G::Terminal::from_index)),
            (Err(diagnosis), None) => Err(Error::new(diagnosis, G::wording)),
        }
    }

    /// As `recover`, for a tree. There always is one.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let (tree, errors) = Grammar::dot().recover_tree([('.', 0..1), ('.', 1..2)]);
    /// assert_eq!((tree.root().kind(), errors.len()), (grammar::NodeKind::Rule("dot"), 1));
    /// ```
    pub fn recover_tree<'input, K, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> (Tree<'static, G::Terminal>, Vec<Error<G::Terminal, E, I::Error>>)
    where
        G: External<'input, K, E, C>,
    {
        let store = Store::new(tokens.into_iter().map(read::<G, K, E, C, I>));
        let (mut builder, mut errors) = (TreeBuilder::new(G::Terminal::VOCABULARY), Vec::new());
        let parse = Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, self.settings);
        if builder.build(|sink| parse.run(store.source(), drop, sink)).is_err() {
            builder = TreeBuilder::new(G::Terminal::VOCABULARY);
            let (source, lexer_error) = (store.source(), |at| store.take_error(at));
            let recovery = Recovery { settings: self.settings, source, lexer_error };
            errors = recovery.build_tree::<G, E, C>(store.source(), &mut builder);
        }
        match builder.too_far() {
            Some(span) => (bare_root::<G, _>(N, None), Vec::from([too_long::<G, E, C, _>(span)])),
            None => (builder.finish(None, &[], G::Terminal::from_index), errors),
        }
    }
}

/// The tree of an input that is too long for one.
fn bare_root<G: Tables, I: Input + ?Sized>(
    entry: usize,
    source: Option<&I>,
) -> Tree<'_, G::Terminal, I> {
    let mut builder = TreeBuilder::<Infallible>::new(G::Terminal::VOCABULARY);
    builder.wrap_up(G::FULL_SYNTAX.recovery.roots[entry]);
    builder.finish(source, &[], G::Terminal::from_index)
}

fn too_long<'input, G: Actions<'input, E, C>, E, C, L>(span: Span) -> Error<G::Terminal, E, L> {
    let fault = Fault::no_token(Cause::TooLong, span);
    Error::new(Diagnosis::plain(fault), G::wording)
}
