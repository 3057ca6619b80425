//! Parsing the example of each hint, to learn what kind of error it is for.

use crate::block::{Block, Hint};
use crate::diagnostic::{Diagnostic, Problem};
use crate::interpreter::{Capacity, Interpreter, Set, TablesOnly};
use crate::pack::LexerTable;
use crate::surface::Example;
use crate::tables::Tables;
use grammar_runtime::__private::{Lexer, Listed, Parse, Read, Settings, Silent, Source};
use grammar_runtime::{Input, Span};
use std::convert::Infallible;

/// The hints of `block`, whose `tables` must have no conflict.
pub(crate) fn resolve(
    block: &Block,
    tables: &Tables,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Hint> {
    let Some(Ok(interpreter)) =
        block.surface.hints.first().map(|_| Interpreter::new(tables, Some(block)))
    else {
        return Vec::new();
    };
    let lexer = block.lexer.as_ref().map(LexerTable::new);
    let mut hints: Vec<Hint> = Vec::new();
    for (index, written) in block.surface.hints.iter().enumerate() {
        let example = Resolver { interpreter: &interpreter, message: &written.message };
        let hint = match (&written.example, &lexer) {
            (Example::Terminals(_), _) => {
                let terminals = block.lowered.hint_terminals[&index].iter();
                let tokens = terminals
                    .map(|&terminal| Read::new(Ok((terminal.into(), ())), Span::default()));
                example.first_error(Listed::new(tokens))
            }
            (Example::Text(text), Some(lexer)) if block.lowered.lexer.bytes => {
                example.in_text(lexer, &text.bytes[..])
            }
            (Example::Text(text), Some(lexer)) => {
                example.in_text(lexer, &*String::from_utf8_lossy(&text.bytes))
            }
            (Example::Text(_), None) => Err(Problem::HintNeedsTerminals),
        };
        let is_known = |hint: &Hint| {
            hints.iter().any(|other| {
                (other.previous, other.found, &other.expected)
                    == (hint.previous, hint.found, &hint.expected)
            })
        };
        match hint {
            Ok(hint) if is_known(&hint) => {
                diagnostics.push(Problem::HintRepeated.at(written.location))
            }
            Ok(hint) => hints.push(hint),
            Err(problem) => diagnostics.push(problem.at(written.location)),
        }
    }
    hints
}

struct Resolver<'a> {
    interpreter: &'a Interpreter,
    message: &'a str,
}

impl Resolver<'_> {
    fn in_text<I: Input + ?Sized>(&self, lexer: &LexerTable, text: &I) -> Result<Hint, Problem> {
        lexer.view(|table| self.first_error(Lexer::<TablesOnly<I>>::new(table, text)))
    }

    fn first_error(&self, source: impl Source<Error = Infallible>) -> Result<Hint, Problem> {
        self.interpreter.view(|syntax| {
            let parse = Parse::<_, Capacity>::new(syntax, Settings::new(0));
            let outcome = parse.run_and_diagnose::<_, _, Set>(source, &mut Silent, false);
            let diagnosis = outcome.err().ok_or(Problem::HintParses)?;
            Ok(Hint {
                message: self.message.into(),
                previous: diagnosis.previous,
                found: diagnosis.fault.found_for_hints().ok_or(Problem::HintNeedsTerminals)?,
                expected: diagnosis.expected[..syntax.vocabulary.terminals.len().div_ceil(8)]
                    .into(),
            })
        })
    }
}
