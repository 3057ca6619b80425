//! `extend rule`, which adds alternatives to a rule that is declared elsewhere.

use super::cursor::Cursor;
use super::{Read, Reader};
use crate::diagnostic::Problem;
use crate::surface::{Attributes, Mention, Name, Rule};
use crate::util::{CollectVec, closest};

impl Reader {
    /// What follows `extend`.
    pub(super) fn extension(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Read<()> {
        self.punctuation(cursor, "rule")?;
        let name = self.name(cursor, "the name of a rule")?;
        self.surface.mentions.push(Mention::Symbol(name.clone()));
        let mut extension = Rule::new(attributes, false, name);
        let read = self.rule_rest(cursor, &mut extension);
        if extension.value_type.is_some() {
            let Name { text, location, .. } = extension.name.clone();
            self.diagnostics.push(Problem::TypedExtension { name: text }.at(location));
        }
        self.extensions.push(extension);
        read
    }

    /// Appends the alternatives of each extension to its rule, once all rules are known.
    pub(super) fn extend_rules(&mut self) {
        let is_complete = !self.surface.incomplete;
        for Rule { attributes, name, parameters, alternatives, .. } in
            std::mem::take(&mut self.extensions)
        {
            let rules = &mut self.surface.rules;
            let Some(rule) = rules.iter_mut().find(|rule| rule.name.text == name.text) else {
                let suggestion = closest(&name.text, rules.iter().map(|rule| &*rule.name.text));
                let error = Problem::NothingToExtend { name: name.text }.at(name.location);
                self.diagnostics.extend(is_complete.then(|| error.did_you_mean(suggestion)));
                self.surface.incomplete = true;
                continue;
            };
            if listed(&parameters) != listed(&rule.parameters) {
                let head = name.text + &listed(&rule.parameters);
                self.give_up(Problem::ExtensionParameters { head }.at(name.location));
                continue;
            }
            for mut alternative in alternatives {
                let own = &mut alternative.attributes;
                own.fork |= attributes.fork;
                own.span.clone_from(&attributes.span);
                own.lints = [attributes.lints.clone(), own.lints.clone()].into_iter().collect();
                rule.alternatives.push(alternative);
            }
        }
        for name in std::mem::take(&mut self.bare_rules) {
            let is_bare =
                |rule: &Rule| rule.name.location == name.location && rule.alternatives.is_empty();
            if self.surface.rules.iter().any(is_bare) {
                self.give_up(Problem::NoAlternatives { name: name.text }.at(name.location));
            }
        }
    }
}

/// `<A, B>`, or nothing.
fn listed(parameters: &[Name]) -> String {
    let names = parameters.iter().map(|parameter| &*parameter.text).collect_vec();
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
}
