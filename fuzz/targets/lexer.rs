//! The lexer against regex-automata: a pattern on each line, an empty line, and the text.
//!
//! A pattern may have assertions, and a `%` before it makes its token contextual.

#![no_main]

use grammar_tests::{lexers, random, run};

libfuzzer_sys::fuzz_target!(|case: &str| {
    let Some((lines, text)) = case.split_once("\n\n") else { return };
    // A quote would end the pattern's string, and only our lexer skips a byte-order mark.
    if lines.contains(['"', '\r']) || text.starts_with('\u{feff}') {
        return;
    }
    let is_regex = |line: &str| !line.chars().all(char::is_alphanumeric);
    let patterns: Vec<_> = lines.lines().map(|line| (line.to_owned(), is_regex(line))).collect();
    let source = run::block(&random::lexer_source(&patterns));
    if !source.has_errors()
        && let Some(oracle) = lexers::oracle(&patterns)
    {
        assert_eq!(lexers::by_tables(&source)(text), oracle(text));
    }
});
