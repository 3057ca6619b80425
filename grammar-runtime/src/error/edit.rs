//! The edits with which recovery went on.

use crate::vocabulary::{TerminalKind, Vocabulary};
use crate::{span::Span, token::TerminalIndex};
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// One change to the tokens of the input. A missing terminal is text that was no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<T> {
    /// A token was put in.
    Insert {
        /// What it is.
        terminal: T,
        /// The end of the token before it. Under a `layout`, it is never within a line's indentation.
        at: usize,
    },
    /// A token was left out.
    Delete {
        /// What it was.
        terminal: Option<T>,
        /// Where it was.
        span: Span,
    },
    /// A token was taken as another.
    Replace {
        /// What it was.
        old: Option<T>,
        /// What it became.
        new: T,
        /// Where it was.
        span: Span,
    },
    /// Two neighbours changed places.
    Swap {
        /// The one that came first in the input.
        first: (T, Span),
        /// The other.
        second: (T, Span),
    },
}

impl<T> Edit<T> {
    /// The part of the input that it changes, which is empty for an insertion.
    ///
    /// ```
    /// let edit = grammar::Edit::Insert { terminal: ";", at: 7 };
    /// assert_eq!(edit.span().range(), 7..7);
    /// ```
    pub fn span(&self) -> Span {
        match self {
            Self::Insert { at, .. } => Span::at(*at),
            Self::Delete { span, .. } | Self::Replace { span, .. } => *span,
            Self::Swap { first, second } => first.1.to(second.1),
        }
    }
}

impl Edit<TerminalIndex> {
    fn typed<T: TerminalKind>(self) -> Edit<T> {
        let typed = T::from_index;
        match self {
            Self::Insert { terminal, at } => Edit::Insert { terminal: typed(terminal), at },
            Self::Delete { terminal, span } => Edit::Delete { terminal: terminal.map(typed), span },
            Self::Replace { old, new, span } => {
                Edit::Replace { old: old.map(typed), new: typed(new), span }
            }
            Self::Swap { first, second } => {
                Edit::Swap { first: (typed(first.0), first.1), second: (typed(second.0), second.1) }
            }
        }
    }

    /// Writes the edit in words.
    #[doc(hidden)]
    pub fn write(&self, vocabulary: &Vocabulary<'_>, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |terminal| vocabulary.name(terminal);
        let old = |terminal: Option<_>| terminal.map_or("the invalid text", name);
        match *self {
            Self::Insert { terminal, .. } => write!(f, "insert {}", name(terminal)),
            Self::Delete { terminal, .. } => write!(f, "delete {}", old(terminal)),
            Self::Replace { old: terminal, new, .. } => {
                write!(f, "replace {} with {}", old(terminal), name(new))
            }
            Self::Swap { first, second } => {
                write!(f, "swap {} and {}", name(first.0), name(second.0))
            }
        }
    }
}

/// The edits for one error, from [`Error::repair`](crate::Error::repair), in order of place.
///
/// It displays as `delete ",", then insert "]"`.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let errors = Grammar::list().recover("(a, b").errors;
/// assert_eq!(errors[0].repair().unwrap().to_string(), r#"insert ")""#);
/// ```
#[derive(Clone, Copy)]
pub struct Repair<'a, T>(pub(super) &'a [Edit<TerminalIndex>], pub(super) PhantomData<T>);

impl<'a, T: TerminalKind> Repair<'a, T> {
    /// The edits. There is at least one.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let errors = Grammar::pair().recover("(").errors;
    /// let insertion = grammar::Edit::Insert { terminal: Terminal::literal(")").unwrap(), at: 1 };
    /// assert!(errors[0].repair().unwrap().edits().eq([insertion]));
    /// ```
    pub fn edits(self) -> impl ExactSizeIterator<Item = Edit<T>> + Clone + use<'a, T> {
        self.0.iter().map(|edit| edit.typed())
    }
}

impl<T: TerminalKind> fmt::Display for Repair<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, edit)| {
            f.write_str(if index == 0 { "" } else { ", then " })?;
            edit.write(T::VOCABULARY, f)
        })
    }
}

impl<T: TerminalKind> fmt::Debug for Repair<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.edits()).finish()
    }
}
