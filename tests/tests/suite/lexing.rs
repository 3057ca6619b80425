//! The built-in lexer.

use grammar_core::interpreter::TablesOnly;
use grammar_core::pack::LexerTable;
use grammar_macro::grammar;
use grammar_runtime::__private::{END, Lexer, Lexicon, NONE, Scanner, TerminalIndex, Token, Width};
use grammar_runtime::{Error, ErrorKind, Span, TerminalKind};
use grammar_tests::{for_both_families, random, run};
use proptest::{collection, prop_assert_eq, sample};

/// The tokens, with `!` and its span for an error.
fn show<T: TerminalKind>(tokens: impl Iterator<Item = Result<(T, Span), Error<T>>>) -> String {
    let each = tokens.map(|token| {
        token
            .map_or_else(|error| format!("!{}", error.span()), |(terminal, _)| terminal.to_string())
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_failed_long_match_falls_back_to_the_last_good_one() {
    grammar! { token ID = r"[a-z]+"; rule s { ("-" | "--" | "--->" | ID)* } }
    assert_eq!(show(Terminal::tokenize("---x--->")), r#""--" "-" ID "--->""#);
}

#[test]
fn a_repeat_of_what_can_be_empty_builds() {
    grammar! { token TAG = r"<(a*b*|c*)*>"; rule s { TAG } }
    assert_eq!(["<abcab>", "<>", "<d>"].map(|input| parse(input).is_ok()), [true, true, false]);
}

#[test]
fn a_token_may_come_back_to_where_it_started() {
    grammar! { token RUN = r"(ac)*b"; rule s { RUN* } }
    assert_eq!(show(Terminal::tokenize("bacacbacb")), "RUN RUN RUN");
}

#[test]
fn blanks_may_mix_ascii_with_the_rest_of_unicode() {
    grammar! { skip r"\s+"; rule s { ("a" | "é")* } }
    assert_eq!(show(Terminal::tokenize("a \u{a0} é\u{2003}\ta é")), r#""a" "é" "a" "é""#);
}

#[test]
fn longest_then_literal_then_earliest() {
    grammar! {
        skip r"\s+";
        token HEX = r"[a-f]+";
        token NAME = r"\p{XID_Start}\p{XID_Continue}*";
        rule s { (HEX | NAME | "fed" | "function" | "a_keyword_longer_than_16" | "größe")* }
    }
    let input = "fe fed fede feds function functions functio a_keyword_longer_than_16 größe größer 漢字 $ fed";
    let wanted = r#"HEX "fed" HEX NAME "function" NAME NAME "a_keyword_longer_than_16" "größe" NAME NAME !93..94 "fed""#;
    assert_eq!(show(Terminal::tokenize(input)), wanted);
}

#[test]
fn hundreds_of_keywords_are_told_from_names() {
    let words: Vec<_> =
        (0..700u64).map(|n| format!("k{:x}", n.pow(5) * 0x9e37 % 0xffff_ffff_ffff)).collect();
    let choices = words.iter().map(|word| format!("\"{word}\" \"!\",")).collect::<String>();
    let parser = run::Parser::of(&format!(
        r#"#![ignore_case] token ID = r"\w+"; rule s {{ {choices} ID "?" }}"#
    ));
    for word in &words {
        assert!(
            parser.parse(&format!("{}!", word.to_uppercase())).is_ok()
                && parser.parse(&format!("{word}_?")).is_ok(),
            "{word}"
        );
    }
}

/// Tables alone, with room for few states, so that sets of them are quick in a debug build.
struct FewStates;

impl Scanner for FewStates {
    type Input = str;
    type StateSet = [u8; 4];
    type Levels = [Width; 0];
    type State = ();

    fn extend(_: u16, (): &mut (), _: &str, _: &str) -> Option<usize> {
        None
    }
}

/// A lexer that cannot is without the code that keeps the others linear.
#[test]
fn only_a_loop_after_a_match_can_overrun() {
    for (tokens, can_overrun) in [
        (r#"token A = "<"; token B = r"<[^>]*>";"#, true),
        (r#"token A = "a"; token B = r"(aaaaaaa)*b";"#, true),
        (r#"token A = "/"; token B = r"/\*[^!]*!";"#, true),
        (r#"token A = r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?"; token B = r"'[^']*'";"#, false),
        (r#"token A = "a"; token B = r"a{20}b";"#, false),
    ] {
        let source = run::block(&format!("{tokens} rule s {{ A B }}"));
        let lexer = source.block().unwrap().lexer.as_ref().unwrap();
        assert_eq!(lexer.dfa.can_overrun(), can_overrun, "{tokens}");
    }
}

/// The terminals in `unit` repeated, where faults are `NONE`. Ten times as much must take no more
/// than about ten times the work.
fn lex_in_linear_time(tokens: &str, unit: &str) -> Vec<TerminalIndex> {
    let source = run::block(&format!("{tokens} rule s {{ A B }}"));
    let table = LexerTable::new(source.block().unwrap().lexer.as_ref().unwrap());
    let [(short, terminals), (long, _)] = [2_000, 20_000].map(|count| {
        // A contextual token comes and goes.
        let mut is_expected = [true, false].into_iter().cycle();
        let mut can_take = || {
            let is_expected = is_expected.next() == Some(true);
            move |_| is_expected
        };
        table.view(|table| {
            let input = unit.repeat(count);
            let mut lexer = Lexer::<FewStates>::new(table, &input);
            let terminals: Vec<_> =
                std::iter::repeat_with(|| lexer.next_token(can_take()).terminal)
                    .take_while(|&terminal| terminal != END)
                    .collect();
            (lexer.table_steps(), terminals)
        })
    });
    assert!(long <= 11 * short, "{tokens}: {short} steps, then {long}");
    terminals
}

#[test]
fn work_is_linear_where_long_matches_keep_failing() {
    for (tokens, unit) in [
        (r#"token A = "<"; token B = r"<[^>]*>";"#, "<"),
        (r#"token A = "a"; token B = r"(aaaaaaa)*b";"#, "a"),
        (r#"token A = "<"; #[contextual] token B = r"<[^>]*>";"#, "<"),
        (r#"token A = "a"; token B = r"a+(?=b)";"#, "a"),
        (r#"token A = r"[a\n]"; token B = r"(?m)^a[^b]*b";"#, "aa\n"),
        (r#"token A = r"[/* ]"; token B = r"/\*[^!]*!";"#, "/* "),
    ] {
        let terminals = lex_in_linear_time(tokens, unit);
        assert!(terminals.len() == 2_000 * unit.len() && !terminals.contains(&NONE), "{tokens}");
    }
}

#[test]
fn work_is_linear_where_nothing_matches() {
    for (tokens, unit, faults) in [
        (r#"token A = "x"; token B = r"x?<[^>]*>";"#, "x<", 1),
        (r#"token A = r"[x\n]"; token B = r"x?<[^>\n]*>";"#, "x<x<\n", 2_000),
        (r#"token A = "x"; token B = r"a+(?=b)";"#, "a", 2_000),
        (r#"token A = "x"; token B = r"[xa]+(?=b)";"#, "xa", 2_000),
        (r#"token A = "x"; token B = r"(aaaaaaa)+(?=b)";"#, "a", 1),
        (r#"token A = "x"; token B = r"(?m)^a[^b]*(?=b)";"#, "aa\n", 6_000),
        (r#"token A = "x"; #[contextual] token B = r"a+(?=b)";"#, "a", 2_000),
    ] {
        let terminals = lex_in_linear_time(tokens, unit);
        assert_eq!(terminals.iter().filter(|&&each| each == NONE).count(), faults, "{tokens}");
    }
}

/// `main` is so large that the other modes lie outside the parser's loop, where they share code.
#[test]
fn modes_that_share_code_lex_as_the_tables_do() {
    grammar! {
        #![allow(unused)]
        skip " ";
        token A = r"1\.{20}";
        token B = r"2\.{20}";
        token C = r"3\.{20}";
        token D = r"4\.{20}";
        token E = r"5\.{20}";
        token OPEN = "<" push single;
        mode base {
            skip r" +";
            token WORD = r"[a-z]+";
            token TEXT = r"([A-Z]|\\.)+";
            token TO_SINGLE = "'" switch single;
            token TO_DOUBLE = "\"" switch double;
            token TO_WIDE = "+" switch wide;
            token TO_LAST = "-" switch last;
        }
        mode single extends base { token IF = "if"; token CLOSE = ">" pop; }
        mode double extends base { token DO = "do"; token MARKED = r"[A-Z]!"; }
        mode wide extends main { token BACK = "-" switch last; }
        mode last extends single { token ELSE = "else"; }
        rule s { A B C D E OPEN }
    }
    fn all<S: Scanner<Input = str>>(text: &str) -> Vec<Token> {
        let mut lexer = Lexer::<S>::new(<Grammar as Lexicon>::LEXER, text);
        let tokens = std::iter::repeat_with(|| lexer.next_token(|_| true));
        tokens.take_while(|token| token.terminal != END).collect()
    }
    let pieces = "<|<|>|'|\"|+|-| |  |if|do|else|x|A|!|\\|é|3....................".split('|');
    let texts = collection::vec(sample::select(pieces.collect::<Vec<_>>()), 0..40);
    let check = |pieces: Vec<&str>| {
        let text = format!("<{}", pieces.concat());
        prop_assert_eq!(all::<Grammar>(&text), all::<TablesOnly<str>>(&text), "{:?}", text);
        Ok(())
    };
    random::runner(500).run(&texts, check).unwrap();
    let keywords = show(Terminal::tokenize("<if do else\"if do else-if do else"));
    assert_eq!(
        keywords.replace("WORD", "_"),
        r#""<" "if" _ _ "\"" _ "do" _ TO_LAST "if" _ "else""#
    );
}

/// Each of these loops can be entered at two states, which code has to repeat.
#[test]
fn loops_with_several_ways_in_need_no_tables() {
    grammar! {
        skip " ";
        token STRING = r#""([^"\\]|\\(.|\r\n))+""#;
        token HEX = r"0x(_?[0-9a-f])+";
        token WEB = r"(a(bc|cb)*|b(ca|ac)*|c(ab|ba)*)+!";
        rule s { STRING HEX WEB }
    }
    let text = "\"\\na\\n\" \"a\\\"b\\\r\nc\" 0x_ff_0 0xff_f abccbcaabbac! cbabcac!";
    let mut lexer = Lexer::<Grammar>::new(<Grammar as Lexicon>::LEXER, text);
    let lengths = [(); 6].map(|()| lexer.next_token(|_| true).span.len());
    assert_eq!((lengths, lexer.table_steps()), ([7, 10, 7, 6, 13, 8], 0));
}

#[test]
fn a_million_openers_are_a_million_tokens() {
    grammar! { token TAG = r"<[^>\n]*>"; skip "\n"; rule s -> usize { () => 0, n:s "<" => n + 1, n:s TAG => n + 10 } }
    assert_eq!(parse(&("<".repeat(1_000_000) + "\n<<a>")).unwrap(), 1_000_010);
}

#[test]
fn a_huge_token_needs_no_stack() {
    grammar! { token STRING = r#""([^"\\]|\\.)*""#; rule s -> usize { text:STRING => text.len() } }
    let input = format!("\"{}\"", "some text \\\" and é".repeat(530_000));
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
        (parse(&input).unwrap(), parse(&input[..input.len() - 1]).is_err(), input.len())
    });
    let (length, is_refused_unclosed, wanted) = thread.unwrap().join().unwrap();
    assert!(length == wanted && wanted > 10_000_000 && is_refused_unclosed);
}

#[test]
fn large_automata_build() {
    let states = |pattern: &str| {
        let source = run::block(&format!("token T = r\"{pattern}\"; rule s {{ T }}"));
        assert!(!source.has_errors());
        source.block().unwrap().lexer.as_ref().unwrap().dfa.transitions.len()
    };
    assert_eq!(
        [r"\p{L}{1,64}", "a{10000}", "(a|b)*a(a|b){12}", "(a|b)+(a|b)*"].map(states),
        [66, 10_002, 8_193, 3]
    );
}

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let pairs = rest.as_bytes().windows(2).enumerate();
    pairs.map(|(at, pair)| (at, i32::from(pair == b"(*") - i32::from(pair == b"*)"))).find_map(
        |(at, change)| {
            depth += change;
            (depth == 0).then_some(at + 2)
        },
    )
}

#[test]
fn with_takes_a_match_further_or_fails_at_its_start() {
    fn one_byte(_: &str, _: &str) -> Option<usize> {
        Some(1)
    }
    grammar! { skip " " | "(*" with nested_comment; token ODD = "?" with one_byte; rule s { ("x" | "(" | ODD)* } }
    assert_eq!(show(Terminal::tokenize("x (* a (* b *) c *) ( ?z")), r#""x" "(" ODD"#);
    let error = parse("x (* a (* b *)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, Span::new(2, 4)));
    assert_eq!(
        ["?é", "?"].map(|input| parse(input).unwrap_err().kind()),
        [ErrorKind::InvalidToken; 2]
    );
}

for_both_families!(modes, {
    skip " ";
    token ID = r"[a-z]+";
    token OPEN = "`" push template;
    token END = "}" pop;
    mode template {
        token TEXT = r"[^`{]+";
        token HOLE = "{" push main;
        token CLOSE = "`" pop;
    }
    rule value -> String { name:ID => name.to_uppercase(), OPEN part* as String CLOSE }
    rule part -> String { text:TEXT => text.into(), "{" value "}" }
},
    #[test]
    fn nest_up_to_their_limit() {
        assert_eq!(parse(" `a { `b {c}` } d` ").unwrap(), "a b C d");
        let nested = |depth| "`{".repeat(depth) + "x" + &"}`".repeat(depth);
        assert_eq!(parse(&nested(127)).unwrap(), "X");
        assert_eq!(parse(&nested(128)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(Terminal::literal("`"), None);
    }

    #[test]
    fn a_pop_too_many_is_an_error_at_the_token() {
        let error = parse("x }").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, Span::new(2, 3)));
    }
);

for_both_families!(soft_keywords, {
    #![ignore_case]
    skip " ";
    token ID = r"[a-zA-Z]+";
    soft "from" as ID;
    rule query -> [&'input str; 3] { "take" a:ID from:"from" b:ID "ÜBER"? => [a, from, b] }
},
    #[test]
    fn are_names_where_not_expected_and_match_in_any_case() {
        assert_eq!(parse("take from from from").unwrap(), ["from"; 3]);
        assert_eq!(parse("TaKe From FROM x über").unwrap(), ["From", "FROM", "x"]);
        assert_eq!(parse("take take from x").unwrap_err().span(), Span::new(5, 9));
        assert_eq!(crate::expected(&parse("take").unwrap_err()), ["ID"]);
        assert_eq!(Terminal::literal("TAKE"), Terminal::literal("take"));
    }
);

fn counted(matched: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(matched[1])).filter(|&length| length <= rest.len())
}

for_both_families!(bytes, {
    #![input(bytes)]
    token BLOB = r"\xff(?s:.)" with counted;
    token LINE = r"#[^\n]*\n";
    token WORD = r"\p{Greek}+";
    rule items -> Vec<&'input [u8]> { (BLOB | LINE | WORD | b"\x00\x80" | "é")* }
},
    #[test]
    fn need_not_be_text() {
        let input = [&b"\xff\x02\xfe\n"[..], b"#\xc0\x80\n", "αβ".as_bytes(), b"\x00\x80", "é".as_bytes()];
        assert_eq!(parse(&input.concat()).unwrap(), input);
        let error = parse(b"\xef\xbb\xbf").unwrap_err();
        assert_eq!(error.span().start, 0);
        assert!(error.render(b"\xef\xbb").to_string().contains(r"1 | \xef\xbb"));
    }
);

#[test]
fn only_a_leading_byte_order_mark_is_skipped() {
    grammar! { rule s -> Span { "a"+ span:@span => span } }
    assert_eq!(parse("\u{feff}aa").unwrap(), Span::new(3, 5));
    assert_eq!(parse("a\u{feff}").unwrap_err().span(), Span::new(1, 4));
}

#[test]
fn nothing_is_expected_where_modes_nest_too_deeply() {
    grammar! { token OPEN = "(" push main; rule s { OPEN* } }
    let input = "(".repeat(300);
    for error in [parse(&input).unwrap_err(), Grammar::s().recover(&input).errors.remove(0)] {
        assert_eq!((error.kind(), error.expected().len()), (ErrorKind::TooDeep, 0));
    }
}

#[test]
fn an_unfinished_token_is_blamed_only_where_it_could_come() {
    grammar! { token NUM = r"[0-9]+"; rule s { "..." NUM ")" } }
    let message = |input| parse(input).unwrap_err().to_string();
    assert_eq!(message("..1"), r#""..." is cut short by the character `1` at byte 0"#);
    assert_eq!(message("...1.)"), r#"expected ")", found only the start of "..." at byte 4"#);
    assert_eq!(message("...é"), "expected NUM, found the character `é` (U+00E9) at byte 3");
}
