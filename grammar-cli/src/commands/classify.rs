//! `grammar classify`.

use crate::Failure;
use crate::output::Output;
use crate::progress::with_progress;
use crate::read::Source;
use grammar_core::cfg::{Cfg, Sets};
use grammar_core::lr::Settled;
use grammar_core::options::{Algorithm, Construction, TableOptions};
use grammar_core::tables::Tables;
use grammar_core::{ll, transform};
use grammar_runtime::__private::MAX_LOOKAHEAD;
use serde_json::json;

pub(super) fn run(source: &Source, output: &mut Output) -> Result<(), Failure> {
    let cfg = transform::remove_useless(source.buildable().ok_or_else(|| source.give_up())?);
    let fitting = |algorithm| {
        Tables::new(&cfg, &TableOptions { algorithm, ..TableOptions::default() })
            .ok()
            .filter(Tables::is_free_of_conflicts)
    };
    // IELR(1) has a conflict just where canonical LR(1) has one, and is far smaller.
    let constructions =
        [Construction::Lr0, Construction::Slr1, Construction::Lalr1, Construction::Ielr1];
    let (tables, least_k, transformed) = with_progress("building tables", || {
        (
            constructions.map(|each| fitting(Algorithm::Lr(each))),
            least_lookahead(&cfg),
            fitting(Algorithm::Ll(1)).is_some(),
        )
    });
    let is_settled = tables[3]
        .iter()
        .flat_map(|tables| tables.lr.decisions())
        .any(|decision| decision.settled != Settled::Default);
    let [lr0, slr1, lalr1, lr1] = tables.map(|tables| tables.is_some());
    if output.is_json {
        return output.json(&json!({
            "ll1": least_k == Some(1), "llk": least_k, "lr0": lr0, "slr1": slr1, "lalr1": lalr1, "lr1": lr1,
            "ll1_transformed": transformed, "needs_precedence": is_settled,
        }));
    }
    let answer = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let rows = [
        ("LL(1)", answer(least_k == Some(1))),
        (
            "LL(k)",
            least_k.map_or(format!("no, for k up to {MAX_LOOKAHEAD}"), |k| {
                format!("yes, with k = {k}")
            }),
        ),
        ("LL(1) once transformed", answer(transformed)),
        ("LR(0)", answer(lr0)),
        ("SLR(1)", answer(slr1)),
        ("LALR(1)", answer(lalr1)),
        ("LR(1)", answer(lr1)),
    ];
    output.table(&rows.map(|(class, answer)| vec![class.into(), answer]))?;
    if is_settled {
        let prefer = if source.block().is_some() { " and `#[prefer]`" } else { "" };
        output.line(format!(
            "\nIts precedence lines{prefer} count as written. Without them it is none of these."
        ))?;
    }
    Ok(())
}

/// `cfg` with its repetitions as loops, unless it has other left recursion too.
pub(super) fn with_loops(cfg: &Cfg) -> Option<Cfg> {
    let is_list =
        |rules: &Vec<_>| rules.iter().all(|&rule| cfg.rules[rule].kind.helper().is_some());
    match &cfg.left_recursions(&Sets::new(cfg))[..] {
        [] => Some(cfg.clone()),
        recursions if recursions.iter().all(is_list) => {
            transform::remove_left_recursion_by_corners(cfg).ok()
        }
        _ => None,
    }
}

/// The least k for which `cfg` is LL(k) as it stands.
pub(super) fn least_lookahead(cfg: &Cfg) -> Option<usize> {
    let cfg = transform::remove_useless(&with_loops(cfg)?);
    let sets = Sets::new(&cfg);
    let mut lookahead = ll::Lookahead::new(&cfg, &sets);
    ll::Table::new(&cfg, &sets)
        .conflicts()
        .try_fold(1, |most, cell| Some(lookahead.needed(cell, MAX_LOOKAHEAD)?.max(most)))
}
