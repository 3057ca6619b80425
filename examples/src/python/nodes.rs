//! A listing of the nodes of a tree, with CPython's names and positions.

use super::ast::{Block, ExprKind as E, PatternKind as P, Span, StmtKind as S};
pub use super::children::Node;
use super::children::Pending;

/// Every node of `module`, each before those within it. The walk does not recurse.
pub fn walk<'t, 'a>(module: &'t Block<'a>) -> impl Iterator<Item = Node<'t, 'a>> {
    let mut pending = Pending::default();
    pending.blocks([module]);
    std::iter::from_fn(move || {
        let node = pending.0.pop()?;
        pending.add_children(node);
        Some(node)
    })
}

/// Where the lines of a text start.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn new(text: &str) -> Self {
        // A byte-order mark takes no column.
        let first = if text.starts_with('\u{feff}') { 3 } else { 0 };
        let breaks = text.match_indices(['\r', '\n']).map(|(at, _)| at);
        let starts = breaks.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        Self([first].into_iter().chain(starts).collect())
    }

    /// As in `BinOp 3:4-3:9`. Lines count from 1, and columns count bytes from 0.
    pub fn describe(&self, node: Node<'_, '_>) -> String {
        let range = node.span().range();
        let [start, end] = [range.start, range.end].map(|offset| {
            let line = self.0.partition_point(|&start| start <= offset);
            format!("{line}:{}", offset - self.0[line - 1])
        });
        format!("{} {start}-{end}", node.class())
    }
}

impl Node<'_, '_> {
    pub fn span(self) -> Span {
        match self {
            Self::Stmt(statement) => statement.span,
            Self::Elif(span) => span,
            Self::Expr(expr) => expr.span,
            Self::Pattern(pattern) => pattern.span,
        }
    }

    /// The name of the node's class in CPython's `ast`.
    pub fn class(self) -> &'static str {
        match self {
            Self::Stmt(statement) => statement_class(&statement.kind),
            Self::Elif(_) => "If",
            Self::Expr(expr) => expr_class(&expr.kind),
            Self::Pattern(pattern) => pattern_class(&pattern.kind),
        }
    }
}

fn statement_class(kind: &S<'_>) -> &'static str {
    match kind {
        S::FunctionDef(it) if it.is_async => "AsyncFunctionDef",
        S::FunctionDef(..) => "FunctionDef",
        S::ClassDef(..) => "ClassDef",
        S::Return(..) => "Return",
        S::Delete(..) => "Delete",
        S::Assign { .. } => "Assign",
        S::TypeAlias(..) => "TypeAlias",
        S::AugAssign(..) => "AugAssign",
        S::AnnAssign(..) => "AnnAssign",
        S::For(it) if it.is_async => "AsyncFor",
        S::For(..) => "For",
        S::While(..) => "While",
        S::If { .. } => "If",
        S::With(it) if it.is_async => "AsyncWith",
        S::With(..) => "With",
        S::Match { .. } => "Match",
        S::Raise { .. } => "Raise",
        S::Try(it) if it.is_star => "TryStar",
        S::Try(..) => "Try",
        S::Assert { .. } => "Assert",
        S::Import(..) => "Import",
        S::ImportFrom(..) => "ImportFrom",
        S::Global(..) => "Global",
        S::Nonlocal(..) => "Nonlocal",
        S::Expr(..) => "Expr",
        S::Pass => "Pass",
        S::Break => "Break",
        S::Continue => "Continue",
    }
}

fn expr_class(kind: &E<'_>) -> &'static str {
    match kind {
        E::BoolOp(..) => "BoolOp",
        E::NamedExpr { .. } => "NamedExpr",
        E::BinOp(..) => "BinOp",
        E::UnaryOp(..) => "UnaryOp",
        E::Lambda(..) => "Lambda",
        E::IfExp(..) => "IfExp",
        E::Dict(..) => "Dict",
        E::Set(..) => "Set",
        E::ListComp(..) => "ListComp",
        E::SetComp(..) => "SetComp",
        E::DictComp(..) => "DictComp",
        E::GeneratorExp(..) => "GeneratorExp",
        E::Await(..) => "Await",
        E::Yield(..) => "Yield",
        E::YieldFrom(..) => "YieldFrom",
        E::Compare(..) => "Compare",
        E::Call(..) => "Call",
        E::JoinedStr(..) => "JoinedStr",
        E::Constant(..) => "Constant",
        E::Attribute(..) => "Attribute",
        E::Subscript(..) => "Subscript",
        E::Starred(..) => "Starred",
        E::Name(..) => "Name",
        E::List(..) => "List",
        E::Tuple(..) => "Tuple",
        E::Slice(..) => "Slice",
    }
}

fn pattern_class(kind: &P<'_>) -> &'static str {
    match kind {
        P::MatchValue(..) => "MatchValue",
        P::MatchSingleton(..) => "MatchSingleton",
        P::MatchSequence(..) => "MatchSequence",
        P::MatchMapping { .. } => "MatchMapping",
        P::MatchClass { .. } => "MatchClass",
        P::MatchStar(..) => "MatchStar",
        P::MatchAs(..) => "MatchAs",
        P::MatchOr(..) => "MatchOr",
    }
}
