//! Items with their names resolved. Equal forms have one id, and so share one helper rule.

use super::Lowering;
use super::holes::holes;
use super::names::Target;
use crate::cfg::{Symbol, TerminalId};
use crate::diagnostic::{Location, Problem};
use crate::meaning::{TypeId, ValueType};
use crate::surface::{Item, ItemKind, Name, Repeat};
use crate::util::{CollectVec, Id, define_id};
use proc_macro2::TokenStream;

/// The most levels, and the most parts, that a template's instance or its type may have.
const MAX_DEPTH: usize = 100;
const MAX_SIZE: usize = 2_000;

define_id! {
    pub(super) struct FormId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Something faulty, which has been reported.
    Invalid,
    Terminal(TerminalId),
    /// The rule at this index in the surface grammar, with its arguments.
    Rule(usize, Vec<FormId>),
    Group(Vec<Vec<FormId>>),
    Optional(FormId),
    /// One or more items, collected into this type. Without a type it is only a shape.
    List {
        item: FormId,
        separator: Option<FormId>,
        collection: Option<TypeId>,
    },
    /// A list that may be missing, which gives an empty collection.
    MaybeList(FormId),
    /// A list that may end with its separator.
    Trailing {
        list: FormId,
        separator: FormId,
    },
}

/// What follows from a form.
pub(super) struct Facts {
    pub(super) name: String,
    pub(super) value_type: TypeId,
    /// Where it was first written.
    pub(super) location: Location,
    /// The same form with no types of collection.
    pub(super) shape: FormId,
    /// Whether only literals can match it.
    pub(super) is_fixed: bool,
    depth: usize,
    size: usize,
}

/// A template's parameters with their arguments.
#[derive(Clone, Copy)]
pub(super) struct Scope<'s> {
    pub(super) parameters: &'s [Name],
    pub(super) arguments: &'s [FormId],
}

impl Form {
    fn map(&self, mut each: impl FnMut(FormId) -> FormId) -> Self {
        let mut all = |parts: &Vec<FormId>| parts.iter().map(|&part| each(part)).collect_vec();
        match *self {
            Self::Invalid | Self::Terminal(_) => self.clone(),
            Self::Rule(index, ref arguments) => Self::Rule(index, all(arguments)),
            Self::Group(ref choices) => Self::Group(choices.iter().map(all).collect_vec()),
            Self::Optional(part) => Self::Optional(each(part)),
            Self::List { item, separator, .. } => {
                Self::List { item: each(item), separator: separator.map(each), collection: None }
            }
            Self::MaybeList(list) => Self::MaybeList(each(list)),
            Self::Trailing { list, separator } => {
                Self::Trailing { list: each(list), separator: each(separator) }
            }
        }
    }
}

impl Lowering<'_> {
    pub(super) fn resolve(&mut self, item: &Item, scope: Scope<'_>) -> FormId {
        let all = |this: &mut Self, items: &[Item]| {
            items.iter().map(|item| this.resolve(item, scope)).collect_vec()
        };
        let form = match &item.kind {
            ItemKind::Literal(text) => self.literal(text).map_or(Form::Invalid, Form::Terminal),
            ItemKind::Name(name, arguments) => {
                let arguments = all(self, arguments);
                return self.resolve_name(name, arguments, scope, item.location);
            }
            ItemKind::Group(choices) => {
                Form::Group(choices.iter().map(|choice| all(self, choice)).collect_vec())
            }
            ItemKind::Optional(inner) => Form::Optional(self.resolve(inner, scope)),
            ItemKind::Repeat(repeat) => return self.resolve_repeat(repeat, scope, item.location),
        };
        match form {
            Form::Group(choices) if choices.len() == 1 && choices[0].len() == 1 => choices[0][0],
            form => self.intern(form, item.location),
        }
    }

    fn resolve_name(
        &mut self,
        name: &Name,
        arguments: Vec<FormId>,
        scope: Scope<'_>,
        location: Location,
    ) -> FormId {
        let parameter = scope.parameters.iter().position(|parameter| parameter.text == name.text);
        let target = self.names.get(&*name.text).map(|named| named.target);
        let (wanted, given) = match (parameter, target) {
            (None, Some(Target::Rule(index))) => {
                (self.surface.rules[index].parameters.len(), arguments.len())
            }
            (None, None) if name.text != "error" && name.text != "EOF" => {
                self.undefined(name, scope.parameters);
                return self.intern(Form::Invalid, location);
            }
            _ => (0, arguments.len()),
        };
        let form = match (parameter, target) {
            _ if wanted != given => {
                self.fail(
                    Problem::ArgumentCount { name: name.text.clone(), wanted, given }.at(location),
                );
                Form::Invalid
            }
            (Some(index), _) => return scope.arguments[index],
            (None, Some(Target::Terminal(terminal))) if self.out.terminals[terminal].is_trivia => {
                self.fail(Problem::SkipInRule { name: name.text.clone() }.at(name.location));
                Form::Invalid
            }
            (None, Some(Target::Terminal(terminal))) => Form::Terminal(terminal),
            (None, Some(Target::Rule(index))) => Form::Rule(index, arguments),
            (None, None) if name.text == "EOF" => Form::Terminal(TerminalId::END),
            (None, None) => Form::Terminal(TerminalId::ERROR),
        };
        let id = self.intern(form, location);
        let Facts { depth, size, value_type, .. } = self.facts[id];
        if depth > MAX_DEPTH
            || size > MAX_SIZE
            || self.out.meaning.types.size(value_type) > MAX_SIZE
        {
            self.fail(Problem::EndlessTemplate { name: name.text.clone() }.at(location));
            return self.intern(Form::Invalid, location);
        }
        id
    }

    fn resolve_repeat(&mut self, repeat: &Repeat, scope: Scope<'_>, location: Location) -> FormId {
        let item = self.resolve(&repeat.item, scope);
        let separator = repeat.separator.as_ref().map(|separator| self.resolve(separator, scope));
        let item_type = self.facts[item].value_type;
        let collection = match &repeat.collection {
            Some(tokens) => {
                let holes = match (holes(tokens.clone()), &self.out.meaning.types.all[item_type]) {
                    (1, _) => vec![item_type],
                    (count, ValueType::Tuple(parts)) if count == parts.len() => parts.clone(),
                    _ => Vec::new(),
                };
                self.written_type(tokens, scope, holes)
            }
            None => self.out.meaning.types.intern(ValueType::List(item_type)),
        };
        let mut form =
            self.intern(Form::List { item, separator, collection: Some(collection) }, location);
        if let Some(separator) = separator.filter(|_| repeat.may_trail) {
            form = self.intern(Form::Trailing { list: form, separator }, location);
        }
        if repeat.may_be_empty { self.intern(Form::MaybeList(form), location) } else { form }
    }

    fn written_type(
        &mut self,
        tokens: &TokenStream,
        scope: Scope<'_>,
        holes: Vec<TypeId>,
    ) -> TypeId {
        let pairs = scope.parameters.iter().zip(scope.arguments);
        let parameters =
            pairs.map(|(name, &argument)| (name.text.clone(), self.facts[argument].value_type));
        let written = ValueType::Written {
            tokens: tokens.clone(),
            parameters: parameters.collect_vec(),
            holes,
        };
        self.out.meaning.types.intern(written)
    }

    pub(super) fn intern(&mut self, form: Form, location: Location) -> FormId {
        let id = self.forms.intern(form.clone());
        if id.index() == self.facts.len() {
            let (mut depth, mut size, mut is_fixed) = (0, 1, true);
            let shape = form.map(|part| {
                let facts = &self.facts[part];
                (depth, size, is_fixed) =
                    (depth.max(facts.depth + 1), size + facts.size, is_fixed && facts.is_fixed);
                facts.shape
            });
            is_fixed &= match form {
                Form::Terminal(_) => self.is_literal(id),
                Form::Rule(..) | Form::Invalid => false,
                _ => true,
            };
            let (name, value_type) = (self.name_of(&form), self.type_of(&form));
            self.facts.push(Facts { name, value_type, location, shape: id, is_fixed, depth, size });
            self.facts[id].shape = self.intern(shape, location);
        }
        id
    }

    /// Whether a default action passes over the form: it is a literal, or a token without a value.
    pub(super) fn is_literal(&self, form: FormId) -> bool {
        matches!(self.forms.values[form], Form::Terminal(terminal)
            if self.out.terminals[terminal].literal.is_some() || self.out.meaning.terminal_types[terminal] == TypeId::UNIT)
    }

    /// The indices of those `parts` that make the value of an alternative with no action.
    pub(super) fn values_of(&self, parts: &[FormId]) -> Vec<usize> {
        (0..parts.len())
            .filter(|&index| parts.len() == 1 || !self.is_literal(parts[index]))
            .collect_vec()
    }

    fn type_of(&mut self, form: &Form) -> TypeId {
        let value_type = match *form {
            Form::Invalid => return TypeId::UNKNOWN,
            Form::Terminal(terminal) => return self.out.meaning.terminal_types[terminal],
            Form::List { collection, .. } => return collection.unwrap_or(TypeId::UNIT),
            Form::MaybeList(list) | Form::Trailing { list, .. } => {
                return self.facts[list].value_type;
            }
            Form::Rule(index, ref arguments) => {
                let rule = &self.surface.rules[index];
                if rule.has_faulty_type {
                    return TypeId::UNKNOWN;
                }
                let scope = Scope { parameters: &rule.parameters, arguments };
                return rule
                    .value_type
                    .as_ref()
                    .map_or(TypeId::UNIT, |tokens| self.written_type(tokens, scope, vec![]));
            }
            Form::Optional(part) => ValueType::Option(self.facts[part].value_type),
            Form::Group(ref choices) => {
                let values = self.values_of(&choices[0]).into_iter();
                match values.map(|index| self.facts[choices[0][index]].value_type).collect_vec() {
                    none if none.is_empty() => ValueType::Unit,
                    one if one.len() == 1 => return one[0],
                    several => ValueType::Tuple(several),
                }
            }
        };
        self.out.meaning.types.intern(value_type)
    }

    fn name_of(&self, form: &Form) -> String {
        let name = |part: FormId| &*self.facts[part].name;
        let all = |parts: &[FormId], between| {
            parts.iter().map(|&part| name(part)).collect_vec().join(between)
        };
        match form {
            Form::Invalid => "?".into(),
            Form::Terminal(terminal) => self.out.cfg.name(Symbol::Terminal(*terminal)).into(),
            Form::Rule(index, arguments) if arguments.is_empty() => {
                self.surface.rules[*index].name.text.clone()
            }
            Form::Rule(index, arguments) => {
                format!("{}<{}>", self.surface.rules[*index].name.text, all(arguments, ", "))
            }
            Form::Group(choices) => format!(
                "({})",
                choices.iter().map(|choice| all(choice, " ")).collect_vec().join(" | ")
            ),
            Form::Optional(part) => format!("{}?", name(*part)),
            Form::List { .. } | Form::Trailing { .. } => self.list_name(form, "+", ""),
            Form::MaybeList(list) => self.list_name(&self.forms.values[*list], "*", ""),
        }
    }

    fn list_name(&self, form: &Form, operator: &str, trail: &str) -> String {
        match *form {
            Form::List { item, separator: Some(separator), .. } => {
                format!(
                    "({} {operator}{operator}{trail} {})",
                    self.facts[item].name, self.facts[separator].name
                )
            }
            Form::List { item, .. } => format!("{}{operator}", self.facts[item].name),
            Form::Trailing { list, .. } => self.list_name(&self.forms.values[list], operator, "?"),
            _ => unreachable!("only a list can be missing or have a separator trail"),
        }
    }
}
