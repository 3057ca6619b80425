//! The symbol for each form, with a helper rule where it needs one.

use super::Lowering;
use super::forms::{Form, FormId};
use crate::cfg::{Alternative, Attributes, Helper, RuleId, RuleKind, Symbol, TerminalId};
use crate::diagnostic::Location;
use crate::meaning::{Build, TypeId};
use crate::util::{CollectVec, Id};

impl Lowering<'_> {
    /// The symbol that matches `form`. A helper computes a value only if it is `valued`.
    pub(super) fn symbol(&mut self, form: FormId, valued: bool) -> Symbol {
        let facts = &self.facts[form];
        let (name, location, value_type) = (facts.name.clone(), facts.location, facts.value_type);
        let helper = Helper { shape: facts.shape.index(), valued };
        let (key, kind) = match self.forms.values[form] {
            Form::Invalid => return Symbol::Terminal(TerminalId::ERROR),
            Form::Terminal(terminal) => return Symbol::Terminal(terminal),
            Form::Rule(..) => ((form, true), RuleKind::Written),
            Form::List { .. } => {
                ((if valued { form } else { facts.shape }, valued), RuleKind::List(helper))
            }
            _ => ((if valued { form } else { facts.shape }, valued), RuleKind::Choice(helper)),
        };
        if let Some(&rule) = self.rules.get(&key) {
            return Symbol::Rule(rule);
        }
        let rule =
            self.add_rule(name, kind, location, if key.1 { value_type } else { TypeId::UNIT });
        self.rules.insert(key, rule);
        if let Form::Rule(index, _) = self.forms.values[form] {
            self.out.declarations[rule] = Some(index);
            self.pending.push_back(form);
        }
        if let Form::MaybeList(_) | Form::Trailing { .. } = self.forms.values[form] {
            self.out.repetitions.insert(rule);
        }
        for (parts, build) in self.helper_alternatives(form) {
            let build = if valued { build } else { Build::Nothing };
            self.add_alternative(rule, &parts, build, location, Attributes::default());
        }
        Symbol::Rule(rule)
    }

    /// Lists are left-recursive, so that they take constant stack space.
    fn helper_alternatives(&self, form: FormId) -> Vec<(Vec<FormId>, Build)> {
        match self.forms.values[form] {
            Form::Invalid | Form::Terminal(_) | Form::Rule(..) => Vec::new(),
            Form::Optional(part) => vec![(vec![part], Build::Present), (vec![], Build::Absent)],
            Form::MaybeList(list) => vec![(vec![list], Build::Forward(0)), (vec![], Build::Empty)],
            // An optional separator would cost every list an empty reduction.
            Form::Trailing { list, separator } => {
                vec![(vec![list, separator], Build::Forward(0)), (vec![list], Build::Forward(0))]
            }
            Form::List { item, separator, .. } => {
                let longer =
                    [Some(form), separator, Some(item)].into_iter().flatten().collect_vec();
                let append = Build::Append(longer.len() - 1);
                vec![(vec![item], Build::Singleton), (longer, append)]
            }
            Form::Group(ref choices) => {
                let build = |choice: &[FormId]| match self.values_of(choice) {
                    one if one.len() == 1 => Build::Forward(one[0]),
                    others => Build::Tuple(others),
                };
                choices.iter().map(|choice| (choice.clone(), build(choice))).collect_vec()
            }
        }
    }

    pub(super) fn add_alternative(
        &mut self,
        rule: RuleId,
        parts: &[FormId],
        build: Build,
        location: Location,
        attributes: Attributes,
    ) {
        let symbols = parts
            .iter()
            .enumerate()
            .map(|(index, &part)| self.symbol(part, build.uses(index)))
            .collect_vec();
        self.out.cfg.add_alternative(Alternative { rule, symbols, location, attributes });
        self.out.meaning.builds.push(build);
    }
}
