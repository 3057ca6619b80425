//! Lossless trees and edits to them, beside tree-sitter.

pub mod edits;
mod heap;
pub mod whole;

use grammar::{Span, Tree};
use grammar_examples::{lua, python};

/// One of the examples' grammars, with tree-sitter's for the same language.
pub trait Language {
    type Terminal: Copy;

    const NAME: &str;

    fn tree(text: &str) -> Option<Tree<'_, Self::Terminal>>;
    fn recover_tree(text: &str) -> Tree<'_, Self::Terminal>;
    /// A document, as the function that edits it and gives the number of errors.
    fn document(text: String) -> impl FnMut(Span, &str) -> usize;
    /// The span of each token that is not blank, with whether it is a name.
    fn tokens(text: &str) -> Vec<(Span, bool)>;
    /// A file, in a form that another can follow.
    fn as_part(text: &str) -> String;
    fn peer() -> tree_sitter::Parser;
}

macro_rules! language {
    ($name:ident, $module:ident::$entry:ident, $peer:ident, $part:literal) => {
        pub struct $name;

        impl Language for $name {
            type Terminal = $module::Terminal;

            const NAME: &str = stringify!($name);

            fn tree(text: &str) -> Option<Tree<'_, Self::Terminal>> {
                $module::Grammar::$entry().tree(text).ok()
            }

            fn recover_tree(text: &str) -> Tree<'_, Self::Terminal> {
                $module::Grammar::$entry().recover_tree(text).0
            }

            fn document(text: String) -> impl FnMut(Span, &str) -> usize {
                let mut document = $module::Grammar::$entry().document(text);
                move |span, new| {
                    std::hint::black_box(document.edit(span, new));
                    document.errors().len()
                }
            }

            fn tokens(text: &str) -> Vec<(Span, bool)> {
                let all = $module::Terminal::tokenize(text).flatten();
                let visible = all.filter(|(_, span)| !text[span.range()].trim().is_empty());
                visible
                    .map(|(terminal, span)| (span, terminal == $module::Terminal::NAME))
                    .collect()
            }

            fn as_part(text: &str) -> String {
                format!($part, text)
            }

            fn peer() -> tree_sitter::Parser {
                let mut parser = tree_sitter::Parser::new();
                parser.set_language(&$peer::LANGUAGE.into()).expect("the versions fit");
                parser
            }
        }
    };
}

language!(Lua, lua::block, tree_sitter_lua, "do\n{}\nend\n");
language!(Python, python::module, tree_sitter_python, "{}\n");

/// Those of `files` that both parsers find no error in.
pub fn taken_by_both<L: Language>(files: &[String]) -> impl Iterator<Item = &str> {
    let mut peer = L::peer();
    let is_taken = move |text: &&str| {
        L::tree(text).is_some()
            && peer.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    };
    files.iter().map(String::as_str).filter(is_taken)
}

/// Seeded numbers.
struct Dice(u64);

impl Dice {
    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        among[(self.0 >> 33) as usize % among.len()]
    }

    /// An edit that deletes one of `tokens`, or puts a copy of one before another.
    fn damage(&mut self, text: &str, tokens: &[(Span, bool)]) -> (Span, String) {
        let (place, other) = (self.pick(tokens).0, self.pick(tokens).0);
        match self.pick(&[true, false]) {
            true => (place, String::new()),
            false => (Span::new(place.start, place.start), format!("{} ", &text[other.range()])),
        }
    }
}
