//! The grammars of the examples. The programs that run them lie beside `Cargo.toml`.

pub mod calc;
pub mod files;
pub mod indent;
pub mod json;
pub mod lists;
pub mod lua;
pub mod python;
pub mod sql;
pub mod template;
