//! Syntax errors as diagnostics, and their repairs as quick fixes.

use crate::file::File;
use crate::language::literal;
use crate::lua::{Invalid, Terminal};
use grammar::{Edit, Span};
use lsp_types::{CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation};
use lsp_types::{DiagnosticSeverity, Location, Range, TextEdit, Uri, WorkspaceEdit};

type Error = grammar::Error<Terminal, Invalid>;

pub fn diagnostics(file: &File, uri: &Uri) -> Vec<Diagnostic> {
    errors(file).map(|error| diagnostic(file, uri, error)).collect()
}

/// The fixes for the errors on the lines of `range`.
pub fn quick_fixes(file: &File, uri: &Uri, range: Range) -> Vec<CodeAction> {
    let is_in_range = |span: Span| {
        let Range { start, end } = file.range(span);
        start.line <= range.end.line && range.start.line <= end.line
    };
    let fix = |error: &Error| {
        let repair = error.repair()?;
        if !is_in_range(error.span()) && !repair.edits().any(|edit| is_in_range(edit.span())) {
            return None;
        }
        let edits = repair.edits().map(|edit| text_edit(file, edit)).collect::<Option<_>>()?;
        Some(CodeAction {
            title: repair.to_string(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic(file, uri, error)]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), edits)].into())),
            ..CodeAction::default()
        })
    };
    errors(file).filter_map(fix).collect()
}

/// Lua passes over a first line that starts with `#`, which the grammar does not know.
fn errors(file: &File) -> impl Iterator<Item = &Error> {
    let shebang = file.lines.line(0).filter(|_| file.document.text().starts_with('#'));
    let is_real = move |error: &&Error| shebang.is_none_or(|line| error.span().start >= line.end);
    file.document.errors().iter().filter(is_real)
}

fn diagnostic(file: &File, uri: &Uri, error: &Error) -> Diagnostic {
    let hint = error.hint().map(|hint| format!("\n{hint}")).unwrap_or_default();
    let opener = error.unclosed().map(|(terminal, span)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), file.range(span)),
        message: format!("this {terminal} is not closed"),
    });
    Diagnostic {
        range: file.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        message: format!("{}{hint}", error.message()),
        related_information: opener.map(|opener| vec![opener]),
        ..Diagnostic::default()
    }
}

/// None if the edit makes up a name or a number, which only the writer knows.
fn text_edit(file: &File, edit: Edit<Terminal>) -> Option<TextEdit> {
    let (text, mut span) = (file.document.text(), edit.span());
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let new = match edit {
        Edit::Delete { .. } => String::new(),
        // A string that lacks its closing quote.
        Edit::Replace { old: None, new: Terminal::STRING, .. } => {
            let quote = text[span.range()].chars().next().filter(|first| "'\"".contains(*first))?;
            span.start = span.end;
            quote.into()
        }
        Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. } => {
            let new = literal(terminal)?;
            let space =
                |is_needed: bool| if is_needed && new.starts_with(is_word) { " " } else { "" };
            let before =
                space(!text[..span.start].ends_with(char::is_whitespace) && span.start > 0);
            format!("{before}{new}{}", space(text[span.end..].starts_with(is_word)))
        }
        _ => return None,
    };
    Some(TextEdit::new(file.range(span), new))
}
