//! What following the advice for a conflict does to a grammar's language and trees.

use grammar_core::cfg::{Cfg, RuleKind, Symbol};
use grammar_core::diagnostic::{Diagnostic, Problem};
use grammar_core::explain::{self, Explainer};
use grammar_core::lr::Decision;
use grammar_core::tables::Tables;
use grammar_tests::earley::Earley;
use grammar_tests::random::{self, Model, Part};
use grammar_tests::run::{self, Parser, block};
use proptest::prelude::*;
use std::cell::Cell;

const TOKENS: &str = r#"#![allow(unused)] skip " "; token ID = r"[a-z]+";"#;
const LOSES: &str = "but it loses valid input: ";

fn errors(inside: &str) -> Vec<Diagnostic> {
    let mut source = block(inside);
    source.check(None);
    source.diagnostics.into_iter().filter(Diagnostic::is_error).collect()
}

fn only_error(rules: &str) -> Diagnostic {
    let mut errors = errors(&format!("{TOKENS} {rules}"));
    assert_eq!(errors.len(), 1, "{errors:#?}");
    errors.remove(0)
}

fn parser(rules: &str) -> Parser {
    Parser::of(&format!("{TOKENS} {rules}"))
}

/// The texts between backticks.
fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

/// The sentence that `help` says is lost, with `x` for each `ID`.
fn lost_input(help: &str) -> Option<String> {
    let (_, rest) = help.split_once(LOSES)?;
    Some(quoted(rest).first().unwrap_or(&"").replace("ID", "x").replace('"', ""))
}

/// `rules` with the precedence lines that `help` asks for.
fn with_lines(rules: &str, help: &str) -> String {
    let (mut rules, mut step) = (rules.to_owned(), "");
    for line in help.lines() {
        let Some(new) = line.strip_prefix("    ") else {
            step = line;
            continue;
        };
        rules = match quoted(step)[..] {
            [old] if step.contains("change the line") => rules.replace(old, new),
            [next] => rules.replace(next, &format!("{new} {next}")),
            _ => format!("{rules} {new}"),
        };
    }
    rules
}

const APPLICATION: &str = r#"rule e { ID, "(" e ")", e "+" e, #[prec(APP)] e e }"#;

#[test]
fn precedence_lines_keep_the_grouping_that_was_declared() {
    let (to_left, to_right) = ("(e (e (e f) (e x)) (e y))", "(e (e f) (e (e x) (e y)))");
    let (call_first, sum_first) = ("(e (e a) + (e (e f) (e x)))", "(e (e (e a) + (e f)) (e x))");
    for (lines, trees) in [
        (r#"left "+"; left APP;"#, [to_left, call_first]),
        (r#"left "+"; right APP;"#, [to_right, call_first]),
        (r#"left APP; left "+";"#, [to_left, sum_first]),
        (r#"precedence APP; left "+";"#, [to_left, sum_first]),
    ] {
        let rules = format!("{lines} {APPLICATION}");
        let help = only_error(&rules).help;
        let parser = parser(&with_lines(&rules, &help[0]));
        assert_eq!(["f x y", "a + f x"].map(|input| parser.tree(input)), trees, "{lines}");
    }
    let help = only_error(&format!(r#"left "+"; left APP; {APPLICATION}"#)).help;
    assert!(help[0].contains("\n    left ID \"(\" APP;\n"), "{help:#?}");
    assert_eq!(help.len(), 1, "any `#[prefer]` would group to the right: {help:#?}");
}

#[test]
fn a_preference_is_offered_only_for_the_side_that_it_makes_win() {
    // `e e` is on both sides, so to prefer all that is reduced would still shift.
    let help = only_error(&format!(r#"left "+"; right APP; {APPLICATION}"#)).help;
    assert!(help.iter().any(|help| help.starts_with("to always shift")), "{help:#?}");
    assert!(!help.iter().any(|help| help.starts_with("to always reduce")), "{help:#?}");
}

#[test]
fn an_operator_of_two_tokens_keeps_the_level_of_its_last() {
    let rules = r#"right ":"; left "+"; rule e { e "?" e ":" e, e "+" e, ID }"#;
    let parser = parser(&with_lines(rules, &only_error(rules).help[0]));
    assert_eq!(parser.tree("a + b ? c : d"), "(e (e (e a) + (e b)) ? (e c) : (e d))");
    assert_eq!(parser.tree("a ? b : c ? d : f"), "(e (e a) ? (e b) : (e (e c) ? (e d) : (e f)))");
}

#[test]
fn a_yacc_grammar_is_told_which_line_to_change() {
    let source = "%token ID\n%left APP\n%%\ne: ID | e e %prec APP ;";
    let errors = run::errors(run::yacc(source));
    assert!(errors[0].contains("change the line `%left APP` to:\n    %left ID APP"), "{errors:#?}");
    assert!(!errors[0].contains("fork"), "{errors:#?}");
}

#[test]
fn no_fix_overrules_a_preference() {
    // A level for "else" and one for "do" would also settle the cell that `#[prefer]` has settled.
    let rules = r#"left "then"; rule s { #[prefer] "then" s, s "else", "do" s, ID }"#;
    let help = only_error(rules).help;
    assert!(help[0].contains("#[prefer]"), "{help:#?}");
    assert!(help.iter().all(|help| !help.contains("precedence")), "{help:#?}");
}

const WITH: &str = r#"rule with { "with" item ":", "with" "(" item ")" ":" }
    rule item { e ("as" ID)? } rule e { ID, "(" e ")", e "." ID }"#;

#[test]
fn the_first_fix_loses_nothing_and_one_that_does_shows_what() {
    let preferring = |text: &str| parser(&WITH.replace(text, &format!("#[prefer] {text}")));
    let [shift, fork, reduce] = &only_error(WITH).help[..] else { panic!("there are three fixes") };
    assert!(shift.starts_with("to always shift") && !shift.contains(LOSES), "{shift}");
    let shifting = preferring(quoted(shift)[1]);
    for input in ["with (x).y:", "with (x):", "with (x as y):", "with (x) as y:", "with ((x).y):"] {
        assert!(shifting.parse(input).is_ok(), "{input}");
    }
    assert!(fork.contains("#[fork]") && fork.contains("#[rank(1)]"), "{fork}");
    let (lost, reducing) = (lost_input(reduce).unwrap(), preferring(quoted(reduce)[1]));
    assert!(shifting.parse(&lost).is_ok() && reducing.parse(&lost).is_err(), "{lost}");
    assert!(reducing.parse("with (x).y:").is_err());
}

#[test]
fn a_fork_comes_first_where_every_choice_loses() {
    let rules = r#"rule s { ty d ";", e ";" } rule ty { ID } rule d { ID, "*" d }
        rule e { e "*" p, p } rule p { ID, "(" e ")" }"#;
    let help = only_error(rules).help;
    assert_eq!(
        quoted(&help[0]),
        ["#[fork]", "ID", "ty", "#[rank(1)]", r#"ty d ";""#, "s", r#"e ";""#, "s"]
    );
    let choices: Vec<_> = help.iter().filter(|help| help.contains("#[prefer]")).collect();
    assert_eq!(choices.len(), 2);
    let parsers = ["rule ty { ", "rule p { "]
        .map(|rule| parser(&rules.replace(rule, &format!("{rule}#[prefer] "))));
    for (side, choice) in choices.into_iter().enumerate() {
        let lost = lost_input(choice).unwrap();
        assert!(parsers[side].parse(&lost).is_err() && parsers[1 - side].parse(&lost).is_ok());
    }
}

#[test]
fn a_fork_is_offered_only_where_it_can_work() {
    let forks = |rules: &str| only_error(rules).help.iter().position(|h| h.contains("#[fork]"));
    let merged = r#"rule s { "p" a, "p" b "?", "q" b, "q" a "?" } rule a { ID } rule b { ID }"#;
    assert_eq!(forks(merged), Some(2), "after `ielr1` and `#[inline]`");
    let dangling = r#"rule s { "if" s, "if" s "else" s, ID }"#;
    assert_eq!(forks(dangling), Some(2), "after precedence and `#[prefer]`");
    assert_eq!(forks(&format!("#![algorithm(ll1)] {dangling}")), None);
    // Both readings are one alternative at the top, so no rank tells them apart.
    assert_eq!(forks(r#"rule e { e "+" e, ID }"#), None);
    assert_eq!(forks(r#"rule s { "if" s ("else" s)?, ID }"#), None);
}

#[test]
fn each_reduction_is_offered_with_the_reading_that_it_gives() {
    let rules = "rule s { a, b, c } rule a { ID } rule b { ID } rule c { ID }";
    let help = only_error(rules).help;
    for (help, rule) in help.iter().zip(["a", "b", "c"]) {
        assert_eq!(quoted(help), [rule, "#[prefer]", "ID", rule]);
        let start = format!("rule {rule} {{");
        let parser = parser(&rules.replace(&start, &format!("{start} #[prefer]")));
        assert_eq!(parser.tree("x"), format!("(s ({rule} x))"));
    }
    assert!(help[0].ends_with("the first reading") && help[1].ends_with("the second reading"));
}

#[test]
fn associativity_is_shown_on_the_example() {
    let help = only_error(r#"rule e { e "-" e, ID }"#).help;
    assert_eq!(quoted(&help[0]), [r#"(e "-" e) "-" e"#, "right", r#"e "-" (e "-" e)"#]);
}

#[test]
fn empty_rules_cause_no_false_alarm() {
    let help = only_error(r#"rule s { "a" s s, (), "b" }"#).help;
    assert!(help[0].contains("precedence") && !help[0].contains(LOSES), "{help:#?}");
}

#[test]
fn a_loss_names_its_entry_point_if_there_are_several() {
    let rules = format!(r#"pub rule other {{ "other" }} pub {WITH}"#);
    let help = only_error(&rules).help;
    assert!(help.last().unwrap().ends_with("would be refused by `with`"), "{help:#?}");
}

/// Over 500 productions, with `more` among the atoms of its expressions.
fn large_grammar(more: &str) -> String {
    let statements = (0..460).map(|n| format!(r#""k{n}" ID "of" ID "=" e0 "until" ID body, "#));
    let layers = (0..15).map(|n| format!(r#"rule e{n} {{ e{n} "o{n}" e{0}, e{0} }} "#, n + 1));
    format!(
        r#"rule file {{ "module" ID "version" ID body "end" "module" ID }}
        rule body {{ "begin" statement* "end" }} rule statement {{ {} }} {}
        rule e15 {{ ID, "(" e0 ")", {more} }}"#,
        statements.collect::<String>(),
        layers.collect::<String>()
    )
}

#[test]
fn an_example_is_the_smallest_phrase_that_shows_the_conflict() {
    let calls = large_grammar(r#"ID "(" argument ** "," ")""#);
    let error = only_error(&format!(
        r#"{calls} rule argument {{ label ":" ID, key ":" "*" }} rule label {{ ID }} rule key {{ ID }}"#
    ));
    let examples = error.details[1..].iter().map(|reading| {
        reading.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    });
    assert_eq!(examples.collect::<Vec<_>>(), [r#"ID • ":" ID"#, r#"ID • ":" "*""#]);
    assert!(error.text().lines().all(|line| line.chars().count() <= 100), "{}", error.text());
}

#[test]
fn a_phrase_that_is_wide_is_wrapped() {
    let words: String = (0..30).map(|n| format!("\"word{n}\" ")).collect();
    let rules =
        format!(r#"rule s {{ a {words} "1", b {words} "2" }} rule a {{ ID }} rule b {{ ID }}"#);
    let error = only_error(&rules);
    assert!(error.details[1].lines().all(|line| line.chars().count() <= 93), "{}", error.text());
    assert!(words.split(' ').all(|word| error.details[1].contains(word)), "{}", error.text());
}

#[test]
fn a_lost_sentence_is_found_deep_in_a_large_grammar() {
    let atoms = large_grammar(r#""with" item ":", "with" "(" item ")" ":""#);
    let rules = format!(r#"{atoms} rule item {{ e0 ("as" ID)? }}"#);
    let help = only_error(&rules).help;
    assert!(!help[0].contains(LOSES), "{help:#?}");
    let lost = lost_input(help.last().unwrap()).unwrap();
    let accepts = |help: &str| {
        let text = quoted(help)[1];
        parser(&rules.replace(text, &format!("#[prefer] {text}"))).parse(&lost).is_ok()
    };
    assert!(accepts(&help[0]) && !accepts(help.last().unwrap()), "{lost}");
}

#[test]
fn a_conflict_that_lr1_has_too_is_not_blamed_on_merging() {
    let merged = r#""p" a "x", "p" b "y", "q" b "x", "q" a "y""#;
    for real in [
        r#""r" "r" a "x" "1", "r" "r" b "x" "2""#,
        r#""r" "r" a "z" "1", "r" "r" b "z" "2""#,
        r#""r" "r" a "y" "1", "r" "r" b "y" "2""#,
    ] {
        let rules = format!("rule s {{ {merged}, {real} }} rule a {{ ID }} rule b {{ ID }}");
        let text = only_error(&rules).text();
        assert!(text.contains(r#"After `"r" "r" ID`, with"#), "{text}");
        assert!(!text.contains("one state") && !text.contains("ielr1"), "{text}");
    }
}

#[test]
fn merging_is_blamed_exactly_where_canonical_lr1_has_no_such_conflict() {
    // Each alternative puts `a` or `b`, which match the same, between two letters.
    let alternative = (0..3, prop::sample::select(&["a", "b"][..]), 0..3);
    let (blamed, cleared) = (Cell::new(0), Cell::new(0));
    let check = |alternatives: Vec<(i32, &str, i32)>| {
        let each = alternatives.iter().enumerate().map(|(index, (before, rule, after))| {
            format!(r#""p{before}" {rule} "t{after}" "u{index}","#)
        });
        let source = block(&format!(
            "{TOKENS} rule s {{ {} }} rule a {{ ID }} rule b {{ ID }}",
            each.collect::<String>()
        ));
        let [lalr, exact] = ["lalr1", "lr1"].map(|each| run::tables(&source, each).unwrap());
        let mut explainer = Explainer::new(&lalr);
        for conflict in lalr.lr.conflicts() {
            let is_real = exact.lr.conflicts().any(|other| other.terminal == conflict.terminal);
            prop_assert_eq!(explainer.explain(conflict).is_from_merging, !is_real);
            let count = if is_real { &cleared } else { &blamed };
            count.set(count.get() + 1);
        }
        Ok(())
    };
    random::runner(300).run(&prop::collection::vec(alternative, 4..8), check).unwrap();
    assert!(blamed.get() >= 10 && cleared.get() >= 10, "{blamed:?} and {cleared:?}");
}

/// The rule and the place in it of each alternative of the user's that `is_meant`.
fn places(cfg: &Cfg, rule: &str, is_meant: impl Fn(&str) -> bool) -> Vec<(usize, usize)> {
    let own = cfg.alternatives.iter().filter(|alternative| {
        let owner = &cfg.rules[alternative.rule];
        owner.kind == RuleKind::Written && owner.name == rule
    });
    let spellings = own.map(|alternative| cfg.spell(&alternative.symbols).replace('ε', "()"));
    let found = spellings.enumerate().filter(|(_, spelling)| is_meant(spelling));
    found.map(|(index, _)| (rule[1..].parse().unwrap(), index)).collect()
}

/// `source` with `attribute` before one alternative. A model writes `() ` before each.
fn with_attribute(source: &str, (rule, index): (usize, usize), attribute: &str) -> String {
    let lines = source.lines().map(|line| match line.split_once("{ ") {
        Some((head, body)) if head.starts_with(&format!("rule r{rule} ")) => {
            let mut alternatives: Vec<_> = body.split(", ").map(String::from).collect();
            alternatives[index].insert_str(0, attribute);
            format!("{head}{{ {}", alternatives.join(", "))
        }
        _ => line.into(),
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// The source of `model` once `help` is followed, as a user would who has only its text.
fn followed(model: &Model, help: &str) -> String {
    let mut source = model.source();
    let cfg = block(&source).cfg.unwrap();
    let words = quoted(help.lines().next().unwrap());
    if help.starts_with("write") {
        let (start, _) = words[0].rsplit_once(' ').unwrap();
        let is_meant = |text: &str| text.rsplit_once(' ').is_some_and(|parts| parts.0 == start);
        let mut model = model.clone();
        for (rule, index) in places(&cfg, words[1], is_meant) {
            *model.rules[rule][index].last_mut().unwrap() = Part::Rule(rule);
        }
        return model.source();
    }
    if help.contains("removes this conflict") {
        return format!("{} {source}", words[1]);
    }
    for line in help.lines() {
        let Some((_, instruction)) = line.split_once("put ") else { continue };
        let [attribute, targets @ ..] = &quoted(instruction)[..] else { panic!("{line}") };
        if *attribute == "#[inline]" {
            for rule in targets {
                source = source.replace(&format!("{rule} "), &format!("#[inline] {rule} "));
            }
            continue;
        }
        for target in targets.chunks(2) {
            for place in places(&cfg, target[1], |text| text == target[0]) {
                source = with_attribute(&source, place, attribute);
            }
        }
    }
    with_lines(&source, help)
}

/// What the random grammars came to.
#[derive(Debug, Default)]
struct Tally {
    /// Grammars whose first fix was applied.
    first_applied: Cell<usize>,
    /// Grammars whose first fix is a fork, which loses nothing by its nature.
    first_forks: Cell<usize>,
    lossless: Cell<usize>,
    lossy: Cell<usize>,
}

fn count(counter: &Cell<usize>) {
    counter.set(counter.get() + 1);
}

/// The longest sentences that are compared.
const LENGTH: usize = 6;

/// A fixed parser can be run only if no other error is left. To explain a grammar takes far longer
/// than to see that its conflicts reduce different things, and not just operators.
fn may_have_one_cause(tables: &Tables) -> bool {
    let conflicts: Vec<_> = tables.lr.conflicts().collect();
    let is_operator = |conflict: &&Decision| {
        let production = &tables.cfg.productions[conflict.reductions[0]];
        conflict.reductions.len() == 1
            && production.symbols.last() == Some(&Symbol::Rule(production.rule))
    };
    conflicts.first().is_some_and(|first| {
        conflicts.iter().all(is_operator)
            || (conflicts.iter())
                .all(|each| each.shifts == first.shifts && each.reductions == first.reductions)
    })
}

fn check_advice(model: &Model, tally: &Tally) -> Result<(), TestCaseError> {
    let source = block(&model.source());
    if !run::tables(&source, "lalr1").is_some_and(|tables| may_have_one_cause(&tables)) {
        return Ok(());
    }
    // Not through `Source::check`, which shows two errors with one place and headline as one.
    let mut found = Vec::new();
    explain::checked_tables(source.buildable().unwrap(), &source.options, &mut found);
    let [error] = &found[..] else { return Ok(()) };
    if !matches!(error.problem, Problem::Conflict { .. }) {
        return Ok(());
    }
    let is_sorted = error.help.is_sorted_by_key(|help| help.contains(LOSES));
    prop_assert!(is_sorted, "{}", error.text());
    if error.help[0].contains("#[fork]") {
        count(&tally.first_forks);
    }
    let mut earley = Earley::new(model);
    for (index, help) in error.help.iter().enumerate() {
        // Advice in general words has nothing to apply.
        if help.contains("#[fork]") || !help.contains(['`', ';']) {
            continue;
        }
        let fixed = followed(model, help);
        let left: Vec<_> = errors(&fixed).iter().map(Diagnostic::text).collect();
        prop_assert!(left.is_empty(), "{}\n{}\n{}", help, fixed, left.join("\n"));
        let parser = Parser::of(&fixed);
        if index == 0 {
            count(&tally.first_applied);
        }
        if let Some(lost) = lost_input(help).map(|lost| lost.replace(' ', "")) {
            prop_assert!(parser.parse(&lost).is_err(), "{} is accepted\n{}", lost, help);
            prop_assert!(accepts(model, &lost), "{} was no sentence\n{}", lost, help);
            count(&tally.lossy);
        } else {
            for sentence in earley.sentences(LENGTH) {
                prop_assert!(parser.parse(&sentence).is_ok(), "{} is lost\n{}", sentence, help);
            }
            count(&tally.lossless);
        }
    }
    Ok(())
}

fn accepts(model: &Model, input: &str) -> bool {
    Earley::new(model).sentences(input.len()).contains(input)
}

#[test]
fn a_fix_removes_the_conflict_and_loses_no_sentence_unless_it_says_so() {
    let operators = random::operators().prop_map(|model| Model { levels: Vec::new(), ..model });
    let models =
        prop_oneof![12 => random::grammar(false), 6 => random::grammar(true), 1 => operators];
    let tally = Tally::default();
    let outcome = random::runner(600).run(&models, |model| check_advice(&model, &tally));
    outcome.unwrap_or_else(|error| panic!("{error}"));
    assert!(tally.first_applied.get() >= 45 && tally.first_forks.get() >= 3, "{tally:?}");
    assert!(tally.lossless.get() >= 60 && tally.lossy.get() >= 5, "{tally:?}");
}
