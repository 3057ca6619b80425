//! The rules that a message may name in place of the terminals that start them.

use crate::block::Block;
use crate::cfg::{Cfg, RuleId, RuleKind, Sets};
use crate::util::{CollectVec, PutInOrder};
use std::cmp::Reverse;

/// A rule's own name stands in only for a list that is longer than this.
const SHORT_LIST: usize = 4;

/// The rules with a `#[name]`.
pub(super) fn given(block: &Block) -> Vec<(RuleId, String)> {
    let name_of =
        |rule| block.surface.rules[block.lowered.declarations[rule]?].attributes.display.clone();
    block.lowered.cfg.rules.ids().filter_map(|rule| Some((rule, name_of(rule)?))).collect_vec()
}

/// For a grammar without any: of the rules that start alike, the one that is used most.
pub(super) fn implied(cfg: &Cfg, sets: &Sets) -> Vec<(RuleId, String)> {
    let mut uses = cfg.rules.map(|_| 0);
    let symbols = cfg.productions.iter().flat_map(|production| &production.symbols);
    symbols.filter_map(|symbol| symbol.rule()).for_each(|rule| uses[rule] += 1);
    let is_worth_a_name = |&id: &RuleId| {
        let rule = &cfg.rules[id];
        rule.kind == RuleKind::Written
            && !rule.name.contains('<')
            && !sets.nullable.contains(id)
            && sets.first[id].len() > SHORT_LIST
    };
    let mut rules = cfg.rules.ids().filter(is_worth_a_name).collect_vec();
    rules.put_in_order_by(|&rule| Reverse(uses[rule]));
    let mut named: Vec<(RuleId, String)> = Vec::new();
    for rule in rules {
        if named.iter().all(|(other, _)| sets.first[*other] != sets.first[rule]) {
            named.push((rule, in_words(&cfg.rules[rule].name)));
        }
    }
    named
}

/// `if_statement` is "an if statement".
fn in_words(name: &str) -> String {
    let words = name.trim_start_matches("r#").replace('_', " ");
    let is_plural = words.ends_with('s') && !words.ends_with("ss");
    let starts_with_vowel = words.to_ascii_lowercase().starts_with(['a', 'e', 'i', 'o']);
    match (is_plural, starts_with_vowel) {
        (true, _) => words,
        (false, true) => format!("an {words}"),
        (false, false) => format!("a {words}"),
    }
}
