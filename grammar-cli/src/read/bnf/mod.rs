//! Textbook notation, as people type it: `E' -> + T E' | ε`, `S -> aSb|ε`, `<a b> ::= "c" <d>`.
//!
//! The plain form has spaces between its symbols, and any word in it may be a symbol. Every other
//! form is taken only on evidence from the whole file. Where the evidence is weak, the plain
//! reading stands, and a warning says so.

mod alternatives;
mod comments;
mod doubts;
mod extended;
mod letters;
mod lines;
mod number;
mod pieces;
mod terminators;
mod unspaced;

use super::{Source, ebnf};
use grammar_core::diagnostic::{Location, Problem};
use pieces::{MAX_PIECES, Names};

pub(super) fn read(mut source: Source) -> Source {
    // Comments become blanks, so that all else keeps its offset.
    let text = comments::without_blocks(&mut source);
    // Each rule has its name and the text of its lines.
    let written = lines::rules(&mut source, &text);
    let names = Names::new(written.iter().map(|rule| rule.name));
    // Bars, quoted text and names in angle brackets are apart from what touches them.
    let Some(mut rules) = pieces::cut(&text, &written, &names) else {
        let problem = Problem::TooLarge { what: "symbols", limit: MAX_PIECES };
        source.diagnostics.push(problem.at(Location::WHOLE));
        return source;
    };
    // What is left of each rule is its symbols and bars.
    comments::remove_trailing(&mut source, &text, &mut rules);
    terminators::remove(&mut source, &mut rules);
    if let Some(evidence) = extended::evidence(&rules, &names) {
        source.diagnostics.clear();
        let reading = "EBNF, and so is the rest of the file";
        let help = "name the file `.ebnf` if that is meant, or else put these terminals in quotes";
        source.read_as(evidence, reading, help);
        return ebnf::read(source);
    }
    // Each piece of each alternative is one symbol.
    let mut alternatives = alternatives::split(&mut source, rules);
    unspaced::separate(&mut source, &mut alternatives, &names);
    alternatives::remove_empties(&mut source, &mut alternatives);
    doubts::warn(&mut source, &alternatives, &names);
    let cfg = number::number(&mut source, &alternatives, &names);
    source.cfg = Some(cfg).filter(|_| !source.has_errors());
    source
}

/// Where the slice `part` starts in `text`.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
