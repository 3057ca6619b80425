//! `cargo run --example sql -- "SELECT order, desc FROM items ORDER BY order DESC"`

use grammar_examples::{files, sql};
use std::process::ExitCode;

fn main() -> ExitCode {
    files::run_on_arguments("sql QUERY", |input| {
        // Printing a tree recurses, so it is kept shallow.
        let select = sql::Grammar::select().max_depth(500).parse(input);
        select.map(|select| format!("{select:?}")).map_err(|error| error.render(input).to_string())
    })
}
