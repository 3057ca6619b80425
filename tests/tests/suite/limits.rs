//! Depth, and what becomes of the values on the stack.

use grammar_runtime::ErrorKind;
use grammar_tests::for_both_families;
use std::cell::Cell;

/// Counts how many of its kind are alive.
struct Counted<'a>(&'a Cell<isize>);

impl<'a> Counted<'a> {
    fn new(alive: &'a Cell<isize>) -> Self {
        alive.set(alive.get() + 1);
        Self(alive)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        assert!(self.0.replace(self.0.get() - 1) > 0, "dropped twice");
    }
}

for_both_families!(nesting, {
    #![stack(16)]
    type Error = ();
    context<'a>(alive: &'a Cell<isize>);

    rule value -> Counted<'a> {
        "1" => Counted::new(alive),
        "fail" => Err(())?,
        "panic" => panic!("in an action"),
        _open:open inner:value _rest:value* ")" => inner,
    }
    rule open -> Counted<'a> { "(" => Counted::new(alive) }
},
    #[test]
    fn a_million_levels_are_too_deep_until_allowed() {
        let (alive, input) = (Cell::new(0), "(".repeat(1_000_000) + "1" + &")".repeat(1_000_000));
        let error = parse(&input, &alive).err().unwrap();
        assert!(error.kind() == ErrorKind::TooDeep && error.span().start <= 10_000, "{error}");
        assert_eq!(alive.get(), 0);
        let value = Grammar::value(&alive).max_depth(4_000_000).parse(&input).ok();
        assert_eq!(alive.get(), 1);
        drop(value);
        assert_eq!(alive.get(), 0);
    }

    #[test]
    fn any_limit_gives_a_value_or_too_deep() {
        let alive = Cell::new(0);
        let kinds: Vec<_> = (0..40).map(|depth| Grammar::value(&alive).max_depth(depth).parse("(((((((1)))))))").err().map(|error| error.kind())).collect();
        assert!(kinds.is_sorted_by_key(Option::is_none) && kinds[0] == Some(ErrorKind::TooDeep) && kinds[39].is_none(), "{kinds:?}");
        assert_eq!(alive.get(), 0);
    }

    #[test]
    fn values_are_dropped_once_however_a_parse_ends() {
        for depth in [3, 300] {
            let (alive, start) = (Cell::new(0), "(11".repeat(depth));
            assert_eq!(parse(&format!("{start}fail"), &alive).err().unwrap().kind(), ErrorKind::Action);
            assert_eq!(parse(&start, &alive).err().unwrap().kind(), ErrorKind::UnexpectedEnd);
            let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| parse(&format!("{start}panic"), &alive).is_ok()));
            assert!(panicked.is_err());
            let mut abandoned = Grammar::value(&alive).push();
            (0..depth).for_each(|_| abandoned.feed(Terminal::literal("(").unwrap(), "(", 0..0).unwrap());
            assert_eq!(alive.get(), depth as isize);
            drop(abandoned);
            assert_eq!(alive.get(), 0);
        }
    }
);
