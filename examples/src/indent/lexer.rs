//! logos finds the words of each line; indents and dedents are added between the lines.

use logos::Logos;
use std::ops::Range;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+", error = LexError)]
pub enum Token<'a> {
    #[token("say")]
    Say,
    #[token("repeat")]
    Repeat,
    #[token(":")]
    Colon,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::CountTooLarge))]
    Count(u8),
    #[regex(r#""[^"]*""#, |lexer| lexer.slice().trim_matches('"'))]
    String(&'a str),
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    UnknownWord,
    CountTooLarge,
    UnalignedLine,
}

pub fn tokens(text: &str) -> Vec<(Result<Token<'_>, LexError>, Range<usize>)> {
    let (mut tokens, mut depths) = (Vec::new(), vec![0]);
    for line in text.trim_start_matches('\u{feff}').lines().filter(|line| !line.trim().is_empty()) {
        let offset = line.as_ptr().addr() - text.as_ptr().addr();
        let depth = line.len() - line.trim_start().len();
        let here = offset + depth..offset + depth;
        if depths.last() < Some(&depth) {
            depths.push(depth);
            tokens.push((Ok(Token::Indent), here.clone()));
        }
        while depths.pop_if(|open| *open > depth).is_some() {
            let token = if depths.last() < Some(&depth) {
                Err(LexError::UnalignedLine)
            } else {
                Ok(Token::Dedent)
            };
            tokens.push((token, here.clone()));
        }
        tokens.extend(
            Token::lexer(line)
                .spanned()
                .map(|(token, span)| (token, offset + span.start..offset + span.end)),
        );
        tokens.push((Ok(Token::Newline), offset + line.len()..offset + line.len()));
    }
    tokens.extend(depths[1..].iter().map(|_| (Ok(Token::Dedent), text.len()..text.len())));
    tokens
}
