//! Real grammars, against Bison.

use grammar_cli::read::{self, Extras, Source};
use grammar_core::cfg::{Symbol, TerminalId};
use grammar_core::explain::{self, Explainer};
use grammar_core::lr::{Action, StateId};
use grammar_core::options::Notation;
use grammar_core::tables::Tables;
use grammar_core::util::Id;
use grammar_tests::{corpus, outcome, run};
use roxmltree::Node;
use std::collections::{BTreeMap, HashMap};
use std::process::Command;

/// Each grammar's productions, LALR states, shift/reduce conflicts, IELR states and LR(1) states.
type Figures = (&'static str, usize, usize, usize, usize, Option<usize>);

pub const FIGURES: [Figures; 9] = [
    ("bash", 173, 348, 0, 348, Some(3_327)),
    ("bc", 111, 197, 3, 197, Some(1_203)),
    ("dot", 61, 79, 0, 79, Some(114)),
    ("eqn", 74, 141, 0, 141, Some(721)),
    ("gawk", 208, 355, 36, 355, Some(3_474)),
    ("php", 589, 1_115, 0, 1_115, Some(18_119)),
    ("pic", 259, 453, 2, 458, Some(5_308)),
    ("plpgsql", 251, 332, 0, 332, Some(1_453)),
    ("postgresql", 3_207, 6_091, 0, 6_092, None),
];

pub fn source(name: &str) -> Source {
    read::file(&corpus(&format!("yacc/{name}.y"))).unwrap().remove(0)
}

#[test]
#[ignore = "needs outside data"]
fn sizes_are_those_of_bison() {
    for (name, productions, lalr, conflicts, ielr, canonical) in FIGURES {
        let source = source(name);
        let states = |algorithm| {
            run::tables(&source, algorithm).map(|tables| tables.lr.states(&tables.cfg).count())
        };
        assert_eq!(
            ["lalr1", "ielr1", "lr1"].map(states),
            [Some(lalr), Some(ielr), canonical],
            "{name}"
        );
        let Tables { cfg, lr, .. } = run::tables(&source, "lalr1").unwrap();
        assert_eq!(
            (cfg.productions.len() - 1, lr.counts().shift_reduce, lr.counts().reduce_reduce),
            (productions, conflicts, 0),
            "{name}"
        );
    }
}

fn named<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |each| each.has_tag_name(tag))
}

/// Walks both automata from their starts, and compares every cell on the way.
fn compare(name: &str, xml: &str) {
    let (source, document) = (source(name), roxmltree::Document::parse(xml).unwrap());
    let (Tables { cfg, lr, .. }, Extras::Yacc(_)) =
        (run::tables(&source, "lalr1").unwrap(), &source.extras)
    else {
        panic!("it is yacc")
    };
    // Both number the productions alike, which pairs the symbols, whatever they are called.
    let mut symbols = HashMap::new();
    let rules = named(document.root(), "rule")
        .filter(|rule| rule.attribute("usefulness") != Some("useless-in-grammar"));
    for (rule, production) in
        rules.zip(cfg.productions.iter().cycle().skip(cfg.productions.len() - 1))
    {
        assert_eq!(named(rule, "symbol").count(), production.symbols.len(), "{name}");
        symbols.extend(
            named(rule, "symbol")
                .map(|symbol| symbol.text().unwrap())
                .zip(production.symbols.iter().copied()),
        );
    }
    let theirs: Vec<_> = named(document.root(), "state").collect();
    let (mut pairs, mut pending) = (HashMap::from([(0, lr.automaton.starts[0])]), vec![0]);
    while let Some(number) = pending.pop() {
        let (state, mut cells, mut default): (StateId, BTreeMap<TerminalId, Action>, _) =
            (pairs[&number], BTreeMap::new(), None);
        for transition in named(theirs[number], "transition") {
            let (symbol, target) = (
                symbols[transition.attribute("symbol").unwrap()],
                transition.attribute("state").unwrap().parse().unwrap(),
            );
            let ours = lr.automaton.states[state].target(symbol).unwrap();
            pending.extend((!pairs.contains_key(&target)).then_some(target));
            assert_eq!(*pairs.entry(target).or_insert(ours), ours, "{name}, state {number}");
            cells.extend(symbol.terminal().map(|terminal| (terminal, Action::Shift(ours))));
        }
        let reductions = named(theirs[number], "reduction")
            .filter(|each| each.attribute("enabled") == Some("true"));
        for cell in reductions.chain(named(theirs[number], "error")) {
            let rule = cell.attribute("rule").and_then(|rule| rule.parse::<usize>().ok());
            let action = rule.map_or(Action::Error, |rule| Action::Reduce(Id::new(rule - 1)));
            match symbols.get(cell.attribute("symbol").unwrap()) {
                Some(&Symbol::Terminal(terminal)) => _ = cells.insert(terminal, action),
                _ => default = Some(action),
            }
        }
        assert!(default.is_none() || lr.is_final(&cfg, state), "{name}, state {number}");
        assert_eq!(BTreeMap::from_iter(lr.actions(&cfg, state)), cells, "{name}, state {number}");
    }
    assert_eq!((pairs.len(), theirs.len()), (lr.live.len(), lr.live.len()), "{name}");
}

#[test]
#[ignore = "needs outside data and bison"]
fn every_action_is_that_of_bison() {
    for (name, ..) in FIGURES {
        let [xml, code] =
            ["xml", "c"].map(|ending| format!("{}/{name}.{ending}", env!("CARGO_TARGET_TMPDIR")));
        let mut bison = Command::new("bison");
        bison
            .args([
                "-Wnone",
                "-Flr.default-reduction=accepting",
                &format!("--xml={xml}"),
                "-o",
                &code,
            ])
            .arg(corpus(&format!("yacc/{name}.y")));
        assert_eq!(outcome(&mut bison).0, 0, "{name}");
        compare(name, &std::fs::read_to_string(xml).unwrap());
    }
}

#[test]
#[ignore = "needs outside data"]
fn silent_differences_are_found_where_ielr1_splits_states() {
    for (name, _, lalr, _, ielr, _) in FIGURES {
        let cfg = run::tables(&source(name), "lalr1").unwrap().cfg;
        let differences = explain::compare_with_lr1(&cfg, Notation::Yacc).unwrap();
        assert_eq!(differences.is_empty(), lalr == ielr, "{name}");
        if let ("postgresql", [only]) = (name, &differences[..]) {
            assert_eq!(
                (cfg.name(*only.prefix.last().unwrap()), cfg.terminal_name(only.terminal)),
                ("relation_expr", "SET")
            );
        }
    }
}

#[test]
#[ignore = "needs outside data"]
fn real_conflicts_get_examples() {
    for (name, ambiguous, others) in [("bc", 3, 0), ("gawk", 32, 4), ("pic", 0, 2)] {
        let tables = run::tables(&source(name), "lalr1").unwrap();
        let mut explainer = Explainer::new(&tables);
        let examples: Vec<_> =
            tables.lr.conflicts().map(|conflict| explainer.explain(conflict)).collect();
        assert!(
            examples.iter().flat_map(|example| &example.readings).all(|reading| reading.is_real)
        );
        let unifying = examples.iter().filter(|example| example.is_unifying).count();
        assert_eq!((unifying, examples.len() - unifying), (ambiguous, others), "{name}");
    }
}
