//! The lexer's modes, and what they inherit.

use super::Lowering;
use crate::diagnostic::Problem;
use crate::lexer::PatternSpec;
use crate::surface::{Name, Switch};
use crate::util::{CollectVec, closest};

/// The most modes, and the most patterns in all of them.
const MAX_MODES: usize = u8::MAX as usize;
const MAX_PATTERNS: usize = 50_000;

impl Lowering<'_> {
    pub(super) fn declare_modes(&mut self) {
        let surface = self.surface;
        let entered = surface.tokens.iter().filter_map(|token| match &token.switch {
            Some(Switch::Push(to) | Switch::Replace(to)) => Some(to),
            _ => None,
        });
        let mentioned = entered.chain(surface.modes.iter().filter_map(|mode| mode.base.as_ref()));
        // A misspelt mention has its own error.
        let used = mentioned
            .filter_map(|to| closest(&to.text, surface.modes.iter().map(|mode| &*mode.name.text)))
            .collect_vec();
        self.modes.push("main");
        for name in surface.modes.iter().map(|mode| &mode.name).filter(|name| name.text != "main") {
            if self.modes.contains(&&*name.text) {
                self.report(Problem::DefinedTwice { name: name.text.clone() }.at(name.location));
            } else if self.modes.len() == MAX_MODES {
                self.report(
                    Problem::TooLarge { what: "modes", limit: MAX_MODES }.at(name.location),
                );
            } else {
                if !used.contains(&&*name.text) && !surface.options.allow_unused {
                    self.report(Problem::UnusedMode { name: name.text.clone() }.at(name.location));
                }
                self.modes.push(&name.text);
            }
        }
        self.out.lexer.modes = self.modes.len();
    }

    pub(super) fn mode_number(&mut self, name: &Name) -> u8 {
        self.modes.iter().position(|&mode| mode == name.text).unwrap_or_else(|| {
            let error = Problem::UnknownMode { name: name.text.clone() }.at(name.location);
            self.report(error.did_you_mean(closest(&name.text, self.modes.iter().copied())));
            0
        }) as u8
    }

    /// Gives each mode the patterns of those that it extends. Rules must have made their literals.
    pub(super) fn extend_modes(&mut self) {
        let mut bases = vec![None; self.modes.len()];
        for mode in &self.surface.modes {
            let number = self.modes.iter().position(|&known| known == mode.name.text);
            if let (Some(number), Some(base)) = (number, &mode.base) {
                bases[number] = Some((self.mode_number(base), base.location));
            }
        }
        let own = self.out.lexer.patterns.clone();
        for (&base, mode) in bases.iter().zip(0..=u8::MAX) {
            let Some((_, location)) = base else { continue };
            let line = std::iter::successors(base, |&(base, _)| bases[usize::from(base)]);
            let mut seen = vec![mode];
            for ((base, _), inherited) in line.zip(1..=u8::MAX) {
                if base == mode {
                    let name = self.modes[usize::from(mode)].into();
                    self.report(Problem::ModeExtendsItself { name }.at(location));
                }
                if seen.contains(&base) {
                    break;
                } else if self.out.lexer.patterns.len() > MAX_PATTERNS {
                    let what = "patterns in all its modes";
                    return self
                        .report(Problem::TooLarge { what, limit: MAX_PATTERNS }.at(location));
                }
                seen.push(base);
                for pattern in
                    own.iter().filter(|pattern| pattern.mode == base && pattern.inherited == 0)
                {
                    self.out.lexer.patterns.push(PatternSpec {
                        mode,
                        inherited,
                        ..pattern.clone()
                    });
                }
            }
        }
    }
}
