//! Documents, against a fresh parse after each edit. Tiny segments make a short text behave like a long one.

use grammar::{Document, Span};
use grammar_examples::lua;
use grammar_tests::documents::{Typist, check_edit, effort};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Every feature of the lexer that has a memory or looks ahead, with forks and `error`.
mod everything {
    fn remember(pending: &mut Vec<String>, opener: &str, _: &str) -> Option<usize> {
        pending.push(opener[2..].into());
        Some(0)
    }

    fn body(pending: &mut Vec<String>, _: &str, rest: &str) -> Option<usize> {
        let label = pending.pop()?;
        rest.find(&label).map(|at| at + label.len())
    }

    /// It depends on text far beyond what it takes.
    fn doubled_if_wanted(_: &str, rest: &str) -> Option<usize> {
        Some(usize::from(rest.starts_with('@') && rest.contains('!')))
    }

    grammar::grammar! {
        state Vec<String>;
        skip r"[ \t]+";
        skip COMMENT = r"/\*([^*]|\*+[^*/])*\*+/";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; join "(" ")"; }
        token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+" | r"[0-9]+\.(?![.a-z]{1,3})";
        token DIRECTIVE = r"(?m)^#[a-z]+";
        token TAG = r"<[a-z ,]*>";
        #[contextual] token REGEX = r"/[a-z]+/";
        token OPENER = r"<<[A-Z]" scan remember;
        token BODY = "~" scan body;
        token AT = "@" with doubled_if_wanted;
        token QUOTE = "'" push text;
        mode text { token TEXT = r"[^'{\n]+"; token UNQUOTE = "'" pop; token FIELD = "{" push field; }
        mode field extends main { token FIELD_END = "}" pop; }
        #[fork] soft "let" as NAME;
        left "<" "/" "*" "..";

        pub rule file { line* }
        rule line {
            "let" NAME "=" expr NEWLINE,
            expr "!"? NEWLINE,
            DIRECTIVE NEWLINE,
            "if" expr ":" NEWLINE INDENT line+ DEDENT,
            "try" error NEWLINE,
        }
        rule expr {
            expr ("<" | "/" | "*" | "..") expr,
            NAME, NUMBER, TAG, REGEX, OPENER, BODY, AT+,
            "(" expr ** "," ")",
            QUOTE (TEXT | FIELD expr FIELD_END)* UNQUOTE,
        }
    }

    pub const SAMPLE: &str = "\
let a = 1..2 / b / /c/
#define
if a < b:
    let
    if (<<A, 3.,
  <a, b>):
        ~ text A /* note */
    let let = 'x{ (a, 'y') }z'
try a b c
@@ * e
";
}

#[test]
fn every_feature_of_the_lexer_agrees_with_a_fresh_parse() {
    let pieces = [
        "'", "{", "}", "(", ")", "/*", "*/", "/", "<", ">", "<<B", "~", "A", "!", "@", ".", "#",
        "\n", "\r\n", "if a:\n", "let ", "try ", "\u{feff}", "1",
    ];
    let sample = everything::SAMPLE;
    let whole = everything::Grammar::file();
    // Repairs are slow in a build without optimisation, so they get few of the edits.
    let parsers =
        [(whole, 3), (whole.without_repair(), 60), (whole.max_errors(2).max_depth(14), 2)];
    for (seed, (parser, edits)) in parsers.into_iter().enumerate() {
        for tokens in [1, 5] {
            let mut document = parser.document_in_segments(sample.repeat(2), tokens);
            let mut typist = Typist::new(10 * seed + tokens, &pieces);
            for _ in 0..edits * effort() {
                let edit = typist.next(document.text());
                check_edit(parser, &mut document, edit);
            }
        }
    }
}

#[test]
fn a_function_that_reads_far_is_asked_again() {
    let parser = everything::Grammar::file();
    let mut document = parser.document_in_segments(format!("@@\n{}", "a\n".repeat(30)), 2);
    assert_eq!(document.root().leaf_at(0).unwrap().text(), Some("@"));
    let changed = check_edit(parser, &mut document, (62..62, "!".into()));
    assert_eq!((document.root().leaf_at(0).unwrap().text(), changed.start), (Some("@@"), 0));
}

const LUA_PIECES: [&str; 20] = [
    "'",
    "\"",
    "[[",
    "]]",
    "--",
    "--[[",
    "(",
    ")",
    "{",
    "}",
    " end ",
    " do ",
    " function ",
    ",",
    "=",
    "x",
    "1",
    ".",
    "\n",
    "é",
];

#[test]
fn errors_far_apart_are_kept_and_moved() {
    let parser = lua::Grammar::block();
    let line = format!("a = {{ {} }}\n", "1, ".repeat(40));
    let part = line.repeat(25);
    let mut document = parser.document(format!("do\n{part}b = = 1\n{part}c = = 2\nend\n"));
    assert_eq!(document.errors().len(), 2);
    for (range, new) in
        [(3..3, "x = (y)\n"), (3..11, ""), (3..4, "a ="), (3..6, "a"), (0..2, "while b do")]
    {
        let changed = check_edit(parser, &mut document, (range, new.into()));
        assert!(changed.end < 200, "{changed} with {:?}", document.errors());
    }
}

#[test]
fn errors_at_every_distance_come_and_go() {
    let (parser, line) = (lua::Grammar::block(), "a = f(b, c)\n");
    let mut document = parser.document(line.repeat(200));
    // Each kind of fault is mended in another way, and reads another amount of the text before it.
    let faults = ["= ", "$ ", ") ) ) ) ) ) ) ) ) ) ) ) ", "end "];
    for (round, lines) in [2, 7, 12, 70, 90].into_iter().enumerate() {
        let [first, second, third] = [10, 10 + lines, 20 + lines].map(|number| number * line.len());
        let fault = faults[round % faults.len()];
        let len = fault.len();
        check_edit(parser, &mut document, (second..second, "= ".into()));
        check_edit(parser, &mut document, (first..first, fault.into()));
        check_edit(parser, &mut document, (third + len + 2..third + len + 2, "end ".into()));
        check_edit(parser, &mut document, (first..first + len, String::new()));
        check_edit(parser, &mut document, (second..second + 2, String::new()));
        check_edit(parser, &mut document, (third..third + 4, String::new()));
        assert!(document.errors().is_empty());
    }
}

fn edit_files<G, const N: usize, E: Clone>(
    parser: grammar::Parser<G, N>,
    files: &[String],
    pieces: &[&str],
) where
    G: grammar_runtime::__private::Lexicon<Input = str, Terminal: std::hash::Hash>,
    G: for<'input> grammar_runtime::__private::Actions<'input, E, ()>,
{
    // Larger files have errors that are independent, and are slow to check.
    let most = if effort() == 1 { 6_000 } else { 60_000 };
    let files: Vec<_> =
        files.iter().filter(|text| (most / 20..most).contains(&text.len())).collect();
    let mut typist = Typist::new(1, pieces);
    for _ in 0..2 * effort() {
        let mut document = parser.document(typist.dice.pick(&files).clone());
        typist.undo.clear();
        for _ in 0..10 {
            let edit = typist.next(document.text());
            check_edit(parser, &mut document, edit);
        }
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn real_lua_agrees_with_a_fresh_parse() {
    edit_files(lua::Grammar::block(), &crate::lua::sources(), &LUA_PIECES);
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn real_python_agrees_with_a_fresh_parse() {
    let paths = grammar_tests::files_in(&grammar_tests::corpus("python")).into_iter();
    let sources = paths.filter(|path| path.extension().is_some_and(|ending| ending == "py"));
    let files: Vec<_> = sources.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let pieces = [
        "'", "\"\"\"", "f'{", "#", "(", ")", "[", "}", ":", "\\\n", "\n", "\n    ", "if x:\n",
        "match ", ",", "=", "x", "é",
    ];
    edit_files(grammar_examples::python::Grammar::module(), &files, &pieces);
}

#[test]
fn the_span_of_a_change_is_close_round_it() {
    let parser = lua::Grammar::block();
    let mut document = parser.document("f(a, b) -- note\n".repeat(100));
    let changed = check_edit(parser, &mut document, (805..806, "c + d".into()));
    assert!(800 <= changed.start && changed.end <= 812, "{changed}");
    let changed = check_edit(parser, &mut document, (10..10, "[[".into()));
    assert!(changed.len() < 20, "{changed}");
}

#[test]
fn what_is_expected_depends_only_on_the_text_before() {
    let names = |text: &str, offset| {
        let document = lua::Grammar::block().document_in_segments(text.to_owned(), 2);
        document.expected_at(offset).map(|terminal| terminal.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(names("x = 1 local ", 12), ["a name", "\"function\""]);
    assert_eq!(names("x = 1 local abc = 2", 14), ["a name", "\"function\""]);
    assert_eq!(names("x = = 1 goto ", usize::MAX), ["a name"]);
    let text = "for i = 1, f(a.b) do while x do end end";
    for (_, span) in lua::Terminal::tokenize(text).flatten() {
        let error = lua::parse(&format!("{} $", &text[..span.end])).unwrap_err();
        assert_eq!(
            names(text, span.end),
            error.expected().map(|terminal| terminal.to_string()).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_bad_range_panics_and_leaves_the_document_whole() {
    let mut document = lua::Grammar::block().document("a = 'é'".to_owned());
    for (span, words) in
        [((6, 7), "inside a character"), ((0, 9), "out of range"), ((3, 2), "starts after")]
    {
        let panic =
            catch_unwind(AssertUnwindSafe(|| document.edit(Span::new(span.0, span.1), "x")))
                .unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains(words));
    }
    check_edit(lua::Grammar::block(), &mut document, (0..1, "b".into()));
    // It can be kept, and sent to another thread.
    let kept: Document<lua::Grammar, lua::Invalid> = document;
    assert_eq!(std::thread::spawn(move || kept.text().to_owned()).join().unwrap(), "b = 'é'");
}
