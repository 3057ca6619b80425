//! ``cargo run --example template -- '`Hello, {upper(name + `!`)}`'``

use grammar_examples::{files, template};
use std::process::ExitCode;

fn main() -> ExitCode {
    let variables = [("name", "world")].into();
    files::run_on_arguments("template EXPRESSION", |input| {
        template::parse(input, &variables).map_err(|error| error.render(input).to_string())
    })
}
