//! A parse allocates nothing of its own until its stack spills, and neither does an error.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Write;

struct Counting;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises hold for this call too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: likewise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What `run` gives, and how often it allocates.
fn counted<T>(run: impl FnOnce() -> T) -> (T, usize) {
    let before = ALLOCATIONS.get();
    (run(), ALLOCATIONS.get() - before)
}

grammar_tests::for_both_families!(parsing, {
    skip " ";
    token NUM = r"[0-9]+";
    left "+";
    pub rule sum -> usize {
        a:sum "+" b:sum => a + b,
        n:NUM s:@span => n.len() + s.len(),
        "(" sum ")",
        "[" NUM ** "," "]" => 0,
    }
    pub rule collected -> Vec<&'input str> { "!" NUM ** "," }
},
    #[test]
    fn allocates_only_to_spill() {
        let long = format!("{} + [{}]", ["(1 + 22)"; 1000].join(" + "), ["1"; 1000].join(","));
        assert_eq!(counted(|| parse(&long).unwrap()), (6000, 0));
        let deep = "(".repeat(1000) + "1" + &")".repeat(1000);
        assert!(matches!(counted(|| parse(&deep).unwrap()), (2, 1..=8)));
    }

    #[test]
    fn an_error_allocates_nothing_even_when_drawn() {
        let mut text = String::with_capacity(1000);
        for input in ["(1 + [2 3", "1 + $"] {
            let draw = || {
                let error = parse(input).unwrap_err();
                write!(text, "{error} {}", error.render(input)).unwrap();
                error.expected().count() > 0
            };
            assert_eq!(counted(draw), (true, 0));
        }
    }
);
