//! The types that the methods of views give.

use super::shape::{Shape, ShapeKind};
use crate::cfg::{RuleId, Symbol};
use crate::util::define_id;

/// The most values in a tuple that the runtime can make.
const MAX_TUPLE: usize = 8;

define_id! {
    /// A typed view.
    pub struct ViewId;
}

/// The type of a binding in a view.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// What is never there, such as `EOF`.
    Nothing,
    /// A token, or a node that may be of several kinds.
    Node,
    /// A rule.
    View(ViewId),
    /// What may be missing.
    Option(Box<Type>),
    /// A repetition.
    Items(Box<Type>),
    /// A group with several values.
    Tuple(Vec<Type>),
}

impl Type {
    /// The type of `shape`, unless its choices are too unlike or a tuple too long.
    pub(super) fn of(shape: &Shape, view_of: &impl Fn(RuleId) -> Option<ViewId>) -> Option<Self> {
        match &shape.kind {
            ShapeKind::Node(Symbol::Rule(rule)) => {
                Some(view_of(*rule).map_or(Self::Node, Self::View))
            }
            ShapeKind::Node(Symbol::Terminal(_)) => Some(Self::Node),
            ShapeKind::List { item, .. } => Some(Self::Items(Self::of(item, view_of)?.into())),
            ShapeKind::Choice(choices) => {
                Self::common(choices.iter().map(|choice| Self::of(choice, view_of)))
            }
            ShapeKind::Sequence(members) => {
                let values = members.iter().filter(|(_, is_value)| *is_value);
                let types = values.map(|(member, _)| Self::of(member, view_of));
                let mut types = types.collect::<Option<Vec<_>>>()?;
                match types.len() {
                    0 => Some(Self::Nothing),
                    1 => types.pop(),
                    count => (count <= MAX_TUPLE).then_some(Self::Tuple(types)),
                }
            }
        }
    }

    /// The narrowest type that can hold a value of each of `types`.
    pub(super) fn common(types: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        types.reduce(|one, other| one?.or(other?)).unwrap_or(Some(Self::Nothing))
    }

    fn or(self, other: Self) -> Option<Self> {
        Some(match (self, other) {
            (one, other) if one == other => one,
            (Self::Nothing, other) | (other, Self::Nothing) => other.optional(),
            (Self::Option(one), other) | (other, Self::Option(one)) => one.or(other)?.optional(),
            (Self::Items(one), Self::Items(other)) => Self::Items(one.or(*other)?.into()),
            (Self::Items(one), other) | (other, Self::Items(one)) => {
                Self::Items(one.or(other)?.into())
            }
            (Self::Tuple(one), Self::Tuple(other)) if one.len() == other.len() => {
                let each = one.into_iter().zip(other).map(|(one, other)| one.or(other));
                Self::Tuple(each.collect::<Option<_>>()?)
            }
            (Self::Tuple(_), _) | (_, Self::Tuple(_)) => return None,
            _ => Self::Node,
        })
    }

    pub(super) fn optional(self) -> Self {
        match self {
            Self::Nothing | Self::Option(_) => self,
            required => Self::Option(required.into()),
        }
    }
}
