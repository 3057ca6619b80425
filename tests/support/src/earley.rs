//! A plain Earley recogniser, which shares no code with the parsers that it checks.

use crate::random::{Model, Part};
use std::collections::BTreeSet;

/// The end of input.
pub const END: char = '$';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Letter(char),
    Rule(usize),
}

/// A production, a dot, and the position at which it began.
type Item = (usize, usize, usize);

/// Every rule must be productive, so that each prefix that it takes is that of a sentence.
pub struct Earley {
    /// The first is the start followed by [`END`].
    productions: Vec<(usize, Vec<Symbol>)>,
    rules: usize,
    sets: Vec<Vec<Item>>,
}

impl Earley {
    pub fn new(model: &Model) -> Self {
        let mut earley = Self {
            productions: vec![(usize::MAX, vec![Symbol::Rule(0), Symbol::Letter(END)])],
            rules: model.rules.len(),
            sets: Vec::new(),
        };
        for (rule, alternatives) in model.rules.iter().enumerate() {
            for parts in alternatives {
                let symbols = earley.symbols(parts);
                earley.productions.push((rule, symbols));
            }
        }
        earley.close(vec![(0, 0, 0)]);
        earley
    }

    /// A recogniser for plain productions, which begins with rule `start`.
    pub fn of(start: usize, productions: impl Iterator<Item = (usize, Vec<Symbol>)>) -> Self {
        let first = (usize::MAX, vec![Symbol::Rule(start), Symbol::Letter(END)]);
        let mut earley = Self {
            productions: [first].into_iter().chain(productions).collect(),
            rules: 0,
            sets: Vec::new(),
        };
        earley.close(vec![(0, 0, 0)]);
        earley
    }

    fn symbols(&mut self, parts: &[Part]) -> Vec<Symbol> {
        parts.iter().map(|part| self.symbol(part)).collect()
    }

    fn symbol(&mut self, part: &Part) -> Symbol {
        let own = self.rules;
        self.rules += 1;
        let bodies = match part {
            Part::Letter(letter) => return Symbol::Letter(*letter),
            Part::Rule(rule) => return Symbol::Rule(*rule),
            Part::Optional(part) => vec![vec![], vec![self.symbol(part)]],
            Part::Group(choices) => choices.iter().map(|parts| self.symbols(parts)).collect(),
            Part::Repeat { item, may_be_empty: true, separator } => {
                vec![
                    vec![],
                    vec![self.symbol(&Part::Repeat {
                        item: item.clone(),
                        may_be_empty: false,
                        separator: *separator,
                    })],
                ]
            }
            Part::Repeat { item, separator, .. } => {
                let item = self.symbol(item);
                let start: Vec<_> = [item]
                    .into_iter()
                    .chain(separator.map(|(letter, _)| Symbol::Letter(letter)))
                    .collect();
                let trailing = separator.filter(|(_, may_trail)| *may_trail).map(|_| start.clone());
                [vec![item], [start, vec![Symbol::Rule(own)]].concat()]
                    .into_iter()
                    .chain(trailing)
                    .collect()
            }
        };
        self.productions.extend(bodies.into_iter().map(|body| (own, body)));
        Symbol::Rule(own)
    }

    fn next(&self, (production, dot, _): Item) -> Option<Symbol> {
        self.productions[production].1.get(dot).copied()
    }

    fn advanced(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        items
            .iter()
            .filter(|&&item| self.next(item) == Some(symbol))
            .map(|&(production, dot, origin)| (production, dot + 1, origin))
            .collect()
    }

    /// Predicts and completes until nothing changes, which needs no special case for empty rules.
    fn close(&mut self, mut set: Vec<Item>) {
        let (here, mut known) = (self.sets.len(), 0);
        while known != set.len() {
            known = set.len();
            let mut index = 0;
            while let Some(&item @ (production, _, origin)) = set.get(index) {
                let found = match self.next(item) {
                    Some(Symbol::Letter(_)) => Vec::new(),
                    Some(Symbol::Rule(rule)) => (0..self.productions.len())
                        .filter(|&p| self.productions[p].0 == rule)
                        .map(|p| (p, 0, here))
                        .collect(),
                    None => self.advanced(
                        self.sets.get(origin).unwrap_or(&set),
                        Symbol::Rule(self.productions[production].0),
                    ),
                };
                for item in found {
                    if !set.contains(&item) {
                        set.push(item);
                    }
                }
                index += 1;
            }
        }
        self.sets.push(set);
    }

    /// What can come next, [`END`] included.
    pub fn expected(&self) -> BTreeSet<char> {
        let next = self.sets.last().unwrap().iter().filter_map(|&item| self.next(item));
        next.filter_map(
            |symbol| if let Symbol::Letter(letter) = symbol { Some(letter) } else { None },
        )
        .collect()
    }

    /// Every prefix of a sentence up to `length`, each with what can come after it. At most `most`.
    pub fn prefixes(&mut self, length: usize, most: usize) -> Vec<(String, BTreeSet<char>)> {
        let mut found = Vec::new();
        self.extend(&mut String::new(), length, most, &mut found);
        found
    }

    fn extend(
        &mut self,
        prefix: &mut String,
        length: usize,
        most: usize,
        found: &mut Vec<(String, BTreeSet<char>)>,
    ) {
        let mut expected = self.expected();
        found.push((prefix.clone(), expected.clone()));
        expected.remove(&END);
        let share = most / expected.len().max(1);
        for letter in expected.into_iter().filter(|_| length > 0 && share > 0) {
            self.close(self.advanced(self.sets.last().unwrap(), Symbol::Letter(letter)));
            prefix.push(letter);
            self.extend(prefix, length - 1, share, found);
            prefix.pop();
            self.sets.pop();
        }
    }

    /// Every sentence up to `length`.
    pub fn sentences(&mut self, length: usize) -> BTreeSet<String> {
        self.prefixes(length, usize::MAX)
            .into_iter()
            .filter(|(_, next)| next.contains(&END))
            .map(|(sentence, _)| sentence)
            .collect()
    }
}
