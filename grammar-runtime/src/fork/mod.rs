//! Following several readings at once, until one is left.
//!
//! At a fork the parser's stack is frozen, and a graph of states grows over it (Tomita, "Efficient
//! parsing for natural language"). No action runs there: tokens wait, with their values. Once the
//! graph is one stack again, its choices are handed to the plain parser, which takes the tokens anew.
//! A short fork gets by with `lanes` in place of the graph.
//!
//! ```text
//!                    .- ty ---- "*" - ID -.
//! frozen stack - ID <                      > - ";" - statement     the choices of the higher rank
//!                    '- expr -- "*" - ID -'
//! ```

mod advance;
mod graph;
mod lanes;
mod region;
mod survivor;

pub use advance::{Advanced, Scratch};
pub use graph::{EdgeId, Frozen, Graph, Phrase as Reading};
pub(crate) use region::{Forked, Locating, Region};
