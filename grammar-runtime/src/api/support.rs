//! Small things that generated code calls, some only so that the compiler gives a good message.

use crate::automaton::Halt;

/// Goes on after a reduction that may have failed. A call needs less of an unoptimised stack frame
/// than `?` does, and there is one for each production.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn proceed<T, E>(
    reduced: Result<(), Halt<E>>,
    production: u16,
    then: impl FnOnce(u16) -> T,
) -> Result<T, Halt<E>> {
    reduced?;
    Ok(then(production))
}

/// A context parameter that each action can be given a copy of.
#[diagnostic::on_unimplemented(
    message = "every action gets this context parameter, so it must be a reference or `Copy`",
    label = "take `&{Self}` or `&mut {Self}` instead"
)]
pub trait Shared: Sized {
    /// The copy.
    fn share(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Copy> Shared for T {
    #[inline(always)]
    fn share(&self) -> Self {
        *self
    }
}

/// What `?` converts to where the grammar has no `type Error`. The compiler's message names it.
pub enum DeclareTypeErrorInTheGrammar {}

impl DeclareTypeErrorInTheGrammar {
    /// The value of an action that cannot have failed.
    #[inline(always)]
    pub fn absent<T>(result: Result<T, impl Into<Self>>) -> T {
        let Ok(value) = result.map_err(Into::into);
        value
    }
}

impl From<core::convert::Infallible> for DeclareTypeErrorInTheGrammar {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// What an action gives where its rule has no type.
pub struct Untyped<T>(pub T);

impl<T> Untyped<T> {
    /// Compiles only for `()`. Left to itself, the compiler would advise a semicolon.
    #[inline(always)]
    pub fn check(self)
    where
        (): NoValue<T>,
    {
    }
}

/// See [`Untyped`].
#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type",
    label = "write `-> {T}` after the rule's name, or drop the value"
)]
pub trait NoValue<T> {}

impl NoValue<()> for () {}

/// The value of a name, for a soft keyword of an `extern` lexer whose token has none of its own.
#[diagnostic::on_unimplemented(
    message = "this soft keyword has no value, and a `{Self}` cannot be made from its text",
    label = "give its line in `extern` a value of that type, or implement `From<&str>` for the type"
)]
pub trait FromKeyword {
    /// The name that is spelled `text`.
    fn from_keyword(text: &'static str) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: From<&'static str>> FromKeyword for T {
    fn from_keyword(text: &'static str) -> Self {
        text.into()
    }
}
