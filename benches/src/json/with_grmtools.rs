//! grmtools: lrpar with lrlex, without error recovery.

use super::Value;
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef};
use std::sync::LazyLock;

#[allow(clippy::all)]
mod counting {
    lrlex::lrlex_mod!("json_count.l");
    lrpar::lrpar_mod!("json_count.y");
    pub use {json_count_y::parse, json_l::lexerdef};
}

#[allow(clippy::all)]
mod building {
    lrlex::lrlex_mod!("json_tree.l");
    lrpar::lrpar_mod!("json_tree.y");
    pub use {json_l::lexerdef, json_tree_y::parse};
}

type Lexer = LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>>;

// The regular expressions are compiled once, outside the timing.
static COUNTING: Lexer = LazyLock::new(counting::lexerdef);
static BUILDING: Lexer = LazyLock::new(building::lexerdef);

pub fn count(text: &str) -> usize {
    counting::parse(&COUNTING.lexer(text)).0.unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    building::parse(&BUILDING.lexer(text)).0.unwrap()
}
