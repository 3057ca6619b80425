//! Imported yacc files, compiled and run in a crate of their own.

use crate::bison::FIGURES;
use crate::command_line::{AMBIGUOUS, PREDICTIVE, file, json, text};
use crate::ebnf::STATEMENTS;
use grammar_tests::{Crate, corpus, outcome};
use std::fmt::Write;

/// Imports each grammar into one program, which must compile cleanly and accept generated sentences.
fn import_and_run(name: &str, grammars: &[(String, String)]) {
    let (mut modules, mut checks) = (String::new(), String::new());
    for (module, path) in grammars {
        let imported = text(&["import", path]);
        let [before, after] =
            [path, &file(&format!("{module}.rs"), &imported)].map(|path| json(&["check", path]));
        for field in ["productions", "states", "shift_reduce", "reduce_reduce"] {
            assert_eq!(before[field], after[field], "{field} of {module}");
        }
        _ = writeln!(modules, "mod {module} {{\n{imported}}}");
        let sentences = text(&["generate", path, "--count", "40", "--size", "200"]);
        // EBNF's sentences have the texts of its terminals, without the quotes of their names.
        let token = format!(
            "{module}::Token::from_name(word).or({module}::Token::from_name(&format!(\"{{word:?}}\"))).unwrap()"
        );
        _ = writeln!(
            checks,
            "for line in {sentences:?}.lines() {{ {module}::parse(line.split_whitespace().map(|word| ({token}, 0..0))).unwrap(); }}"
        );
    }
    let (status, _, stderr) = outcome(
        &mut Crate::new(name, "2024")
            .program(&format!("{modules}fn main() {{ {checks} }}"))
            .cargo(&["run"]),
    );
    assert!(status == 0 && stderr.is_empty(), "{stderr}");
}

#[test]
fn an_import_compiles_with_the_same_conflicts() {
    let awkward = "%token type EOF a.b a-b \"x\" NONE\n%left '+' token\n%precedence NEG\n%%\n\
        self: match '\\'' | self '+' self { /* \u{202e} */ \r } | '-' self %prec NEG | self '+' '+' self %prec NONE | 'x' \"x\" | error ;\n\
        match: type { mid(); } EOF a.b a-b token | %empty ;";
    import_and_run(
        "imports",
        &[
            ("ambiguous".into(), AMBIGUOUS.into()),
            ("awkward".into(), file("awkward.y", awkward)),
            (
                "camel".into(),
                file("camel.y", "%% TopLevel: 'a' | TopLevel top_level; top_level: 'b'"),
            ),
            (
                "book".into(),
                file(
                    "book.bnf",
                    "<Sum List> ::= <Sum List>+<T> | <T>\n<T> ::= (<Sum List>) | id | 0",
                ),
            ),
            ("primes".into(), PREDICTIVE.into()),
            ("statements".into(), STATEMENTS.into()),
            (
                "dangling".into(),
                file("dangling.ebnf", r#"s = "if", s, [ "else", s ] | "{", { s }, "}" ;"#),
            ),
        ],
    );
}

#[test]
#[ignore = "needs outside data"]
fn every_real_grammar_imports_and_accepts_generated_sentences() {
    import_and_run(
        "real_imports",
        &FIGURES.map(|(name, ..)| {
            (name.into(), corpus(&format!("yacc/{name}.y")).display().to_string())
        }),
    );
}
