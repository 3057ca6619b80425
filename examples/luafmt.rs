//! `cargo run --example luafmt -- FILE...`
//!
//! Prints each file formatted. One with syntax errors is printed too, and they go to standard error.

use grammar_examples::{files, lua};
use std::io::{Write, stdout};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_with_flags("luafmt FILE...", [], |path, text, []| {
        let (formatted, errors) = lua::format(text);
        // A closed pipe is no reason to panic.
        _ = stdout().write_all(formatted.as_bytes());
        if errors.is_empty() { Ok(String::new()) } else { Err(files::draw(&errors, &path, text)) }
    })
}
