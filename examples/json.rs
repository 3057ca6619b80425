//! `cargo run --example json -- [--recover] FILE...`

use grammar_examples::{files, json};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("json [--recover] FILE...", |path, text, recovers| {
        match json::parse(text) {
            Ok(value) => Ok(format!("valid JSON, {} values", value.count())),
            Err(_) if recovers => {
                Err(files::draw(&json::Grammar::value().recover(text).errors, &path, text))
            }
            Err(error) => Err(files::draw(&[error], &path, text)),
        }
    })
}
