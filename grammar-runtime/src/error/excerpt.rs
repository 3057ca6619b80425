//! One line of the input with an underline, safe to print on a terminal.

use super::width::columns_of;
use crate::{input::BYTE_ORDER_MARK, span::Span};
use core::fmt::{self, Display, Formatter, Write};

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
        let mut line = 1;
        let mut start = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        for (at, &byte) in input.iter().enumerate().take(offset) {
            if byte == b'\n' || (byte == b'\r' && input.get(at + 1) != Some(&b'\n')) {
                (line, start) = (line + 1, at + 1);
            }
        }
        let mut lines = input[start..].split(|byte| matches!(byte, b'\r' | b'\n'));
        let text = lines.next().unwrap_or_default();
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
        let shown = hidden..hidden + WINDOW;
        for (number, (at, glyph)) in glyphs(self.text).enumerate() {
            if !shown.contains(&number) {
                continue;
            }
            glyph.fmt(f)?;
            if at < self.marked.start {
                indent += glyph.columns();
            } else if at < self.marked.end {
                length += glyph.columns();
            }
        }
        write!(f, "{}\n{:gutter$} | {:indent$}", ellipsis(shown.end < total), "", "")?;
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
    /// The glyph that `text` starts with, and its length.
    #[inline(never)]
    fn first(text: &[u8]) -> Option<(Self, usize)> {
        const LONGEST_CHARACTER: usize = 4;
        let chunk = text[..text.len().min(LONGEST_CHARACTER)].utf8_chunks().next()?;
        Some(match chunk.valid().chars().next() {
            Some(c) => (Self::of(c), c.len_utf8()),
            None => (Self::Byte(*text.first()?), 1),
        })
    }

    #[inline(never)]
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

    #[inline(never)]
    fn columns(self) -> usize {
        match self {
            Self::Plain(c) => columns_of(c),
            Self::Tab => TAB.len(),
            Self::Escaped(c) => {
                r"\u{}".len() + u32::from(c).checked_ilog2().unwrap_or(0) as usize / 4 + 1
            }
            Self::Byte(_) => r"\xff".len(),
        }
    }
}

impl Display for Glyph {
    #[inline(never)]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Plain(c) => f.write_char(c),
            Self::Tab => f.write_str(TAB),
            Self::Escaped(c) => write!(f, r"\u{{{:x}}}", u32::from(c)),
            Self::Byte(byte) => write!(f, r"\x{byte:02x}"),
        }
    }
}

/// The glyphs of `text`, each with its offset.
fn glyphs(text: &[u8]) -> impl Iterator<Item = (usize, Glyph)> {
    let mut offset = 0;
    core::iter::from_fn(move || {
        let (glyph, len) = Glyph::first(text.get(offset..)?)?;
        offset += len;
        Some((offset - len, glyph))
    })
}

/// Whether `c` shows as itself, and takes room.
pub(super) fn is_visible(c: char) -> bool {
    matches!(Glyph::of(c), plain @ Glyph::Plain(_) if plain.columns() > 0)
}

/// Passes text on with its control characters escaped.
pub(super) struct Escaping<'a, 'f>(pub(super) &'a mut Formatter<'f>);

impl Write for Escaping<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        glyphs(text.as_bytes()).try_for_each(|(_, glyph)| glyph.fmt(self.0))
    }

    fn write_char(&mut self, c: char) -> fmt::Result {
        Glyph::of(c).fmt(self.0)
    }
}
