//! Classic grammars with known answers.

use grammar_core::cfg::{Cfg, RuleKind, Sets, Symbol, TerminalSet, Usefulness};
use grammar_core::lr::Action;
use grammar_core::{ll, transform};
use grammar_tests::run::{self, Parser};

fn cfg(text: &str) -> Cfg {
    run::bnf(text).cfg.unwrap()
}

/// Each rule with its productions, as they would be written.
fn rules(cfg: &Cfg) -> Vec<String> {
    let shown = cfg
        .rules
        .entries()
        .filter(|(_, rule)| rule.kind != RuleKind::Accept && !rule.productions.is_empty());
    let mut lines: Vec<_> = shown
        .map(|(id, rule)| {
            format!(
                "{} -> {}",
                rule.name,
                cfg.bodies(id).map(|body| cfg.spell(body)).collect::<Vec<_>>().join(" | ")
            )
        })
        .collect();
    lines.sort();
    lines
}

/// For each rule: its name, `ε` if it is nullable, its FIRST and its FOLLOW.
fn sets(cfg: &Cfg) -> Vec<String> {
    let sets = Sets::new(cfg);
    let names = |set: &TerminalSet| {
        let mut names: Vec<_> =
            set.iter().map(|terminal| cfg.name(Symbol::Terminal(terminal))).collect();
        names.sort_unstable();
        names.join(" ")
    };
    let written = cfg.rules.entries().filter(|(_, rule)| rule.kind == RuleKind::Written);
    let empty = |id| if sets.nullable.contains(id) { " ε" } else { "" };
    written
        .map(|(id, rule)| {
            format!(
                "{}: {}{} / {}",
                rule.name,
                names(&sets.first[id]),
                empty(id),
                names(&sets.follow[id])
            )
        })
        .collect()
}

fn cells<'a>(cfg: &Cfg, cells: impl Iterator<Item = &'a ll::Cell>) -> Vec<String> {
    let cells = cells.filter(|cell| cfg.rules[cell.rule].kind == RuleKind::Written).map(|cell| {
        let bodies: Vec<_> = cell
            .productions
            .iter()
            .map(|&production| cfg.spell(&cfg.productions[production].symbols))
            .collect();
        format!(
            "{}, {}: {}",
            cfg.rules[cell.rule].name,
            cfg.terminals[cell.terminal].name,
            bodies.join(" | ")
        )
    });
    cells.collect()
}

fn ll1_conflicts(cfg: &Cfg) -> Vec<String> {
    cells(cfg, ll::Table::new(cfg, &Sets::new(cfg)).conflicts())
}

/// The states, shift/reduce conflicts and reduce/reduce conflicts.
fn size(text: &str, algorithm: &str) -> (usize, usize, usize) {
    let tables = run::tables(&run::bnf(text), algorithm).unwrap();
    (
        tables.lr.states(&tables.cfg).count(),
        tables.lr.counts().shift_reduce,
        tables.lr.counts().reduce_reduce,
    )
}

const EXPRESSIONS: &str =
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

#[test]
fn sets_and_table_of_expressions() {
    let cfg = cfg(EXPRESSIONS);
    assert_eq!(
        sets(&cfg),
        [
            "E: ( id / $ )",
            "E': + ε / $ )",
            "T: ( id / $ ) +",
            "T': * ε / $ ) +",
            "F: ( id / $ ) * +"
        ]
    );
    let table = ll::Table::new(&cfg, &Sets::new(&cfg));
    assert_eq!(
        cells(&cfg, table.rows.iter().flatten()).join("; "),
        "E, (: T E'; E, id: T E'; E', $: ε; E', +: + T E'; E', ): ε; T, (: F T'; T, id: F T'; \
         T', $: ε; T', +: ε; T', *: * F T'; T', ): ε; F, (: ( E ); F, id: id"
    );
}

#[test]
fn sets_of_nested_text() {
    let cfg = cfg("div -> SD text ED\ntext -> item text | ε\nitem -> div | CHAR");
    assert_eq!(
        sets(&cfg),
        ["div: SD / $ CHAR ED SD", "text: CHAR SD ε / ED", "item: CHAR SD / CHAR ED SD"]
    );
    assert_eq!(ll1_conflicts(&cfg), [""; 0]);
}

#[test]
fn matched_pairs_fail_at_the_right_place() {
    let parser = Parser::of(r#"#![algorithm(ll1)] rule s { "a" s "b", () }"#);
    assert_eq!(parser.tree("ab"), "(s a (s) b)");
    assert_eq!(["abb", "aab"].map(|input| parser.parse(input).unwrap_err().0), [2, 3]);
}

#[test]
fn the_dangling_else_is_one_conflict_that_prefer_settles() {
    assert_eq!(
        ll1_conflicts(&cfg("S -> i E t S S' | o\nS' -> e S | ε\nE -> b")),
        ["S', e: e S | ε"]
    );
    for algorithm in ["ll1", "lalr1"] {
        let rules =
            r#"rule s { "i" c "t" s rest, "o" } rule rest { #[prefer] "e" s, () } rule c { "b" }"#;
        let parser = Parser::of(&format!("#![algorithm({algorithm})] {rules}"));
        assert_eq!(
            parser.tree("ibtibtoeo"),
            "(s i (c b) t (s i (c b) t (s o) (rest e (s o))) (rest))"
        );
    }
}

#[test]
fn a_common_prefix_needs_factoring_or_two_tokens() {
    let cfg = cfg("S -> a b | a c");
    let sets = Sets::new(&cfg);
    let table = ll::Table::new(&cfg, &sets);
    assert_eq!(
        table
            .conflicts()
            .map(|cell| ll::Lookahead::new(&cfg, &sets).needed(cell, 8))
            .collect::<Vec<_>>(),
        [Some(2)]
    );
    let factored = transform::left_factor(&cfg).0;
    assert_eq!(rules(&factored), ["S -> a S'", "S' -> b | c"]);
    assert_eq!(ll::Table::new(&factored, &Sets::new(&factored)).conflicts().count(), 0);
}

#[test]
fn even_palindromes_fit_no_look_ahead_and_are_not_called_ambiguous() {
    for algorithm in ["ll1", "ll(2)", "ll(8)", "lalr1", "lr1"] {
        let errors = run::errors(run::block(&format!(
            r#"#![algorithm({algorithm})] rule s {{ "a" s "a", () }}"#
        )));
        assert!(
            matches!(&errors[..], [only] if only.contains("conflict") && !only.contains("ambiguous")),
            "{errors:?}"
        );
    }
}

#[test]
fn unproductive_rules_go_before_unreachable_ones() {
    let cfg = cfg("S -> a S b | B C | ε\nA -> S b\nB -> a\nC -> C");
    let Usefulness { productive, reachable } = Usefulness::new(&cfg);
    let lacking = |set: &grammar_core::util::IdSet<_>| {
        cfg.rules
            .entries()
            .filter(|(id, _)| !set.contains(*id))
            .map(|(_, rule)| &*rule.name)
            .collect::<Vec<_>>()
    };
    assert_eq!((lacking(&productive), lacking(&reachable)), (vec!["C"], vec!["A", "B", "C"]));
    assert_eq!(rules(&transform::remove_useless(&cfg)), ["S -> a S b | ε"]);
}

#[test]
fn direct_left_recursion_becomes_the_predictive_grammar() {
    let recursive = cfg("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id");
    assert_eq!(
        rules(&transform::remove_left_recursion(&recursive).unwrap()),
        rules(&cfg(EXPRESSIONS))
    );
    assert_eq!(
        rules(&transform::remove_left_recursion_by_corners(&recursive).unwrap()),
        rules(&cfg(EXPRESSIONS))
    );
}

#[test]
fn indirect_left_recursion_is_substituted() {
    let result =
        transform::remove_left_recursion(&cfg("S -> A f | b\nA -> A c | S d | e")).unwrap();
    assert_eq!(rules(&result), ["A -> b d A' | e A'", "A' -> c A' | f d A' | ε", "S -> A f | b"]);
}

#[test]
fn states_and_conflicts_of_each_construction() {
    let sums = "E -> T | E + T\nT -> int | ( E )";
    assert_eq!(
        ["lr1", "lalr1", "lr0"].map(|algorithm| size(sums, algorithm)),
        [(16, 0, 0), (9, 0, 0), (9, 0, 0)]
    );
    let assignments = "E -> L = R | R\nL -> id | * R\nR -> L";
    assert_eq!(
        ["slr1", "lalr1", "lr1"].map(|algorithm| size(assignments, algorithm)),
        [(10, 1, 0), (10, 0, 0), (14, 0, 0)]
    );
    let crossed = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c";
    assert_eq!(
        ["lalr1", "ielr1", "lr1"].map(|algorithm| size(crossed, algorithm)),
        [(13, 0, 2), (14, 0, 0), (14, 0, 0)]
    );
    assert_eq!(size("E -> E + E | E * E | ( E ) | int", "lalr1"), (10, 4, 0));
}

#[test]
fn precedence_settles_each_cell_of_two_operators() {
    for (keyword, wanted) in [
        ("left", "reduce shift reduce reduce"),
        ("right", "shift shift reduce shift"),
        ("nonassoc", "error shift reduce error"),
    ] {
        let source = run::block(&format!(
            r#"{keyword} "+"; {keyword} "*"; rule e {{ e "+" e, e "*" e, "(" e ")", "int" }}"#
        ));
        let tables = run::tables(&source, "lalr1").unwrap();
        let actions = tables.lr.decisions().map(|decision| match decision.action {
            Action::Shift(_) => "shift",
            Action::Reduce(_) => "reduce",
            Action::Error => "error",
        });
        assert_eq!(actions.collect::<Vec<_>>().join(" "), wanted);
        assert!(tables.is_free_of_conflicts());
    }
}
