//! The table formats of both parser families, and the interpreter of each.
//!
//! An [`Automaton`] takes one terminal at a time. It knows nothing of where terminals come from,
//! or what a reduction computes ([`Sink`]).

mod cells;
mod forks;
mod interface;
mod ll;
mod lr;
mod productions;
mod sink;
mod states;
mod trial;

pub use cells::{ACCEPT, Cells, PackedCells, REJECT};
#[cfg(feature = "alloc")]
pub(crate) use forks::Move;
pub use forks::{ForkTable, Forks, Ties};
pub use interface::{Automaton, MAX_LOOKAHEAD, Next, Step};
pub use ll::{LlTable, Opcode};
pub use lr::{LrTable, MAX_SPECIALISED};
pub use productions::Productions;
pub use sink::{Halt, Reduced, Silent, Sink};
pub use states::{State, States};
pub(crate) use trial::{quick_trial, trial};
