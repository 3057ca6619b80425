//! Standard output for results, and standard error for diagnostics and progress.

use crate::Failure;
use annotate_snippets::{Level, Renderer};
use serde_json::{Value, json};
use std::io::{BufWriter, IsTerminal, Stdout, Write};
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use unicode_width::UnicodeWidthStr;

/// A wider cell does not push the cells of other rows along.
const MAX_COLUMN: usize = 80;

pub(crate) struct Output {
    stdout: BufWriter<Stdout>,
    pub(crate) is_json: bool,
}

impl Output {
    pub(crate) fn new(is_json: bool) -> Self {
        Self { stdout: BufWriter::new(std::io::stdout()), is_json }
    }

    /// Writes `text` and a line break.
    pub(crate) fn line(&mut self, text: impl AsRef<str>) -> Result<(), Failure> {
        Ok(writeln!(self.stdout, "{}", harmless(text.as_ref()))?)
    }

    pub(crate) fn json(&mut self, value: &Value) -> Result<(), Failure> {
        Ok(writeln!(self.stdout, "{value:#}")?)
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
            None => Ok(self.stdout.write_all(text.as_bytes())?),
        }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        Ok(self.stdout.flush()?)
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

/// Does `work`, and says on a terminal what is going on if it takes long.
pub(crate) fn with_progress<T>(what: &str, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut shown = String::new();
            for seconds in (1..).take_while(|_| {
                done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout)
            }) {
                shown = format!("{what}... {seconds} s");
                _ = write!(std::io::stderr(), "\r{shown}");
            }
            if !shown.is_empty() {
                _ = write!(std::io::stderr(), "\r{}\r", " ".repeat(shown.len()));
            }
        });
        let _until_done = working;
        work()
    })
}
