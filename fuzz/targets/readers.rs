//! A yacc, BNF or EBNF file in any encoding, through to its diagnostics.

#![no_main]

use grammar_cli::read;
use grammar_core::options::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = read::decode("file", bytes.to_vec()) else { return };
    let algorithm = ["lalr1", "ielr1", "ll1", "ll2"][bytes.len() % 4].parse().ok();
    for notation in [Notation::Yacc, Notation::Bnf, Notation::Ebnf] {
        for mut source in read::text("file", &decoded.text, notation).unwrap() {
            source.check(algorithm);
            for diagnostic in &source.diagnostics {
                let place = source.places[diagnostic.location].clone();
                assert!(source.text.get(place).is_some(), "{}", diagnostic.text());
            }
        }
    }
});
