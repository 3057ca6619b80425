//! What a grammar computes: the types and actions that sit beside the plain grammar, by id.

use crate::cfg::{AlternativeId, RuleId, Symbol, TerminalId};
use crate::surface::TuplePattern;
use crate::util::{FastMap, IdVec, define_id};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

define_id! {
    /// A type of value. Types that are written alike have one id.
    pub struct TypeId;
}

impl TypeId {
    /// `()`.
    pub const UNIT: Self = Self(0);
    /// A token's text.
    pub const TEXT: Self = Self(1);
    /// The type of a symbol that is not defined.
    pub const UNKNOWN: Self = Self(2);
}

/// A type of value.
#[derive(Clone, Debug)]
pub enum ValueType {
    /// `()`.
    Unit,
    /// A slice of the input.
    Text,
    /// The type of a symbol that is not defined.
    Unknown,
    /// The value of an optional part.
    Option(TypeId),
    /// The value of a repetition without `as`.
    List(TypeId),
    /// The value of a group with several.
    Tuple(Vec<TypeId>),
    /// As the user wrote it.
    Written {
        /// The type.
        tokens: TokenStream,
        /// The types that a template's parameters stand for in it.
        parameters: Vec<(String, TypeId)>,
        /// The types that each `_` stands for in it, after `as`.
        holes: Vec<TypeId>,
    },
}

/// The types of one grammar.
#[derive(Debug)]
pub struct Types {
    /// Each type.
    pub all: IdVec<TypeId, ValueType>,
    /// How many parts each type has once it is written out.
    sizes: IdVec<TypeId, usize>,
    unknown: IdVec<TypeId, bool>,
    by_spelling: FastMap<String, TypeId>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self {
            all: IdVec::default(),
            sizes: IdVec::default(),
            unknown: IdVec::default(),
            by_spelling: FastMap::default(),
        };
        for fixed in [ValueType::Unit, ValueType::Text, ValueType::Unknown] {
            types.intern(fixed);
        }
        types
    }
}

impl Types {
    pub(crate) fn intern(&mut self, value_type: ValueType) -> TypeId {
        let (spelling, parts) = match &value_type {
            ValueType::Written { tokens, parameters, holes } => {
                let text = tokens.to_string();
                if text == "()" {
                    return TypeId::UNIT;
                }
                let uses: Vec<_> = parameters
                    .iter()
                    .flat_map(|(name, id)| text.matches(name).map(|name| (name, *id)))
                    .collect();
                let parts = uses.iter().map(|&(_, id)| id).chain(holes.iter().copied()).collect();
                (format!("{text} {uses:?} {holes:?}"), parts)
            }
            ValueType::Option(part) | ValueType::List(part) => {
                (format!("{value_type:?}"), vec![*part])
            }
            ValueType::Tuple(parts) => (format!("{value_type:?}"), parts.clone()),
            _ => (format!("{value_type:?}"), Vec::new()),
        };
        *self.by_spelling.entry(spelling).or_insert_with(|| {
            self.sizes
                .push(parts.iter().fold(1, |size, &part| self.sizes[part].saturating_add(size)));
            self.unknown.push(
                matches!(value_type, ValueType::Unknown)
                    || parts.iter().any(|&part| self.unknown[part]),
            );
            self.all.push(value_type)
        })
    }

    /// Whether a type is, or holds, that of a symbol that is not defined.
    pub fn is_unknown(&self, id: TypeId) -> bool {
        self.unknown[id]
    }

    pub(crate) fn size(&self, id: TypeId) -> usize {
        self.sizes[id]
    }
}

/// The side tables of a plain grammar.
#[derive(Debug, Default)]
pub struct Meaning {
    /// The types.
    pub types: Types,
    /// The type of each terminal.
    pub terminal_types: IdVec<TerminalId, TypeId>,
    /// The type of each rule.
    pub rule_types: IdVec<RuleId, TypeId>,
    /// How each alternative makes its value.
    pub builds: IdVec<AlternativeId, Build>,
}

impl Meaning {
    /// The type of a symbol's value.
    pub fn type_of(&self, symbol: Symbol) -> TypeId {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_types[terminal],
            Symbol::Rule(rule) => self.rule_types[rule],
        }
    }
}

/// How an alternative makes its value. Numbers are indices of its symbols.
#[derive(Clone, Debug)]
pub enum Build {
    /// The value is `()`.
    Nothing,
    /// The value of one symbol.
    Forward(usize),
    /// The values of several.
    Tuple(Vec<usize>),
    /// `Some` of its only symbol.
    Present,
    /// `None`.
    Absent,
    /// A collection of nothing.
    Empty,
    /// A collection of its only symbol.
    Singleton,
    /// Its first symbol's collection, with the value of this symbol added.
    Append(usize),
    /// The user's action.
    Action(Action),
}

impl Build {
    /// Whether it uses the value of the symbol at `index`.
    pub fn uses(&self, index: usize) -> bool {
        match self {
            Self::Nothing | Self::Absent | Self::Empty => false,
            Self::Present | Self::Singleton => true,
            Self::Forward(used) => *used == index,
            Self::Append(used) => *used == index || index == 0,
            Self::Tuple(used) => used.contains(&index),
            Self::Action(action) => {
                action.parameters.iter().any(|each| each.argument == Argument::Value(index))
            }
        }
    }
}

/// The code after `=>`.
#[derive(Clone, Debug)]
pub struct Action {
    /// The expression.
    pub body: TokenStream,
    /// The names that it can use.
    pub parameters: Vec<Parameter>,
    /// Whether it seems able to fail, so that its error needs the alternative's span.
    pub may_fail: bool,
    /// Its `#[allow]` and the like, from the outermost.
    pub lints: TokenStream,
}

impl Action {
    /// Whether one of its parameters is, or holds, `name`.
    pub fn binds(&self, name: &Ident) -> bool {
        self.parameters.iter().any(|parameter| match &parameter.parts {
            Some(pattern) => pattern.names.iter().any(|part| part.ident == *name),
            None => parameter.name == *name,
        })
    }

    /// `name` as the action's own code would write it, if it has that name anywhere.
    ///
    /// A local variable from one `macro_rules!` is hidden from the tokens of another. So a name that
    /// is declared outside the alternative keeps its place, but takes the hygiene of its first use.
    pub fn mention_of(&self, name: &Ident) -> Option<Ident> {
        let mut mention = name.clone();
        mention.set_span(name.span().resolved_at(first_use(self.body.clone(), name)?));
        Some(mention)
    }
}

/// Where `name` is in `tokens`, if only inside a string that may be a format.
fn first_use(tokens: TokenStream, name: &Ident) -> Option<Span> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Group(group) => first_use(group.stream(), name),
        TokenTree::Ident(ident) if ident == *name => Some(ident.span()),
        TokenTree::Literal(text) if text.to_string().contains(&name.to_string()) => {
            Some(text.span())
        }
        _ => None,
    })
}

/// A name that an action can use.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The name.
    pub name: Ident,
    /// The `mut` before it.
    pub mutable: Option<Ident>,
    /// The pattern that stands in place of the name.
    pub parts: Option<TuplePattern>,
    /// Whether the user did not write it, so that it need not be used.
    pub is_implicit: bool,
    /// What it is.
    pub argument: Argument,
    /// Its type, if it is the value of a symbol.
    pub value_type: Option<TypeId>,
}

/// What is passed for a [`Parameter`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// The value of this symbol.
    Value(usize),
    /// The span of this symbol.
    SpanOf(usize),
    /// The span of the alternative.
    Span,
    /// What errors are reported to.
    Errors,
    /// Whether recovery made up a token of the alternative.
    Repaired,
}
