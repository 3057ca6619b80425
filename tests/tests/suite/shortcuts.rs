//! The shortcuts of the tables that `parse` runs: they do save work, and change nothing else.

use grammar_core::interpreter::{Capacity, Interpreter, TablesOnly};
use grammar_core::pack::{LexerTable, Purpose};
use grammar_core::util::IdSet;
use grammar_runtime::__private::{Full, Halt, Lexer, Parse, Settings, Sink, Token};
use grammar_tests::run::{self, Parser};
use std::convert::Infallible;

/// A rule for each of `count` levels, whose operators are letters from `a`, the loosest, on.
fn levels(count: u8, atoms: &str) -> String {
    let levels = (0..count)
        .map(|n| format!(r#"rule e{n} {{ e{0}, e{n} "{1}" e{0} }}"#, n + 1, char::from(b'a' + n)));
    format!(r#"{} rule e{count} {{ "1", "(" e0 ")", {atoms} }}"#, levels.collect::<String>())
}

struct Reductions(usize);

impl Sink<()> for Reductions {
    type Error = Infallible;

    fn shift(&mut self, _: Token, _: Option<()>) -> Result<(), Full> {
        Ok(())
    }

    fn reduce<T>(&mut self, id: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<Infallible>> {
        self.0 += 1;
        Ok(then(id))
    }
}

/// How many reductions `input` takes, if no production of `rules` computes anything.
fn reductions(rules: &str, input: &str) -> usize {
    let source = run::block(rules);
    let (block, tables) = (source.block().unwrap(), run::tables(&source, "lalr1").unwrap());
    let idle = IdSet::of(tables.cfg.productions.len(), tables.cfg.productions.ids());
    let parser = Interpreter::with_purpose(&tables, Some(block), Purpose::Fast(&idle)).unwrap();
    let mut count = Reductions(0);
    LexerTable::new(block.lexer.as_ref().unwrap()).view(|lexer| {
        parser
            .view(|syntax| {
                let tokens = Lexer::<TablesOnly<str>>::new(lexer, input);
                Parse::<_, Capacity>::new(syntax, Settings::new(0)).run(tokens, drop, &mut count)
            })
            .unwrap()
    });
    count.0
}

#[test]
fn a_chain_of_unit_reductions_is_one_step_however_long() {
    for count in [4, 12, 24] {
        let rules = levels(count, "");
        assert_eq!(reductions(&rules, "1"), 1);
        // One for each of three operands, and one for each operator.
        assert_eq!(reductions(&rules, "1a1b1"), 5, "{count} levels");
    }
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
