//! Tokens that depend on more than their text: on the parser, on what is around them, or on a state.

use crate::expected;
use grammar_runtime::{ErrorKind, NodeKind};
use grammar_tests::run;
use std::collections::VecDeque;

/// Runs `$test` on a grammar under LR and under LL.
macro_rules! under_both {
    ({ $($grammar:tt)* } $test:block) => {{
        {
            grammar_macro::grammar! { $($grammar)* }
            $test
        }
        {
            grammar_macro::grammar! { #![algorithm(ll1)] $($grammar)* }
            $test
        }
    }};
}

/// The diagnostics of a block, which must be the same under LR and under LL.
fn complaints(block: &str) -> Vec<String> {
    let [lr, ll] = ["lalr1", "ll1"].map(|algorithm| {
        let tokens = format!("#![algorithm({algorithm})] {block}").parse().unwrap();
        let diagnostics = grammar_core::pipeline::compile(tokens).diagnostics;
        diagnostics.iter().map(|found| found.text()).collect::<Vec<_>>()
    });
    assert_eq!(lr, ll);
    lr
}

#[test]
fn generics_close_beside_a_shift() {
    under_both!({
        skip " ";
        token NAME = r"[A-Za-z]";
        #[contextual] token SHIFT = ">>";
        pub rule line -> String { "type" ty => "type".into(), comparison }
        rule ty { NAME ("<" ty ">")? }
        rule comparison -> String { a:shift ">" b:shift => format!("({a} > {b})"), shift }
        rule shift -> String { a:shift ">>" b:NAME => format!("({a} >> {b})"), name:NAME => name.into() }
    } {
        assert_eq!(parse("type A<B<C>>").unwrap(), "type");
        assert_eq!(parse("a > b >> c").unwrap(), "(a > (b >> c))");
        assert_eq!(parse("type A<B>>").unwrap_err().span().range(), 9..10);
        assert_eq!(Grammar::line().tree("type A<B<C>>").unwrap().root().text(), Some("type A<B<C>>"));
        assert_eq!(Grammar::line().recover("type A<,B<C>>").errors.len(), 1);
        let terminals: Vec<_> = Terminal::tokenize("C>>").map(|token| token.unwrap().0).collect();
        assert_eq!(terminals, [Terminal::NAME, Terminal::SHIFT]);
    });
}

#[test]
fn a_slash_divides_or_opens_a_regular_expression() {
    under_both!({
        skip " ";
        token NAME = r"[a-z]";
        #[contextual] token RE = r"/[^/\n]+/";
        pub rule line -> Vec<&'input str> { NAME "=" operands:operand ++ "/" => operands }
        rule operand -> &'input str { NAME, RE }
    } {
        assert_eq!(parse("x = a / b / c").unwrap(), ["a", "b", "c"]);
        assert_eq!(parse("x = /b/").unwrap(), ["/b/"]);
        assert_eq!(parse("x = /a/ / / b /").unwrap(), ["/a/", "/ b /"]);
        assert_eq!(expected(&parse("x = a /").unwrap_err()), ["NAME", "RE"]);
    });
}

#[test]
fn a_look_ahead_keeps_ranges_and_calls_from_floats() {
    under_both!({
        fragment DIGITS = r"[0-9](_?[0-9])*";
        token INT = r"(?&DIGITS)";
        token FLOAT = r"(?&DIGITS)\.((?&DIGITS)|(?![.a-z_]))";
        pub rule expr -> &'static str {
            FLOAT => "float",
            INT ".." INT => "range",
            INT "." "max" "(" INT ")" => "call",
        }
    } {
        let kinds = ["1.", "1_0.5", "1..2", "1.max(2)"].map(|text| parse(text).unwrap());
        assert_eq!(kinds, ["float", "float", "range", "call"]);
    });
}

#[test]
fn a_directive_starts_its_line() {
    under_both!({
        skip r"[ \n]";
        token DIRECTIVE = r"(?m)^#[a-z]+";
        pub rule words -> Vec<&'input str> { (DIRECTIVE | "#" | "if")* }
    } {
        assert_eq!(parse("#if #if\n#if").unwrap(), ["#if", "#", "if", "#if"]);
        assert_eq!(parse("\u{feff}#if").unwrap(), ["#if"]);
    });
    let said = complaints(r#"token A = r"a^b"; rule s { A }"#).concat();
    assert!(said.contains("cannot stand here") && !said.contains("leave it out"), "{said}");
}

#[test]
fn the_end_of_input_ends_a_line() {
    under_both!({
        token ID = r"[a-z]+";
        token NL = "\n";
        skip " ";
        pub rule lines -> Vec<std::ops::Range<usize>> { line* }
        rule line -> std::ops::Range<usize> { at:@span ID (NL | EOF) => at.range() }
    } {
        assert_eq!(parse("a\nb").unwrap(), [0..2, 2..3]);
        assert_eq!(parse("a\nb  ").unwrap(), [0..2, 2..3]);
        assert_eq!(parse("a\nb\n").unwrap(), [0..2, 2..4]);
        assert_eq!(expected(&parse("a b").unwrap_err()).len(), 2);
        assert_eq!(Grammar::lines().tree("a\nb ").unwrap().root().text(), Some("a\nb "));
        let recovered = Grammar::lines().recover("a b\nc");
        assert_eq!((recovered.errors.len(), recovered.value.is_some()), (1, true));
    });
    for rules in ["rule s { \"a\" EOF* }", "rule s { (\"a\" | EOF)+ }", "rule s { \"a\", EOF s }"] {
        assert!(complaints(rules)[0].contains("`EOF` takes no input"), "{rules}");
    }
}

#[test]
fn a_token_that_its_mode_lacks_is_warned_of() {
    let block = |base| {
        format!(
            r#"token ID = r"[a-z]"; token LP = "(" push inner; mode inner {base} {{ token RP = ")" pop; }}
            rule e {{ ID, LP e RP }}"#
        )
    };
    let said = complaints(&block(""));
    assert!(said.len() == 1 && said[0].contains("a mode that has no ID"), "{said:?}");
    assert_eq!(complaints(&block("extends main")), [""; 0]);
}

#[test]
fn a_byte_that_becomes_a_character_is_warned_of() {
    let said =
        |regex| complaints(&format!(r#"#![input(bytes)] token A = r"{regex}"; rule s {{ A }}"#));
    for plain in [r"\xff[a-z]+", r"(?-u:\xff)[a-zé]+", r"\u{ff}[a-zé]+", r"\\xff[a-zé]+"] {
        assert_eq!(said(plain), [""; 0], "{plain}");
    }
    let warning = said(r"\xff[a-zé]+").concat();
    assert!(warning.contains(r"(?-u:\xff)") && warning.contains(r"\u{ff}"), "{warning}");
}

#[test]
fn layout_gives_blocks() {
    under_both!({
        skip r"[ \t]+" | r"\\\r?\n";
        skip COMMENT = r"#[^\r\n]*";
        token NAME = r"[a-z]+";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; join "(" ")"; }
        pub rule block -> String { lines:line* => lines.concat() }
        rule line -> String {
            name:NAME ("(" NAME* ")")? NEWLINE => format!("{name};"),
            name:NAME ":" NEWLINE INDENT body:block DEDENT => format!("{name}[{body}]"),
        }
    } {
        for text in [
            "a:\n  b:\n    c\n  d\ne\n",
            "a:\n  b:\n    c\n  d\ne",
            "a:\n  b:\n    c\n  d\ne\n   # last",
            "\n \na:\n     \n  b:\n\t\n    c\n  d\ne\n  ",
            "a:\n  b:\n# less\n    c # after\n       # more\n  d\ne\n",
            "a:\r\n  b:\r\n\r\n    c\r\n  d\r\ne\r\n",
            "a:\r  b:\r    c\r  d\re\r",
            "\u{feff}a:\n\tb:\n\t\tc\n\td\ne\n",
            "a:\n  b:\n    c(\nx\n       y\n)\n  d \\\n(z)\ne\n",
        ] {
            assert_eq!(parse(text).unwrap(), "a[b[c;]d;]e;", "{text:?}");
            assert_eq!(Grammar::block().tree(text).unwrap().root().text(), Some(text));
        }
        assert_eq!(parse("a:\n b:\n  c").unwrap(), "a[b[c;]]");
        for (text, offset, words) in [
            ("a:\n    b\n  c\n", 11, "not to the level of any open block"),
            ("a:\n\tb\n        c\n", 14, "depends on the width of a tab"),
            ("a\n  b\n", 4, "INDENT"),
        ] {
            let error = parse(text).unwrap_err();
            assert_eq!(error.span().start, offset, "{text:?}");
            assert!(error.to_string().contains(words), "{error}");
            let recovered = Grammar::block().recover(text);
            assert_eq!((recovered.errors.len(), recovered.value.is_some()), (1, true), "{text:?}");
        }
        let deep = |levels| (0..levels).map(|level| " ".repeat(level) + "a:\n").collect::<String>() + &" ".repeat(levels) + "b";
        assert!(parse(&deep(128)).is_ok());
        assert_eq!(parse(&deep(129)).unwrap_err().kind(), ErrorKind::TooDeep);
        let tree = Grammar::block().tree("a: # one\n  # two\n  b").unwrap();
        let comments = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Trivia(Terminal::COMMENT));
        assert_eq!(comments.flat_map(|leaf| leaf.text()).collect::<Vec<_>>(), ["# one", "# two"]);
    });
}

#[test]
fn layout_works_on_bytes_in_any_case_with_tab_stops_and_hints() {
    under_both!({
        #![input(bytes)]
        #![ignore_case]
        skip r"[ \t]+";
        layout { newline NL; indent IN; dedent OUT; tab 4; }
        pub rule block -> usize { counts:line+ => counts.iter().sum() }
        rule line -> usize { "go" NL => 1, "twice" NL IN count:block OUT => 2 * count }
        hint "twice\ngo" => "indent the next line";
    } {
        assert_eq!(parse(b"Twice\n\tGO\n    go\n  \tgo\ngo").unwrap(), 7);
        assert_eq!(parse(b"twice\ngo\n").unwrap_err().hint(), Some("indent the next line"));
    });
}

#[test]
fn layout_without_blocks_ignores_indentation() {
    let parser = run::Parser::of(r#"skip " "; layout { newline NL; } rule s { ("a" NL)* }"#);
    assert!(parser.parse("  a\n\n a\n     a").is_ok() && parser.parse("a a").is_err());
}

fn remember(pending: &mut VecDeque<String>, opener: &str, _: &str) -> Option<usize> {
    pending.push_back(opener[2..].into());
    Some(0)
}

fn body(pending: &mut VecDeque<String>, _: &str, rest: &str) -> Option<usize> {
    let end = format!("\n{}", pending.pop_front()?);
    Some(rest.find(&end)? + end.len())
}

#[test]
fn two_here_documents_open_on_one_line() {
    under_both!({
        state VecDeque<String>;
        skip r"[ \n]";
        token START = r"<<[A-Z]+" scan remember;
        token BODY = "\n" scan body;
        pub rule calls -> Vec<Vec<&'input str>> { call* }
        rule call -> Vec<&'input str> { "f" "(" START ** "," ")" bodies:BODY* => bodies }
    } {
        let bodies = [vec!["\none\nA", "\nf(\nB"], vec![]];
        assert_eq!(parse("f(<<A, <<B)\none\nA\nf(\nB\nf()\n").unwrap(), bodies);
        let recovered = Grammar::calls().recover("f(<<A <<B)\none\nA\nf(\nB\nf()\n");
        assert_eq!((recovered.errors.len(), recovered.value.unwrap()), (1, bodies.into()));
    });
}

#[test]
fn a_mode_extends_another_and_switches() {
    under_both!({
        skip " ";
        token NAME = r"[a-z]+";
        token OPEN = "{" push field;
        mode field extends main { token END = "}" pop; token SPEC = ":" switch spec; }
        mode spec { token TEXT = r"[^}]+"; token SPEC_END = "}" pop; }
        pub rule line -> Vec<&'input str> { NAME ":" parts:part* => parts }
        rule part -> &'input str {
            "if" => "keyword",
            NAME,
            OPEN inner:part END => inner,
            OPEN part SPEC text:TEXT SPEC_END => text,
        }
    } {
        assert_eq!(parse("a: { if } {b: if :} {{c}} d").unwrap(), ["keyword", " if :", "c", "d"]);
    });
}
