//! Our parsers when the tokens come from outside: pulled from logos, or pushed one by one.

use super::logos_lexer::{self, Token};
use super::{Invalid, Value, count, number, string};
use grammar_examples::json as tree;

mod count_extern {
    use super::Token;
    include!(concat!(env!("OUT_DIR"), "/json_count_extern.rs"));
}

mod tree_extern {
    use super::Token;
    include!(concat!(env!("OUT_DIR"), "/json_tree_extern.rs"));
}

pub fn count_from_logos(text: &str) -> usize {
    count_extern::parse(logos_lexer::tokens(text)).unwrap()
}

pub fn tree_from_logos(text: &str) -> Value<'_> {
    let tokens = logos_lexer::tokens(text)
        .map(|(token, span)| (token.map(|token| (token, &text[span.clone()])), span));
    tree_extern::parse(tokens).unwrap()
}

pub fn count_by_push(text: &str) -> usize {
    let mut parser = count::Grammar::value().push();
    for token in count::Terminal::tokenize(text) {
        let (terminal, span) = token.unwrap();
        parser.feed(terminal, &text[span.range()], span).unwrap();
    }
    parser.finish().unwrap()
}

pub fn tree_by_push(text: &str) -> Value<'_> {
    let mut parser = tree::Grammar::value().push();
    for token in tree::Terminal::tokenize(text) {
        let (terminal, span) = token.unwrap();
        parser.feed(terminal, &text[span.range()], span).unwrap();
    }
    parser.finish().unwrap()
}
