//! The smaller examples, and all of them as programs.

use grammar_examples::{calc, indent, sql, template};
use grammar_tests::{Crate, cargo, lean_cargo, outcome};

mod calc_ll1 {
    include!(concat!(env!("OUT_DIR"), "/calc_ll1.rs"));
}

#[test]
fn calc_gives_the_same_under_both_families() {
    assert_eq!(calc::parse("-2 ^ 2 + max(1, 5) * 3").unwrap(), 11.0);
    let tokens = ["2", "3.5", "+", "-", "*", "^", "(", ")", "max", ",", "$"];
    for mut code in 0..tokens.len().pow(5) / 7 {
        code *= 7;
        let input = [0, 1, 2, 3, 4]
            .map(|place| tokens[code / tokens.len().pow(place) % tokens.len()])
            .join(" ");
        let lalr = calc::parse(&input).map(f64::to_bits).map_err(|error| error.to_string());
        assert_eq!(
            lalr,
            calc_ll1::parse(&input).map(f64::to_bits).map_err(|error| error.to_string()),
            "{input}"
        );
    }
}

#[test]
fn templates_nest() {
    let variables = [("name", "world")].into();
    assert_eq!(
        template::parse(r"`Hello, {upper(name + `!`)} \{`", &variables).unwrap(),
        "Hello, WORLD! {"
    );
    assert_eq!(
        template::parse("`{nobody}`", &variables).unwrap_err().to_string(),
        "`nobody` has no value at byte 2"
    );
}

#[test]
fn sql_keywords_are_soft_and_in_any_case() {
    use sql::{Direction::Descending, Expr};
    let select = sql::parse(
        "SELECT order AS by, desc From limit WHERE desc = 'it''s' oRDER BY order DESC LIMIT 3;",
    )
    .unwrap();
    let filter = Some(Expr::Compare([Expr::Column("desc"), Expr::Text("it's".into())].into(), "="));
    let columns = vec![(Expr::Column("order"), Some("by")), (Expr::Column("desc"), None)];
    assert_eq!(
        select,
        sql::Select {
            columns,
            table: "limit",
            filter,
            order: vec![(Expr::Column("order"), Descending)],
            limit: Some(3)
        }
    );
    assert!(sql::parse("select from from t").is_err());
}

#[test]
fn indentation_makes_blocks() {
    let block = indent::parse(include_str!("../../../examples/data/cheer.txt")).unwrap();
    assert_eq!((block.len(), indent::words(&block)), (2, 11));
    let error = indent::parse("repeat 2:\n    say \"a\"\n  say \"b\"").unwrap_err();
    assert!(error.to_string().contains("not to the level of any open block"), "{error}");
}

#[test]
fn programs_exit_with_the_right_status() {
    let run = |example, argument| {
        outcome(&mut cargo(&[
            "run",
            "--quiet",
            "--profile=test",
            "--example",
            example,
            "--",
            argument,
        ]))
    };
    assert_eq!(run("calc", "1 + 2 * 3"), (0, "7\n".into(), String::new()));
    let latin1 = format!("{}/latin1.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&latin1, b"[\n\"caf\xe9\"]").unwrap();
    for (example, argument, status, text) in [
        ("calc", "1 +", 1, "line 1, column 4"),
        ("json", "examples/data/sample.json", 0, "valid JSON"),
        ("json", "examples/data/sample.lua", 1, "sample.lua:1:1"),
        ("json", &latin1, 1, "is not UTF-8: line 2"),
        ("lua", "examples/data/sample.lua", 0, "valid Lua"),
        ("lua", "examples/data/sample.json", 1, "sample.json:1:1"),
        ("python", "examples/data/sample.py", 0, "valid Python, 7 statements"),
        ("python", "examples/data/sample.lua", 1, "sample.lua:"),
        ("template", "`a {name}`", 0, "a world"),
        ("sql", "select a from b", 0, "table: \"b\""),
        ("indent", "examples/data/cheer.txt", 0, "says 11 words"),
        ("lists", "(1 (2))", 0, "List([Number(1), List([Number(2)])])"),
        ("lists", "(1 99999999999)", 1, "line 1, column 4"),
    ] {
        let (code, stdout, stderr) = run(example, argument);
        assert!(
            code == status && if status == 0 { &stdout } else { &stderr }.contains(text),
            "{example} {argument}: {code} {stdout}{stderr}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_with_no_allocator_links_parses_and_reports() {
    let target = Crate::target();
    let run = |input| {
        let manifest = "examples/no-std/Cargo.toml";
        outcome(&mut lean_cargo(&[
            "run",
            "--quiet",
            "--manifest-path",
            manifest,
            "--target-dir",
            target.to_str().unwrap(),
            "--",
            input,
        ]))
    };
    assert_eq!(run("add 1, 2, (neg 5)"), (0, "-2\n".into(), String::new()));
    assert!(
        run("add 1,").1.starts_with(
            "error: expected NUMBER or \"(\", found end of input\n --> line 1, column 7"
        )
    );
    assert!(run(&"neg (".repeat(40)).1.starts_with("error: the input nests too deeply"));
}
