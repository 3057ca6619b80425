//! The user's own rules: their alternatives, bindings and actions.

use super::Lowering;
use super::failing::may_fail;
use super::forms::{Form, FormId, Scope};
use super::names::Target;
use crate::cfg::{Attributes, MAX_PRODUCTIONS, RuleId, TerminalId};
use crate::diagnostic::{Location, Problem};
use crate::meaning::{Action, Argument, Build, Parameter, TypeId};
use crate::surface::{Alternative, BindingSource, Name, Rule};
use crate::util::closest;
use proc_macro2::TokenStream;

/// The most uses of templates with different arguments.
const MAX_INSTANCES: usize = 5_000;

impl Lowering<'_> {
    pub(super) fn declare_rules(&mut self) {
        for (index, rule) in self.surface.rules.iter().enumerate() {
            self.declare(&rule.name, Target::Rule(index));
            for (later, name) in rule.parameters.iter().enumerate() {
                if rule.parameters[..later].iter().any(|earlier| earlier.text == name.text) {
                    self.fail(Problem::DefinedTwice { name: name.text.clone() }.at(name.location));
                }
            }
        }
    }

    pub(super) fn lower_rules(&mut self) {
        let rules = &self.surface.rules;
        let mut plain: Vec<(&Rule, RuleId)> = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            if rule.parameters.is_empty() {
                let form = self.intern(Form::Rule(index, Vec::new()), rule.name.location);
                plain.extend(self.symbol(form, true).rule().map(|id| (rule, id)));
            } else if rule.is_public {
                self.report(
                    Problem::TemplateEntry { name: rule.name.text.clone() }.at(rule.name.location),
                );
            }
        }
        let mut lowered = 0;
        while let Some(form) = self.pending.pop_front() {
            let Form::Rule(index, arguments) = self.forms.values[form].clone() else { continue };
            lowered += 1;
            if lowered > plain.len() + MAX_INSTANCES
                || self.out.cfg.productions.len() > MAX_PRODUCTIONS
            {
                let problem = match arguments.is_empty() {
                    true => Problem::TooLarge { what: "productions", limit: MAX_PRODUCTIONS },
                    false => Problem::EndlessTemplate { name: rules[index].name.text.clone() },
                };
                self.fail(problem.at(self.facts[form].location));
                break;
            }
            for alternative in &rules[index].alternatives {
                let scope = Scope { parameters: &rules[index].parameters, arguments: &arguments };
                self.lower_alternative(form, &rules[index], alternative, scope);
            }
        }
        self.check_unused_templates();
        self.choose_entries(&plain);
    }

    fn choose_entries(&mut self, plain: &[(&Rule, RuleId)]) {
        let mut entries: Vec<_> = plain.iter().filter(|(rule, _)| rule.is_public).collect();
        entries.extend(plain.first().filter(|_| entries.is_empty()));
        if entries.is_empty() && !self.surface.incomplete {
            self.fail(Problem::NoRules.at(Location::WHOLE));
        }
        for (index, &&(rule, id)) in entries.iter().enumerate() {
            let is_first =
                entries[..index].iter().all(|(earlier, _)| earlier.name.text != rule.name.text);
            if is_first && self.names.contains_key(&*rule.name.text) {
                self.add_entry(id);
            }
        }
    }

    /// Resolves the names in templates that have no instance, for their errors alone.
    fn check_unused_templates(&mut self) {
        for (index, rule) in self.surface.rules.iter().enumerate() {
            if !rule.parameters.is_empty() && !self.out.declarations.contains(&Some(index)) {
                let arguments =
                    vec![self.intern(Form::Invalid, rule.name.location); rule.parameters.len()];
                for item in rule.alternatives.iter().flat_map(|alternative| &alternative.items) {
                    self.resolve(
                        item,
                        Scope { parameters: &rule.parameters, arguments: &arguments },
                    );
                }
            }
        }
    }

    fn lower_alternative(
        &mut self,
        form: FormId,
        rule: &Rule,
        alternative: &Alternative,
        scope: Scope<'_>,
    ) {
        let parts: Vec<_> =
            alternative.items.iter().map(|item| self.resolve(item, scope)).collect();
        let parameters = self.parameters(alternative, &parts);
        let build = match &alternative.action {
            Some(body) => Build::Action(self.action(rule, alternative, body, parameters)),
            None if self.facts[form].value_type == TypeId::UNIT => Build::Nothing,
            None => self.default_action(form, &parts, alternative.location),
        };
        let precedence =
            alternative.attributes.precedence.as_ref().map(|word| self.level(word.as_ref()?));
        let forks = alternative.attributes.fork || rule.attributes.fork;
        let (preferred, rank) = (alternative.attributes.prefer, alternative.attributes.rank);
        let attributes = Attributes { precedence, preferred, forks, rank };
        self.add_alternative(
            self.rules[&(form, true)],
            &parts,
            build,
            alternative.location,
            attributes,
        );
    }

    fn action(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        body: &TokenStream,
        parameters: Vec<Parameter>,
    ) -> Action {
        let may_fail = may_fail(body.clone(), self.surface.error_type.is_some());
        let mut action =
            Action { body: body.clone(), parameters, may_fail, lints: self.surface.lints.clone() };
        for attributes in [&rule.attributes, &alternative.attributes] {
            action.lints.extend(attributes.lints.clone());
            // A span has a cost, so only an action that may use it gets it.
            if let Some(span) = &attributes.span
                && !action.binds(&span.ident)
                && let Some(name) = action.mention_of(&span.ident)
            {
                action.parameters.push(Parameter {
                    name,
                    mutable: None,
                    parts: None,
                    is_implicit: true,
                    argument: Argument::Span,
                    value_type: None,
                });
            }
        }
        action
    }

    fn parameters(&mut self, alternative: &Alternative, parts: &[FormId]) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        let mut bound: Vec<&str> = Vec::new();
        for binding in &alternative.bindings {
            let mut is_needed = !binding.names().is_empty();
            for name in binding.names() {
                if bound.contains(&&*name.text) {
                    self.report(Problem::BoundTwice { name: name.text.clone() }.at(name.location));
                    is_needed = false;
                }
                bound.push(&name.text);
            }
            if !is_needed {
                continue;
            }
            let argument = match &binding.source {
                BindingSource::Item(item) => Argument::Value(*item),
                BindingSource::Span => Argument::Span,
                BindingSource::SpanOf(wanted) => self.span_of(alternative, wanted),
                BindingSource::Errors => Argument::Errors,
                BindingSource::Repaired => Argument::Repaired,
            };
            if argument == Argument::Errors {
                if self.surface.error_type.is_none() && !self.surface.incomplete {
                    self.report(Problem::ErrorsNeedType.at(binding.name.location));
                } else if parameters.iter().any(|other: &Parameter| other.argument == argument) {
                    self.report(
                        Problem::BoundTwice { name: "@errors".into() }.at(binding.name.location),
                    );
                    continue;
                }
            }
            let value_type = if let Argument::Value(item) = argument {
                Some(self.facts[parts[item]].value_type)
            } else {
                None
            };
            parameters.push(Parameter {
                name: binding.name.ident.clone(),
                mutable: binding.mutable.clone(),
                parts: binding.parts.clone(),
                is_implicit: false,
                argument,
                value_type,
            });
        }
        parameters
    }

    fn span_of(&mut self, alternative: &Alternative, wanted: &Name) -> Argument {
        let (name, mut known) = (wanted.text.clone(), Vec::new());
        for binding in &alternative.bindings {
            let BindingSource::Item(item) = binding.source else { continue };
            if binding.name.text == name {
                return Argument::SpanOf(item);
            } else if binding.names().iter().any(|part| part.text == name) {
                self.report(Problem::SpanOfPart { name }.at(wanted.location));
                return Argument::Span;
            }
            known.push(&*binding.name.text);
        }
        let error = Problem::UnknownBinding { name }.at(wanted.location);
        self.report(error.did_you_mean(closest(&wanted.text, known)));
        Argument::Span
    }

    /// Passes on the one value. Beside it there may be parts that say nothing, such as `";"?`.
    fn default_action(&mut self, form: FormId, parts: &[FormId], location: Location) -> Build {
        let mut values = self.values_of(parts);
        if values.len() > 1 {
            let telling = |&index: &usize| {
                !self.facts[parts[index]].is_fixed
                    && self.facts[parts[index]].value_type != TypeId::UNIT
            };
            let fewer: Vec<_> = values.iter().copied().filter(telling).collect();
            values = if fewer.len() == 1 { fewer } else { values };
        }
        let reason = match values[..] {
            _ if parts.iter().any(|&part| self.forms.values[part] == Form::Invalid) => {
                return Build::Nothing;
            }
            [only] if self.facts[parts[only]].value_type != TypeId::UNIT => {
                return Build::Forward(only);
            }
            [only] => format!("`{}` has no value to pass on", self.facts[parts[only]].name),
            [] => "it has no value to pass on".into(),
            _ => format!("it has {} values, and can pass on only one", values.len()),
        };
        let mut error =
            Problem::NeedsAction { rule: self.facts[form].name.clone(), reason }.at(location);
        let has_own_type =
            |&index: &usize| self.facts[parts[index]].value_type == self.facts[form].value_type;
        match values[..] {
            [_, _, ..] if values.iter().all(has_own_type) => {
                error.help.push("if these are alternatives, put a `,` between them".into());
            }
            [only] if matches!(self.forms.values[parts[only]], Form::Terminal(terminal) if terminal > TerminalId::ERROR) =>
            {
                let name = &self.facts[parts[only]].name;
                error.help = vec![format!(
                    "give the token a type in `extern`, as in `{name} -> Type = Token::Variant(_)`, or end with `=> value`"
                )];
            }
            _ => {}
        }
        self.report(error);
        Build::Nothing
    }
}
