//! What each way into the parser promises beyond its value: errors, order, and use of the stack.

use grammar_runtime::{ErrorKind, Span};
use grammar_tests::for_both_families;
use std::cell::Cell;

/// Each character as a token of its own.
fn characters(text: &str) -> impl Iterator<Item = (char, std::ops::Range<usize>)> + Clone {
    text.char_indices().map(|(at, character)| (character, at..at + 1))
}

for_both_families!(late_errors, {
    type Error = ();
    context(log: &mut String);
    extern char { "a" = 'a', "b" = 'b', "x" = 'x', "!" = '!', "(" = '(', ")" = ')', "," = ',', ";" = ';' }
    rule start { "a" chain nothing ";", "b" chain nothing ",", "(" start ")" }
    rule chain { "x" chain nothing => log.push('x'), "!" tail => Err(())?, () }
    rule tail { "!"? }
    rule nothing { () => log.push('-') }
},
    #[test]
    fn reductions_on_a_wrong_token_are_undone() {
        let error = parse(characters("((axxxx,"), &mut String::new()).unwrap_err();
        assert_eq!(crate::expected(&error), ["\"x\"", "\"!\"", "\";\""]);
        assert_eq!(error.span(), Span::new(7, 8));
    }

    #[test]
    fn an_action_is_not_blamed_for_a_wrong_token() {
        let kind = |text| parse(characters(text), &mut String::new()).unwrap_err().kind();
        assert_eq!((kind("a!,"), kind("a!;")), (ErrorKind::UnexpectedToken, ErrorKind::Action));
    }

    #[test]
    fn an_open_bracket_is_known_without_reading_again() {
        let unclosed = |text| parse(characters(text), &mut String::new()).unwrap_err().unclosed();
        assert_eq!(unclosed("((a;)").map(|(_, span)| span), Some(Span::new(0, 1)));
        let mut log = String::new();
        let mut parser = Grammar::start(&mut log).push();
        characters("((a;").for_each(|(token, span)| parser.feed(token, span).unwrap());
        assert_eq!(parser.finish().unwrap_err().unclosed().map(|(_, span)| span), Some(Span::new(1, 2)));
    }

    #[test]
    fn a_refused_token_runs_no_action() {
        let mut log = String::new();
        let mut parser = Grammar::start(&mut log).push();
        characters("axx").for_each(|(token, span)| parser.feed(token, span).unwrap());
        assert_eq!(parser.feed(',', 3..4).unwrap_err().kind(), ErrorKind::UnexpectedToken);
        parser.feed(';', 3..4).unwrap();
        parser.finish().unwrap();
        assert_eq!(log, "-x-x-");
    }
);

for_both_families!(one_reading, {
    extern char { "a" = 'a', ";" = ';' }
    rule list -> usize { items:item* => items.len() }
    rule item { "a" ";", error ";" }
},
    #[test]
    fn recovery_pulls_each_valid_token_once() {
        let (text, pulled) = ("a;".repeat(1000), Cell::new(0));
        let tokens = || characters(&text).inspect(|_| pulled.set(pulled.get() + 1));
        assert_eq!((Grammar::list().recover(tokens()).value, pulled.take()), (Some(1000), 2000));
        assert_eq!((Grammar::list().recover_with(tokens(), drop), pulled.take()), (Some(1000), 2000));
        assert_eq!((Grammar::list().recover_tree(tokens()).1.len(), pulled.take()), (0, 2000));
    }
);

#[test]
fn recovery_lexes_valid_text_once() {
    thread_local!(static LEXED: Cell<usize> = const { Cell::new(0) });
    fn counted(_: &str, _: &str) -> Option<usize> {
        LEXED.set(LEXED.get() + 1);
        Some(0)
    }
    grammar_macro::grammar! { token A = "a" with counted; rule list { (A ";" | error ";")* } }
    let text = "a;".repeat(1000);
    assert_eq!((Grammar::list().recover(&text).value, LEXED.take()), (Some(()), 1000));
    assert_eq!((Grammar::list().recover_tree(&text).1.len(), LEXED.take()), (0, 1000));
}

#[test]
fn tokens_wait_only_at_a_choice_that_needs_them() {
    grammar_macro::grammar! {
        #![algorithm(ll(2))]
        context(log: &Cell<usize>);
        extern char { "a" = 'a', "b" = 'b' }
        rule s { "a" x "a" "a", "b" x "b" "a" }
        rule x { "b" => log.set(1), () => log.set(2) }
    }
    let log = Cell::new(0);
    let mut parser = Grammar::s(&log).push();
    characters("bb").for_each(|(token, span)| parser.feed(token, span).unwrap());
    assert_eq!((log.get(), parser.expected().len()), (0, 2));
    parser.feed('a', 2..3).unwrap();
    assert_eq!((log.get(), parser.feed('a', 3..4).unwrap_err().expected().len()), (2, 1));
    parser.finish().unwrap();
}

fn on_a_thread_of(kibibytes: usize, run: fn()) {
    std::thread::Builder::new().stack_size(kibibytes << 10).spawn(run).unwrap().join().unwrap();
}

for_both_families!(large_values, {
    pub rule big -> [u64; 256] { "x" => [7; 256], "(" big ")" }
},
    #[test]
    fn a_push_parser_fits_a_thread() {
        on_a_thread_of(2048, || {
            let mut parser = Grammar::big().push();
            for text in ["(", "x", ")"] {
                parser.feed(Terminal::literal(text).unwrap(), text, 0..0).unwrap();
            }
            assert_eq!(parser.finish().unwrap(), [7; 256]);
        });
    }
);

for_both_families!(huge_values, {
    pub rule big -> [u8; 65536] { "x" => [7; 65536], "(" big ")", "[" first:big _second:big "]" => first }
},
    #[test]
    fn parse_and_recover_fit_a_thread() {
        on_a_thread_of(2048, || assert_eq!(parse("[(x)[xx]]").unwrap()[65535], 7));
        on_a_thread_of(2048, || assert_eq!(Grammar::big().recover("[xx]").value.unwrap()[0], 7));
        on_a_thread_of(2048, || assert_eq!(Grammar::big().recover("((x").value.unwrap()[0], 7));
    }
);

for_both_families!(deep_stack, {
    #![stack(4096)]
    pub rule nest -> usize { "x" => 0, "(" inner:nest ")" span:@span => inner + span.len() }
},
    #[test]
    fn recover_fits_the_thread_that_parse_fits() {
        on_a_thread_of(512, || assert!(parse("(x").is_err()));
        on_a_thread_of(512, || assert_eq!(Grammar::nest().recover("(x").value, Some(2)));
    }
);

thread_local!(static ALIVE: Cell<isize> = const { Cell::new(0) });

/// It has no size, and counts how many of its kind are alive.
struct Nothing;

impl Drop for Nothing {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

#[derive(Default)]
#[repr(align(128))]
struct Wide(u8);

impl Extend<Nothing> for Wide {
    fn extend<I: IntoIterator<Item = Nothing>>(&mut self, items: I) {
        assert!(std::ptr::from_mut(std::hint::black_box(&mut *self)).is_aligned());
        self.0 += items.into_iter().count() as u8;
    }
}

/// It panics when it is dropped, if it is lit.
struct Fuse(bool, #[allow(dead_code)] Nothing);

impl Drop for Fuse {
    fn drop(&mut self) {
        assert!(!self.0, "lit");
    }
}

for_both_families!(odd_values, {
    pub rule wide -> u8 { _first:nothing all:nothing* as Wide ";" => all.0 }
    pub rule fuses { _all:fuse fuses => (), ";" }
    rule nothing -> Nothing { "x" => { ALIVE.set(ALIVE.get() + 1); Nothing } }
    rule fuse -> Fuse { inside:nothing lit:"!"? => Fuse(lit.is_some(), inside) }
},
    #[test]
    fn may_have_no_size_or_a_wide_alignment() {
        assert_eq!((parse("xxxx;").unwrap(), ALIVE.get()), (3, 0));
        assert_eq!((Grammar::wide().recover("xxx").value, ALIVE.get()), (Some(2), 0));
        assert_eq!((parse("xxx").is_err(), ALIVE.get()), (true, 0));
    }

    #[test]
    fn may_panic_as_they_are_dropped() {
        for text in ["xx!xxx;", "xx!xxx"] {
            assert!(std::panic::catch_unwind(|| Grammar::fuses().parse(text).is_ok()).is_err());
            assert_eq!(ALIVE.get(), 0);
        }
    }
);
