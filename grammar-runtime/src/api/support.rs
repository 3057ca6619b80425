//! Small things that generated code calls, some only so that the compiler gives a good message.

use crate::automaton::Halt;
use crate::drive::Operands;
use crate::span::Span;
use crate::token::{NONE, TerminalIndex};
use crate::words::Words;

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

/// The result of a reduction whose action at `span` has failed.
#[inline(always)]
pub fn failed<T, E>(error: E, span: Span) -> Result<T, Halt<E>> {
    Err(Halt::Action(error, span))
}

/// The function that reduces a production.
pub type Reducer<V, C, E> = fn(&mut Operands<'_, V>, &mut C) -> Result<(), Halt<E>>;

/// For each production, the one of `functions` at its index, or none if it is idle.
///
/// Many share a function, and the compiler takes far longer over a name than over an index.
pub const fn reducers<V, C, E, const COUNT: usize>(
    functions: &[Reducer<V, C, E>],
    indices: Words<'_>,
) -> [Option<Reducer<V, C, E>>; COUNT] {
    let (mut all, mut production) = ([None; COUNT], 0);
    while production < COUNT {
        if indices.at(production) != NONE {
            all[production] = Some(functions[indices.at(production) as usize]);
        }
        production += 1;
    }
    all
}

/// Reduces `production` of a grammar that is too large to have its `reducers` inlined.
#[inline(always)]
pub fn reduce_by<V, C, E, T>(
    reducers: &[Option<Reducer<V, C, E>>],
    production: u16,
    operands: &mut Operands<'_, V>,
    context: &mut C,
    then: impl FnOnce(u16) -> T,
) -> Result<T, Halt<E>> {
    // The call is often mispredicted. What comes before it is done in that time.
    let next = then(production);
    if let Some(Some(reduce)) = reducers.get(usize::from(production)) {
        reduce(operands, context)?;
    }
    Ok(next)
}

/// Whether the byte of `terminal` in `flags` is set.
#[inline(always)]
pub fn is_flagged(flags: &[u8], terminal: TerminalIndex) -> bool {
    flags.get(usize::from(terminal)).is_some_and(|&flag| flag != 0)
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
