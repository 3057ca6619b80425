//! How far a line is indented, as evidence of what its writer meant.

/// The most bytes that are looked at, so that one long line cannot make the work quadratic.
const HORIZON: usize = 1_000;
/// The most bytes before an offset that either function here looks at.
#[cfg(feature = "alloc")]
pub(crate) const FURTHEST_BACK: usize = 2 * HORIZON + 1;
const TAB: usize = 8;

/// The width of the blanks before `offset`, if only blanks come before it on its line.
#[inline]
pub(crate) fn indentation_up_to(text: &[u8], offset: usize) -> Option<usize> {
    let mut width = 0;
    for &byte in text.get(..offset)?.iter().rev().take(HORIZON) {
        match byte {
            b' ' => width += 1,
            b'\t' => width += TAB,
            b'\n' | b'\r' => break,
            _ => return None,
        }
    }
    Some(width)
}

/// The indentation of the line that `offset` lies on, unless that is very long.
#[inline(never)]
pub(crate) fn indentation_of_line(text: &[u8], offset: usize) -> Option<usize> {
    let mut from_the_right = (offset.saturating_sub(HORIZON)..=offset).rev();
    from_the_right.find_map(|at| indentation_up_to(text, at))
}
