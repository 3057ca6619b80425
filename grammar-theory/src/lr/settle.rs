//! Choosing among the actions of one cell: by precedence, then `#[prefer]`, then `#[fork]`, or as yacc would.

use super::{Automaton, Item, Owners, StateId};
use crate::cfg::{AlternativeId, Associativity, Cfg, ProductionId, Sets, Symbol, TerminalId};
use crate::util::{CollectVec, PutInOrder};
use std::cmp::{Ordering, Reverse};

/// What a parser does with a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Take it, and enter this state.
    Shift(StateId),
    /// Reduce this production first.
    Reduce(ProductionId),
    /// Refuse it.
    Error,
}

/// How a cell came to have one action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    /// It had none.
    Empty,
    /// It had only one, or precedence left only one.
    Precedence,
    /// By `#[prefer]`.
    Preference,
    /// The parser does all that is left. The cell's action is only the first of that.
    Fork,
    /// It is a conflict. The shift wins, or else the earliest production.
    Default,
}

/// A cell with several possible actions, and the one that it got.
#[derive(Clone, Debug)]
pub struct Decision {
    /// The cell's state.
    pub state: StateId,
    /// The cell's terminal.
    pub terminal: TerminalId,
    /// Every reduction that the automaton allows.
    pub candidates: Vec<ProductionId>,
    /// The reductions whose precedence was weighed against the terminal's, with a result.
    pub weighed: Vec<ProductionId>,
    /// Whether a shift is left after precedence.
    pub shifts: bool,
    /// The reductions that are left after precedence.
    pub reductions: Vec<ProductionId>,
    /// What the parser does.
    pub action: Action,
    /// Why.
    pub settled: Settled,
}

impl Decision {
    /// What messages call this kind of conflict.
    pub fn kind(&self) -> &'static str {
        if self.shifts { "shift/reduce" } else { "reduce/reduce" }
    }

    /// All that the parser does, of which there are several at a fork.
    pub fn actions(&self) -> Vec<Action> {
        let forks = self.reductions.iter().filter(|_| self.settled == Settled::Fork);
        let others = forks.map(|&production| Action::Reduce(production));
        [self.action].into_iter().chain(others.filter(|&other| other != self.action)).collect_vec()
    }

    /// Whether nothing that the user wrote settles it.
    pub fn is_conflict(&self) -> bool {
        self.settled == Settled::Default
    }
}

/// Settles the cells of one automaton.
pub(super) struct Referee<'a> {
    cfg: &'a Cfg,
    pub(super) sets: &'a Sets,
    automaton: &'a Automaton,
    /// Only if some alternative is preferred, or some but not all fork.
    owners: Option<Owners<'a>>,
    forks_everywhere: bool,
}

impl<'a> Referee<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let mut attributes = cfg.alternatives.iter().map(|alternative| alternative.attributes);
        let forks_everywhere = cfg.forks_everywhere();
        let asks = attributes.any(|each| each.preferred || (each.forks && !forks_everywhere));
        Self {
            cfg,
            sets,
            automaton,
            owners: asks.then(|| Owners::new(cfg, automaton)),
            forks_everywhere,
        }
    }

    /// Decides between `candidates`, in order, and the state's shift of `terminal` if it has one.
    pub(super) fn settle(
        &self,
        state: StateId,
        terminal: TerminalId,
        candidates: Vec<ProductionId>,
    ) -> Decision {
        let mut shift = self.automaton.states[state].target(Symbol::Terminal(terminal));
        let (mut reductions, mut weighed, mut refused) = (Vec::new(), Vec::new(), false);
        // As in Bison, once a reduction has beaten the shift, later ones are not weighed against it.
        for &production in &candidates {
            let winner = shift.and_then(|_| weigh(self.cfg, production, terminal));
            weighed.extend(winner.map(|_| production));
            if matches!(winner, None | Some(Winner::Reduce)) {
                reductions.push(production);
            }
            if matches!(winner, Some(Winner::Reduce | Winner::Neither)) {
                shift = None;
            }
            refused |= winner == Some(Winner::Neither);
        }
        let by_default =
            shift.map(Action::Shift).or(reductions.first().map(|&p| Action::Reduce(p)));
        let (mut action, settled) = match by_default {
            None if !refused => (Action::Error, Settled::Empty),
            None => (Action::Error, Settled::Precedence),
            Some(only) if reductions.len() + usize::from(shift.is_some()) == 1 => {
                (only, Settled::Precedence)
            }
            Some(first) => match self.preferred(state, terminal, shift, &reductions) {
                Some(preferred) => (preferred, Settled::Preference),
                None if !refused && self.forks(state, terminal, shift.is_some(), &reductions) => {
                    (first, Settled::Fork)
                }
                None => (first, Settled::Default),
            },
        };
        if refused {
            action = Action::Error;
        }
        Decision {
            state,
            terminal,
            candidates,
            weighed,
            shifts: shift.is_some(),
            reductions,
            action,
            settled,
        }
    }

    /// Whether an alternative with `#[fork]` takes part in a conflict. It does if one of the choices
    /// is its own, or if it starts with or waits for what some of them lead to, and not all.
    fn forks(
        &self,
        state: StateId,
        terminal: TerminalId,
        shifts: bool,
        reductions: &[ProductionId],
    ) -> bool {
        let (cfg, items) = (self.cfg, &self.automaton.items);
        let Some(owners) = self.owners.as_ref().filter(|_| !self.forks_everywhere) else {
            return self.forks_everywhere;
        };
        let mut choices: Vec<Vec<Item>> =
            reductions.iter().map(|&id| vec![items.last(cfg, id)]).collect_vec();
        choices.extend(shifts.then(|| owners.shifting(state, terminal)));
        let forks = |&id: &AlternativeId| cfg.alternatives[id].attributes.forks;
        if owners.alternatives(state, choices.concat()).iter().any(forks) {
            return true;
        }
        // Between the alternatives of one rule, what waits for that rule has no say.
        let own = owners.productions(state, choices.concat());
        let is_within_one_rule =
            own.iter().all(|&id| cfg.productions[id].rule == cfg.productions[own[0]].rule);
        let above = choices.iter().map(|choice| owners.waiting_for(state, choice)).collect_vec();
        let telling =
            above.iter().flatten().filter(|item| !above.iter().all(|all| all.contains(item)));
        let mut alternatives =
            telling.flat_map(|&item| cfg.productions[items.sites[item].production].alternatives());
        !is_within_one_rule && alternatives.any(|id| forks(&id))
    }

    /// The one action that `#[prefer]` picks. Against itself, an alternative takes all that it can.
    fn preferred(
        &self,
        state: StateId,
        terminal: TerminalId,
        shift_target: Option<StateId>,
        candidates: &[ProductionId],
    ) -> Option<Action> {
        let (cfg, owners) = (self.cfg, self.owners.as_ref()?);
        let owners_of = |items: Vec<Item>| {
            let mut alternatives = owners.alternatives(state, items);
            alternatives.retain(|&id| cfg.alternatives[id].attributes.preferred);
            alternatives
        };
        let mut greediest_first = candidates.to_vec();
        greediest_first.put_in_order_by(|&id| {
            (Reverse(cfg.productions[id].symbols.len()), &cfg.productions[id].origin)
        });
        let shift = shift_target.map(|to| {
            (Action::Shift(to), owners_of(owners.continuing(self.sets, state, terminal)))
        });
        let reductions = greediest_first.into_iter().map(|production| {
            (
                Action::Reduce(production),
                owners_of(vec![self.automaton.items.last(cfg, production)]),
            )
        });
        let mut backed =
            shift.into_iter().chain(reductions).filter(|(_, owners)| !owners.is_empty());
        let Some((winner, its_owners)): Option<(_, Vec<AlternativeId>)> = backed.next() else {
            return if shift_target.is_some() {
                None
            } else {
                self.preferred_above(owners, state, candidates)
            };
        };
        backed.all(|(_, owners)| owners.iter().all(|id| its_owners.contains(id))).then_some(winner)
    }

    /// Among reductions that are not preferred themselves, the one that a preferred alternative
    /// waits for while it does not wait for the others, as in `#[prefer] a, b`.
    fn preferred_above(
        &self,
        owners: &Owners<'_>,
        state: StateId,
        reductions: &[ProductionId],
    ) -> Option<Action> {
        let (cfg, items) = (self.cfg, &self.automaton.items);
        let above = reductions
            .iter()
            .map(|&production| owners.ancestors(state, items.last(cfg, production)))
            .collect_vec();
        let backed = above.iter().zip(reductions).flat_map(|(own, &reduction)| {
            let own = own
                .iter()
                .filter(|item| above.iter().filter(|all| all.contains(item)).count() == 1);
            let productions = own.map(|&item| items.sites[item].production);
            let preferred = productions.filter(|&production| {
                cfg.alternatives[cfg.alternative_of(production)].attributes.preferred
            });
            preferred.map(move |production| {
                (cfg.alternative_of(production), &cfg.productions[production].origin, reduction)
            })
        });
        let backed = backed.collect_vec();
        let &(alternative, _, winner) = backed.iter().min()?;
        backed
            .iter()
            .all(|other| other.0 == alternative || other.2 == winner)
            .then_some(Action::Reduce(winner))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Shift,
    Reduce,
    Neither,
}

/// What precedence says of reducing `production` against shifting `terminal`, if anything.
fn weigh(cfg: &Cfg, production: ProductionId, terminal: TerminalId) -> Option<Winner> {
    let level = cfg.terminals[terminal].level?;
    match (cfg.precedence(production)?.cmp(&level), cfg.levels[level].associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Precedence) => None,
    }
}
