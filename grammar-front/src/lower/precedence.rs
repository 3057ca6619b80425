//! Precedence lines and `#[prec]`.

use super::Lowering;
use super::names::{Literal, Target};
use crate::cfg::{Level, LevelId};
use crate::diagnostic::Problem;
use crate::surface::Word;
use crate::util::{CollectVec, closest};

impl Lowering<'_> {
    /// What makes two words on precedence lines the same.
    fn level_key(&self, word: &Word) -> String {
        let declared = self
            .known_terminal(word)
            .and_then(|terminal| self.out.terminals[terminal].declared.as_ref());
        match (declared, word) {
            (Some(name), _) | (None, Word::Name(name)) => name.text.clone(),
            (None, Word::Literal(text)) => format!("{:?}", self.literal_key(text)),
        }
    }

    /// A word that turns out to be no terminal is a label.
    pub(super) fn declare_levels(&mut self) {
        for line in &self.surface.levels {
            let names = line.words.iter().map(Word::spelling).collect_vec();
            let level = self.out.cfg.levels.push(Level {
                associativity: line.associativity,
                location: line.location,
                names,
            });
            for word in &line.words {
                let is_no_label = match word {
                    Word::Name(name) => self
                        .names
                        .get(&*name.text)
                        .is_some_and(|named| matches!(named.target, Target::Rule(_))),
                    Word::Literal(text) => self.literals.get(&self.literal_key(text)).is_some_and(
                        |known| !matches!(known, Literal::Whole(one) if one.len() == 1),
                    ),
                };
                if is_no_label {
                    self.terminal(word);
                } else if self.levels.insert(self.level_key(word), level).is_some() {
                    self.fail(
                        Problem::PrecedenceTwice { name: word.spelling() }.at(word.location()),
                    );
                }
            }
        }
    }

    /// Gives terminals their levels, now that all literals are known.
    pub(super) fn assign_levels(&mut self) {
        for (level, line) in self.out.cfg.levels.ids().zip(&self.surface.levels) {
            for word in &line.words {
                if let Some(terminal) = self.known_terminal(word) {
                    self.out.cfg.terminals[terminal].level = Some(level);
                }
            }
        }
    }

    /// The level that `#[prec(word)]` asks for.
    pub(super) fn level(&mut self, word: &Word) -> Option<LevelId> {
        let level = self.levels.get(&self.level_key(word)).copied();
        if level.is_none() && !self.surface.incomplete {
            let name = word.spelling();
            let known = self.out.cfg.levels.iter().flat_map(|level| &level.names);
            let suggestion = closest(&name, known.map(|known| &**known))
                .filter(|_| matches!(word, Word::Name(_)));
            let error = Problem::NoPrecedence { name }.at(word.location()).did_you_mean(suggestion);
            self.fail(error);
        }
        level
    }
}
