//! From token patterns to one minimal DFA.
//!
//! ```text
//! patterns -> expressions over sets -> NFA -> DFA over classes -> minimal DFA
//!                                   \-> literals that a name's pattern also matches -> keywords
//! ```
//!
//! Assertions and `#[contextual]` stay out of the DFA. A state lists the matches that end in it, each
//! with its condition, and the first that holds wins.
//!
//! The DFA steps by classes of code points, not by UTF-8 bytes, which keeps a Unicode identifier
//! at two states instead of thousands.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.

mod alphabet;
mod assertions;
mod conditions;
mod determinise;
mod dfa;
mod keywords;
mod layout;
mod minimise;
mod nfa;
mod pattern;
mod perfect_hash;
mod syntax;
mod traps;

pub use alphabet::{Alphabet, ClassId};
pub use conditions::Conditions;
pub use dfa::{Dfa, DfaState};
pub use layout::Layout;
pub use perfect_hash::KeywordTable;

use conditions::Patterns;
use determinise::Subsets;
use grammar_runtime::__private::Outcome;
use grammar_theory::diagnostic::{Diagnostic, Location, Problem};
use grammar_theory::util::{CollectVec, Id, IdSet, IdVec, Interner, define_id};
use pattern::Expression;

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
    /// Whether a pattern may match the empty string, which no token may.
    pub allows_empty: bool,
    /// The pieces that patterns can use.
    pub fragments: Vec<FragmentSpec>,
    /// The `layout`. Its line breaks are among the patterns.
    pub layout: Option<Layout>,
}

/// A named piece of a regular expression.
#[derive(Clone, Debug)]
pub struct FragmentSpec {
    /// Its name.
    pub name: String,
    /// Its source.
    pub regex: String,
    /// Where it is.
    pub location: Location,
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
    /// Whether it exists only where the parser can take it.
    pub is_contextual: bool,
    /// Through how many `extends` its mode has it.
    pub inherited: u8,
    /// The number of its gate, once it has been read.
    pub gate: Option<u8>,
}

impl PatternSpec {
    /// A regular expression of the mode's own.
    pub fn regex(
        text: &str,
        mode: u8,
        outcome: Outcome,
        owner: OwnerId,
        location: Location,
    ) -> Self {
        let text = text.into();
        Self {
            text,
            is_regex: true,
            mode,
            outcome,
            owner,
            location,
            is_contextual: false,
            inherited: 0,
            gate: None,
        }
    }

    /// Whether it can lose although it is the best match of the text.
    fn may_fail(&self) -> bool {
        self.outcome.condition.is_some() || self.outcome.may_decline
    }
}

impl LexerSpec {
    /// Adds a token or `skip` that messages call `label`.
    pub fn add_owner(&mut self, label: String, location: Location) -> OwnerId {
        self.owners.push((label, location))
    }

    /// Among matches of equal length, the least rank wins.
    fn rank(&self, pattern: PatternId) -> (u8, bool, PatternId) {
        (self.patterns[pattern].inherited, self.patterns[pattern].is_regex, pattern)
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
    /// What patterns depend on besides their text, if any does.
    pub conditions: Option<Conditions>,
    /// The `layout`.
    pub layout: Option<Layout>,
}

impl Lexer {
    fn new(spec: &LexerSpec, subsets: Subsets, has_keywords: impl Fn(PatternId) -> bool) -> Self {
        let mut outcomes = Interner::<OutcomeId, _>::default();
        let accepts = subsets.winners.map(|winners| {
            winners.iter().rev().fold(None, |next: Option<OutcomeId>, &id| {
                let (has_keywords, otherwise) =
                    (has_keywords(id), next.map(|next| next.index() as u16));
                Some(outcomes.intern(Outcome {
                    has_keywords,
                    otherwise,
                    ..spec.patterns[id].outcome
                }))
            })
        });
        Self {
            dfa: minimise::minimise(&Dfa { accepts, ..subsets.dfa }),
            outcomes: outcomes.values,
            keywords: Vec::new(),
            bytes: spec.bytes,
            conditions: None,
            layout: spec.layout.clone(),
        }
    }

    /// The matches that end in `state`, the best first.
    pub fn chain(&self, state: DfaState) -> impl Iterator<Item = (OutcomeId, Outcome)> {
        let next = |&id: &OutcomeId| Some(OutcomeId::new(self.outcomes[id].otherwise?.into()));
        std::iter::successors(self.dfa.accepts[state], next).map(|id| (id, self.outcomes[id]))
    }
}

/// Builds the lexer. A faulty pattern is reported and left out.
pub fn build(given: &LexerSpec, diagnostics: &mut Vec<Diagnostic>) -> Lexer {
    let patterns = Patterns::read(given, diagnostics);
    build_from(&patterns, diagnostics).unwrap_or_else(|error| {
        diagnostics.push(*error);
        build(&LexerSpec { patterns: IdVec::default(), ..given.clone() }, &mut Vec::new())
    })
}

fn build_from(
    patterns: &Patterns,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lexer, Box<Diagnostic>> {
    let Patterns { spec, expressions, sets, .. } = patterns;
    let too_large =
        |id: PatternId| Problem::LexerTooLarge { limit: MAX_STATES }.at(spec.patterns[id].location);
    let determinise =
        |expressions: &[&(PatternId, Expression)]| Subsets::new(spec, sets, expressions);
    let keywords = keywords::extract(spec, expressions, determinise).map_err(too_large)?;
    let rest = expressions.iter().filter(|(id, _)| !keywords.patterns.contains(*id)).collect_vec();
    let subsets = determinise(&rest).map_err(too_large)?;
    let swallowed = spec.layout.iter().flat_map(|_| layout::swallowed_line_breaks(spec, &subsets));
    match swallowed.collect_vec() {
        errors if errors.is_empty() => {
            report_shadowed(spec, &subsets, &keywords.patterns, diagnostics)
        }
        errors => diagnostics.extend(errors),
    }
    let mut conditional = spec.patterns.iter().filter(|pattern| pattern.may_fail());
    let location = conditional.next().map_or(Location::WHOLE, |pattern| pattern.location);
    let lexer = Lexer {
        conditions: patterns.conditions().map_err(|problem| problem.at(location))?,
        keywords: keywords.tables,
        ..Lexer::new(spec, subsets, |id| keywords.hosts.contains(id))
    };
    if lexer.outcomes.len() > MAX_STATES {
        return Err(Problem::LexerTooLarge { limit: MAX_STATES }.at(location).into());
    }
    diagnostics.extend(traps::find(spec, &lexer));
    Ok(lexer)
}

/// The minimal DFA of one regular expression, which may match the empty string.
///
/// # Errors
/// If it is not one that a token could have, has an assertion, or is too large.
pub fn dfa_of(regex: &str) -> Result<Dfa, Problem> {
    let mut spec = LexerSpec { modes: 1, allows_empty: true, ..LexerSpec::default() };
    let owner = spec.add_owner(String::new(), Location::WHOLE);
    spec.patterns.push(PatternSpec::regex(regex, 0, Outcome::default(), owner, Location::WHOLE));
    let mut diagnostics = Vec::new();
    let patterns = Patterns::read(&spec, &mut diagnostics);
    match diagnostics.pop().map(|found| found.problem) {
        Some(Problem::MisplacedAssertion) => Err(Problem::AssertionInLanguage),
        Some(problem) => Err(problem),
        None if patterns.spec.patterns.iter().any(PatternSpec::may_fail) => {
            Err(Problem::AssertionInLanguage)
        }
        None => Ok(patterns.plain_lexer()?.dfa),
    }
}

/// Reports each token that matches some text, but never wins it.
fn report_shadowed(
    spec: &LexerSpec,
    subsets: &Subsets,
    keywords: &IdSet<PatternId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let owner = |pattern: PatternId| spec.patterns[pattern].owner;
    let mut settled =
        IdSet::of(spec.owners.len(), subsets.winners.iter().flatten().map(|&id| owner(id)));
    // A keyword has left the DFA because it wins.
    for (id, _) in spec.patterns.entries().filter(|(id, _)| keywords.contains(*id)) {
        settled.insert(owner(id));
    }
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
