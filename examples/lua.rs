//! `cargo run --example lua -- [--recover] FILE...`

use grammar_examples::{files, lua};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("lua [--recover] FILE...", |path, text, recovers| {
        let text = lua::without_shebang(text);
        match lua::parse(&text) {
            Ok(chunk) => Ok(format!("valid Lua, {} statements at the top", chunk.statements.len())),
            Err(_) if recovers => {
                Err(files::draw(&lua::Grammar::block().recover(&text).errors, &path, &text))
            }
            Err(error) => Err(files::draw(&[error], &path, &text)),
        }
    })
}
