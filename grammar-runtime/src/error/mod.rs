//! What a failed parse gives.
//!
//! The driver stops with a [`Fault`], and completes that to a [`Diagnosis`]. With the grammar's
//! types it is an [`Error`], and with its names a [`Report`], which has the words for it.

mod describe;
mod diagnosis;
mod edit;
mod essentials;
mod excerpt;
mod expected;
mod fault;
mod hint;
#[cfg(any(feature = "annotate-snippets", feature = "miette"))]
mod interop;
mod listing;
mod render;
mod report;
#[cfg(feature = "serde")]
mod serialize;
mod typed;
mod width;

pub use describe::{Describe, ErrorTraits, ViaDebug, ViaDisplay, ViaError, ViaNothing, Wording};
pub use diagnosis::{Diagnosis, Edits};
pub use edit::{Edit, Repair};
pub use essentials::Essentials;
pub use expected::Expected;
pub use fault::{Cause, ErrorKind, Fault};
pub use hint::closest_hint;
pub(crate) use hint::hint_for;
pub use render::Rendered;
pub use report::Report;
pub use typed::{Error, Message};
