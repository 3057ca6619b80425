//! The lexer against a naive one on regex-automata: the lines of a `Case`, an empty line, and the text.

#![no_main]

use grammar_tests::lexer_cases::Case;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let Some((lines, text)) = input.split_once("\n\n") else { return };
    // A quote would end the pattern's string, and only our lexer skips a byte-order mark.
    if lines.contains(['"', '\r']) || text.starts_with('\u{feff}') {
        return;
    }
    if let Some(case) = Case::new(lines) {
        let lexed = case.by_tables(text);
        assert!(case.naively(text).is_none_or(|expected| lexed == expected), "{lexed:?}");
    }
});
