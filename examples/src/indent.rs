//! A language with significant indentation. It shows a logos lexer, and an arena as context.
//!
//! ```text
//! repeat 2:
//!     say "hip"
//! say "hooray"
//! ```

mod lexer;

pub use lexer::{LexError, Token, tokens};
use typed_arena::Arena;

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Say(&'a str),
    Repeat(u8, &'a [Statement<'a>]),
}

grammar_macro::grammar! {
    context<'a>(arena: &'a Arena<Statement<'a>>) where 'input: 'a;

    extern Token<'input> {
        "say" = Token::Say,
        "repeat" = Token::Repeat,
        ":" = Token::Colon,
        #[name = "a count"] COUNT -> u8 = Token::Count(_),
        #[name = "a string"] STRING -> &'input str = Token::String(_),
        #[name = "a line break"] NEWLINE = Token::Newline,
        #[name = "an indented line"] INDENT = Token::Indent,
        #[name = "the end of the block"] DEDENT = Token::Dedent,
    }

    pub rule block -> &'a [Statement<'a>] {
        statements:statement+ => arena.alloc_extend(statements),
    }

    rule statement -> Statement<'a> {
        "say" text:STRING NEWLINE => Statement::Say(text),
        "repeat" count:COUNT ":" NEWLINE INDENT body:block DEDENT => Statement::Repeat(count, body),
    }
}

/// How many words `block` says.
pub fn words(block: &[Statement<'_>]) -> u128 {
    let each = block.iter().map(|statement| match statement {
        Statement::Say(text) => text.split_whitespace().count() as u128,
        Statement::Repeat(count, body) => words(body).saturating_mul((*count).into()),
    });
    each.fold(0, u128::saturating_add)
}
