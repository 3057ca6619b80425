//! Keeping a tree and its errors up to date while the text is edited.
//!
//! The parse is kept as *segments* of 24 to 256 tokens. Each is a fact: from this state of the
//! parser and lexer, this text gives these chunks of the tree, and the state that the next starts in.
//!
//! ```text
//!            edit
//!             v
//! [ clean ][ dirty ][ clean ][ clean ]     Parsing starts again from the state of the dirty segment,
//!          '---------------->              and stops where it meets a clean one in that one's state.
//! ```
//!
//! A segment is *dirty* if the lexer looked at edited text for it. Reuse by state and by what was
//! looked at is as in Wagner and Graham, "Efficient and flexible incremental parsing"; but a segment is
//! a stretch of the parser's work and no subtree, so long lists and chains need no balancing.
//!
//! An error is an *incident*: the patches that recovery chose, with all that it looked at to choose
//! them. An edit elsewhere only moves it. Otherwise it is forgotten, its segments become dirty, and if
//! the parse fails there again, the same code as in a fresh parse handles it from a nearby segment.

mod expect;
mod incident;
mod language;
mod parsed;
mod reparse;
mod segment;
mod update;
mod watch;

pub use language::Language;
pub use parsed::{Parsed, Replacement};
pub use watch::Watched;
