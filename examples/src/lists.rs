//! Nested lists of numbers, such as `(1 (2 3))`. It shows a logos lexer, and an arena as context.

use logos::Logos;
use typed_arena::Arena;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+", error = LexError)]
pub enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::NumberTooLarge))]
    Number(u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    UnknownCharacter,
    NumberTooLarge,
}

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    Number(u32),
    List(&'a [Item<'a>]),
}

grammar::grammar! {
    context<'a>(arena: &'a Arena<Item<'a>>);

    extern Token {
        "(" = Token::Open,
        ")" = Token::Close,
        #[name = "a number"] NUMBER -> u32 = Token::Number(_),
    }

    pub rule item -> Item<'a> {
        number:NUMBER => Item::Number(number),
        "(" items:item* ")" => Item::List(arena.alloc_extend(items)),
    }
}
