//! Between offsets, and the lines and columns that people and editors count in.

use crate::span::Span;
use alloc::vec::Vec;

/// A line and a column, each counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    /// The number of line breaks before it.
    pub line: usize,
    /// How far it is from the start of its line: in characters, or in UTF-16 code units.
    pub column: usize,
}

/// Where the lines of a text are. A line ends with LF, CRLF or CR.
///
/// It does not borrow the text, and each question takes logarithmic time, however long the line.
/// None fails: what lies within a character or a CRLF counts as its start, and what lies past the
/// end of a line or of the text as that end.
///
/// ```
/// use grammar::{LineIndex, Position};
///
/// let lines = LineIndex::new("one\r\n🦀 two");
/// assert_eq!(lines.position(10), Position { line: 1, column: 2 });
/// assert_eq!(lines.utf16_position(10), Position { line: 1, column: 3 });
/// assert_eq!(lines.utf16_offset(Position { line: 1, column: 3 }), 10);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Each without its line break. There is at least one.
    lines: Vec<Span>,
    /// They cover the text, and the first starts at 0.
    runs: Vec<Run>,
}

/// What can be counted in a text.
#[derive(Clone, Copy)]
enum Unit {
    Byte,
    Character,
    Utf16,
}

/// Characters of one size. Both fields have a number for each [`Unit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    before: [usize; 3],
    each: [u8; 3],
}

impl LineIndex {
    /// The index of `text`.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("LF\nCRLF\r\nCR\r");
    /// assert_eq!(lines.position(12).line, 3);
    /// ```
    pub fn new(text: &str) -> Self {
        let mut index = Self { lines: Vec::new(), runs: Vec::new() };
        let mut run = Run { before: [0; 3], each: [1; 3] };
        let (bytes, mut line_start) = (text.as_bytes(), 0);
        for (offset, character) in text.char_indices() {
            if character.len_utf8() != usize::from(run.each[0]) {
                index.runs.push(run);
                let count = (offset - run.before[0]) / usize::from(run.each[0]);
                run = Run {
                    before: [0, 1, 2]
                        .map(|unit| run.before[unit] + count * usize::from(run.each[unit])),
                    each: [character.len_utf8() as u8, 1, character.len_utf16() as u8],
                };
            }
            if matches!(character, '\n' | '\r') && offset >= line_start {
                index.lines.push(Span::new(line_start, offset));
                line_start = offset + if bytes[offset..].starts_with(b"\r\n") { 2 } else { 1 };
            }
        }
        index.runs.push(run);
        index.lines.push(Span::new(line_start, text.len()));
        index
    }

    /// The position of a byte offset, with the column in characters.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("one\n🦀 two");
    /// assert_eq!(lines.position(9), grammar::Position { line: 1, column: 2 });
    /// ```
    pub fn position(&self, offset: usize) -> Position {
        self.position_in(Unit::Character, offset)
    }

    /// The byte offset of such a position.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("one\n🦀 two");
    /// assert_eq!(lines.offset(grammar::Position { line: 1, column: 2 }), 9);
    /// ```
    pub fn offset(&self, position: Position) -> usize {
        self.offset_in(Unit::Character, position)
    }

    /// The position of a byte offset, with the column in UTF-16 code units, as language servers count.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("one\n🦀 two");
    /// assert_eq!(lines.utf16_position(9), grammar::Position { line: 1, column: 3 });
    /// ```
    pub fn utf16_position(&self, offset: usize) -> Position {
        self.position_in(Unit::Utf16, offset)
    }

    /// The byte offset of such a position.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("one\n🦀 two");
    /// assert_eq!(lines.utf16_offset(grammar::Position { line: 1, column: 3 }), 9);
    /// ```
    pub fn utf16_offset(&self, position: Position) -> usize {
        self.offset_in(Unit::Utf16, position)
    }

    /// The text of a line without its line break, if there is such a line.
    ///
    /// ```
    /// let lines = grammar::LineIndex::new("one\n🦀 two");
    /// assert_eq!((lines.line(0), lines.line(2)), (Some(grammar::Span::new(0, 3)), None));
    /// ```
    pub fn line(&self, line: usize) -> Option<Span> {
        self.lines.get(line).copied()
    }

    fn position_in(&self, unit: Unit, offset: usize) -> Position {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let Span { start, end } = self.lines[line];
        let [start, at] = [start, offset.min(end)].map(|at| self.convert(at, Unit::Byte, unit));
        Position { line, column: at - start }
    }

    fn offset_in(&self, unit: Unit, Position { line, column }: Position) -> usize {
        let Some(Span { start, end }) = self.line(line) else {
            return self.lines.last().map_or(0, |last| last.end);
        };
        let [start, end] = [start, end].map(|at| self.convert(at, Unit::Byte, unit));
        self.convert(start + column.min(end - start), unit, Unit::Byte)
    }

    /// The place that has `count` of the unit `from` before it, counted in the unit `to`.
    fn convert(&self, count: usize, from: Unit, to: Unit) -> usize {
        let (from, to) = (from as usize, to as usize);
        let run = self.runs[self.runs.partition_point(|run| run.before[from] <= count) - 1];
        let characters = (count - run.before[from]) / usize::from(run.each[from]);
        run.before[to] + characters * usize::from(run.each[to])
    }
}
