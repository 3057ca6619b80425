//! `cargo run --example lists -- "(1 (2 3))"`

use grammar_examples::lists::{self, Token};
use logos::Logos;
use std::process::ExitCode;

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let arena = typed_arena::Arena::new();
    match lists::parse(Token::lexer(&text).spanned(), &arena) {
        Ok(item) => {
            println!("{item:?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}
