//! The Rust inside a grammar: patterns, lifetimes, lints and `return`.

use grammar_runtime::Span;
use grammar_tests::for_both_families;

for_both_families!(tuples, {
    skip " ";
    token ID = r"[a-z]+";
    context(key: u8);
    pub rule nested -> String {
        (key, (mut rest, _)):(ID "=" pair) (.., last):(ID ID ID) => {
            rest.push('!');
            format!("{key} {rest} {last}")
        }
    }
    rule pair -> (String, u8) { name:ID => (name.into(), key) }
    pub rule bare -> u8 { (_, _):(ID ID) (_, number):pair => number }
},
    #[test]
    fn a_tuple_pattern_binds_the_parts_of_a_value() {
        assert_eq!(parse("a = b c d e", 0).unwrap(), "a b! e");
        assert_eq!(Grammar::bare(7).parse("a b c").unwrap(), 7);
    }
);

#[test]
#[deny(unused_variables)]
fn a_rule_gives_its_span_to_each_action_that_wants_it() {
    grammar_macro::grammar! {
        skip " ";
        rule start -> String { "(" inner }
        #[span(at)]
        rule inner -> String {
            "a" "b" => format!("{at:?}"),
            "c" => "no span at all".into(),
            "d" last:"e" at:@span_of(last) => at.start.to_string(),
            () => (at == Span::new(1, 1)).to_string(),
        }
    }
    let values = ["( a b", "(c", "(d e", "( "].map(|input| parse(input).unwrap());
    assert_eq!(values, ["2..5", "no span at all", "3", "true"]);
}

#[test]
fn several_holes_in_a_tokens_pattern_make_a_tuple() {
    enum Token {
        Number { value: u32, radix: u8 },
        Signed(bool, (u32, u8)),
        Small(u8),
        Tiny(u8),
    }
    grammar_macro::grammar! {
        extern Token {
            NUMBER -> (u32, u8) = Token::Number { value: _, radix: _ } | Token::Signed(false, (_, _)),
            BYTE -> u8 = Token::Small(_) | Token::Tiny(_),
        }
        rule start -> u32 { (value, radix):NUMBER => value * u32::from(radix), byte:BYTE => byte.into() }
    }
    let tokens = [
        Token::Number { value: 3, radix: 10 },
        Token::Signed(false, (4, 2)),
        Token::Small(1),
        Token::Tiny(2),
    ];
    assert_eq!(tokens.map(|token| parse([(token, 0..1)]).unwrap()), [30, 8, 1, 2]);
}

#[test]
fn a_lifetime_may_come_from_macro_rules() {
    macro_rules! make {
        ($input:lifetime, $other:lifetime) => {
            grammar_macro::grammar! {
                context<$other>(word: &$other str, count: &$other mut u8);
                rule start -> (&$input str, Option<&$other str>) {
                    text:"a" => { *count += 1; (text, Some(word)) }
                }
            }
        };
    }
    make!('input, 'a);
    assert_eq!(parse("a", "b", &mut 0).unwrap(), ("a", Some("b")));
}

#[test]
fn return_leaves_an_action_with_a_result() {
    mod plain {
        grammar_macro::grammar! {
            rule start -> usize { all:"a"* => { if all.is_empty() { return Ok(99); } all.len() } }
        }
    }
    grammar_macro::grammar! {
        type Error = u8;
        rule start -> usize { all:"a"* => { if all.is_empty() { return Err(7); } all.len() } }
    }
    assert_eq!(["", "aa"].map(|input| plain::parse(input).unwrap()), [99, 2]);
    assert_eq!(parse("").unwrap_err().action_error(), Some(&7));
}

#[test]
fn an_item_in_an_action_has_a_self_of_its_own() {
    grammar_macro::grammar! {
        rule start -> usize {
            "a" => { struct Two; impl Two { fn get(self) -> usize { size_of::<Self>() + 2 } } Two.get() }
            "b" => stringify!(Self).len(),
        }
    }
    assert_eq!(["a", "b"].map(|input| parse(input).unwrap()), [2, 4]);
}

/// It compiles only if each `allow` reaches its actions.
#[test]
#[deny(unused_variables, unused_mut, non_snake_case, clippy::eq_op)]
fn lint_levels_apply_to_actions() {
    grammar_macro::grammar! {
        #![allow(non_snake_case)]
        #[allow(unused_variables)]
        #[allow(clippy::eq_op, reason = "it is the point")]
        rule start -> bool {
            ignored:"a" => 1 == 1,
            #[expect(unused_mut)] mut Text:"b" => Text.is_empty(),
        }
    }
    assert_eq!(["a", "b"].map(|input| parse(input).unwrap()), [true, false]);
}

#[test]
#[allow(unused_parens)]
fn generics_may_have_bounds_defaults_and_any_order() {
    macro_rules! make {
        ($counter:ty) => {
            grammar_macro::grammar! {
                context<F: Fn(&str) -> Option<u8>, 'a, 'b: 'a, I: Iterator<Item = u8> = std::ops::Range<u8>, const MOST: usize,>(
                    read: &'b F, rest: (&'a mut I), count: $counter, pair: (&u8, u8),
                ) where I: Clone, F: Sized,;
                rule start -> Option<u8> {
                    text:"7" => { *count += pair.1; read(text).filter(|&digit| usize::from(digit) <= MOST).max(rest.next()) }
                }
            }
        };
    }
    make!(&mut u8);
    let (mut count, read) = (0, |text: &str| text.parse().ok());
    assert_eq!(parse::<_, _, 9>("7", &read, &mut (1..3), &mut count, (&0, 2)).unwrap(), Some(7));
    assert_eq!(count, 2);
}
