//! Which terminals can come right after each terminal.

use crate::block::Block;
use crate::cfg::{Cfg, Sets, Symbol, TerminalId, TerminalSet};
use crate::lexer::Lexer;
use crate::util::{CollectVec, Id, IdVec};
use grammar_runtime::__private::{ModeChange, TerminalIndex};

/// The sets take a bit for each pair of terminals, so a grammar with more goes without them.
const MAX_TERMINALS: usize = 1024;

/// The contents of the runtime's `Followers`, which documents them.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Followers {
    pub sets: Vec<u8>,
    pub steering: Vec<u8>,
    pub sizes: Vec<u8>,
}

impl Followers {
    /// Those of `cfg`, which has these `sets`, and is that of `block` if there is one.
    pub(super) fn new(cfg: &Cfg, sets: &Sets, block: Option<&Block>) -> Self {
        if cfg.terminals.len() > MAX_TERMINALS {
            return Self::default();
        }
        let (mut followers, mut steering) = (in_productions(cfg, sets), cfg.no_terminals());
        for (keyword, info) in block.iter().flat_map(|block| block.lowered.terminals.entries()) {
            if let Some(name) = info.fallback {
                let after_name = followers[name].clone();
                followers[keyword].add_all(&after_name);
                let before_name = followers.iter_mut().filter(|set| set.contains(name));
                before_name.for_each(|set| _ = set.insert(keyword));
            }
        }
        if let Some(lexer) = block.and_then(|block| block.lexer.as_ref()) {
            steering = with_effects(cfg, lexer);
            // The text of a contextual token is some other token where it cannot come, and the reverse.
            let conditions = lexer.conditions.iter().flat_map(|conditions| &conditions.each);
            let contextual = set_of(cfg, conditions.filter_map(|condition| condition.contextual));
            for terminal in cfg.terminals.ids() {
                if followers[terminal].intersects(&contextual) {
                    steering.insert(terminal);
                }
                followers[terminal].add_all(&contextual);
            }
        }
        let sets = followers.iter().flat_map(|set| cfg.bits(set.iter())).collect_vec();
        let sizes = followers.iter().map(|set| set.len().min(255) as u8).collect_vec();
        Self { sets, steering: cfg.bits(steering.iter()), sizes }
    }
}

fn in_productions(cfg: &Cfg, sets: &Sets) -> IdVec<TerminalId, TerminalSet> {
    let mut followers = cfg.terminals.map(|_| cfg.no_terminals());
    for production in cfg.productions.iter() {
        for (index, &symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                let rest = &production.symbols[index + 1..];
                followers[terminal].add_all(&sets.predict(cfg, production.rule, rest));
            }
        }
    }
    // As the terminal before some place, the end of input stands for one that is not known.
    followers[TerminalId::END] = TerminalSet::of(cfg.terminals.len(), cfg.terminals.ids());
    followers
}

/// The terminals that change the mode of `lexer`, or the state of its layout.
fn with_effects(cfg: &Cfg, lexer: &Lexer) -> TerminalSet {
    let moving = lexer.outcomes.iter().filter(|outcome| outcome.mode != ModeChange::Stay);
    let mut terminals = moving.filter_map(|outcome| outcome.terminal).collect_vec();
    if let Some(layout) = &lexer.layout {
        terminals.extend(layout.blocks.into_iter().flat_map(<[_; 2]>::from));
        let brackets = (0..).zip(&layout.joins).filter(|(_, change)| **change != 0);
        terminals.extend(brackets.map(|(terminal, _): (TerminalIndex, _)| terminal));
    }
    set_of(cfg, terminals.into_iter())
}

fn set_of(cfg: &Cfg, terminals: impl Iterator<Item = TerminalIndex>) -> TerminalSet {
    TerminalSet::of(cfg.terminals.len(), terminals.map(|index| TerminalId::new(index.into())))
}
