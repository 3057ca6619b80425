//! LALRPOP with a logos lexer, by its default tables and by recursive ascent.
//!
//! Recursive ascent is faster, but nests on the thread's stack and has no error recovery.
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

lalrpop_mod!(
    #[allow(clippy::all)]
    counting_tables,
    "/json_count_tables.rs"
);

lalrpop_mod!(
    #[allow(clippy::all)]
    building_tables,
    "/json_tree_tables.rs"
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

pub fn count_by_tables(text: &str) -> usize {
    counting_tables::CountParser::new().parse(tokens(text)).unwrap()
}

pub fn tree_by_tables(text: &str) -> Value<'_> {
    building_tables::ValueParser::new().parse(text, tokens(text)).unwrap()
}
