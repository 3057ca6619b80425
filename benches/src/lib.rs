//! The same jobs, done by grammar and by its peers.

pub mod allocator;
pub mod forks;
pub mod inputs;
pub mod json;
pub mod layout;
pub mod lua;
pub mod python;
pub mod recovery;
pub mod timing;
pub mod trees;
pub mod ways;
