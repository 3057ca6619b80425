//! From token patterns to one minimal DFA.
//!
//! ```text
//! patterns -> expressions over sets -> NFA -> DFA over classes -> minimal DFA
//!                                   \-> literals that a name's pattern also matches -> keywords
//! ```
//!
//! The DFA steps by classes of code points, not by UTF-8 bytes, which keeps a Unicode identifier
//! at two states instead of thousands.

mod alphabet;
mod determinise;
mod dfa;
mod keywords;
mod minimise;
mod nfa;
mod pattern;
mod perfect_hash;
mod traps;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Dfa, DfaState};
pub use perfect_hash::KeywordTable;

use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::util::{Id, IdSet, IdVec, Interner, define_id};
use determinise::Subsets;
use grammar_runtime::__private::Outcome;
use pattern::{Expression, UnitSets};

/// The most states that the DFA may have before it is minimised.
pub const MAX_STATES: usize = 20_000;

define_id! {
    /// A pattern.
    pub struct PatternId;
    /// A token or `skip`, which may have several patterns.
    pub struct OwnerId;
    /// A kind of match.
    pub struct OutcomeId;
}

/// What a lexer is to match.
#[derive(Clone, Debug, Default)]
pub struct LexerSpec {
    /// The patterns, in order of declaration.
    pub patterns: IdVec<PatternId, PatternSpec>,
    /// What messages call each owner, and where it is.
    pub owners: IdVec<OwnerId, (String, Location)>,
    /// The number of modes.
    pub modes: usize,
    /// Whether the input is bytes.
    pub bytes: bool,
    /// Whether literals match in any letter case.
    pub ignore_case: bool,
}

/// One literal or regular expression.
#[derive(Clone, Debug)]
pub struct PatternSpec {
    /// Its source.
    pub text: Vec<u8>,
    /// Whether it is a regular expression.
    pub is_regex: bool,
    /// The mode in which it applies.
    pub mode: u8,
    /// What happens when it wins.
    pub outcome: Outcome,
    /// Its declaration.
    pub owner: OwnerId,
    /// Where it is.
    pub location: Location,
}

impl LexerSpec {
    /// Adds a token or `skip` that messages call `label`.
    pub fn add_owner(&mut self, label: String, location: Location) -> OwnerId {
        self.owners.push((label, location))
    }

    /// Among matches of equal length, the least rank wins.
    fn rank(&self, pattern: PatternId) -> (bool, PatternId) {
        (self.patterns[pattern].is_regex, pattern)
    }
}

/// A finished lexer.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The minimal DFA.
    pub dfa: Dfa,
    /// What each kind of match does.
    pub outcomes: IdVec<OutcomeId, Outcome>,
    /// The keywords of each mode.
    pub keywords: Vec<KeywordTable>,
    /// Whether the input is bytes.
    pub bytes: bool,
}

/// Builds the lexer. A faulty pattern is reported and left out.
pub fn build(spec: &LexerSpec, diagnostics: &mut Vec<Diagnostic>) -> Lexer {
    let mut sets = UnitSets::default();
    let mut expressions: Vec<(PatternId, Expression)> = Vec::new();
    for (id, pattern) in spec.patterns.entries() {
        match pattern::read(spec, pattern, &mut sets) {
            Ok(expression) if expression.can_be_empty() => {
                diagnostics.push(Problem::MatchesEmpty.at(pattern.location))
            }
            Ok(expression) => expressions.push((id, expression)),
            Err(problem) => diagnostics.push(problem.at(pattern.location)),
        }
    }
    let determinise =
        |expressions: &[&(PatternId, Expression)]| Subsets::new(spec, &sets, expressions);
    let built = keywords::extract(spec, &expressions, determinise).and_then(|keywords| {
        let rest: Vec<_> =
            expressions.iter().filter(|(id, _)| !keywords.patterns.contains(*id)).collect();
        Ok((determinise(&rest)?, keywords))
    });
    let (subsets, keywords) = match built {
        Ok(built) => built,
        Err(largest) => {
            diagnostics.push(
                Problem::LexerTooLarge { limit: MAX_STATES }.at(spec.patterns[largest].location),
            );
            return build(&LexerSpec { patterns: IdVec::default(), ..spec.clone() }, diagnostics);
        }
    };
    report_shadowed(spec, &subsets, diagnostics);
    let mut outcomes = Interner::default();
    let accepts = subsets.winners.map(|winner| {
        winner.map(|id| {
            outcomes.intern(Outcome {
                has_keywords: keywords.hosts.contains(id),
                ..spec.patterns[id].outcome
            })
        })
    });
    let dfa = minimise::minimise(&Dfa { accepts, ..subsets.dfa });
    let lexer =
        Lexer { dfa, outcomes: outcomes.values, keywords: keywords.tables, bytes: spec.bytes };
    diagnostics.extend(traps::find(spec, &lexer));
    lexer
}

/// The minimal DFA of one regular expression, which may match the empty string.
///
/// # Errors
/// If it is not one that a token could have, or is too large.
pub fn dfa_of(regex: &str) -> Result<Dfa, Problem> {
    let mut spec = LexerSpec { modes: 1, ..LexerSpec::default() };
    let outcome = Outcome {
        terminal: None,
        function: None,
        mode: grammar_runtime::__private::ModeChange::Stay,
        has_keywords: false,
    };
    let (owner, location) = (spec.add_owner(String::new(), Location::WHOLE), Location::WHOLE);
    let id = spec.patterns.push(PatternSpec {
        text: regex.into(),
        is_regex: true,
        mode: 0,
        outcome,
        owner,
        location,
    });
    let mut sets = UnitSets::default();
    let expression = pattern::read(&spec, &spec.patterns[id], &mut sets)?;
    let subsets = Subsets::new(&spec, &sets, &[&(id, expression)])
        .map_err(|_| Problem::LexerTooLarge { limit: MAX_STATES })?;
    Ok(minimise::minimise(&Dfa {
        accepts: subsets.winners.map(|winner| winner.map(|_| OutcomeId::new(0))),
        ..subsets.dfa
    }))
}

/// Reports each token that matches some text, but never wins it.
fn report_shadowed(spec: &LexerSpec, subsets: &Subsets, diagnostics: &mut Vec<Diagnostic>) {
    let owner = |pattern: PatternId| spec.patterns[pattern].owner;
    let mut settled =
        IdSet::of(spec.owners.len(), subsets.winners.iter().flatten().map(|&id| owner(id)));
    for (index, winner) in subsets.beaten_by.iter().enumerate() {
        let loser = owner(PatternId::new(index));
        if let Some(winner) = winner.filter(|_| settled.insert(loser)) {
            let is_skip = |pattern: PatternId| spec.patterns[pattern].outcome.terminal.is_none();
            let is_skipped = is_skip(winner) && !is_skip(PatternId::new(index));
            let ((loser, at), (winner, other)) =
                (spec.owners[loser].clone(), spec.owners[owner(winner)].clone());
            let problem = match is_skipped {
                true => Problem::AlwaysSkipped { loser },
                false => Problem::Shadowed { loser, winner },
            };
            diagnostics.push(problem.at(at).also(other, "this always wins"));
        }
    }
}
