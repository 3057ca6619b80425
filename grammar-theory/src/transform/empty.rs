//! Removing empty productions.

use super::{Body, Draft};
use crate::cfg::{Cfg, MAX_PRODUCTIONS, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::util::{CollectVec, IdVec};

/// `cfg` with no rule that can match nothing, but for markers and new entry points.
///
/// Each production is written with and without each rule that can be empty. In that rule's place
/// stand the markers that matching nothing would have passed.
///
/// # Errors
/// If that makes too many productions.
pub fn remove_empty_productions(cfg: &Cfg) -> Result<Cfg, Diagnostic> {
    let mut draft = Draft::new(cfg);
    let traces = traces(cfg).map_err(|rule| draft.too_large(rule, MAX_PRODUCTIONS))?;
    let is_marker = |symbol: &Symbol| cfg.marked(*symbol).is_some();
    let is_accept = |rule| cfg.entries.iter().any(|entry| entry.accept == rule);
    for rule in cfg.rules.ids().filter(|&rule| !is_marker(&Symbol::Rule(rule)) && !is_accept(rule))
    {
        let mut bodies = Vec::new();
        for body in cfg.bodies(rule) {
            let mut variants: Vec<Body> = vec![Vec::new()];
            for symbol in body {
                let trace = symbol
                    .rule()
                    .filter(|_| !is_marker(symbol))
                    .and_then(|rule| traces[rule].as_deref());
                let choices = [Some(std::slice::from_ref(symbol)), trace];
                draft.allow(rule, bodies.len() + variants.len())?;
                variants = variants
                    .iter()
                    .flat_map(|start| {
                        choices.iter().flatten().map(move |end| [start, *end].concat())
                    })
                    .collect_vec();
            }
            bodies.extend(
                variants
                    .into_iter()
                    .filter(|body| !body.iter().all(is_marker) && *body != [Symbol::Rule(rule)]),
            );
        }
        draft.set(rule, bodies)?;
    }
    for (index, entry) in cfg.entries.iter().enumerate() {
        if let Some(trace) = &traces[entry.rule] {
            let start = draft.derive(entry.rule);
            draft.set(start, vec![vec![Symbol::Rule(entry.rule)], trace.clone()])?;
            draft.bodies[entry.accept][0][0] = Symbol::Rule(start);
            draft.cfg.entries[index].rule = start;
        }
    }
    // A rule that could only be empty now has no production, and its uses must go.
    let mut cfg = draft.finish();
    let productive = cfg.rules_deriving(|_| true);
    let mut productions: Vec<_> = cfg.productions.to_vec();
    productions.retain(|production| {
        production.symbols.iter().filter_map(|s| s.rule()).all(|rule| productive.contains(rule))
    });
    cfg.set_productions(productions);
    Ok(cfg)
}

/// For each rule that can match nothing, the markers passed in doing so; or a rule with too many.
fn traces(cfg: &Cfg) -> Result<IdVec<RuleId, Option<Body>>, RuleId> {
    let mut traces: IdVec<RuleId, Option<Body>> = cfg.rules.map(|_| None);
    for (rule, production) in cfg.shortest_productions(|_| None) {
        let symbols = &cfg.productions[production].symbols;
        let parts =
            symbols.iter().filter_map(|symbol| traces[symbol.rule()?].as_ref()).flatten().copied();
        let own = Some(Symbol::Rule(rule)).filter(|&symbol| cfg.marked(symbol).is_some());
        let trace: Body = parts.chain(own).take(MAX_PRODUCTIONS).collect_vec();
        if trace.len() == MAX_PRODUCTIONS {
            return Err(rule);
        }
        traces[rule] = Some(trace);
    }
    Ok(traces)
}
