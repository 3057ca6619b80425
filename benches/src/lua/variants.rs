//! The counting grammar with one thing changed, to see what that costs.

use super::count as plain;
use crate::timing::{Job, job};

macro_rules! variants {
    ($($name:ident: $file:literal),*) => {$(
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/lua_count_", $file, ".rs"));
        }
    )*};
}

variants!(general: "glr", contextual: "contextual", layered: "layered");

/// The plain grammar and then each variant, after checking that they agree on `files`.
pub fn counters(files: &[String]) -> Vec<(&'static str, Job<'_>)> {
    type Counter = fn(&str, &mut usize) -> bool;
    let counters: [(_, Counter); 4] = [
        ("as it is", |text, nodes| plain::parse(text, nodes).is_ok()),
        ("under `glr`", |text, nodes| general::parse(text, nodes).is_ok()),
        ("with `+`, `==` and `..` contextual", |text, nodes| {
            contextual::parse(text, nodes).is_ok()
        }),
        ("with a rule for each level of precedence", |text, nodes| {
            layered::parse(text, nodes).is_ok()
        }),
    ];
    let count = move |counter: Counter| {
        let mut nodes = 0;
        assert!(files.iter().all(|text| counter(text, &mut nodes)));
        nodes
    };
    assert!(counters.iter().all(|&(_, counter)| count(counter) == count(counters[0].1)));
    counters.map(|(name, counter)| (name, job(move || count(counter)))).into()
}
