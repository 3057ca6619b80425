//! Recovery on damaged Lua and Python files.

use crate::table;
use grammar::{Span, TerminalKind};
use grammar_benches::inputs;
use grammar_benches::lua::Grmtools;
use grammar_benches::recovery::damage::{Case, Damager, Kind, Original};
use grammar_benches::recovery::judge::Outcome;
use grammar_benches::recovery::methods;
use grammar_benches::timing::timed;
use grammar_examples::{lua, python};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Every so many files are damaged, from this one on. The prices of repairs were set on others.
const EVERY: usize = 8;
const FIRST: usize = 3;
/// A sort of token has a figure of its own if there are this many cases of it.
const ENOUGH: usize = 20;

struct Language<'a> {
    name: &'a str,
    files: Vec<String>,
    tokens: fn(&str) -> Vec<Token>,
    first_error: fn(&str) -> Option<usize>,
    is_keyword: fn(&str) -> bool,
    /// The ten tokens that give its text a structure.
    structure: [&'a str; 10],
    methods: Vec<Method<'a>>,
}

/// A terminal's number, which text that is no token lacks, and a span.
type Token = (Option<u16>, Span);

/// A parser's name, whether it says how it mended the text, and its recovery.
type Method<'a> = (&'a str, bool, &'a dyn Fn(&str) -> Outcome);

macro_rules! language {
    ($name:literal, $module:ident, $structure:expr, $methods:expr) => {
        Language {
            name: $name,
            files: inputs::$module(),
            tokens: |text| {
                let each = $module::Terminal::tokenize(text);
                each.map(|token| {
                    token.map_or((None, Span::default()), |(kind, span)| (Some(kind.index()), span))
                })
                .collect()
            },
            first_error: |text| $module::parse(text).err().map(|error| error.span().start),
            is_keyword: |word| {
                word.chars().all(char::is_alphabetic) && $module::Terminal::literal(word).is_some()
            },
            structure: $structure,
            methods: $methods,
        }
    };
}

pub fn run() {
    let sitter = |language: tree_sitter::Language| {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language).expect("the versions fit");
        let parser = RefCell::new(parser);
        move |text: &str| methods::tree_sitter(&mut parser.borrow_mut(), text)
    };
    let grmtools = Grmtools::default();
    report(&language!(
        "Lua",
        lua,
        ["end", "=", "function", "(", ")", "{", "}", ",", "do", "then"],
        vec![
            ("grammar", true, &|text| methods::ours(lua::Grammar::block().recover(text))),
            ("panic mode alone", false, &|text| methods::ours(
                lua::Grammar::block().without_repair().recover(text)
            )),
            ("grmtools", true, &|text| grmtools.recover(text)),
            ("tree-sitter", true, &sitter(tree_sitter_lua::LANGUAGE.into())),
        ]
    ));
    report(&language!(
        "Python",
        python,
        ["def", "=", "(", ")", "[", "]", "{", "}", ",", "if"],
        vec![
            ("grammar", true, &|text| methods::ours(python::Grammar::module().recover(text))),
            ("ruff", false, &methods::ruff),
            ("tree-sitter", true, &sitter(tree_sitter_python::LANGUAGE.into())),
        ]
    ));
}

fn report(language: &Language<'_>) {
    let valid = language
        .files
        .iter()
        .skip(FIRST)
        .step_by(EVERY)
        .filter(|text| (language.first_error)(text).is_none());
    let spans = |text| (language.tokens)(text).into_iter().map(|(_, span)| span);
    let files: Vec<_> = valid.map(|text| Original::new(text, spans(text))).collect();
    let mut damager =
        Damager { first_error: &language.first_error, is_keyword: &language.is_keyword, seed: 1 };
    let (mut rows, mut by_token, mut all_added) = (Vec::new(), Vec::new(), Vec::new());
    for (kind, damage) in Kind::ALL {
        let rounds = if kind == Kind::OneToken { 1 } else { 3 };
        let each = (0..rounds).flat_map(|_| &files);
        let cases: Vec<_> = each.flat_map(|file| damager.cases(kind, file)).collect();
        for &method in language.methods.iter().filter(|_| !cases.is_empty()) {
            let score = Score::of(language, method, kind, &cases);
            rows.push(
                [
                    vec![format!("{damage} ({})", cases.len()), method.0.into()],
                    score.cells(method.1),
                ]
                .concat(),
            );
            if method.0 == language.methods[0].0 {
                all_added.extend(&score.added);
            }
            if by_token.is_empty() {
                let sorts = score.back.iter().filter(|(_, (_, all))| *all >= ENOUGH);
                by_token = sorts
                    .map(|(token, &(back, all))| {
                        vec![format!("`{token}`"), all.to_string(), share(back, all)]
                    })
                    .collect();
                let mean = score.mean_of(&language.structure);
                by_token.push(vec![
                    format!("the mean of `{}`", language.structure.join(" ")),
                    String::new(),
                    mean,
                ]);
                by_token.push(vec![
                    "any, as often as it occurs".into(),
                    String::new(),
                    score.by_frequency(&files),
                ]);
            }
        }
    }
    let heads = [
        "damage (cases)",
        "",
        "the tokens back",
        "an error for each fault",
        "a value",
        "median added",
        "most added",
    ];
    table(&format!("Recovery on {} files", language.name), &heads, rows);
    all_added.sort_by(f64::total_cmp);
    if let Some(median) = all_added.get(all_added.len() / 2) {
        println!("\nOver all kinds of damage, the median time that we add is {median:.2} ms.");
    }
    table(
        &format!("{}: the tokens back, by the token deleted", language.name),
        &["", "cases", ""],
        by_token,
    );
}

fn share(part: usize, all: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / all as f64)
}

#[derive(Default)]
struct Score<'a> {
    /// For each token deleted: how often the original tokens came back, and of how many cases.
    back: BTreeMap<&'a str, (usize, usize)>,
    /// The cases with exactly one error; or with three faults, with an error for each.
    reported: usize,
    values: usize,
    /// The milliseconds over those for the valid file, for each fault, in order.
    added: Vec<f64>,
}

impl<'a> Score<'a> {
    fn of(
        language: &Language<'_>,
        (_, _, recover): Method<'_>,
        kind: Kind,
        cases: &[Case<'a>],
    ) -> Self {
        let terminals =
            |text: &str| (language.tokens)(text).into_iter().map(|(terminal, _)| terminal);
        let mut score = Self::default();
        for case in cases {
            let valid_time = timed(|| recover(case.original)).1;
            let (outcome, time) = timed(|| recover(&case.text));
            let back = score.back.entry(case.deleted).or_default();
            back.0 += usize::from(
                outcome.gives_back(&case.text, |text| terminals(text).eq(terminals(case.original))),
            );
            back.1 += 1;
            let is_reported = if kind == Kind::ThreeFaults {
                outcome.reports_all(case)
            } else {
                outcome.errors.len() == 1
            };
            score.reported += usize::from(is_reported);
            score.values += usize::from(outcome.has_value);
            score.added.push(
                time.saturating_sub(valid_time).as_secs_f64() * 1e3
                    / case.faults.len().max(1) as f64,
            );
        }
        score.added.sort_by(f64::total_cmp);
        score
    }

    /// How often the tokens come back, if each of these `sorts` is as likely to be deleted as any other.
    fn mean_of(&self, sorts: &[&str]) -> String {
        let known = sorts.iter().filter_map(|&sort| self.back.get(sort));
        let shares: Vec<_> = known.map(|&(back, all)| back as f64 / all as f64).collect();
        format!("{:.1}%", 100.0 * shares.iter().sum::<f64>() / shares.len() as f64)
    }

    /// How often the tokens come back, if each in the `files` is as likely to be deleted as any other.
    fn by_frequency(&self, files: &[Original<'_>]) -> String {
        let (mut weighted, mut total) = (0.0, 0.0);
        for (token, &(back, all)) in &self.back {
            let count = files.iter().map(|file| file.count(token)).sum::<usize>() as f64;
            weighted += count * back as f64 / all as f64;
            total += count;
        }
        format!("{:.1}%", 100.0 * weighted / total)
    }

    fn cells(&self, tells_edits: bool) -> Vec<String> {
        let cases = self.added.len();
        let back = self.back.values().map(|(back, _)| back).sum();
        vec![
            if tells_edits { share(back, cases) } else { String::new() },
            share(self.reported, cases),
            share(self.values, cases),
            format!("{:.2} ms", self.added[cases / 2]),
            format!("{:.0} ms", self.added[cases - 1]),
        ]
    }
}
