//! Python 3.13, parsed into a typed syntax tree with spans.
//!
//! It refuses what CPython's `ast.parse` refuses. Like that, it resolves no names and knows no
//! scopes, so it takes a `return` outside a function. The input is text already, so a `coding`
//! comment means nothing to [`parse`]; for a file, there is [`check_declared_encoding`].
//!
//! Where it differs from CPython 3.13.0:
//!
//! | | Here | CPython |
//! |---|---|---|
//! | Open brackets; open blocks | 255; 128 | 200; 99 |
//! | Height of an expression | [`MAX_HEIGHT`] | what its stack allows |
//! | Unicode, for names and `\N{...}` | that of the crates used | 15.1 |
//! | Spaces and hyphens in an alias, as in `\N{BYTEORDER MARK}` | are overlooked | count |
//! | A line of only `\`, not indented | is not indented | is indented as the next |
//! | Escapes in the format of a raw f-string | stay, and `\N{a}` is no field | are decoded |

pub mod ast;
mod build;
mod checks;
mod children;
mod encoding;
mod literals;
pub mod nodes;
mod strings;
mod syntax;

pub use build::MAX_HEIGHT;
pub use checks::Invalid;
pub use encoding::check_declared_encoding;
pub use syntax::{Grammar, Terminal, parse};
