//! Lossless syntax trees.
//!
//! A tree is stored as its parser made it: a record for each token and each rule, children before
//! their parent. `1 + 2` gives these, where a space is no record but a *gap* between two tokens:
//!
//! ```text
//! NUM  expr  "+"  NUM  expr  expr
//! ```
//!
//! The records are cut into *chunks*. A chunk holds no offset or index that depends on another, so
//! a `Document` can replace some and leave the rest alone, even those with ancestors of what changed.
//!
//! | File | Job |
//! |---|---|
//! | `chunk`, `store`, `minima` | The storage. |
//! | `build` | Fills it, from shifts and reductions. |
//! | `changes` | Tells what differs when chunks are replaced. |
//! | `links` | Finds the relatives of a record. |
//! | `gaps` | Makes leaves of the text between tokens. |
//! | `node`, `navigate`, `walk`, `whole` | What users see: records and those leaves alike. |
//! | `view` | Finds the children that a binding stands for. |

mod build;
mod changes;
mod chunk;
mod display;
mod draft;
mod gaps;
mod links;
mod minima;
mod navigate;
mod node;
#[cfg(feature = "serde")]
mod serialize;
mod store;
mod view;
mod walk;
mod whole;

pub use build::TreeBuilder;
pub(crate) use chunk::{Chunk, MAX_OFFSET};
pub(crate) use draft::Writer;
pub use node::{Node, NodeKind};
pub(crate) use store::Store;
pub use view::{Form, FromPart, Items, Part, Viewed, alternative_of, binding, only_child, rule_of};
pub use walk::{Children, Event, Walk};
pub use whole::Tree;
