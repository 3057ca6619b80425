//! Finding the least edits after which an input parses on.
//!
//! Single edits are tried at the error and some tokens before it, as in Burke and Fisher, "A
//! practical method for LR and LL syntactic error diagnosis and recovery". Longer sequences are
//! searched from the error on, and all of least cost are ranked by how far the parse then gets, as
//! in Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers". Unlike there,
//! work is limited by counting steps, so every machine finds the same.

mod probe;
mod rank;
mod search;

use super::patch::Change;
use super::scout::Place;
use super::{Lexeme, Survey};
use crate::automaton::Automaton;
use crate::drive::{Settings, Syntax};
use crate::error::Edit;
use crate::lex::Token;
use crate::stack::Capacity;
use crate::vocabulary::{END, NONE, TerminalIndex};
use alloc::vec::Vec;
use probe::{Probe, Prober};

/// How many tokens before the error a single edit may lie.
pub(crate) const LOOK_BACK: usize = 16;
/// The most tokens fed to probes for one error, and for one input.
const MAX_STEPS: usize = 400_000;
const MAX_TOTAL_STEPS: usize = 4_000_000;

/// Some edits, and the parse after them.
#[derive(Clone)]
struct Candidate {
    /// Each with the place of its token in the window.
    changes: Vec<(usize, Change)>,
    /// How unlikely they are to be what was meant, among sequences as long.
    weight: usize,
    probe: Probe,
    /// The place of the next token.
    position: usize,
}

/// The tokens from a little before an error, read as they are needed.
struct Window<I> {
    tokens: Vec<Token>,
    rest: I,
    /// The place of the token at fault.
    error: usize,
}

impl<K, L, I: Iterator<Item = Lexeme<K, L>>> Window<I> {
    fn terminal(&mut self, position: usize) -> TerminalIndex {
        while self.tokens.len() <= position {
            let Some(lexeme) = self.rest.next() else { return END };
            self.tokens.push(Token { terminal: lexeme.terminal(), span: lexeme.span });
        }
        self.tokens[position].terminal
    }

    /// `changes` as users see them. `end` is that of the token before the window.
    fn edits(&self, changes: &[(usize, Change)], end: usize) -> Vec<Edit<TerminalIndex>> {
        let known = |token: Token| Some(token.terminal).filter(|&terminal| terminal != NONE);
        let edits = changes.iter().map(|&(position, change)| {
            let token = self.tokens[position];
            match change {
                Change::Insert(terminal) => Edit::Insert {
                    terminal,
                    at: position.checked_sub(1).map_or(end, |before| self.tokens[before].span.end),
                },
                Change::Replace(new) => Edit::Replace { old: known(token), new, span: token.span },
                Change::Swap => {
                    let second = self.tokens[position + 1];
                    Edit::Swap {
                        first: (token.terminal, token.span),
                        second: (second.terminal, second.span),
                    }
                }
                Change::Delete(count) | Change::Error(count) => Edit::Delete {
                    terminal: known(token),
                    span: token.span.to(self.tokens[position + count - 1].span),
                },
            }
        });
        edits.collect()
    }
}

pub(super) struct Repairer<'t, A> {
    syntax: &'t Syntax<'t, A>,
    settings: Settings,
    steps_left: usize,
}

impl<'t, A: Automaton> Repairer<'t, A> {
    pub(super) fn new(syntax: &'t Syntax<'t, A>, settings: Settings) -> Self {
        Self { syntax, settings, steps_left: if settings.repairs { MAX_TOTAL_STEPS } else { 0 } }
    }

    /// Patches the error at token `index`, and gives the edits, if any are found.
    pub(super) fn repair<C: Capacity, K, L, I: Iterator<Item = Lexeme<K, L>> + Clone>(
        &mut self,
        survey: &mut Survey<'_, A, C, I>,
        index: usize,
    ) -> Option<Vec<Edit<TerminalIndex>>> {
        let scout = &mut survey.checkpoint;
        scout
            .run(&survey.patches, Place::before(index.saturating_sub(LOOK_BACK)))
            .ok()
            .filter(|()| self.steps_left > 0)?;
        let (state, stack, waiting) = scout.stepper.configuration()?;
        let allowed = self.steps_left.min(MAX_STEPS);
        let mut prober = Prober { syntax: self.syntax, shared: stack, steps_left: allowed };
        let mut window =
            Window { tokens: Vec::new(), rest: scout.lexemes.clone(), error: index - scout.index };
        let start = Candidate {
            changes: Vec::new(),
            weight: 0,
            probe: Probe::new(state, stack, waiting),
            position: 0,
        };
        let found = search::least_edits(&mut prober, &mut window, start, self.settings.swaps);
        // Ranking has steps of its own, so that what a long search has found is not wasted.
        self.steps_left -= allowed - core::mem::replace(&mut prober.steps_left, MAX_STEPS);
        let best = rank::furthest(&mut prober, &mut window, found);
        self.steps_left = self.steps_left.saturating_sub(MAX_STEPS - prober.steps_left);
        let (changes, first) = (best?, scout.index);
        let edits = window.edits(&changes, scout.end);
        changes
            .iter()
            .for_each(|&(position, change)| survey.patches.push(first + position, change));
        // The next search must not reach back into these edits.
        let last = changes.last().map_or(0, |&(position, _)| first + position);
        _ = scout
            .run(&survey.patches, Place { index: last, patches: survey.patches.as_slice().len() });
        Some(edits)
    }
}
