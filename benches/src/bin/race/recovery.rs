//! Recovery on Lua files with one token deleted, inserted or replaced.

use crate::table;
use grammar_benches::inputs;
use grammar_benches::lua::Grmtools;
use grammar_benches::timing::timed;
use grammar_examples::lua;

/// Each file that one random change makes invalid, with its original. A new token comes from the same file.
fn damaged(files: &[String]) -> Vec<(&str, String)> {
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let each = files.iter().filter_map(|text| {
        let spans =
            Some(lua::Terminal::tokenize(text).map(|token| token.unwrap().1).collect::<Vec<_>>())
                .filter(|spans| !spans.is_empty())?;
        let (place, other) = (spans[below(spans.len())], &text[spans[below(spans.len())].range()]);
        let (new, rest) = [("", place.end), (other, place.start), (other, place.end)][below(3)];
        let changed = format!("{} {new} {}", &text[..place.start], &text[rest..]);
        let is_invalid = lua::parse(&changed).is_err();
        is_invalid.then_some((&**text, changed))
    });
    each.collect()
}

pub fn run() {
    let (files, grmtools) = (inputs::lua(), Grmtools::default());
    let cases = damaged(&files);
    let ours = |parser: grammar_runtime::Parser<lua::Grammar, 0>, text: &str| {
        let recovered = parser.recover(text);
        (recovered.value.is_some(), recovered.errors.len())
    };
    type Method<'a> = &'a dyn Fn(&str) -> (bool, usize);
    let methods: [(&str, Method<'_>); 3] = [
        ("grammar", &|text| ours(lua::Grammar::block(), text)),
        ("grammar, panic mode alone", &|text| ours(lua::Grammar::block().without_repair(), text)),
        ("grmtools", &|text| grmtools.recover(text)),
    ];
    let rows = methods.map(|(name, recover)| {
        let (mut values, mut single, mut added) = (0, 0, Vec::new());
        for (valid, broken) in &cases {
            let (valid_time, ((has_value, errors), time)) =
                (timed(|| recover(valid)).1, timed(|| recover(broken)));
            (values, single) = (values + usize::from(has_value), single + usize::from(errors == 1));
            added.push(time.saturating_sub(valid_time).as_secs_f64() * 1e3);
        }
        added.sort_by(f64::total_cmp);
        let share = |count: usize| format!("{:.1}%", 100.0 * count as f64 / cases.len() as f64);
        vec![
            name.into(),
            share(values),
            share(single),
            format!("{:.2} ms", added[added.len() / 2]),
            format!("{:.0} ms", added[added.len() - 1]),
        ]
    });
    table(
        &format!("Recovery on {} damaged Lua files", cases.len()),
        &["", "a value", "one error", "median added", "most added"],
        rows,
    );
}
