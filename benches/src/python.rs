//! Python, to a typed tree. Dropping the tree is timed too, with the same allocator for all.

use crate::allocator;
use crate::timing::{Job, Rival, on_common_files};
use grammar_examples::python;
use std::cell::RefCell;
use std::hint::black_box;
use std::mem::ManuallyDrop;

/// The example's grammar without its actions. It takes more than Python, as some of those check.
mod recogniser {
    mod literals {
        pub fn malformed(_: &str, _: &str) -> Option<usize> {
            None
        }
    }

    include!(concat!(env!("OUT_DIR"), "/python_recogniser.rs"));
}

/// The parsers, on those of `files` that all of them take, and the bytes of those.
///
/// ruff does more than we do: it also keeps a list of the tokens. tree-sitter builds a lossless
/// tree, and decodes no literal.
pub fn builders(files: &[String]) -> (usize, Vec<(&'static str, Job<'_>)>) {
    let rivals: [Rival; 6] = [
        ("grammar", |text| black_box(python::parse(text)).is_ok()),
        ("grammar, in an arena", in_arena),
        ("grammar, no actions", |text| black_box(recogniser::parse(text)).is_ok()),
        ("grammar, `tree`", |text| black_box(python::Grammar::module().tree(text)).is_ok()),
        ("ruff", |text| black_box(ruff_python_parser::parse_module(text)).is_ok()),
        ("tree-sitter", by_tree_sitter),
    ];
    on_common_files(files, &rivals)
}

/// The same tree, whose boxes and lists come from an arena, and are freed with it.
fn in_arena(text: &str) -> bool {
    let parse = || ManuallyDrop::new(black_box(python::parse(text))).is_ok();
    // SAFETY: the parser keeps nothing between calls, and its result is never used again.
    unsafe { allocator::in_arena(parse) }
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
