//! The methods of parsers that give trees.

use super::generated::{Actions, External, Lexicon, Tables};
use super::parser::Parser;
use super::recovery::Recovery;
use super::spanned_token::{SpannedToken, read};
use super::store::Store;
use super::token_parser::TokenParser;
use crate::drive::{Listed, Parse, WithTrivia};
use crate::error::{Cause, Diagnosis, Error, Fault};
use crate::lex::{Complaint, LexFault, Lexer, Memory};
use crate::tree::{MAX_OFFSET, Tree, TreeBuilder};
use crate::{input::Input, span::Span, vocabulary::TerminalKind};
use alloc::vec::Vec;
use core::convert::Infallible;

type TextTree<'input, G> = Tree<'input, <G as Tables>::Terminal, <G as crate::lex::Scanner>::Input>;

#[allow(clippy::type_complexity)]
impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses all of `input` into a lossless tree in the grammar's own rules. No action runs.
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
        self.valid_tree(input).map_err(|fault| self.error(input, fault))
    }

    /// As `recover`, for a tree. There always is one, and it holds all of an input under 4 GiB.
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
        } else if let Ok(tree) = self.valid_tree::<E>(input) {
            return (tree, Vec::new());
        }
        let source = Lexer::<G>::new(G::LEXER, input);
        let recovery = Recovery { settings: self.settings, source, lexer_error: Some };
        let (mut builder, mut trivia) = (TreeBuilder::new(G::Terminal::VOCABULARY), Vec::new());
        let last = WithTrivia(Lexer::<G>::new(G::LEXER, input), &mut trivia);
        let errors = recovery.build_tree::<G, E, C>(last, &mut builder);
        (builder.finish(Some(input), &trivia, G::Terminal::from_index), errors)
    }

    #[inline(never)]
    fn valid_tree<'input, E>(
        &self,
        input: &'input G::Input,
    ) -> Result<TextTree<'input, G>, Fault<E, Infallible>> {
        let (mut builder, mut trivia) = (TreeBuilder::new(G::Terminal::VOCABULARY), Vec::new());
        let memory = &mut Memory::<G>::new();
        let source = WithTrivia(Lexer::with(G::LEXER, input, memory), &mut trivia);
        Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, self.settings).run(
            source,
            drop,
            &mut builder,
        )?;
        Ok(builder.finish(Some(input), &trivia, G::Terminal::from_index))
    }
}

#[allow(clippy::type_complexity)]
impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    /// Parses all of `tokens` into a tree that holds spans but no text. No action runs.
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
        match (parse.run_and_diagnose(source, &mut builder, false), builder.too_far()) {
            (_, Some(span)) => Err(too_long::<G, E, C, _>(span)),
            (Ok(()), None) => Ok(builder.finish(None, &[], G::Terminal::from_index)),
            (Err(diagnosis), None) => Err(Error::new(diagnosis, G::wording)),
        }
    }

    /// As `recover`, for a tree. There always is one.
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
        if parse.run(store.source(), drop, &mut builder).is_err() {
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
    const TOO_LONG: Complaint =
        Complaint { message: "the input of a tree must be shorter than 4 GiB", is_too_deep: true };
    let fault = Fault::no_token(Cause::Lexical(LexFault::Other(&TOO_LONG)), span);
    Error::new(Diagnosis::plain(fault), G::wording)
}
