//! `Terminal::tokenize` as the lexer of an `extern` grammar.

use grammar_runtime::{Error, Span, TerminalKind};
use std::ops::Range;

/// Gives each terminal with its text.
///
/// `recover_with` clones its lexer, which `Tokens` does not allow. So a clone starts anew after the
/// last token, which is right for a grammar without modes.
pub struct Lexer<'a, Tokens> {
    tokenize: fn(&'a str) -> Tokens,
    text: &'a str,
    tokens: Tokens,
    /// Where in `text` the input of `tokens` starts.
    start: usize,
    /// Where in `text` the last token ended.
    end: usize,
}

impl<'a, Tokens> Lexer<'a, Tokens> {
    pub fn new(tokenize: fn(&'a str) -> Tokens, text: &'a str) -> Self {
        Self { tokenize, text, tokens: tokenize(text), start: 0, end: 0 }
    }
}

impl<Tokens> Clone for Lexer<'_, Tokens> {
    fn clone(&self) -> Self {
        Self { tokens: (self.tokenize)(&self.text[self.end..]), start: self.end, ..*self }
    }
}

impl<'a, Terminal: TerminalKind, Tokens> Iterator for Lexer<'a, Tokens>
where
    Tokens: Iterator<Item = Result<(Terminal, Span), Error<Terminal>>>,
{
    type Item = ((Terminal, &'a str), Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (terminal, span) = self.tokens.next()?.expect("the input is valid");
        let range = self.start + span.start..self.start + span.end;
        self.end = range.end;
        Some(((terminal, &self.text[range.clone()]), range))
    }
}
