//! The LR(0) automaton (Knuth).

use super::{Automaton, Item, Items, MAX_STATES, Reduction, State, StateId};
use crate::cfg::{Cfg, RuleId, TerminalId, TerminalSet};
use crate::util::{CollectVec, FastMap, Id, IdSet, IdVec, PutInOrder};

/// The automaton with empty look-aheads, unless it is too large.
pub(super) fn build(cfg: &Cfg) -> Option<Automaton> {
    let items = Items::new(cfg);
    let mut states = States { by_item: items.next.map(|_| None), ..States::default() };
    let starts = (cfg.entries.iter())
        .map(|entry| states.with_kernel(&[items.first[cfg.rules[entry.accept].productions[0]]]))
        .collect_vec();
    // The kernel that each symbol leads to from the state in hand.
    let mut kernels = IdVec::<usize, Vec<Item>>::filled(cfg.symbol_count(), Vec::new());
    let mut index = 0;
    while index < states.all.len() {
        if states.all.len() > MAX_STATES {
            return None;
        }
        let id = StateId::new(index);
        let mut state = State { kernel: states.all[id].kernel.clone(), ..State::default() };
        let mut symbols = IdSet::<usize>::new(cfg.symbol_count());
        for item in items.closure(cfg, &state.kernel) {
            if let Some(symbol) = items.next[item] {
                let symbol = cfg.symbol_index(symbol);
                symbols.insert(symbol);
                kernels[symbol].push(item.advanced());
            } else {
                let production = items.sites[item].production;
                state.reductions.push(Reduction { production, lookahead: TerminalSet::default() });
            }
        }
        state.reductions.put_in_order_by(|reduction| reduction.production);
        for symbol in symbols.iter() {
            let kernel = &mut kernels[symbol];
            kernel.put_in_order();
            let target = states.with_kernel(kernel);
            kernel.clear();
            match symbol.checked_sub(cfg.terminals.len()) {
                None => state.shifts.push((TerminalId::new(symbol), target)),
                Some(rule) => state.gotos.push((RuleId::new(rule), target)),
            }
        }
        states.all[id] = state;
        index += 1;
    }
    Some(Automaton { items, states: states.all, starts })
}

#[derive(Default)]
struct States {
    all: IdVec<StateId, State>,
    /// Most transitions of a large grammar lead to a kernel of one item, which needs no hashing.
    by_item: IdVec<Item, Option<StateId>>,
    by_kernel: FastMap<Vec<Item>, StateId>,
}

impl States {
    fn with_kernel(&mut self, kernel: &[Item]) -> StateId {
        let mut add = || self.all.push(State { kernel: kernel.to_vec(), ..State::default() });
        if let [only] = *kernel {
            return *self.by_item[only].get_or_insert_with(add);
        }
        self.by_kernel.get(kernel).copied().unwrap_or_else(|| {
            let state = add();
            self.by_kernel.insert(kernel.to_vec(), state);
            state
        })
    }
}
