//! The inside of a `grammar!`, through to the tokens that the macro emits.

#![no_main]

// A procedural macro's crate cannot be linked, so its code is compiled here.
#[path = "../../grammar-macro/src/emit/mod.rs"]
#[allow(dead_code, reason = "`part!` is not fuzzed")]
mod emit;

use grammar_core::Block;
use grammar_core::diagnostic::Problem;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tokens) = text.parse::<TokenStream>() else { return };
    let (_, diagnostics) = Block::read(tokens.clone());
    let expansion = emit::expand(tokens, None);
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
