//! Advice to the optimiser.

/// Marks a path as seldom taken, so that registers and straight code go to the others.
#[cold]
#[inline]
pub(crate) fn rarely() {}
