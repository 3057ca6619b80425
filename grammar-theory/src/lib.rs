//! Plain grammars and patterns, the tables that are built from them, and the reasons for conflicts.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.
//!
//! This is the half of `grammar-core` that knows nothing of Rust's tokens. It is a crate of its own
//! so that it need not wait for `syn` in a clean build.

pub mod cfg;
pub mod diagnostic;
pub mod explain;
pub mod lexer;
pub mod ll;
pub mod lr;
pub mod options;
pub mod tables;
pub mod transform;
pub mod util;
