//! `cargo run --example python -- [--recover] [--nodes] FILE...`

use grammar_examples::python::nodes::{Lines, walk};
use grammar_examples::{files, python};
use std::process::ExitCode;

fn main() -> ExitCode {
    let usage = "python [--recover] [--nodes] FILE...";
    files::run_with_flags(usage, ["--recover", "--nodes"], |path, text, [recovers, lists]| {
        python::check_declared_encoding(text).map_err(|why| format!("error: {path}: {why}"))?;
        match python::parse(text) {
            Ok(module) if lists => {
                let lines = Lines::new(text);
                Ok(walk(&module).map(|node| lines.describe(node)).collect::<Vec<_>>().join("\n"))
            }
            Ok(module) => Ok(format!(
                "{path}: valid Python, {} statements at the top",
                module.statements.len()
            )),
            Err(_) if recovers => {
                Err(files::draw(&python::Grammar::module().recover(text).errors, &path, text))
            }
            Err(error) => Err(files::draw(&[error], &path, text)),
        }
    })
}
