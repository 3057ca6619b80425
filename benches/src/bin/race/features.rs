//! What `layout`, contextual tokens and forks cost.

use crate::table;
use grammar_benches::forks::{self, arrows, brackets, sums};
use grammar_benches::timing::{Job, job, race};
use grammar_benches::{inputs, layout, lua};
use grammar_runtime::ErrorKind;

/// Prints each job's speed, and its time as a ratio to the first one's.
fn compare(title: &str, bytes: usize, jobs: Vec<(&'static str, Job<'_>)>) {
    let (names, mut jobs): (Vec<_>, Vec<_>) = jobs.into_iter().unzip();
    let times = race(&mut jobs);
    let rows = names.iter().zip(&times).map(|(name, time)| {
        let speed = bytes as f64 / time.as_secs_f64() / 1e6;
        vec![
            name.to_string(),
            format!("{speed:.0}"),
            format!("{:.2}", time.div_duration_f64(times[0])),
        ]
    });
    table(title, &["", "MB/s", "time, as a ratio to the first"], rows);
}

pub fn variants() {
    let (python, lua) = (inputs::python(), inputs::lua());
    let (bytes, lexers) = layout::lexers(&python);
    compare("Python, lexing alone", bytes, lexers);
    compare("Lua, count", lua.iter().map(String::len).sum(), lua::variants::counters(&lua));
}

pub fn forks() {
    let text = forks::generated_statements(50_000);
    compare("A fork at every statement", text.len(), forks::counters(&text));
    let growth = |opener: &str, parse: fn(&str)| {
        let nested = [10_000, 100_000].map(|depth| opener.repeat(depth) + "a" + &")".repeat(depth));
        let times = race(&mut nested.each_ref().map(|text| job(move || parse(text))));
        format!("{:.1}×", times[1].div_duration_f64(times[0]))
    };
    let chained =
        growth("(a=", |text| arrows::Grammar::expr().max_depth(usize::MAX).parse(text).unwrap());
    let open =
        growth("(", |text| brackets::Grammar::expr().max_depth(usize::MAX).parse(text).unwrap());
    let endless = "n+".repeat(1_000_000) + "n";
    let refuse = || assert_eq!(sums::parse(&endless).unwrap_err().kind(), ErrorKind::Ambiguous);
    let refusal = race(&mut [job(refuse)])[0];
    let rows = [
        ["ten times the nesting of forks".into(), chained],
        ["the same, with the forks of all levels open at once".into(), open],
        ["refusing a sum of a million terms with no precedence".into(), format!("{refusal:.0?}")],
    ];
    table("Forks, at length", &["", "time"], rows.map(Vec::from));
}
