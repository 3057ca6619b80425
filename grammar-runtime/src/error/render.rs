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
/// Columns count characters from 1. The text does not end with a line break.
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
        // An action's error may quote the input, so the message is escaped like the source line.
        write!(Escaping(f), "error: {}", self.report)?;
        write!(f, "\n{:gutter$}--> ", "")?;
        match self.path {
            Some(path) => write!(Escaping(f), "{path}:{line}:{column}")?,
            None => write!(f, "line {line}, column {column}")?,
        }
        write!(f, "\n{:gutter$} |", "")?;
        excerpt.draw(f, gutter, '^')
    }
}

impl<E, L: fmt::Debug> fmt::Debug for Rendered<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
