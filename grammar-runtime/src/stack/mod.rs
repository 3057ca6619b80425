//! The stacks of a parse, which need no allocator.

mod capacity;
mod storage;
#[cfg(test)]
mod tests;

pub use capacity::{Capacity, Entries};
pub use storage::{Full, mismatch};
pub(crate) use storage::{Stack, Storage};
