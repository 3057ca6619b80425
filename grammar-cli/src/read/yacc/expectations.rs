//! `%expect` and `%expect-rr` on single alternatives.

use super::syntax::Expected;
use crate::read::Source;
use grammar_core::cfg::AlternativeId;
use grammar_core::diagnostic::Problem;
use grammar_core::options::ConflictCounts;
use grammar_core::tables::Tables;
use grammar_core::util::FastSet;

/// Reports each wrong count. If the alternatives declare every conflict, the grammar expects them all.
///
/// As in Bison, an alternative is charged for each cell in which it could be reduced: once if a
/// shift is possible too, and once for each other reduction.
pub(super) fn check(source: &mut Source, expected: &[(AlternativeId, Expected)]) {
    let (Some(&(_, (_, first))), Some(cfg)) = (expected.first(), source.buildable()) else {
        return;
    };
    let Ok(Tables { cfg, lr, .. }) = Tables::new(cfg, &source.options) else { return };
    let declaring: FastSet<_> = expected.iter().map(|&(alternative, _)| alternative).collect();
    let mut charged = cfg.alternatives.map(|_| ConflictCounts::default());
    let mut are_all_declared = true;
    for cell in lr.conflicts().chain(lr.forks()) {
        let reduced = || cell.reductions.iter().map(|&production| cfg.alternative_of(production));
        are_all_declared &= reduced().any(|alternative| declaring.contains(&alternative));
        for alternative in reduced() {
            charged[alternative].shift_reduce += usize::from(cell.shifts);
            charged[alternative].reduce_reduce += cell.reductions.len() - 1;
        }
    }
    for &(alternative, (counts, location)) in expected {
        for (kind, expected, found) in [
            (
                "this alternative's shift/reduce",
                counts.shift_reduce,
                charged[alternative].shift_reduce,
            ),
            (
                "this alternative's reduce/reduce",
                counts.reduce_reduce,
                charged[alternative].reduce_reduce,
            ),
        ] {
            if expected != found {
                let problem = Problem::WrongExpectation { kind, expected, found };
                source.diagnostics.push(problem.at(location));
            }
        }
    }
    if are_all_declared {
        source.options.expect.get_or_insert((lr.counts(), first));
    }
}
