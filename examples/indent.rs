//! `cargo run --example indent -- examples/data/cheer.txt`

use grammar_examples::{files, indent};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("indent [--recover] FILE...", |path, text, recovers| {
        let parser = indent::Grammar::block();
        match parser.parse(text) {
            Ok(block) => Ok(format!("says {} words", indent::words(&block))),
            Err(_) if recovers => Err(files::draw(&parser.recover(text).errors, &path, text)),
            Err(error) => Err(files::draw(&[error], &path, text)),
        }
    })
}
