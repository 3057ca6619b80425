//! Finding an alternative that needs a token in a mode of the lexer that does not have it.
//!
//! Each rule is followed from each mode in which it can start, to learn in which modes it can end.
//! A rule may well serve several modes with an alternative for each. So only an alternative that
//! gets through in *none* of its modes is reported.

use super::Lowering;
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::diagnostic::Problem;
use crate::util::{FastMap, FastSet, Id, IdVec, PutInOrder};
use grammar_runtime::__private::ModeChange;

/// How many of the innermost modes are followed, and the most steps that the search takes.
const MAX_KNOWN: u32 = u32::BITS / 8;
const MAX_STEPS: usize = 2_000_000;

/// What is known of the stack of modes, within one production.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Modes {
    /// A byte for each of the innermost, with the present one lowest.
    known: u32,
    /// How many those are. None if the present mode is not known.
    count: u32,
    /// Whether the outermost of them stands where the mode did in which the rule started.
    is_anchored: bool,
}

impl Modes {
    /// These `modes`, the innermost last, in place of that in which the rule started.
    fn anchored(modes: &[u8]) -> Self {
        let known = modes.iter().fold(0, |known, &mode| known << 8 | u32::from(mode));
        Self { known, count: modes.len() as u32, is_anchored: true }
    }

    fn present(self) -> Option<u8> {
        if self.count > 0 { Some(self.known as u8) } else { None }
    }

    /// These modes, with `inner` in place of the innermost.
    fn with(self, inner: Self) -> Self {
        if self.count == 0 || !inner.is_anchored {
            return Self { is_anchored: false, ..inner };
        }
        let count = self.count - 1 + inner.count;
        Self {
            known: (self.known >> 8).unbounded_shl(8 * inner.count) | inner.known,
            count: count.min(MAX_KNOWN),
            is_anchored: self.is_anchored && 0 < count && count <= MAX_KNOWN,
        }
    }
}

/// A rule, and the mode in which it starts if that is known.
type Call = (RuleId, Option<u8>);

/// A production, as followed from the mode in which its rule starts.
type Path = (ProductionId, Option<u8>);

#[derive(Default)]
struct Callee {
    /// The ways in which the call can end.
    ends: FastSet<Modes>,
    /// What must be followed again when there are more of those.
    callers: FastSet<Path>,
}

struct Flow<'a> {
    cfg: &'a Cfg,
    /// For each terminal, the modes that have it and what it does there.
    homes: IdVec<TerminalId, FastSet<(u8, Modes)>>,
    calls: FastMap<Call, Callee>,
    pending: Vec<Path>,
    /// How many symbols of each production can be passed, and a mode that the lexer is in then.
    furthest: FastMap<ProductionId, (usize, Option<u8>)>,
    steps: usize,
}

impl Lowering<'_> {
    pub(super) fn warn_of_tokens_outside_their_mode(&mut self) {
        let (cfg, lexer) = (&self.out.cfg, &self.out.lexer);
        let mut outcomes = lexer.patterns.iter().map(|pattern| pattern.outcome);
        let skips_switch =
            outcomes.any(|outcome| outcome.terminal.is_none() && outcome.mode != ModeChange::Stay);
        if lexer.modes < 2 || skips_switch || !self.out.is_whole {
            return;
        }
        let mut homes = cfg.terminals.map(|_| FastSet::default());
        for pattern in lexer.patterns.iter() {
            let Some(terminal) = pattern.outcome.terminal else { continue };
            let change = match pattern.outcome.mode {
                ModeChange::Stay => Modes::anchored(&[pattern.mode]),
                ModeChange::Push(inner) => Modes::anchored(&[pattern.mode, inner]),
                ModeChange::Switch(other) => Modes::anchored(&[other]),
                ModeChange::Pop => Modes::anchored(&[]),
            };
            let terminal = TerminalId::new(terminal.into());
            for taken_as in self.out.terminals[terminal].fallback.into_iter().chain([terminal]) {
                homes[taken_as].insert((pattern.mode, change));
            }
        }
        let (calls, pending, furthest) = Default::default();
        let mut flow = Flow { cfg, homes, calls, pending, furthest, steps: 0 };
        cfg.entries.iter().for_each(|entry| _ = flow.callee((entry.rule, Some(0))));
        if !flow.settle() {
            return;
        }
        for (id, production) in cfg.productions.entries() {
            let Some(&(position, Some(mode))) = flow.furthest.get(&id) else { continue };
            let Some(needed) =
                production.symbols.get(position).and_then(|&next| flow.blame(next, mode))
            else {
                continue;
            };
            let name = cfg.terminals[needed].name.clone();
            let problem = match position.checked_sub(1).map(|before| production.symbols[before]) {
                Some(before) => Problem::OutsideItsMode { name, before: cfg.name(before).into() },
                None => {
                    Problem::NeverInItsMode { name, mode: self.modes[usize::from(mode)].into() }
                }
            };
            self.diagnostics.push(problem.at(cfg.alternatives[cfg.alternative_of(id)].location));
        }
    }
}

impl Flow<'_> {
    /// Follows every call until nothing more is learnt, unless that takes too long.
    fn settle(&mut self) -> bool {
        while self.steps < MAX_STEPS {
            let Some(path) = self.pending.pop() else { return true };
            self.follow(path);
        }
        false
    }

    /// What is known of `call`. If it is new, its productions are yet to be followed.
    fn callee(&mut self, call: Call) -> &mut Callee {
        if !self.calls.contains_key(&call) {
            self.pending.extend(self.cfg.rules[call.0].productions.iter().map(|&id| (id, call.1)));
        }
        self.calls.entry(call).or_default()
    }

    fn follow(&mut self, path @ (production, mode): Path) {
        let start = mode.map_or(Modes::default(), |mode| Modes::anchored(&[mode]));
        let (symbols, mut all) = (&self.cfg.productions[production].symbols, vec![start]);
        let (mut passed, mut next) = (0, Vec::new());
        while passed < symbols.len() {
            self.steps += all.len();
            all.iter().for_each(|&modes| self.pass(symbols[passed], modes, path, &mut next));
            if next.is_empty() {
                break;
            } else if next.len() > 1 {
                next.put_in_order();
                next.dedup();
            }
            std::mem::swap(&mut all, &mut next);
            next.clear();
            passed += 1;
        }
        let here = (passed, all[0].present());
        let furthest = self.furthest.entry(production).or_insert(here);
        *furthest = here.max(*furthest);
        if passed < symbols.len() {
            return;
        }
        self.steps += all.len();
        let callee = self.calls.entry((self.cfg.productions[production].rule, mode)).or_default();
        let known = callee.ends.len();
        callee.ends.extend(all);
        if callee.ends.len() > known {
            // They ask again as they are followed.
            self.pending.extend(std::mem::take(&mut callee.callers));
        }
    }

    /// Adds to `after` what `modes` can be once `symbol` has matched.
    fn pass(&mut self, symbol: Symbol, modes: Modes, caller: Path, after: &mut Vec<Modes>) {
        let mode = modes.present();
        match symbol {
            Symbol::Terminal(TerminalId::ERROR) => after.push(Modes::default()),
            Symbol::Terminal(terminal) if self.homes[terminal].is_empty() => after.push(modes),
            Symbol::Terminal(terminal) => {
                for &(home, change) in self.homes[terminal].iter() {
                    if mode.is_none_or(|mode| mode == home) {
                        after.push(modes.with(change));
                    }
                }
            }
            Symbol::Rule(rule) => {
                let callee = self.callee((rule, mode));
                callee.callers.insert(caller);
                callee.ends.iter().for_each(|&end| after.push(modes.with(end)));
            }
        }
    }

    /// A terminal that keeps `symbol` from matching in `mode`, unless it is reported in there.
    fn blame(&self, symbol: Symbol, mode: u8) -> Option<TerminalId> {
        let Symbol::Rule(rule) = symbol else { return symbol.terminal() };
        let mut starts = (0..=u8::MAX).map(Some).chain([None]);
        let can_end = |callee: &Callee| !callee.ends.is_empty();
        starts.find(|&start| self.calls.get(&(rule, start)).is_some_and(can_end))?;
        let (mut seen, mut pending) = (vec![rule], vec![rule]);
        while let Some(rule) = pending.pop() {
            for &symbol in self.cfg.bodies(rule).flatten() {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        let homes = &self.homes[terminal];
                        if !homes.is_empty() && homes.iter().all(|(home, _)| *home != mode) {
                            return Some(terminal);
                        }
                    }
                    Symbol::Rule(inner) if !seen.contains(&inner) => {
                        seen.push(inner);
                        pending.push(inner);
                    }
                    Symbol::Rule(_) => {}
                }
            }
        }
        None
    }
}
