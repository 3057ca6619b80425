//! The Python example, by itself and beside CPython 3.13.

use grammar_examples::python::ast::{
    Argument, Constant, ExprKind, ParameterKind, Part, PatternKind, StmtKind,
};
use grammar_examples::python::nodes::{Lines, Node, walk};
use grammar_examples::python::{self, MAX_HEIGHT, Terminal};
use grammar_tests::{corpus, files_in};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

#[rustfmt::skip]
const VALID: &[&str] = &[
    "", "# only a comment", "\u{feff}a", "a\rb\r\nc", "a \\\n + b", "a\\\n\n", "if a:b;\n", "if a:\n\tb\n\x0c\n\tc",
    "1if a else 2", "1 if 1else 2", "00or 1", "0x1for a", "[1for a in b]", "09.5, 09j, 0_0, 1_0e1_0, 1., .1, 1..real",
    "match", "match = type = case = _ = 1", "match(a)", "match[a]: int", "match -a", "match * a", "match.a",
    "match not in a", "type(a)", "type[a] = 1", "print(match, type, case=1)", "def match(type): case",
    "type type = type", "type A[T: int = str, *U = *a, **P = b,] = T", "if a: type B = c; type(d)",
    "match match:\n case case: case", "match (a):\n case 1: 0", "match -a:\n case 1: 0",
    "match a := 1, *b:\n case *c, d: 0", "match a:\n case -1 - 2j | 'a' 'b' | None as b if c := 1: 0",
    "match a:\n case {_.a: 1, True: (), 1: [*_], **b,}: 0", "match a:\n case a._ | A(b, c=1) | A(_=1) | {} | {**c}: 0",
    "with (a, b): 0", "with (a) as b: 0", "with (a, b) as c: 0", "with (a as b, c,): 0", "with (a), (b): 0",
    "with (a := 1): 0", "with (a, b := 1): 0", "with (*a,): 0", "with (yield): 0", "with (): 0", "with (a).b: 0",
    "with a as *b: 0", "with (a for a in b): 0", "async with ((a, b)): 0",
    "*a", "*a = 1", "*(*a,), [b.c, d[e]] = () = 1", "(a): int", "(a + b).c: int", "a: b = yield", "(a) += *b",
    "del (a), [b], (),", "for *a, in *b, c: 0\nelse: 0", "return *a", "yield *a", "@a := b\nasync def f(): 0",
    "a[*b]", "a[*b or c]", "a[b := 1]", "a[::, 1:, :2, ::3]", "f(*a or b)", "f(a=1, *b, **c, d=2,)", "f(a for a in b)",
    "{a := 1}", "{**a, b: c}", "-await a ** -b", "a if b else lambda: c", "not a is not b not in c", "a or b or (c or d)",
    "[a async for a in b if c if d for e in f]", "def f(a, /, b=1, *c: *d, e, f=1, **g,): 0", "lambda *, a=1, b: 0",
    "class A[T](B, c=d): 0", "try: 0\nexcept* A as b: 0\nelse: 0\nfinally: 0", "if a: 0\nelif b: 0\nelif c: 0\nelse: 0",
    "from ... import (a as b,)", "from .a.b import *", "import a.b as c, d", "global a, b", "raise a from b",
    "f'{a!r:>{b}}'", "f'{a = }'", "f'{a:=1}'", "f'{a!=1}'", "f'{(a:=1)}'", "f'{a[1:2]}'", "f'{ {1:2} }'", "f'{*a}'",
    "f'{yield}'", "f'{f'{f'{a}'}'}'", "f'{a # }'\n}'", "f'{a:x\n}'", "f'{a:\"}'", "f'''{a:'}\n'a'''", "f'{a:{b:{c}}}'",
    "f'{a:{{}}}'", "f'{{{a}}}'", "rf'\\N{a}'", "f'\\N{BULLET}{a:\\N{BULLET}}'", "f'\\{a}\\}}'", "f'a\\\nb'", "f'' ''",
    "'a' f'{b}' 'c'", "Rb'\\x' BR\"\"", "ﬁ = é",
];

#[rustfmt::skip]
const INVALID: &[&str] = &[
    " a", "if a:\nb", "if a:\n  b\n c", "if a:\n\tb\n        c", "a\\\n", "a \\ b", "a;;", "(a", "a)", "(a]", "#\0", "'\0'",
    "0or 1", "09", "1_", "1__0", "0x", "0b2", "1e", "1.real", "with 1as a: 0", "raise 1from a", "a€", "a\u{a0}= 1",
    "'a", "'a\nb'", "'''a'", "b'é'", "'a' b'c'", "f'' b''", "ur''", "'\\x4'", "'\\u123'", "'\\U00110000'", "'\\N'",
    "'\\N{}'", "'\\N{-}'", "'\\N{NO SUCH NAME}'", "'\\N{LATIN SMALL LETTERA}'", "f'\\N'",
    "f'{}'", "f'}'", "f'{a'", "f'{a! r}'", "f'{a!x}'", "f'{a!rr}'", "f'{a:}}'", "f'{a:'}'", "f'{a:x\ny}'", "(f'a\nb')",
    "f'{lambda a:1}'", "f'{a for a in b}'", "f'{a:{b:{c:{d}}}}'",
    "1 = a", "f() = a", "a + b = c", "yield = 1", "a = yield = 1", "None = 1", "a, b += 1", "*a += 1", "(a,): int",
    "(a).b: int", "a := 1", "(a.b := 1)", "del *a", "del f()", "for f() in a: 0", "with a as f(): 0",
    "with (a as b), c: 0", "with a,: 0", "with (a as b, c := 1): 0", "(*a)", "[*a or b]", "{*a for a in b}",
    "a[b := 1:2]", "{a := 1: 2}", "a[]", "a <> b", "a < not b", "-not a", "await -a", "await await a", "a if b",
    "[a for a in b if c := 1]", "[a for a in b, c]", "a or lambda: 0",
    "f(a for a in b,)", "class A(a for a in b): 0", "f(a=1, b)", "f(**a, *b)", "f((a)=1)", "f(,)",
    "def f(*): 0", "def f(*, **a): 0", "def f(/): 0", "def f(a, /, b, /): 0", "def f(*a, /): 0", "def f(a=1, /, b): 0",
    "def f(**a, b): 0", "def f(*a, *b): 0", "def f(*a=1): 0", "def f(a: *b): 0", "def f[](): 0", "def f[*T: a](): 0",
    "try: 0", "try: 0\nelse: 0", "try: 0\nexcept*: 0", "try: 0\nexcept A: 0\nexcept* B: 0", "try: 0\nexcept A, B: 0",
    "from import a", "from a import b,", "from a import (*)", "from a import b.c", "import .a", "type a", "type a.b = c",
    "match a: pass", "match *a:\n case 1: 0", "match a:\n pass", "match a:\n case 1 + 1: 0", "match a:\n case 1j + 1j: 0",
    "match a:\n case _.a: 0", "match a:\n case _(): 0", "match a:\n case {**_}: 0", "match a:\n case a as _: 0",
    "match a:\n case *a: 0", "match a:\n case (*a): 0", "match a:\n case {a: 1}: 0", "match a:\n case {**a, 1: b}: 0",
    "match a:\n case A(b=1, c): 0", "match a:\n case A(b, _=1): 0",
];

/// A literal, and its `detail`.
const LITERALS: &[(&str, &str)] = &[
    ("0xFf_0", "int 4080"),
    ("0o17", "int 15"),
    ("0b1_01", "int 5"),
    ("18446744073709551615", "int 18446744073709551615"),
    ("18446744073709551616", "big 8"),
    ("1_5e-1", "float 3ff8000000000000"),
    ("1e999", "float 7ff0000000000000"),
    ("02J", "imaginary 4000000000000000"),
    (r"'\x41\101\u0041\U00000041\N{latin capital letter a}\N{LF}\q\777'", "str AAAAA\n\\qǿ"),
    (r"'\ud800'", "str \u{fffd}"),
    ("'''a\r\nb\rc\\\r\nd''' r'\\n\\\r\n'", "str a\nb\ncd\\n\\\n"),
    (r"b'\777\u0041' rb'\0'", "bytes ÿ\\u0041\\0"),
    (r"'a' f'{{\t{b = }{c!s:=>{d}}}}' 'e'", "a{\tb = <!r><!s:=><>>}e"),
    (r"rf'\N{a}\t'", "\\N<>\\t"),
    ("u'a' 'b'", "ustr ab"),
    ("ﬁ", "Load fi"),
];

/// The same text as `constant` gives in `python_judge.py`.
fn constant(value: &Constant<'_>) -> String {
    match value {
        Constant::None => "none".into(),
        Constant::Bool(value) => value.to_string(),
        Constant::Ellipsis => "...".into(),
        Constant::Int(value) => format!("int {value}"),
        Constant::BigInt(text) => {
            let (radix, digits) = match &*text[..2].to_lowercase() {
                "0x" => (16, &text[2..]),
                "0o" => (8, &text[2..]),
                "0b" => (2, &text[2..]),
                _ => (10, *text),
            };
            let digits = digits.chars().filter_map(|digit| digit.to_digit(radix)).map(u128::from);
            let append = |value, digit| (value * u128::from(radix) + digit) % ((1 << 61) - 1);
            format!("big {}", digits.fold(0, append))
        }
        Constant::Float(value) => format!("float {:016x}", value.to_bits()),
        Constant::Imaginary(value) => format!("imaginary {:016x}", value.to_bits()),
        Constant::Str { text, has_u_prefix: false } => format!("str {text}"),
        Constant::Str { text, has_u_prefix: true } => format!("ustr {text}"),
        Constant::Bytes(bytes) => {
            format!("bytes {}", bytes.iter().copied().map(char::from).collect::<String>())
        }
    }
}

/// An f-string as CPython has it, which spells `{a=}` out as `a={a!r}`, less any comment.
fn joined(parts: &[Part<'_>], source: &str) -> String {
    let each = parts.iter().map(|part| match part {
        Part::Text(text) => text.to_string(),
        Part::Field(field) => {
            let echo = field.echo.map_or("", |span| &source[span.range()]);
            let lines = echo.split('\n').map(|line| line.split('#').next().unwrap());
            let echo = lines.collect::<Vec<_>>().join("\n");
            let implied = (field.echo.is_some() && field.format.is_none()).then_some('r');
            let conversion = field.conversion.or(implied).map(|letter| format!("!{letter}"));
            let format = field.format.as_ref().map(|parts| format!(":{}", joined(parts, source)));
            format!("{echo}<{}{}>", conversion.unwrap_or_default(), format.unwrap_or_default())
        }
    });
    each.collect()
}

/// What a node holds, other than nodes.
fn detail(node: Node<'_, '_>, source: &str) -> String {
    match node {
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Constant(value) => constant(value),
            ExprKind::JoinedStr(parts) => joined(parts, source),
            ExprKind::Name(name) => format!("{:?} {name}", expr.context),
            ExprKind::Attribute(it) => format!("{:?} {}", expr.context, it.name.text),
            ExprKind::Subscript(_)
            | ExprKind::Starred(_)
            | ExprKind::List(_)
            | ExprKind::Tuple(_) => {
                format!("{:?}", expr.context)
            }
            ExprKind::BinOp(it) => format!("{:?}", it.operator),
            ExprKind::BoolOp(it) => format!("{:?}", it.operator),
            ExprKind::UnaryOp(operator, _) => format!("{operator:?}"),
            ExprKind::Compare(it) => {
                let operators = it.rest.iter().map(|(operator, _)| format!("{operator:?}"));
                operators.collect::<Vec<_>>().join(" ")
            }
            _ => String::new(),
        },
        Node::Stmt(statement) => match &statement.kind {
            StmtKind::AugAssign(it) => format!("{:?}", it.operator),
            _ => String::new(),
        },
        Node::Pattern(pattern) => match &pattern.kind {
            PatternKind::MatchSingleton(value) => constant(value),
            _ => String::new(),
        },
        Node::Elif(_) => String::new(),
    }
}

#[test]
fn snippets_are_judged_rightly() {
    for text in VALID {
        assert_eq!(python::parse(text).err(), None, "{text:?}");
    }
    for text in INVALID {
        assert!(python::parse(text).is_err(), "{text:?}");
        assert!(!python::Grammar::module().recover(text).errors.is_empty(), "{text:?}");
    }
}

#[test]
fn nodes_have_the_names_and_positions_of_cpython() {
    for (text, wanted) in [
        (
            "(a) + -b ** c",
            "Expr 1:0-1:13, BinOp 1:0-1:13, Name 1:1-1:2, UnaryOp 1:6-1:13, BinOp 1:7-1:13, Name 1:7-1:8, Name 1:12-1:13",
        ),
        ("with (a, b): pass", "With 1:0-1:17, Name 1:6-1:7, Name 1:9-1:10, Pass 1:13-1:17"),
        ("with (a) as b: pass", "With 1:0-1:19, Name 1:6-1:7, Name 1:12-1:13, Pass 1:15-1:19"),
        (
            "with (a,) as b: pass",
            "With 1:0-1:20, Tuple 1:5-1:9, Name 1:6-1:7, Name 1:13-1:14, Pass 1:16-1:20",
        ),
        ("match (a)", "Expr 1:0-1:9, Call 1:0-1:9, Name 1:0-1:5, Name 1:7-1:8"),
        (
            "match (a):\n case _: pass\n\n",
            "Match 1:0-2:13, Name 1:7-1:8, MatchAs 2:6-2:7, Pass 2:9-2:13",
        ),
        ("type type = type", "TypeAlias 1:0-1:16, Name 1:5-1:9, Name 1:12-1:16"),
        (
            "if a: pass\relif b: pass;\r\n",
            "If 1:0-2:13, Name 1:3-1:4, Pass 1:6-1:10, If 2:0-2:13, Name 2:5-2:6, Pass 2:8-2:12",
        ),
        ("@a\nasync def f(): pass", "AsyncFunctionDef 2:0-2:19, Name 1:1-1:2, Pass 2:15-2:19"),
        (
            "\u{feff}'é' f'{a:{b}}'",
            "Expr 1:0-1:15, JoinedStr 1:0-1:15, Name 1:8-1:9, Name 1:11-1:12",
        ),
    ] {
        let module = python::parse(text).unwrap();
        let lines = Lines::new(text);
        let mut found: Vec<_> = walk(&module).map(|node| lines.describe(node)).collect();
        let mut wanted: Vec<_> = wanted.split(", ").collect();
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{text:?}");
    }
}

#[test]
fn literals_are_decoded() {
    for (text, wanted) in LITERALS {
        let module = python::parse(text).unwrap();
        assert_eq!(detail(walk(&module).nth(1).unwrap(), text), *wanted, "{text}");
    }
}

#[test]
fn a_declared_encoding_is_checked() {
    for (text, is_taken) in [
        ("# -*- coding: UTF_8 -*-", true),
        ("#!python\n# fileencoding=latin1", true),
        ("\u{feff}# coding: utf-8", true),
        ("a\n# coding: none", true),
        ("\n\n# coding: none", true),
        ("\r\n# coding: none", false),
        ("\u{feff}# coding: utf8", false),
    ] {
        assert_eq!(python::check_declared_encoding(text).is_ok(), is_taken, "{text:?}");
    }
}

#[test]
fn parameters_get_their_kinds() {
    use ParameterKind::*;
    let module = python::parse("def f(a, /, b, *c, d, **e): pass").unwrap();
    let StmtKind::FunctionDef(function) = &module.statements[0].kind else { panic!() };
    let kinds: Vec<_> = function.parameters.iter().map(|parameter| parameter.kind).collect();
    assert_eq!(kinds, [PositionalOnly, Ordinary, VarPositional, KeywordOnly, VarKeyword]);
}

#[test]
fn the_parts_of_statements_have_spans() {
    let text =
        "import a.b as c\nclass D[*E = f](g=1): 0\ntry: 0\nexcept H as i: 0\n\ndef j(k: l = 2): 0";
    let module = python::parse(text).unwrap();
    let spans = module.statements.iter().flat_map(|statement| match &statement.kind {
        StmtKind::Import(modules) => vec![modules[0].span],
        StmtKind::ClassDef(class) => match &class.arguments[0] {
            Argument::Keyword(keyword) => vec![class.generics[0].span, keyword.span],
            other => panic!("{other:?}"),
        },
        StmtKind::Try(it) => vec![it.handlers[0].span],
        StmtKind::FunctionDef(function) => vec![function.parameters[0].span],
        other => panic!("{other:?}"),
    });
    let found: Vec<_> = spans.map(|span| &text[span.range()]).collect();
    assert_eq!(found, ["a.b as c", "*E = f", "g=1", "except H as i: 0", "k: l = 2"]);
}

#[test]
fn statements_and_expressions_stay_small() {
    assert!(size_of::<python::ast::Stmt<'_>>() <= 48 && size_of::<python::ast::Expr<'_>>() <= 48);
}

#[test]
fn deep_input_is_an_error_and_the_deepest_tree_can_be_dropped() {
    let shapes = [
        ("", "+a"),
        ("", ".a"),
        ("", "()"),
        ("", "[0]"),
        ("-", ""),
        ("not ", ""),
        ("a**", ""),
        ("lambda:", ""),
        ("lambda a=", ":0"),
        ("a if a else ", ""),
        ("(", ")"),
        ("f'{", "}'"),
    ];
    let nested =
        |before: &str, after: &str, depth| before.repeat(depth) + "a" + &after.repeat(depth);
    for (before, after) in shapes {
        assert!(python::parse(&nested(before, after, 100)).is_ok(), "{before}a{after}");
        assert!(python::parse(&nested(before, after, 100_000)).is_err(), "{before}a{after}");
    }
    for after in ["+a", ".a", "()", "[0]"] {
        let text = nested("", after, usize::from(MAX_HEIGHT) - 1);
        assert!(walk(&python::parse(&text).unwrap()).count() > MAX_HEIGHT.into());
    }
    assert!(python::parse(&format!("match a:\n case {}: 0", nested("[", "]", 100_000))).is_err());
    for (start, again) in [("a", " or a"), ("if a: 0", "\nelif a: 0"), ("''", " f'{a}'")] {
        assert!(python::parse(&(start.to_owned() + &again.repeat(20_000))).is_ok(), "{again}");
    }
}

/// Every file of the corpus that is UTF-8, with its path.
fn sources() -> Vec<(String, String)> {
    let files = files_in(&corpus("python"));
    let files = files.iter().filter(|path| path.extension().is_some_and(|end| end == "py"));
    let read = files
        .filter_map(|path| Some((path.display().to_string(), std::fs::read_to_string(path).ok()?)));
    let sources: Vec<_> = read.collect();
    assert_eq!(sources.len(), 1_723);
    sources
}

/// Asserts that `ours` answers a `question` of `python_judge.py` as CPython does, on each named
/// text. `None` is a refusal. Gives the number of texts that are taken.
fn compare(
    question: &str,
    texts: &[(String, String)],
    ours: impl Fn(&str) -> Option<Vec<String>>,
) -> usize {
    let mut judge = Command::new(corpus("python3"))
        .args(["-c", include_str!("python_judge.py"), question])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("`python3` in the corpus is CPython 3.13");
    let mut input = judge.stdin.take().unwrap();
    let mut answers = BufReader::new(judge.stdout.take().unwrap()).lines();
    let mut differences = Vec::new();
    let mut taken = 0;
    for (name, text) in texts {
        writeln!(input, "{}", serde_json::to_string(text).unwrap()).unwrap();
        let found = python::check_declared_encoding(text).ok().and_then(|()| ours(text));
        let mut wanted: Option<Vec<String>> =
            serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
        if question == "nodes" {
            wanted.iter_mut().for_each(|nodes| nodes.sort());
        }
        taken += usize::from(wanted.is_some());
        if found != wanted {
            let lengths = [&found, &wanted].map(|lines| lines.as_ref().map(Vec::len));
            let mut pairs = found.iter().flatten().zip(wanted.iter().flatten());
            let first = pairs.find(|(found, wanted)| found != wanted);
            differences
                .push(format!("{name}: ours and CPython's have {lengths:?} lines: {first:?}"));
        }
    }
    drop(input);
    assert!(judge.wait().unwrap().success());
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    println!("{question}: {taken} of {} texts are taken", texts.len());
    taken
}

fn sorted_nodes(text: &str) -> Option<Vec<String>> {
    let module = python::parse(text).ok()?;
    let lines = Lines::new(text);
    let line = |node| format!("{} {}", lines.describe(node), detail(node, text));
    let mut nodes: Vec<_> = walk(&module).map(line).collect();
    nodes.sort();
    Some(nodes)
}

#[test]
#[ignore = "needs outside data"]
fn cpython_agrees_on_the_snippets() {
    let texts = VALID.iter().chain(INVALID).chain(LITERALS.iter().map(|(text, _)| text));
    let texts: Vec<_> = texts.map(|text| (format!("{text:?}"), text.to_string())).collect();
    assert_eq!(compare("nodes", &texts, sorted_nodes), VALID.len() + LITERALS.len());
}

#[test]
#[ignore = "needs outside data"]
fn every_real_file_has_the_nodes_and_values_of_cpython() {
    assert_eq!(compare("nodes", &sources(), sorted_nodes), 1_720);
}

#[test]
#[ignore = "needs outside data"]
fn every_real_file_has_the_layout_of_cpython() {
    let layout = |text: &str| {
        python::parse(text).ok()?;
        let names = Terminal::tokenize(text).filter_map(|token| match token.unwrap().0 {
            Terminal::NEWLINE => Some("NEWLINE".into()),
            Terminal::INDENT => Some("INDENT".into()),
            Terminal::DEDENT => Some("DEDENT".into()),
            _ => None,
        });
        Some(names.collect())
    };
    assert_eq!(compare("layout", &sources(), layout), 1_720);
}

#[test]
#[ignore = "needs outside data"]
fn damaged_files_are_judged_as_cpython_judges_them() {
    let mut damaged = Vec::new();
    for (index, (path, text)) in sources().iter().enumerate() {
        let spans = Terminal::tokenize(text).map_while(Result::ok).map(|(_, span)| span);
        let spans: Vec<_> = spans.filter(|span| !span.is_empty()).collect();
        for span in
            (1..=2).filter_map(|round| spans.get((index + 1) * round * 7919 % spans.len().max(1)))
        {
            let copy = [&text[..span.start], &text[span.end..]].concat();
            damaged.push((format!("{path} without {span}"), copy));
        }
    }
    let taken = compare("verdict", &damaged, |text| python::parse(text).ok().map(|_| Vec::new()));
    assert!(taken > 500 && damaged.len() - taken > 2_000, "{taken} of {}", damaged.len());
}
