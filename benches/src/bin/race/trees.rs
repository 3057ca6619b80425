//! Lossless trees and edits to them, beside tree-sitter.

use crate::table;
use grammar_benches::inputs;
use grammar_benches::timing::race;
use grammar_benches::trees::edits::{self, Kind, Times};
use grammar_benches::trees::{Language, Lua, Python, taken_by_both, whole};

/// Only so many bytes of a corpus are used, to keep tree-sitter's turns short.
const MOST_BYTES: usize = 9_000_000;

pub fn trees() {
    trees_of::<Lua>(&inputs::lua());
    trees_of::<Python>(&inputs::python());
}

pub fn edits() {
    edits_of::<Lua>(&inputs::lua());
    edits_of::<Python>(&inputs::python());
}

pub fn trees_of<L: Language>(files: &[String]) {
    let step = files.iter().map(String::len).sum::<usize>().div_ceil(MOST_BYTES);
    let sample: Vec<_> = files.iter().step_by(step).cloned().collect();
    let texts: Vec<_> = taken_by_both::<L>(&sample).collect();
    let damaged = whole::damage::<L>(&texts);
    let mut rows = Vec::new();
    for heat in
        [whole::valid::<L>(&texts), whole::damaged::<L>(&damaged), whole::walks::<L>(&texts)]
    {
        let (names, mut jobs): (Vec<_>, Vec<_>) = heat.jobs.into_iter().unzip();
        let speeds: Vec<_> = race(&mut jobs)
            .iter()
            .map(|time| heat.bytes as f64 / time.as_secs_f64() / 1e6)
            .collect();
        let [ours @ .., peer] = &speeds[..] else { continue };
        rows.extend(names.iter().zip(ours).map(|(name, speed)| {
            vec![
                name.to_string(),
                format!("{speed:.1}"),
                format!("{peer:.1}"),
                format!("{:.1}×", speed / peer),
            ]
        }));
    }
    let title = format!("Trees of {} {} files", texts.len(), L::NAME);
    table(&title, &["MB/s", "grammar", "tree-sitter", "ratio"], rows);
    let sizes = whole::sizes::<L>(&texts).into_iter().flatten();
    let rows = sizes.map(|(name, size)| vec![name.into(), format!("{size:.1}")]);
    table(&format!("The size of {} trees", L::NAME), &["", "bytes for each byte of input"], rows);
}

pub fn edits_of<L: Language>(files: &[String]) {
    let small = edits::files_of_about::<L>(files, 17_000, 10);
    let small: Vec<_> = small.iter().flat_map(|text| edits::measure::<L>(text, 50)).collect();
    let large = edits::measure::<L>(&edits::joined::<L>(files, 8_000_000), 100);
    let kinds = [
        (Kind::Valid, "keeps it valid"),
        (Kind::Breaking, "breaks it"),
        (Kind::Mending, "mends it"),
        (Kind::BesideAnError, "with an error elsewhere"),
    ];
    let rows = [("17 KB", small), ("8 MB", large)].into_iter().flat_map(|(size, times)| {
        kinds.map(|(kind, words)| {
            let own: Vec<_> =
                times.iter().filter(|each| each.0 == kind).map(|each| each.1).collect();
            [vec![format!("{size}, {words}")], percentile(&own, 50), percentile(&own, 99)].concat()
        })
    });
    let heading =
        ["ms", "median", "tree-sitter", "ratio", "99th percentile", "tree-sitter", "ratio"];
    table(&format!("One edit of {}", L::NAME), &heading, rows);
}

/// Ours, tree-sitter's, and how many times as fast ours is.
fn percentile(times: &[Times], percent: usize) -> Vec<String> {
    let [ours, theirs] = [0, 1].map(|side| {
        let mut sorted: Vec<_> = times.iter().map(|each| each[side]).collect();
        sorted.sort();
        sorted[(sorted.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1e3
    });
    vec![format!("{ours:.3}"), format!("{theirs:.3}"), format!("{:.2}×", theirs / ours)]
}
