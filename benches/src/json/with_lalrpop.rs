//! LALRPOP with a logos lexer, by recursive ascent, which is faster than its default tables.
//!
//! Each job has its own grammar file, since all rules of a file share the type of a stack entry.
//! LALRPOP keeps a start and an end for every symbol, where we keep only those that an action uses.

use super::logos_lexer::{self, Token};
use super::{Invalid, Value};
use lalrpop_util::lalrpop_mod;

lalrpop_mod!(
    #[allow(clippy::all)]
    counting,
    "/json_count.rs"
);

lalrpop_mod!(
    #[allow(clippy::all)]
    building,
    "/json_tree.rs"
);

/// The error is none for a fault of the lexer.
fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token, usize), Option<Invalid>>> {
    logos_lexer::tokens(text)
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)).map_err(|()| None))
}

pub fn count(text: &str) -> usize {
    counting::CountParser::new().parse(tokens(text)).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    building::ValueParser::new().parse(text, tokens(text)).unwrap()
}
