//! Showing a grammar's `type Error`, whichever formatting traits it has.
//!
//! Generated code calls `(&&Describe(error)).describe(f)`. Method resolution tries the receiver
//! with most references first, so it picks `Display`, then `Debug`, then a fixed text.

use core::error::Error;
use core::fmt::{self, Debug, Display, Formatter};

/// A function that writes an action's error.
pub(super) type DescribeFn<E> = fn(&E, &mut Formatter<'_>) -> fmt::Result;

/// What `Error::source` gives.
type Source<'a> = Option<&'a (dyn Error + 'static)>;

/// The methods of a grammar's `type Error`, or stand-ins for those of traits that it lacks.
pub struct ErrorTraits<E> {
    /// Writes it.
    pub describe: DescribeFn<E>,
    /// Gives it as a standard error.
    pub as_source: fn(&E) -> Source<'_>,
}

/// How the errors of actions and of the user's lexer are told. An error holds only the function
/// that gives this, as clippy warns of a `Result` with more than 128 bytes.
pub struct Wording<E, L> {
    pub(crate) action: ErrorTraits<E>,
    /// If there is none, `Debug` will do.
    pub(crate) lexer: Option<DescribeFn<L>>,
}

impl<E, L> Wording<E, L> {
    /// For an error that no action has raised.
    pub(crate) fn without_action() -> Self {
        Self { action: ErrorTraits { describe: |_, _| Ok(()), as_source: |_| None }, lexer: None }
    }
}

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

/// The choice for `Error::source`, if the grammar's error is a standard one.
pub trait ViaError<'a> {
    /// The error.
    fn source(self) -> Source<'a>;
}

impl<'a, E: Error + 'static> ViaError<'a> for &Describe<'a, E> {
    fn source(self) -> Source<'a> {
        Some(self.0)
    }
}

/// The choice for any other.
pub trait ViaNothing<'a>: Sized {
    /// No error.
    fn source(self) -> Source<'a> {
        None
    }
}

impl<'a, E> ViaNothing<'a> for &&Describe<'a, E> {}

impl<E> Clone for Describe<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Describe<'_, E> {}
