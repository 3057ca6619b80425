//! Items: productions with a dot in them.

use crate::cfg::{Cfg, ProductionId, RuleId, Site, Symbol};
use crate::util::{CollectVec, Id, IdSet, IdVec, define_id};

define_id! {
    /// A production with a dot. The items of one production are consecutive.
    pub struct Item;
}

impl Item {
    /// The dot moved over one symbol.
    #[inline(always)]
    #[must_use]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// The dot moved back over one symbol.
    #[must_use]
    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

/// Every item of a grammar.
#[derive(Clone, Debug)]
pub struct Items {
    /// The symbol after each item's dot.
    pub next: IdVec<Item, Option<Symbol>>,
    /// Each item's production and dot.
    pub sites: IdVec<Item, Site>,
    /// Each production's item with the dot at the start.
    pub first: IdVec<ProductionId, Item>,
}

impl Items {
    pub(super) fn new(cfg: &Cfg) -> Self {
        let (mut next, mut sites, mut first) = <(IdVec<_, _>, IdVec<_, _>, IdVec<_, _>)>::default();
        for (production, body) in cfg.productions.entries() {
            first.push(next.next_id());
            for position in 0..=body.symbols.len() {
                next.push(body.symbols.get(position).copied());
                sites.push(Site { production, position });
            }
        }
        Self { next, sites, first }
    }

    /// The item of `production` with the dot at the end.
    pub fn last(&self, cfg: &Cfg, production: ProductionId) -> Item {
        Item::new(self.first[production].index() + cfg.productions[production].symbols.len())
    }

    /// The rule that `item` belongs to.
    pub fn rule(&self, cfg: &Cfg, item: Item) -> RuleId {
        cfg.productions[self.sites[item].production].rule
    }

    /// The symbols after the dot.
    pub fn rest<'c>(&self, cfg: &'c Cfg, item: Item) -> &'c [Symbol] {
        let Site { production, position } = self.sites[item];
        &cfg.productions[production].symbols[position..]
    }

    /// The `kernel`, followed by the first items of every rule that may start there.
    pub fn closure(&self, cfg: &Cfg, kernel: &[Item]) -> Vec<Item> {
        let mut items = kernel.to_vec();
        let mut entered = IdSet::<RuleId>::new(cfg.rules.len());
        let mut index = 0;
        while index < items.len() {
            if let Some(Symbol::Rule(rule)) = self.next[items[index]]
                && entered.insert(rule)
            {
                for &production in &cfg.rules[rule].productions {
                    items.push(self.first[production]);
                }
            }
            index += 1;
        }
        items
    }

    /// `item` as in `expr: expr • "+" expr`.
    pub fn spell(&self, cfg: &Cfg, item: Item) -> String {
        let Site { production, position } = self.sites[item];
        let production = &cfg.productions[production];
        let mut words = production.symbols.iter().map(|&symbol| cfg.name(symbol)).collect_vec();
        words.insert(position, "•");
        format!("{}: {}", cfg.rules[production.rule].name, words.join(" "))
    }
}
