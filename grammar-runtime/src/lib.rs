//! The runtime for parsers made by `grammar!`. The crate `grammar` has all its names, and the manual.
//!
//! A generated `parse` function returns this crate's [`Error`], and each function of the generated
//! `Grammar` returns a [`Parser`] or, with a lexer of your own, a [`TokenParser`].
//!
//! The crate is `no_std` and has no required dependency. A parse does not recurse on its input: it
//! keeps a stack of its own in an inline array. With the default feature `alloc` that spills to
//! the heap when it is full; without it, that is [`ErrorKind::TooDeep`].

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

/// `Debug` for a type whose fields would tell users nothing.
macro_rules! opaque_debug {
    ([$($generics:tt)*] $name:ident $($arguments:tt)*) => {
        impl<$($generics)*> core::fmt::Debug for $name $($arguments)* {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

/// Gives its items, or where there are no trees one error that says so.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! with_trees {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! with_trees {
    ($($items:tt)*) => {
        ::core::compile_error!("`#![nodes]` is for trees, which need the feature `alloc`");
    };
}

mod api;
mod automaton;
mod bits;
#[cfg(feature = "alloc")]
mod document;
mod drive;
mod error;
#[cfg(feature = "alloc")]
mod fork;
mod indentation;
mod input;
mod lex;
#[cfg(feature = "alloc")]
mod line_index;
mod rarely;
mod recover;
mod span;
mod stack;
mod token;
#[cfg(feature = "alloc")]
mod tree;
mod vocabulary;
mod words;

#[cfg(feature = "alloc")]
pub use api::{Document, Recovered};
pub use api::{Errors, Parser, Push, SpannedToken, TokenParser, TokenPush, Tokens};
pub use error::{Edit, Error, ErrorKind, Expected, Message, Rendered, Repair};
pub use input::Input;
#[cfg(feature = "alloc")]
pub use line_index::{LineIndex, Position};
pub use span::Span;
#[cfg(feature = "alloc")]
pub use tree::{Children, Event, Items, Node, NodeKind, Tree, Walk};
pub use vocabulary::TerminalKind;

/// What generated code and `grammar-core` build on. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::{Actions, Entry, Errors, External, Lexicon, Shift, Tables};
    pub use crate::api::{DeclareTypeErrorInTheGrammar, FromKeyword, Shared, Untyped};
    pub use crate::api::{List, Vec, extend, find_literal, is_flagged};
    pub use crate::api::{Reducer, failed, proceed, reduce_by, reducers};
    pub use crate::automaton::{ACCEPT, Cells, LlTable, LrTable, Opcode, PackedCells, REJECT};
    pub use crate::automaton::{Automaton, Halt, Next, Silent, Sink, Step};
    pub use crate::automaton::{ForkTable, Forks, Productions, Ties};
    pub use crate::automaton::{MAX_LOOKAHEAD, MAX_SPECIALISED, State, States};
    pub use crate::bits::members;
    #[cfg(feature = "alloc")]
    pub use crate::document::{Language, Parsed, Replacement, Watched};
    #[cfg(feature = "alloc")]
    pub use crate::drive::WithTrivia;
    pub use crate::drive::{Extent, Listed, Operands, Parse, Read, Source, Speculation, Text};
    pub use crate::drive::{FORKS, Followers, RecoveryTable, Settings, Syntax};
    pub use crate::drive::{KEYWORD_WEIGHT, PUNCTUATION_WEIGHT, VALUE_WEIGHT};
    pub use crate::error::{Cause, Diagnosis, Edits, Essentials, Fault, Report, closest_hint};
    pub use crate::error::{Describe, ErrorTraits, ViaDebug, ViaDisplay, ViaError, ViaNothing};
    #[cfg(feature = "alloc")]
    pub use crate::fork::{Advanced, EdgeId, Frozen, Graph, Reading, Scratch};
    pub use crate::lex::{Anchor, Assertion, Condition, Conditions, Indentation, Layout};
    pub use crate::lex::{Keyword, Keywords, LexFault, Lexer, LexerTable, ModeChange, Outcome};
    pub use crate::lex::{MAX_LEVELS, Run, Scanned, Scanner, Steer, Width, byte_at, token};
    pub use crate::recover::{Patches, find_patches};
    pub use crate::stack::{Entries, Full, mismatch};
    pub use crate::token::{CanTake, END, ERROR, NONE, TerminalIndex, Token};
    #[cfg(feature = "alloc")]
    pub use crate::tree::{Form, FromPart, Items, Node, Part, TreeBuilder};
    #[cfg(feature = "alloc")]
    pub use crate::tree::{Viewed, alternative_of, binding, only_child, rule_of};
    pub use crate::vocabulary::{Found, Hint, Meant, Phrase, Places, Vocabulary};
    pub use crate::with_trees;
    pub use crate::words::Words;

    /// Whether the feature `alloc` is on.
    pub const HAS_ALLOC: bool = cfg!(feature = "alloc");

    // The user's scope may lack these names, or give them other meanings.
    pub use crate::span::Span;
    pub use core::convert::Infallible;
    pub use core::default::Default;
    pub use core::fmt;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};
}
