//! `cargo run --release -p grammar-benches [-- SECTION...]`: everything side by side, as Markdown.
//!
//! `--chart PATH` also draws the speeds as SVG.

mod build_cost;
mod chart;
mod features;
mod growth;
mod recovery;
mod speed;
mod trees;
mod ways;

use grammar_benches::allocator::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// One job on one input: each parser's name and megabytes a second. Ours is the first.
struct Heat {
    title: String,
    speeds: Vec<(&'static str, f64)>,
}

fn main() {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let chart = arguments
        .iter()
        .position(|word| word == "--chart")
        .and_then(|at| arguments.drain(at..).nth(1));
    let mut heats = Vec::new();
    type Section = fn(&mut Vec<Heat>);
    let sections: [(&str, Section); 12] = [
        ("json", speed::json),
        ("lua", speed::lua),
        ("python", speed::python),
        ("ways", |_| ways::run()),
        ("trees", |_| trees::trees()),
        ("edits", |_| trees::edits()),
        ("variants", |_| features::variants()),
        ("forks", |_| features::forks()),
        ("recovery", |_| recovery::run()),
        ("growth", |_| growth::run()),
        ("tables", |_| build_cost::tables()),
        ("build", |_| build_cost::builds()),
    ];
    if let Some(unknown) =
        arguments.iter().find(|word| sections.iter().all(|(name, _)| name != word))
    {
        eprintln!(
            "error: `{unknown}` is no section; there are {}",
            sections.map(|(name, _)| name).join(", ")
        );
        std::process::exit(2);
    }
    for (_, run) in sections
        .iter()
        .filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|word| word == name))
    {
        run(&mut heats);
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::svg(&heats)).expect("the chart can be written");
    }
}

/// Prints a table under a heading.
fn table(title: &str, heading: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
    println!(
        "\n### {title}\n\n| {} |\n|---|{}",
        heading.join(" | "),
        "--:|".repeat(heading.len() - 1)
    );
    rows.into_iter().for_each(|row| println!("| {} |", row.join(" | ")));
}
