//! `cargo run --example json -- FILE...`

use grammar_examples::{files, json};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("json FILE...", |path, text| match json::parse(text) {
        Ok(value) => Ok(format!("valid JSON, {} values", value.count())),
        Err(error) => Err(error.render(text).path(&path).to_string()),
    })
}
