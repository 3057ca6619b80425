//! Generated lexers on runs of every length and alignment, which they pass over by vectors.
//!
//! It needs nothing but the crate itself, so that it is quick to build for another processor.

/// Longer than three vectors.
const LONGEST: usize = 50;

/// `length` characters that go round `alphabet`.
fn run(alphabet: &str, length: usize) -> String {
    alphabet.chars().cycle().take(length).collect()
}

#[test]
fn each_kind_of_run_ends_where_it_should() {
    grammar::grammar! {
        skip r"[ \t\n]+" | r"#[^\n]*";
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
        token NUMBER = r"[0-9]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\.)*""#;
        token OTHER = r"[/:@\[`{\x7fé]";
        pub rule texts -> Vec<&'input str> { (NAME | NUMBER | STRING | OTHER | "while")* }
    }
    for length in 1..=LONGEST {
        let string = format!("\"{}\\\"{}\"", run("!#[]é \x7f", length), run("日~", length));
        let tokens = [run("azAZ_09", length), run("0189", length), string, "while".into()];
        // Each lies just outside a range of some token.
        for after in ["/", ":", "@", "[", "`", "{", "\x7f", "é", ""] {
            for (token, blanks) in tokens.iter().zip([0, 1, 16, 33].map(|more| length % 17 + more))
            {
                let comment = run("é\t\x0b\"", LONGEST - length);
                let skipped = format!("#{comment}\n{}", run(" \t\n", blanks));
                let padding = if after.is_empty() { "" } else { &skipped };
                let input = format!("{skipped}{token}{after}{padding}");
                let expected: Vec<_> =
                    [token, after].into_iter().filter(|text| !text.is_empty()).collect();
                assert_eq!(parse(&input).unwrap(), expected, "{input:?}");
            }
        }
    }
}

#[test]
fn any_byte_ends_a_run_or_belongs_to_it() {
    grammar::grammar! {
        #![input(bytes)]
        token WORD = r"[a-f0-9]+";
        token QUOTED = r"'[^'\x00]*";
        token BYTE = r"[^a-f0-9']";
        pub rule first -> usize { token:(WORD | QUOTED) (WORD | QUOTED | BYTE)* => token.len() }
    }
    let is_word: fn(u8) -> bool = |byte| matches!(byte, b'a'..=b'f' | b'0'..=b'9');
    let is_quoted: fn(u8) -> bool = |byte| byte != b'\'' && byte != 0;
    for (first, belongs) in [(b'a', is_word), (b'\'', is_quoted)] {
        for (place, byte) in (1..LONGEST).flat_map(|place| (0..=255).map(move |byte| (place, byte)))
        {
            let mut input = [b'c'; LONGEST];
            (input[0], input[place]) = (first, byte);
            let expected = if belongs(byte) { LONGEST } else { place };
            assert_eq!(parse(&input).unwrap(), expected, "{input:?}");
        }
    }
}

#[test]
fn indentation_of_every_width_is_measured() {
    grammar::grammar! {
        skip " ";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        pub rule depth -> usize {
            "x" NEWLINE => 0,
            "x" NEWLINE INDENT inner:depth DEDENT "x" NEWLINE => inner + 1,
        }
    }
    let widths = (0..=LONGEST).chain((0..LONGEST).rev());
    let input: String = widths.map(|width| " ".repeat(width) + "x\n").collect();
    assert_eq!(parse(&input).unwrap(), LONGEST);
}
