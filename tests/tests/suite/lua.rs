//! The Lua example, under both families.

use grammar_examples::lua::{self, ast};
use grammar_tests::{corpus, files_in};
use std::io::Write;
use std::process::{Command, Stdio};

#[allow(dead_code)]
#[path = "../../../examples/src/lua/literals.rs"]
mod literals;

mod ll1 {
    include!(concat!(env!("OUT_DIR"), "/lua_ll1.rs"));
}

pub fn sources() -> Vec<String> {
    let files = files_in(&corpus("lua"));
    assert_eq!(files.len(), 789);
    files
        .iter()
        .map(|path| lua::without_shebang(&std::fs::read_to_string(path).unwrap()).into_owned())
        .collect()
}

fn shape(expr: &ast::Expr<'_>, text: &str) -> String {
    match &expr.kind {
        ast::ExprKind::Binary(left, operator, right) => {
            format!("({} {operator:?} {})", shape(left, text), shape(right, text))
        }
        ast::ExprKind::Unary(operator, operand) => {
            format!("({operator:?} {})", shape(operand, text))
        }
        _ => text[expr.span.range()].into(),
    }
}

#[test]
fn the_sample_gives_one_tree_under_both_families() {
    let text = lua::without_shebang(include_str!("../../../examples/data/sample.lua"));
    let block = lua::parse(&text).unwrap();
    assert_eq!(&text[block.statements[0].span.range()], "local Queue <const> = {}");
    assert_eq!(block, ll1::parse(&text).unwrap());
}

#[test]
fn operators_bind_as_the_manual_says() {
    let text = "a or b and -c ^ d ^ e .. f .. g:h 'i' [j] + 1 << 2 < 3";
    let wanted = "(a Or (b And ((((Negate (c Power (d Power e))) Concat (f Concat (g:h 'i' [j] Add 1))) ShiftLeft 2) Less 3)))";
    assert_eq!(shape(&lua::Grammar::expr().parse(text).unwrap(), text), wanted);
    assert_eq!(lua::parse("a = f\n(g)()").unwrap().statements.len(), 1);
}

#[test]
fn strings_are_decoded() {
    let cases: [(&str, &[u8]); 3] = [
        (
            "'\\65\\x41\\u{41}\\u{20AC}\\u{7FFFFFFF}\\z \n \\\r\n\\'\\0651'",
            b"AAA\xe2\x82\xac\xfd\xbf\xbf\xbf\xbf\xbf\n'A1",
        ),
        ("[==[\r\na]]\r\n]=]]==]", b"a]]\n]=]"),
        ("\"\\a\\b\\f\\n\\r\\t\\v\\\\\"", b"\x07\x08\x0c\n\r\t\x0b\\"),
    ];
    for (text, bytes) in cases {
        assert_eq!(
            lua::Grammar::expr().parse(text).unwrap().kind,
            ast::ExprKind::String(bytes.into())
        );
    }
}

#[test]
fn what_luac_refuses_is_refused() {
    for text in [
        "a = 3x = 1",
        "a = 1..2",
        "a = 0x",
        "a = '\\256'",
        "a = '\\q'",
        "a = '\\u{80000000}'",
        "--[[ open",
        "a = [=[]]",
        "local a <b>",
        "a.b",
        "return; a()",
    ] {
        assert!(lua::parse(text).is_err(), "{text}");
    }
}

#[test]
fn a_long_chain_is_dropped_without_recursion() {
    let text =
        format!("a = {}{}", "1 + ".repeat(100_000), "b".to_owned() + &".c()[1]".repeat(50_000));
    assert_eq!(lua::parse(&text).unwrap().statements.len(), 1);
}

#[test]
#[ignore = "needs outside data"]
fn every_real_file_parses_alike_and_prints_back() {
    for text in sources() {
        assert!(lua::parse(&text).unwrap() == ll1::parse(&text).unwrap());
        let tree = lua::Grammar::block().tree(&text).unwrap();
        assert!(tree.leaves().map(|leaf| leaf.text().unwrap()).collect::<String>() == text);
        assert!(tree.to_string() == ll1::Grammar::block().tree(&text).unwrap().to_string());
    }
}

/// Whether `luac` accepts `text`, unless it stops at a check that is not one of syntax.
fn luac_accepts(text: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("luac5.4 is installed");
    _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let message = String::from_utf8_lossy(&luac.wait_with_output().unwrap().stderr).into_owned();
    let beyond_syntax = [
        "break outside a loop",
        "no visible label",
        "outside a vararg function",
        "already defined",
        "jumps into the scope",
        "const variable",
        "(limit is",
    ];
    (!beyond_syntax.iter().any(|check| message.contains(check))).then_some(message.is_empty())
}

#[test]
#[ignore = "needs outside data and luac5.4"]
fn damaged_files_are_judged_as_luac_judges_them() {
    let mut verdicts = [0, 0];
    for (index, text) in sources().iter().enumerate() {
        let spans: Vec<_> = lua::Terminal::tokenize(text).map(|token| token.unwrap().1).collect();
        for span in
            (1..=8).filter_map(|round| spans.get((index + 1) * round * 7919 % spans.len().max(1)))
        {
            let damaged = [&text[..span.start], &text[span.end..]].concat();
            if let Some(is_valid) = luac_accepts(&damaged) {
                assert_eq!(lua::parse(&damaged).is_ok(), is_valid, "file {index} without {span}");
                verdicts[usize::from(is_valid)] += 1;
            }
        }
    }
    assert!(verdicts[0] > 4_000 && verdicts[1] > 300, "{verdicts:?}");
}
