//! Constructions, explanations and transformations on random grammars.

use grammar_core::cfg::{Cfg, ProductionId, RuleId, Sets, Symbol, TerminalId};
use grammar_core::explain::{Derivation, Explainer, Shape};
use grammar_core::lr::{self, Automaton};
use grammar_core::options::Construction;
use grammar_core::transform;
use grammar_core::util::Id;
use grammar_tests::earley::{self, Earley};
use grammar_tests::random::{self, Model};
use grammar_tests::run;
use proptest::prelude::*;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

/// Runs `check` on the sound grammars among `cases`, of which there must be enough.
fn for_grammars(
    cases: u32,
    has_forms: bool,
    check: impl Fn(&Model, Cfg) -> Result<(), TestCaseError>,
) {
    let tried = Cell::new(0);
    let each = |model: Model| {
        let Some(cfg) = run::block(&model.source()).cfg else { return Ok(()) };
        tried.set(tried.get() + 1);
        check(&model, transform::remove_useless(&cfg))
    };
    random::runner(cases).run(&random::grammar(has_forms), each).unwrap();
    assert!(tried.get() >= cases / 6, "too few grammars were sound: {tried:?}");
}

type Core = BTreeSet<(ProductionId, usize)>;
/// For each kernel: the kernel after each symbol, and each reduction with each look-ahead.
type Merged = BTreeMap<Core, (BTreeMap<Symbol, Core>, BTreeSet<(ProductionId, TerminalId)>)>;

fn merged_by_core(automaton: &Automaton) -> Merged {
    let core = |state: &lr::State| {
        state
            .kernel
            .iter()
            .map(|&item| automaton.items.sites[item])
            .map(|site| (site.production, site.position))
            .collect()
    };
    let mut merged = Merged::new();
    for state in automaton.states.iter() {
        let (transitions, reductions) = merged.entry(core(state)).or_default();
        transitions
            .extend(state.transitions().map(|(symbol, to)| (symbol, core(&automaton.states[to]))));
        reductions.extend(
            state
                .reductions
                .iter()
                .flat_map(|each| each.lookahead.iter().map(|terminal| (each.production, terminal))),
        );
    }
    merged
}

/// The textbook's way: build LR(1) item sets, and merge each into one with the same core as it turns up.
fn merged_lazily(cfg: &Cfg, sets: &Sets) -> Merged {
    type Items = BTreeSet<(ProductionId, usize, Option<TerminalId>)>;
    let core = |items: &Items| items.iter().map(|item| (item.0, item.1)).collect::<Core>();
    let mut pending =
        vec![Items::from([(cfg.rules[cfg.entries[0].accept].productions[0], 0, None)])];
    let (mut kernels, mut merged) = (BTreeMap::<Core, Items>::new(), Merged::new());
    while let Some(arriving) = pending.pop() {
        let kernel = kernels.entry(core(&arriving)).or_default();
        if arriving.is_subset(kernel) {
            continue;
        }
        kernel.extend(&arriving);
        let (mut closure, mut open) = (kernel.clone(), Vec::from_iter(kernel.clone()));
        let (mut next, entry) =
            (BTreeMap::<Symbol, Items>::new(), merged.entry(core(&arriving)).or_default());
        while let Some((production, dot, lookahead)) = open.pop() {
            let Some((&symbol, rest)) = cfg.productions[production].symbols[dot..].split_first()
            else {
                entry.1.extend(lookahead.map(|terminal| (production, terminal)));
                continue;
            };
            next.entry(symbol).or_default().insert((production, dot + 1, lookahead));
            let first =
                cfg.terminals.ids().filter(|&terminal| sets.can_start(rest, terminal)).map(Some);
            for lookahead in first.chain(sets.all_nullable(rest).then_some(lookahead)) {
                let starts =
                    symbol.rule().into_iter().flat_map(|rule| &cfg.rules[rule].productions);
                open.extend(
                    starts.map(|&inner| (inner, 0, lookahead)).filter(|&item| closure.insert(item)),
                );
            }
        }
        entry.0 = next.iter().map(|(&symbol, items)| (symbol, core(items))).collect();
        pending.extend(next.into_values());
    }
    merged
}

#[test]
fn lalr1_equals_lr1_merged_by_core_and_merged_lazily() {
    for_grammars(1000, false, |_, cfg| {
        let sets = Sets::new(&cfg);
        let [lalr, canonical] = [Construction::Lalr1, Construction::Lr1]
            .map(|each| lr::build(&cfg, &sets, each).unwrap());
        prop_assert_eq!(merged_by_core(&lalr).len(), lalr.states.len());
        prop_assert_eq!(merged_by_core(&lalr), merged_by_core(&canonical));
        prop_assert_eq!(merged_by_core(&lalr), merged_lazily(&cfg, &sets));
        Ok(())
    });
}

/// The rule that `derivation` derives from, after checking each step against the user's alternatives.
fn checked_root(cfg: &Cfg, derivation: &Derivation) -> RuleId {
    let mut stack = Vec::new();
    for shape in derivation.shapes(cfg) {
        match shape {
            Shape::Dot => {}
            Shape::Leaf(symbol) => stack.push(symbol),
            Shape::Complete(alternative) => {
                let alternative = &cfg.alternatives[alternative];
                assert_eq!(
                    stack.split_off(stack.len() - alternative.symbols.len()),
                    alternative.symbols
                );
                stack.push(Symbol::Rule(alternative.rule));
            }
        }
    }
    assert_eq!(stack.len(), 1);
    stack[0].rule().unwrap()
}

#[test]
fn both_readings_of_every_example_are_real_derivations() {
    let (ambiguous, others) = (Cell::new(0), Cell::new(0));
    let check = |model: &Model, _| {
        let tables = run::tables(&run::block(&model.source()), "lalr1").unwrap();
        let (cfg, mut explainer) = (&tables.cfg, Explainer::new(&tables));
        for conflict in tables.lr.conflicts().take(2) {
            let example = explainer.explain(conflict);
            let [first, second] = example.readings.each_ref().map(|reading| &reading.derivation);
            prop_assert_eq!(checked_root(cfg, first), checked_root(cfg, second));
            for (symbols, dot) in [first.example(cfg), second.example(cfg)] {
                prop_assert!(
                    symbols
                        .get(dot)
                        .is_none_or(|&next| next == Symbol::Terminal(conflict.terminal))
                );
            }
            if example.is_unifying {
                let steps = |derivation: &Derivation| {
                    derivation
                        .shapes(cfg)
                        .into_iter()
                        .filter(|shape| *shape != Shape::Dot)
                        .collect::<Vec<_>>()
                };
                prop_assert_eq!(first.example(cfg), second.example(cfg));
                prop_assert_ne!(steps(first), steps(second));
            }
            let count = if example.is_unifying { &ambiguous } else { &others };
            count.set(count.get() + 1);
        }
        Ok(())
    };
    for_grammars(400, false, check);
    for_grammars(200, true, check);
    assert!(ambiguous.get() >= 30 && others.get() >= 5, "{ambiguous:?} and {others:?} examples");
}

/// The sentences of `cfg`, in which markers count as letters if they are `visible`.
fn language(cfg: &Cfg, length: usize, visible: bool) -> BTreeSet<String> {
    let cfg = transform::remove_useless(cfg);
    let symbol = |&symbol: &Symbol| match (symbol, cfg.marked(symbol).filter(|_| visible)) {
        (_, Some(production)) => {
            earley::Symbol::Letter(char::from(b'A' + production.index() as u8))
        }
        (Symbol::Terminal(_), _) => {
            earley::Symbol::Letter(cfg.name(symbol).chars().nth(1).unwrap_or(earley::END))
        }
        (Symbol::Rule(rule), _) => earley::Symbol::Rule(rule.index()),
    };
    let productions = cfg.productions.iter().map(|production| {
        (production.rule.index(), production.symbols.iter().map(symbol).collect())
    });
    Earley::of(cfg.entries[0].rule.index(), productions).sentences(length)
}

#[test]
fn each_transformation_keeps_the_language_and_the_order_of_actions() {
    type Transformation = fn(&Cfg) -> Option<Cfg>;
    let transformations: [(&str, Transformation); 6] = [
        ("useless", |cfg| Some(transform::remove_useless(cfg))),
        ("empty", |cfg| transform::remove_empty_productions(cfg).ok()),
        ("substitution", |cfg| transform::remove_left_recursion(cfg).ok()),
        ("corners", |cfg| transform::remove_left_recursion_by_corners(cfg).ok()),
        ("factoring", |cfg| Some(transform::left_factor(cfg).0)),
        ("followers", |cfg| transform::join_followers(cfg).ok()?),
    ];
    for_grammars(300, false, |model, cfg| {
        let (marked, sentences) = (transform::with_markers(&cfg), Earley::new(model).sentences(4));
        let traces = language(&marked, 6, true);
        for (name, transformation) in transformations {
            let small = |result: &Cfg| result.productions.len() < 200;
            if let Some(result) = transformation(&cfg).filter(small) {
                prop_assert_eq!(&language(&result, 4, false), &sentences, "{}", name);
                let sets = Sets::new(&result);
                match name {
                    "empty" => prop_assert!(
                        sets.nullable.iter().all(|rule| rule == result.entries[0].rule)
                    ),
                    "substitution" | "corners" => {
                        prop_assert_eq!(result.left_recursions(&sets).len(), 0, "{}", name)
                    }
                    _ => {}
                }
            }
            // An ambiguous empty rule keeps only one of its ways to be empty.
            match transformation(&marked).filter(small).map(|result| language(&result, 6, true)) {
                Some(kept) if matches!(name, "empty" | "substitution") => prop_assert!(
                    kept.is_subset(&traces) && kept.is_empty() == traces.is_empty(),
                    "{}",
                    name
                ),
                Some(kept) => prop_assert_eq!(&kept, &traces, "{}", name),
                None => {}
            }
        }
        Ok(())
    });
}
