//! One line of the input with an underline, safe to print on a terminal.

use super::width::columns_of;
use crate::Span;
use crate::input::BYTE_ORDER_MARK;
use core::fmt::{self, Formatter, Write};

/// A line of more characters than this is cut to a window.
const WINDOW: usize = 120;
/// The characters shown before the span in such a window, at least.
const LEAD: usize = 60;
const TAB: &str = "    ";

/// The line on which a span starts.
pub(super) struct Excerpt<'a> {
    pub(super) line: usize,
    pub(super) column: usize,
    text: &'a [u8],
    /// The span's part of `text`.
    marked: Span,
}

impl<'a> Excerpt<'a> {
    /// Any span will do: one that does not fit the input is moved into it.
    pub(super) fn new(input: &'a [u8], span: Span) -> Self {
        let offset = span.start.min(input.len());
        let ends_line = |at: &usize| match input[*at] {
            b'\r' => input.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let first = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let (line, start) =
            (0..offset).filter(ends_line).fold((1, first), |(line, _), at| (line + 1, at + 1));
        let text = input[start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let within = |at: usize| at.saturating_sub(start).min(text.len());
        let marked = Span::new(within(offset), within(span.end));
        let column = 1 + glyphs(text).take_while(|(at, _)| *at < marked.start).count();
        Self { line, column, text, marked }
    }

    /// Writes a line break, the source line, another line break and the underline.
    pub(super) fn draw(&self, f: &mut Formatter<'_>, gutter: usize, mark: char) -> fmt::Result {
        let total = glyphs(self.text).count();
        let hidden = (self.column - 1).saturating_sub(LEAD).min(total.saturating_sub(WINDOW));
        let ellipsis = |cut: bool| if cut { "..." } else { "" };
        let lead = ellipsis(hidden > 0);
        let (mut indent, mut length) = (lead.len(), 0);
        write!(f, "\n{:gutter$} |{}{lead}", self.line, if total > 0 { " " } else { "" })?;
        for (at, glyph) in glyphs(self.text).skip(hidden).take(WINDOW) {
            write!(f, "{glyph}")?;
            if at < self.marked.start {
                indent += glyph.columns();
            } else if at < self.marked.end {
                length += glyph.columns();
            }
        }
        write!(f, "{}\n{:gutter$} | {:indent$}", ellipsis(hidden + WINDOW < total), "", "")?;
        (0..length.max(1)).try_for_each(|_| f.write_char(mark))
    }
}

/// How one character, or one byte that is not UTF-8, is shown.
#[derive(Clone, Copy)]
enum Glyph {
    Plain(char),
    Tab,
    Escaped(char),
    Byte(u8),
}

impl Glyph {
    fn of(c: char) -> Self {
        // Besides the controls, those that reorder or break a line, or cannot be seen.
        let unruly = matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}');
        match c {
            '\t' => Self::Tab,
            _ if c.is_control() || unruly => Self::Escaped(c),
            _ => Self::Plain(c),
        }
    }

    fn columns(self) -> usize {
        match self {
            Self::Plain(c) => columns_of(c),
            Self::Tab => TAB.len(),
            Self::Escaped(c) => c.escape_unicode().len(),
            Self::Byte(_) => r"\xff".len(),
        }
    }
}

impl fmt::Display for Glyph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Plain(c) => f.write_char(c),
            Self::Tab => f.write_str(TAB),
            Self::Escaped(c) => write!(f, "{}", c.escape_unicode()),
            Self::Byte(byte) => write!(f, r"\x{byte:02x}"),
        }
    }
}

/// The glyphs of `text`, each with its offset.
fn glyphs(text: &[u8]) -> impl Iterator<Item = (usize, Glyph)> {
    let pieces = text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|c| (c.len_utf8(), Glyph::of(c)));
        valid.chain(chunk.invalid().iter().map(|&byte| (1, Glyph::Byte(byte))))
    });
    pieces.scan(0, |offset, (len, glyph)| Some((core::mem::replace(offset, *offset + len), glyph)))
}

/// Passes text on with its control characters escaped.
pub(super) struct Escaping<'a, 'f>(pub(super) &'a mut Formatter<'f>);

impl Write for Escaping<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| write!(self.0, "{}", Glyph::of(c)))
    }
}
