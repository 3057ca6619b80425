//! The plain grammar: numbered terminals, rules and productions.
//!
//! Every reader produces one, and every construction starts from one. An *alternative* is as the
//! user wrote it; a *production* is what is left of it once other rules have been substituted.

mod inline;
mod sets;
mod shortest;
mod soundness;
mod useless;

pub use inline::{MAX_PRODUCTIONS, Site};
pub use sets::Sets;
pub use useless::Usefulness;

use crate::diagnostic::Location;
use crate::util::{CollectVec, Id, IdSet, IdVec, define_id};

define_id! {
    /// A terminal.
    pub struct TerminalId;
    /// A rule, also called a nonterminal.
    pub struct RuleId;
    /// An alternative, as written.
    pub struct AlternativeId;
    /// A production.
    pub struct ProductionId;
    /// A precedence line. A later one binds tighter.
    pub struct LevelId;
}

/// A set of terminals.
pub type TerminalSet = IdSet<TerminalId>;

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
    /// yacc's `error`.
    pub const ERROR: Self = Self(1);
}

impl From<TerminalId> for u16 {
    fn from(terminal: TerminalId) -> Self {
        terminal.0 as Self
    }
}

/// What a production consists of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(TerminalId),
    /// A rule.
    Rule(RuleId),
}

impl Symbol {
    /// The rule, if it is one.
    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if let Self::Rule(rule) = self { Some(rule) } else { None }
    }

    /// The terminal, if it is one.
    #[inline(always)]
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }
}

/// A context-free grammar.
#[derive(Clone, Debug)]
pub struct Cfg {
    /// The terminals, starting with [`TerminalId::END`] and [`TerminalId::ERROR`].
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
    /// The alternatives. Rewriting a grammar leaves them alone.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// The productions, in the order that settles reduce/reduce conflicts.
    pub productions: IdVec<ProductionId, Production>,
    /// The precedence lines.
    pub levels: IdVec<LevelId, Level>,
    /// The entry points.
    pub entries: Vec<Entry>,
}

/// A terminal.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// How a grammar spells it.
    pub name: String,
    /// Its precedence.
    pub level: Option<LevelId>,
    /// Whether it is a soft keyword that is also tried as a name.
    pub forks: bool,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, or for a helper the text that it stands for.
    pub name: String,
    /// Where it comes from.
    pub kind: RuleKind,
    /// Its name in the source, or a helper's first use.
    pub location: Location,
    /// Its productions, in order.
    pub productions: Vec<ProductionId>,
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// The user wrote it.
    Written,
    /// An entry point followed by the end of input.
    Accept,
    /// A helper for an optional part or a group, to be written out where that matters.
    Choice(Helper),
    /// A helper for a repetition.
    List(Helper),
    /// An empty rule that stands for running the action of a production, for LL parsers.
    Marker(ProductionId),
    /// A transformation made it from this rule.
    Derived(RuleId),
}

/// What helpers have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Helper {
    /// Helpers of the same shape match the same text, and differ only in their values.
    pub shape: usize,
    /// Whether it computes a value.
    pub valued: bool,
}

impl RuleKind {
    /// The helper, if it is one.
    pub fn helper(self) -> Option<Helper> {
        if let Self::Choice(helper) | Self::List(helper) = self { Some(helper) } else { None }
    }
}

/// An alternative as it was written.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its rule.
    pub rule: RuleId,
    /// Its symbols.
    pub symbols: Vec<Symbol>,
    /// Where it is.
    pub location: Location,
    /// What it asks for.
    pub attributes: Attributes,
}

/// What an alternative asks for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attributes {
    /// A precedence in place of that of its last terminal. It may be none.
    pub precedence: Option<Option<LevelId>>,
    /// Whether it wins the conflicts that precedence leaves open.
    pub preferred: bool,
    /// Whether the parser forks at the conflicts that are still open then.
    pub forks: bool,
    /// Of two readings of the same text, that with the higher rank wins.
    pub rank: i16,
}

/// A production.
#[derive(Clone, Debug)]
pub struct Production {
    /// Its rule.
    pub rule: RuleId,
    /// Its symbols.
    pub symbols: Vec<Symbol>,
    /// How alternatives make it up, in postfix order, so the rule's own comes last.
    /// Empty if a transformation made it.
    pub origin: Vec<Piece>,
}

/// One step of a production's origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    /// The production's next symbol.
    Symbol,
    /// This alternative is complete.
    Alternative(AlternativeId),
}

impl Production {
    /// The alternatives that it is made of, its own rule's last.
    pub fn alternatives(&self) -> impl DoubleEndedIterator<Item = AlternativeId> {
        self.origin.iter().filter_map(|piece| match *piece {
            Piece::Alternative(alternative) => Some(alternative),
            Piece::Symbol => None,
        })
    }
}

/// A precedence line.
#[derive(Clone, Debug)]
pub struct Level {
    /// How it settles a tie.
    pub associativity: Associativity,
    /// Where it is.
    pub location: Location,
    /// The terminals and labels on it, as spelled.
    pub names: Vec<String>,
}

/// How a precedence line settles a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Neither: the input is wrong.
    Nonassoc,
    /// The tie stays open.
    Precedence,
}

impl Associativity {
    /// Every kind of line.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence];

    /// The word that starts the line.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Precedence => "precedence",
        }
    }
}

/// An entry point.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The user's rule.
    pub rule: RuleId,
    /// The rule whose one production is that rule and the end of input.
    pub accept: RuleId,
}

impl Default for Cfg {
    fn default() -> Self {
        let reserved =
            ["$", "error"].map(|name| Terminal { name: name.into(), level: None, forks: false });
        Self {
            terminals: reserved.into_iter().collect(),
            rules: IdVec::default(),
            alternatives: IdVec::default(),
            productions: IdVec::default(),
            levels: IdVec::default(),
            entries: Vec::new(),
        }
    }
}

impl Cfg {
    /// Adds a terminal without precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), level: None, forks: false })
    }

    /// Adds a rule without productions.
    pub fn add_rule(
        &mut self,
        name: impl Into<String>,
        kind: RuleKind,
        location: Location,
    ) -> RuleId {
        self.rules.push(Rule { name: name.into(), kind, location, productions: Vec::new() })
    }

    /// Adds an alternative and its production.
    pub fn add_alternative(&mut self, alternative: Alternative) -> AlternativeId {
        let (rule, symbols) = (alternative.rule, alternative.symbols.clone());
        let id = self.alternatives.push(alternative);
        let mut origin = vec![Piece::Symbol; symbols.len()];
        origin.push(Piece::Alternative(id));
        self.add_production(Production { rule, symbols, origin });
        id
    }

    /// Makes `rule` an entry point.
    pub fn add_entry(&mut self, rule: RuleId) {
        let location = self.rules[rule].location;
        let accept = self.add_rule("$accept", RuleKind::Accept, location);
        let symbols = vec![Symbol::Rule(rule), Symbol::Terminal(TerminalId::END)];
        let attributes = Attributes::default();
        self.add_alternative(Alternative { rule: accept, symbols, location, attributes });
        self.entries.push(Entry { rule, accept });
    }

    fn add_production(&mut self, production: Production) {
        self.rules[production.rule].productions.push(self.productions.next_id());
        self.productions.push(production);
    }

    /// Replaces all productions.
    pub fn set_productions(&mut self, productions: impl IntoIterator<Item = Production>) {
        self.productions = IdVec::default();
        self.rules.iter_mut().for_each(|rule| rule.productions.clear());
        productions.into_iter().for_each(|production| self.add_production(production));
    }

    /// The right-hand sides of a rule's productions.
    pub fn bodies(&self, rule: RuleId) -> impl Iterator<Item = &[Symbol]> + Clone {
        self.rules[rule].productions.iter().map(|&id| &self.productions[id].symbols[..])
    }

    /// The kind of a production's rule.
    pub fn kind_of(&self, production: ProductionId) -> RuleKind {
        self.rules[self.productions[production].rule].kind
    }

    /// The alternative of its own rule that a production comes from.
    pub fn alternative_of(&self, production: ProductionId) -> AlternativeId {
        self.productions[production].alternatives().next_back().expect("not a derived production")
    }

    /// A production's precedence: the last that is asked for, or that of its last terminal.
    pub fn precedence(&self, production: ProductionId) -> Option<LevelId> {
        let Production { symbols, origin, .. } = &self.productions[production];
        let mut symbols = symbols.iter().rev();
        origin.iter().rev().find_map(|piece| match *piece {
            Piece::Alternative(alternative) => self.alternatives[alternative].attributes.precedence,
            Piece::Symbol => Some(self.terminals[symbols.next()?.terminal()?].level),
        })?
    }

    /// Whether every conflict forks, as under `glr`.
    pub fn forks_everywhere(&self) -> bool {
        self.alternatives.iter().all(|alternative| alternative.attributes.forks)
    }

    /// The empty set of terminals.
    pub fn no_terminals(&self) -> TerminalSet {
        IdSet::new(self.terminals.len())
    }

    /// A number for each symbol: the terminals, then the rules.
    #[inline(always)]
    pub fn symbol_index(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => self.terminals.len() + rule.index(),
        }
    }

    /// The production whose action `symbol` stands for, if it is a marker.
    pub fn marked(&self, symbol: Symbol) -> Option<ProductionId> {
        let RuleKind::Marker(production) = self.rules[symbol.rule()?].kind else { return None };
        Some(production)
    }

    /// The rule that `rule` was derived from by any number of transformations.
    pub fn source_of(&self, rule: RuleId) -> RuleId {
        if let RuleKind::Derived(source) = self.rules[rule].kind { source } else { rule }
    }

    /// For each rule, the places at which it is used.
    pub fn uses(&self) -> IdVec<RuleId, Vec<Site>> {
        let mut uses = self.rules.map(|_| Vec::new());
        for (production, body) in self.productions.entries() {
            for (position, symbol) in body.symbols.iter().enumerate() {
                symbol.rule().inspect(|&rule| uses[rule].push(Site { production, position }));
            }
        }
        uses
    }

    /// `terminals` as a set in the runtime's form.
    pub fn bits(&self, terminals: impl Iterator<Item = TerminalId>) -> Vec<u8> {
        let mut set = vec![0; self.terminals.len().div_ceil(8)];
        terminals.for_each(|terminal| set[terminal.index() / 8] |= 1 << (terminal.index() % 8));
        set
    }

    /// The number of terminals and rules.
    pub fn symbol_count(&self) -> usize {
        self.terminals.len() + self.rules.len()
    }

    /// How a grammar spells `symbol`.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// What a sentence calls `terminal`.
    pub fn terminal_name(&self, terminal: TerminalId) -> &str {
        if terminal == TerminalId::END { "end of input" } else { &self.terminals[terminal].name }
    }

    /// `symbols` as a grammar spells them, or `ε`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        let names = symbols.iter().map(|&symbol| self.name(symbol)).collect_vec();
        if names.is_empty() { "ε".into() } else { names.join(" ") }
    }

    /// An alternative with its rule, as in `expr: expr "+" expr`.
    pub fn spell_alternative(&self, alternative: AlternativeId) -> String {
        let Alternative { rule, symbols, .. } = &self.alternatives[alternative];
        format!("{}: {}", self.rules[*rule].name, self.spell(symbols))
    }
}
