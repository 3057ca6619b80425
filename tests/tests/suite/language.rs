//! The forms of the language and the values that they give, under both families.

use grammar_runtime::{ErrorKind, Push, Span};
use grammar_tests::for_both_families;
use std::collections::{BTreeMap, BTreeSet};

for_both_families!(forms, {
    skip " ";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    token ARROW = "->";

    rule num -> u32 { n:NUM => n.parse().unwrap() }
    pub rule optional -> (Option<u32>, Option<&'input str>) { n:num? bang:"!"? => (n, bang) }
    pub rule any -> Vec<u32> { num* }
    pub rule some -> Vec<u32> { "[" num+ "]" }
    pub rule separated -> Vec<u32> { num ** "," }
    pub rule trailing -> Vec<u32> { "[" num **? "," "]", "(" num ++? ("," | ";") ")" }
    pub rule set -> BTreeSet<u32> { num* as BTreeSet<_> }
    pub rule map -> BTreeMap<&str, u32> { (ID "=" num) ++ "," as BTreeMap<_, _> }
    pub rule groups -> (u32, &'input str, (), Option<u32>) { a:("(" num ")" | num) b:("+" | "-") c:("<" ">") d:(ARROW num)? => (a, b, c, d) }
    pub rule lone -> &'input str { "x", "->" }
    pub rule passed -> u32 { num ";"? }
    pub rule changed -> Vec<u32> { mut all:num+ => { all.reverse(); all } }
    pub rule nothing { (), num }
    pub rule r#type -> (Vec<u32>, Vec<Vec<&'input str>>) { a:list<num> b:list<list<ID>> => (a, b) }
    rule list<X> -> Vec<X> { "(" X* ")" }
    pub rule pairs -> (u32, (&'input str, u32)) { pair<num, pair<ID, num>> }
    rule pair<A, B> -> (A, B) { a:A ":" b:B => (a, b) }
},
    #[test]
    fn optional_parts_and_repetitions() {
        assert_eq!(["", "1", "!", "1 !"].map(|input| parse(input).unwrap()), [(None, None), (Some(1), None), (None, Some("!")), (Some(1), Some("!"))]);
        assert_eq!(["", "1 2"].map(|input| Grammar::any().parse(input).unwrap()), [vec![], vec![1, 2]]);
        assert_eq!(["[]", "[1 2]"].map(|input| Grammar::some().parse(input).ok()), [None, Some(vec![1, 2])]);
        assert_eq!(["", "1,2", "1,"].map(|input| Grammar::separated().parse(input).ok()), [Some(vec![]), Some(vec![1, 2]), None]);
        let trailing = ["[]", "[1,]", "[,]", "(1;2,)", "()"].map(|input| Grammar::trailing().parse(input).ok());
        assert_eq!(trailing, [Some(vec![]), Some(vec![1]), None, Some(vec![1, 2]), None]);
    }

    #[test]
    fn collections() {
        assert_eq!(Grammar::set().parse("3 1 3").unwrap(), [1, 3].into());
        assert_eq!(Grammar::map().parse("b = 2, a = 1").unwrap(), [("a", 1), ("b", 2)].into());
    }

    #[test]
    fn groups_and_default_actions() {
        assert_eq!(Grammar::groups().parse("(1) - <> -> 2").unwrap(), (1, "-", (), Some(2)));
        assert_eq!(Grammar::lone().parse("->").unwrap(), "->");
        assert_eq!(Grammar::passed().parse("4;").unwrap(), 4);
        assert_eq!(Grammar::changed().parse("1 2").unwrap(), [2, 1]);
        assert_eq!(["", "1", "1 1"].map(|input| Grammar::nothing().parse(input).is_ok()), [true, true, false]);
    }

    #[test]
    fn templates() {
        assert_eq!(Grammar::r#type().parse("(1 2) ((a) ())").unwrap(), (vec![1, 2], vec![vec!["a"], vec![]]));
        assert_eq!(Grammar::pairs().parse("1 : a : 2").unwrap(), (1, ("a", 2)));
    }

    #[test]
    fn terminals() {
        assert_eq!(Terminal::literal("->"), Some(Terminal::ARROW));
        assert_eq!(Terminal::literal("ID"), None);
        assert!(matches!(Terminal::tokenize("7").next(), Some(Ok((Terminal::NUM, _)))));
        assert_eq!([Terminal::NUM, Terminal::ARROW, Terminal::EOF].map(|each| each.to_string()), ["NUM", "\"->\"", "end of input"]);
    }

    #[test]
    fn lists_take_constant_stack() {
        assert_eq!(Grammar::separated().max_depth(8).parse(&["1"; 10_000].join(",")).unwrap().len(), 10_000);
        assert_eq!(Grammar::any().max_depth(8).parse(&"1 ".repeat(10_000)).unwrap().len(), 10_000);
    }
);

for_both_families!(spans, {
    skip " ";
    token ID = r"[a-z]+";

    pub rule call -> [Span; 4] {
        before:"+"? name:ID after:bangs "." a:@span b:@span_of(before) c:@span_of(name) d:@span_of(after) => {
            let _ = (before, name, after);
            [a, b, c, d]
        }
    }
    rule bangs { (), bangs "!" }
    pub rule second -> Span { ID it:inner => it }
    rule inner -> Span { x:"*"? "*" "." s:@span_of(x) => { let _ = x; s }, "." s:@span => s }
},
    #[test]
    fn run_from_first_token_to_last_and_sit_behind_a_token_when_empty() {
        assert_eq!(format!("{:?}", parse(" + ab ! ! . ").unwrap()), "[1..11, 1..2, 3..5, 6..9]");
        assert_eq!(format!("{:?}", parse("  ab  .").unwrap()), "[2..7, 0..0, 2..4, 4..4]");
        assert_eq!(Grammar::second().parse("ab  * .").unwrap(), Span::new(2, 2));
    }
);

#[test]
#[deny(unused_variables)]
fn a_binding_is_used_by_asking_for_its_span() {
    grammar_macro::grammar! {
        pub rule pair -> Span { "a" second:"b" at:@span_of(second) => at }
    }
    assert_eq!(parse("ab").unwrap(), Span::new(1, 2));
}

for_both_families!(operators, {
    type Error = &'static str;
    context(order: &mut Vec<char>, base: u32);
    skip " ";
    token NUM = r"[0-9]+";

    nonassoc "<";
    left "+" "-";
    left "*" "/";
    precedence NEG;
    right "^";
    precedence "!";

    pub rule expr -> i64 {
        a:expr op:operator b:expr => op(a, b).ok_or("no result")?,
        #[prec(NEG)] "-" a:expr => -a,
        a:expr "!" => (1..=a).product(),
        "(" expr ")",
        n:NUM => i64::from_str_radix(n, base).map_err(|_| "bad digit")?,
    }

    #[inline]
    rule operator -> fn(i64, i64) -> Option<i64> {
        "<" => |a, b| Some((a < b).into()),
        "+" => { order.push('+'); i64::checked_add }
        "-" => i64::checked_sub,
        "*" => { order.push('*'); i64::checked_mul }
        "/" => i64::checked_div,
        "^" => |a, b| a.checked_pow(b.try_into().ok()?),
    }
},
    #[test]
    fn precedence_and_context() {
        let value = |input| parse(input, &mut Vec::new(), 10).unwrap();
        assert_eq!(["7 - 2 - 1", "2 ^ 3 ^ 2", "-2 ^ 2", "-3! * 2", "1 + 2 < 4"].map(value), [4, 512, -4, -12, 1]);
        let mut order = Vec::new();
        assert_eq!(parse("10 + 10 * 11", &mut order, 2).unwrap(), 8);
        assert_eq!(order, ['*', '+']);
    }

    #[test]
    fn nonassoc_is_a_syntax_error() {
        let error = parse("1 < 2 < 3", &mut Vec::new(), 10).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, Span::new(6, 7)));
        assert!(!error.expected().any(|terminal| Some(terminal) == Terminal::literal("<")));
    }

    #[test]
    fn an_action_fails_at_its_alternative() {
        let error = parse("1 + 4 / (2 - 2) + 3", &mut Vec::new(), 10).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.action_error()), (ErrorKind::Action, Span::new(4, 15), Some(&"no result")));
        assert_eq!(error.to_string(), "no result at byte 4");
        assert_eq!(parse("1 + 9", &mut Vec::new(), 8).unwrap_err().into_action_error(), Some("bad digit"));
    }

    #[test]
    fn a_long_left_recursion_takes_constant_stack() {
        assert_eq!(Grammar::expr(&mut Vec::new(), 10).max_depth(8).parse(&["1"; 10_000].join("-")).unwrap(), -9_998);
    }

    struct Stream<'a> {
        parser: Push<'static, Grammar, i64, &'static str, (&'a mut Vec<char>, u32)>,
    }

    #[test]
    fn a_push_parser_lives_in_a_struct_and_survives_a_wrong_token() {
        let mut order = Vec::new();
        let mut stream = Stream { parser: Grammar::expr(&mut order, 10).push() };
        let plus = Terminal::literal("+").unwrap();
        assert_eq!(stream.parser.expected().map(|each| each.to_string()).collect::<Vec<_>>(), ["NUM", "\"-\"", "\"(\""]);
        stream.parser.feed(Terminal::NUM, "2", 0..1).unwrap();
        assert_eq!(stream.parser.feed(Terminal::NUM, "5", 1..2).unwrap_err().found(), Some(Terminal::NUM));
        stream.parser.feed(plus, "+", Span::new(1, 2)).unwrap();
        assert_eq!(stream.parser.feed(Terminal::EOF, "", 2..2).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
        stream.parser.feed(Terminal::NUM, "3", 2..3).unwrap();
        assert_eq!(stream.parser.finish().unwrap(), 5);
    }
);

/// Its nodes are not `Clone`, `Debug` or `Default`.
trait Build {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
    fn join(&mut self, parts: Vec<Self::Node>) -> Self::Node;
}

struct Opaque(usize);

impl Build for usize {
    type Node = Opaque;

    fn leaf(&mut self, text: &str) -> Opaque {
        *self += 1;
        Opaque(text.len())
    }

    fn join(&mut self, parts: Vec<Opaque>) -> Opaque {
        Opaque(parts.iter().map(|part| part.0).sum())
    }
}

for_both_families!(generics, {
    context<'a, B: Build, const N: usize>(builder: &mut B, seen: &'a [u8; N], names: &mut Vec<&'input str>) where B::Node: Sized;
    token ID = r"[a-z]+";

    pub rule node -> B::Node {
        name:ID => { names.push(name); builder.leaf(name) },
        "(" parts:node ** "," ")" => builder.join(parts),
    }
    pub rule odd -> (Box<dyn Fn(&str) -> usize + 'a>, [u8; 2]) { "!" => (Box::new(move |text| text.len() + seen.len()), [1, 2]) }
},
    #[test]
    fn private_and_generic_types() {
        let (mut leaves, mut names) = (0, Vec::new());
        assert_eq!(parse("(ab,(c,def))", &mut leaves, &[], &mut names).map(|node| node.0).unwrap(), 6);
        assert_eq!((leaves, &names[..]), (3, &["ab", "c", "def"][..]));
        let Ok((function, array)) = Grammar::odd(&mut leaves, &[0; 3], &mut names).parse("!") else { panic!("it is valid") };
        assert_eq!((function("ab"), array), (5, [1, 2]));
    }
);

#[test]
fn a_grammar_in_a_function_sees_its_items_and_one_parser_serves_many_inputs() {
    fn double(n: usize) -> usize {
        2 * n
    }
    grammar_macro::grammar! {
        rule start -> usize { letters:"a"* => double(letters.len()) }
    }
    let parser = Grammar::start().max_depth(10);
    for count in 0..3 {
        assert_eq!(parser.parse(&"a".repeat(count)).unwrap(), 2 * count);
    }
}

#[test]
fn fragments_of_macro_rules_keep_their_meaning() {
    macro_rules! make {
        ($visibility:vis $name:ident, $type:ty, $literal:literal, $sum:expr, $(#[$attribute:meta])*) => {
            grammar_macro::grammar! {
                $(#[$attribute])* $visibility rule $name -> $type { $literal => $sum * 2 }
            }
        };
    }
    make!(pub start, i32, "x", 1 + 2, #[name = "it"] #[doc = "A rule."]);
    assert_eq!(Grammar::start().parse("x").unwrap(), 6);
}

#[test]
fn square_brackets_in_an_action_may_be_types_patterns_and_attributes() {
    grammar_macro::grammar! {
        rule start -> usize {
            "a" => Vec::<[u8; 2]>::new().len(),
            text:"bb" => <[u8; 2]>::try_from(text.as_bytes()).map_or(0, |[first, _]| first.into()),
            "c" => usize::from(b"xyz" as &[u8] != [0; 3]) + 2,
            "d" => #[allow(unused)] { 4 },
        }
    }
    assert_eq!(["a", "bb", "c", "d"].map(|input| parse(input).unwrap()), [0, 98, 3, 4]);
}

#[test]
fn templates_may_spell_one_type_with_their_parameters_in_another_order() {
    grammar_macro::grammar! {
        rule start -> ((u8, char), (char, u8)) { a:forward<x, y> b:backward<x, y> => (a, b) }
        rule forward<A, B> -> (A, B) { a:A b:B => (a, b) }
        rule backward<B, A> -> (A, B) { a:A b:B => (a, b) }
        rule x -> u8 { "x" => 1 }
        rule y -> char { "y" => 'y' }
    }
    assert_eq!(parse("xyyx").unwrap(), ((1, 'y'), ('y', 1)));
}

#[test]
fn a_failure_hidden_in_a_macro_has_the_span_of_its_alternative() {
    macro_rules! refuse {
        () => {
            Err(())?
        };
    }
    grammar_macro::grammar! { type Error = (); rule start { "(" inner } rule inner { "a" "b" => refuse!() } }
    assert_eq!(parse("(ab").unwrap_err().span(), Span::new(1, 3));
}

#[test]
fn separated_lists_survive_macro_rules() {
    macro_rules! make {
        () => {
            grammar_macro::grammar! { rule start -> usize { a:"a" ++ "," b:"b" **? ";" => a.len() + b.len() } }
        };
    }
    make!();
    assert_eq!(parse("a,ab;b;").unwrap(), 4);
}
