//! `part!`, `include`, `extend rule` and `#[cfg]`, within one crate.

use grammar::Span;

mod shared {
    pub fn double(n: i64) -> i64 {
        2 * n
    }

    grammar::part! {
        tokens;
        skip " ";
        fragment DIGIT = r"[0-9]";
        token NUM = r"(?&DIGIT)+";
        token SPARE = "spare";
    }

    grammar::part! {
        /// It includes a part that its users cannot name.
        pub(super) sums;
        #[allow(unused)]
        include tokens;
        left "+";
        #[span(at)]
        rule expr -> i64 {
            a:expr "+" b:expr => { spans.push(at); a + b }
            n:NUM => format!("{n}{zeros}").parse().unwrap(),
        }
    }

    grammar::part! {
        pub products;
        include super::shared::sums;
        left "*";
        extend rule expr {
            a:expr "*" b:expr => { spans.push(at); a * b }
            "twice" n:NUM => {
                macro_rules! number { ($text:expr) => { $text.parse().unwrap() }; }
                $crate::parts::shared::double(number!(n))
            }
        }
    }
}

#[test]
#[deny(deprecated)]
fn parts_nest_count_once_and_see_the_grammars_context() {
    use shared::products as renamed;
    grammar::grammar! {
        context(spans: &mut Vec<Span>, zeros: &str);
        extend rule expr { "answer" => at.start as i64 }
        include renamed;
        include shared::sums;
        include crate::parts::shared::products;
    }
    let mut spans = Vec::new();
    assert_eq!(parse("1 + 2 * answer + twice 3", &mut spans, "0").unwrap(), 10 + 20 * 8 + 6);
    assert_eq!(spans, [Span::new(4, 14), Span::new(0, 14), Span::new(0, 24)]);
}

grammar::part! {
    statements;
    include crate::parts::blocks;
    rule statement -> usize { "x" => *step, block }
}

grammar_macro::part! {
    blocks;
    #![algorithm(ll1)]
    include crate::parts::statements;
    context(step: &usize);
    rule block -> usize { "{" inner:list<statement> "}" => inner.iter().sum() }
    rule list<X> -> Vec<X> {}
}

#[test]
fn parts_may_include_each_other_and_leave_a_rule_to_the_grammar() {
    grammar_macro::grammar! {
        pub rule start -> usize { n:statement => n + step }
        include statements;
        extend rule list<X> { X ** ";" }
    }
    assert_eq!(parse("{x;{x;x};{}}", &10).unwrap(), 40);
}

#[test]
fn cfg_leaves_out_whatever_it_stands_before() {
    grammar::part! {
        optional;
        #[cfg(test)] rule kept -> u8 { "kept" => 1, #[cfg(not(test))] "gone" => missing() }
        #[cfg(any())] rule kept -> u8 { undefined }
    }
    grammar::grammar! {
        #[cfg(all(test, not(any())))] include optional;
        #[cfg(not(test))] include crate::nowhere;
        #[cfg(test)] token NAME = r"[a-z]+";
        #[cfg(not(test))] token NAME = r"[A-Z]+";
        #[cfg(false)] extend rule start { "off" => 0 }
        mode main { #[cfg(test)] #[cfg(any())] skip "_"; }
        layout { #[cfg(not(test))] newline OTHER; newline END; }
        pub rule start -> u8 {
            one:kept END => one,
            #[cfg(test)] NAME END => { #[cfg(test)] let two = 2; two }
            #[cfg(not(test))] "gone" END => 3,
        }
    }
    assert_eq!(
        ["kept", "gone", "off", "A", "_a"].map(|input| parse(input).ok()),
        [Some(1), Some(2), Some(2), None, None]
    );
}

#[test]
fn cfg_and_include_survive_macro_rules() {
    macro_rules! make {
        ($visibility:vis $name:ident, $path:path, $(#[$off:meta])*) => {
            grammar::part! { $visibility $name; rule start -> u8 { A => 1, $(#[$off])* B => 2 } }
            grammar::grammar! {
                extern char { A = 'a', $(#[$off])* B = 'b' }
                include $path;
            }
        };
    }
    make!(letters, letters, #[cfg(not(test))]);
    assert_eq!(['a', 'b'].map(|letter| parse([(letter, 0..1)]).ok()), [Some(1), None]);
}

#[test]
fn include_and_extend_are_still_names() {
    grammar::grammar! {
        token include = "+";
        left include;
        rule extend -> u8 { a:extend include b:extend => a + b, "1" => 1 }
    }
    assert_eq!(parse("1+1").unwrap(), 2);
}

mod lexed {
    pub fn to_bar(count: &mut u8, _: &str, rest: &str) -> Option<usize> {
        *count += 1;
        rest.find('|').map(|at| at + 1)
    }

    grammar::part! {
        pub(super) quoting;
        type Error = std::num::ParseIntError;
        state u8;
        token QUOTE = "|" scan $crate::parts::lexed::to_bar;
        token OPEN = "<" push inner;
        mode inner { token NUM = r"[0-9]+"; token CLOSE = ">" pop; }
        /// One item.
        pub rule item -> u8 {
            #[node(Quote)] text:QUOTE => text.len() as u8,
            #[node(Number)] OPEN digits:NUM CLOSE => digits.parse()?,
        }
    }
}

#[test]
fn a_part_may_hold_a_lexers_state_and_feed_typed_views() {
    grammar::grammar! {
        #![nodes(ast)]
        include lexed::quoting;
        extend rule item { #[node(Pair)] "(" (left, right):(item item) ")" => left + right }
    }
    assert_eq!(parse("(|ab|<3>)").unwrap(), 7);
    assert!(parse("<300>").unwrap_err().action_error().is_some());
    let tree = Grammar::item().tree("<3>").unwrap();
    let Some(ast::Item::Number(number)) = ast::Item::cast(tree.root()) else { panic!("{tree}") };
    assert_eq!(number.digits().text(), Some("3"));
}

use grammar_runtime as support;

#[test]
fn a_wrapping_macro_may_name_the_runtime() {
    macro_rules! wrapper {
        ($runtime:path, $($declarations:tt)*) => {
            grammar_macro::grammar! { #![runtime($runtime)] #![nodes(ast)] $($declarations)* }
        };
    }
    wrapper!(crate::parts::support, rule start -> usize { all:"a"* => all.len() });
    assert_eq!(parse("aa").unwrap(), 2);
    assert_eq!(
        ast::Start::cast(Grammar::start().tree("a").unwrap().root()).unwrap().all().count(),
        1
    );
}
