//! The documentation of `parse`, which lists the grammar.

use super::Emitter;
use grammar_front::surface::{Attributes, Item, ItemKind, Repeat, Rule};
use grammar_front::util::CollectVec;
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::Write;

impl Emitter<'_> {
    pub(super) fn parse_docs(&self) -> TokenStream {
        let surface = &self.block.surface;
        let start = self.entries().next().map_or("", |(_, rule)| &rule.name.text);
        let mut listing = String::new();
        for fragment in &surface.fragments {
            let patterns = fragment.patterns.iter().map(|text| text.shown()).collect_vec();
            _ = writeln!(listing, "fragment {} = {}", fragment.name.text, patterns.join(" | "));
        }
        for token in surface.tokens.iter() {
            let patterns = token.patterns.iter().map(|pattern| pattern.text.shown());
            let name = token.heading() + if token.name.is_some() { " =" } else { "" };
            _ = writeln!(
                listing,
                "{}{name} {}",
                comments(&token.attributes),
                patterns.collect_vec().join(" | ")
            );
        }
        for line in &surface.levels {
            let words = line.words.iter().map(|word| word.spelling()).collect_vec();
            _ = writeln!(listing, "{} {}", line.associativity.keyword(), words.join(" "));
        }
        surface.rules.iter().for_each(|rule| _ = write!(listing, "\n{}", rule_text(rule)));
        // The fence must be longer than any run of backticks in the grammar.
        let fence =
            "`".repeat(listing.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        let text = format!(
            "Parses all of `input` as `{start}`.\n\n# Errors\n\nThe first error in the input, or from an action.\n\n\
             # Grammar\n\n{fence}text\n{}\n{fence}",
            listing.trim().replace('\r', "\\r"),
        );
        quote!(#[doc = #text])
    }
}

fn rule_text(rule: &Rule) -> String {
    let parameters = rule.parameters.iter().map(|parameter| &*parameter.text).collect_vec();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("<{}>", parameters.join(", ")) };
    let mut text = format!("{}{}{parameters}\n", comments(&rule.attributes), rule.name.text);
    for (index, alternative) in rule.alternatives.iter().enumerate() {
        let items = if alternative.items.is_empty() {
            "()".into()
        } else {
            items_text(&alternative.items, " ")
        };
        _ = writeln!(text, "    {} {items}", if index == 0 { '=' } else { '|' });
    }
    text
}

fn items_text(items: &[Item], between: &str) -> String {
    items.iter().map(item_text).collect_vec().join(between)
}

fn item_text(item: &Item) -> String {
    match &item.kind {
        ItemKind::Literal(text) => text.quoted(),
        ItemKind::Name(name, arguments) if arguments.is_empty() => name.text.clone(),
        ItemKind::Name(name, arguments) => {
            format!("{}<{}>", name.text, items_text(arguments, ", "))
        }
        ItemKind::Group(choices) => format!(
            "({})",
            choices.iter().map(|choice| items_text(choice, " ")).collect_vec().join(" | ")
        ),
        ItemKind::Optional(inner) => format!("{}?", item_text(inner)),
        ItemKind::Repeat(repeat) => {
            let Repeat { item, may_be_empty, separator, may_trail, .. } = &**repeat;
            let (item, operator, trail) = (
                item_text(item),
                if *may_be_empty { '*' } else { '+' },
                if *may_trail { "?" } else { "" },
            );
            separator.as_ref().map_or(format!("{item}{operator}"), |separator| {
                format!("{item} {operator}{operator}{trail} {}", item_text(separator))
            })
        }
    }
}

/// Doc comments, as lines that start with `//`.
fn comments(attributes: &Attributes) -> String {
    attributes.doc_lines().iter().map(|line| format!("//{line}\n")).collect()
}
