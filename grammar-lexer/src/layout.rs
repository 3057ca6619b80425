//! What the DFA says about a `layout`: how to pass over indentation, and whether a skip is in its way.

use super::determinise::Subsets;
use super::{DfaState, Lexer, LexerSpec, PatternId};
use grammar_runtime::__private::{ModeChange, Outcome, TerminalIndex};
use grammar_theory::diagnostic::{Diagnostic, Problem};
use grammar_theory::util::{CollectVec, IdSet, graph};

/// What indentation consists of.
const BLANKS: [u8; 3] = *b" \t\x0c";

/// A `layout`, with its names resolved.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The terminal for the end of a line.
    pub newline: TerminalIndex,
    /// Those that open and close a block.
    pub blocks: Option<(TerminalIndex, TerminalIndex)>,
    /// For each terminal: 1 if lines are joined after it, -1 if that ends with it, and else 0.
    pub joins: Vec<i8>,
    /// The width of a tab.
    pub tab: Option<u32>,
}

impl Lexer {
    /// The starts of the modes in which a line break can be a `newline`.
    fn line_starts(&self, newline: TerminalIndex) -> impl Iterator<Item = DfaState> {
        self.dfa.starts.iter().copied().filter(move |&start| {
            let mut ends =
                b"\n\r".iter().flat_map(|&end| self.chain(self.dfa.step(start, end.into())));
            ends.any(|(_, outcome)| outcome.terminal == Some(newline))
        })
    }

    /// Whether nothing starts with a blank but skipped runs of blanks.
    pub fn skips_indentation(&self, newline: TerminalIndex) -> bool {
        let dfa = &self.dfa;
        let after_blanks = |state| BLANKS.map(|blank| dfa.step(state, blank.into()));
        let is_blank = |unit| BLANKS.iter().any(|&blank| u32::from(blank) == unit);
        let firsts = self.line_starts(newline).flat_map(after_blanks);
        reached(dfa.accepts.len(), firsts, after_blanks).iter().all(|state| {
            // `\s` and `[^\S\n]` go on with other spaces too, and lose nothing by a later start.
            let mut others = (0..0x80).filter(|&unit| !is_blank(unit));
            others.all(|unit| [DfaState::DEAD, state].contains(&dfa.step(state, unit)))
                && self.chain(state).all(|(_, outcome)| outcome == Outcome::default())
        })
    }

    /// For each byte, 1 if it can start skipped text or a line break.
    pub fn skip_starts(&self, newline: TerminalIndex) -> Vec<u8> {
        let dfa = &self.dfa;
        let mut sources = dfa.accepts.map(|_| Vec::new());
        for from in dfa.accepts.ids() {
            dfa.successors(from).into_iter().for_each(|to| sources[to].push(from));
        }
        let is_no_token =
            |(_, outcome): (_, Outcome)| outcome.terminal.is_none_or(|t| t == newline);
        let ends = dfa.accepts.ids().filter(|&state| self.chain(state).any(is_no_token));
        let leading = reached(dfa.accepts.len(), ends, |state| sources[state].clone());
        let mut flags = vec![0; 256];
        for start in self.line_starts(newline) {
            let mut beyond_ascii = dfa.alphabet.classes_from(0x80);
            let beyond_ascii =
                beyond_ascii.any(|class| leading.contains(dfa.transitions[start][class]));
            for byte in 0..=u8::MAX {
                let leads = match byte.is_ascii() {
                    true => leading.contains(dfa.step(start, byte.into())),
                    false => beyond_ascii,
                };
                flags[usize::from(byte)] |= u8::from(leads);
            }
        }
        flags
    }
}

/// An error for each skip of the main mode that takes the end of every line that it meets.
///
/// A block comment and a `\` before a line break are meant to, and take only some.
pub(super) fn swallowed_line_breaks(spec: &LexerSpec, subsets: &Subsets) -> Vec<Diagnostic> {
    let dfa = &subsets.dfa;
    let after = |state, bytes: &[u8]| -> Vec<DfaState> {
        bytes.iter().map(|&byte| dfa.step(state, byte.into())).collect_vec()
    };
    let within =
        |bytes: &[u8]| reached(dfa.transitions.len(), [dfa.starts[0]], |state| after(state, bytes));
    let is_comment = |&state: &DfaState| {
        let further = after(state, b"a ");
        further[0] != DfaState::DEAD && further.iter().all(|&next| next == state)
    };
    let (in_blanks, anywhere) = (within(b" \t\r"), within(&(b' '..=b'~').collect_vec()));
    let is_plain_skip = |&id: &PatternId| {
        let outcome = spec.patterns[id].outcome;
        outcome.terminal.is_none()
            && outcome.function.is_none()
            && outcome.mode == ModeChange::Stay
            && outcome.condition.is_none()
    };
    let ends = in_blanks.iter().chain(anywhere.iter().filter(is_comment));
    let skips = ends.flat_map(|state| &subsets.winners[dfa.step(state, b'\n'.into())]).copied();
    let skips = IdSet::of(spec.patterns.len(), skips.filter(is_plain_skip));
    skips.iter().map(|id| Problem::SkipsLineBreaks.at(spec.patterns[id].location)).collect_vec()
}

/// `firsts` and all that `next` leads to from them, among so many `states`, without the dead one.
fn reached<Next: IntoIterator<Item = DfaState>>(
    states: usize,
    firsts: impl IntoIterator<Item = DfaState>,
    next: impl Fn(DfaState) -> Next,
) -> IdSet<DfaState> {
    let is_live = |state: &DfaState| *state != DfaState::DEAD;
    let next = |state| next(state).into_iter().filter(is_live);
    graph::reach(states, firsts.into_iter().filter(is_live), next)
}
