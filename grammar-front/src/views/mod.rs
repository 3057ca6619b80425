//! The typed views of `#![nodes]`: their names, their methods, and the tables behind those.

mod names;
mod shape;
mod types;

pub use shape::Places;
pub use types::{Type, ViewId};

use crate::cfg::{AlternativeId, Cfg, RuleId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::lower::Lowered;
use crate::pack::Words;
use crate::surface::{Alternative, BindingSource, ItemKind, Name, Surface};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, FastMap, Id, IdVec};
use proc_macro2::TokenStream;
use shape::{MAX_WEIGHT, Shape, Shapes};
use std::rc::Rc;

/// All the views of a grammar.
pub struct Views {
    /// Each of them. Those of whole rules come first.
    pub all: IdVec<ViewId, View>,
    /// For each symbol of each alternative, its first place.
    firsts: IdVec<AlternativeId, Vec<usize>>,
}

/// One typed view. The instances of a template share theirs.
pub struct View {
    /// Its name.
    pub name: Name,
    /// The doc comments of what it is a view of.
    pub docs: TokenStream,
    /// The index of its rule in the surface grammar.
    pub rule: usize,
    /// The alternatives that it is a view of, unless it is one of the whole rule.
    pub only: Option<Vec<AlternativeId>>,
    /// Whether an alternative has no required part, so that even an unfinished root will do.
    pub needs_nothing: bool,
    /// Its variants, if it is an enum.
    pub variants: Vec<Variant>,
    /// Its methods, if it is a struct.
    pub methods: Vec<Method>,
}

/// A variant of a view that is an enum.
pub struct Variant {
    /// The view that it holds, and is named after.
    pub view: ViewId,
    /// The alternatives that give it.
    pub alternatives: Vec<AlternativeId>,
    /// Whether those are a lone rule, so that the view is one of the node's child.
    pub is_child: bool,
}

/// The method for a binding.
pub struct Method {
    /// Its name.
    pub name: Name,
    /// What it gives.
    pub result: Type,
    /// What the runtime's `binding` reads.
    pub table: Words,
}

impl Views {
    /// The views, if the grammar asks for them. Those that are faulty are reported and left out.
    pub(crate) fn new(
        surface: &Surface,
        lowered: &Lowered,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        surface.nodes.as_ref()?;
        let mut shapes = Shapes::new(surface, lowered);
        let symbols = lowered.cfg.alternatives.ids().map(|id| shapes.of_symbols(id)).collect();
        let mut instances = vec![Vec::new(); surface.rules.len()];
        for (rule, declaration) in lowered.declarations.entries() {
            declaration.inspect(|&index| instances[index].push(rule));
        }
        let mut planner = Planner {
            surface,
            lowered,
            diagnostics,
            alternatives: shapes.alternatives,
            symbols,
            instances,
            views: IdVec::default(),
            by_name: FastMap::default(),
            of_rule: vec![None; surface.rules.len()],
        };
        (0..surface.rules.len()).for_each(|index| planner.declare_rule(index));
        (0..surface.rules.len()).for_each(|index| planner.fill_rule(index));
        planner.break_cycles();
        let firsts = planner.symbols.map(|symbols| symbols.iter().map(|each| each.1).collect_vec());
        Some(Self { all: planner.views, firsts })
    }

    /// What the builder of trees needs for the productions of `cfg`.
    pub fn places(&self, cfg: &Cfg) -> Places {
        Places::new(cfg, &self.firsts)
    }
}

/// An alternative as it was written, and as it was lowered for one instance of its rule.
type Instance<'a> = (&'a Alternative, AlternativeId);

struct Planner<'a> {
    surface: &'a Surface,
    lowered: &'a Lowered,
    diagnostics: &'a mut Vec<Diagnostic>,
    alternatives: IdVec<RuleId, Vec<AlternativeId>>,
    /// For each alternative, the shape and the first place of each symbol.
    symbols: IdVec<AlternativeId, Vec<(Rc<Shape>, usize)>>,
    /// For each rule of the surface grammar, the rules that it was lowered to, and its view.
    instances: Vec<Vec<RuleId>>,
    of_rule: Vec<Option<ViewId>>,
    views: IdVec<ViewId, View>,
    by_name: FastMap<String, ViewId>,
}

impl<'a> Planner<'a> {
    fn declare_rule(&mut self, index: usize) {
        let rule = &self.surface.rules[index];
        let is_root = |id| self.lowered.cfg.entries.iter().any(|entry| entry.rule == id);
        if rule.attributes.inline && !self.instances[index].iter().copied().any(is_root) {
            let all =
                rule.alternatives.iter().map(|each| &each.attributes).chain([&rule.attributes]);
            for name in all.filter_map(|attributes| attributes.node.as_ref()) {
                let problem = Problem::NodeOfInline { rule: rule.name.text.clone() };
                self.diagnostics.push(problem.at(name.location));
            }
        } else if self.surface.rules[..index].iter().all(|other| other.name.text != rule.name.text)
        {
            self.of_rule[index] = match names::of_rule(rule) {
                Ok(name) => self.declare(name, rule.attributes.docs.clone(), index),
                Err(error) => return self.diagnostics.push(error),
            };
        }
    }

    fn declare(&mut self, name: Name, docs: TokenStream, rule: usize) -> Option<ViewId> {
        let earlier = self.by_name.get(&name.text).map(|&view| self.views[view].name.location);
        if earlier.is_some() || name.text == names::RULE_ENUM {
            let owner = if earlier.is_some() { "another view" } else { "the enum of all rules" };
            let error = Problem::ViewNameTaken { name: name.text, owner }.at(name.location);
            self.diagnostics.push(error.also(earlier.unwrap_or(name.location), "the other view"));
            return None;
        }
        self.by_name.insert(name.text.clone(), self.views.next_id());
        let (variants, methods) = Default::default();
        Some(self.views.push(View {
            name,
            docs,
            rule,
            only: None,
            needs_nothing: false,
            variants,
            methods,
        }))
    }

    fn fill_rule(&mut self, index: usize) {
        let (Some(view), rule) = (self.of_rule[index], &self.surface.rules[index]) else { return };
        let mut all: Vec<Instance<'a>> = Vec::new();
        for &instance in &self.instances[index] {
            all.extend(rule.alternatives.iter().zip(self.alternatives[instance].iter().copied()));
        }
        if !self.are_small_enough(&all) {
            return;
        }
        let mut variants: Vec<Variant> = Vec::new();
        let mut is_enum = rule.alternatives.len() > 1;
        for alternative in &rule.alternatives {
            let own =
                all.iter().filter(|each| std::ptr::eq(each.0, alternative)).map(|each| each.1);
            let inner = match &alternative.attributes.node {
                Some(name)
                    if rule.alternatives.len() == 1 && name.text == self.views[view].name.text =>
                {
                    None
                }
                Some(name) => self.view_of_alternatives(index, name, &all, &variants),
                None => self.lone_rule(index, alternative),
            };
            let is_child = alternative.attributes.node.is_none();
            match (inner, variants.iter_mut().find(|variant| Some(variant.view) == inner)) {
                (_, Some(variant)) => variant.alternatives.extend(own),
                (Some(view), None) => {
                    variants.push(Variant { view, alternatives: own.collect_vec(), is_child })
                }
                (None, None) => is_enum = false,
            }
        }
        if is_enum {
            self.views[view].variants = variants;
        } else {
            let needs_nothing =
                |id: AlternativeId| self.symbols[id].iter().all(|each| each.0.is_optional());
            self.views[view].needs_nothing = all.iter().any(|each| needs_nothing(each.1));
            self.views[view].methods = self.methods(&all);
        }
    }

    fn are_small_enough(&mut self, all: &[Instance<'a>]) -> bool {
        let is_too_large = |&&(_, id): &&Instance<'_>| {
            let weights = self.symbols[id].iter().map(|(shape, _)| shape.weight);
            weights.fold(0, usize::saturating_add) > MAX_WEIGHT
        };
        let Some((alternative, _)) = all.iter().find(is_too_large) else { return true };
        self.diagnostics.push(Problem::ViewTooLarge { limit: MAX_WEIGHT }.at(alternative.location));
        false
    }

    /// The view of all alternatives of a rule that have `#[node(name)]`. `variants` may have it already.
    fn view_of_alternatives(
        &mut self,
        rule: usize,
        name: &Name,
        all: &[Instance<'a>],
        variants: &[Variant],
    ) -> Option<ViewId> {
        let mut known =
            variants.iter().filter(|variant| !variant.is_child).map(|variant| variant.view);
        if let Some(view) = known.find(|&view| self.views[view].name.text == name.text) {
            return Some(view);
        }
        let is_named = |each: &Alternative| {
            each.attributes.node.as_ref().is_some_and(|other| other.text == name.text)
        };
        let written = self.surface.rules[rule].alternatives.iter().filter(|each| is_named(each));
        let docs = written.map(|each| each.attributes.docs.clone()).collect();
        let view = self.declare(name.clone(), docs, rule)?;
        let own = all.iter().copied().filter(|each| is_named(each.0)).collect_vec();
        self.views[view].only = Some(own.iter().map(|each| each.1).collect_vec());
        self.views[view].methods = self.methods(&own);
        Some(view)
    }

    /// The view of the rule that is all there is to `alternative`, if that has a node.
    fn lone_rule(&self, rule: usize, alternative: &Alternative) -> Option<ViewId> {
        let [item] = &alternative.items[..] else { return None };
        let ItemKind::Name(name, _) = &item.kind else { return None };
        let rules = &self.surface.rules;
        let inner = rules.iter().position(|other| other.name.text == name.text)?;
        let is_parameter = rules[rule].parameters.iter().any(|each| each.text == name.text);
        if is_parameter || rules[inner].attributes.inline { None } else { self.of_rule[inner] }
    }

    fn methods(&mut self, alternatives: &[Instance<'a>]) -> Vec<Method> {
        // For each name, the alternatives that bind it, each with the index of the symbol.
        let mut bound: Vec<(&Name, Vec<(AlternativeId, usize)>)> = Vec::new();
        for &(alternative, id) in alternatives {
            for binding in alternative.bindings.iter().filter(|binding| binding.name.text != "_") {
                let BindingSource::Item(index) = binding.source else { continue };
                match bound.iter_mut().find(|(name, _)| name.text == binding.name.text) {
                    Some((_, uses)) => uses.push((id, index)),
                    None => bound.push((&binding.name, vec![(id, index)])),
                }
            }
        }
        let mut methods = Vec::new();
        for (name, uses) in bound {
            if names::OWN_METHODS.contains(&&*name.text) {
                self.diagnostics
                    .push(Problem::MethodTaken { name: name.text.clone() }.at(name.location));
            } else {
                methods.push(self.method(name, &uses, uses.len() < alternatives.len()));
            }
        }
        methods
    }

    fn method(&self, name: &Name, uses: &[(AlternativeId, usize)], may_be_missing: bool) -> Method {
        let view_of = |rule: RuleId| self.of_rule[self.lowered.declarations[rule]?];
        let types = uses.iter().map(|&(id, index)| Type::of(&self.symbols[id][index].0, &view_of));
        let common = Type::common(types);
        let mut words = Vec::new();
        for &(id, index) in uses {
            let (shape, first) = &self.symbols[id][index];
            words.extend([id.index(), 0, 0, 0]);
            match common {
                Some(_) => shape.pack(*first, false, &mut words),
                None => shape.pack_flat(*first, &mut words),
            }
        }
        let result = common.unwrap_or(Type::Items(Type::Node.into()));
        let result = if may_be_missing { result.optional() } else { result };
        Method { name: name.clone(), result, table: words.into_iter().collect() }
    }

    /// Rules that derive each other have been reported. Their enums would have no size.
    fn break_cycles(&mut self) {
        let holds: Graph<ViewId> =
            self.views.map(|view| view.variants.iter().map(|variant| variant.view).collect_vec());
        for view in graph::cycles(&holds).into_iter().flatten() {
            self.views[view].variants.clear();
        }
    }
}
