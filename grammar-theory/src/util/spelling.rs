//! Small helpers for messages.

use super::CollectVec;
use std::fmt::Display;

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().take(64).collect_vec();
    let wanted = letters(name);
    let most = (wanted.len() + 1) / 3;
    let near = candidates.into_iter().filter(|other| other.len().abs_diff(name.len()) <= 4 * most);
    let scored = near.map(|candidate| (distance(&wanted, &letters(candidate)), candidate));
    scored.filter(|&(edits, _)| edits <= most).min_by_key(|&(edits, _)| edits).map(|best| best.1)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect_vec()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `a, b and c`, with `word` for "and". A long list is cut short.
pub fn join_with(word: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    const MOST: usize = 8;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect_vec();
    if items.len() > MOST {
        let more = items.drain(MOST - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {word} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_names() {
        let names = ["expr", "statement", "NUM", "x"];
        let found = ["exrp", "statment", "num", "y", "term"].map(|name| closest(name, names));
        assert_eq!(found, [Some("expr"), Some("statement"), Some("NUM"), None, None]);
    }
}
