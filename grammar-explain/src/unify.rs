//! Finding one example that has two derivations, one for each choice of a conflict.
//!
//! This follows Isradisaikul and Myers, "Finding counterexamples from parsing conflicts": two
//! parsers are run outwards from the conflict, on the same symbols, until both have completed the
//! same rule. It departs from the paper in two points. What lies before the conflict is kept as a
//! *set* of states, so going back never branches. And each parser is just the list of symbols that
//! it still has to match, so a shared rule is passed without looking inside it.

use super::Choice;
use super::derivation::Derivation;
use super::paths::Backwards;
use crate::cfg::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::lr::{Item, StateId};
use crate::util::{CollectVec, FastMap, FastSet, Id, IdVec, Interner, PutInOrder, define_id};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

// What each step costs. The cheapest example is found first.
const SYMBOL: usize = 4;
/// A production of one symbol is free, so that many layers of operators are no obstacle.
const PRODUCTION: usize = 1;
/// Looking inside a rule that both parsers could pass is seldom needed.
const NEEDLESS: usize = 8;
/// One parser may get no further behind the other than this, which bounds the cost of a step.
const MAX_GAP: usize = 32;

define_id! {
    /// A list of symbols.
    struct ListId;
    /// What is known of the input before the conflict.
    struct PastId;
    struct NodeId;
}

const EMPTY: ListId = ListId(0);

/// The part of the input before the conflict that either parser's outermost production covers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Past {
    /// The states in which the longer of the two productions may have started.
    states: Vec<StateId>,
    /// The symbols from there to the start of the other.
    gap: Vec<Symbol>,
    /// The parser with the longer one; 0 if there is no gap.
    longer: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    past: PastId,
    /// The rule of each parser's outermost production.
    rules: [RuleId; 2],
    /// What each still has to match.
    rests: [ListId; 2],
    /// Whether the look-ahead has been matched.
    has_moved: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    Pass,
    Ascend(usize, Item),
    Expand(usize, ProductionId),
    Erase(usize),
}

/// What is known of a list of symbols.
struct List {
    split: Option<(Symbol, ListId)>,
    first: TerminalSet,
    /// How many of its symbols cannot be empty.
    solid: usize,
}

/// A caller that a parser can ascend to, the past then, and the symbols that this adds to it.
type Ascent = (Item, PastId, usize);

/// The searches of one automaton, which share what they learn of it.
pub(super) struct Unifier<'a> {
    backwards: &'a Backwards<'a>,
    lists: IdVec<ListId, List>,
    list_ids: FastMap<(Symbol, ListId), ListId>,
    pasts: Interner<PastId, Past>,
    ascents: FastMap<(PastId, usize, RuleId), Rc<[Ascent]>>,
}

/// One search.
struct Search {
    terminal: TerminalId,
    nodes: IdVec<NodeId, (Configuration, Move, Option<NodeId>, usize)>,
    queue: BinaryHeap<Reverse<(usize, NodeId)>>,
    done: FastSet<Configuration>,
}

impl<'a> Unifier<'a> {
    pub(super) fn new(backwards: &'a Backwards<'a>) -> Self {
        let lists = [List { split: None, first: backwards.cfg.no_terminals(), solid: 0 }]
            .into_iter()
            .collect();
        Self {
            backwards,
            lists,
            list_ids: FastMap::default(),
            pasts: Interner::default(),
            ascents: FastMap::default(),
        }
    }

    /// Two derivations of one example, for one of `pairs`. Each configuration uses up one of `steps`.
    pub(super) fn unify(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        pairs: &[[Choice; 2]],
        steps: &mut usize,
    ) -> Option<(usize, [Derivation; 2])> {
        let Backwards { cfg, sets, table, .. } = self.backwards;
        let items = &table.automaton.items;
        let mut search = Search {
            terminal,
            nodes: IdVec::default(),
            queue: BinaryHeap::new(),
            done: FastSet::default(),
        };
        let starts =
            pairs.iter().map(|pair| pair.map(|choice| self.backwards.item(choice))).collect_vec();
        for &start in &starts {
            let here = Past { states: vec![state], gap: Vec::new(), longer: 0 };
            let (past, added) = self.go_back(here, 0, start[0]);
            let (past, more) = self.go_back(past, 1, start[1]);
            let rests = start.map(|item| self.list(items.rest(cfg, item), EMPTY));
            let configuration = Configuration {
                past: self.pasts.intern(past),
                rules: start.map(|item| items.rule(cfg, item)),
                rests,
                has_moved: false,
            };
            self.offer(
                &mut search,
                configuration,
                Move::Start(start),
                None,
                SYMBOL * (added + more),
            );
        }
        let found = loop {
            let Reverse((_, node)) =
                search.queue.pop().filter(|_| search.nodes.len() < *steps).or_else(|| {
                    *steps = steps.saturating_sub(search.nodes.len());
                    None
                })?;
            let now = search.nodes[node].0;
            if !search.done.insert(now) {
                continue;
            }
            let is_level =
                self.pasts.values[now.past].gap.is_empty() && now.rules[0] == now.rules[1];
            if is_level
                && now.rests == [EMPTY; 2]
                && (now.has_moved || sets.follow[now.rules[0]].contains(terminal))
            {
                break node;
            }
            self.successors(&mut search, node);
        };
        *steps = steps.saturating_sub(search.nodes.len());
        let mut moves: Vec<Move> = std::iter::successors(Some(found), |&node| search.nodes[node].2)
            .map(|node| search.nodes[node].1)
            .collect_vec();
        let Some(Move::Start(start)) = moves.pop() else {
            unreachable!("every search begins with a start")
        };
        Some((
            starts.iter().position(|&each| each == start)?,
            self.replay(start, moves.into_iter().rev()),
        ))
    }

    fn replay(&self, start: [Item; 2], moves: impl Iterator<Item = Move>) -> [Derivation; 2] {
        let Backwards { cfg, table, fillers, .. } = self.backwards;
        let mut derivations = start.map(|item| Derivation::new(cfg, &table.automaton.items, item));
        for step in moves {
            match step {
                Move::Start(_) => {}
                Move::Pass => derivations.iter_mut().for_each(Derivation::pass),
                Move::Ascend(side, caller) => {
                    derivations[side].ascend(cfg, &table.automaton.items, caller)
                }
                Move::Expand(side, production) => derivations[side].expand(cfg, production),
                Move::Erase(side) => derivations[side].erase(fillers),
            }
        }
        derivations
    }

    fn successors(&mut self, search: &mut Search, node: NodeId) {
        let Backwards { cfg, sets, table, .. } = self.backwards;
        let now = search.nodes[node].0;
        let splits = now.rests.map(|rest| self.lists[rest].split);
        let with = |side: usize, rest| {
            let mut next = now;
            next.rests[side] = rest;
            next
        };
        let cost_of = |production: ProductionId| {
            if cfg.productions[production].symbols.len() > 1 { PRODUCTION } else { 0 }
        };
        let mut is_shared = false;
        if let [Some((first, first_rest)), Some((second, second_rest))] = splits
            && first == second
        {
            is_shared = now.has_moved || first.rule().is_none();
            if is_shared {
                let next =
                    Configuration { rests: [first_rest, second_rest], has_moved: true, ..now };
                self.offer(search, next, Move::Pass, Some(node), SYMBOL);
            }
        }
        for side in 0..2 {
            match splits[side] {
                Some((Symbol::Terminal(_), _)) => {}
                Some((symbol @ Symbol::Rule(rule), rest)) => {
                    let cost = if is_shared { NEEDLESS } else { 0 };
                    if sets.is_nullable(symbol) {
                        self.offer(
                            search,
                            with(side, rest),
                            Move::Erase(side),
                            Some(node),
                            cost + PRODUCTION,
                        );
                    }
                    // Until the other parser has something to match, there is nothing to steer by.
                    for &production in
                        cfg.rules[rule].productions.iter().filter(|_| splits[1 - side].is_some())
                    {
                        if !cfg.productions[production].symbols.is_empty() {
                            let next =
                                with(side, self.list(&cfg.productions[production].symbols, rest));
                            self.offer(
                                search,
                                next,
                                Move::Expand(side, production),
                                Some(node),
                                cost + cost_of(production),
                            );
                        }
                    }
                }
                None => {
                    // When both are done, the one that covers less must catch up first.
                    let past = &self.pasts.values[now.past];
                    if splits[1 - side].is_none() && !past.gap.is_empty() && past.longer == side {
                        continue;
                    }
                    for &(caller, past, added) in
                        self.ascents(now.past, side, now.rules[side]).iter()
                    {
                        let items = &table.automaton.items;
                        let mut next =
                            with(side, self.list(items.rest(cfg, caller.advanced()), EMPTY));
                        (next.past, next.rules[side]) = (past, items.rule(cfg, caller));
                        self.offer(
                            search,
                            next,
                            Move::Ascend(side, caller),
                            Some(node),
                            cost_of(items.sites[caller].production) + SYMBOL * added,
                        );
                    }
                }
            }
        }
    }

    /// Queues `next`, unless its two parsers cannot take the same terminal.
    fn offer(
        &self,
        search: &mut Search,
        next: Configuration,
        step: Move,
        from: Option<NodeId>,
        cost: usize,
    ) {
        let lists = next.rests.map(|rest| &self.lists[rest]);
        let follow = |side: usize| {
            Some(&self.backwards.sets.follow[next.rules[side]]).filter(|_| lists[side].solid == 0)
        };
        let possible =
            [0, 1].map(|side| [Some(&lists[side].first), follow(side)].into_iter().flatten());
        let can_agree = match next.has_moved {
            true => {
                next.rests == [EMPTY; 2]
                    || possible[0].clone().any(|a| possible[1].clone().any(|b| a.intersects(b)))
            }
            false => {
                possible.into_iter().all(|mut sets| sets.any(|set| set.contains(search.terminal)))
            }
        };
        if can_agree && !search.done.contains(&next) {
            let cost = cost + from.map_or(0, |from| search.nodes[from].3);
            let node = search.nodes.push((next, step, from, cost));
            search.queue.push(Reverse((cost + SYMBOL * lists[0].solid.max(lists[1].solid), node)));
        }
    }

    /// `symbols`, and then `rest`.
    fn list(&mut self, symbols: &[Symbol], rest: ListId) -> ListId {
        let Backwards { cfg, sets, .. } = self.backwards;
        symbols.iter().rev().fold(rest, |rest, &symbol| {
            *self.list_ids.entry((symbol, rest)).or_insert_with(|| {
                let is_nullable = sets.is_nullable(symbol);
                let mut first =
                    if is_nullable { self.lists[rest].first.clone() } else { cfg.no_terminals() };
                sets.add_first(&[symbol], &mut first);
                self.lists.push(List {
                    split: Some((symbol, rest)),
                    first,
                    solid: self.lists[rest].solid + usize::from(!is_nullable),
                })
            })
        })
    }

    /// The items that may wait for `rule` where the production of parser `side` started.
    fn ascents(&mut self, id: PastId, side: usize, rule: RuleId) -> Rc<[Ascent]> {
        if let Some(known) = self.ascents.get(&(id, side, rule)) {
            return known.clone();
        }
        let past = self.pasts.values[id].clone();
        let states = &self.backwards.table.automaton.states;
        let gap = if past.longer == side { &[][..] } else { &past.gap };
        let mut callers = FastMap::<Item, Vec<StateId>>::default();
        for &origin in &past.states {
            let start = gap.iter().try_fold(origin, |state, &symbol| states[state].target(symbol));
            for caller in
                start.into_iter().flat_map(|start| self.backwards.waiting_for(start, rule))
            {
                callers.entry(caller).or_default().push(origin);
            }
        }
        let mut callers = callers.into_iter().collect_vec();
        callers.put_in_order_by(|(caller, _)| *caller);
        let ascents = callers.into_iter().filter_map(|(caller, states)| {
            let (past, added) = self.go_back(Past { states, ..past.clone() }, side, caller);
            (past.gap.len() <= MAX_GAP.max(added)).then(|| (caller, self.pasts.intern(past), added))
        });
        let ascents: Rc<[Ascent]> = ascents.collect();
        self.ascents.insert((id, side, rule), ascents.clone());
        ascents
    }

    /// Moves the start of parser `side` back to that of `item`, and counts the symbols that are new.
    fn go_back(&self, mut past: Past, side: usize, item: Item) -> (Past, usize) {
        let site = self.backwards.table.automaton.items.sites[item];
        let mut added = 0;
        for &symbol in
            self.backwards.cfg.productions[site.production].symbols[..site.position].iter().rev()
        {
            if past.longer != side && past.gap.pop().is_some() {
                continue;
            }
            past.states = past
                .states
                .iter()
                .flat_map(|&state| &self.backwards.predecessors[state])
                .copied()
                .collect_vec();
            past.states.put_in_order_by(|state| state.index());
            past.states.dedup();
            past.gap.insert(0, symbol);
            (past.longer, added) = (side, added + 1);
        }
        (Past { longer: if past.gap.is_empty() { 0 } else { past.longer }, ..past }, added)
    }
}
