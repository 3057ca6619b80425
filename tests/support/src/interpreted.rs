//! A document whose grammar is read while a test runs.

use crate::documents::check_changed;
use crate::run::{Set, Small};
use crate::trees::{Outline, check_navigation, outline};
use grammar_core::interpreter::{AnyTable, Capacity};
use grammar_runtime::__private::{Diagnosis, Lexer, LexerTable, Parse, Settings, Syntax, Ties};
use grammar_runtime::__private::{Language, Parsed, Replacement, Watched};
use grammar_runtime::__private::{TreeBuilder, WithTrivia, find_patches};
use std::convert::Infallible;
use std::ops::Range;

/// A document for tables that were built a moment ago, beside a fresh parse with them.
pub struct Interpreted<'a, 't> {
    language: Language<'a, Small, AnyTable<'t>>,
    parsed: Parsed<'a, (), Set>,
    pub text: String,
    /// The tree before the last edit, if patches could mend its text.
    last: Option<Outline<'a, u16>>,
}

impl<'a, 't> Interpreted<'a, 't> {
    /// An empty one, whose segments have so many `tokens`.
    pub fn new(
        syntax: &'a Syntax<'a, AnyTable<'t>>,
        table: &'a LexerTable<'a>,
        settings: Settings,
        tokens: usize,
    ) -> Self {
        let language = Language::new(syntax, table, settings, tokens);
        Self { language, parsed: Parsed::new(syntax.vocabulary), text: String::new(), last: None }
    }

    /// Makes an edit and checks it. Gives the number of errors, unless recovery had to give up.
    pub fn check_edit(&mut self, range: Range<usize>, new: &str) -> Option<usize> {
        let case = format!("{range:?} to {new:?} in {:?}", self.text);
        let edit = Replacement { old: range.clone().into(), len: new.len() };
        self.text.replace_range(range, new);
        self.parsed.follow::<Small>(edit, &self.text);
        let changed = self.parsed.update::<_, _, Capacity>(&self.language, &self.text, edit.span());

        let Language { syntax, table, settings, .. } = self.language;
        let (lexer, mut trivia) = (Lexer::<Watched<Small>>::new(table, &self.text), Vec::new());
        let mut errors: Vec<Diagnosis<Infallible, Infallible, Set>> = Vec::new();
        let patches =
            find_patches::<_, Capacity, _, _>(syntax, settings, lexer.clone(), &mut |error| {
                errors.push(error)
            });
        let parse = Parse::<_, Capacity>::new(syntax, Settings { ties: Ties::Located, ..settings });
        let mut builder = TreeBuilder::<Infallible>::new(syntax.vocabulary);
        let is_built =
            patches.build_tree(&parse, WithTrivia(lexer, &mut trivia), &mut builder).is_ok();
        assert_eq!(changed.is_some(), is_built && patches.is_complete(), "{case}");
        let (last, changed) = (self.last.take(), changed?);

        let told = |error: &Diagnosis<Infallible, Infallible, Set>| {
            (
                error.fault.clone(),
                error.previous,
                error.unclosed,
                error.edits.clone(),
                error.expected,
            )
        };
        assert!(self.parsed.errors().map(told).eq(errors.iter().map(told)), "{case}");
        let tree = builder.finish(Some(&*self.text), &trivia, |terminal| terminal);
        let root = self.parsed.root(&*self.text, |terminal| terminal);
        assert_eq!(outline(root), outline(tree.root()), "{case}");
        if self.text.len().is_multiple_of(8) {
            check_navigation(root);
        }
        let named = |(depth, kind, span)| (depth, renamed(kind, syntax.vocabulary.rules), span);
        let now = outline(root).into_iter().map(named).collect();
        last.inspect(|last| check_changed(last, &now, changed));
        self.last = Some(now);
        Some(errors.len())
    }
}

/// `kind` with a name that does not borrow from a text.
fn renamed<'a>(
    kind: grammar_runtime::NodeKind<'_, u16>,
    rules: &[&'a str],
) -> grammar_runtime::NodeKind<'a, u16> {
    use grammar_runtime::NodeKind::*;
    match kind {
        Rule(name) => Rule(rules.iter().find(|rule| **rule == name).unwrap()),
        Token(terminal) => Token(terminal),
        Trivia(terminal) => Trivia(terminal),
        Stray => Stray,
        _ => Skipped,
    }
}
