//! Parsing and recovery: a grammar in shorthand, a line break, and the input.

#![no_main]

mod shorthand;

use grammar_tests::run::{self, Parser};

const ALGORITHMS: [&str; 6] = ["lalr1", "ielr1", "slr1", "ll1", "ll2", "ll3"];

libfuzzer_sys::fuzz_target!(|case: &str| {
    let Some((shorthand, input)) = case.split_once('\n') else { return };
    if shorthand.len() > 60 {
        return;
    }
    let mut source = run::block(&shorthand::expand(shorthand));
    let tables = source.check(ALGORITHMS[input.len() % ALGORITHMS.len()].parse().ok());
    let Some(tables) = tables.filter(|_| !source.has_errors()) else { return };
    let parser = Parser::new(&source, &tables);
    let first = parser.parse(input).err().map(|(offset, _)| offset);
    for repairs in [true, false] {
        let errors = parser.recover(input, repairs);
        assert_eq!(errors.first().map(|(offset, _)| *offset), first);
        assert!(errors.is_sorted_by(|a, b| a.0 < b.0), "{errors:?}");
    }
});
