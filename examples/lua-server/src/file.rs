//! An open file, and the way between its offsets and the protocol's positions.

use crate::lua::{Grammar, Invalid};
use grammar::{Document, LineIndex, Span};
use lsp_types::{Position, Range};

pub struct File {
    pub document: Document<Grammar, Invalid>,
    pub lines: LineIndex,
}

impl File {
    pub fn new(text: String) -> Self {
        Self { lines: LineIndex::new(&text), document: Grammar::block().document(text) }
    }

    /// Replaces a range, or with none the whole text.
    pub fn edit(&mut self, range: Option<Range>, new: &str) {
        let span = range.map_or(Span::new(0, self.document.text().len()), |range| self.span(range));
        self.document.edit(span, new);
        self.lines = LineIndex::new(self.document.text());
    }

    /// Whatever a client sends, this lies in the text and splits no character.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        self.lines
            .utf16_offset(grammar::Position { line: line as usize, column: character as usize })
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        Span::new(start, self.offset(range.end).max(start))
    }

    pub fn position(&self, offset: usize) -> Position {
        let grammar::Position { line, column } = self.lines.utf16_position(offset);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}
