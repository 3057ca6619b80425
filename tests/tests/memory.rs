//! What trees and documents take of the heap. For an edit, that also measures its work.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local! {
    /// The bytes that this thread has been given so far, and those that it has given back.
    static BYTES: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set((BYTES.get().0 + layout.size(), BYTES.get().1));
        // SAFETY: the caller's promises hold for this call too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES.set((BYTES.get().0, BYTES.get().1 + layout.size()));
        // SAFETY: likewise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn held() -> usize {
    BYTES.get().0.wrapping_sub(BYTES.get().1)
}

/// How many bytes `run` asks for.
fn asked(run: impl FnOnce()) -> usize {
    let before = BYTES.get().0;
    run();
    BYTES.get().0 - before
}

grammar::grammar! {
    skip r"\s+";
    token NAME = r"[a-z]+";
    pub rule file { chain }
    rule chain { (), chain item }
    rule item { NAME, "[" item ** "," "]" }
}

#[test]
fn an_edit_in_a_long_list_or_chain_parses_little() {
    let items = 100_000;
    let (list, chain) = (format!("[[{}a]]", "a, ".repeat(items)), "a ".repeat(items));
    for (text, new) in
        [(format!("[b b] {list}"), "[c], "), (format!("{list} [b b]"), "c, "), (chain, "c ")]
    {
        let middle = text.len() / 2 + text[text.len() / 2..].find('a').unwrap();
        let mut document = Grammar::file().document(text);
        let errors = document.errors().len();
        // The first edit makes room for the text to grow.
        document.edit(middle..middle, new);
        let bytes = asked(|| assert!(document.edit(middle..middle, new).len() < 400));
        // A whole parse takes over 2 MB for its records alone.
        assert!(bytes < 300_000 && document.errors().len() == errors, "{bytes}");
        assert_eq!(document.root().leaf_at(middle + new.len() * 2).unwrap().text(), Some("a"));
    }
}

#[test]
fn a_document_does_not_grow_with_its_edits() {
    let mut document = Grammar::file().document_in_segments("[a, b] c ".repeat(8), 4);
    let mut round = |number: usize| {
        let (at, new) = (number * 9 % 72, if number == 100 { "]" } else { "[d] e " });
        (0..5).for_each(|_| _ = document.edit(at..at, new));
        (0..5).for_each(|_| _ = document.edit(at..at + new.len(), ""));
    };
    (0..120).for_each(&mut round);
    let settled = held();
    (120..120 + 200 * grammar_tests::documents::effort()).for_each(&mut round);
    assert!(held() < settled + 4_000, "{settled} has become {}", held());
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn a_tree_of_lua_takes_under_6_bytes_for_each_byte() {
    use grammar_examples::lua;
    let (mut input, mut trees) = (0, 0);
    for path in grammar_tests::files_in(&grammar_tests::corpus("lua")) {
        let text = lua::without_shebang(&std::fs::read_to_string(path).unwrap()).into_owned();
        let before = held();
        let _tree = lua::Grammar::block().tree(&text).unwrap();
        (input, trees) = (input + text.len(), trees + held() - before);
    }
    assert!(trees < 6 * input, "{trees} bytes for {input}");
}

mod arrows {
    grammar::grammar! {
        pub rule expr -> usize {
            #[fork] "(" inner:parameter ")" ">" body:expr => inner + body + 1_000_000,
            "(" expr ")",
            "a" => 0,
            "a" "=" value:expr => value + 1,
        }
        rule parameter -> usize { "a" => 0, "a" "=" value:expr => value + 1 }
    }
}

/// Each `)` ends one fork and begins the next.
#[test]
fn a_chain_of_short_forks_is_not_kept() {
    let depth = 3_000;
    let parse = |text: &str| arrows::parse(text).map_err(|error| error.span().start);
    let text = "(a=".repeat(depth) + "a" + &")".repeat(depth);
    let bytes = asked(|| assert_eq!(parse(&text), Ok(depth)));
    // A graph of all the levels would take over 2 MB.
    assert!(bytes < 400_000, "{bytes}");
    for levels in 55..70 {
        let text = "(a=".repeat(levels) + "a" + &")".repeat(levels);
        assert_eq!(parse(&format!("{text}>a")), Ok(levels + 1_000_000));
        assert_eq!(parse(&format!("{text})")), Err(text.len()));
        let error = arrows::parse(&format!("{text}=")).unwrap_err();
        assert_eq!(error.expected().len(), 2, "{error}");
    }
}
