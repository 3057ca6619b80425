//! The fewest insertions, deletions and replacements that make a whole input a sentence.
//!
//! It is the problem of Aho and Peterson, "A minimum distance error-correcting parser for
//! context-free languages", solved here by a table over all spans, as in Cocke, Younger and Kasami.

use super::drive::Driver;
use super::input::{Input, InputToken};
use super::{Found, Outcome};
use crate::Failure;
use grammar_core::cfg::{Cfg, RuleKind, Symbol, TerminalId};
use grammar_core::interpreter::AnyTable;
use grammar_core::util::Id;
use grammar_runtime::__private::Syntax;
use grammar_runtime::{Edit, Span};

/// The most tokens, and the most for the cube of their number times the symbols in the grammar.
const MAX_TOKENS: usize = 200;
const MAX_WORK: usize = 4_000_000_000;
/// A repair with this many edits counts as none.
const NEVER: u16 = 10_000;

/// Something that can match a span: a symbol, or the end of a production from some symbol on.
enum Part {
    Terminal(TerminalId),
    Rule(Vec<usize>),
    Then(usize, usize),
    Nothing,
}

struct Table<'a> {
    parts: Vec<Part>,
    syntax: &'a Syntax<'a, AnyTable<'a>>,
    tokens: &'a [InputToken],
    /// For each part and span: the fewest edits, and the production or split that gives them.
    cells: Vec<(u16, u16)>,
}

pub(super) fn repair<'a>(
    cfg: &Cfg,
    syntax: &Syntax<'a, AnyTable<'_>>,
    entry: usize,
    input: &'a Input,
) -> Result<Outcome<'a>, Failure> {
    let driver = Driver { syntax, entry, input, recovery: None };
    let mut outcome = driver.over(&input.tokens);
    let (Some(first), Some((end, tokens))) = (outcome.errors.pop(), input.tokens.split_last())
    else {
        return Ok(outcome);
    };
    let parts = parts(cfg);
    let most =
        (0..=MAX_TOKENS).rfind(|tokens| tokens.pow(3) * parts.len() <= MAX_WORK).unwrap_or(0);
    if tokens.len() > most {
        return Err(Failure::Fault(format!(
            "global repair takes at most {most} tokens with this grammar, and the input has {}; use `--recovery repair`",
            tokens.len()
        )));
    }
    let mut table = Table {
        cells: vec![(NEVER, 0); parts.len() * (tokens.len() + 1).pow(2)],
        parts,
        syntax,
        tokens,
    };
    (0..=tokens.len())
        .for_each(|len| (0..=tokens.len() - len).for_each(|start| table.fill(start, start + len)));
    let root = cfg.symbol_index(Symbol::Rule(cfg.entries[entry].rule));
    if table.cell(root, 0, tokens.len()).0 == NEVER {
        return Ok(Outcome { errors: vec![first], ..outcome });
    }
    let (mut repaired, edits) = table.sentence(root);
    repaired.push(end.clone());
    // Precedence can still refuse what the rules allow, and then there is no tree.
    Ok(Outcome {
        tree: driver.over(&repaired).tree,
        errors: vec![Found { edits: edits.into(), ..first }],
        trace: None,
        readings: None,
    })
}

/// The symbols by their index, and then the ends of productions, each after its own end.
fn parts(cfg: &Cfg) -> Vec<Part> {
    let mut parts: Vec<Part> = cfg
        .terminals
        .ids()
        .map(Part::Terminal)
        .chain(cfg.rules.ids().map(|_| Part::Rule(Vec::new())))
        .collect();
    let nothing = parts.len();
    parts.push(Part::Nothing);
    for production in cfg
        .productions
        .iter()
        .filter(|production| cfg.rules[production.rule].kind != RuleKind::Accept)
    {
        let whole = production.symbols.iter().rev().fold(nothing, |rest, &symbol| {
            parts.push(Part::Then(cfg.symbol_index(symbol), rest));
            parts.len() - 1
        });
        if let Part::Rule(productions) = &mut parts[cfg.symbol_index(Symbol::Rule(production.rule))]
        {
            productions.push(whole);
        }
    }
    parts
}

impl Table<'_> {
    fn index(&self, part: usize, start: usize, end: usize) -> usize {
        (part * (self.tokens.len() + 1) + start) * (self.tokens.len() + 1) + end
    }

    fn cell(&self, part: usize, start: usize, end: usize) -> (u16, u16) {
        self.cells[self.index(part, start, end)]
    }

    fn can_be(&self, token: &InputToken, terminal: u16) -> bool {
        token
            .read
            .as_ref()
            .is_ok_and(|&own| own == terminal || self.syntax.fallback(own) == Some(terminal))
    }

    /// Parts can match the same span through each other, so this goes round until nothing improves.
    fn fill(&mut self, start: usize, end: usize) {
        let mut splits: Vec<usize> = (start..=end).collect();
        while !splits.is_empty() {
            let mut has_improved = false;
            for part in 0..self.parts.len() {
                let (index, len) = (self.index(part, start, end), (end - start) as u16);
                let best = match &self.parts[part] {
                    Part::Nothing => Some((len, 0)),
                    Part::Terminal(TerminalId::END) if end == self.tokens.len() => Some((len, 0)),
                    Part::Terminal(terminal) if *terminal <= TerminalId::ERROR => None,
                    Part::Terminal(terminal) => Some(
                        match self.tokens[start..end]
                            .iter()
                            .position(|token| self.can_be(token, (*terminal).into()))
                        {
                            Some(found) => (len - 1, found as u16),
                            None => (len.max(1), 0),
                        },
                    ),
                    Part::Rule(productions) => productions
                        .iter()
                        .zip(0..)
                        .map(|(&whole, choice)| (self.cell(whole, start, end).0, choice))
                        .min(),
                    &Part::Then(first, rest) => splits
                        .iter()
                        .map(|&at| {
                            (self.cell(first, start, at).0 + self.cell(rest, at, end).0, at as u16)
                        })
                        .min(),
                };
                if let Some(best) = best.filter(|best| best.0 < self.cells[index].0) {
                    (self.cells[index], has_improved) = (best, true);
                }
            }
            splits = if has_improved { vec![start, end] } else { Vec::new() };
        }
    }

    /// The repaired tokens of the best match of `root`, and the edits that make them.
    fn sentence(&self, root: usize) -> (Vec<InputToken>, Vec<Edit<u16>>) {
        let (mut tokens, mut edits, mut pending) =
            (Vec::new(), Vec::new(), vec![(root, 0, self.tokens.len())]);
        while let Some((part, start, end)) = pending.pop() {
            let choice = usize::from(self.cell(part, start, end).1);
            let wanted = match &self.parts[part] {
                Part::Rule(productions) => {
                    pending.push((productions[choice], start, end));
                    continue;
                }
                &Part::Then(first, rest) => {
                    pending.extend([(rest, choice, end), (first, start, choice)]);
                    continue;
                }
                Part::Nothing | Part::Terminal(TerminalId::END) => None,
                Part::Terminal(terminal) => Some(terminal.index() as u16),
            };
            let at = start.checked_sub(1).map_or(0, |before| self.tokens[before].span.end);
            if let Some(terminal) = wanted.filter(|_| start == end) {
                edits.push(Edit::Insert { terminal, at });
                tokens.push(InputToken { read: Ok(terminal), span: Span::new(at, at) });
            }
            for (offset, token) in self.tokens[start..end].iter().enumerate() {
                let (old, span) = (token.read.clone().ok(), token.span);
                match wanted.filter(|_| offset == choice) {
                    None => edits.push(Edit::Delete { terminal: old, span }),
                    Some(wanted) if self.can_be(token, wanted) => tokens.push(token.clone()),
                    Some(new) => {
                        edits.push(Edit::Replace { old, new, span });
                        tokens.push(InputToken {
                            read: Ok(new),
                            span: Span::new(span.end, span.end),
                        });
                    }
                }
            }
        }
        (tokens, edits)
    }
}
