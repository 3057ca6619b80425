//! Building a tree from shifts and reductions, in one pass.

use super::chunk::{Chunk, MAX_OFFSET, Piece, PieceKind, UNFINISHED};
use super::draft::{Draft, Writer};
use super::store::Store;
use super::whole::Tree;
use crate::automaton::{Halt, Sink};
use crate::stack::Full;
use crate::token::{END, ERROR, NONE, TerminalIndex, Token};
use crate::{input::Input, span::Span, vocabulary::Vocabulary};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The [`Sink`] that builds a [`Tree`]. It never fails, so it fits any error type `E`.
pub struct TreeBuilder<'t, E> {
    vocabulary: &'t Vocabulary<'t>,
    draft: Draft,
    /// The offset at which its first chunk starts.
    origin: u32,
    /// What recovery has left out, in order.
    strays: Vec<Span>,
    unfinished_rule: u16,
    /// The first span that does not fit.
    too_far: Option<Span>,
    error: PhantomData<fn() -> E>,
}

impl<'t, E> TreeBuilder<'t, E> {
    /// A builder with no nodes.
    pub fn new(vocabulary: &'t Vocabulary<'t>) -> Self {
        Self::resume(vocabulary, 0, 0)
    }

    /// A builder for the chunks from `offset` on, where the stack holds `depth` symbols.
    pub(crate) fn resume(vocabulary: &'t Vocabulary<'t>, offset: u32, depth: usize) -> Self {
        Self {
            vocabulary,
            draft: Draft::new(offset, depth),
            origin: offset,
            strays: Vec::new(),
            unfinished_rule: NONE,
            too_far: None,
            error: PhantomData,
        }
    }

    /// Notes text that recovery has left out. It must come after all such text before it.
    pub(crate) fn leave_out(&mut self, span: Span) {
        if fits(span, &mut self.too_far) && !span.is_empty() {
            self.strays.push(span);
        }
    }

    /// Forgets the strays and `trivia` from `offset` on.
    pub(crate) fn forget_pieces_from(&mut self, offset: usize, trivia: &mut Vec<Token>) {
        self.strays.retain(|stray| stray.start < offset);
        trivia.retain(|token| token.span.start < offset);
    }

    /// Makes all so far the children of `rule`, for a parse that cannot be finished.
    pub(crate) fn wrap_up(&mut self, rule: u16) {
        self.unfinished_rule = rule;
        let (count, places) = (self.depth(), self.vocabulary.places);
        self.draft.write(|writer| writer.add_reduction(UNFINISHED, count, true, places));
    }

    /// The first span so far that lies beyond what a tree can hold. The tree is of no use then.
    pub(crate) fn too_far(&self) -> Option<Span> {
        self.too_far
    }

    /// The tree of an accepted parse of `source`, whose named skips are the `trivia`.
    pub fn finish<T: Copy, I: Input + ?Sized>(
        self,
        source: Option<&'t I>,
        trivia: &[Token],
        terminal: fn(TerminalIndex) -> T,
    ) -> Tree<'t, T, I> {
        Tree::new(self.into_store(trivia), source, terminal)
    }

    /// The same without its text.
    pub(crate) fn into_store(self, trivia: &[Token]) -> Store<'t> {
        let mut store = Store::new(self.vocabulary, self.unfinished_rule);
        store.splice(0..0, self.into_chunks(trivia));
        store
    }

    /// The number of symbols on the parser's stack.
    pub(crate) fn depth(&self) -> usize {
        self.draft.depth()
    }

    /// The number of chunks that have been ended.
    pub(crate) fn chunk_count(&self) -> usize {
        self.draft.chunk_count()
    }

    /// The end of the last token, if a chunk can end there.
    pub(crate) fn last_end(&self) -> Option<usize> {
        self.draft.last_end()
    }

    /// The chunks, each with its share of the strays and `trivia`. The last takes all that is left.
    pub(crate) fn into_chunks(self, trivia: &[Token]) -> Vec<Chunk> {
        let mut chunks = self.draft.into_chunks();
        let pieces = merge(trivia, &self.strays);
        let (mut rest, mut start) = (&pieces[..], self.origin);
        let count = chunks.len();
        for (number, chunk) in chunks.iter_mut().enumerate() {
            let end = start.wrapping_add(chunk.len());
            let is_own = |piece: &&Piece| piece.start < end || number + 1 == count;
            let (own, later) = rest.split_at(rest.iter().take_while(is_own).count());
            let relative = own.iter().map(|piece| Piece {
                start: piece.start.wrapping_sub(start),
                end: piece.end.wrapping_sub(start),
                kind: piece.kind,
            });
            chunk.pieces = relative.collect();
            (rest, start) = (later, end);
        }
        chunks
    }

    /// Ends the chunk that is being filled, unless it is empty. Where chunks end changes no tree.
    pub fn cut(&mut self) {
        self.draft.cut();
    }

    /// Gives `run` a sink for this builder, which is faster than the builder itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build<T>(&mut self, run: impl FnOnce(&mut Building<'_, '_, E>) -> T) -> T {
        let Self { draft, vocabulary, too_far, .. } = self;
        draft.write(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |writer| run(&mut Building { writer, vocabulary, too_far, error: PhantomData }),
        )
    }
}

/// The pieces in order. Trivia that lies within a stray is part of that.
fn merge(trivia: &[Token], strays: &[Span]) -> Vec<Piece> {
    let piece = |span: Span, kind| Piece { start: span.start as u32, end: span.end as u32, kind };
    let mut pieces = Vec::with_capacity(trivia.len() + strays.len());
    let mut strays = strays.iter().peekable();
    let mut covered = 0;
    for token in trivia {
        while let Some(&stray) = strays.next_if(|stray| stray.start < token.span.end) {
            pieces.push(piece(stray, PieceKind::Stray));
            covered = stray.end;
        }
        if token.span.start >= covered {
            pieces.push(piece(token.span, PieceKind::Trivia(token.terminal)));
        }
    }
    pieces.extend(strays.map(|&stray| piece(stray, PieceKind::Stray)));
    pieces
}

/// A builder that is open for many records.
pub(crate) struct Building<'a, 'w, E> {
    pub(crate) writer: &'a mut Writer<'w>,
    vocabulary: &'a Vocabulary<'a>,
    too_far: &'a mut Option<Span>,
    error: PhantomData<fn() -> E>,
}

/// Whether `span` lies within what a tree can hold. The first that does not is noted as `too_far`.
#[inline]
fn fits(span: Span, too_far: &mut Option<Span>) -> bool {
    let fits = span.start.max(span.end) <= MAX_OFFSET;
    if !fits {
        too_far.get_or_insert(span);
    }
    fits
}

impl<K, E> Sink<K> for Building<'_, '_, E> {
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, Token { terminal, mut span }: Token, value: Option<K>) -> Result<(), Full> {
        if terminal == END {
            // `EOF` in a rule is no text, and so no leaf.
            self.writer.add_symbol();
            return Ok(());
        }
        // The text that a made-up token replaces is a stray, and not the text of that token.
        if value.is_none() && terminal != ERROR {
            span.start = span.end;
        }
        fits(span, self.too_far);
        self.writer.add_token(Token { terminal, span });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        let (count, rule) = self.vocabulary.production(production);
        self.writer.add_reduction(production, count, rule != NONE, self.vocabulary.places);
        Ok(then(production))
    }
}

impl<K, E> Sink<K> for TreeBuilder<'_, E> {
    type Error = E;

    fn shift(&mut self, token: Token, value: Option<K>) -> Result<(), Full> {
        self.build(|building| building.shift(token, value))
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        self.build(|building| Sink::<K>::reduce(building, production, then))
    }
}
