//! Ten times the input, and ten times the nesting.

use crate::table;
use grammar_benches::timing::{job, race};
use grammar_benches::{allocator, inputs, json};

pub fn run() {
    let count =
        |text: &String| json::count::Grammar::value().max_depth(usize::MAX).parse(text).unwrap();
    let heap = |text| allocator::largest_block(|| count(text));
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
