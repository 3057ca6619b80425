//! Going on after errors, by *patching* the tokens so that they parse.
//!
//! Take `( a b )`, where a list needs commas. [`find_patches`] parses it with no actions, stops at
//! `b`, reports the error, and decides on the patch "before token 2, insert `,`". Then an ordinary
//! parse runs on a [`Patched`] source, which gives `( a , b )`. So a search can go back before an
//! error freely, actions never see a broken phrase, and nothing here depends on the family of parser.
//!
//! For each error it tries the grammar's `error` alternatives, then a repair, then panic mode. Only
//! the last may do what no patch expresses, which loses the value.
//!
//! No action may run before it is known whether a patch will change its tokens. So that valid input
//! need not be read twice, a first parse records what it does on a `Tape`, to be played if it succeeds.

mod checkpoint;
mod error_symbol;
mod find;
#[cfg(feature = "alloc")]
mod ledger;
mod marks;
#[cfg(feature = "alloc")]
mod mistakes;
mod panic_mode;
mod patch;
mod refused;
#[cfg(feature = "alloc")]
mod repair;
#[cfg(feature = "alloc")]
mod tree;
#[cfg(feature = "alloc")]
mod widening;

#[cfg(feature = "alloc")]
pub(crate) use checkpoint::Resumption;
pub use find::find_patches;
#[cfg(feature = "alloc")]
pub(crate) use ledger::{Handling, Ledger, Stop};
pub use patch::Patches;
pub(crate) use patch::Reader;
