//! The fields, options and traits that the parsers for text and for tokens share.

macro_rules! parser {
    ($(#[$doc:meta])* $name:ident: $bound:ident) => {
        $(#[$doc])*
        #[must_use]
        pub struct $name<G, const N: usize, C = ()> {
            context: C,
            pub(super) settings: Settings,
            grammar: core::marker::PhantomData<fn() -> G>,
        }

        impl<G: $bound, const N: usize, C> $name<G, N, C> {
            #[doc(hidden)]
            pub fn new(context: C) -> Self {
                Self { context, settings: Settings::new(N), grammar: core::marker::PhantomData }
            }

            /// Fails with [`TooDeep`](crate::ErrorKind::TooDeep) past this many stack entries.
            ///
            /// The default is 10,000. How many entries one level of nesting takes depends on the
            /// grammar and the algorithm.
            ///
            /// ```
            /// grammar::grammar! { pub rule nest { "(" nest? ")" } }
            ///
            /// let error = Grammar::nest().max_depth(3).parse("((((()))))").unwrap_err();
            /// assert_eq!(error.kind(), grammar::ErrorKind::TooDeep);
            /// ```
            pub fn max_depth(mut self, entries: usize) -> Self {
                self.settings.max_depth = entries;
                self
            }

            /// Makes recovery stop after this many errors. The default is 100.
            ///
            /// ```
            /// grammar::grammar! { pub rule count -> usize { all:"a"* "." => all.len() } }
            ///
            /// let recovered = Grammar::count().max_errors(1).recover("a?aaaaaaaa?a.");
            /// assert_eq!(recovered.errors.len(), 1);
            /// ```
            pub fn max_errors(mut self, errors: usize) -> Self {
                self.settings.max_errors = errors.max(1);
                self
            }

            /// Makes recovery use only `error` alternatives and panic mode, as it does without `alloc`.
            ///
            /// ```
            /// grammar::grammar! { pub rule pair { "(" ")" } }
            ///
            /// let recovered = Grammar::pair().without_repair().recover("(");
            /// assert!(recovered.errors[0].repair().is_none());
            /// ```
            pub fn without_repair(mut self) -> Self {
                self.settings.repairs = false;
                self
            }
        }

        impl<G, const N: usize, C: Clone> Clone for $name<G, N, C> {
            fn clone(&self) -> Self {
                Self { context: self.context.clone(), ..*self }
            }
        }

        impl<G, const N: usize, C: Copy> Copy for $name<G, N, C> {}

        opaque_debug!([G, const N: usize, C] $name<G, N, C>);
    };
}
pub(super) use parser;
