//! `parse_prefix`, which is checked against `parse` on every short input.

use grammar_runtime::{ErrorKind, Span};

/// Every string of up to `most` of the `pieces`.
fn inputs(pieces: &[&str], most: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut longest = 0;
    for _ in 0..most {
        let start = std::mem::replace(&mut longest, all.len());
        for index in start..longest {
            pieces.iter().for_each(|piece| all.push(all[index].clone() + piece));
        }
    }
    all
}

/// A module with a grammar whose first rule is `start`, and a test that its prefix is what `parse`
/// makes of the text before its first error, or else that error.
macro_rules! agrees_with_parse {
    ($name:ident, $pieces:expr, $most:literal, { $($grammar:tt)* }) => {
        mod $name {
            grammar_macro::grammar! { $($grammar)* }

            #[test]
            fn a_prefix_is_what_comes_before_the_first_error() {
                let mut cuts = 0;
                for input in super::inputs(&$pieces, $most) {
                    let prefix = Grammar::start().parse_prefix(&input);
                    let whole = parse(&input);
                    let stop = whole.as_ref().map_or_else(|error| error.span().start, |_| input.len());
                    match (parse(&input[..stop]), prefix) {
                        (Ok(value), Ok(prefix)) => {
                            assert_eq!(prefix, (value, input[..stop].trim_end_matches(' ').len()), "{input:?}");
                            cuts += usize::from(whole.is_err());
                        }
                        (Err(_), Err(error)) => {
                            assert_eq!(error.to_string(), whole.unwrap_err().to_string(), "{input:?}");
                        }
                        (expected, found) => panic!("{input:?}: {expected:?}, but {found:?}"),
                    }
                }
                assert!(cuts > 50, "only {cuts} inputs were cut");
            }
        }
    };
}

macro_rules! sums {
    ($($name:ident: $algorithm:ident),*) => {$(
        agrees_with_parse!($name, ["1", "+", "(", ")", " ", "?"], 5, {
            #![algorithm($algorithm)]
            skip " ";
            rule start -> u32 { terms:term ++ "+" => terms.iter().sum() }
            rule term -> u32 { "1" => 1, "(" inner:start ")" => 10 * inner }
        });
    )*};
}
sums!(lalr1: lalr1, lr1: lr1, ll1: ll1);

agrees_with_parse!(ll3, ["a", "b", "c", "d", "?"], 5, {
    #![algorithm(ll(3))]
    rule start -> u8 { one "b" "c" => 1, two "b" "d" => 2, one => 3 }
    rule one { "a" }
    rule two { "a" }
});

agrees_with_parse!(glr, ["a", "b", "?"], 7, {
    #![algorithm(glr)]
    rule start -> u8 { "a" n:start "a" => n + 1, "b" n:start "b" => n + 10, () => 0 }
});

agrees_with_parse!(soft_and_contextual, ["do ", "x ", ">", "<", "?"], 5, {
    #![allow(unused)]
    skip " ";
    token NAME = r"[a-z]+";
    #[contextual] token SHIFT = ">>";
    soft "do" as NAME;
    rule start -> u8 { "do" NAME => 1, NAME "<" NAME ">" => 2, NAME ">>" NAME => 3 }
});

agrees_with_parse!(written_end, ["a", ";", "?"], 6, {
    rule start -> usize { line more:(";" "a")* (";" | EOF) => more.len() }
    rule line { "a" }
});

#[test]
fn a_layout_ends_its_line_and_its_blocks_at_the_cut() {
    grammar_macro::grammar! {
        skip " ";
        token NAME = r"[a-z]+";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        pub rule statement -> usize {
            sum NEWLINE => 1,
            NAME ":" NEWLINE INDENT inner:statement+ DEDENT => 1 + inner.iter().sum::<usize>(),
        }
        pub rule sum -> usize { names:NAME ++ "+" => names.len() }
        pub rule pair { NAME NEWLINE NAME NEWLINE }
    }
    let statement = |input| Grammar::statement().parse_prefix(input).map_err(|error| error.span());
    assert_eq!(statement("a\nb\n").unwrap(), (1, 2));
    assert_eq!(statement("a:\n b\n c\nd\n").unwrap(), (3, 9));
    assert_eq!(statement("a:\n b:\n  c ?").unwrap(), (3, 10));
    assert_eq!(statement("a:\n  b\n c").unwrap(), (2, 7));
    assert_eq!(statement("a:\n ?").unwrap_err(), Span::new(4, 5));
    assert_eq!(Grammar::sum().parse_prefix("a + b\nc").unwrap(), (2, 5));
    // The line can end at the `+`, but the input cannot.
    let error = Grammar::pair().parse_prefix("a + b").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, Span::new(2, 3)));
}

#[test]
fn an_action_or_a_tie_at_the_cut_is_the_error() {
    grammar_macro::grammar! {
        #![algorithm(glr)]
        #![allow(unused)]
        #![input(bytes)]
        type Error = usize;
        pub rule refused { all:"a"+ => Err(all.len())? }
        pub rule tied { tied "+" tied, "b" }
    }
    assert_eq!(Grammar::refused().parse_prefix(b"aab").unwrap_err().action_error(), Some(&2));
    let error = Grammar::tied().parse_prefix(b"b+b+b\xff").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, Span::new(0, 5)));
    assert_eq!(Grammar::tied().parse_prefix(b"b+bb").unwrap(), ((), 3));
}

#[test]
fn tokens_of_your_own_stop_at_a_wrong_token_or_a_lexers_error() {
    grammar_macro::grammar! {
        extern char { "a" = 'a', "," = ',' }
        rule list -> usize { all:"a" ** "," => all.len() }
    }
    let prefix = |text: &str| {
        let read = |(at, c)| (if c == '!' { Err("bad") } else { Ok(c) }, at..at + 1);
        Grammar::list().parse_prefix(text.char_indices().map(read)).map_err(|error| error.span())
    };
    assert_eq!(
        ["a,aa", "a?", "a!", ",", ""].map(prefix),
        [(2, 3), (1, 1), (1, 1), (0, 0), (0, 0)].map(Ok)
    );
    assert_eq!(["a,,", "a,!"].map(prefix), [Err(Span::new(2, 3)); 2]);
}
