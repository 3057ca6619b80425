//! Line breaks and indentation as tokens.
//!
//! ```text
//! if a:          "if" NAME ":" NEWLINE
//!     b(         INDENT NAME "("
//!   c)           NAME ")" NEWLINE            a line between brackets is joined
//!  # note                                    a line with no token gives nothing
//! d              DEDENT NAME NEWLINE
//! ```
//!
//! The DFA finds each line break as a `NEWLINE`, and the next line's indentation is measured at once.
//! Most often it is the same as before, and that is all. If not, it stays *pending* until the line
//! shows a token.

use super::fault::Complaint;
use super::run::Run;
use super::table::{Indentation, Layout};
use crate::token::TerminalIndex;
use core::cmp::Ordering;

/// The most blocks that may be open.
pub const MAX_LEVELS: usize = 128;
/// As in Python, the order of two indentations must be the same with tabs of this width and of one.
const WIDE_TAB: u32 = 8;

const TOO_DEEP: Complaint = Complaint::too_deep("the input nests more than 128 indented blocks");
const NO_SUCH_LEVEL: Complaint = Complaint::new(
    "this line is indented less than the one before, but not to the level of any open block",
);
const MIXED: Complaint = Complaint::new(
    "the indentation of this line mixes tabs and spaces so that its level depends on the width of a tab",
);

/// How far a line is indented, with wide tabs and with narrow ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Width(u32, u32);

/// Room for the levels around the innermost: none, in a lexer without indentation.
pub trait Levels: Copy + AsRef<[Width]> + AsMut<[Width]> {
    /// The room, unused.
    const EMPTY: Self;
}

impl<const N: usize> Levels for [Width; N] {
    const EMPTY: Self = [Width(0, 0); N];
}

/// The state of a layout.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Lines<L> {
    /// How many more joining brackets have opened than closed.
    pub(super) brackets: isize,
    /// Where the present line's indentation ends. A lexer that resumes there has had no token on it.
    pub(super) line_start: usize,
    /// The present line's indentation, while it differs from `level`.
    pub(super) pending: Option<Width>,
    /// The indentation of the innermost block, and of the `depth` around it.
    level: Width,
    outer: L,
    depth: usize,
    /// A wrong indentation that has been reported, and now passes for `level`.
    forgiven: Option<Width>,
    /// A bit for each open block whose `INDENT` a repair has left out, and so its `DEDENT` too.
    muted: u128,
}

impl<L: Levels> Lines<L> {
    #[inline]
    pub(super) fn new() -> Self {
        let (level, outer) = (Width::default(), L::EMPTY);
        Self {
            brackets: 0,
            line_start: 0,
            pending: None,
            level,
            outer,
            depth: 0,
            forgiven: None,
            muted: 0,
        }
    }

    /// Begins the line at `offset`, and gives the offset from which to lex it.
    #[inline(always)]
    pub(super) fn begin(&mut self, layout: &Layout<'_>, bytes: &[u8], mut offset: usize) -> usize {
        if let Some(indentation) = &layout.indentation {
            let (width, end) = measure(indentation, bytes, offset);
            let is_blank = matches!(bytes.get(end), None | Some(b'\n' | b'\r'));
            self.pending = (width != self.level && !is_blank).then_some(width);
            if indentation.is_skipped {
                offset = end;
            }
        }
        self.line_start = offset;
        offset
    }

    /// The next `INDENT` or `DEDENT` before the first token of a line that is indented by `width`.
    ///
    /// # Errors
    /// If the line fits no block. It then counts as one of the innermost that is indented more.
    #[inline]
    pub(super) fn settle(
        &mut self,
        indentation: &Indentation<'_>,
        width: Width,
    ) -> Result<Option<TerminalIndex>, &'static Complaint> {
        let order = |level: Width| {
            let order = width.0.cmp(&level.0);
            if order == width.1.cmp(&level.1) { Ok(order) } else { Err(&MIXED) }
        };
        self.pending = None;
        let outer = self.depth.checked_sub(1).map(|depth| self.outer.as_mut()[depth]);
        let complaint = match (order(self.level), outer.map(order)) {
            _ if self.forgiven == Some(width) => return Ok(None),
            (Ok(Ordering::Greater), _) if self.depth < MAX_LEVELS => {
                self.outer.as_mut()[self.depth] = self.level;
                (self.level, self.depth, self.forgiven) = (width, self.depth + 1, None);
                return Ok(Some(indentation.indent));
            }
            (Ok(Ordering::Greater), _) => &TOO_DEEP,
            (Ok(Ordering::Less), Some(Ok(Ordering::Less | Ordering::Equal))) => {
                self.close_block();
                self.pending = (width != self.level).then_some(width);
                return Ok(Some(indentation.dedent));
            }
            (Err(mixed), _) | (_, Some(Err(mixed))) => mixed,
            (Ok(_), _) => &NO_SUCH_LEVEL,
        };
        self.forgiven = Some(width);
        Err(complaint)
    }

    /// Closes the innermost block, if one is open.
    #[inline]
    pub(super) fn close_block(&mut self) -> bool {
        let Some(depth) = self.depth.checked_sub(1) else { return false };
        (self.level, self.depth, self.forgiven) = (self.outer.as_mut()[depth], depth, None);
        true
    }

    /// Notes that the parser has not been told of the block just opened.
    pub(super) fn mute_block(&mut self) {
        self.muted |= 1 << self.depth.saturating_sub(1);
    }

    /// Whether that is so of the block just closed.
    #[inline]
    pub(super) fn was_muted(&mut self) -> bool {
        let bit = self.muted & (1 << self.depth);
        self.muted ^= bit;
        bit != 0
    }

    /// Opens a block for a line that lacks its indentation. The next line like it is outside again.
    pub(super) fn imagine_block(&mut self) {
        if let Some(outer) = self.outer.as_mut().get_mut(self.depth) {
            *outer = self.level;
            self.level = Width(outer.0.saturating_add(1), outer.1.saturating_add(1));
            self.depth += 1;
        }
    }

    /// Closes the innermost block, so that a wrong indentation passes for the one around it.
    pub(super) fn leave_block(&mut self) {
        let forgiven = self.forgiven;
        self.close_block();
        self.forgiven = forgiven;
    }
}

/// The state of a layout with just the levels that are open. Its `line_start` is 1 at that place, and else 0.
#[cfg(feature = "alloc")]
pub(super) type SavedLines = Lines<alloc::boxed::Box<[Width]>>;

#[cfg(feature = "alloc")]
impl<L: Levels> Lines<L> {
    /// Its state, for a lexer that is at `offset`.
    pub(super) fn saved(&self, offset: usize) -> SavedLines {
        self.with(self.outer.as_ref()[..self.depth].into(), usize::from(self.line_start == offset))
    }

    pub(super) fn restore(&mut self, saved: &SavedLines, offset: usize) {
        self.outer.as_mut()[..saved.depth].copy_from_slice(&saved.outer);
        *self = saved.with(self.outer, saved.line_start * offset);
    }
}

#[cfg(feature = "alloc")]
impl<L> Lines<L> {
    fn with<Other>(&self, outer: Other, line_start: usize) -> Lines<Other> {
        let Self { brackets, pending, level, depth, forgiven, muted, .. } = *self;
        Lines { brackets, line_start, pending, level, outer, depth, forgiven, muted }
    }
}

/// The indentation at `start`, and where it ends.
#[inline(always)]
fn measure(indentation: &Indentation<'_>, bytes: &[u8], start: usize) -> (Width, usize) {
    let end = Run::Within(&[(b' ', b' ')]).end(bytes, start);
    if let Some(b'\t' | b'\x0c') = bytes.get(end) {
        return measure_with_tabs(indentation.tab, bytes, start);
    }
    let spaces = u32::try_from(end - start).unwrap_or(u32::MAX);
    (Width(spaces, spaces), end)
}

#[inline(never)]
fn measure_with_tabs(tab: Option<u32>, bytes: &[u8], mut offset: usize) -> (Width, usize) {
    let next_stop = |column: u32, tab: u32| (column / tab).saturating_add(1).saturating_mul(tab);
    let mut width = Width::default();
    loop {
        width = match bytes.get(offset) {
            Some(b' ') => Width(width.0.saturating_add(1), width.1.saturating_add(1)),
            Some(b'\t') => Width(
                next_stop(width.0, tab.unwrap_or(WIDE_TAB)),
                next_stop(width.1, tab.unwrap_or(1)),
            ),
            // A form feed starts a new page, and with it the line.
            Some(b'\x0c') => Width::default(),
            _ => return (width, offset),
        };
        offset += 1;
    }
}
