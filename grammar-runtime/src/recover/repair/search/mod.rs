//! A beam search for the cheapest reading.
//!
//! The unedited reading goes from the first place to the error, and at each place that the survey has
//! listed, edited readings branch from it. All move on together, so that they have paid for the same
//! text when they are compared. One drops out when it fails, falls far behind, or comes to the same
//! configuration as a cheaper one. That usually leaves one within a statement; two that differ in
//! nesting are told apart by the next lines, or without indentation by the rest of the input.

mod beam;
mod branch;
mod choice;
mod menu;
mod state;

pub(super) use state::{Effort, Search};
