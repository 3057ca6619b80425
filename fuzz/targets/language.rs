//! The inside of a `grammar!`, through to the tokens that the macro emits.

#![no_main]

// A procedural macro's crate cannot be linked, so its code is compiled here.
#[path = "../../grammar-macro/src/emit/mod.rs"]
mod emit;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = text.parse() {
        assert!(!emit::expand(tokens).is_empty());
    }
});
