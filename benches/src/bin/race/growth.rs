//! Ten times the input, and ten times the nesting.

use crate::table;
use grammar_benches::timing::{job, race};
use grammar_benches::{inputs, json};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The system's allocator, which can be asked to note the largest block.
struct Watched;

static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static LARGEST: AtomicUsize = AtomicUsize::new(0);

fn note(size: usize) {
    if IS_WATCHING.load(Relaxed) {
        LARGEST.fetch_max(size, Relaxed);
    }
}

// SAFETY: every call is passed on unchanged, with the caller's promises.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

pub fn run() {
    let count =
        |text: &String| json::count::Grammar::value().max_depth(usize::MAX).parse(text).unwrap();
    let heap = |text| {
        IS_WATCHING.store(true, Relaxed);
        count(text);
        IS_WATCHING.store(false, Relaxed);
        LARGEST.swap(0, Relaxed)
    };
    let records = inputs::generated_json(10_000);
    let cases = [
        (
            "ten times the input",
            [1, 10].map(|times| format!("[{}]", vec![&*records; times].join(","))),
        ),
        (
            "ten times the nesting",
            [100_000, 1_000_000].map(|depth| "[".repeat(depth) + &"]".repeat(depth)),
        ),
    ];
    let rows = cases.each_ref().map(|(name, texts)| {
        let times = race(&mut texts.each_ref().map(|text| job(move || count(text))));
        vec![
            name.to_string(),
            format!("{:.1}×", times[1].div_duration_f64(times[0])),
            format!("{} B, then {} B", heap(&texts[0]), heap(&texts[1])),
        ]
    });
    table("Growth", &["JSON, count", "time", "largest block on the heap"], rows);
}
