//! Moving about in trees, and between offsets and positions.

use grammar_core::interpreter::{Capacity, TablesOnly};
use grammar_core::tables::Tables;
use grammar_runtime::__private::{Lexer, Parse, Settings};
use grammar_runtime::{ErrorKind, LineIndex, NodeKind, Position, Span};
use grammar_tests::earley::{END, Earley};
use grammar_tests::random::{self, Model};
use grammar_tests::run::{self, Parser};
use grammar_tests::trees::{Chopping, Dice, check_navigation, outline};
use std::cell::Cell;

#[test]
fn a_tree_is_the_same_wherever_its_chunks_end() {
    let tried = Cell::new(0);
    let check = |model: Model| {
        let source = run::block(&format!("{} skip \" \";", model.source()));
        let tables =
            ["lalr1", "ll1"].iter().filter_map(|algorithm| run::tables(&source, algorithm));
        for tables in tables.filter(Tables::is_free_of_conflicts) {
            let parser = Parser::new(&source, &tables);
            let prefixes = Earley::new(&model).prefixes(9, 40).into_iter();
            for (sentence, _) in prefixes.filter(|(_, next)| next.contains(&END)) {
                let input: String = sentence.chars().flat_map(|letter| [' ', letter]).collect();
                tried.set(tried.get() + 1);
                check_chopped(&parser, &(input + " "), tried.get());
            }
        }
        Ok(())
    };
    random::runner(150).run(&random::grammar(true), check).unwrap();
    assert!(tried.get() > 300, "{tried:?}");
}

#[test]
fn so_is_one_with_empty_symbols_before_long_chains() {
    let parser = Parser::of(
        r#"skip " ";
        pub rule file { "!"? chain ";"* nothing EOF }
        rule chain { nothing, chain item }
        rule item { "a", "b" nothing, "(" "!"? chain ")", ("c"? ("d"? sum)) "." }
        rule sum { "1", sum "+" "1" }
        rule nothing { () }"#,
    );
    for seed in 0..200 {
        check_chopped(&parser, " a b ( a ( ) b 1 + 1 + 1 . ) 1 + 1 . c d 1 . a ; ", seed);
    }
}

fn check_chopped(parser: &Parser, input: &str, seed: u64) {
    parser.interpreter.view(|syntax| {
        parser.lexer.view(|lexer| {
            let mut sink = Chopping::new(syntax.vocabulary, seed);
            let source = Lexer::<TablesOnly<str>>::new(lexer, input);
            Parse::<_, Capacity>::new(syntax, Settings::new(0))
                .run(source, drop, &mut sink)
                .unwrap();
            let plain = sink.plain(input.len());
            let tree = sink.builder.finish(Some(input), &[], |terminal| terminal);
            assert_eq!(outline(tree.root()), plain, "{input}");
            check_navigation(tree.root());
        });
    });
}

mod lists {
    grammar_macro::grammar! {
        skip r"\s+";
        skip COMMENT = r"#[^\n]*";
        token NAME = r"[a-z]+";
        left "+";
        pub rule list { "[" item ** "," "]" }
        rule item { NAME, list, item "+" item }
    }
}

mod external {
    grammar_macro::grammar! {
        extern char { "a" = 'a', "(" = '(', ")" = ')' }
        pub rule list { "(" ("a" | list)* ")" }
    }
}

#[test]
fn each_way_leads_where_it_says() {
    let tree = lists::Grammar::list().tree("[a, # note\n [b + c]] ").unwrap();
    let root = tree.root();
    let comment = root.leaf_at(5).unwrap();
    assert_eq!(
        (comment.kind(), comment.text()),
        (NodeKind::Trivia(lists::Terminal::COMMENT), Some("# note"))
    );
    assert_eq!(comment.parent(), Some(root));
    assert_eq!(comment.next_sibling().unwrap().next_sibling().unwrap().text(), Some("[b + c]"));
    assert_eq!(comment.previous_sibling().unwrap().kind(), NodeKind::Skipped);
    let above = root.leaf_at(13).unwrap().ancestors().map(|node| node.text().unwrap());
    assert_eq!(above.take(4).collect::<Vec<_>>(), ["b", "b", "b + c", "[b + c]"]);
    assert_eq!(root.covering(Span::new(13, 16)).unwrap().text(), Some("b + c"));
    assert_eq!(root.covering(21..21).unwrap().text(), Some(" "));
    assert_eq!((root.leaf_at(21), root.covering(0..22), comment.leaf_at(0)), (None, None, None));
}

#[test]
fn nodes_are_equal_by_identity_and_trees_by_content() {
    let [one, other, third] =
        ["[a]", "[a]", "[b]"].map(|text| lists::Grammar::list().tree(text).unwrap());
    assert!(one == other && one == one.clone() && one != third);
    assert!(one.root() == one.root() && one.root() != other.root());
}

#[test]
fn long_lists_chains_and_tokens_can_be_navigated() {
    let long = "a".repeat(70_000);
    let text =
        format!("[{}, {long}, {}]", ["[a, b] # c\n"; 200].join(","), ["d"; 1_200].join(" + "));
    let tree = lists::Grammar::list().tree(&text).unwrap();
    check_navigation(tree.root());
    assert!(tree.leaves().any(|leaf| leaf.text() == Some(&long)));
}

#[test]
fn recovered_trees_can_be_navigated() {
    let mut dice = Dice(1);
    for _ in 0..120 {
        let pieces = ["[", "]", ",", "a", "+", " ", "# c\n", "é"];
        let text: String = (0..dice.below(12)).map(|_| dice.pick(&pieces)).collect();
        for parser in [lists::Grammar::list(), lists::Grammar::list().without_repair()] {
            check_navigation(parser.recover_tree(&text).0.root());
        }
        let tokens =
            (0..dice.below(9)).map(|at| (dice.pick(&['a', '(', ')', '?']), 2 * at..2 * at + 1));
        check_navigation(external::Grammar::list().recover_tree(tokens).0.root());
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_span_past_4_gib_is_refused() {
    let tokens = [('(', 0..1), (')', (1 << 32) - 1..1 << 32)];
    let error = external::Grammar::list().tree(tokens.clone()).unwrap_err();
    assert!(error.to_string().contains("shorter than 4 GiB"), "{error}");
    assert_eq!((error.kind(), error.span().end), (ErrorKind::TooLong, 1 << 32));
    assert_eq!(external::Grammar::list().recover_tree(tokens).1, [error]);
    let tree = external::Grammar::list().tree([('(', 0..1), (')', 9..(1 << 32) - 1)]).unwrap();
    assert_eq!(tree.root().span().end, (1 << 32) - 1);
}

#[test]
fn a_tree_serializes_as_a_flat_list() {
    let tree = lists::Grammar::list().tree("[ #c\n]").unwrap();
    let json = serde_json::to_value(&tree).unwrap();
    let span = serde_json::json!({"start": 2, "end": 4});
    let comment = serde_json::json!({"kind": "trivia", "name": "COMMENT", "depth": 1, "span": span, "text": "#c"});
    assert_eq!(
        (json.as_array().unwrap().len(), &json[3], &json[0]["name"]),
        (6, &comment, &"list".into())
    );
    assert_eq!(serde_json::from_value::<Span>(span).unwrap(), Span::new(2, 4));
}

#[test]
fn an_error_serializes_as_what_its_methods_give() {
    let error = lists::Grammar::list().recover("[").errors.remove(0);
    let span = |start, end| serde_json::json!({"start": start, "end": end});
    let wanted = serde_json::json!({
        "kind": "unexpected_end",
        "message": error.message().to_string(),
        "span": span(1, 1),
        "found": "end of input",
        "expected": ["NAME", "\"[\"", "\"]\""],
        "unclosed": {"terminal": "\"[\"", "span": span(0, 1)},
        "hint": null,
        "repair": [{"action": "insert", "span": span(1, 1), "old": null, "new": "\"]\""}],
    });
    assert_eq!(serde_json::to_value(&error).unwrap(), wanted);
}

#[test]
fn positions_agree_with_counting() {
    let mut dice = Dice(2);
    for _ in 0..300 {
        let text: String =
            (0..dice.below(12)).map(|_| dice.pick(&['a', '\n', '\r', 'é', '漢', '😀'])).collect();
        let lines = LineIndex::new(&text);
        for offset in 0..text.len() + 2 {
            let is_start = |&at: &usize| {
                text.is_char_boundary(at) && text.get(at.wrapping_sub(1)..at + 1) != Some("\r\n")
            };
            let start = (0..=offset.min(text.len())).rfind(is_start).unwrap();
            let before = text[..start].replace("\r\n", "\n").replace('\r', "\n");
            let (line, last) = before.split('\n').enumerate().last().unwrap();
            let position = Position { line, column: last.chars().count() };
            let utf16 = Position { line, column: last.encode_utf16().count() };
            assert_eq!(
                (lines.position(offset), lines.utf16_position(offset)),
                (position, utf16),
                "{text:?}"
            );
            assert_eq!(
                (lines.offset(position), lines.utf16_offset(utf16)),
                (start, start),
                "{text:?}"
            );
        }
    }
    let lines = LineIndex::new("😀\r\nb");
    let places = [(0, 1), (0, usize::MAX), (7, 0)].map(|(line, column)| Position { line, column });
    assert_eq!(places.map(|place| lines.utf16_offset(place)), [0, 4, 7]);
}
