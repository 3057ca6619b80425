//! Functions from grammar to grammar that keep the language, and the actions with it.
//!
//! [`with_markers`] ends each production with a *marker*: a symbol that matches nothing and stands
//! for running that production's action. Every transformation moves markers like any other symbol
//! and never past a terminal, so a parser meets them in the order in which an LR parser reduces.

mod empty;
mod factor;
mod follower;
mod left_recursion;

pub use empty::remove_empty_productions;
pub use factor::left_factor;
pub use follower::join_followers;
pub use left_recursion::{remove_left_recursion, remove_left_recursion_by_corners};

use crate::cfg::{Cfg, MAX_PRODUCTIONS, Production, RuleId, RuleKind, Symbol};
use crate::diagnostic::{Diagnostic, Problem};
use crate::util::{CollectVec, FastSet, IdVec};

/// `cfg` with a marker at the end of each production, but for those that accept.
pub fn with_markers(cfg: &Cfg) -> Cfg {
    let mut draft = Draft::new(cfg);
    for (rule, original) in cfg.rules.entries().filter(|(_, rule)| rule.kind != RuleKind::Accept) {
        for (index, &production) in original.productions.iter().enumerate() {
            let name = format!("{{{}}}", crate::util::Id::index(production));
            let marker = draft.cfg.add_rule(name, RuleKind::Marker(production), original.location);
            draft.bodies.push(vec![Vec::new()]);
            draft.bodies[rule][index].push(Symbol::Rule(marker));
        }
    }
    draft.finish()
}

/// `cfg` without the rules that no parse can use.
pub fn remove_useless(cfg: &Cfg) -> Cfg {
    let mut cfg = cfg.clone();
    cfg.remove_useless();
    cfg
}

type Body = Vec<Symbol>;

/// A grammar that is being rewritten.
struct Draft {
    cfg: Cfg,
    bodies: IdVec<RuleId, Vec<Body>>,
    /// The number of productions, markers apart.
    size: usize,
}

impl Draft {
    fn new(cfg: &Cfg) -> Self {
        let bodies =
            cfg.rules.ids().map(|rule| cfg.bodies(rule).map(<[_]>::to_vec).collect_vec()).collect();
        let size =
            cfg.productions.iter().filter(|p| cfg.marked(Symbol::Rule(p.rule)).is_none()).count();
        Self { cfg: cfg.clone(), bodies, size }
    }

    /// Adds a rule without productions. It gets its name in [`Self::finish`].
    fn derive(&mut self, from: RuleId) -> RuleId {
        self.bodies.push(Vec::new());
        self.cfg.add_rule(
            "",
            RuleKind::Derived(self.cfg.source_of(from)),
            self.cfg.rules[from].location,
        )
    }

    /// Gives `rule` new productions, without repeats.
    fn set(&mut self, rule: RuleId, mut bodies: Vec<Body>) -> Result<(), Diagnostic> {
        let mut seen = FastSet::default();
        bodies.retain(|body| seen.insert(body.clone()));
        self.size = self.size + bodies.len() - self.bodies[rule].len();
        self.bodies[rule] = bodies;
        self.allow(rule, 0)
    }

    /// Checks that there is room for `more` productions of `rule`.
    fn allow(&self, rule: RuleId, more: usize) -> Result<(), Diagnostic> {
        if self.size.saturating_add(more) <= MAX_PRODUCTIONS {
            Ok(())
        } else {
            Err(self.too_large(rule, MAX_PRODUCTIONS))
        }
    }

    fn too_large(&self, rule: RuleId, limit: usize) -> Diagnostic {
        let rule = &self.cfg.rules[self.cfg.source_of(rule)];
        Problem::TransformTooLarge { name: rule.name.clone(), limit }.at(rule.location)
    }

    /// The grammar, with new rules named `A'`, `A''`, `A'3` and so on.
    fn finish(mut self) -> Cfg {
        let names = self
            .cfg
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(self.cfg.terminals.iter().map(|t| &t.name));
        let mut taken: FastSet<String> = names.cloned().collect();
        let mut primes = self.cfg.rules.map(|_| 0);
        for rule in self.cfg.rules.ids() {
            let source = self.cfg.source_of(rule);
            while self.cfg.rules[rule].name.is_empty() {
                primes[source] += 1;
                let suffix = if primes[source] < 3 {
                    "'".repeat(primes[source])
                } else {
                    format!("'{}", primes[source])
                };
                let name = format!("{}{suffix}", self.cfg.rules[source].name);
                if taken.insert(name.clone()) {
                    self.cfg.rules[rule].name = name;
                }
            }
        }
        let productions = self.bodies.ids().zip(self.bodies).flat_map(|(rule, bodies)| {
            bodies.into_iter().map(move |symbols| Production { rule, symbols, origin: Vec::new() })
        });
        self.cfg.set_productions(productions);
        self.cfg
    }
}

fn followed_by(body: &[Symbol], rule: RuleId) -> Body {
    [body, &[Symbol::Rule(rule)]].concat()
}
