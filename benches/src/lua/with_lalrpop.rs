//! logos alone, and LALRPOP with it, by recursive ascent, which is faster than its default tables.
//!
//! LALRPOP does more than we do: it keeps a start and an end for every symbol, and it has precedence
//! only as levels of rules, which cost a reduction for each operand.

use grammar_examples::lua::long_bracket;
use lalrpop_util::lalrpop_mod;
use logos::{FilterResult, Lexer, Logos};

lalrpop_mod!(
    #[allow(clippy::all, unused_parens)]
    grammar,
    "/lua.rs"
);

fn long(lexer: &mut Lexer<'_, Token>) -> bool {
    long_bracket(lexer.slice(), lexer.remainder()).map(|more| lexer.bump(more)).is_some()
}

fn long_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    if long(lexer) { FilterResult::Skip } else { FilterResult::Error(()) }
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n\x0b\x0c]+")]
#[logos(skip(r"--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"--\[=*\[", long_comment)] Comment,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\n]|\\[^z]|\\z[ \t\r\n]*)*""#)]
    #[regex(r"'([^'\\\n]|\\[^z]|\\z[ \t\r\n]*)*'")]
    #[regex(r"\[=*\[", long)] String,
    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("::")] Label,
    #[token("..")] Concat,
    #[token("...")] Dots,
    #[token("//")] Idiv,
    #[token("<<")] Shl,
    #[token(">>")] Shr,
    #[token("<=")] Le,
    #[token(">=")] Ge,
    #[token("==")] Eq,
    #[token("~=")] Ne,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
}

pub fn tokens(text: &str) -> (usize, usize) {
    super::tally(
        Token::lexer(text).spanned().map(|(token, span)| (token.unwrap() as usize, span.end)),
    )
}

pub fn count(text: &str) -> usize {
    let mut nodes = 0;
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    grammar::BlockParser::new().parse(&mut nodes, tokens).unwrap();
    nodes
}
