//! Writing optional parts and groups out, but only where that changes the parser.
//!
//! As a helper rule, `a?` makes the parser decide that there is no `a` before it has seen what
//! follows, and hides its terminals from precedence. Written out everywhere, twenty of them make a
//! million productions. So the automaton is built with helpers, those that take part in a contested
//! cell are substituted at just the places that matter, and it is built again.

use super::{Automaton, Decision, Owners, Table, build};
use crate::cfg::{Cfg, MAX_PRODUCTIONS, Piece, ProductionId, RuleId, RuleKind, Sets, Site, Symbol};
use crate::diagnostic::Diagnostic;
use crate::options::Construction;
use crate::util::{CollectVec, PutInOrder};
use std::cmp::Reverse;

/// The most productions that writing out may add. Past this, the conflicts are reported.
const MAX_ADDED: usize = 2_000;
/// The most times that the automaton is built.
const MAX_ROUNDS: usize = 200;
/// Writing out an ambiguity only copies it, so give up once the conflicts have multiplied by this.
const MAX_MULTIPLIED: usize = 4;

/// The table of `cfg`, whose helpers are written out as far as needed.
///
/// # Errors
/// If the automaton is too large.
pub fn build_written_out(cfg: &mut Cfg, construction: Construction) -> Result<Table, Diagnostic> {
    let most = (cfg.productions.len() + MAX_ADDED).min(MAX_PRODUCTIONS);
    let (mut rounds, mut most_conflicts) = (0, None);
    loop {
        cfg.remove_useless();
        let sets = Sets::new(cfg);
        let table = Table::new(cfg, &sets, build(cfg, &sets, construction)?);
        rounds += 1;
        // Those that `#[prefer]` settles count too. Operators multiply rightly, so theirs do not.
        let unweighed = table.decisions().filter(|cell| cell.weighed.is_empty());
        let conflicts: usize =
            unweighed.chain(table.conflicts()).map(|cell| cell.candidates.len()).sum();
        let most_conflicts: usize =
            *most_conflicts.get_or_insert(MAX_MULTIPLIED * (conflicts + 32));
        if rounds == MAX_ROUNDS || conflicts > most_conflicts {
            return Ok(table);
        }
        let twins = table.decisions().filter_map(|cell| twins(cfg, cell)).collect_vec();
        let finder = SiteFinder::new(cfg, &sets, &table.automaton, construction);
        let mut sites: Vec<Site> =
            table.decisions().flat_map(|cell| finder.sites(cell)).collect_vec();
        // The last site of a production first: once it is written out, those before it often
        // stop mattering in all variants but one.
        sites.put_in_order_by(|site| (site.production, Reverse(site.position)));
        sites.dedup_by_key(|site| site.production);
        let added = sites
            .iter()
            .filter_map(|site| cfg.productions[site.production].symbols[site.position].rule());
        let added: usize = added.map(|rule| cfg.rules[rule].productions.len() - 1).sum();
        if !twins.is_empty() {
            twins.into_iter().for_each(|(unvalued, valued)| cfg.redirect(unvalued, valued));
        } else if !sites.is_empty() && cfg.productions.len() + added <= most {
            cfg.inline_sites(&sites);
        } else {
            return Ok(table);
        }
    }
}

/// A helper that computes nothing and competes with one that does but is otherwise the same.
fn twins(cfg: &Cfg, cell: &Decision) -> Option<(RuleId, RuleId)> {
    let rules = cell.candidates.iter().map(|&production| cfg.productions[production].rule);
    let helpers = rules.filter_map(|rule| Some((rule, cfg.rules[rule].kind.helper()?)));
    helpers.clone().filter(|(_, helper)| !helper.valued).find_map(|(unvalued, helper)| {
        let twin = helpers.clone().find(|(_, other)| other.valued && other.shape == helper.shape);
        twin.map(|(valued, _)| (unvalued, valued))
    })
}

struct SiteFinder<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    automaton: &'a Automaton,
    owners: Owners<'a>,
    /// Whether a terminal is a look-ahead only where it can really follow.
    exact: bool,
}

impl<'a> SiteFinder<'a> {
    fn new(
        cfg: &'a Cfg,
        sets: &'a Sets,
        automaton: &'a Automaton,
        construction: Construction,
    ) -> Self {
        let exact = construction >= Construction::Lalr1;
        Self { cfg, sets, automaton, owners: Owners::new(cfg, automaton), exact }
    }

    fn sites(&self, cell: &Decision) -> Vec<Site> {
        let shifts = cell.shifts || !cell.weighed.is_empty();
        let weighs = shifts && self.cfg.terminals[cell.terminal].level.is_some();
        let mut sites = Vec::new();
        for &production in &cell.candidates {
            if self.is_choice(self.cfg.productions[production].rule) {
                sites.extend(self.uses(cell, production, weighs));
            } else if weighs {
                sites.extend(self.hiding_precedence(production));
            }
        }
        sites
    }

    /// The uses of a helper that make the parser reduce its `production` in `cell`.
    fn uses(&self, cell: &Decision, production: ProductionId, weighs: bool) -> Vec<Site> {
        let (cfg, items) = (self.cfg, &self.automaton.items);
        let callers = self.owners.callers(cell.state, items.last(cfg, production));
        let matters = |&(_, caller): &(_, super::Item)| {
            let rest = items.rest(cfg, caller.advanced());
            // If the terminal comes from beyond the caller, leaving the part out would only move
            // the same conflict to the caller's end.
            let is_moved_only = cell.shifts
                && !weighs
                && cfg.productions[production].symbols.is_empty()
                && !self.is_choice(items.rule(cfg, caller));
            !self.exact
                || self.sets.can_start(rest, cell.terminal)
                || (self.sets.all_nullable(rest) && !is_moved_only)
        };
        callers.into_iter().filter(matters).map(|(_, caller)| items.sites[caller]).collect_vec()
    }

    /// The helper that may hold the terminal from which `production` takes its precedence.
    fn hiding_precedence(&self, production: ProductionId) -> Option<Site> {
        let body = &self.cfg.productions[production];
        let mut symbols = body.symbols.iter().enumerate().rev();
        body.origin.iter().rev().find_map(|piece| match *piece {
            Piece::Alternative(id) => self.cfg.alternatives[id].attributes.precedence.map(|_| None),
            Piece::Symbol => match symbols.next()? {
                (_, Symbol::Terminal(_)) => Some(None),
                (position, &symbol) => {
                    self.holds_terminal(symbol).then_some(Some(Site { production, position }))
                }
            },
        })?
    }

    /// This recurses only as deep as groups nest.
    fn holds_terminal(&self, symbol: Symbol) -> bool {
        symbol.rule().is_none_or(|rule| {
            self.is_choice(rule) && self.cfg.bodies(rule).flatten().any(|&s| self.holds_terminal(s))
        })
    }

    fn is_choice(&self, rule: RuleId) -> bool {
        matches!(self.cfg.rules[rule].kind, RuleKind::Choice(_))
    }
}
