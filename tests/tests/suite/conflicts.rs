//! What is and is not a conflict, and what is said of one. The exact wording is under `ui/`.

use grammar_core::diagnostic::Severity;
use grammar_core::pack::{self, ParserTable};
use grammar_tests::run::{self, Parser, block, errors};

const TOKENS: &str = r#"#![allow(unused)] skip " "; token ID = r"[a-z]+"; token NUM = r"[0-9]+";"#;

fn only_error(rules: &str) -> String {
    let errors = errors(block(&format!("{TOKENS} {rules}")));
    assert_eq!(errors.len(), 1, "{errors:#?}");
    errors[0].clone()
}

fn parser(rules: &str) -> Parser {
    Parser::of(&format!("{TOKENS} {rules}"))
}

/// The productions and states of `rules`, which must have no conflict.
fn size(rules: &str) -> (usize, usize) {
    let tables = run::tables(&block(&format!("{TOKENS} {rules}")), "lalr1").unwrap();
    assert!(tables.is_free_of_conflicts());
    (tables.cfg.productions.len(), tables.lr.states(&tables.cfg).count())
}

fn layers(count: usize, more_atoms: &str) -> String {
    let layers = (1..=count).map(|n| format!("rule e{n} {{ e{n} \"op{n}\" e{0}, e{0} }}", n + 1));
    format!(
        "{} rule e{} {{ NUM, \"(\" e1 \")\", {more_atoms} }}",
        layers.collect::<String>(),
        count + 1
    )
}

#[test]
fn layered_operators_grow_linearly() {
    let [ten, twenty, forty] = [10, 20, 40].map(|count| size(&layers(count, "")).1);
    assert_eq!(forty - twenty, 2 * (twenty - ten));
    let bytes = |count| {
        let tables =
            run::tables(&block(&format!("{TOKENS} {}", layers(count, ""))), "lalr1").unwrap();
        let Ok(ParserTable::Lr(table)) = pack::parser(&tables, pack::Purpose::Full) else {
            panic!("it is LR")
        };
        table.cells.size()
    };
    assert!([10, 20, 40, 80, 160].into_iter().all(|count| bytes(count) <= 300 * count));
}

#[test]
fn an_open_end_under_many_layers_is_one_error() {
    let error = only_error(&layers(40, r#""@" e1"#));
    assert!(error.contains(r#""@" e1 • "op1" e2"#) && error.contains("ambiguous"), "{error}");
    assert!(error.contains(r#"write `"@" e41`"#), "{error}");
}

#[test]
fn entry_points_share_one_table() {
    let rules = |public| {
        format!(
            r#"pub rule list {{ sum ++ "," }} {public} rule sum {{ atom ++ "+" }} {public} rule atom {{ NUM, "(" list ")" }}"#
        )
    };
    assert_eq!(size(&rules("pub")).1, size(&rules("")).1 + 4);
}

#[test]
fn duplicates_are_called_duplicates() {
    assert!(
        only_error(r#"rule cmd { "go" ID, "stop", "go" ID }"#).starts_with("duplicate alternative")
    );
    assert!(
        matches!(&errors(run::bnf("S -> a | b | a"))[..], [only] if only.starts_with("duplicate alternative"))
    );
}

#[test]
fn a_conflict_of_merging_alone_names_ielr1() {
    let rules = r#"rule line { "in" src, "in" dst "?", "out" dst, "out" src "?" } rule src { ID } rule dst { ID }"#;
    let error = only_error(rules);
    assert!(
        error.contains("`ielr1` removes this conflict") && !error.contains("ambiguous"),
        "{error}"
    );
    let parser = parser(&format!("#![algorithm(ielr1)] {rules}"));
    let trees = ["in x", "in x ?", "out x", "out x ?"].map(|input| parser.tree(input));
    assert_eq!(
        trees,
        ["(line in (src x))", "(line in (dst x) ?)", "(line out (dst x))", "(line out (src x) ?)"]
    );
}

#[test]
fn ielr1_splits_where_only_one_reduction_can_arrive() {
    let source = block(r#"left "d"; rule r { "d", r r r, r "d" }"#);
    assert_eq!(
        Parser::new(&source, &run::tables(&source, "ielr1").unwrap()).tree("dd"),
        "(r (r d) d)"
    );
}

#[test]
fn an_empty_rule_in_the_way_is_to_be_inlined() {
    let error = only_error(r#"rule decl { vis "fn" ID, "fn" "*" ID } rule vis { (), "pub" }"#);
    assert!(
        error.contains("`#[inline]` before `rule vis`") && !error.contains("ambiguous"),
        "{error}"
    );
    for algorithm in ["lalr1", "ll1"] {
        for rules in [
            r#"rule decl { vis "fn" ID, "fn" "*" ID } #[inline] rule vis { (), "pub" }"#,
            r#"rule decl { "pub"? "fn" ID, "fn" "*" ID }"#,
        ] {
            let parser = parser(&format!("#![algorithm({algorithm})] {rules}"));
            assert_eq!(
                ["pub fn f", "fn f", "fn * f"].map(|input| parser.tree(input)),
                ["(decl pub fn f)", "(decl fn f)", "(decl fn * f)"]
            );
        }
    }
}

#[test]
fn a_cycle_and_a_dead_rule_are_both_reported() {
    let errors = errors(block(
        r#"rule s { a "x", b "x", dead } rule a { (), a } rule b { () } rule dead { dead "y" }"#,
    ));
    assert!(
        matches!(&errors[..], [cycle, dead] if cycle.starts_with("cycle: `a`") && dead.contains("`dead` can never be finished")),
        "{errors:?}"
    );
}

#[test]
fn a_loose_prefix_operator_takes_all_to_its_right() {
    for algorithm in ["lalr1", "ll1"] {
        let parser = parser(&format!(
            r#"#![algorithm({algorithm})] right "->"; left "+"; rule e {{ "fun" ID "->" e, e "+" e, ID }}"#
        ));
        assert_eq!(parser.tree("a + fun x -> x + b"), "(e (e a) + (e fun x -> (e (e x) + (e b))))");
    }
}

#[test]
fn twenty_optional_clauses_stay_small() {
    let clauses = |rest: &str| (1..=20).map(|n| format!("(\"k{n}\" {rest})? ")).collect::<String>();
    let (words, nested) = (clauses("ID"), clauses("e"));
    for rules in [
        format!(r#"rule s {{ "select" {words} }}"#),
        format!(r#"rule s {{ "select" {words} "a", "select" {words} "b" }}"#),
        format!(r#"rule s {{ {words} "fn" ID, "fn" "*" }}"#),
        format!(r#"rule e {{ #[prefer] "select" e {words}, NUM }}"#),
        format!(
            r#"left "select" {}; left "+"; rule e {{ "(" "select" {nested} ")", e "+" e, NUM }}"#,
            (1..=20).map(|n| format!("\"k{n}\" ")).collect::<String>()
        ),
    ] {
        assert!(size(&rules).0 < 120, "{rules}");
    }
}

#[test]
fn a_group_has_the_precedence_of_its_alternatives() {
    for algorithm in ["lalr1", "ll1"] {
        let rules = r#"left "+" "-"; left "*"; left "not" "in"; rule e { e ("+" | "-" | "*") e, e "not"? "in" e, NUM }"#;
        let parser = parser(&format!("#![algorithm({algorithm})] {rules}"));
        assert_eq!(
            parser.tree("1 - 2 * 3 not in 4 + 5"),
            "(e (e (e 1) - (e (e 2) * (e (e 3) not in (e 4)))) + (e 5))"
        );
    }
}

#[test]
fn prefer_makes_optional_parts_and_repetitions_greedy() {
    for algorithm in ["lalr1", "ll1"] {
        let tree =
            |rules, input| parser(&format!("#![algorithm({algorithm})] {rules}")).tree(input);
        assert_eq!(
            tree(r#"rule s { #[prefer] "if" s ("else" s)?, ID }"#, "if if a else b"),
            "(s if (s if (s a) else (s b)))"
        );
        assert_eq!(
            tree(r#"rule s { #[prefer] ID s*, NUM }"#, "f g 1 2"),
            "(s f (s g (s 1) (s 2)))"
        );
        assert_eq!(
            tree(r#"rule s { #[prefer] a? b? } rule a { ID } rule b { ID }"#, "x"),
            "(s (a x))"
        );
    }
}

#[test]
fn expect_accepts_exactly_that_many_plain_conflicts() {
    let dangling = r#"rule s { "if" s, "if" s "else" s, ID }"#;
    for algorithm in ["lalr1", "ll1"] {
        let parser =
            parser(&format!("#![algorithm({algorithm})] #![expect(shift_reduce = 1)] {dangling}"));
        assert_eq!(parser.tree("if if a else b"), "(s if (s if (s a) else (s b)))");
    }
    assert!(
        errors(block(&format!("#![expect(shift_reduce = 2)] {TOKENS} {dangling}")))[0]
            .contains("shift/reduce conflicts: expected 2, but found 1")
    );
    assert!(
        only_error(r#"#![expect(shift_reduce = 1)] rule s { "if" s ("else" s)?, ID }"#)
            .contains("covers only plain alternatives")
    );
}

#[test]
fn every_fix_that_is_offered_can_be_pasted() {
    let rules = r#"rule e { e "+" e, e "*" e, "!" e, e "?", "if" e "then" e, "if" e "then" e "else" e, NUM }"#;
    let error = only_error(rules);
    let lines: String =
        error.lines().filter(|line| line.starts_with("    ") && line.ends_with(';')).collect();
    assert_eq!(
        parser(&format!("{lines} {rules}")).tree("!1 + 2 * 3"),
        "(e (e ! (e 1)) + (e (e 2) * (e 3)))"
    );
}

#[test]
fn look_ahead_is_full_not_strong_and_only_where_needed() {
    let rules = r#"rule s { "a" x "a" "a", "b" x "b" "a" } rule x { "b", () }"#;
    assert!(
        only_error(&format!("#![algorithm(ll1)] {rules}"))
            .contains("`ll(2)` removes this conflict")
    );
    let source = block(&format!("{TOKENS} {rules}"));
    assert_eq!(run::tables(&source, "ll(5)").unwrap().lookahead, 2);
    let parser = parser(&format!("#![algorithm(ll(2))] {rules}"));
    assert_eq!(
        ["a b a a", "b b a", "b b b a"].map(|input| parser.tree(input)),
        ["(s a (x b) a a)", "(s b (x) b a)", "(s b (x b) b a)"]
    );
}

#[test]
fn an_ll_conflict_says_when_lalr1_would_do() {
    let error = only_error(
        r#"#![algorithm(ll1)] rule s { a, b } rule a { "(" a ")", "x" } rule b { "(" b "]", "y" }"#,
    );
    assert!(
        error.starts_with("FIRST/FIRST conflict")
            && error.contains("`lalr1` takes this grammar")
            && !error.contains('\''),
        "{error}"
    );
}

#[test]
fn what_has_no_effect_is_a_warning() {
    let warnings = |rules| run::diagnostics(block(rules), Severity::Warning);
    assert!(
        matches!(&warnings(r#"left "+" "-"; rule e { e "+" e, "1" }"#)[..], [only] if only.contains(r#"of "-" settles no conflict"#))
    );
    assert!(
        matches!(&warnings(r#"rule s { a, b } rule a { #[prefer] "x" } rule b { "x", "y" }"#)[..], [only] if only.contains(r#"`b: "x"` can never be used"#))
    );
}
