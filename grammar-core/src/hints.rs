//! Parsing the example of each hint, to learn what kind of error it is for.

use crate::block::{Block, Hint};
use crate::diagnostic::{Diagnostic, Problem};
use crate::interpreter::{Capacity, Interpreter, TablesOnly};
use crate::pack::LexerTable;
use crate::surface::Example;
use crate::tables::Tables;
use grammar_runtime::__private::{Cause, END, LexFault, Lexer, Settings, Silent, Stepper, Token};
use grammar_runtime::{Input, Span};
use std::convert::Infallible;

type Tokens = Vec<Result<Token, (LexFault, Span)>>;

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
        let tokens = match (&written.example, &lexer) {
            (Example::Terminals(_), _) => {
                let terminals =
                    block.lowered.hint_terminals[&index].iter().map(|&terminal| terminal.into());
                Some(
                    terminals
                        .chain([END])
                        .map(|terminal| Ok(Token { terminal, span: Span::default() }))
                        .collect(),
                )
            }
            (Example::Text(text), Some(lexer)) if block.lowered.lexer.bytes => {
                Some(tokenize(lexer, &text.bytes[..]))
            }
            (Example::Text(text), Some(lexer)) => {
                Some(tokenize(lexer, &*String::from_utf8_lossy(&text.bytes)))
            }
            (Example::Text(_), None) => None,
        };
        let same = |hint: &Hint| {
            hints.iter().any(|other| {
                (other.previous, other.culprit, &other.expected)
                    == (hint.previous, hint.culprit, &hint.expected)
            })
        };
        match tokens
            .ok_or(Problem::HintNeedsTerminals)
            .and_then(|tokens| first_error(&interpreter, tokens, &written.message))
        {
            Ok(hint) if same(&hint) => diagnostics.push(Problem::HintRepeated.at(written.location)),
            Ok(hint) => hints.push(hint),
            Err(problem) => diagnostics.push(problem.at(written.location)),
        }
    }
    hints
}

fn tokenize<I: Input + ?Sized>(table: &LexerTable, text: &I) -> Tokens {
    table.view(|table| {
        let (mut lexer, mut tokens) = (Lexer::<TablesOnly<I>>::new(table, text), Tokens::new());
        while tokens.last().is_none_or(|last| last.is_ok_and(|token| token.terminal != END)) {
            tokens.push(lexer.next_token());
        }
        tokens
    })
}

fn first_error(interpreter: &Interpreter, tokens: Tokens, message: &str) -> Result<Hint, Problem> {
    interpreter.view(|syntax| {
        let mut stepper = Stepper::<_, Capacity, ()>::new(syntax, Settings::new(0));
        let fed = tokens.into_iter().try_for_each(|token| match token {
            Ok(Token { terminal: END, span }) => stepper.finish::<_, Infallible>(span, &mut Silent),
            Ok(Token { terminal, span }) => stepper.feed(terminal, (), span, &mut Silent),
            Err((fault, span)) => Err(grammar_runtime::__private::Fault {
                cause: Cause::Lexical(fault),
                span,
                found: None,
            }),
        });
        let fault = fed.err().ok_or(Problem::HintParses)?;
        let mut expected = vec![0; syntax.vocabulary.terminals.len().div_ceil(8)];
        let previous = stepper.context(None, std::iter::empty(), &mut expected).previous;
        Ok(Hint {
            message: message.into(),
            previous,
            culprit: fault.culprit().ok_or(Problem::HintNeedsTerminals)?,
            expected,
        })
    })
}
