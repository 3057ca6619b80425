//! Building a whole tree, dropping included, and its size.

use super::heap::held_by;
use super::{Dice, Language};
use crate::timing::{Job, job};
use std::hint::black_box;

/// Ways to do one thing with the same bytes. The last is tree-sitter's.
pub struct Heat<'a> {
    pub bytes: usize,
    pub jobs: Vec<(&'static str, Job<'a>)>,
}

fn on_each<'a, T>(texts: &'a [impl AsRef<str>], mut run: impl FnMut(&'a str) -> T + 'a) -> Job<'a> {
    job(move || texts.iter().for_each(|text| drop(black_box(run(text.as_ref())))))
}

fn by_peer<'a, L: Language>(texts: &'a [impl AsRef<str>]) -> (&'static str, Job<'a>) {
    let mut peer = L::peer();
    ("tree-sitter", on_each(texts, move |text| peer.parse(text, None)))
}

fn bytes(texts: &[impl AsRef<str>]) -> usize {
    texts.iter().map(|text| text.as_ref().len()).sum()
}

pub fn valid<'a, L: Language>(texts: &'a [&'a str]) -> Heat<'a> {
    let jobs = vec![
        ("`tree`", on_each(texts, |text| black_box(L::tree(text)).is_some())),
        ("`recover_tree`", on_each(texts, |text| drop(black_box(L::recover_tree(text))))),
        ("`document`", on_each(texts, |text| drop(black_box(L::document(text.to_owned()))))),
        by_peer::<L>(texts),
    ];
    Heat { bytes: bytes(texts), jobs }
}

/// Each of `texts` that one token more or less makes invalid, with that change.
pub fn damage<L: Language>(texts: &[&str]) -> Vec<String> {
    let mut dice = Dice(1);
    let each = texts.iter().filter_map(|&text| {
        let tokens = Some(L::tokens(text)).filter(|tokens| !tokens.is_empty())?;
        let ((span, new), mut damaged) = (dice.damage(text, &tokens), text.to_owned());
        damaged.replace_range(span.range(), &new);
        L::tree(&damaged).is_none().then_some(damaged)
    });
    each.collect()
}

pub fn damaged<L: Language>(texts: &[String]) -> Heat<'_> {
    let ours = on_each(texts, |text| drop(black_box(L::recover_tree(text))));
    Heat {
        bytes: bytes(texts),
        jobs: vec![("`recover_tree`, one error in each file", ours), by_peer::<L>(texts)],
    }
}

/// Visiting every node of trees that are built already, and adding up their ends. Ours have more
/// nodes, since blanks are leaves.
pub fn walks<'a, L: Language>(texts: &'a [&'a str]) -> Heat<'a>
where
    L::Terminal: 'a,
{
    let ours: Vec<_> = texts.iter().filter_map(|text| L::tree(text)).collect();
    let mut peer = L::peer();
    let theirs: Vec<_> = texts.iter().filter_map(|text| peer.parse(text, None)).collect();
    let walk_ours = move || {
        ours.iter()
            .flat_map(|tree| tree.root().descendants())
            .map(|node| node.span().end)
            .sum::<usize>()
    };
    let walk_theirs = move || theirs.iter().map(sum_of_ends).sum::<usize>();
    Heat {
        bytes: bytes(texts),
        jobs: vec![("a walk over all nodes", job(walk_ours)), ("tree-sitter", job(walk_theirs))],
    }
}

fn sum_of_ends(tree: &tree_sitter::Tree) -> usize {
    let (mut cursor, mut sum) = (tree.walk(), 0);
    loop {
        sum += cursor.node().end_byte();
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return sum;
            }
        }
    }
}

/// The bytes on the heap for each byte of `texts`. A document's own copy of its text is not counted.
pub fn sizes<L: Language>(texts: &[&str]) -> Option<[(&'static str, f64); 3]> {
    let mut peer = L::peer();
    let held = [
        ("`tree`", held_by(|| texts.iter().map(|text| L::tree(text)).collect::<Vec<_>>())?),
        (
            "`document`",
            held_by(|| texts.iter().map(|&text| L::document(text.into())).collect::<Vec<_>>())?
                - bytes(texts),
        ),
        (
            "tree-sitter",
            held_by(|| texts.iter().map(|text| peer.parse(text, None)).collect::<Vec<_>>())?,
        ),
    ];
    Some(held.map(|(name, held)| (name, held as f64 / bytes(texts) as f64)))
}
