//! LALRPOP with a logos lexer, as LALRPOP's tutorial on external lexers sets them up.

use super::{Invalid, Value};
use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/json.rs"
);

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'input> {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'input str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'input str),
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

/// The error is none for a fault of the lexer.
fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), Option<Invalid>>> {
    Token::lexer(text)
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)).map_err(|()| None))
}

pub fn count(text: &str) -> usize {
    grammar::CountParser::new().parse(tokens(text)).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    grammar::ValueParser::new().parse(tokens(text)).unwrap()
}
