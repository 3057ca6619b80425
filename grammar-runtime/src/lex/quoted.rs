//! Strings and comments that have a fault inside them, or no end.
//!
//! A grammar does not say which tokens these are. But inside one, the DFA takes any prose.

use super::table::{DEAD, LexerTable};
use crate::{input::Input, span::Span};

/// The most bytes looked at after the fault, which keeps lexing linear.
pub(super) const HORIZON: usize = 1_000;
/// The most bytes in what opens a comment, such as `<!--`.
const LONGEST_OPENER: usize = 4;

/// The opener that `offset` lies in, of a comment that the input ends in.
///
/// Where `/` and `*` are tokens, the lexer gives those, and the error shows at one of them.
#[inline(never)]
pub(super) fn open_comment<I: Input + ?Sized>(
    table: &LexerTable<'_>,
    mode: u8,
    input: &I,
    offset: usize,
    look_until: impl Fn(usize),
) -> Option<Span> {
    let opener_at = |start: usize| {
        let (mut state, mut end, mut opener) = (table.starts.at(mode.into()), start, None);
        while let Some((unit, len)) = input.unit_at(end) {
            (state, end) = (table.step(state, table.class_of(unit)), end + len);
            look_until(end.max(offset));
            let is_match = table.outcome_at(state).is_some();
            if state == DEAD || (is_match && opener.is_some()) {
                return None;
            } else if opener.is_none() && !is_match && table.takes_prose(state) {
                opener = Some(Span::new(start, end));
            } else if opener.is_none() && end - start > LONGEST_OPENER {
                return None;
            }
        }
        opener.filter(|opener| opener.end > offset && table.is_skipping(state))
    };
    let starts = offset.saturating_sub(LONGEST_OPENER - 1)..=offset;
    starts.filter(|&start| input.is_boundary(start)).find_map(opener_at)
}

/// Where the token that is cut short at `faulty.end` would end on that line, were it not for its faults.
pub(super) fn end_of_quoted<I: Input + ?Sized>(
    table: &LexerTable<'_>,
    mode: u8,
    input: &I,
    faulty: Span,
) -> Option<usize> {
    let step = |state, unit| table.step(state, table.class_of(unit));
    let (mut state, mut inside, mut offset) = (table.starts.at(mode.into()), None, faulty.start);
    while offset < faulty.end + HORIZON {
        let (unit, len) = input.unit_at(offset)?;
        if offset >= faulty.end && [b'\n', b'\r'].map(u32::from).contains(&unit) {
            break;
        }
        state = match step(state, unit) {
            DEAD => Some(step(inside?, unit)).filter(|&next| next != DEAD).or(inside)?,
            next => next,
        };
        offset += len;
        if offset > faulty.end && table.outcome_at(state).is_some() {
            return Some(offset);
        } else if table.takes_prose(state) {
            inside = Some(state);
        }
    }
    None
}
