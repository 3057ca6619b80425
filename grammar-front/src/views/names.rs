//! What views are called.

use crate::diagnostic::{Diagnostic, Problem};
use crate::surface::{Name, Rule};
use proc_macro2::{Ident, Span};

/// The methods that every view has.
pub(super) const OWN_METHODS: [&str; 2] = ["cast", "node"];
/// The enum of all rules.
pub(super) const RULE_ENUM: &str = "Rule";

/// The name of a rule's view: that in its `#[node]`, or its own in upper camel case.
pub(super) fn of_rule(rule: &Rule) -> Result<Name, Diagnostic> {
    if let Some(name) = &rule.attributes.node {
        return Ok(name.clone());
    }
    let words = rule.name.text.split('_').map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let (text, location) = (words.flatten().collect::<String>(), rule.name.location);
    if syn::parse_str::<Ident>(&text).is_err() {
        return Err(Problem::NoViewName { rule: rule.name.text.clone(), name: text }.at(location));
    }
    Ok(Name { ident: Ident::new(&text, Span::call_site()), text, location })
}
