//! Finding the end of a string or comment that has a fault inside it, such as a wrong escape.

use super::table::{DEAD, LexerTable};
use crate::{input::Input, span::Span};

/// The most bytes looked at after the fault, which keeps lexing linear.
const HORIZON: usize = 1_000;

/// Where the token that is cut short at `faulty.end` would end on that line, were it not for its faults.
pub(super) fn end_of_quoted<I: Input + ?Sized>(
    table: &LexerTable<'_>,
    mode: u8,
    input: &I,
    faulty: Span,
) -> Option<usize> {
    let step = |state, unit| table.step(state, table.class_of(unit));
    let takes_prose = |state| [b' ', b'a'].iter().all(|&byte| step(state, byte.into()) == state);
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
        } else if takes_prose(state) {
            inside = Some(state);
        }
    }
    None
}
