//! What the runtime compares when two readings survive, and the shortcuts that leave that alone.

use crate::cfg::{AlternativeId, Cfg, Production, ProductionId, RuleId, RuleKind};
use crate::pack::{NONE, Words};
use crate::tables::Tables;
use crate::util::{Id, IdSet};

/// The productions of one symbol that can be passed over with no change to which reading wins.
pub(super) fn passable(tables: &Tables) -> IdSet<ProductionId> {
    let (cfg, count) = (&tables.cfg, tables.cfg.productions.len());
    let units = cfg.productions.ids().filter(|&id| cfg.productions[id].symbols.len() == 1);
    if !tables.has_forks() {
        return IdSet::of(count, units);
    }
    let harmless = IdSet::of(count, units.filter(|&id| !hides_rank(cfg, id)));
    if !has_ranks(cfg) {
        return harmless;
    }
    // Two productions of one alternative are compared part by part, so both go or neither does.
    let others = cfg.productions.ids().filter(|&id| !harmless.contains(id));
    let kept = IdSet::of(cfg.alternatives.len(), others.filter_map(|id| written(cfg, id).next()));
    let is_free =
        |&id: &ProductionId| written(cfg, id).next().is_none_or(|own| !kept.contains(own));
    IdSet::of(count, harmless.iter().filter(is_free))
}

/// The three words of each production's `Rank`.
///
/// A `passable` one counts as a helper, so that it makes no difference where a table leaves it out.
pub(super) fn words(cfg: &Cfg, passable: &IdSet<ProductionId>) -> Words {
    let has_ranks = has_ranks(cfg);
    let each = cfg.productions.ids().flat_map(|id| {
        let mut written = written(cfg, id);
        let rank = |id: AlternativeId| cfg.alternatives[id].attributes.rank;
        let own = written.next().filter(|_| !(has_ranks && passable.contains(id)));
        let ranks = [own.map(rank), written.map(rank).max()]
            .map(|rank| usize::from(rank.unwrap_or(0) as u16));
        [own.map_or(NONE, Id::index), ranks[0], ranks[1]]
    });
    each.collect()
}

/// Whether this unit production has a rank, or what would be compared in its place may have one.
/// The parts of a helper are compared in its place anyway, so only another helper can give way to one.
fn hides_rank(cfg: &Cfg, id: ProductionId) -> bool {
    let production = &cfg.productions[id];
    let is_helper = |rule: RuleId| cfg.rules[rule].kind.helper().is_some();
    let shows_rank = |rule: RuleId| {
        (is_helper(rule) && !is_helper(production.rule))
            || cfg.rules[rule].productions.iter().any(|&id| is_ranked(cfg, &cfg.productions[id]))
    };
    is_ranked(cfg, production) || production.symbols[0].rule().is_some_and(shows_rank)
}

fn has_ranks(cfg: &Cfg) -> bool {
    cfg.alternatives.iter().any(|alternative| alternative.attributes.rank != 0)
}

fn is_ranked(cfg: &Cfg, production: &Production) -> bool {
    production.alternatives().any(|id| cfg.alternatives[id].attributes.rank != 0)
}

/// The user's alternatives in a production, its own first.
fn written(cfg: &Cfg, id: ProductionId) -> impl Iterator<Item = AlternativeId> {
    let is_written =
        |&id: &AlternativeId| cfg.rules[cfg.alternatives[id].rule].kind == RuleKind::Written;
    cfg.productions[id].alternatives().rev().filter(is_written)
}
