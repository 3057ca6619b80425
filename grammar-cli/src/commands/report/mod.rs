//! `grammar report`.
//!
//! A large table has a million cells, so actions and long sets travel as data, and the page's
//! script draws them when they are opened.

mod conflicts;
mod diagrams;
mod states;

use crate::Failure;
use crate::output::harmless;
use crate::progress::with_progress;
use crate::read::Source;
use crate::views::{self, Grid};
use grammar_core::cfg::{Cfg, RuleId, Sets, TerminalSet};
use grammar_core::util::{Id, Interner};
use serde_json::json;
use std::fmt::Write;

/// The most terminals of a set that are listed without being asked for.
const MAX_LISTED: usize = 24;

/// Text of the grammar, as text in HTML or SVG.
fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

fn grid(grid: &Grid) -> String {
    let rows = grid.iter().enumerate().map(|(row, cells)| {
        let cells = cells.iter().enumerate().map(|(column, cell)| match row == 0 || column == 0 {
            true => format!("<th>{}</th>", escaped(cell)),
            false => format!("<td>{}</td>", escaped(cell)),
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    });
    format!(
        "<div class=\"scroll\"><table class=\"grid\">\n{}</table></div>",
        rows.collect::<String>()
    )
}

/// A page that is being written.
struct Page<'a> {
    /// The rules as the user wrote them.
    cfg: &'a Cfg,
    /// The sets of terminals that the script needs.
    sets: Interner<usize, Vec<usize>>,
}

pub(super) fn page(mut source: Source) -> Result<String, Failure> {
    let tables =
        with_progress("building tables", || source.check(None)).ok_or_else(|| source.give_up())?;
    let mut page = Page { cfg: source.written()?, sets: Interner::default() };
    let title = escaped(
        &std::path::Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy(),
    );
    let summary = super::check::summary(&source, &tables, None);
    let (table, states, data) = states::sections(&mut page, &tables);
    let sections = [
        ("Conflicts", conflicts::section(&source, &tables)),
        ("Rules", page.rules(&source)),
        ("Tokens", tokens(&source)),
        ("Sets", page.first_and_follow()),
        ("Table", table),
        ("States", states),
    ];
    let (mut links, mut main) = (String::new(), String::new());
    for (heading, content) in sections.iter().filter(|(_, content)| !content.is_empty()) {
        let id = heading.to_lowercase();
        _ = write!(links, "<a href=\"#{id}\">{heading}</a>");
        _ = write!(main, "<section id=\"{id}\"><h2>{heading}</h2>\n{content}</section>\n");
    }
    let terminals: Vec<_> = page.cfg.terminals.iter().map(|terminal| &terminal.name).collect();
    // Within a script, only `<` can end the element or start a comment.
    let data = json!({"terminals": terminals, "sets": *page.sets.values, "table": data})
        .to_string()
        .replace('<', "\\u003c");
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1><nav>{links}</nav>\
         <input id=\"search\" type=\"search\" placeholder=\"Search rules and tokens  /\" aria-label=\"Search rules and tokens\">\
         <button id=\"theme\" aria-label=\"Switch between light and dark\">◐</button></header>\n\
         <main>\n<p class=\"summary\">{}</p>\n<p id=\"nothing\" hidden>Nothing matches.</p>\n{main}</main>\n\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.css"),
        escaped(summary.strip_prefix(&format!("{}: ", source.name)).unwrap_or(&summary)),
        include_str!("page.js"),
    ))
}

impl Page<'_> {
    fn link(&self, rule: RuleId) -> String {
        format!("<a href=\"#{}\">{}</a>", anchor(rule), escaped(&self.cfg.rules[rule].name))
    }

    fn rules(&self, source: &Source) -> String {
        let cfg = self.cfg;
        let mut users = cfg.rules.map(|_| Vec::new());
        for user in views::written_rules(cfg) {
            let mut pending = vec![user];
            while let Some(rule) = pending.pop() {
                for used in cfg.bodies(rule).flatten().filter_map(|symbol| symbol.rule()) {
                    if users[used].last() != Some(&user) {
                        users[used].push(user);
                        pending.extend(cfg.rules[used].kind.helper().map(|_| used));
                    }
                }
            }
        }
        let articles = views::written_rules(cfg).map(|rule| {
            let declaration = source.block().and_then(|block| Some(&block.surface.rules[block.lowered.declarations[rule]?]));
            let docs = declaration.map(|declaration| declaration.attributes.doc_lines().join(" ")).filter(|docs| !docs.is_empty());
            let docs = docs.map(|docs| format!("<p>{}</p>", escaped(docs.trim()))).unwrap_or_default();
            let entry = if cfg.entries.iter().any(|entry| entry.rule == rule) { " <small>entry point</small>" } else { "" };
            let users: Vec<_> = users[rule].iter().filter(|&&user| user != rule).map(|&user| self.link(user)).collect();
            let users = if users.is_empty() { String::new() } else { format!("<p class=\"users\">Used by {}</p>", users.join(", ")) };
            let (id, name, diagram) = (anchor(rule), self.link(rule), diagrams::svg(cfg, rule));
            format!("<article id=\"{id}\" class=\"entry\"><h3>{name}{entry}</h3>{docs}<div class=\"scroll\">{diagram}</div>{users}</article>\n")
        });
        articles.collect()
    }

    fn set(&mut self, set: &TerminalSet) -> String {
        match set.len() {
            0..=MAX_LISTED => escaped(&super::sets::names(self.cfg, set).join(" ")),
            len => format!(
                "<details data-set=\"{}\"><summary>{len} terminals</summary></details>",
                self.sets.intern(set.iter().map(Id::index).collect())
            ),
        }
    }

    fn first_and_follow(&mut self) -> String {
        let (cfg, sets) = (self.cfg, Sets::new(self.cfg));
        let rows = views::written_rules(cfg).map(|rule| {
            let nullable = if sets.nullable.contains(rule) { "yes" } else { "" };
            format!(
                "<tr class=\"entry\"><th>{}</th><td>{nullable}</td><td>{}</td><td>{}</td></tr>\n",
                self.link(rule),
                self.set(&sets.first[rule]),
                self.set(&sets.follow[rule])
            )
        });
        format!(
            "<table class=\"list\"><tr><th>rule</th><th>nullable</th><th>FIRST</th><th>FOLLOW</th></tr>\n{}</table>",
            rows.collect::<String>()
        )
    }
}

/// The patterns of the built-in lexer, and the precedence lines.
fn tokens(source: &Source) -> String {
    let row = |name: &str, text: String| {
        format!("<tr class=\"entry\"><th>{}</th><td>{}</td></tr>\n", escaped(name), escaped(&text))
    };
    let patterns =
        source.block().into_iter().flat_map(|block| &block.surface.tokens).map(|token| {
            let patterns: Vec<_> =
                token.patterns.iter().map(|pattern| pattern.text.shown()).collect();
            row(&token.heading(), patterns.join(" | "))
        });
    let levels = source
        .cfg
        .iter()
        .flat_map(|cfg| cfg.levels.iter())
        .map(|level| row(level.associativity.keyword(), level.names.join(" ")));
    let tables = [
        ("", patterns.collect::<String>()),
        ("<h3>Precedence, from the loosest</h3>", levels.collect()),
    ];
    tables
        .iter()
        .filter(|(_, rows)| !rows.is_empty())
        .map(|(heading, rows)| format!("{heading}<table class=\"list\">\n{rows}</table>"))
        .collect()
}
