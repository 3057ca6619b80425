//! Parsing valid input.

use crate::{Heat, table};
use grammar_benches::timing::{Job, job, race};
use grammar_benches::{inputs, json, lua, python};

fn heat(title: String, bytes: usize, jobs: Vec<(&'static str, Job<'_>)>) -> Heat {
    let (names, mut jobs): (Vec<_>, Vec<_>) = jobs.into_iter().unzip();
    Heat {
        title,
        speeds: names
            .into_iter()
            .zip(race(&mut jobs))
            .map(|(name, time)| (name, bytes as f64 / time.as_secs_f64() / 1e6))
            .collect(),
    }
}

/// A column for each heat, with each parser's speed and how many times as fast ours is.
fn show(title: &str, inputs: &[&str], heats: &[Heat]) {
    let rows = heats[0].speeds.iter().enumerate().map(|(row, (name, _))| {
        let cell = |heat: &Heat| match (heat.speeds[0].1, heat.speeds[row].1) {
            (ours, _) if row == 0 => format!("{ours:.0}"),
            (ours, theirs) => format!("{theirs:.0} ({:.2}×)", ours / theirs),
        };
        [name.to_string()].into_iter().chain(heats.iter().map(cell)).collect()
    });
    table(title, &[&["MB/s"], inputs].concat(), rows);
}

pub fn json(all: &mut Vec<Heat>) {
    let documents = inputs::json();
    let (mut counts, mut trees) = (Vec::new(), Vec::new());
    for (name, text) in &documents {
        json::check(text);
        let counters = json::COUNTERS.iter().map(|&(name, count)| (name, job(move || count(text))));
        let ignoring = ("serde_json, IgnoredAny", job(|| json::ignore(text)));
        counts.push(heat(
            format!("JSON, count: {name}"),
            text.len(),
            counters.chain([ignoring]).collect(),
        ));
        trees.push(heat(
            format!("JSON, tree: {name}"),
            text.len(),
            json::BUILDERS.iter().map(|&(name, build)| (name, job(move || build(text)))).collect(),
        ));
    }
    let names: Vec<_> = documents.iter().map(|(name, _)| *name).collect();
    show("JSON, count", &names, &counts);
    show("JSON, tree", &names, &trees);
    on_the_same_lexer(&names, &counts, &trees);
    all.extend(counts.into_iter().chain(trees));
}

/// How many times as fast our parser is as LALRPOP's, when logos feeds both.
fn on_the_same_lexer(inputs: &[&str], counts: &[Heat], trees: &[Heat]) {
    let mut rows = Vec::new();
    for (job, heats) in [("count", counts), ("tree", trees)] {
        for peer in [json::LALRPOP_TABLES, json::LALRPOP_ASCENT] {
            let cell = |heat: &Heat| {
                let speed =
                    |wanted| heat.speeds.iter().find(|&&(name, _)| name == wanted).unwrap().1;
                format!("{:.2}×", speed(json::OURS_WITH_LOGOS) / speed(peer))
            };
            rows.push(
                [format!("{job}: {peer}")].into_iter().chain(heats.iter().map(cell)).collect(),
            );
        }
    }
    table(
        "JSON, grammar beside LALRPOP, both fed by logos",
        &[&["times as fast"], inputs].concat(),
        rows,
    );
}

pub fn lua(all: &mut Vec<Heat>) {
    let files = inputs::lua();
    for (title, jobs) in
        [("Lua, count", lua::counters(&files)), ("Lua, lexing alone", lua::lexers(&files))]
    {
        all.push(heat(title.into(), files.iter().map(String::len).sum(), jobs));
        show(title, &[&format!("{} files", files.len())], &all[all.len() - 1..]);
    }
    let (bytes, builders) = lua::builders(&files);
    all.push(heat("Lua, typed tree".into(), bytes, builders));
    show("Lua, typed tree", &[&format!("{:.1} MB", bytes as f64 / 1e6)], &all[all.len() - 1..]);
}

pub fn python(all: &mut Vec<Heat>) {
    let files = inputs::python();
    let (bytes, builders) = python::builders(&files);
    all.push(heat("Python, tree".into(), bytes, builders));
    show("Python, tree", &[&format!("{:.1} MB", bytes as f64 / 1e6)], &all[all.len() - 1..]);
}
