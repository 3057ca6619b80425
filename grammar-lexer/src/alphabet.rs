//! Classes of units that no pattern tells apart.

use super::pattern::{SetId, UnitSets};
use grammar_theory::util::{CollectVec, IdVec, Interner, PutInOrder, define_id};

define_id! {
    /// A class of units.
    pub struct ClassId;
}

/// The class of every code point or byte.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The units at which the class changes, from 0 up, each with the class from there on.
    pub ranges: Vec<(u32, ClassId)>,
    /// The number of classes.
    pub classes: usize,
}

/// No text holds these, so they may join any class.
const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;

impl Alphabet {
    /// The coarsest alphabet for `sets`, and the classes that make up each set.
    pub(super) fn new(sets: &UnitSets, bytes: bool) -> (Self, IdVec<SetId, Vec<ClassId>>) {
        let end = if bytes { 0x100 } else { u32::from(char::MAX) + 1 };
        let edges = sets.values.iter().flatten().flat_map(|&(low, high)| [low, high + 1]);
        let mut starts: Vec<u32> = edges
            .chain([0])
            .map(|at| if SURROGATES.contains(&at) { SURROGATES.end } else { at })
            .collect_vec();
        starts.retain(|&start| start < end);
        starts.put_in_order();
        starts.dedup();
        let mut members = vec![Vec::new(); starts.len()];
        for (set, ranges) in sets.values.entries() {
            for &(low, high) in ranges {
                let covered = starts.partition_point(|&start| start < low)
                    ..starts.partition_point(|&start| start <= high);
                members[covered].iter_mut().for_each(|sets| sets.push(set));
            }
        }
        let mut classes = Interner::<ClassId, Vec<SetId>>::default();
        let ranges = starts
            .into_iter()
            .zip(members)
            .map(|(start, sets)| (start, classes.intern(sets)))
            .collect_vec();
        let mut contents = sets.values.map(|_| Vec::new());
        for (class, sets) in classes.values.entries() {
            sets.iter().for_each(|&set| contents[set].push(class));
        }
        (Self { ranges, classes: classes.values.len() }, contents)
    }

    /// The class of `unit`.
    pub fn class_of(&self, unit: u32) -> ClassId {
        self.ranges[self.ranges.partition_point(|&(start, _)| start <= unit) - 1].1
    }

    /// The classes of `first` and all later units, with repeats.
    pub fn classes_from(&self, first: u32) -> impl Iterator<Item = ClassId> {
        let later = self.ranges.iter().filter(move |&&(start, _)| start > first);
        later.map(|&(_, class)| class).chain([self.class_of(first)])
    }
}
