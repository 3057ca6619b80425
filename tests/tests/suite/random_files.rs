//! Files made of random scraps of each notation, which must be read or refused without a panic.

use grammar_cli::read;
use grammar_core::options::Notation;
use grammar_tests::random;
use proptest::collection::vec;
use proptest::sample::select;

const SCRAPS: &str = r#"S A E' a b id 0 1 é 𝜖 ε λ ′ ’ “ ” ` ' " \ \n -> → ::= = : | || ∣ ; . , ... … ( ) [ ] { } < > <s>
    ⟨ ⟩ * + ? - / ! & ~ ^ $ # #x41 #x // /* */ (* *) (/ /) 1. [1] (2) 'a' "b" [a-z] [^a] {2,3} _ _( %% %{ %} %token
    %left %prec %empty %expect %define %start %type %dprec lr.type"#;

#[test]
fn every_diagnostic_has_a_place_in_the_file() {
    let mut scraps: Vec<_> = SCRAPS.split_whitespace().collect();
    scraps.extend([" "; 40].into_iter().chain(["\n"; 6]).chain(["\u{a0}", "\u{200b}", "\r"]));
    let starts = ["", "S -> ", "<s> ::= ", "S = '+', ", "%token a %% S: "];
    let files = (select(starts.to_vec()), vec(select(scraps), 0..14));
    let result = random::runner(4_000).run(&files, |(start, scraps)| {
        let text = start.to_owned() + &scraps.concat();
        for notation in [Notation::Bnf, Notation::Ebnf, Notation::Yacc] {
            let source = read::text("random", &text, notation).unwrap().remove(0);
            assert!(source.cfg.is_some() || source.has_errors());
            for found in &source.diagnostics {
                assert!(source.text.get(source.places[found.location].clone()).is_some());
            }
        }
        Ok(())
    });
    result.unwrap();
}
