//! What each way to run our parser costs on valid input, beside a plain `parse`.

use crate::table;
use grammar_benches::timing::{job, race};
use grammar_benches::ways::{self, Way};
use grammar_benches::{inputs, json};
use grammar_examples::json as tree;

pub fn run() {
    on_lua();
    recover_on_json();
}

struct Ratio {
    name: &'static str,
    baseline: &'static str,
    time: f64,
}

/// Each way's time over that of its baseline, all from one race.
fn ratios(ways: Vec<Way<'_>>) -> Vec<Ratio> {
    let (names, mut jobs): (Vec<_>, Vec<_>) =
        ways.into_iter().map(|way| ((way.name, way.baseline), way.job)).unzip();
    let times = race(&mut jobs);
    let time_of = |wanted| times[names.iter().position(|&(name, _)| name == wanted).unwrap()];
    let each = names.iter().map(|&(name, baseline)| Ratio {
        name,
        baseline,
        time: time_of(name).div_duration_f64(time_of(baseline)),
    });
    each.collect()
}

fn on_lua() {
    let files = inputs::lua();
    let counting = ratios(ways::counting(&files));
    let typed = ratios(ways::typed(&files));
    let rows = counting.iter().zip(&typed).map(|(counting, typed)| {
        vec![
            counting.name.into(),
            counting.baseline.into(),
            format!("{:.2}", counting.time),
            format!("{:.2}", typed.time),
        ]
    });
    table(
        &format!("Ways to run the parser, on {} Lua files", files.len()),
        &["time", "as a ratio to", "count", "typed tree"],
        rows,
    );
}

fn recover_on_json() {
    let documents = inputs::json();
    let texts: Vec<_> = documents.iter().map(|(_, text)| text.as_str()).collect();
    let rows = [
        (
            "JSON, tree",
            recover_over_parse(
                &texts,
                |text| tree::parse(text).unwrap(),
                |text| ways::faultless(tree::Grammar::value().recover(text)),
            ),
        ),
        (
            "JSON, count",
            recover_over_parse(
                &texts,
                |text| json::count::parse(text).unwrap(),
                |text| ways::faultless(json::count::Grammar::value().recover(text)),
            ),
        ),
    ];
    table(
        "`recover` on valid JSON",
        &["", "time, as a ratio to `parse`"],
        rows.map(|(name, ratio)| vec![name.into(), format!("{ratio:.2}")]),
    );
}

fn recover_over_parse<'a, T: PartialEq>(
    texts: &[&'a str],
    parse: fn(&'a str) -> T,
    recover: fn(&'a str) -> T,
) -> f64 {
    assert!(texts.iter().all(|text| parse(text) == recover(text)));
    let mut jobs = [parse, recover].map(|run| {
        job(move || texts.iter().for_each(|text| drop(std::hint::black_box(run(text)))))
    });
    let times = race(&mut jobs);
    times[1].div_duration_f64(times[0])
}
