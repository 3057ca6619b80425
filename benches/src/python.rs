//! Python, to a typed tree. Dropping the tree is timed too, with the same allocator for all.

use crate::timing::{Job, Rival, on_common_files};
use grammar_examples::python;
use std::cell::RefCell;
use std::hint::black_box;

/// The parsers, on those of `files` that all of them take, and the bytes of those.
///
/// ruff does more than we do: it also keeps a list of the tokens. tree-sitter builds a lossless
/// tree, and decodes no literal.
pub fn builders(files: &[String]) -> (usize, Vec<(&'static str, Job<'_>)>) {
    let rivals: [Rival; 4] = [
        ("grammar", |text| black_box(python::parse(text)).is_ok()),
        ("grammar, `tree`", |text| black_box(python::Grammar::module().tree(text)).is_ok()),
        ("ruff", |text| black_box(ruff_python_parser::parse_module(text)).is_ok()),
        ("tree-sitter", by_tree_sitter),
    ];
    on_common_files(files, &rivals)
}

fn by_tree_sitter(text: &str) -> bool {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions fit");
            parser.into()
        };
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    tree.is_some_and(|tree| !tree.root_node().has_error())
}
