//! The shortcuts of the tables that `parse` runs: they do save work, and change nothing else.

use grammar_core::pack::{self, Cells, ParserTable, Purpose, Words};
use grammar_core::util::{Id, IdSet};
use grammar_runtime::__private::{ACCEPT, END, NONE};
use grammar_tests::random;
use grammar_tests::run::{self, Parser};
use proptest::prelude::*;
use proptest::{collection, sample};
use std::cell::Cell;

/// A rule for each of `count` levels, whose operators are letters from `a`, the loosest, on.
fn levels(count: u8, atoms: &str) -> String {
    let levels = (0..count)
        .map(|n| format!(r#"rule e{n} {{ e{0}, e{n} "{1}" e{0} }}"#, n + 1, char::from(b'a' + n)));
    format!(r#"{} rule e{count} {{ "1", "(" e0 ")", {atoms} }}"#, levels.collect::<String>())
}

/// The unit reductions between the `"1"` and the end of an input that is only that.
fn unit_steps(rules: &str) -> usize {
    let tables = run::tables(&run::block(rules), "lalr1").unwrap();
    let (productions, terminals) = (&tables.cfg.productions, &tables.cfg.terminals);
    let idle = IdSet::of(productions.len(), productions.ids());
    let Ok(ParserTable::Lr(table)) = pack::parser(&tables, Purpose::Fast(&idle)) else {
        panic!("it is LR")
    };
    let Cells::Dense(cells, 0) = &table.cells else { panic!("it is small") };
    let word = |words: &Words, index: usize| u16::from_le_bytes(words.0.as_chunks().0[index]);
    let cell = |row: u16, column: u16| word(cells, usize::from(row + column));
    let one = terminals.ids().find(|&each| terminals[each].name.contains('1')).unwrap();
    let start = word(&table.starts, 0);
    let (mut row, mut steps) = (cell(start, one.index() as u16), 0);
    while cell(row, END) != ACCEPT {
        let production = usize::from(cell(row, END) - table.first_fused) - 2 * productions.len();
        row = match word(&table.productions, 4 * production + 3) {
            NONE => cell(start, word(&table.productions, 4 * production + 2)),
            constant => constant,
        };
        steps += 1;
    }
    steps
}

#[test]
fn a_chain_of_unit_reductions_is_one_step_however_long() {
    assert_eq!([4, 12, 24].map(|count| unit_steps(&levels(count, ""))), [1; 3]);
}

/// `Parser::parse` compares what actions see, and what errors say, with and without shortcuts.
#[test]
fn chains_that_end_at_different_levels_parse_as_without_shortcuts() {
    let rules = levels(5, r#""[" e2 "]", "[" e2 "a" item "]""#) + r#"rule item { e1, e1 "!" }"#;
    let parser = Parser::of(&rules);
    let (mut inputs, mut valid) = (vec![String::new()], 0);
    while let Some(input) = inputs.pop() {
        let outcome = parser.parse(&input);
        valid += usize::from(outcome.is_ok());
        if input.len() < 7 && outcome.err().is_none_or(|(at, _)| at == input.len()) {
            inputs.extend("1abde[]!".chars().map(|next| format!("{input}{next}")));
        }
    }
    assert!(valid > 100, "only {valid} inputs were valid");
}

/// Ambiguous grammars whose groups, options and lists lie within each other, and have ranks around them.
fn nested_helpers() -> impl Strategy<Value = String> {
    let symbol = sample::select(&[r#""a""#, r#""b""#, "x", "y"][..]).prop_map(String::from);
    let item = symbol.prop_recursive(3, 6, 2, |inner| {
        let form = sample::select(&["?", "+", r#" ++ "b""#, r#" ++? "b""#, r#" **? "b""#][..]);
        prop_oneof![
            (inner.clone(), form).prop_map(|(item, form)| format!("({item}{form})")),
            [inner.clone(), inner].prop_map(|[one, other]| format!("({one} | {other})")),
        ]
    });
    let ranks = collection::vec(0..3, 6);
    ([item.clone(), item.clone(), item], ranks).prop_map(|([one, two, three], rank)| {
        let rank = |index: usize| format!("#[rank({})]", rank[index] / 2);
        format!(
            r#"rule s {{ {} {one}, {} {two} {three} }} rule x {{ {} "a", {} "a" "b" }} rule y {{ {} x, {} "a"+ }}"#,
            rank(0), rank(1), rank(2), rank(3), rank(4), rank(5)
        )
    })
}

#[test]
fn shortcuts_through_helpers_leave_the_same_reading_to_survive() {
    let [valid, shortened] = [(); 2].map(|()| Cell::new(0));
    let inputs: Vec<String> = (1..64_u32)
        .map(|bits| format!("{bits:b}")[1..].replace('0', "a").replace('1', "b"))
        .collect();
    let check = |rules: String| {
        let source = run::block(&format!("#![allow(unused)] {rules}"));
        let Some(tables) = run::tables(&source, "glr") else { return Ok(()) };
        let parser = Parser::new(&source, &tables);
        for (input, _) in inputs.iter().zip(parser.parse_each(&inputs)).filter(|it| it.1.is_ok()) {
            valid.set(valid.get() + 1);
            shortened.set(shortened.get() + usize::from(parser.reductions_left_out(input) > 0));
        }
        Ok(())
    };
    random::runner(200).run(&nested_helpers(), check).unwrap();
    assert!(valid.get() > 500 && shortened.get() > 200, "{valid:?}, {shortened:?}");
}
