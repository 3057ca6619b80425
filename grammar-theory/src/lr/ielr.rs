//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution".
//!
//! Each contested cell of the LALR(1) table is traced back through the states before it. There it
//! leaves an *annotation*: which kernel look-aheads would bring which reduction into the cell. The
//! states are then built again, and two copies are merged unless an annotation shows that the cell
//! would be settled differently for them.

use super::flow::{Flows, Source};
use super::settle::{Action, Referee, Settled};
use super::split::{self, Lookaheads, Policy, Split};
use super::{Automaton, StateId, lalr};
use crate::cfg::{Cfg, ProductionId, Sets, TerminalId, TerminalSet};
use crate::util::{CollectVec, FastSet, IdVec, PutInOrder};

/// The IELR(1) automaton, unless it is too large.
pub(super) fn build(cfg: &Cfg, sets: &Sets, mut cores: Automaton) -> Option<Automaton> {
    lalr::add_lookaheads(cfg, sets, &mut cores);
    let mut annotated = Annotated {
        flows: Flows::new(cfg, sets, &cores),
        referee: Referee::new(cfg, sets, &cores),
        annotations: cores.states.map(|_| Vec::new()),
        relevant: cores.states.map(|_| Vec::new()),
        copies: cores.states.map(|_| Vec::new()),
    };
    annotated.annotate();
    let splits = split::split(cfg, &cores, &mut annotated)?;
    let (mut automaton, _) = split::assemble(&cores, &splits);
    lalr::add_lookaheads(cfg, sets, &mut automaton);
    Some(automaton)
}

/// How one state bears on one contested cell.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    /// The cell's state and terminal.
    cell: (StateId, TerminalId),
    /// The reductions that this state may bring into the cell.
    contributions: Vec<(ProductionId, Condition)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// If one of these kernel items has the cell's terminal as a look-ahead.
    Kernel(Vec<usize>),
}

struct Annotated<'a> {
    flows: Flows<'a>,
    referee: Referee<'a>,
    annotations: IdVec<StateId, Vec<Annotation>>,
    /// For each kernel item, the look-aheads that an annotation asks about. Empty if none does.
    relevant: IdVec<StateId, Lookaheads>,
    copies: IdVec<StateId, Vec<StateId>>,
}

impl Annotated<'_> {
    fn annotate(&mut self) {
        let (cfg, cores) = (self.flows.cfg, self.flows.automaton);
        let mut pending = Vec::new();
        for (id, state) in cores.states.entries() {
            for terminal in state.contested(cfg).iter() {
                let contributions = state.reductions_on(terminal).into_iter().map(|production| {
                    let source = self.flows.source(id, cores.items.last(cfg, production));
                    (production, self.condition(id, terminal, [source]))
                });
                pending.push((
                    id,
                    Annotation { cell: (id, terminal), contributions: contributions.collect_vec() },
                ));
            }
        }
        let predecessors = cores.predecessors();
        let mut seen = FastSet::default();
        while let Some((state, annotation)) = pending.pop() {
            if !self.can_vary(&annotation) || !seen.insert((state, annotation.clone())) {
                continue;
            }
            let earlier = predecessors[state].iter();
            pending.extend(
                earlier.map(|&before| (before, self.trace_back(&annotation, state, before))),
            );
            self.relevant[state].resize(cores.states[state].kernel.len(), cfg.no_terminals());
            for (_, condition) in &annotation.contributions {
                if let Condition::Kernel(items) = condition {
                    items
                        .iter()
                        .for_each(|&item| _ = self.relevant[state][item].insert(annotation.cell.1));
                }
            }
            self.annotations[state].push(annotation);
        }
    }

    /// When items from any of `sources` have `terminal` as a look-ahead in `state`.
    fn condition(
        &self,
        state: StateId,
        terminal: TerminalId,
        sources: impl IntoIterator<Item = Source>,
    ) -> Condition {
        let flow = self.flows.of(state);
        let mut items = Vec::new();
        for source in sources {
            if flow.always(source).is_some_and(|always| always.contains(terminal)) {
                return Condition::Always;
            }
            items.extend(flow.inherited(source));
        }
        // Only what can follow a rule somewhere can be the look-ahead of its items.
        let (cfg, cores) = (self.flows.cfg, self.flows.automaton);
        let rule = |index: usize| cores.items.rule(cfg, cores.states[state].kernel[index]);
        items.retain(|&index| self.referee.sets.follow[rule(index)].contains(terminal));
        items.put_in_order();
        items.dedup();
        Condition::Kernel(items)
    }

    /// What an annotation of `state` means for the state `before` it.
    fn trace_back(&self, annotation: &Annotation, state: StateId, before: StateId) -> Annotation {
        let kernel = &self.flows.automaton.states[state].kernel;
        let contributions =
            annotation.contributions.iter().filter_map(|(production, condition)| {
                let Condition::Kernel(items) = condition else {
                    return Some((*production, Condition::Always));
                };
                let sources =
                    items.iter().map(|&index| self.flows.source(before, kernel[index].retreated()));
                let condition = self.condition(before, annotation.cell.1, sources);
                (condition != Condition::Kernel(Vec::new())).then_some((*production, condition))
            });
        Annotation { cell: annotation.cell, contributions: contributions.collect_vec() }
    }

    /// Whether the cell may be settled differently for different look-aheads.
    ///
    /// Being empty counts as different: a later state must learn whether it is, to merge safely.
    fn can_vary(&self, annotation: &Annotation) -> bool {
        const MOST_TRIED: usize = 6;
        let all = &annotation.contributions;
        let open = all.iter().filter(|(_, condition)| *condition != Condition::Always).count();
        if open == 0 || open > MOST_TRIED {
            return open > 0;
        }
        let mut outcomes = (0..1u32 << open).map(|mut choice| {
            self.outcome(annotation, |_| {
                let present = choice & 1 == 1;
                choice >>= 1;
                present
            })
        });
        outcomes.next().is_some_and(|first| outcomes.any(|other| other != first))
    }

    /// What the cell does if `holds` says which conditions are met, unless it would be empty.
    fn outcome(
        &self,
        annotation: &Annotation,
        mut holds: impl FnMut(&[usize]) -> bool,
    ) -> Option<Action> {
        let present = annotation.contributions.iter().filter(|(_, condition)| match condition {
            Condition::Always => true,
            Condition::Kernel(items) => holds(items),
        });
        let reductions = present.map(|&(production, _)| production).collect_vec();
        let (state, terminal) = annotation.cell;
        let decision = self.referee.settle(state, terminal, reductions);
        (decision.settled != Settled::Empty).then_some(decision.action)
    }

    fn compatible(&self, core: StateId, a: &Lookaheads, b: &Lookaheads) -> bool {
        a == b
            || self.annotations[core].iter().all(|annotation| {
                let [a, b] = [a, b].map(|lookaheads| {
                    let has = |&index: &usize| lookaheads[index].contains(annotation.cell.1);
                    self.outcome(annotation, |items| items.iter().any(has))
                });
                a.is_none() || b.is_none() || a == b
            })
    }
}

impl Policy for Annotated<'_> {
    fn carried(&self, from: StateId, lookaheads: &[TerminalSet], to: StateId) -> Lookaheads {
        let (cfg, cores) = (self.flows.cfg, self.flows.automaton);
        if self.relevant[to].is_empty() {
            return Vec::new();
        }
        let mut lookaheads = lookaheads.to_vec();
        lookaheads.resize(cores.states[from].kernel.len(), cfg.no_terminals());
        let items = cores.states[to].kernel.iter().zip(&self.relevant[to]);
        let carried = items.map(|(item, relevant)| {
            self.flows.lookahead(from, item.retreated(), &lookaheads).intersection(relevant)
        });
        carried.collect_vec()
    }

    fn place(
        &mut self,
        splits: &IdVec<StateId, Split>,
        core: StateId,
        lookaheads: &Lookaheads,
        current: Option<StateId>,
    ) -> StateId {
        let mut copies = current.iter().chain(&self.copies[core]);
        let fitting =
            copies.find(|&&copy| self.compatible(core, &splits[copy].lookaheads, lookaheads));
        fitting.copied().unwrap_or_else(|| {
            self.copies[core].push(splits.next_id());
            splits.next_id()
        })
    }
}
