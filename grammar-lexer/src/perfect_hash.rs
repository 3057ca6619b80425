//! Laying out keywords so that no two share a slot, by hashing to buckets and displacing each.

use grammar_runtime::__private::{Keyword, TerminalIndex};
use grammar_theory::util::{CollectVec, PutInOrder};
use std::cmp::Reverse;

/// A mode's keywords, laid out as the runtime's `Keywords` wants them.
#[derive(Clone, Debug)]
pub struct KeywordTable {
    /// The multiplier of the hash.
    pub seed: u64,
    /// How far each bucket is moved.
    pub displacements: Vec<u16>,
    /// The text and terminal in each slot.
    pub slots: Vec<Option<(Vec<u8>, TerminalIndex)>>,
    /// Whether letters match in either case.
    pub ignore_case: bool,
}

impl KeywordTable {
    /// With this few keywords, trying seeds soon finds a table that needs no displacement.
    const FEW: usize = 40;

    pub(super) fn new(keywords: &[(Vec<u8>, TerminalIndex)], ignore_case: bool) -> Self {
        let count = keywords.len();
        let buckets = if count <= Self::FEW { 1 } else { (count / 2).next_power_of_two() };
        let mut seed = 0x9e37_79b9_7f4a_7c15_u64;
        let mut attempts = (0..).filter_map(|attempt| {
            // Knuth's MMIX generator; any fixed sequence of well-mixed odd numbers would do.
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let slots = (count + count / 2).next_power_of_two() << (attempt / 500).min(4);
            let (displacements, slots) = place(keywords, seed | 1, buckets, slots)?;
            Some(Self { seed: seed | 1, displacements, slots, ignore_case })
        });
        attempts.next().expect("the attempts do not end")
    }

    /// Whether any keyword needs a second word.
    pub fn is_wide(&self) -> bool {
        self.slots.iter().flatten().any(|(text, _)| text.len() > 8)
    }
}

type Slots = Vec<Option<(Vec<u8>, TerminalIndex)>>;

/// Moves each bucket, the largest first, to where all its keywords find free slots.
fn place(
    keywords: &[(Vec<u8>, TerminalIndex)],
    seed: u64,
    buckets: usize,
    size: usize,
) -> Option<(Vec<u16>, Slots)> {
    let mut members = vec![Vec::new(); buckets];
    for keyword in keywords {
        let (bucket, slot) = Keyword::new(&keyword.0, keyword.1).hash(seed, buckets, size);
        if members[bucket].iter().any(|&(other, _)| other == slot) {
            return None;
        }
        members[bucket].push((slot, keyword));
    }
    let mut order: Vec<usize> = (0..buckets).collect_vec();
    order.put_in_order_by(|&bucket| Reverse(members[bucket].len()));
    let (mut displacements, mut slots) = (vec![0; buckets], vec![None; size]);
    for bucket in order {
        let is_free = |by: &u16| {
            members[bucket]
                .iter()
                .all(|(slot, _)| slots[(slot + usize::from(*by)) % size].is_none())
        };
        displacements[bucket] = (0..=u16::MAX).take(size).find(is_free)?;
        for &(slot, keyword) in &members[bucket] {
            slots[(slot + usize::from(displacements[bucket])) % size] = Some(keyword.clone());
        }
    }
    Some((displacements, slots))
}
