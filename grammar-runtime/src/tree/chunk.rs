//! A run of records, with what ties it to the runs before and after it.
//!
//! The ties are told in *slots*: places on the parser's stack of symbols, counted from its bottom.
//! A chunk says which symbols it leaves on the stack, and which reductions *reach* back to symbols
//! that it found there. Unlike a count of records, a slot does not change when a list grows.

use crate::token::TerminalIndex;
use alloc::boxed::Box;

/// The greatest offset that a tree can hold.
pub(crate) const MAX_OFFSET: usize = u32::MAX as usize;
/// The production of a root whose parse could not be finished.
pub(super) const UNFINISHED: u16 = RULE - 1;
/// The length of a token whose start is in [`Chunk::long_tokens`].
pub(super) const LONG: u16 = u16::MAX;

/// The bit of a label that tells a production from a terminal.
const RULE: u16 = 1 << 15;
/// The bit of a link which says that a rule in a later chunk may start at this record too.
const OPEN: u16 = 1 << 15;
/// The link of a rule that starts in an earlier chunk.
pub(super) const CROSSING: u16 = u16::MAX;

/// A token or a rule. Indices and offsets count from the start of its chunk.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The offset at which the token ends, or the last token before the rule's record.
    pub(super) end: u32,
    /// Each [`Field`] in turn. They are stored as one word, as stores limit the speed of a build.
    fields: [u8; 8],
}

/// Two bytes of a record.
#[derive(Clone, Copy)]
enum Field {
    /// A terminal, or a production with the bit [`RULE`].
    Label,
    /// The bytes of a token, or how many of this chunk's records lie below a rule.
    Size,
    /// With children, the first of them. Without, the highest node whose records start with this one.
    Link,
    /// Which part of its parent's alternative it is, as far as this chunk knows. See `view`.
    Place,
}

impl Record {
    #[inline(always)]
    fn new(label: u16, size: u16, link: u16, end: u32) -> Self {
        let word = u64::from(label) | u64::from(size) << 16 | u64::from(link) << 32;
        Self { end, fields: word.to_le_bytes() }
    }

    #[inline(always)]
    fn get(&self, field: Field) -> u16 {
        u16::from_le_bytes(self.fields.as_chunks().0[field as usize])
    }

    #[inline(always)]
    fn set(&mut self, field: Field, value: u16) {
        self.fields.as_chunks_mut().0[field as usize] = value.to_le_bytes();
    }

    #[inline(always)]
    pub(super) fn token(terminal: TerminalIndex, index: u16, size: u16, end: u32) -> Self {
        Self::new(terminal, size, index, end)
    }

    #[inline(always)]
    pub(super) fn rule(production: u16, size: u16, link: u16, end: u32) -> Self {
        Self::new(RULE | production, size, link, end)
    }

    #[inline]
    pub(super) fn terminal(self) -> Option<TerminalIndex> {
        Some(self.get(Field::Label)).filter(|&label| label < RULE)
    }

    #[inline]
    pub(super) fn production(self) -> Option<u16> {
        self.get(Field::Label).checked_sub(RULE)
    }

    /// How many of this chunk's records lie below it.
    #[inline(always)]
    pub(super) fn below(&self) -> u16 {
        if self.get(Field::Label) < RULE { 0 } else { self.get(Field::Size) }
    }

    #[inline]
    pub(super) fn is_crossing(self) -> bool {
        self.get(Field::Link) == CROSSING
    }

    /// Whether a crossing rule may start with this record, which has no children.
    #[inline]
    pub(super) fn is_open(self) -> bool {
        self.get(Field::Link) & OPEN != 0
    }

    pub(super) fn open(&mut self) {
        self.set(Field::Link, self.get(Field::Link) | OPEN);
    }

    /// The index in its link.
    #[inline]
    pub(super) fn linked(self) -> u16 {
        self.get(Field::Link) & !OPEN
    }

    /// Links it to `index`, and gives the link that it had.
    #[inline(always)]
    pub(super) fn replace_link(&mut self, index: u16) -> u16 {
        let old = self.get(Field::Link);
        self.set(Field::Link, index);
        old
    }

    #[inline]
    pub(super) fn place(self) -> u16 {
        self.get(Field::Place)
    }

    #[inline(always)]
    pub(super) fn add_to_place(&mut self, amount: u16) {
        self.set(Field::Place, self.get(Field::Place) + amount);
    }
}

/// A reduction whose first symbol began in an earlier chunk.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The slot of that symbol.
    pub(super) slot: u32,
    pub(super) production: u16,
    /// The number of records before it, which for a rule is the index of its own.
    pub(super) index: u16,
    pub(super) effect: Effect,
}

/// What a reduction does to the nodes in its first symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// It gives them a parent.
    Adopts,
    /// It has no node, but changes their places.
    Moves,
    /// Nothing, as when a list grows.
    None,
}

impl Reach {
    /// Orders reaches so that those which matter to the nodes in a slot have at most [`key_of`] it.
    /// A search can then pass over all the chunks in which a list only grows.
    pub(super) fn key(self) -> u32 {
        key_of(self.slot) + u32::from(self.effect == Effect::None)
    }
}

/// See [`Reach::key`].
pub(super) fn key_of(slot: u32) -> u32 {
    2 * slot
}

/// A part of a gap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PieceKind {
    Trivia(TerminalIndex),
    Stray,
    Skipped,
}

/// Its text goes from the end of the last token before it to the end of its own last token.
#[derive(Clone)]
pub(crate) struct Chunk {
    /// In postorder. There is at least one.
    pub(super) records: Box<[Record]>,
    /// The index and start of each token whose size is [`LONG`].
    pub(super) long_tokens: Box<[(u16, u32)]>,
    /// The trivia and strays before its tokens, and in the last chunk those after them too.
    pub(super) pieces: Box<[Piece]>,
    /// In order, and so with slots that never rise.
    pub(super) reaches: Box<[Reach]>,
    /// How many of the symbols on the stack at its end began before it.
    pub(super) floor: u32,
    /// For each symbol above those, the index at which its records start.
    pub(super) opened: Box<[u16]>,
}

impl Chunk {
    /// The length of its text.
    pub(super) fn len(&self) -> u32 {
        self.records.last().map_or(0, |last| last.end)
    }

    /// The least key of its reaches.
    pub(super) fn key(&self) -> u32 {
        self.reaches.iter().map(|reach| reach.key()).min().unwrap_or(u32::MAX)
    }

    /// Where the token at `index` starts.
    #[inline]
    pub(super) fn token_start(&self, index: u16) -> u32 {
        let record = self.records[usize::from(index)];
        if record.get(Field::Size) != LONG {
            return record.end.wrapping_sub(record.get(Field::Size).into());
        }
        self.long_tokens[self.long_tokens.partition_point(|&(other, _)| other < index)].1
    }

    /// Where the node at `index` starts, if its first record is a token of this chunk. Most are.
    #[inline]
    pub(super) fn own_start(&self, index: u16) -> Option<u32> {
        let record =
            Some(self.records[usize::from(index)]).filter(|record| !record.is_crossing())?;
        let first = index - record.below();
        self.records[usize::from(first)].terminal().map(|_| self.token_start(first))
    }

    /// The slot in which the record at `index` lies at the end of the chunk.
    pub(super) fn final_slot(&self, index: u16) -> u32 {
        self.floor + self.opened.partition_point(|&first| first <= index) as u32 - 1
    }

    /// The number of the reach that made the crossing rule at `index`.
    pub(super) fn reach_of(&self, index: u16) -> usize {
        self.reaches.partition_point(|reach| reach.index <= index) - 1
    }
}
