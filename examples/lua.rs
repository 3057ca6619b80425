//! `cargo run --example lua -- FILE...`

use grammar_examples::{files, lua};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_files("lua FILE...", |path, text| {
        let text = lua::without_shebang(text);
        match lua::parse(&text) {
            Ok(chunk) => Ok(format!("valid Lua, {} statements at the top", chunk.statements.len())),
            Err(error) => Err(error.render(&*text).path(&path).to_string()),
        }
    })
}
