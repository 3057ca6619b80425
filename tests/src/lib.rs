//! The samples in the manual, as doctests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}
#[doc = include_str!("../../docs/algorithms.md")]
mod algorithms {}
#[doc = include_str!("../../docs/api.md")]
mod api {}
#[doc = include_str!("../../docs/conflicts.md")]
mod conflicts {}
#[doc = include_str!("../../docs/documents.md")]
mod documents {}
#[doc = include_str!("../../docs/errors.md")]
mod errors {}
#[doc = include_str!("../../docs/forks.md")]
mod forks {}
#[doc = include_str!("../../docs/language.md")]
mod language {}
#[doc = include_str!("../../docs/no-std.md")]
mod no_std {}
#[doc = include_str!("../../docs/parts.md")]
mod parts {}
#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}
#[doc = include_str!("../../docs/trees.md")]
mod trees {}
#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}
