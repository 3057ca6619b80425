//! The syntax tree. Its variants have the names of the classes in CPython's `ast`.
//!
//! The parser moves statements and expressions often, so their large variants are boxed.

use std::borrow::Cow;

/// A range of bytes, half as large as the runtime's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(Debug, PartialEq)]
pub struct Name<'a> {
    /// In Unicode's normal form KC.
    pub text: Cow<'a, str>,
    pub span: Span,
}

#[derive(Debug, Default, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Stmt<'a>>,
    /// The end of the last statement, or of a semicolon after it.
    pub end: u32,
}

#[derive(Debug, PartialEq)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// Without decorators.
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StmtKind<'a> {
    FunctionDef(Box<FunctionDef<'a>>),
    ClassDef(Box<ClassDef<'a>>),
    Return(Option<Box<Expr<'a>>>),
    Delete(Vec<Expr<'a>>),
    Assign { targets: Vec<Expr<'a>>, value: Box<Expr<'a>> },
    TypeAlias(Box<TypeAlias<'a>>),
    AugAssign(Box<Binary<'a>>),
    AnnAssign(Box<AnnAssign<'a>>),
    For(Box<For<'a>>),
    While(Box<While<'a>>),
    If { branches: Vec<Branch<'a>>, otherwise: Option<Box<Block<'a>>> },
    With(Box<With<'a>>),
    Match { subject: Box<Expr<'a>>, cases: Vec<Case<'a>> },
    Raise { exception: Option<Box<Expr<'a>>>, cause: Option<Box<Expr<'a>>> },
    Try(Box<Try<'a>>),
    Assert { test: Box<Expr<'a>>, message: Option<Box<Expr<'a>>> },
    Import(Vec<Alias<'a>>),
    ImportFrom(Box<ImportFrom<'a>>),
    Global(Vec<Name<'a>>),
    Nonlocal(Vec<Name<'a>>),
    Expr(Box<Expr<'a>>),
    Pass,
    Break,
    Continue,
}

#[derive(Debug, PartialEq)]
pub struct FunctionDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: Name<'a>,
    pub generics: Vec<TypeParameter<'a>>,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Parameter<'a> {
    pub kind: ParameterKind,
    pub name: Name<'a>,
    pub annotation: Option<Box<Expr<'a>>>,
    pub default: Option<Box<Expr<'a>>>,
    /// With its stars and its default, which CPython leaves out.
    pub span: Span,
}

/// In the order of `def f(a, /, b, *c, d, **e)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParameterKind {
    PositionalOnly,
    Ordinary,
    VarPositional,
    KeywordOnly,
    VarKeyword,
}

#[derive(Debug, PartialEq)]
pub struct ClassDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: Name<'a>,
    pub generics: Vec<TypeParameter<'a>>,
    pub arguments: Vec<Argument<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct TypeAlias<'a> {
    pub name: Expr<'a>,
    pub generics: Vec<TypeParameter<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct TypeParameter<'a> {
    pub kind: TypeParameterKind<'a>,
    pub name: Name<'a>,
    pub default: Option<Box<Expr<'a>>>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum TypeParameterKind<'a> {
    TypeVar { bound: Option<Box<Expr<'a>>> },
    TypeVarTuple,
    ParamSpec,
}

#[derive(Debug, PartialEq)]
pub struct AnnAssign<'a> {
    pub target: Expr<'a>,
    /// Whether the target is a name without brackets.
    pub is_simple: bool,
    pub annotation: Expr<'a>,
    pub value: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Option<Block<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct While<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Option<Block<'a>>,
}

/// An `if` or an `elif`. CPython nests them, and a list keeps a long chain shallow.
#[derive(Debug, PartialEq)]
pub struct Branch<'a> {
    /// The offset of the keyword.
    pub start: u32,
    pub test: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct With<'a> {
    pub is_async: bool,
    pub items: Vec<WithItem<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct WithItem<'a> {
    pub manager: Box<Expr<'a>>,
    pub target: Option<Box<Expr<'a>>>,
}

#[derive(Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: Box<Pattern<'a>>,
    pub guard: Option<Box<Expr<'a>>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: Vec<Handler<'a>>,
    /// Whether the handlers are `except*`.
    pub is_star: bool,
    pub otherwise: Option<Block<'a>>,
    pub finally: Option<Block<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Handler<'a> {
    pub class: Option<Box<Expr<'a>>>,
    pub name: Option<Box<Name<'a>>>,
    pub body: Block<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Alias<'a> {
    /// The parts of `a.b.c`.
    pub path: Vec<Name<'a>>,
    pub rename: Option<Box<Name<'a>>>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct ImportFrom<'a> {
    /// The number of leading dots.
    pub level: usize,
    pub module: Vec<Name<'a>>,
    /// `None` for `*`.
    pub names: Option<Vec<Alias<'a>>>,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// Without brackets that only group.
    pub span: Span,
    pub context: Context,
    /// The number of expressions on the longest path down from this one.
    pub height: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    Load,
    Store,
    Del,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'a> {
    BoolOp(Box<BoolOp<'a>>),
    NamedExpr { target: Box<Expr<'a>>, value: Box<Expr<'a>> },
    BinOp(Box<Binary<'a>>),
    UnaryOp(UnaryOperator, Box<Expr<'a>>),
    Lambda(Box<Lambda<'a>>),
    IfExp(Box<IfExp<'a>>),
    Dict(Vec<DictItem<'a>>),
    Set(Vec<Expr<'a>>),
    ListComp(Box<Comprehension<'a, Expr<'a>>>),
    SetComp(Box<Comprehension<'a, Expr<'a>>>),
    DictComp(Box<Comprehension<'a, (Expr<'a>, Expr<'a>)>>),
    GeneratorExp(Box<Comprehension<'a, Expr<'a>>>),
    Await(Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
    Compare(Box<Compare<'a>>),
    Call(Box<Call<'a>>),
    JoinedStr(Vec<Part<'a>>),
    Constant(Constant<'a>),
    Attribute(Box<Attribute<'a>>),
    Subscript(Box<Subscript<'a>>),
    Starred(Box<Expr<'a>>),
    Name(Cow<'a, str>),
    List(Vec<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    Slice(Box<Slice<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    Int(u64),
    /// As it was written.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    /// A `str` cannot hold a surrogate, so the escape of one gives U+FFFD.
    Str {
        text: Cow<'a, str>,
        has_u_prefix: bool,
    },
    Bytes(Cow<'a, [u8]>),
}

#[derive(Debug, PartialEq)]
pub struct BoolOp<'a> {
    pub operator: BoolOperator,
    pub operands: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Binary<'a> {
    pub left: Expr<'a>,
    pub operator: Operator,
    pub right: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Lambda<'a> {
    pub parameters: Vec<Parameter<'a>>,
    pub body: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct IfExp<'a> {
    pub body: Expr<'a>,
    pub test: Expr<'a>,
    pub otherwise: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct DictItem<'a> {
    /// `None` for `**value`.
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Comprehension<'a, Element> {
    pub element: Element,
    pub clauses: Vec<Clause<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Clause<'a> {
    pub is_async: bool,
    pub target: Box<Expr<'a>>,
    pub iterable: Box<Expr<'a>>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Compare<'a> {
    pub left: Expr<'a>,
    pub rest: Vec<(Comparison, Expr<'a>)>,
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Argument<'a> {
    /// `value` or `*values`.
    Positional(Expr<'a>),
    Keyword(Box<Keyword<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Keyword<'a> {
    /// `None` for `**value`.
    pub name: Option<Name<'a>>,
    pub value: Expr<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Attribute<'a> {
    pub value: Expr<'a>,
    pub name: Name<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Subscript<'a> {
    pub value: Expr<'a>,
    pub index: Expr<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Slice<'a> {
    pub lower: Option<Expr<'a>>,
    pub upper: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
}

/// A part of an f-string. Text is never empty, and never next to more text.
#[derive(Debug, PartialEq)]
pub enum Part<'a> {
    Text(Cow<'a, str>),
    Field(Box<Field<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Field<'a> {
    pub value: Expr<'a>,
    /// In `{value = }`, the source text that is shown before the value.
    pub echo: Option<Span>,
    /// The letter after `!`.
    pub conversion: Option<char>,
    pub format: Option<Vec<Part<'a>>>,
    /// With its braces.
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

/// A name that is `None` was left out, or is `_`.
#[derive(Debug, PartialEq)]
pub enum PatternKind<'a> {
    MatchValue(Box<Expr<'a>>),
    MatchSingleton(Constant<'a>),
    MatchSequence(Vec<Pattern<'a>>),
    MatchMapping { pairs: Vec<(Expr<'a>, Pattern<'a>)>, rest: Option<Box<Name<'a>>> },
    MatchClass { class: Box<Expr<'a>>, arguments: Vec<PatternArgument<'a>> },
    MatchStar(Option<Box<Name<'a>>>),
    MatchAs(Option<Box<Pattern<'a>>>, Option<Box<Name<'a>>>),
    MatchOr(Vec<Pattern<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct PatternArgument<'a> {
    pub keyword: Option<Box<Name<'a>>>,
    pub pattern: Pattern<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoolOperator {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOperator {
    Invert,
    Not,
    UAdd,
    USub,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}
