//! grmtools: lrpar without error recovery, fed by lrlex or by logos.
//!
//! It does more than we do: all tokens are stored before the parse begins, and lrpar keeps a span
//! for every symbol. lrlex also tries every pattern at every token, and notes where the lines start.

use super::Value;
use super::logos_lexer;
use cfgrammar::NewlineCache;
use lrlex::{
    DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer, LRNonStreamingLexerDef, LexerDef,
};
use lrpar::Lexeme;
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

pub fn count_with_logos(text: &str) -> usize {
    counting::parse(&lex_with_logos(&COUNTING, text)).0.unwrap()
}

pub fn tree_with_logos(text: &str) -> Value<'_> {
    building::parse(&lex_with_logos(&BUILDING, text)).0.unwrap()
}

/// The grammars' names for the variants of [`logos_lexer::Token`], in their order.
const NAMES: [&str; 11] =
    ["NUMBER", "STRING", "null", "true", "false", "[", "]", "{", "}", ",", ":"];

/// The tokens of logos, under the numbers that `lexer` would give them.
fn lex_with_logos<'a>(
    lexer: &Lexer,
    text: &'a str,
) -> LRNonStreamingLexer<'a, 'a, DefaultLexerTypes> {
    let ids = NAMES.map(|name| lexer.get_rule_by_name(name).unwrap().tok_id().unwrap());
    let lexemes = logos_lexer::tokens(text).map(|(token, span)| {
        Ok(DefaultLexeme::new(ids[token.unwrap() as usize], span.start, span.len()))
    });
    LRNonStreamingLexer::new(text, lexemes.collect(), NewlineCache::new())
}
