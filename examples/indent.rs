//! `cargo run --example indent -- examples/data/cheer.txt`

use grammar_examples::{files, indent};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("indent [--recover] FILE...", |path, text, recovers| {
        let arena = typed_arena::Arena::new();
        let parser = indent::Grammar::block(&arena);
        match parser.parse(indent::tokens(text)) {
            Ok(block) => Ok(format!("says {} words", indent::words(block))),
            Err(_) if recovers => {
                Err(files::draw(&parser.recover(indent::tokens(text)).errors, &path, text))
            }
            Err(error) => Err(files::draw(&[error], &path, text)),
        }
    })
}
