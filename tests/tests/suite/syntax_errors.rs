//! What an error in the input says, and how it is drawn.

use grammar_macro::grammar;
use grammar_runtime::{ErrorKind, Span};
use grammar_tests::for_both_families;

for_both_families!(exact, {
    skip " ";
    token NUM = r"[0-9]+";
    rule stmt { "print" val ";", "at" "[" val "]" }
    rule val { NUM }
},
    #[test]
    fn merged_states_add_nothing_to_what_is_expected() {
        let error = parse("print 7").unwrap_err();
        assert_eq!((error.kind(), error.span(), error.found()), (ErrorKind::UnexpectedEnd, Span::new(7, 7), Some(Terminal::EOF)));
        assert_eq!(crate::expected(&error), ["\";\""]);
        let error = parse("print 7 ]").unwrap_err();
        assert_eq!((error.kind(), error.found()), (ErrorKind::UnexpectedToken, Terminal::literal("]")));
        assert_eq!(error.to_string(), r#"expected ";", found "]" at byte 8"#);
    }

    #[test]
    fn an_error_is_an_owned_standard_error() {
        let boxed: Box<dyn std::error::Error + Send + Sync> = parse(&String::from("at $")).unwrap_err().into();
        assert_eq!(boxed.to_string(), r#"expected "[", found the character `$` at byte 3"#);
    }
);

grammar! {
    skip r"\s+";
    token WORD = r"[\p{L}\p{M}]+" | r"<[^>]*>";
    token NUM = r"[0-9]+";
    rule words { WORD* NUM "." }
}

/// The lines of the rendered error after its message.
fn drawn(input: &str) -> String {
    parse(input).unwrap_err().render(input).to_string().split_once('\n').unwrap().1.to_owned()
}

#[test]
fn an_error_is_drawn_under_its_line() {
    let input = "one\ntwo 3 four\nfive";
    let wanted = "error: expected \".\", found WORD\n --> line 2, column 7\n  |\n2 | two 3 four\n  |       ^^^^";
    assert_eq!(parse(input).unwrap_err().render(input).to_string(), wanted);
    assert!(
        parse(input)
            .unwrap_err()
            .render(input)
            .path(&"a.txt")
            .to_string()
            .contains("--> a.txt:2:7\n")
    );
}

#[test]
fn lines_and_columns_are_right_for_any_line_break_and_character() {
    for line_break in ["\r\n", "\n", "\r"] {
        for (lead, shown, indent) in [
            ("  ", "  ", 2),
            ("\t\t", "        ", 8),
            ("é ", "é ", 2),
            ("漢 ", "漢 ", 3),
            ("e\u{301}", "e\u{301}", 1),
        ] {
            let wanted = format!(" --> line 3, column 3\n  |\n3 | {shown}$\n  | {:indent$}^", "");
            assert_eq!(drawn(&format!("ab{line_break}cd{line_break}{lead}${line_break}")), wanted);
        }
    }
    assert_eq!(drawn("\u{feff}$"), " --> line 1, column 1\n  |\n1 | $\n  | ^");
    assert_eq!(drawn("1 漢字"), " --> line 1, column 3\n  |\n1 | 1 漢字\n  |   ^^^^");
}

#[test]
fn a_long_line_is_cut_to_a_window() {
    let text = drawn(&format!("{}${}", "a ".repeat(50_000), " b".repeat(50_000)));
    let [place, _, line, underline] = text.lines().collect::<Vec<_>>()[..] else {
        panic!("{text}")
    };
    assert_eq!(place, " --> line 1, column 100001");
    assert!(line.len() < 140 && line.starts_with("1 | ...a a") && line.ends_with("..."), "{line}");
    assert_eq!(line.find('$'), underline.find('^'));
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(
        drawn("<\x1b[2J\u{202e}> $"),
        " --> line 1, column 9\n  |\n1 | <\\u{1b}[2J\\u{202e}> $\n  |                     ^"
    );
}

#[test]
fn the_wrong_input_is_drawn_without_a_panic() {
    let error = parse("abc é 1 2").unwrap_err();
    for other in ["", "x", "漢漢漢漢", "\n\n\n\n\n\n\n\n\r\n", "\u{feff}"] {
        assert!(error.render(other).to_string().ends_with('^'));
    }
}
