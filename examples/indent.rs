//! `cargo run --example indent -- examples/data/cheer.txt`

use grammar_examples::{files, indent};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("indent FILE...", |path, text| {
        let arena = typed_arena::Arena::new();
        match indent::parse(indent::tokens(text), &arena) {
            Ok(block) => Ok(format!("says {} words", indent::words(block))),
            Err(error) => Err(error.render(text).path(&path).to_string()),
        }
    })
}
