//! `cargo run --example calc -- "1 + 2 * 3"`

use grammar_examples::{calc, files};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_arguments("calc EXPRESSION", |input| {
        calc::parse(input)
            .map(|value| value.to_string())
            .map_err(|error| error.render(input).to_string())
    })
}
