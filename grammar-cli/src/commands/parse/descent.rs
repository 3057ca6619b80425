//! Recursive descent, predictive or backtracking, with its calls kept on the heap.
//!
//! Backtracking is complete: when something fails, the last choice that has another alternative is
//! taken up again, even if its rule has long returned.

use super::input::Input;
use super::trace::{self, MAX_SHOWN};
use super::{Found, Outcome};
use crate::Failure;
use crate::read::Source;
use crate::views::{self, Grid};
use grammar_core::cfg::{Cfg, ProductionId, RuleId, RuleKind, Sets, Symbol, TerminalId};
use grammar_core::util::Id;
use grammar_core::{ll, transform};
use grammar_runtime::__private::{Cause, END, Fault, Sink, Token, TreeBuilder, Vocabulary};
use std::convert::Infallible;

/// The most calls in progress, and the most steps.
const MAX_DEPTH: usize = 10_000;
const MAX_STEPS: usize = 5_000_000;

/// The grammar with markers, which tell where the tree's nodes end, and with repetitions as loops.
pub(super) fn prepared(source: &Source) -> Result<Cfg, Failure> {
    let cfg = source.buildable().ok_or_else(|| source.give_up())?;
    let useful = transform::remove_useless(cfg);
    let recursions = useful.left_recursions(&Sets::new(&useful)).concat();
    if let Some(rule) =
        recursions.iter().map(|&rule| &cfg.rules[rule]).find(|rule| rule.kind.helper().is_none())
    {
        let help = "use `--algorithm ll1`, or first `grammar transform --left-recursion`";
        return Err(Failure::Fault(format!(
            "`{}` is left-recursive, so recursive descent would never return from it; {help}",
            rule.name
        )));
    }
    let marked = transform::remove_useless(&transform::with_markers(cfg));
    transform::remove_left_recursion_by_corners(&marked).map_err(|error| source.refuse(&error))
}

/// A call in progress. Frames never change, so a choice can go back to an old one.
#[derive(Clone, Copy)]
struct Frame {
    production: ProductionId,
    /// The index of its next symbol.
    dot: usize,
    caller: Option<usize>,
    depth: usize,
}

#[derive(Clone, Copy)]
enum Action {
    Try(ProductionId),
    Match(TerminalId),
    /// The action of this production of the original grammar.
    Mark(ProductionId),
    Return,
    Accept,
    /// The next symbol does not fit.
    Fail(Symbol),
}

/// What is done in the state before it.
#[derive(Clone, Copy)]
struct Step {
    frame: Frame,
    position: usize,
    action: Action,
    /// The step before it on its path.
    after: Option<usize>,
}

struct Machine<'a> {
    cfg: &'a Cfg,
    input: &'a Input,
    /// Whether a call at the end of a production takes over its frame, as with tables.
    has_tail_calls: bool,
    /// Every step that was made, in order.
    steps: Vec<Step>,
    is_accepted: bool,
}

impl<'a> Machine<'a> {
    /// Runs until the end of input is matched, or no choice is left.
    fn run(
        cfg: &'a Cfg,
        entry: usize,
        input: &'a Input,
        has_tail_calls: bool,
        choices: impl Fn(RuleId, Option<TerminalId>) -> &'a [ProductionId],
    ) -> Result<Self, Failure> {
        let mut machine =
            Self { cfg, input, has_tail_calls, steps: Vec::new(), is_accepted: false };
        let root = Frame {
            production: cfg.rules[cfg.entries[entry].accept].productions[0],
            dot: 0,
            caller: None,
            depth: 0,
        };
        let mut untried: Vec<Step> = Vec::new();
        let mut next: Option<(Frame, usize, _)> = Some((root, 0, None));
        loop {
            let step = match next {
                Some((frame, position, after)) => {
                    let here: Option<TerminalId> = input.tokens[position].terminal();
                    let action = match cfg.productions[frame.production].symbols.get(frame.dot) {
                        None => Action::Return,
                        Some(&symbol @ Symbol::Terminal(terminal)) => {
                            match cfg.kind_of(frame.production) {
                                _ if here != Some(terminal) => Action::Fail(symbol),
                                RuleKind::Accept if terminal == TerminalId::END => Action::Accept,
                                _ => Action::Match(terminal),
                            }
                        }
                        Some(&symbol @ Symbol::Rule(rule)) => {
                            cfg.marked(symbol).map(Action::Mark).unwrap_or_else(|| {
                                untried.extend(choices(rule, here).iter().skip(1).rev().map(
                                    |&other| Step {
                                        frame,
                                        position,
                                        action: Action::Try(other),
                                        after,
                                    },
                                ));
                                choices(rule, here)
                                    .first()
                                    .map_or(Action::Fail(symbol), |&first| Action::Try(first))
                            })
                        }
                    };
                    Step { frame, position, action, after }
                }
                None => match untried.pop() {
                    Some(step) => step,
                    None => return Ok(machine),
                },
            };
            machine.steps.push(step);
            if let Action::Accept = step.action {
                return Ok(Self { is_accepted: true, ..machine });
            } else if step.frame.depth > MAX_DEPTH || machine.steps.len() > MAX_STEPS {
                let limit = if step.frame.depth > MAX_DEPTH {
                    format!("{MAX_DEPTH} calls deep")
                } else {
                    format!("{MAX_STEPS} steps")
                };
                return Err(Failure::Fault(format!(
                    "recursive descent went past its limit of {limit}; use an algorithm with tables"
                )));
            }
            next = machine
                .after(step)
                .map(|(frame, position)| (frame, position, Some(machine.steps.len() - 1)));
        }
    }

    /// The frame and position after `step`, which is the last so far.
    fn after(&self, Step { frame, position, action, .. }: Step) -> Option<(Frame, usize)> {
        let advanced = |frame: Frame| Frame { dot: frame.dot + 1, ..frame };
        let is_last = frame.dot + 1 == self.cfg.productions[frame.production].symbols.len();
        match action {
            Action::Try(production) if is_last && self.has_tail_calls => {
                Some((Frame { production, dot: 0, ..frame }, position))
            }
            Action::Try(production) => Some((
                Frame {
                    production,
                    dot: 0,
                    caller: Some(self.steps.len() - 1),
                    depth: frame.depth + 1,
                },
                position,
            )),
            Action::Match(TerminalId::END) => Some((advanced(frame), position)),
            Action::Match(_) => Some((advanced(frame), position + 1)),
            Action::Mark(_) => Some((advanced(frame), position)),
            Action::Return => Some((advanced(self.steps[frame.caller?].frame), position)),
            Action::Fail(_) | Action::Accept => None,
        }
    }

    /// The steps that led to the end, or to the failure that got furthest.
    fn path(&self) -> Vec<Step> {
        let last = self.steps.iter().max_by_key(|step| step.position).copied();
        let mut path: Vec<_> =
            std::iter::successors(last, |step| step.after.map(|before| self.steps[before]))
                .collect();
        path.reverse();
        path
    }

    /// What is left to match, from the next symbol on, cut short.
    fn stack(&self, frame: Frame) -> String {
        let frames = std::iter::successors(Some(frame), |frame| {
            frame.caller.map(|caller| Frame {
                dot: self.steps[caller].frame.dot + 1,
                ..self.steps[caller].frame
            })
        });
        let symbols = frames
            .flat_map(|frame| &self.cfg.productions[frame.production].symbols[frame.dot..])
            .filter(|&&symbol| self.cfg.marked(symbol).is_none());
        let names = symbols
            .take(MAX_SHOWN + 1)
            .enumerate()
            .map(|(index, &symbol)| if index < MAX_SHOWN { self.cfg.name(symbol) } else { "…" });
        names.collect::<Vec<_>>().join(" ")
    }

    /// A row for each of `steps`. Only `with_calls` do returns show, and is the depth drawn.
    fn rows(&self, steps: &[Step], with_calls: bool) -> Result<Grid, Failure> {
        let cfg = self.cfg;
        let rows = steps.iter().filter_map(|&Step { frame, position, action, .. }| {
            let rule = &cfg.rules[cfg.productions[frame.production].rule].name;
            let action = match action {
                Action::Try(production) => format!(
                    "{}{}",
                    if with_calls { "call " } else { "" },
                    views::production(cfg, production)
                ),
                Action::Accept => "accept".into(),
                Action::Match(terminal) => format!("match {}", cfg.terminals[terminal].name),
                Action::Return if with_calls => format!("return from {rule}"),
                Action::Fail(symbol) if with_calls && frame.depth > 0 => {
                    format!("fail in {rule}: no {} here", cfg.name(symbol))
                }
                Action::Fail(_) => "error".into(),
                Action::Mark(_) | Action::Return => return None,
            };
            let indent = if with_calls { "  ".repeat(frame.depth.min(40)) } else { String::new() };
            Some(vec![self.stack(frame), self.input.remaining(position), indent + &action])
        });
        Some(steps)
            .filter(|steps| steps.len() <= trace::MAX_STEPS)
            .map(|_| trace::heading("stack").into_iter().chain(rows).collect())
            .ok_or_else(trace::too_long)
    }

    /// The error at the furthest place that any path reached.
    fn error(&self) -> Found {
        let (sets, furthest) =
            (Sets::new(self.cfg), self.steps.iter().map(|step| step.position).max().unwrap_or(0));
        let mut set = self.cfg.no_terminals();
        for Step { frame, .. } in self.steps.iter().filter(|step| step.position == furthest) {
            sets.add_first(&self.cfg.productions[frame.production].symbols[frame.dot..], &mut set);
        }
        // Whatever can follow the calls that could have returned here is expected too.
        let arrivals = self.steps.iter().filter(|step| {
            step.position == furthest
                && step.after.is_none_or(|before| self.steps[before].position < furthest)
        });
        for mut frame in arrivals.map(|step| step.frame) {
            while let Some(caller) = frame.caller.filter(|_| {
                sets.all_nullable(&self.cfg.productions[frame.production].symbols[frame.dot..])
            }) {
                frame = Frame { dot: self.steps[caller].frame.dot + 1, ..self.steps[caller].frame };
                sets.add_first(
                    &self.cfg.productions[frame.production].symbols[frame.dot..],
                    &mut set,
                );
            }
        }
        let expected = self.cfg.bits(set.iter().filter(|&terminal| terminal != TerminalId::ERROR));
        let read = self.input.tokens[furthest].read();
        let fault =
            Fault { cause: read.value.err().unwrap_or(Cause::Unexpected), token: read.token };
        let previous = furthest
            .checked_sub(1)
            .and_then(|before| self.input.tokens[before].read.clone().ok())
            .unwrap_or(END);
        let mut found = Found { previous, ..Found::plain(fault) };
        found.expected[..expected.len()].copy_from_slice(&expected);
        found
    }
}

/// Parses by the first choice of `table`, or without one by trying every alternative.
pub(super) fn parse<'a>(
    cfg: &Cfg,
    table: Option<&ll::Table>,
    entry: usize,
    input: &'a Input,
    vocabulary: &'a Vocabulary<'a>,
    traces: bool,
) -> Result<Outcome<'a>, Failure> {
    let machine = Machine::run(cfg, entry, input, false, |rule, next| match table {
        Some(table) => {
            next.and_then(|terminal| table.productions(rule, terminal).get(..1)).unwrap_or_default()
        }
        None => &cfg.rules[rule].productions,
    })?;
    let trace = traces.then(|| machine.rows(&machine.steps, true)).transpose()?;
    if !machine.is_accepted {
        return Ok(Outcome { tree: None, errors: vec![machine.error()], trace, readings: None });
    }
    let mut builder = TreeBuilder::<Infallible>::new(vocabulary);
    for step in machine.path() {
        match step.action {
            Action::Match(terminal) => {
                let token =
                    Token { terminal: terminal.into(), span: input.tokens[step.position].span };
                _ = builder.shift(token, Some(()));
            }
            Action::Mark(production) => {
                _ = Sink::<()>::reduce(&mut builder, production.index() as u16, drop)
            }
            _ => {}
        }
    }
    Ok(Outcome {
        tree: Some(builder.finish(Some(&input.bytes[..]), &[], |terminal| terminal)),
        errors: Vec::new(),
        trace,
        readings: None,
    })
}

/// The predictions and matches of a parser with an LL table. Under LL(k), only the right choices show.
pub(super) fn table_trace(
    parser: &ll::Parser,
    entry: usize,
    input: &Input,
) -> Result<Grid, Failure> {
    let machine = Machine::run(&parser.cfg, entry, input, true, |rule, next| {
        next.map_or(&[], |terminal| parser.table.productions(rule, terminal))
    })?;
    machine.rows(&machine.path(), false)
}
