//! Running the runtime's own parser and recovery.

use super::Outcome;
use super::input::{Input, InputToken, Reader, replayed};
use crate::arguments::Recovery;
use grammar_core::interpreter::{AnyTable, Capacity, TablesOnly};
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{Lexer, Parse, Patches, Settings, Source, Syntax};
use grammar_runtime::__private::{Ties, Token, TreeBuilder, WithTrivia, find_patches};
use std::convert::Infallible;

/// One parse, which without `recovery` stops at the first error.
pub(super) struct Driver<'s, 'a, 't> {
    pub(super) syntax: &'s Syntax<'a, AnyTable<'t>>,
    pub(super) entry: usize,
    pub(super) input: &'a Input,
    pub(super) recovery: Option<Recovery>,
}

impl<'a> Driver<'_, 'a, '_> {
    /// Text is lexed again as it is parsed, since a repair can change the tokens after it.
    pub(super) fn read_by(&self, reader: &Reader) -> Outcome<'a> {
        let bytes = &self.input.bytes[..];
        match reader {
            Reader::Text(table) => self.lexing(table, str::from_utf8(bytes).unwrap_or_default()),
            Reader::Bytes(table) => self.lexing(table, bytes),
            Reader::Names(..) => self.over(&self.input.tokens),
        }
    }

    pub(super) fn over(&self, tokens: &[InputToken]) -> Outcome<'a> {
        let (errors, builder) = self.run(replayed(tokens), replayed(tokens));
        Outcome { errors, ..self.finish(builder, &[]) }
    }

    fn lexing<I: grammar_runtime::Input + ?Sized>(
        &self,
        table: &LexerTable,
        text: &I,
    ) -> Outcome<'a> {
        table.view(|table| {
            let (lexer, mut trivia) = (Lexer::<TablesOnly<I>>::new(table, text), Vec::new());
            let (errors, builder) = self.run(lexer.clone(), WithTrivia(lexer, &mut trivia));
            Outcome { errors, ..self.finish(builder, &trivia) }
        })
    }

    /// Finds the errors in `source`, and then builds the tree from the same tokens `again`.
    fn run(
        &self,
        source: impl Source<Error = Infallible> + Clone,
        again: impl Source<Error = Infallible>,
    ) -> (Vec<super::Found>, Option<TreeBuilder<'a, Infallible>>) {
        let Self { syntax, entry, recovery, .. } = *self;
        let defaults = Settings::new(entry);
        let settings = Settings {
            max_errors: if recovery.is_some() { defaults.max_errors } else { 1 },
            uses_error_symbol: recovery == Some(Recovery::Error),
            repairs: recovery == Some(Recovery::Repair),
            swaps: false,
            ties: Ties::Located,
            ..defaults
        };
        let mut errors = Vec::new();
        let patches: Patches<Capacity> =
            find_patches(syntax, settings, source, &mut |found| errors.push(found));
        let parse = Parse::<_, Capacity>::new(syntax, settings);
        let mut builder = TreeBuilder::new(syntax.vocabulary);
        let has_tree = patches.is_complete()
            && (recovery.is_some() || errors.is_empty())
            && patches
                .build_tree(&parse, again, &mut builder)
                .map_err(|tie| errors.push(super::Found::plain(tie)))
                .is_ok();
        (errors, has_tree.then_some(builder))
    }

    fn finish(
        &self,
        builder: Option<TreeBuilder<'a, Infallible>>,
        trivia: &[Token],
    ) -> Outcome<'a> {
        let source = Some(&self.input.bytes[..]);
        let tree = builder.map(|builder| builder.finish(source, trivia, |terminal| terminal));
        Outcome { tree, ..Outcome::default() }
    }
}
