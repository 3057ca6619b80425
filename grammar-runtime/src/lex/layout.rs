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

/// How far a line is indented, with wide tabs and with narrow ones. As one word it is compared at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Width(u64);

impl Width {
    #[inline(always)]
    fn new(wide: u32, narrow: u32) -> Self {
        Self(u64::from(wide) << 32 | u64::from(narrow))
    }

    #[inline(always)]
    fn wide(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    fn narrow(self) -> u32 {
        self.0 as u32
    }

    /// This and one more space.
    fn and_space(self) -> Self {
        Self::new(self.wide().saturating_add(1), self.narrow().saturating_add(1))
    }

    /// Whether it is more than `other`, whatever the width of a tab.
    #[inline(always)]
    fn exceeds(self, other: Self) -> bool {
        self.wide() > other.wide() && self.narrow() > other.narrow()
    }

    /// Whether its order against `other` depends on the width of a tab.
    fn is_mixed_with(self, other: Self) -> bool {
        self != other && !self.exceeds(other) && !other.exceeds(self)
    }
}

/// Room for the levels around the innermost: none, in a lexer without indentation.
pub trait Levels: Copy + AsRef<[Width]> + AsMut<[Width]> {
    /// The room, unused.
    const EMPTY: Self;
}

impl<const N: usize> Levels for [Width; N] {
    const EMPTY: Self = [Width(0); N];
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
            if width != self.level && !matches!(bytes.get(end), None | Some(b'\n' | b'\r')) {
                self.pending = Some(width);
            }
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
        self.pending = None;
        if self.forgiven == Some(width) {
            return Ok(None);
        } else if width.exceeds(self.level) && self.depth < MAX_LEVELS {
            self.outer.as_mut()[self.depth] = self.level;
            (self.level, self.depth, self.forgiven) = (width, self.depth + 1, None);
            return Ok(Some(indentation.indent));
        } else if self.around().is_some_and(|around| around == width || around.exceeds(width)) {
            self.close_block();
            self.pending = (width != self.level).then_some(width);
            return Ok(Some(indentation.dedent));
        }
        Err(self.forgive(width))
    }

    /// The indentation of the block around the innermost.
    #[inline(always)]
    fn around(&self) -> Option<Width> {
        self.outer.as_ref().get(self.depth.wrapping_sub(1)).copied()
    }

    /// Lets a `width` that fits no block pass from now on, and says what is wrong with it.
    #[cold]
    fn forgive(&mut self, width: Width) -> &'static Complaint {
        self.forgiven = Some(width);
        if width.exceeds(self.level) {
            &TOO_DEEP
        } else if self.around().into_iter().chain([self.level]).any(|at| width.is_mixed_with(at)) {
            &MIXED
        } else {
            &NO_SUCH_LEVEL
        }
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
            self.level = outer.and_space();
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
    (Width::new(spaces, spaces), end)
}

#[cold]
#[inline(never)]
fn measure_with_tabs(tab: Option<u32>, bytes: &[u8], mut offset: usize) -> (Width, usize) {
    let next_stop = |column: u32, tab: u32| (column / tab).saturating_add(1).saturating_mul(tab);
    let mut width = Width::default();
    loop {
        width = match bytes.get(offset) {
            Some(b' ') => width.and_space(),
            Some(b'\t') => Width::new(
                next_stop(width.wide(), tab.unwrap_or(WIDE_TAB)),
                next_stop(width.narrow(), tab.unwrap_or(1)),
            ),
            // A form feed starts a new page, and with it the line.
            Some(b'\x0c') => Width::default(),
            _ => return (width, offset),
        };
        offset += 1;
    }
}
