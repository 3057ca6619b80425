//! Settling the conditions of a block and fetching its parts, which only the compiler can do.
//!
//! The macro asks one question at a time, by expanding to something that calls it again:
//!
//! ```text
//! #[cfg(x)] ...     #[cfg(x)] grammar! { #[cfg(true)] ... }  #[cfg(not(x))] grammar! { #[cfg(false)] ... }
//! include a::b;     a::b! { $ (grammar) include a::b; }      which is the part's `macro_rules!`, and gives
//!                   grammar! { @part IDENTITY { declarations } include a::b; }
//! ```

use grammar_core::dsl::{self, Part};
use grammar_core::util::CollectVec;
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

/// One call of `grammar!` or `part!`.
pub(crate) struct Call {
    /// The path of the crate `grammar`, if the call came through it.
    pub(crate) home: Option<TokenStream>,
    /// The answer to the last question, if that was for a part.
    fetched: Option<Part>,
    pub(crate) block: TokenStream,
}

impl Call {
    /// Splits what earlier macros have put before the user's tokens from those.
    pub(crate) fn new(tokens: TokenStream) -> Self {
        let tokens = tokens.into_iter().collect_vec();
        let (mut home, mut fetched, mut rest) = (None, None, &tokens[..]);
        while let [TokenTree::Punct(sign), TokenTree::Ident(word), after @ ..] = rest
            && sign.as_char() == '@'
        {
            rest = match after {
                [TokenTree::Group(path), after @ ..] if word == "crate" => {
                    home = Some(path.stream());
                    after
                }
                [TokenTree::Ident(identity), TokenTree::Group(inside), after @ ..]
                    if word == "part" =>
                {
                    fetched =
                        Some(Part { identity: identity.clone(), declarations: inside.stream() });
                    after
                }
                _ => break,
            };
        }
        Self { home, fetched, block: rest.iter().cloned().collect() }
    }

    /// The next question of the macro called `name`, if it has one left. Of the parts, it asks only
    /// for those whose path it `wants`.
    pub(crate) fn question(
        &mut self,
        name: &Ident,
        wants: fn(&TokenStream) -> bool,
    ) -> Option<TokenStream> {
        if dsl::is_too_deep(&self.block) {
            return None;
        }
        let (callee, home) = match &self.home {
            Some(home) => (quote!(#home::__macros::#name), quote!(@crate(#home))),
            None => (quote!(::grammar_macro::#name), quote!()),
        };
        if let Some(condition) = self.open_condition() {
            let [with, without] = [true, false].map(|holds| self.assuming(&condition, holds));
            return Some(quote! {
                #[cfg(#condition)]
                #callee! { #home #with }
                #[cfg(not(#condition))]
                #callee! { #home #without }
            });
        }
        let path = self.missing_part(wants)?;
        let (dollar, block) = (Punct::new('$', Spacing::Alone), &self.block);
        Some(quote!(#path! { #dollar (#callee) #home #block }))
    }

    fn open_condition(&self) -> Option<TokenStream> {
        let mut first = None;
        dsl::settle_conditions(self.block.clone(), &mut |condition| {
            first.get_or_insert_with(|| condition.clone());
            None
        });
        first
    }

    fn assuming(&self, condition: &TokenStream, holds: bool) -> TokenStream {
        let text = condition.to_string();
        let mut decide = |other: &TokenStream| (other.to_string() == text).then_some(holds);
        dsl::settle_conditions(self.block.clone(), &mut decide)
    }

    /// Puts the part that was fetched in its place, and gives the path of the next.
    fn missing_part(&mut self, wants: fn(&TokenStream) -> bool) -> Option<TokenStream> {
        let (mut fetched, mut missing) = (self.fetched.take(), None);
        self.block = dsl::include_parts(self.block.clone(), &mut |path, _| {
            if !wants(path) {
                return None;
            } else if fetched.is_none() && missing.is_none() {
                missing = Some(path.clone());
            }
            fetched.take()
        });
        missing
    }
}
