//! Finding a token that a rule wants in a mode of the lexer that does not have it.

use super::Lowering;
use crate::cfg::Symbol;
use crate::diagnostic::Problem;
use crate::util::Id;
use grammar_runtime::__private::ModeChange;

impl Lowering<'_> {
    /// The mode is followed only through a run of terminals, where it is certain.
    pub(super) fn warn_of_tokens_outside_their_mode(&mut self) {
        let (cfg, lexer) = (&self.out.cfg, &self.out.lexer);
        let mut outcomes = lexer.patterns.iter().map(|pattern| pattern.outcome);
        let skips_switch =
            outcomes.any(|outcome| outcome.terminal.is_none() && outcome.mode != ModeChange::Stay);
        if lexer.modes < 2 || skips_switch || !self.surface.soft.is_empty() || !self.out.is_whole {
            return;
        }
        // For each terminal, the modes that have it and what it does there.
        let mut homes = vec![Vec::new(); cfg.terminals.len()];
        for pattern in lexer.patterns.iter() {
            if let Some(terminal) = pattern.outcome.terminal {
                homes[usize::from(terminal)].push((pattern.mode, pattern.outcome.mode));
            }
        }
        for alternative in cfg.alternatives.iter() {
            let mut known: Option<(u8, Symbol)> = None;
            for &symbol in &alternative.symbols {
                let all = symbol.terminal().map_or(&[][..], |terminal| &homes[terminal.index()]);
                let possible =
                    all.iter().filter(|home| known.is_none_or(|(mode, _)| mode == home.0));
                let mut after = possible.map(|&(mode, change)| match change {
                    ModeChange::Stay => Some(mode),
                    ModeChange::Push(inner) => Some(inner),
                    ModeChange::Pop => None,
                });
                let first = after.next();
                if let (Some((_, before)), None, false) = (known, first, all.is_empty()) {
                    let [name, before] = [symbol, before].map(|symbol| cfg.name(symbol).into());
                    self.diagnostics
                        .push(Problem::OutsideItsMode { name, before }.at(alternative.location));
                }
                known = first
                    .flatten()
                    .filter(|&mode| after.all(|other| other == Some(mode)))
                    .map(|mode| (mode, symbol));
            }
        }
    }
}
