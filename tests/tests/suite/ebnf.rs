//! Reading EBNF as specifications and books write it. In the cases, `⏎` is a line break.

use crate::bnf::{assert_warns, rules, said};
use crate::command_line::{command, file, json, text};
use grammar_cli::read::{self, Source};
use grammar_core::diagnostic::Severity;
use grammar_core::options::Notation;
use grammar_tests::{outcome, run};

pub const JSON: &str = "examples/grammars/json.ebnf";
pub const STATEMENTS: &str = "examples/grammars/statements.ebnf";

fn read(text: &str) -> Source {
    read::text("test.ebnf", &text.replace('⏎', "\n"), Notation::Ebnf).unwrap().remove(0)
}

/// Each text is read as its rules, with no warning.
#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        let source = read(text);
        assert_eq!((&*rules(&source), &*said(&source, Severity::Warning)), (*wanted, ""), "{text}");
    }
}

#[test]
fn the_spelling_of_iso() {
    reads(&[
        (
            r#"(* a (* nested *) one *) number = [ "-" ], first digit, { DIGIT } | "0" ;⏎first digit = "1" ;"#,
            r#"number -> "-"?·first digit·DIGIT* | "0"⏎first digit -> "1""#,
        ),
        (
            r#"a = 3 * "a", { B }-, ? a blank ?, white space ."#,
            r#"a -> "a"·"a"·"a"·B+·? a blank ?·white space"#,
        ),
        (
            r#"a = b, c; b = (/ "x" /), (: "y" :) / "z" ! "w"; c = ;"#,
            r#"a -> b·c⏎b -> "x"?·"y"* | "z" | "w"⏎c -> ε"#,
        ),
        (
            r#"s = '"', { c - '"' }, '"' ; c = "a" | "b" | '"' ;"#,
            r#"s -> '"'·[a-b]*·'"'⏎c -> "a" | "b" | '"'"#,
        ),
        (r#"d = "0" | "1" | ... | "9" ;"#, r#"d -> "0" | "1" | [2-8] | "9""#),
        (r#"a = { [ "x" ] }, [ { "y" } ], ( "z" | ), "" ;"#, r#"a -> "x"*·"y"*·"z"?"#),
    ]);
}

#[test]
fn the_spelling_of_the_w3c() {
    reads(&[
        (
            "[1] doc ::= tag+ /* any */⏎[4a] tag ::= '<' S? '/>' [WFC: Unique Att Spec]⏎ | '<?' [ VC: Valid ]⏎S ::= (#x20 | #x9)+",
            "doc -> tag+⏎tag -> '<'·S?·'/>' | '<?'⏎S -> (#x20 | #x9)+",
        ),
        ("n ::= '0' | [1-9] [0-9]* ([eE] [+-]? 'x')?", "n -> '0' | [1-9]·[0-9]*·([Ee] [+-]? 'x')?"),
        (r#"s ::= '"' ([^"\] | '\' ["\/])* '"'"#, r#"s -> '"'·([^"\] | '\' ["/\])*·'"'"#),
        (
            "c ::= (Char - '-')* '-->'⏎Char ::= [#x21-#x7E]",
            "c -> [!-,.-~]*·'-->'⏎Char -> [!-,.-~] | \"-\"",
        ),
        ("p ::= [-'()+,./:=?;!*#@$_%]+", "p -> [!#-%'-/:-;=?-@_]+"),
        (r#"a ::= b c b ::= "x" c ::= "y""#, r#"a -> b·c⏎b -> "x"⏎c -> "y""#),
    ]);
}

#[test]
fn the_spellings_of_go_python_lua_and_books() {
    reads(&[
        (
            r#"Block = "{" { Name [ "=" `\` ] ";" } "}" .⏎Name = "a" … "z" | nl .⏎nl = /* U+000A */ ."#,
            r#"Block -> "{"·(Name ("=" `\`)? ";")*·"}"⏎Name -> [a-z] | nl⏎nl -> ? U+000A ?"#,
        ),
        (
            "# a file⏎file: [line] END⏎line:⏎    | 'if' ['else' NAME]⏎    | ','.NAME+ [',']⏎    | '[' [NAME] ']'",
            "file -> line?·END⏎line -> 'if'·('else' NAME)? | NAME·(',' NAME)*·','? | '['·NAME?·']'",
        ),
        (
            r#"id ::= (letter|"_") letter*⏎letter ::= "a"..."z""#,
            r#"id -> (letter | "_")·letter*⏎letter -> [a-z]"#,
        ),
        (
            "block ::= {stat} [return]⏎stat ::= ‘;’ | do block end",
            "block -> stat*·return?⏎stat -> ‘;’ | do·block·end",
        ),
        (
            "<sum> → <term> { (*|/) <term> }⏎<term> → ( <sum> ) | id [= id {, id}]",
            "<sum> -> <term>·((* | /) <term>)*⏎<term> -> (·<sum>·) | id·(= id (, id)*)?",
        ),
        (r#"quote = '''' | "'" "\"" '"' ."#, r#"quote -> '''' | ''''·"\""·"\"""#),
        ("E -> E + T | T⏎T -> T * id | ε", "E -> E·+·T | T⏎T -> T·*·id | ε"),
        ("list ::= item+ (A B)? | item *⏎item ::= C", "list -> item+·(A B)? | item*⏎item -> C"),
        (
            "e : t (('+'|'-') t)* ;⏎t : 'a'..'z' ~[a-z+-] ;",
            "e -> t·(('+' | '-') t)*⏎t -> [a-z]·[^+a-z-]",
        ),
    ]);
}

#[test]
fn classes_that_overlap_have_their_conflicts() {
    let conflicts = |text| run::tables(&read(text), "lalr1").unwrap().lr.counts().reduce_reduce;
    assert_eq!(conflicts("s ::= a | b⏎a ::= [a-m]⏎b ::= [n-z]"), 0);
    assert_eq!(conflicts("s ::= a | b⏎a ::= [a-m]⏎b ::= [m-z]"), 1);
    assert_eq!(conflicts("s ::= a | b⏎a ::= [^a]⏎b ::= #x62"), 1);
}

#[test]
fn what_is_not_followed_gets_a_warning() {
    for (text, wanted, warning) in [
        ("p ::= n - 'xml'⏎n ::= [a-z]+", "p -> n⏎n -> [a-z]+", "`n - 'xml'` is read as `n`"),
        ("s: NAME !'=' &'(' ~ NAME", "s -> NAME·NAME", "`!'='` is read as nothing"),
        (
            "a ::= trem '+' term⏎term ::= 'x'",
            "a -> trem·'+'·term⏎term -> 'x'",
            "did you mean `term`?",
        ),
    ] {
        assert_warns(&read(text), wanted, warning);
    }
    assert!(
        said(&read("a ::= [xyz]+ 'w'"), Severity::Note)
            .contains("is read as a class of characters")
    );
    assert!(
        said(&read("a ::= 'x' name number"), Severity::Note)
            .contains("as it has no rule, and so too `number`")
    );
}

#[test]
fn faults_name_their_cause() {
    for (text, cause) in [
        ("a = { 'x' ;", "this `{` is never closed"),
        ("a = 'x ;", "this quote is never closed"),
        ("(* a = 'x' ;", "this comment is never closed"),
        ("a = '+' = b ;", "if it is a terminal, write it as `\"=\"`"),
        ("a ::= [z-a]", "ranges that go from low to high"),
        ("a ::= #xD800", "the number of a character"),
        ("a ::= [a-c] - [a-z]", "can match nothing"),
        ("a = 999 * 'x' ;", "a count must be from 0 to 256"),
        ("<a> ::= { <clause> }", "`<clause>` has no rule"),
        ("hello", "expected a rule"),
        ("", "expected a rule"),
        (&format!("a ::= {}", "(".repeat(50_000)), "64 levels deep"),
        (&format!("a ::= 'x'{}", "?".repeat(50_000)), "64 levels deep"),
        (&format!("a ::= '+'{}", " 'x'{256}".repeat(2_000)), "200000 symbols"),
    ] {
        let errors = said(&read(text), Severity::Error);
        assert!(errors.contains(cause), "{text:.80}: {errors}");
    }
}

#[test]
fn a_grammar_of_characters_parses_text() {
    assert!(text(&["check", JSON]).contains("no conflicts"));
    let accepts = |input| outcome(&mut command(&["parse", JSON, "--text", input])).0 == 0;
    for input in [r#" {"true story": [-1.5e+3, null, "1", "\u00e9 é"]} "#, "[]", "0"] {
        assert!(accepts(input), "{input}");
    }
    for input in ["01", "1 2", "[1,]", r#""\x""#, "tru e", "\"\t\""] {
        assert!(!accepts(input), "{input}");
    }
    let generated = json(&["generate", JSON, "--count", "50"]);
    for sentence in generated["sentences"].as_array().unwrap() {
        let sentence = sentence.as_str().unwrap();
        assert!(accepts(sentence), "{sentence}");
    }
}

#[test]
fn repetitions_are_loops_and_leave_no_trace_in_trees() {
    assert_eq!(json(&["classify", STATEMENTS])["ll1"], true);
    assert_eq!(json(&["table", STATEMENTS, "-a", "ll1"])["conflicts"], serde_json::json!([]));
    let list = file("list.ebnf", r#"list = "[", [ item, { ",", item } ], "]" ; item = "x" ;"#);
    for algorithm in ["lalr1", "ll1", "descent"] {
        let tree = text(&["parse", &list, "--text", "[x, x]", "-a", algorithm]);
        assert_eq!(tree, "(list [ (item x) , (item x) ])\n");
    }
    assert!(text(&["report", STATEMENTS]).contains("class=\"repeat\""));
    let plain = file("statements_plain.bnf", text(&["transform", STATEMENTS]));
    let states = |path| json(&["check", path])["states"].take();
    assert_eq!(states(&plain), states(STATEMENTS));
}
