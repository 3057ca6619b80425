//! A document beside a fresh parse: two bytes of options and a grammar in shorthand, then a line for each edit.

#![no_main]

mod shorthand;

use grammar_runtime::__private::Settings;
use grammar_tests::interpreted::Interpreted;
use grammar_tests::run::{self, Parser};

const ALGORITHMS: [&str; 4] = ["lalr1", "ll1", "ll2", "glr"];
/// Quotes, comments and a layout, so that an edit can change how the text after it is lexed.
const TOKENS: [&str; 3] = [
    "",
    r##"skip NOTE = r"#[^#]*#"; token STRING = r"'[^']*'";"##,
    r#"layout { newline NL; indent IN; dedent OUT; join "a" "b"; }"#,
];

libfuzzer_sys::fuzz_target!(|case: &str| {
    let mut lines = case.split('\n');
    let Some(first) = lines.next().filter(|line| line.is_ascii() && (2..60).contains(&line.len()))
    else {
        return;
    };
    let [options, tokens] = [0, 1].map(|at| usize::from(first.as_bytes()[at]));
    let file = [
        "pub rule file { r0 }",
        r#"pub rule file { (r0 ";" | STRING)* }"#,
        "pub rule file { (r0 NL (IN file OUT)?)* }",
    ];
    let rules = shorthand::expand(&first[2..]);
    let source = run::block(&format!("{} {} {rules}", TOKENS[tokens % 3], file[tokens % 3]));
    let tables = run::tables(&source, ALGORITHMS[options % 4])
        .filter(|tables| tables.is_free_of_conflicts());
    let Some(tables) = tables.filter(|_| !source.has_errors()) else { return };
    let parser = Parser::new(&source, &tables);
    let settings =
        Settings { repairs: options & 4 != 0, max_errors: 4, swaps: false, ..Settings::new(0) };
    parser.interpreter.view(|syntax| {
        parser.lexer.view(|lexer| {
            let mut document = Interpreted::new(syntax, lexer, settings, 1 + options / 8 % 4);
            // An edit is a byte for its place, a byte for its length, and the new text.
            for line in lines.take(12).filter(|line| line.is_ascii() && line.len() < 60) {
                let [place, length, ..] = *line.as_bytes() else { continue };
                let text = &document.text;
                let places: Vec<_> =
                    (0..=text.len()).filter(|&at| !text[..at].ends_with("   ")).collect();
                let start = places[usize::from(place) % places.len()];
                let end = (start + usize::from(length) % 4).min(text.len());
                // Errors are independent only with long gaps between them.
                let new = line[2..].replace('/', "\n").replacen('_', &" ".repeat(2_100), 2);
                document.check_edit(start..end, &new);
            }
        });
    });
});
