//! Reading a lexer's patterns: each becomes plain expressions, with the conditions beside them.

use super::assertions::{Branch, LookAheads};
use super::determinise::Subsets;
use super::pattern::{self, Expression, UnitSets};
use super::syntax::{Fault, Regexes, fault};
use super::{Lexer, LexerSpec, MAX_STATES, PatternId, PatternSpec};
use grammar_runtime::__private::{Anchor, Condition, Outcome, TerminalIndex};
use grammar_theory::diagnostic::{Diagnostic, Location, Problem};
use grammar_theory::util::{CollectVec, IdVec, Interner};

/// A gate is a bit of a `u64`.
const MAX_GATES: usize = 64;

/// What a lexer's patterns depend on besides their text.
#[derive(Clone, Debug)]
pub struct Conditions {
    /// Each condition, by the number that outcomes give it.
    pub each: Vec<Condition>,
    /// A mode for each look-ahead.
    pub ahead: Box<Lexer>,
}

/// The patterns of a lexer, read.
pub(super) struct Patterns {
    /// It has a pattern for each branch of those that were given, without the faulty ones.
    pub(super) spec: LexerSpec,
    pub(super) expressions: Vec<(PatternId, Expression)>,
    pub(super) sets: UnitSets,
    conditions: Interner<usize, Condition>,
    gates: Interner<usize, (Option<TerminalIndex>, Option<Anchor>)>,
    look_aheads: LookAheads,
}

impl Patterns {
    pub(super) fn read(given: &LexerSpec, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (mut patterns, mut regexes) = (Self::new(given.clone()), Regexes::new(given));
        for pattern in given.patterns.iter() {
            if let Err(fault) = patterns.add(pattern, &mut regexes) {
                regexes.diagnostics.extend(fault.map(|fault| *fault));
            }
        }
        diagnostics.extend(regexes.finish());
        patterns
    }

    fn new(spec: LexerSpec) -> Self {
        Self {
            spec: LexerSpec { patterns: IdVec::default(), ..spec },
            expressions: Vec::new(),
            sets: UnitSets::default(),
            conditions: Interner::default(),
            gates: Interner::default(),
            look_aheads: LookAheads::default(),
        }
    }

    fn add(&mut self, pattern: &PatternSpec, regexes: &mut Regexes<'_>) -> Result<(), Fault> {
        let hir = match pattern.is_regex {
            true => regexes.read(&String::from_utf8_lossy(&pattern.text), pattern.location)?,
            false => pattern::literal(&pattern.text, self.spec.ignore_case),
        };
        let branches = self.look_aheads.branches(&hir);
        let added = branches.and_then(|branches| {
            branches.into_iter().try_for_each(|branch| self.add_branch(pattern, branch))
        });
        added.map_err(|problem| fault(problem, pattern.location))
    }

    fn add_branch(&mut self, pattern: &PatternSpec, branch: Branch) -> Result<(), Problem> {
        let Branch { anchor, text, assertions } = branch;
        let expression = pattern::translate(&text, self.spec.bytes, &mut self.sets)?;
        if !expression.can_match() {
            return Err(Problem::MatchesNothing);
        } else if expression.can_be_empty() && !self.spec.allows_empty {
            return Err(Problem::MatchesEmpty);
        }
        let contextual = pattern.outcome.terminal.filter(|_| pattern.is_contextual);
        let is_gated = (contextual.is_some() || anchor.is_some()) && expression.is_unbounded();
        let gate = is_gated.then(|| self.gates.intern((contextual, anchor)));
        if gate.is_some_and(|gate| gate >= MAX_GATES) {
            let what = "`#[contextual]` tokens of unbounded length";
            return Err(Problem::TooLarge { what, limit: MAX_GATES });
        }
        let condition =
            Condition { contextual, anchor, gate: gate.map(|gate| gate as u8), assertions };
        let number =
            (condition != Condition::default()).then(|| self.conditions.intern(condition) as u16);
        let outcome = Outcome { condition: number, ..pattern.outcome };
        let id = self.spec.patterns.push(PatternSpec {
            outcome,
            gate: condition.gate,
            ..pattern.clone()
        });
        self.expressions.push((id, expression));
        Ok(())
    }

    /// The conditions, if a match can fail in any way.
    pub(super) fn conditions(&self) -> Result<Option<Conditions>, Problem> {
        if !self.spec.patterns.iter().any(PatternSpec::may_fail) {
            return Ok(None);
        }
        let (modes, bytes) = (self.look_aheads.0.len(), self.spec.bytes);
        let mut ahead = Self::new(LexerSpec { modes, bytes, ..LexerSpec::default() });
        let owner = ahead.spec.add_owner(String::new(), Location::WHOLE);
        for (sights, mode) in self.look_aheads.0.iter().zip(0..=u8::MAX) {
            for sight in sights {
                let outcome =
                    Outcome { terminal: (!sight.is_last).then_some(0), ..Outcome::default() };
                let pattern = PatternSpec::regex("", mode, outcome, owner, Location::WHOLE);
                let expression = pattern::translate(&sight.text, bytes, &mut ahead.sets)?;
                ahead.expressions.push((ahead.spec.patterns.push(pattern), expression));
            }
        }
        let ahead = ahead.plain_lexer()?.into();
        Ok(Some(Conditions { each: self.conditions.values.to_vec(), ahead }))
    }

    /// The lexer of the expressions alone, with no table of keywords.
    pub(super) fn plain_lexer(&self) -> Result<Lexer, Problem> {
        let all = self.expressions.iter().collect_vec();
        let subsets = Subsets::new(&self.spec, &self.sets, &all);
        let subsets = subsets.map_err(|_| Problem::LexerTooLarge { limit: MAX_STATES })?;
        Ok(Lexer::new(&self.spec, subsets, |_| false))
    }
}
