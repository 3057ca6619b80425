//! How the children of a node are put together. The runtime's `tree/view.rs` defines the terms.

use crate::cfg::{AlternativeId, Cfg, Piece, Production, RuleId, RuleKind, Symbol, TerminalId};
use crate::lower::Lowered;
use crate::meaning::TypeId;
use crate::pack::Words;
use crate::surface::{Alternative, BindingSource, Surface};
use crate::util::{CollectVec, Id, IdVec};
use grammar_runtime::__private::{Form, NONE};
use std::rc::Rc;

/// The most shapes that one alternative may consist of, so that every count fits a word.
pub(super) const MAX_WEIGHT: usize = 10_000;

/// What a symbol leaves among the children of a node.
pub(super) struct Shape {
    pub(super) kind: ShapeKind,
    /// The number of its places, and of the shapes that it consists of.
    places: usize,
    pub(super) weight: usize,
}

pub(super) enum ShapeKind {
    Node(Symbol),
    /// Each member with whether it is part of the value.
    Sequence(Vec<(Rc<Shape>, bool)>),
    /// With no choices, it is `EOF`.
    Choice(Vec<Rc<Shape>>),
    List {
        item: Rc<Shape>,
        separator: Option<Rc<Shape>>,
        may_be_empty: bool,
    },
}

impl Shape {
    fn new(kind: ShapeKind) -> Rc<Self> {
        let mut shape = Self { kind, places: 0, weight: 1 };
        let members = shape.members();
        let sum = |of: fn(&Self) -> usize| {
            members.iter().fold(0, |sum: usize, (member, _)| sum.saturating_add(of(member)))
        };
        let (places, within) = (sum(|member| member.places), sum(|member| member.weight));
        shape.places = if matches!(shape.kind, ShapeKind::Node(_)) { 1 } else { places };
        shape.weight = within.saturating_add(1);
        Rc::new(shape)
    }

    fn members(&self) -> Vec<(&Self, bool)> {
        match &self.kind {
            ShapeKind::Node(_) => Vec::new(),
            ShapeKind::Sequence(members) => {
                members.iter().map(|(each, is)| (&**each, *is)).collect_vec()
            }
            ShapeKind::Choice(choices) => choices.iter().map(|each| (&**each, false)).collect_vec(),
            ShapeKind::List { item, separator, .. } => {
                [item].into_iter().chain(separator).map(|each| (&**each, false)).collect_vec()
            }
        }
    }

    /// Whether it can leave no child at all.
    pub(super) fn is_optional(&self) -> bool {
        match &self.kind {
            ShapeKind::Node(_) => false,
            ShapeKind::Sequence(members) => members.iter().all(|(each, _)| each.is_optional()),
            ShapeKind::Choice(choices) => {
                choices.is_empty() || choices.iter().any(|each| each.is_optional())
            }
            ShapeKind::List { item, may_be_empty, .. } => *may_be_empty || item.is_optional(),
        }
    }

    /// The same for a list that may be missing, which is as good as empty.
    fn or_empty(&self) -> Rc<Self> {
        Self::new(match &self.kind {
            ShapeKind::List { item, separator, .. } => ShapeKind::List {
                item: item.clone(),
                separator: separator.clone(),
                may_be_empty: true,
            },
            ShapeKind::Sequence(members) => {
                let each = members.iter().map(|(member, is_list)| match is_list {
                    true => (member.or_empty(), true),
                    false => (member.clone(), false),
                });
                ShapeKind::Sequence(each.collect_vec())
            }
            _ => ShapeKind::Choice(Vec::new()),
        })
    }

    /// Adds it to `words` in the runtime's format, with `first` as its first place.
    pub(super) fn pack(&self, mut first: usize, is_value: bool, words: &mut Vec<usize>) {
        let (form, last_word) = match self.kind {
            ShapeKind::Node(symbol) => {
                (Form::NODE, symbol.terminal().map_or(NONE.into(), Id::index))
            }
            ShapeKind::Sequence(_) => (Form::SEQUENCE, self.weight - 1),
            ShapeKind::Choice(_) => (Form::CHOICE, self.weight - 1),
            ShapeKind::List { .. } => (Form::LIST, self.weight - 1),
        };
        let form = form.0 | if is_value { Form::VALUE } else { 0 };
        words.extend([form.into(), first, first + self.places, last_word]);
        for (member, is_value) in self.members() {
            member.pack(first, is_value, words);
            first += member.places;
        }
    }

    /// The same, as a list of all the nodes in it.
    pub(super) fn pack_flat(&self, first: usize, words: &mut Vec<usize>) {
        words.extend([Form::LIST.0.into(), first, first + self.places, 1]);
        words.extend([Form::NODE.0.into(), first, first + self.places, NONE.into()]);
    }
}

/// The shapes of one grammar.
pub(super) struct Shapes<'a> {
    surface: &'a Surface,
    lowered: &'a Lowered,
    /// For each rule, its alternatives.
    pub(super) alternatives: IdVec<RuleId, Vec<AlternativeId>>,
    known: IdVec<RuleId, Option<Rc<Shape>>>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(surface: &'a Surface, lowered: &'a Lowered) -> Self {
        let mut alternatives = lowered.cfg.rules.map(|_| Vec::new());
        for (id, alternative) in lowered.cfg.alternatives.entries() {
            alternatives[alternative.rule].push(id);
        }
        Self { surface, lowered, alternatives, known: lowered.cfg.rules.map(|_| None) }
    }

    /// The shape of each symbol of an alternative, with its first place.
    pub(super) fn of_symbols(&mut self, id: AlternativeId) -> Vec<(Rc<Shape>, usize)> {
        let cfg = &self.lowered.cfg;
        let (rule, symbols) = (cfg.alternatives[id].rule, &cfg.alternatives[id].symbols);
        let shapes = symbols.iter().map(|&symbol| self.of(symbol)).collect_vec();
        if let RuleKind::List(_) = cfg.rules[rule].kind {
            // The list so far and its last item have the same places, and the separator later ones.
            let item_places = shapes.last().map_or(0, |item| item.places);
            let is_separator = |index| index == 1 && symbols.len() == 3;
            let first = |index| if is_separator(index) { item_places } else { 0 };
            return shapes
                .into_iter()
                .enumerate()
                .map(|(index, shape)| (shape, first(index)))
                .collect_vec();
        }
        // The choices of a group share a node, and so cannot share places.
        let mut next = 0;
        if let ShapeKind::Choice(choices) = &self.of(Symbol::Rule(rule)).kind {
            let earlier = self.alternatives[rule].iter().take_while(|&&other| other != id);
            next =
                earlier.zip(choices).fold(0, |sum, (_, choice)| choice.places.saturating_add(sum));
        }
        let each = shapes.into_iter().map(|shape| {
            let first = next;
            next = next.saturating_add(shape.places);
            (shape, first)
        });
        each.collect_vec()
    }

    fn of(&mut self, symbol: Symbol) -> Rc<Shape> {
        let node = || Shape::new(ShapeKind::Node(symbol));
        let rule = match symbol {
            Symbol::Terminal(TerminalId::END) => return Shape::new(ShapeKind::Choice(Vec::new())),
            Symbol::Rule(rule) if !self.has_node(rule) => rule,
            _ => return node(),
        };
        if let Some(shape) = &self.known[rule] {
            return shape.clone();
        }
        // An `#[inline]` rule that uses itself has been reported, and finds this.
        self.known[rule] = Some(node());
        let alternatives = self.alternatives[rule].clone();
        let shape = match (self.lowered.cfg.rules[rule].kind, &alternatives[..]) {
            (RuleKind::List(_), &[_, longer]) => self.of_list(longer),
            // A list with a separator that may trail it, and a list that may be missing.
            (_, &[only]) if self.lowered.repetitions.contains(&rule) => {
                let members = self.members(only).into_iter().enumerate();
                Shape::new(ShapeKind::Sequence(
                    members.map(|(at, each)| (each, at == 0)).collect_vec(),
                ))
            }
            (_, &[present, _]) if self.lowered.repetitions.contains(&rule) => {
                self.members(present)[0].or_empty()
            }
            _ => {
                let choices = alternatives.iter().enumerate().map(|(index, &id)| {
                    let declaration = self.lowered.declarations[rule];
                    let written =
                        declaration.map(|rule| &self.surface.rules[rule].alternatives[index]);
                    self.of_choice(id, written)
                });
                Shape::new(ShapeKind::Choice(choices.collect_vec()))
            }
        };
        self.known[rule].insert(shape).clone()
    }

    /// Whether a use of `rule` leaves a node of its own.
    fn has_node(&self, rule: RuleId) -> bool {
        let is_inline = |index: usize| self.surface.rules[index].attributes.inline;
        self.lowered.cfg.rules[rule].kind.helper().is_none()
            && !self.lowered.declarations[rule].is_some_and(is_inline)
    }

    fn members(&mut self, id: AlternativeId) -> Vec<Rc<Shape>> {
        self.lowered.cfg.alternatives[id]
            .symbols
            .iter()
            .map(|&symbol| self.of(symbol))
            .collect_vec()
    }

    /// `longer` is the alternative that adds an item.
    fn of_list(&mut self, longer: AlternativeId) -> Rc<Shape> {
        let mut members = self.members(longer);
        let (mut item, mut separator) =
            (members.remove(members.len() - 1), members.get(1).cloned());
        // A separator that may be missing cannot show that an item follows.
        if let Some(optional) = separator.take_if(|separator| separator.is_optional()) {
            item = Shape::new(ShapeKind::Sequence(vec![(item, true), (optional, false)]));
        }
        Shape::new(ShapeKind::List { item, separator, may_be_empty: false })
    }

    /// Its values are its bindings if it has any, and else what a default action would not pass over.
    /// Of literals alone, the first is the value.
    fn of_choice(&mut self, id: AlternativeId, written: Option<&Alternative>) -> Rc<Shape> {
        let symbols = &self.lowered.cfg.alternatives[id].symbols;
        let bindings = written.into_iter().flat_map(|alternative| &alternative.bindings);
        let mut values: Vec<usize> = bindings
            .filter_map(|binding| match binding.source {
                BindingSource::Item(index) if !binding.names().is_empty() => Some(index),
                _ => None,
            })
            .collect_vec();
        if values.is_empty() {
            values =
                (0..symbols.len()).filter(|&index| !self.is_literal(symbols[index])).collect_vec();
        }
        if values.is_empty() {
            values
                .extend(symbols.iter().position(|&each| each != Symbol::Terminal(TerminalId::END)));
        }
        let members = self.members(id).into_iter().enumerate();
        let members = members.map(|(index, member)| (member, values.contains(&index)));
        Shape::new(ShapeKind::Sequence(members.collect_vec()))
    }

    fn is_literal(&self, symbol: Symbol) -> bool {
        symbol.terminal().is_some_and(|terminal| {
            self.lowered.terminals[terminal].literal.is_some()
                || self.lowered.meaning.terminal_types[terminal] == TypeId::UNIT
        })
    }
}

/// The runtime's `Places`, which documents them.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Places {
    pub productions: Words,
    pub firsts: Words,
}

impl Places {
    /// The places for the productions of `cfg`, given the first of each symbol of each alternative.
    pub(super) fn new(cfg: &Cfg, firsts: &IdVec<AlternativeId, Vec<usize>>) -> Self {
        let (mut productions, mut pairs) = (Vec::new(), Vec::new());
        for (id, production) in cfg.productions.entries() {
            let start = pairs.len();
            let each = firsts_in(production, firsts).into_iter().enumerate();
            pairs.extend(each.filter(|&(_, first)| first > 0).map(<[usize; 2]>::from));
            let alternative = cfg.alternative_of(id).index();
            productions.extend([alternative, pairs.len() - start, start & 0xffff, start >> 16]);
        }
        Self {
            productions: productions.into_iter().collect(),
            firsts: pairs.into_iter().flatten().collect(),
        }
    }
}

/// The first place of each symbol of a production, into which alternatives may have been substituted.
fn firsts_in(production: &Production, firsts: &IdVec<AlternativeId, Vec<usize>>) -> Vec<usize> {
    let mut places = Vec::new();
    // For each symbol of an alternative that is not yet complete, where it starts in `places`.
    let mut starts = Vec::new();
    for &piece in &production.origin {
        let Piece::Alternative(alternative) = piece else {
            starts.push(places.len());
            places.push(0);
            continue;
        };
        let mut end = places.len();
        for first in firsts[alternative].iter().rev() {
            let start = starts.pop().expect("an origin is in postfix order");
            places[start..end].iter_mut().for_each(|place| *place += first);
            end = start;
        }
        starts.push(end);
    }
    places
}
