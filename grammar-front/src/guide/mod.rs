//! What messages, trees and recovery need to know of a grammar, beyond how to parse it.

mod brackets;
mod followers;
mod operators;
mod phrases;
mod samples;

pub use followers::Followers;
pub use samples::{Samples, samples};

use crate::block::{Block, Hint};
use crate::cfg::{Cfg, Production, RuleId, RuleKind, Sets, Symbol, TerminalId, TerminalSet};
use crate::lexer::Lexer;
use crate::pack::Words;
use crate::tables::Tables;
use crate::util::{CollectVec, Id, IdVec, Interner, PutInOrder};
use crate::views::Places;
use grammar_runtime::__private::{self as runtime, NONE, TerminalIndex};
use std::cmp::Reverse;

/// A set of terminals, as the runtime reads it.
pub type Bits = Vec<u8>;

/// The contents of the runtime's `Syntax`, `Vocabulary` and `RecoveryTable`, which document them.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Guide {
    pub terminals: Vec<String>,
    pub rules: Vec<String>,
    pub productions: Words,
    pub places: Places,
    pub alternatives: Vec<String>,
    pub closers: Words,
    /// Each with its name, its first terminals and those that can come before it.
    pub phrases: Vec<(String, Bits, Bits)>,
    pub are_phrases_implied: bool,
    pub operators: Vec<u8>,
    pub line_end: Option<TerminalIndex>,
    pub hints: Vec<Hint>,
    pub rule_ends: Bits,
    pub soft: Words,
    pub has_error_symbol: bool,
    pub sync: Bits,
    pub weights: Vec<u8>,
    pub lexable: Vec<u8>,
    pub layout: Option<[TerminalIndex; 3]>,
    pub roots: Vec<u16>,
    pub followers: Followers,
}

impl Guide {
    /// The guide to `tables`, which come from `block` if there is one.
    pub fn of(tables: &Tables, block: Option<&Block>) -> Self {
        let cfg = &tables.cfg;
        let has_forks = tables.has_forks();
        let productions = cfg.productions.ids().filter(|_| has_forks);
        let alternatives = productions.map(|id| cfg.spell_alternative(cfg.alternative_of(id)));
        Self { alternatives: alternatives.collect_vec(), ..Self::new(cfg, block) }
    }

    /// The same for a grammar without forks.
    pub fn new(cfg: &Cfg, block: Option<&Block>) -> Self {
        let mut rules = Interner::<usize, String>::default();
        let mut rule_index = |rule: RuleId| {
            if cfg.rules[rule].kind == RuleKind::Written {
                rules.intern(tree_name(cfg, rule).into())
            } else {
                NONE.into()
            }
        };
        let productions = cfg
            .productions
            .iter()
            .flat_map(|production| [production.symbols.len(), rule_index(production.rule)])
            .collect();
        let roots = cfg.entries.iter().map(|entry| rule_index(entry.rule) as u16).collect_vec();
        // Before anything was substituted or written out, rules are as the user thinks of them.
        let written = block.map_or(cfg, |block| &block.lowered.cfg);
        let sets = Sets::new(written);
        let mut guide = Self {
            terminals: cfg
                .terminals
                .ids()
                .map(|terminal| cfg.terminal_name(terminal).into())
                .collect_vec(),
            rules: rules.values.to_vec(),
            productions,
            closers: brackets::closers(written)
                .into_iter()
                .map(|closer| closer.map_or(NONE.into(), Id::index))
                .collect(),
            has_error_symbol: cfg.productions.iter().any(|production| {
                production.symbols.contains(&Symbol::Terminal(TerminalId::ERROR))
            }),
            weights: cfg
                .terminals
                .ids()
                .map(|terminal| {
                    if terminal > TerminalId::ERROR {
                        weight(cfg.terminal_name(terminal), true)
                    } else {
                        0
                    }
                })
                .collect_vec(),
            roots,
            followers: Followers::new(written, &sets, block),
            places: (block.and_then(|block| block.views.as_ref()))
                .map_or_else(Places::default, |views| views.places(cfg)),
            ..Self::default()
        };
        if let Some(block) = block {
            guide.add_declarations(block);
            guide.add_wording(block, &sets);
        }
        guide
    }

    /// Calls `run` with the guide as the runtime reads it.
    pub fn view<T>(
        &self,
        run: impl FnOnce(&runtime::Vocabulary<'_>, &runtime::RecoveryTable<'_>) -> T,
    ) -> T {
        let Self { productions, rule_ends, has_error_symbol, sync, weights, roots, .. } = self;
        let [terminals, rules, alternatives] = [&self.terminals, &self.rules, &self.alternatives]
            .map(|names| names.iter().map(|name| &**name).collect_vec());
        let phrases = self.phrases.iter().map(|(name, first, preceding)| runtime::Phrase {
            name,
            first,
            preceding,
        });
        let hints = self.hints.iter().map(|hint| runtime::Hint {
            message: &hint.message,
            previous: hint.previous,
            found: hint.found,
            expected: &hint.expected,
            essential: &hint.essential,
            meant: &hint.meant,
            meant_from: hint.meant_from,
            meant_after: &hint.meant_after,
        });
        let vocabulary = runtime::Vocabulary {
            terminals: &terminals,
            rules: &rules,
            alternatives: &alternatives,
            productions: productions.view(),
            places: runtime::Places {
                productions: self.places.productions.view(),
                firsts: self.places.firsts.view(),
            },
            phrases: &phrases.collect_vec(),
            are_phrases_implied: self.are_phrases_implied,
            operators: &self.operators,
            line_end: self.line_end.unwrap_or(NONE),
            hints: &hints.collect_vec(),
            choose_hint: Some(runtime::closest_hint),
            rule_ends,
        };
        let recovery = runtime::RecoveryTable {
            has_error_symbol: *has_error_symbol,
            sync,
            weights,
            lexable: &self.lexable,
            layout: self.layout.unwrap_or([NONE; 3]),
            roots,
        };
        run(&vocabulary, &recovery)
    }

    fn add_declarations(&mut self, block: &Block) {
        let (lowered, cfg) = (&block.lowered, &block.lowered.cfg);
        let texts = block.lexer.as_ref().map(|lexer| samples(lexer, cfg.terminals.len()));
        for (terminal, info) in lowered.terminals.entries().skip(2) {
            let name = &mut self.terminals[terminal.index()];
            let is_valueless =
                lowered.meaning.terminal_types[terminal] == crate::meaning::TypeId::UNIT;
            let can_be_invented =
                texts.as_ref().map_or(is_valueless, |texts| texts[terminal].is_some());
            self.weights[terminal.index()] = if can_be_invented {
                weight(name, info.literal.is_some() || is_valueless)
            } else {
                0
            };
            *name = info.attributes.display.clone().unwrap_or(std::mem::take(name));
        }
        if lowered.terminals.iter().any(|info| info.fallback.is_some()) {
            let each = lowered.terminals.entries().map(|(terminal, info)| {
                let forks = if cfg.terminals[terminal].forks { runtime::FORKS.into() } else { 0 };
                info.fallback.map_or(NONE.into(), |name| name.index() | forks)
            });
            self.soft = each.collect();
        }
        self.sync = cfg.bits(lowered.sync.iter().copied());
        self.hints = block.hints.clone();
        if let Some(lexer) = &block.lexer {
            self.add_lexer(block, lexer);
        }
    }

    fn add_lexer(&mut self, block: &Block, lexer: &Lexer) {
        if lexer.dfa.starts.len() > 1 {
            let each = samples::lexable(lexer).map(|mode| block.lowered.cfg.bits(mode.into_iter()));
            self.lexable = each.flatten().collect_vec();
        }
        let Some(layout) = &lexer.layout else { return };
        let newline = &block.lowered.terminals[TerminalId::new(layout.newline.into())];
        self.line_end = newline.attributes.display.is_none().then_some(layout.newline);
        self.layout = layout.blocks.map(|(indent, dedent)| [layout.newline, indent, dedent]);
        for terminal in self.layout.into_iter().flatten().chain([layout.newline]) {
            self.weights[usize::from(terminal)] = runtime::KEYWORD_WEIGHT;
        }
    }

    /// Adds what makes messages short, and what hints are matched by.
    fn add_wording(&mut self, block: &Block, sets: &Sets) {
        let cfg = &block.lowered.cfg;
        let mirrored = Sets::new(&mirror(cfg));
        for operators::Group { operand, operators } in operators::groups(cfg, sets) {
            let mut ends = cfg.no_terminals();
            mirrored.add_first(&[operand], &mut ends);
            self.operators.extend([ends, operators].iter().flat_map(|set| cfg.bits(set.iter())));
        }
        let mut named = phrases::given(block);
        self.are_phrases_implied = named.is_empty();
        if self.are_phrases_implied {
            named = phrases::implied(cfg, sets);
        }
        named.retain(|(rule, _)| !sets.first[*rule].is_empty());
        named.put_in_order_by(|(rule, _)| Reverse(sets.first[*rule].len()));
        let real = |set: &TerminalSet| {
            cfg.bits(set.iter().filter(|&terminal| terminal != TerminalId::ERROR))
        };
        self.phrases = named
            .into_iter()
            .map(|(rule, name)| {
                (name, real(&sets.first[rule]), cfg.bits(mirrored.follow[rule].iter()))
            })
            .collect_vec();
        let ends = cfg
            .rules
            .entries()
            .filter(|(_, rule)| rule.kind == RuleKind::Written)
            .flat_map(|(rule, _)| mirrored.first[rule].iter());
        self.rule_ends = cfg.bits(ends.chain([TerminalId::END]));
    }
}

/// An instance of a template goes by the template's name.
fn tree_name(cfg: &Cfg, rule: RuleId) -> &str {
    let name = &*cfg.rules[rule].name;
    name.split_once('<')
        .filter(|(template, _)| !template.is_empty() && name.ends_with('>'))
        .map_or(name, |(template, _)| template)
}

/// Punctuation is most often forgotten or doubled. A made-up value is the last resort.
fn weight(name: &str, is_fixed: bool) -> u8 {
    match (is_fixed, name.contains(char::is_alphanumeric)) {
        (true, false) => runtime::PUNCTUATION_WEIGHT,
        (true, true) => runtime::KEYWORD_WEIGHT,
        (false, _) => runtime::VALUE_WEIGHT,
    }
}

/// `cfg` read from the right. Its FIRST sets are last terminals, and FOLLOW those that come before.
fn mirror(cfg: &Cfg) -> Cfg {
    let mut mirrored = cfg.clone();
    let productions: IdVec<_, Production> = std::mem::take(&mut mirrored.productions);
    mirrored.set_productions(productions.into_iter().map(|mut production| {
        if cfg.rules[production.rule].kind != RuleKind::Accept {
            production.symbols.reverse();
        }
        production
    }));
    mirrored
}
