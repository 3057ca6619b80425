//! The logos lexer of every parser that is fed by logos.
//!
//! It reads bytes, as a `str` needs no second check of its UTF-8. A token is one byte, and whoever
//! needs its text takes it by the span.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(br#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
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

pub fn tokens(text: &str) -> logos::SpannedIter<'_, Token> {
    Token::lexer(text.as_bytes()).spanned()
}
