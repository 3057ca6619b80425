//! Diagnostics, within what stable Rust allows a macro: one span each, and no real warnings.

use super::Emitter;
use super::spans::start_of;
use grammar_front::diagnostic::{Diagnostic, Location, Severity};
use grammar_front::surface::TokenRange;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn diagnostics(&self) -> TokenStream {
        let each = self.diagnostics.iter().map(|found| {
            if found.severity != Severity::Error {
                return self.warning(found);
            }
            let related =
                found.related.iter().map(|(location, label)| self.error(*location, label));
            [self.error(found.location, &found.text())].into_iter().chain(related).collect()
        });
        each.collect()
    }

    /// The underline runs from the macro's path to its braces.
    fn error(&self, location: Location, text: &str) -> TokenStream {
        let TokenRange { first, last } = self.block.surface.locations[location];
        let (path, message) = (
            quote_spanned!(start_of(first)=> ::core::compile_error!),
            quote_spanned!(last=> { #text }),
        );
        quote!(#path #message)
    }

    /// The use of something deprecated, with the warning as its note.
    fn warning(&self, warning: &Diagnostic) -> TokenStream {
        let note = warning.text();
        let place = self.block.surface.locations[warning.location].first;
        let [definition, usage] = [Span::call_site().resolved_at(place), place]
            .map(|span| Ident::new("GRAMMAR_WARNING", span));
        quote! {
            #[allow(unexpected_cfgs)]
            const _: () = {
                // An editor would take it for the meaning of the user's token.
                #[cfg(not(rust_analyzer))]
                #[deprecated(note = #note)]
                const #definition: () = ();
                #[cfg(not(rust_analyzer))]
                let () = #usage;
            };
        }
    }
}
