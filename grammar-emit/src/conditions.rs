//! The conditions of patterns: as data for the lexer's tables, and as tests for its scanner.

use super::option;
use grammar_runtime::__private::{Anchor, Assertion, Condition};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn condition(condition: &Condition) -> TokenStream {
    let (contextual, gate) = (option(condition.contextual), option(condition.gate));
    let anchor = option(condition.anchor.map(anchor));
    let assertions = condition.assertions.map(|each| option(each.map(assertion)));
    quote!(__rt::Condition { contextual: #contextual, anchor: #anchor, gate: #gate, assertions: [#(#assertions),*] })
}

/// The test of what is known where a match starts.
pub(super) fn holds_at_start(condition: &Condition) -> TokenStream {
    let (anchor, terminal) =
        (condition.anchor.map(anchor).into_iter(), condition.contextual.iter());
    quote!(true #(&& #anchor.holds(__input, __start))* #(&& __can_take(#terminal))*)
}

/// The test of the text at the end of the match at `span`.
pub(super) fn holds_at_end(condition: &Condition, span: &TokenStream) -> TokenStream {
    let assertions = condition.assertions.into_iter().flatten().map(assertion);
    quote!(true #(&& (#assertions).holds(&__AHEAD, __input, #span))*)
}

fn anchor(anchor: Anchor) -> TokenStream {
    match anchor {
        Anchor::Text => quote!(__rt::Anchor::Text),
        Anchor::Line => quote!(__rt::Anchor::Line),
        Anchor::CrlfLine => quote!(__rt::Anchor::CrlfLine),
    }
}

fn assertion(assertion: Assertion) -> TokenStream {
    match assertion {
        Assertion::Ahead { mode, is_negated } => {
            quote!(__rt::Assertion::Ahead { mode: #mode, is_negated: #is_negated })
        }
        Assertion::Boundary { word, is_unicode, is_negated } => {
            quote!(__rt::Assertion::Boundary { word: #word, is_unicode: #is_unicode, is_negated: #is_negated })
        }
        Assertion::CrlfLineEnd => quote!(__rt::Assertion::CrlfLineEnd),
    }
}
