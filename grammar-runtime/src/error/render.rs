//! Drawing an error on its input.

use super::Report;
use super::excerpt::{Escaping, Excerpt};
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
/// A bracket left open, a hint and a repair follow, if there are any. Columns count characters from 1. The text does not end with a line break.
pub struct Rendered<'a, E, L> {
    report: Report<'a, E, L>,
    input: &'a [u8],
    path: Option<&'a dyn Display>,
}

impl<'a, E, L> Rendered<'a, E, L> {
    pub(super) fn new(report: Report<'a, E, L>, input: &'a [u8]) -> Self {
        Self { report, input, path: None }
    }

    /// Names the file, so that the place reads `path:line:column`.
    #[must_use]
    pub fn path(self, path: &'a dyn Display) -> Self {
        Self { path: Some(path), ..self }
    }
}

impl<E, L: fmt::Debug> Display for Rendered<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let excerpt = Excerpt::new(self.input, self.report.fault.span);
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
        if let Some(opener) = report.context.unclosed {
            let excerpt = Excerpt::new(self.input, opener.span);
            let (name, line, column) = (report.name(opener.terminal), excerpt.line, excerpt.column);
            write!(
                f,
                "\nnote: the {name} at line {line}, column {column} is not closed\n{:gutter$} |",
                ""
            )?;
            excerpt.draw(f, gutter, '-')?;
        }
        if let Some(hint) = report.hint(report.vocabulary) {
            write!(f, "\nhelp: {hint}")?;
        }
        for (index, edit) in report.edits.iter().enumerate() {
            f.write_str(if index == 0 { "\nrepair: " } else { ", then " })?;
            edit.write(report.vocabulary, f)?;
            // An edit away from the error needs a place of its own.
            let (place, fault) = (edit.span(), report.fault.span);
            let between = self.input.get(place.end.min(fault.start)..fault.start.max(place.start));
            if between.is_some_and(|text| !text.trim_ascii().is_empty()) {
                let Excerpt { line, column, .. } = Excerpt::new(self.input, place);
                write!(f, " at line {line}, column {column}")?;
            }
        }
        Ok(())
    }
}

impl<E, L: fmt::Debug> fmt::Debug for Rendered<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
