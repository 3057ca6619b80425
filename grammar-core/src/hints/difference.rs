//! The least edits between two short runs of terminals (Wagner and Fischer).

use grammar_runtime::__private::{Meant, TerminalIndex};

/// How many terminals `from` and `to` start with alike, and the steps from there to the last edit.
pub(super) fn between(from: &[TerminalIndex], to: &[TerminalIndex]) -> (usize, Vec<Meant>) {
    let same = from.iter().zip(to).take_while(|(old, new)| old == new).count();
    let (from, to) = (&from[same..], &to[same..]);
    // For the rests of both from these indices on: the number of edits, and the first step.
    let mut best = vec![vec![(0, Meant::Keep); to.len() + 1]; from.len() + 1];
    for old in (0..=from.len()).rev() {
        for new in (0..=to.len()).rev() {
            let both = from.get(old).zip(to.get(new)).map(|(was, becomes)| {
                let rest = best[old + 1][new + 1].0;
                if was == becomes {
                    (rest, Meant::Keep)
                } else {
                    (rest + 1, Meant::Replace(*becomes))
                }
            });
            let insert = to.get(new).map(|&added| (best[old][new + 1].0 + 1, Meant::Insert(added)));
            let delete = from.get(old).map(|_| (best[old + 1][new].0 + 1, Meant::Delete));
            if let Some(least) =
                [both, insert, delete].into_iter().flatten().min_by_key(|way| way.0)
            {
                best[old][new] = least;
            }
        }
    }
    let (mut old, mut new, mut steps) = (0, 0, Vec::new());
    while let (1.., step) = best[old][new] {
        old += usize::from(!matches!(step, Meant::Insert(_)));
        new += usize::from(step != Meant::Delete);
        steps.push(step);
    }
    (same, steps)
}
