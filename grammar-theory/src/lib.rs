//! Plain grammars, and the tables that are built from them.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.
//!
//! It knows nothing of Rust's tokens or of the runtime, so a clean build compiles it beside `syn` and
//! `grammar-runtime`, and not after them. `grammar-core` re-exports its modules.

pub mod cfg;
pub mod diagnostic;
pub mod ll;
pub mod lr;
pub mod options;
pub mod tables;
pub mod transform;
pub mod util;
