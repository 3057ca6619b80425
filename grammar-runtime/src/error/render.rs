//! Drawing an error on its input.

use super::edit::Edit;
use super::excerpt::{Escaping, Excerpt, is_visible};
use super::hint::hint_for;
use super::report::Report;
use crate::indentation::indentation_up_to;
use crate::token::{END, TerminalIndex};
use crate::{span::Span, vocabulary::Vocabulary};
use core::fmt::{self, Display, Formatter, Write};

/// An error with its place and source line, from [`Error::render`](crate::Error::render).
///
/// ```text
/// error: expected ";", found end of input
///  --> line 1, column 8
///   |
/// 1 | print 7
///   |        ^
/// ```
///
/// A bracket left open, a hint and a repair follow, if there are any. Columns count characters
/// from 1. The text does not end with a line break.
pub struct Rendered<'a, E, L> {
    report: Report<'a, E, L>,
    input: &'a [u8],
    path: Option<&'a dyn Display>,
    draw_repair: Option<DrawRepair>,
}

impl<'a, E, L> Report<'a, E, L> {
    /// The report drawn on its input.
    pub fn render(self, input: &'a [u8]) -> Rendered<'a, E, L> {
        self.render_with(input, Some(draw_repair))
    }

    pub(super) fn render_with(
        self,
        input: &'a [u8],
        draw: Option<DrawRepair>,
    ) -> Rendered<'a, E, L> {
        Rendered { report: self, input, path: None, draw_repair: draw }
    }
}

impl<'a, E, L> Rendered<'a, E, L> {
    /// Names the file, so that the place reads `path:line:column`.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let text = parse("((").unwrap_err().render("((").path(&"pair.txt").to_string();
    /// assert!(text.contains("pair.txt:1:2"));
    /// ```
    #[must_use]
    pub fn path(self, path: &'a dyn Display) -> Self {
        Self { path: Some(path), ..self }
    }
}

impl<E, L> Rendered<'_, E, L> {
    /// What is underlined. A layout's last tokens lie at the very end, but belong to the last line with text.
    fn place(&self) -> Span {
        let (span, found) = (self.report.fault.span(), self.report.fault.found());
        let is_of_layout =
            span == Span::at(self.input.len()) && found.is_some_and(|found| found != END);
        if is_of_layout { Span::at(self.input.trim_ascii_end().len()) } else { span }
    }
}

impl<E, L: fmt::Debug> Display for Rendered<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let excerpt = Excerpt::new(self.input, self.place());
        let (line, column) = (excerpt.line, excerpt.column);
        let gutter = line.ilog10() as usize + 1;
        let report = &self.report;
        // An action's error may quote the input, so the message is escaped like the source line.
        write!(Escaping(f), "error: {}", self.report)?;
        write!(f, "\n{:gutter$}--> ", "")?;
        match self.path {
            Some(path) => write!(Escaping(f), "{path}:{line}:{column}")?,
            None => write!(f, "line {line}, column {column}")?,
        }
        write!(f, "\n{:gutter$} |", "")?;
        excerpt.draw(f, gutter, '^')?;
        if let Some(opener) = report.unclosed {
            let excerpt = Excerpt::new(self.input, opener.span);
            let (name, line, column) = (report.name(opener.terminal), excerpt.line, excerpt.column);
            // A name such as "a string" has its own article.
            let the = if name.as_bytes().contains(&b' ') { "" } else { "the " };
            write!(f, "\nnote: {the}{name} at line {line}, column {column} is not closed")?;
            write!(f, "\n{:gutter$} |", "")?;
            excerpt.draw(f, gutter, '-')?;
        }
        if let Some(hint) =
            hint_for(report.vocabulary, report.fault, report.previous, report.expected)
        {
            write!(f, "\nhelp: {}", hint.message)?;
        }
        let Some(draw) = self.draw_repair else { return Ok(()) };
        draw(report.edits, report.fault.span(), report.vocabulary, self.input, f)
    }
}

/// [`draw_repair`]. It comes with the edits, so that a program that never recovers is without it.
pub(super) type DrawRepair =
    fn(&[Edit<TerminalIndex>], Span, &Vocabulary<'_>, &[u8], &mut Formatter<'_>) -> fmt::Result;

/// The most bytes of the input that a repair quotes.
const MAX_QUOTED: usize = 30;

/// Writes the line that tells of the `edits` for a fault at `fault`.
pub(super) fn draw_repair(
    edits: &[Edit<TerminalIndex>],
    fault: Span,
    vocabulary: &Vocabulary<'_>,
    input: &[u8],
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let is_blank =
        |from: usize, to| input.get(from..to).is_none_or(|text| text.trim_ascii().is_empty());
    let is_one_deletion = |one: &Edit<_>, next: &Edit<_>| {
        matches!((one, next), (Edit::Delete { .. }, Edit::Delete { .. }))
            && is_blank(one.span().end, next.span().start)
    };
    for (index, run) in edits.chunk_by(is_one_deletion).enumerate() {
        f.write_str(if index == 0 { "\nrepair: " } else { ", then " })?;
        let place = run[0].span().to(run[run.len() - 1].span());
        let text = input.get(place.range()).and_then(|text| str::from_utf8(text).ok());
        let text = text
            .filter(|text| (1..=MAX_QUOTED).contains(&text.len()) && text.chars().all(is_visible));
        let name = |terminal| vocabulary.name(terminal);
        // A literal's name is its text already.
        let is_literal = |old: &Option<_>| old.is_some_and(|old| name(old).starts_with('"'));
        let is_quoted = |span: &Span| {
            input
                .get(span.range())
                .is_some_and(|text| text.iter().take(4).any(|byte| b"\"'`".contains(byte)))
        };
        let is_indentation = place.is_empty() && indentation_up_to(input, place.start).is_some();
        match (run, text) {
            ([Edit::Delete { terminal: Some(_), .. }], _) if is_indentation => {
                f.write_str("remove the indentation")?
            }
            ([Edit::Delete { terminal: None, .. } | Edit::Replace { old: None, .. }], _)
                if is_indentation =>
            {
                f.write_str("indent the line like its block")?;
            }
            ([Edit::Replace { old: None, new, span }], _)
                if is_quoted(span) && !name(*new).starts_with('"') =>
            {
                match text {
                    Some(text) => write!(f, "close {} after `{text}`", name(*new))?,
                    None => {
                        let Excerpt { line, column, .. } = Excerpt::new(input, Span::at(span.end));
                        write!(f, "close {} at line {line}, column {column}", name(*new))?;
                    }
                }
                continue;
            }
            ([Edit::Replace { old, new, .. }], Some(text)) if !is_literal(old) => {
                write!(f, "replace `{text}` with {}", name(*new))?;
            }
            ([Edit::Delete { terminal, .. }, more @ ..], Some(text))
                if !more.is_empty() || !is_literal(terminal) =>
            {
                write!(f, "delete `{text}`")?;
            }
            ([Edit::Replace { old: Some(_), new, .. }], Some(text))
                if text.bytes().all(|byte| byte.is_ascii_alphabetic())
                    && !is_literal(&Some(*new)) =>
            {
                write!(f, "replace the keyword `{text}` with {}", name(*new))?;
            }
            ([edit], _) => edit.write(vocabulary, f)?,
            _ => write!(f, "delete {} tokens", run.len())?,
        }
        // An edit away from the error needs a place of its own.
        if !is_blank(place.end.min(fault.start), fault.start.max(place.start)) {
            let Excerpt { line, column, .. } = Excerpt::new(input, place);
            write!(f, " at line {line}, column {column}")?;
        }
    }
    Ok(())
}

impl<E, L: fmt::Debug> fmt::Debug for Rendered<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
