//! The inside of a `grammar!`, through to the tokens that the macro emits.

#![no_main]

use grammar_core::Block;
use grammar_core::diagnostic::Problem;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tokens) = text.parse::<TokenStream>() else { return };
    let (_, diagnostics) = Block::read(tokens.clone());
    let expansion = grammar_emit::expand(grammar_core::pipeline::compile(tokens), None);
    // An action that is no Rust is passed on for the compiler to refuse.
    if !diagnostics.iter().any(|found| matches!(found.problem, Problem::BadAction { .. })) {
        let is_refused = expansion.to_string().contains("compile_error");
        assert!(
            is_refused || !diagnostics.iter().any(|found| found.is_error()),
            "an error is lost"
        );
        assert!(
            is_refused || syn::parse2::<syn::File>(expansion).is_ok(),
            "the expansion is no Rust"
        );
    }
});
