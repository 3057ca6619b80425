//! The syntax tree.

use grammar::Span;
use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'a> {
    Empty,
    Assign { targets: Vec<Expr<'a>>, values: Vec<Expr<'a>> },
    Call(Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While { condition: Expr<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, until: Expr<'a> },
    If { branches: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor { name: Name<'a>, range: Box<Range<'a>>, body: Block<'a> },
    GenericFor { names: Vec<Name<'a>>, values: Vec<Expr<'a>>, body: Block<'a> },
    Function { path: Vec<Name<'a>>, method: Option<Name<'a>>, function: Box<Function<'a>> },
    LocalFunction { name: Name<'a>, function: Box<Function<'a>> },
    Local { names: Vec<(Name<'a>, Option<Attribute>)>, values: Vec<Expr<'a>> },
    Return(Vec<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Range<'a> {
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'a> {
    Nil,
    Bool(bool),
    /// As it was written.
    Number(&'a str),
    /// With its escapes decoded, which can make any bytes.
    String(Cow<'a, [u8]>),
    Ellipsis,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Variable(&'a str),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
    Member(Box<Expr<'a>>, Name<'a>),
    Call {
        callee: Box<Expr<'a>>,
        method: Option<Box<Name<'a>>>,
        arguments: Vec<Expr<'a>>,
    },
    /// Brackets matter: they cut a call's values down to one.
    Bracketed(Box<Expr<'a>>),
    Unary(UnaryOperator, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, BinaryOperator, Box<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOperator {
    Negate,
    Not,
    Length,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOperator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'a> ExprKind<'a> {
    pub fn at(self, span: Span) -> Expr<'a> {
        Expr { kind: self, span }
    }

    fn take_left(&mut self) -> Option<Self> {
        match self {
            Self::Binary(left, ..)
            | Self::Index(left, _)
            | Self::Member(left, _)
            | Self::Call { callee: left, .. } => Some(std::mem::replace(&mut left.kind, Self::Nil)),
            _ => None,
        }
    }
}

/// The parser's depth limit bounds all nesting but that to the left: `1 + 1 + ...` takes no stack
/// to parse, and makes a tree as deep as it is long. So that side is dropped in a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let mut left = self.kind.take_left();
        while let Some(mut kind) = left {
            left = kind.take_left();
        }
    }
}
