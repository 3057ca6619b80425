//! Parsing the example of each hint, to learn what kind of error it is for.

mod difference;
mod reading;

use crate::diagnostic::{Diagnostic, Problem};
use crate::interpreter::Lazy;
use crate::pack::LexerTable;
use crate::surface;
use crate::util::Id;
use crate::{Block, Hint};
use grammar_runtime::__private::Essentials;
use reading::Reader;

/// The hints of `block`, whose tables must have no conflict.
pub(crate) fn resolve(
    block: &Block,
    interpreter: Lazy<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Hint> {
    let Some(interpreter) = block.surface.hints.first().and_then(|_| interpreter()) else {
        return Vec::new();
    };
    let lexer = block.lexer.as_ref().map(LexerTable::new);
    let reader = Reader { block, interpreter, lexer };
    let mut hints: Vec<Hint> = Vec::new();
    for (index, written) in block.surface.hints.iter().enumerate() {
        let is_known = |hint: &Hint| {
            hints.iter().any(|other| {
                (other.previous, other.found, &other.expected)
                    == (hint.previous, hint.found, &hint.expected)
            })
        };
        match resolve_one(&reader, index, written) {
            Ok(hint) if is_known(&hint) => {
                diagnostics.push(Problem::HintRepeated.at(written.location))
            }
            Ok(hint) => hints.push(hint),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    hints
}

fn resolve_one(
    reader: &Reader<'_>,
    index: usize,
    written: &surface::Hint,
) -> Result<Hint, Diagnostic> {
    let needs_terminals = |location| Problem::HintNeedsTerminals.at(location);
    let example = reader.read(&written.example, (index, 0));
    let example = example.ok_or_else(|| needs_terminals(written.location))?;
    let diagnosis = example.error.ok_or_else(|| Problem::HintParses.at(written.location))?;
    let cfg = &reader.block.lowered.cfg;
    let expected = &diagnosis.expected[..cfg.terminals.len().div_ceil(8)];
    let essential = reader.interpreter.view(|syntax| {
        let essentials = Essentials::new(syntax.vocabulary, diagnosis.previous, expected);
        cfg.bits(cfg.terminals.ids().filter(|each| essentials.contains(each.index() as u16)))
    });
    let found = diagnosis.fault.found_for_hints();
    let mut hint = Hint {
        message: written.message.clone(),
        previous: diagnosis.previous,
        found: found.ok_or_else(|| needs_terminals(written.location))?,
        expected: expected.into(),
        essential,
        meant: Vec::new(),
        meant_from: 0,
        meant_after: String::new(),
    };
    if let Some((meant, location)) = &written.meant {
        let meant = reader.read(meant, (index, 1)).ok_or_else(|| needs_terminals(*location))?;
        let (same, steps) = difference::between(&example.terminals, &meant.terminals);
        if !meant.is_prefix || steps.is_empty() {
            return Err(Problem::HintMeansAnError.at(*location));
        }
        hint.meant = steps;
        hint.meant_after = quoted_word(written, diagnosis.fault.span().start).unwrap_or_default();
        hint.meant_from = example.taken.saturating_sub(same);
    }
    Ok(hint)
}

/// The word before the error at `offset`, if the help quotes it. The hint is then about that word.
fn quoted_word(written: &surface::Hint, offset: usize) -> Option<String> {
    let surface::Example::Text(text) = &written.example else { return None };
    let before = str::from_utf8(text.bytes.get(..offset)?).ok()?.trim_end();
    let word = before.rsplit(|c: char| !c.is_alphanumeric()).next()?;
    (!word.is_empty() && written.message.contains(&format!("`{word}`"))).then(|| word.into())
}
