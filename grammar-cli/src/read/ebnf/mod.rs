//! EBNF, in the spellings of ISO 14977, of the W3C, and of the specifications and books between them.
//!
//! No file says which it follows, and they clash: `[a-z]` is a class or an optional part, and `,` a
//! terminal or nothing. So each such choice is made from how the rest of the file is written.

mod brackets;
mod classes;
mod cursor;
mod exceptions;
mod lexer;
mod lower;
mod operands;
mod outline;
mod parser;
mod syntax;

use super::Source;
use grammar_core::cfg::TerminalId;
use grammar_core::util::{FastMap, FastSet};
use regex_syntax::hir::ClassUnicode;

/// What an EBNF file has besides its plain grammar.
#[derive(Default)]
pub struct Extras {
    /// The text of each terminal that is written out, without quotes or escapes.
    pub texts: FastMap<TerminalId, String>,
    /// The characters of each terminal that stands for several.
    pub classes: FastMap<TerminalId, ClassUnicode>,
    /// The rules that an exception uses, which the plain grammar may not.
    pub excepted: FastSet<String>,
}

pub(super) fn read(mut source: Source) -> Source {
    let text = source.text.clone();
    let Some(tokens) = lexer::tokens(&mut source, &text) else { return source };
    // Each rule has its name and its tokens.
    let outline = outline::rules(&mut source, &tokens);
    // Each has its expression.
    let mut rules = parser::parse(&mut source, &outline);
    if source.has_errors() {
        return source;
    }
    // No exception is left.
    let excepted = exceptions::resolve(&mut source, &mut rules);
    // Groups, options and repetitions are helper rules, as in `grammar!`.
    let (cfg, extras) = lower::lower(&mut source, &rules);
    source.cfg = Some(cfg).filter(|_| !source.has_errors());
    source.extras = super::Extras::Ebnf(Extras { excepted, ..extras });
    source
}
