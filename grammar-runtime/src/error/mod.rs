//! What a failed parse gives.

mod describe;
mod excerpt;
mod fault;
mod hint;
#[cfg(any(feature = "annotate-snippets", feature = "miette"))]
mod interop;
mod render;
mod repair;
mod report;
mod width;

pub use describe::{Describe, ViaDebug, ViaDisplay};
pub use fault::{Cause, Context, Fault};
pub use render::Rendered;
pub use repair::{Edit, Repair};
pub use report::Report;

use crate::bits::{self, Bits};
use crate::vocabulary::TerminalIndex;
use crate::{Span, TerminalKind};
use core::convert::Infallible;
use core::fmt;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ended too early.
    UnexpectedEnd,
    /// Text that is no token, or an error from your own lexer.
    InvalidToken,
    /// The input nests deeper than the parser may follow.
    TooDeep,
    /// An action failed with `?`.
    Action,
}

pub(crate) type DescribeFn<E> = fn(&E, &mut fmt::Formatter<'_>) -> fmt::Result;

/// Why a parse failed, and where.
///
/// `T` is the grammar's `Terminal`, `E` its `type Error`, and `L` the error of your own lexer.
/// An error borrows nothing from the input. It displays as one line; [`render`](Self::render)
/// shows it on the source.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let error = parse("(a b)").unwrap_err();
/// assert_eq!(error.found(), Some(Terminal::NAME));
/// assert_eq!(error.span().range(), 3..4);
/// assert!(error.render("(a b)").to_string().contains("line 1, column 4"));
/// ```
#[derive(Clone)]
pub struct Error<T: TerminalKind, E = Infallible, L = Infallible> {
    fault: Fault<E, L>,
    expected: T::Set,
    context: Context,
    describe: DescribeFn<E>,
    draw_repair: Option<render::DrawRepair>,
    #[cfg(feature = "alloc")]
    edits: alloc::boxed::Box<[Edit<TerminalIndex>]>,
}

impl<T: TerminalKind, E, L> Error<T, E, L> {
    pub(crate) fn new(
        fault: Fault<E, L>,
        expected: T::Set,
        context: Context,
        describe: DescribeFn<E>,
    ) -> Self {
        Self {
            fault,
            expected,
            context,
            describe,
            draw_repair: None,
            #[cfg(feature = "alloc")]
            edits: Default::default(),
        }
    }

    /// An error at which no terminal is known to be expected.
    pub(crate) fn plain(fault: Fault<E, Infallible>, describe: DescribeFn<E>) -> Self {
        let fault = fault.map(|error| error, |never| match never {});
        Self::new(fault, Bits::EMPTY, Context::NONE, describe)
    }

    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn repaired_by(self, edits: &[Edit<TerminalIndex>]) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            edits: edits.into(),
            #[cfg(feature = "alloc")]
            draw_repair: Some(render::draw_repair),
            ..self
        }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.fault.kind()
    }

    /// Where: the token or text at fault, or the alternative whose action failed.
    pub fn span(&self) -> Span {
        self.fault.span
    }

    /// The terminal that could not come here, which is `Terminal::EOF` at the end of input.
    pub fn found(&self) -> Option<T> {
        self.fault.found.map(T::from_index)
    }

    /// Exactly the terminals that could have come here. Empty for `TooDeep` and `Action`.
    pub fn expected(&self) -> Expected<T> {
        Expected::new(self.expected)
    }

    /// The error that an action failed with.
    pub fn action_error(&self) -> Option<&E> {
        if let Cause::Action(error) = &self.fault.cause { Some(error) } else { None }
    }

    /// The error that an action failed with, by value.
    pub fn into_action_error(self) -> Option<E> {
        if let Cause::Action(error) = self.fault.cause { Some(error) } else { None }
    }

    /// The error that your own lexer gave.
    pub fn lexer_error(&self) -> Option<&L> {
        if let Cause::Lexer(error) = &self.fault.cause { Some(error) } else { None }
    }

    /// The error that your own lexer gave, by value.
    pub fn into_lexer_error(self) -> Option<L> {
        if let Cause::Lexer(error) = self.fault.cause { Some(error) } else { None }
    }

    /// The bracket that seems to have been left open, and where it opened.
    pub fn unclosed(&self) -> Option<(T, Span)> {
        self.context.unclosed.map(|opener| (T::from_index(opener.terminal), opener.span))
    }

    /// The help that a `hint` of the grammar gives for errors like this.
    pub fn hint(&self) -> Option<&'static str> {
        self.report().hint(T::VOCABULARY)
    }

    /// The edits with which `recover` went on, if it repaired this error.
    pub fn repair(&self) -> Option<Repair<'_, T>> {
        Some(self.report().edits).filter(|edits| !edits.is_empty()).map(Repair::new)
    }

    /// The error drawn on `input`, which must be what was parsed: a message, the line and column,
    /// the source line and an underline. It allocates nothing.
    pub fn render<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Rendered<'a, E, L> {
        Rendered::new(self.report(), input.as_ref(), self.draw_repair)
    }

    fn report(&self) -> Report<'_, E, L> {
        Report {
            fault: &self.fault,
            expected: self.expected.bytes(),
            context: self.context,
            #[cfg(feature = "alloc")]
            edits: &self.edits,
            #[cfg(not(feature = "alloc"))]
            edits: &[],
            vocabulary: T::VOCABULARY,
            describe: self.describe,
        }
    }
}

impl<T: TerminalKind, E, L: fmt::Debug> fmt::Display for Error<T, E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.report(), self.span().start)
    }
}

impl<T: TerminalKind, E, L: fmt::Debug> fmt::Debug for Error<T, E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &format_args!("{}", self.report()))
            .finish()
    }
}

impl<T: TerminalKind, E, L: fmt::Debug> core::error::Error for Error<T, E, L> {}

impl<T: TerminalKind, E: PartialEq, L: PartialEq> PartialEq for Error<T, E, L> {
    fn eq(&self, other: &Self) -> bool {
        self.fault == other.fault && self.expected == other.expected
    }
}

impl<T: TerminalKind, E: Eq, L: Eq> Eq for Error<T, E, L> {}

/// The terminals that can come next: those of the grammar in its order, then the end of input.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let expected = parse("(a,").unwrap_err().expected();
/// assert!(expected.eq([Terminal::NAME]));
/// ```
#[derive(Clone)]
pub struct Expected<T: TerminalKind>(T::Set);

impl<T: TerminalKind> Expected<T> {
    pub(crate) fn new(set: T::Set) -> Self {
        Self(set)
    }
}

impl<T: TerminalKind> Iterator for Expected<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let terminal = report::end_last(self.0.bytes()).next()?;
        bits::remove(self.0.bytes_mut(), terminal);
        Some(T::from_index(terminal))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = bits::members(self.0.bytes()).count();
        (count, Some(count))
    }
}

impl<T: TerminalKind> ExactSizeIterator for Expected<T> {}

impl<T: TerminalKind> fmt::Debug for Expected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
