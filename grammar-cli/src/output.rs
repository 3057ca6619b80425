//! Standard output for results, and standard error for diagnostics and progress.

use crate::Failure;
use annotate_snippets::{Level, Renderer};
use serde_json::{Value, json};
use std::io::{BufWriter, ErrorKind, Stdout, Write};
use std::path::Path;
use unicode_width::UnicodeWidthStr;

/// A wider cell does not push the cells of other rows along.
const MAX_COLUMN: usize = 80;

pub(crate) struct Output {
    stdout: BufWriter<Stdout>,
    pub(crate) is_json: bool,
    /// Whether nobody reads any more, as after `| head`. That must not change the exit status.
    pub(crate) is_closed: bool,
}

impl Output {
    pub(crate) fn new(is_json: bool) -> Self {
        Self { stdout: BufWriter::new(std::io::stdout()), is_json, is_closed: false }
    }

    fn write(
        &mut self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> std::io::Result<()>,
    ) -> Result<(), Failure> {
        if !self.is_closed {
            match write(&mut self.stdout) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_closed = true,
                other => other?,
            }
        }
        Ok(())
    }

    /// Writes `text` and a line break.
    pub(crate) fn line(&mut self, text: impl AsRef<str>) -> Result<(), Failure> {
        self.write(|stdout| writeln!(stdout, "{}", harmless(text.as_ref())))
    }

    pub(crate) fn json(&mut self, value: &Value) -> Result<(), Failure> {
        self.write(|stdout| writeln!(stdout, "{value:#}"))
    }

    /// Writes `rows` with their columns aligned.
    pub(crate) fn table(&mut self, rows: &[Vec<String>]) -> Result<(), Failure> {
        let width = |column: usize| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .map(|cell| cell.width())
                .max()
                .map(|width| width.min(MAX_COLUMN))
                .unwrap_or(0)
        };
        let widths: Vec<usize> =
            (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        rows.iter().try_for_each(|row| {
            let cells = row.iter().zip(&widths).map(|(cell, width)| {
                format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
            });
            self.line(cells.collect::<String>().trim_end())
        })
    }

    /// Writes a whole document to the file at `path`, or else here. In JSON it is the field `key`.
    pub(crate) fn document(
        &mut self,
        key: &str,
        text: &str,
        path: Option<&Path>,
    ) -> Result<(), Failure> {
        match path.filter(|&path| path != Path::new("-")) {
            Some(path) => std::fs::write(path, text).map_err(|error| {
                Failure::Usage(format!("cannot write {}: {error}", path.display()))
            }),
            None if self.is_json => self.json(&json!({key: text})),
            None => self.write(|stdout| stdout.write_all(text.as_bytes())),
        }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        self.write(Write::flush)
    }
}

/// `text` with the control characters escaped that a terminal would obey.
pub(crate) fn harmless(text: &str) -> std::borrow::Cow<'_, str> {
    let is_unruly = |c: char| c.is_control() && !"\n\t".contains(c);
    if !text.contains(is_unruly) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unruly(c) { c.escape_unicode().to_string() } else { c.into() })
        .collect()
}

/// Writes to standard error, in colour only if that is a terminal and `NO_COLOR` is not set.
pub(crate) fn complain(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

fn remark(level: Level<'_>, message: &str) {
    complain(
        &Renderer::styled()
            .render(&[annotate_snippets::Group::with_title(level.primary_title(message))]),
    );
}

pub(crate) fn error(message: &str) {
    remark(Level::ERROR, message);
}

pub(crate) fn warning(message: &str) {
    remark(Level::WARNING, message);
}

pub(crate) fn note(message: &str) {
    remark(Level::NOTE, message);
}
