//! The same jobs, done by grammar and by its peers.

pub mod inputs;
pub mod json;
pub mod lua;
pub mod timing;
pub mod ways;
