//! LR automata, and the tables that come of settling their conflicts.
//!
//! Every construction starts from the LR(0) automaton. `ielr1` and `lr1` split its states; then
//! each reduction gets its look-ahead; then conflicts are settled.

mod automaton;
mod flow;
mod ielr;
mod items;
mod lalr;
mod lr0;
mod owners;
mod settle;
mod split;
mod table;
mod write_out;

pub use automaton::{Automaton, MAX_STATES, Reduction, State, StateId};
pub use items::{Item, Items};
pub use owners::Owners;
pub use settle::{Action, Decision, Settled};
pub use table::Table;
pub use write_out::build_written_out;

use crate::cfg::{Cfg, Sets};
use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::options::Construction;
use crate::util::IdSet;

/// Builds the automaton of `cfg`, which must have no useless productions.
///
/// # Errors
/// If it has more than [`MAX_STATES`] states.
pub fn build(cfg: &Cfg, sets: &Sets, construction: Construction) -> Result<Automaton, Diagnostic> {
    let too_large = |built: Construction| {
        let problem = Problem::AutomatonTooLarge { algorithm: built.name(), limit: MAX_STATES };
        let error = problem.at(Location::WHOLE);
        match built {
            Construction::Lr1 => error.with_help("`ielr1` parses the same with far fewer states"),
            _ => error,
        }
    };
    let mut automaton = lr0::build(cfg).ok_or_else(|| too_large(Construction::Lr0))?;
    match construction {
        Construction::Lr0 => {
            let all = IdSet::of(cfg.terminals.len(), cfg.terminals.ids());
            automaton.set_lookaheads(|_| all.clone());
        }
        Construction::Slr1 => {
            automaton
                .set_lookaheads(|production| sets.follow[cfg.productions[production].rule].clone());
        }
        Construction::Lalr1 => lalr::add_lookaheads(cfg, sets, &mut automaton),
        Construction::Ielr1 => {
            automaton = ielr::build(cfg, sets, automaton).ok_or_else(|| too_large(construction))?;
        }
        Construction::Lr1 => {
            automaton =
                split::canonical(cfg, sets, &automaton).ok_or_else(|| too_large(construction))?;
        }
    }
    Ok(automaton)
}
