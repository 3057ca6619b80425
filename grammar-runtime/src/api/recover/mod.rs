//! The methods that go on after errors.

#[cfg(feature = "alloc")]
mod lagging;
mod passes;
mod text;
mod tokens;

#[cfg(feature = "alloc")]
use {
    crate::{Error, TerminalKind},
    alloc::vec::Vec,
};

/// What `recover` gives.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let recovered = Grammar::list().recover("(a, b");
/// assert_eq!(recovered.value.unwrap(), ["a", "b"]);
/// assert_eq!(recovered.errors.len(), 1);
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the input as it was repaired. There is none if an action failed, the input nests
    /// too deeply, there are too many errors, or panic mode had to give up a phrase.
    pub value: Option<T>,
    /// The errors, in order of place. There are none just if `parse` would succeed, except that
    /// the two may reach the depth limit at different places.
    pub errors: Vec<E>,
}

#[cfg(feature = "alloc")]
impl<V, T: TerminalKind, E, L> Recovered<V, Error<T, E, L>> {
    fn collect(run: impl FnOnce(&mut dyn FnMut(Error<T, E, L>)) -> Option<V>) -> Self {
        let mut errors = Vec::new();
        let value = run(&mut |error| errors.push(error));
        errors.sort_by_key(|error| error.span().start);
        Self { value, errors }
    }
}

macro_rules! recovery_settings {
    () => {
        /// Makes recovery stop after this many errors. The default is 100.
        pub fn max_errors(mut self, errors: usize) -> Self {
            self.settings.max_errors = errors.max(1);
            self
        }

        /// Makes recovery use only `error` alternatives and panic mode, as it does without `alloc`.
        pub fn without_repair(mut self) -> Self {
            self.settings.repairs = false;
            self
        }
    };
}
use recovery_settings;
