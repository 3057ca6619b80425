//! Documents in random grammars, against a fresh parse after each edit.

use grammar_core::tables::Tables;
use grammar_runtime::__private::Settings;
use grammar_tests::earley::{END, Earley};
use grammar_tests::interpreted::Interpreted;
use grammar_tests::random::{self, Model};
use grammar_tests::run::{self, Parser};
use grammar_tests::trees::Dice;
use std::cell::Cell;

#[test]
fn what_follows_a_complete_root_is_kept() {
    let parser = Parser::of(r##"skip NOTE = "#"; pub rule file { "(" "a"* ")" }"##);
    parser.interpreter.view(|syntax| {
        parser.lexer.view(|lexer| {
            let mut document = Interpreted::new(syntax, lexer, Settings::new(0), 1);
            let edits = [
                (0..0, "(aaaaaaaaaaaa)"),
                (14..14, "############"),
                (26..26, "#"),
                (27..27, "$"),
                (14..28, ""),
            ];
            let errors = edits.map(|(range, new)| document.check_edit(range, new).unwrap());
            assert_eq!(errors, [0, 0, 0, 1, 0]);
        });
    });
}

#[test]
fn random_grammars_agree_with_a_fresh_parse() {
    // So many edits left no error, some errors, and an error that no patch mends.
    let (grammars, counts) = (Cell::new(0), [const { Cell::new(0) }; 3]);
    // Recovery looks some way back, so errors are independent only with long gaps between them.
    let far = " ".repeat(2_100);
    let check = |model: Model| {
        grammars.set(grammars.get() + 1);
        let seed = grammars.get();
        let inner = model.source();
        let first = inner.split("rule ").nth(1).unwrap().split([' ', '{']).next().unwrap();
        let recovery = if seed % 3 == 0 { r#"error ";","# } else { "" };
        let source = run::block(&format!(
            r##"skip r" +"; skip NOTE = r"#[^#]*#"; pub rule file {{ item* }}
            rule item {{ {recovery} {first} ";", "(" item* ")" }} {}"##,
            inner.replace("pub rule", "rule"),
        ));
        let algorithm = ["lalr1", "ll1", "ll2", "glr", "lr1"][seed % 5];
        let is_usable = |tables: &Tables| tables.is_free_of_conflicts();
        let Some(tables) = run::tables(&source, algorithm).filter(is_usable) else { return Ok(()) };
        let prefixes = Earley::new(&model).prefixes(6, 20).into_iter();
        let items: Vec<_> =
            prefixes.filter(|(_, next)| next.contains(&END)).map(|(text, _)| text + ";").collect();
        let mut pieces: Vec<&str> = items.iter().map(String::as_str).collect();
        if pieces.is_empty() {
            return Ok(());
        }
        // Repairs are slow in a build without optimisation, so few grammars have them.
        let settings = Settings {
            repairs: seed % 16 == 0,
            max_errors: 2 + seed % 7,
            swaps: false,
            ..Settings::new(0)
        };
        let mut dice = Dice(seed as u64);
        let mut start = String::new();
        for group in 0..4 {
            let items: String = (0..4).map(|_| dice.pick(&pieces)).collect();
            start += &if group % 2 == 0 { format!("({items})") } else { items };
            start += if settings.repairs { " " } else { &far };
        }
        pieces.extend(["a", "b", "c", "d", ";", "(", ")", "#", "$", "();"]);
        let parser = Parser::new(&source, &tables);
        parser.interpreter.view(|syntax| {
            parser.lexer.view(|lexer| {
                let mut document = Interpreted::new(syntax, lexer, settings, 1 + seed % 4);
                document.check_edit(0..0, &start);
                let mut undo = Vec::new();
                for _ in 0..25 {
                    let text = &document.text;
                    let places: Vec<_> = text
                        .match_indices(|c| c != ' ')
                        .map(|(at, _)| at)
                        .chain([text.len()])
                        .collect();
                    let at = dice.pick(&places);
                    let (range, new) = match dice.below(5) < undo.len() {
                        true => undo.pop().unwrap(),
                        false => {
                            let (end, new) =
                                ((at + dice.below(3)).min(text.len()), dice.pick(&pieces));
                            undo.push((at..at + new.len(), text[at..end].to_owned()));
                            (at..end, new.to_owned())
                        }
                    };
                    let count =
                        &counts[document.check_edit(range, &new).map_or(2, |errors| errors.min(1))];
                    count.set(count.get() + 1);
                }
            });
        });
        Ok(())
    };
    random::runner(80).run(&random::grammar(true), check).unwrap();
    assert!(counts.iter().all(|count| count.get() > 20), "{counts:?}");
}
