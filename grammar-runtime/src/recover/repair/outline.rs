//! How each line is indented, against the phrases that are open.
//!
//! A line is *open* while some symbol on the parser's stack starts with its first token:
//!
//! ```text
//! if a then       open until the `if` is complete
//!   b()           open as long as the list of statements that it begins
//!   c()           open until it is added to that list
//! end
//! ```
//!
//! So this needs to know no brackets and no blocks. Symbols are counted as they would lie on an LR
//! parser's stack, whatever the parser's family.

use super::context::mix;
use crate::automaton::{Reduced, Sink};
use crate::drive::Syntax;
use crate::indentation::indentation_up_to;
use crate::stack::Full;
use crate::token::{END, TerminalIndex, Token};
use alloc::vec::Vec;
use core::convert::Infallible;

/// The most open lines that are kept, the innermost.
const MAX_OPEN: usize = 64;

/// Where a line starts, against the innermost open line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Alignment {
    /// There is none.
    Unknown,
    /// The layout has judged it already.
    LaidOut,
    /// Under it, right after the phrase that it starts: the next item of a list.
    Level,
    /// Under it, with one symbol between, such as a comma.
    LevelPastOne,
    /// Under it, though it is far from complete.
    Hanging,
    /// Right of it, inside it.
    Indented,
    /// Right of it, right after the phrase that it starts.
    Deeper,
    /// Left of it, under the open line around it.
    Outdented,
    /// Left of it in any other way.
    Astray,
}

/// The start of a line.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) terminal: TerminalIndex,
    pub(super) is_closer: bool,
    pub(super) alignment: Alignment,
    /// The end of the token before it, and that of the token before the previous line.
    pub(super) after: usize,
    pub(super) previous_after: usize,
    /// If it stands just where it should under some line, the `after` of that. All between is sound.
    pub(super) vouches_from: Option<usize>,
}

impl Line {
    /// How often lines are aligned like this, in a text of which nothing is known.
    pub(super) fn guess(&self) -> f32 {
        use Alignment::*;
        match (self.is_closer, self.alignment) {
            (_, Unknown | LaidOut) => 1.0,
            (false, Level | LevelPastOne | Indented) => 0.3,
            (true, LevelPastOne | Hanging | Outdented) => 0.3,
            (_, Astray) => 0.005,
            _ => 0.02,
        }
    }

    /// Whether its indentation says anything.
    pub(super) fn is_telling(&self) -> bool {
        !matches!(self.alignment, Alignment::Unknown | Alignment::LaidOut)
    }

    /// Whether it begins the next item of a list that has no separators, such as a statement.
    pub(super) fn begins_item(&self) -> bool {
        matches!(self.alignment, Alignment::Level | Alignment::LaidOut)
    }

    pub(super) fn is_usual(&self) -> bool {
        self.guess() > 0.1
    }
}

#[derive(Clone, Copy)]
struct OpenLine {
    /// The number of symbols below the one that it starts.
    depth: isize,
    indentation: usize,
    /// Another indentation that a line has had in its place. It is a surprise only once.
    forgiven: Option<usize>,
    /// Whether its phrase may have started further left, where nobody saw it.
    is_guess: bool,
    /// Whether that symbol is a rule, and not just the token.
    is_reduced: bool,
    after: usize,
}

/// The open lines. It may start in the middle of a parse, and then knows nothing of the symbols before.
#[derive(Clone, Default)]
pub(super) struct Outline {
    depth: isize,
    /// A bit for each symbol, from the top: whether it is known to have a token.
    filled: u64,
    /// The least depth that a symbol has had. If that is below zero, the symbol began before the start.
    floor: isize,
    open: Vec<OpenLine>,
    last: Option<Token>,
    /// The `after` of the present line.
    line_after: usize,
}

impl Outline {
    /// A hash of what matters most for the lines to come.
    pub(super) fn fingerprint(&self) -> u32 {
        let innermost = self.open.last().map_or(0, |line| line.indentation);
        mix(self.open.len() as u32, innermost as u32)
    }

    /// How a line stands, and the open line that it stands under, if any.
    fn align(&mut self, mut indentation: usize, is_made_up: bool) -> (Alignment, Option<usize>) {
        let Some((innermost, outer)) = self.open.split_last_mut() else {
            return (Alignment::Unknown, None);
        };
        let above = self.depth - innermost.depth - 1;
        // A forgotten token may have left its blank behind.
        if is_made_up && above == 0 {
            indentation = indentation.min(innermost.indentation);
        }
        let level = match above {
            _ if !innermost.is_reduced => Alignment::Hanging,
            0 => Alignment::Level,
            1 => Alignment::LevelPastOne,
            _ => Alignment::Hanging,
        };
        if indentation == innermost.indentation {
            (innermost.forgiven, innermost.is_guess) = (None, innermost.is_guess && above > 0);
            return (level, Some(innermost.after));
        } else if innermost.forgiven == Some(indentation) {
            return (level, None);
        } else if indentation > innermost.indentation && level != Alignment::Level {
            return (Alignment::Indented, None);
        } else if innermost.is_guess && indentation < innermost.indentation {
            innermost.indentation = indentation;
            return (Alignment::Unknown, None);
        }
        innermost.forgiven = Some(indentation);
        match outer.last() {
            _ if indentation > innermost.indentation => (Alignment::Deeper, None),
            // The innermost line begins no list that this could end, but a phrase that is unfinished.
            _ if level == Alignment::Hanging => (Alignment::Astray, None),
            Some(line) if line.indentation == indentation => {
                (Alignment::Outdented, Some(line.after))
            }
            Some(line) if line.is_guess => (Alignment::Unknown, None),
            Some(_) => (Alignment::Astray, None),
            None => (Alignment::Unknown, None),
        }
    }
}

/// The sink that keeps an outline, and tells `on_line` of each line.
pub(super) struct Outlining<'a, A, F> {
    pub(super) outline: &'a mut Outline,
    pub(super) syntax: &'a Syntax<'a, A>,
    pub(super) text: &'a [u8],
    pub(super) on_line: F,
}

impl<A, F: FnMut(Line)> Outlining<'_, A, F> {
    /// The indentation of `token`, if it starts a line.
    #[inline]
    fn indentation(&self, Token { span, .. }: Token) -> Option<usize> {
        // A token that is made up at the start of a line has the span of the one that it displaces.
        let is_displaced = self.outline.last.is_some_and(|last| last.span == span);
        let is_line_break = matches!(self.text.get(span.start), None | Some(b'\n' | b'\r'));
        if span.is_empty() || is_displaced || is_line_break {
            return None;
        }
        indentation_up_to(self.text, span.start)
    }

    fn start_line(&mut self, terminal: TerminalIndex, indentation: usize, is_made_up: bool) {
        let outline = &mut *self.outline;
        let (previous, after) =
            outline.last.map_or((END, 0), |last| (last.terminal, last.span.end));
        let is_laid_out = self.syntax.recovery.layout.contains(&previous);
        let (alignment, under) = match is_laid_out {
            true => (Alignment::LaidOut, Some(0)),
            false => match outline.align(indentation, is_made_up) {
                // A bracket that has just been opened parts no two items.
                (Alignment::LevelPastOne, under) if self.syntax.is_opener(previous) => {
                    (Alignment::Hanging, under)
                }
                aligned => aligned,
            },
        };
        let mut line = Line {
            terminal,
            is_closer: self.syntax.is_closer(terminal),
            alignment,
            after,
            previous_after: core::mem::replace(&mut outline.line_after, after),
            vouches_from: None,
        };
        if line.is_usual() {
            line.vouches_from = under;
        }
        (self.on_line)(line);
        if outline.open.len() == MAX_OPEN {
            outline.open.remove(0);
        }
        let is_guess =
            is_made_up && outline.open.iter().all(|line| line.indentation != indentation);
        let depth = outline.depth;
        outline.open.push(OpenLine {
            depth,
            indentation,
            forgiven: None,
            is_guess,
            is_reduced: false,
            after,
        });
    }
}

impl<A, F: FnMut(Line)> Sink<()> for Outlining<'_, A, F> {
    type Error = Infallible;

    #[inline]
    fn shift(&mut self, token: Token, value: Option<()>) -> Result<(), Full> {
        if let Some(indentation) = self.indentation(token) {
            self.start_line(token.terminal, indentation, value.is_none());
        }
        let outline = &mut *self.outline;
        outline.depth += 1;
        outline.filled = outline.filled << 1 | 1;
        outline.last = Some(token);
        Ok(())
    }

    #[inline]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        let outline = &mut *self.outline;
        let len = self.syntax.vocabulary.production(production).0 as u32;
        if len == 1 {
            if let Some(line) = outline.open.last_mut() {
                line.is_reduced |= line.depth + 1 == outline.depth;
            }
            return Ok(then(production));
        }
        let filled = outline.filled & !u64::MAX.unbounded_shl(len);
        let bottom = outline.depth - len as isize;
        // The new symbol starts where the first of its parts that has a token does.
        let first = outline.depth - (u64::BITS - filled.leading_zeros()) as isize;
        let is_partly_unseen = bottom < 0 && bottom <= outline.floor;
        let mut outermost = None;
        while let Some(line) = outline.open.pop_if(|line| line.depth >= bottom) {
            outermost = Some(line);
        }
        if let Some(line) = outermost.filter(|line| line.depth == first || is_partly_unseen) {
            let is_guess = line.is_guess || is_partly_unseen;
            outline.open.push(OpenLine { depth: bottom, is_guess, is_reduced: true, ..line });
        }
        outline.floor = outline.floor.min(bottom);
        outline.depth = bottom + 1;
        outline.filled = outline.filled.unbounded_shr(len) << 1 | u64::from(filled != 0);
        Ok(then(production))
    }
}
