//! yacc and Bison files, as the Bison manual describes them.
//!
//! Whatever Bison refuses is refused here, unless it can be taken with no change to the grammar.

mod code;
mod declarations;
mod expectations;
mod lexer;
mod number;
mod parser;
mod rules;
mod syntax;

use super::Source;
use grammar_core::cfg::{AlternativeId, TerminalId};
use grammar_core::util::FastMap;
use std::ops::Range;

/// What a yacc file has besides its plain grammar.
#[derive(Default)]
pub struct Extras {
    /// The bytes of each alternative's action.
    pub actions: FastMap<AlternativeId, Range<usize>>,
    /// The symbol after each alternative's `%prec`.
    pub precedences: FastMap<AlternativeId, TerminalId>,
    /// The string that a named token is also called, with its quotes.
    pub aliases: FastMap<TerminalId, String>,
    /// The character of each token that is written as one.
    pub characters: FastMap<TerminalId, char>,
}

pub(super) fn read(mut source: Source) -> Source {
    let text = source.text.clone();
    match lexer::tokens(&text) {
        Ok(tokens) => {
            let file = parser::parse(&mut source, &tokens);
            number::number(&mut source, &file);
        }
        Err((problem, bytes)) => source.report(problem, bytes),
    }
    source
}
