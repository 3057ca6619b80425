//! What an action knows of recovery: `@errors` and `@repaired`.

use crate::automaton::Halt;
use crate::span::Span;

/// What `errors:@errors` binds, through which an action raises an error and goes on.
///
/// `parse` stops after that action, with the first error. `recover` notes each and keeps the value.
///
/// ```
/// grammar::grammar! {
///     type Error = &'static str;
///     skip " ";
///     token NUM = r"[0-9]+";
///     pub rule bytes -> Vec<u8> { byte* }
///     rule byte -> u8 {
///         digits:NUM at:@span errors:@errors => digits.parse().unwrap_or_else(|_| {
///             errors.report(at, "this is too large");
///             u8::MAX
///         }),
///     }
/// }
///
/// assert_eq!(parse("1 300").unwrap_err().to_string(), "this is too large at byte 2");
/// let recovered = Grammar::bytes().recover("1 300 400");
/// assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec![1, 255, 255], 2));
/// ```
pub struct Errors<'a, E> {
    /// What takes each error under recovery.
    note: Option<&'a mut dyn FnMut(Span, E)>,
    /// Otherwise, the first.
    first: Option<(Span, E)>,
    repaired: Repaired,
}

impl<'a, E> Errors<'a, E> {
    /// Raises `error` at `span`.
    pub fn report(&mut self, span: impl Into<Span>, error: E) {
        match &mut self.note {
            Some(note) => note(span.into(), error),
            None => _ = self.first.get_or_insert((span.into(), error)),
        }
    }

    pub(super) fn noting(note: &'a mut dyn FnMut(Span, E), repaired: Repaired) -> Self {
        Self { note: Some(note), first: None, repaired }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn stopping() -> Self {
        Self { note: None, first: None, repaired: Repaired::NONE }
    }

    /// Ends the parse, if that is due.
    #[doc(hidden)]
    #[inline(always)]
    pub fn check(&mut self) -> Result<(), Halt<E>> {
        self.first.take().map_or(Ok(()), |(span, error)| Err(Halt::Action(error, span)))
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn repaired(&self) -> Repaired {
        self.repaired
    }
}

opaque_debug!([E] Errors<'_, E>);

/// The symbols of a production that hold a token which recovery made up. The last bit is for the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Repaired(u128);

impl Repaired {
    pub(super) const NONE: Self = Self(0);
    const LAST: usize = u128::BITS as usize - 1;

    pub(super) fn add(&mut self, symbol: usize) {
        self.0 |= 1 << symbol.min(Self::LAST);
    }

    /// Whether one of the symbols from `start` up to `end` does.
    #[inline(always)]
    pub fn within(self, start: usize, end: usize) -> bool {
        self != Self::NONE && (start..end).any(|symbol| self.0 >> symbol.min(Self::LAST) & 1 == 1)
    }
}
