//! Collections and graph algorithms that know nothing of grammars.
//!
//! Cargo builds a procedural macro unoptimised, so the hottest operations here are plain loops
//! over words and are inlined by force.

pub mod graph;
mod hash;
mod id;
mod id_set;
mod lean;
mod spelling;

pub use crate::define_id;
pub use hash::{FastMap, FastSet, Interner, MapEntry};
pub use id::{Id, IdVec};
pub use id_set::IdSet;
pub use lean::{CollectVec, PutInOrder};
pub use spelling::{closest, join_with};
