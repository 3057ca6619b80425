//! Rules that no parse can use.

use super::{Cfg, RuleId, Symbol};
use crate::util::IdSet;

/// Which rules take part in some sentence.
#[derive(Clone, Debug)]
pub struct Usefulness {
    /// The rules that match some finite input.
    pub productive: IdSet<RuleId>,
    /// The rules that an entry point leads to, once unproductive ones are gone.
    pub reachable: IdSet<RuleId>,
}

impl Usefulness {
    /// Judges the rules of `cfg`.
    pub fn new(cfg: &Cfg) -> Self {
        let productive = cfg.rules_deriving(|_| true);
        let reachable = cfg.reachable(|body| all_in(body, &productive));
        Self { productive, reachable }
    }
}

fn all_in(symbols: &[Symbol], rules: &IdSet<RuleId>) -> bool {
    symbols.iter().filter_map(|symbol| symbol.rule()).all(|rule| rules.contains(rule))
}

impl Cfg {
    /// Removes the productions that no parse can use. Rules keep their ids.
    pub fn remove_useless(&mut self) {
        let Usefulness { productive, reachable } = Usefulness::new(self);
        let productions = std::mem::take(&mut self.productions).into_iter();
        self.set_productions(
            productions.filter(|p| reachable.contains(p.rule) && all_in(&p.symbols, &productive)),
        );
    }
}
