//! Showing a grammar's `type Error`, whichever formatting traits it has.
//!
//! Generated code calls `(&&Describe(error)).describe(f)`. Method resolution tries the receiver
//! with most references first, so it picks `Display`, then `Debug`, then a fixed text.

use core::fmt::{self, Debug, Display, Formatter};

/// A function that writes an action's error.
pub(super) type DescribeFn<E> = fn(&E, &mut Formatter<'_>) -> fmt::Result;

/// An action's error, about to be shown.
pub struct Describe<'a, E>(pub &'a E);

/// The first choice.
pub trait ViaDisplay {
    /// Writes the error.
    fn describe(self, f: &mut Formatter<'_>) -> fmt::Result;
}

impl<E: Display> ViaDisplay for &&Describe<'_, E> {
    fn describe(self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

/// The second choice.
pub trait ViaDebug {
    /// Writes the error.
    fn describe(self, f: &mut Formatter<'_>) -> fmt::Result;
}

impl<E: Debug> ViaDebug for &Describe<'_, E> {
    fn describe(self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

impl<E> Describe<'_, E> {
    /// The last choice.
    pub fn describe(self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("an action failed")
    }
}

impl<E> Clone for Describe<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Describe<'_, E> {}
