//! What the real rust-analyzer makes of the names in grammars.
//!
//! No word of the crate below has two meanings. So a search of its text gives the right answer, and
//! each feature is tried from every place where a name stands.

use crate::language_server::Server;
use grammar_tests::Crate;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const LIB: &str = r##"
#![no_std]
mod broken;
mod lexical;
mod sums;

grammar::grammar! {
    include crate::sums::arithmetic;
    /// Digits, outside any part.
    token NUM = r"(?&DIGIT)+";
    /// One letter.
    fragment LETTER = r"[a-z]";
    token NAME = r#"(?&LETTER)("|(?&LETTER))*"# push quoted;
    /// After a name.
    mode inner extends main { token BANG = "!" switch quoted; }
    token ENTER = "<" push inner;
    precedence MINUS;
    #[cfg(not(feature = "off"))] pub rule many -> usize { all:word* => all.len() }
    rule word -> &str { NAME }
    rule spare { word }
    extend rule expr { #[prec(MINUS)] "-" n:expr => -n }
    /// A whole line.
    pub rule line -> i64 { expr, NAME CLOSE value:line => value, ENTER BANG CLOSE => 0 }
}

pub fn terminals() -> [Terminal; 2] {
    let _ = Grammar::line();
    [Terminal::NAME, Terminal::CLOSE]
}
"##;

const LEXICAL: &str = r##"
grammar::part! {
    pub(crate) tokens;
    /// One of ten.
    fragment DIGIT = r"[0-9]";
    /// Up to a quote.
    mode quoted {
        /// The quote.
        token CLOSE = r"'(?&DIGIT)?" pop;
    }
    token PLUS = "+";
}
"##;

const SUMS: &str = r##"
grammar::part! {
    pub(crate) arithmetic;
    include super::lexical::tokens;
    left PLUS;
    /// A sum.
    rule expr -> i64 { a:expr PLUS b:expr => a.wrapping_add(b), text:NUM => text.len() as i64 }
}
"##;

const BROKEN: &str = r##"
grammar::grammar! {
    /// Still here.
    token WORD = r"[a-z]+";
    rule phrase -> u8 { phrase phrase => 1, WORD => 2, WORD | "x", undefined WORD => 3, last: , }
}

mod ambiguous {
    grammar::grammar! { rule twice { twice twice, "a" } }
}
"##;

const FILES: [(&str, &str); 4] =
    [("lib.rs", LIB), ("lexical.rs", LEXICAL), ("sums.rs", SUMS), ("broken.rs", BROKEN)];

/// The words before each name where it is declared, the name, and what a hover must show.
const NAMES: [(&str, &str, &[&str]); 15] = [
    ("pub rule ", "line", &["line: i64", "A whole line."]),
    ("token ", "NAME", &["NAME: &'input str"]),
    ("token ", "BANG", &[]),
    ("mode ", "inner", &["After a name."]),
    ("fragment ", "LETTER", &["[a-z]", "One letter."]),
    ("precedence ", "MINUS", &[]),
    ("rule ", "word", &["word: &str"]),
    // From parts.
    ("    rule ", "expr", &["expr: i64", "A sum."]),
    ("token ", "CLOSE", &["The quote."]),
    ("mode ", "quoted", &["Up to a quote."]),
    ("fragment ", "DIGIT", &["One of ten."]),
    // The grammar's, but used in a part.
    ("token ", "NUM", &["Digits, outside any part."]),
    // In grammars with errors.
    ("token ", "WORD", &["Still here."]),
    ("rule ", "phrase", &["phrase: u8"]),
    ("rule ", "twice", &[]),
];

/// The text before the cursor, what must be offered there, and what must not.
const COMPLETIONS: [(&str, &[&str], &str); 8] = [
    ("value:li", &["line", "expr", "NAME", "CLOSE", "PLUS", "EOF"], "quoted"),
    ("{ expr, NAME ", &["line", "CLOSE"], "inner"),
    ("\"<\" push in", &["inner", "quoted", "main"], "line"),
    ("#[prec(MI", &["MINUS"], "inner"),
    ("a:expr PL", &["PLUS", "CLOSE", "expr"], "quoted"),
    ("=> a.wrap", &["wrapping_mul"], "expr"),
    ("undefi", &["phrase", "WORD"], "line"),
    ("last: ", &["phrase", "WORD"], "line"),
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    file: String,
    line: u64,
    column: u64,
}

/// The end of each `before` that `word` follows as a whole word, outside comments.
fn places(before: &str, word: &str) -> BTreeSet<Place> {
    let mut found = BTreeSet::new();
    for (file, text) in FILES {
        for (line, code) in (0..).zip(text.lines()).filter(|(_, code)| !code.contains("///")) {
            for (start, _) in code.match_indices(&format!("{before}{word}")) {
                let start = start + before.len();
                let is_inside = code[..start].ends_with(char::is_alphanumeric)
                    || code[start + word.len()..].starts_with(char::is_alphanumeric);
                if word.is_empty() || !is_inside {
                    found.insert(Place { file: file.into(), line, column: start as u64 });
                }
            }
        }
    }
    found
}

fn start_of(url: &str, range: &Value) -> Place {
    let [line, column] = ["line", "character"].map(|key| range["start"][key].as_u64().unwrap());
    Place { file: url.rsplit('/').next().unwrap().into(), line, column }
}

fn locations(answer: &Value) -> BTreeSet<Place> {
    let all = answer.as_array().into_iter().flatten();
    all.map(|each| start_of(each["uri"].as_str().unwrap(), &each["range"])).collect()
}

fn edited(answer: &Value) -> BTreeSet<Place> {
    let mut places = BTreeSet::new();
    for change in answer["documentChanges"].as_array().into_iter().flatten() {
        let (url, edits) = (change["textDocument"]["uri"].as_str().unwrap(), &change["edits"]);
        for edit in edits.as_array().unwrap() {
            assert!(places.insert(start_of(url, &edit["range"])), "edits overlap: {answer}");
        }
    }
    places
}

fn ask(server: &mut Server, feature: &str, place: &Place) -> Value {
    let parameters = json!({
        "textDocument": { "uri": server.url(&place.file) },
        "position": { "line": place.line, "character": place.column },
        "context": { "includeDeclaration": true, "triggerKind": 1 },
        "newName": "RENAMED",
    });
    server.ask(&format!("textDocument/{feature}"), &parameters)
}

#[test]
#[ignore = "needs rust-analyzer"]
fn rust_analyzer_follows_renames_and_completes_every_kind_of_name() {
    let project = FILES
        .iter()
        .fold(Crate::new("edited", "2024"), |project, (file, text)| project.file(file, text));
    let server = &mut Server::start(&project);
    let mut failures = Vec::new();
    for (declaration, name, shown) in NAMES {
        let (declared, everywhere) = (places(declaration, name), places("", name));
        assert!(declared.len() == 1 && everywhere.len() > 1, "`{name}` is at {everywhere:?}");
        for place in &everywhere {
            let mut check = |feature, is_right: &dyn Fn(&Value) -> bool| {
                let answer = ask(server, feature, place);
                if !is_right(&answer) {
                    failures.push(format!("{feature} of `{name}` at {place:?}: {answer}"));
                }
            };
            check("definition", &|answer| locations(answer) == declared);
            check("references", &|answer| locations(answer) == everywhere);
            check("rename", &|answer| edited(answer) == everywhere);
            let is_rust =
                ["Terminal::", "Grammar::"].iter().any(|owner| places(owner, name).contains(place));
            if !is_rust {
                check("hover", &|answer| {
                    shown.iter().all(|text| answer.to_string().contains(text))
                });
            }
        }
    }
    for (before, wanted, unwanted) in COMPLETIONS {
        let answer = ask(server, "completion", places(before, "").first().unwrap());
        let items = answer["items"].as_array().into_iter().flatten();
        let offered: Vec<_> = items.map(|item| item["filterText"].as_str().unwrap()).collect();
        if !wanted.iter().all(|name| offered.contains(name)) || offered.contains(&unwanted) {
            failures.push(format!("completion after `{before}`: {offered:?}"));
        }
    }
    for file in ["lib.rs", "lexical.rs", "sums.rs"] {
        let document = json!({ "textDocument": { "uri": server.url(file) } });
        let answer = server.ask("textDocument/diagnostic", &document);
        if answer["items"] != json!([]) {
            failures.push(format!("diagnostics in {file}: {answer}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
