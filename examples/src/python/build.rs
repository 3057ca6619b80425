//! Making nodes: their spans, and their heights.

use super::ast::*;
use super::checks::{self, Invalid};
use grammar::Span as Place;

/// The height of the tallest expression that is taken.
///
/// `1 + 1 + ...` takes no stack to parse, but makes a tree as tall as it is long, and dropping that
/// recurses.
pub const MAX_HEIGHT: u16 = 5_000;

/// The `module` rule refuses input whose offsets do not fit.
impl From<Place> for Span {
    fn from(place: Place) -> Self {
        Self { start: place.start as u32, end: place.end as u32 }
    }
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl<'a> Block<'a> {
    pub(super) fn then(mut self, statement: Stmt<'a>) -> Self {
        self.end = statement.span.end;
        self.statements.push(statement);
        self
    }
}

impl<'a> Stmt<'a> {
    pub(super) fn decorated(mut self, decorators: Vec<Expr<'a>>) -> Self {
        match &mut self.kind {
            StmtKind::FunctionDef(function) => function.decorators = decorators,
            StmtKind::ClassDef(class) => class.decorators = decorators,
            _ => unreachable!("only a definition follows a decorator"),
        }
        self
    }
}

impl<'a> StmtKind<'a> {
    /// A compound statement ends with its last block, and not with the line breaks after that.
    pub(super) fn at(self, place: Place) -> Stmt<'a> {
        let mut span = Span::from(place);
        if let Some(block) = self.last_block() {
            span.end = block.end;
        }
        Stmt { kind: self, span }
    }

    fn last_block(&self) -> Option<&Block<'a>> {
        match self {
            Self::FunctionDef(it) => Some(&it.body),
            Self::ClassDef(it) => Some(&it.body),
            Self::With(it) => Some(&it.body),
            Self::For(it) => it.otherwise.as_ref().or(Some(&it.body)),
            Self::While(it) => it.otherwise.as_ref().or(Some(&it.body)),
            Self::If { branches, otherwise } => {
                otherwise.as_deref().or(branches.last().map(|branch| &branch.body))
            }
            Self::Match { cases, .. } => cases.last().map(|case| &case.body),
            Self::Try(it) => {
                let handler = it.handlers.last().map(|handler| &handler.body);
                it.finally.as_ref().or(it.otherwise.as_ref()).or(handler)
            }
            _ => None,
        }
    }
}

impl<'a> Handler<'a> {
    pub(super) fn new(
        class: Option<Box<Expr<'a>>>,
        name: Option<Box<Name<'a>>>,
        body: Block<'a>,
        place: Place,
    ) -> Self {
        Self { class, name, span: Span { end: body.end, ..place.into() }, body }
    }
}

impl<'a> ExprKind<'a> {
    /// For a kind with no expression in it.
    pub(super) fn leaf(self, place: Place) -> Expr<'a> {
        Expr { kind: self, span: place.into(), context: Context::Load, height: 1 }
    }

    /// Each action knows its kind, so inlined this looks at just the children of that.
    #[inline(always)]
    pub(super) fn at(self, place: Place) -> Result<Expr<'a>, Invalid> {
        let mut tallest = 0;
        self.for_each_child(&mut |child| tallest = tallest.max(child.height));
        let height = above(tallest)?;
        Ok(Expr { kind: self, span: place.into(), context: Context::Load, height })
    }
}

/// The height of an expression whose tallest child has this `height`.
fn above(height: u16) -> Result<u16, Invalid> {
    checks::require(height < MAX_HEIGHT, "this expression is nested too deeply")?;
    Ok(height + 1)
}

impl<'a> PatternKind<'a> {
    /// Patterns nest only by brackets, which the lexer limits, so they need no height.
    pub(super) fn at(self, place: Place) -> Pattern<'a> {
        Pattern { kind: self, span: place.into() }
    }
}

/// `a or b or c` is one node with three operands, and `(a or b) or c` is two nodes.
pub fn boolean<'a>(
    mut left: Expr<'a>,
    operator: BoolOperator,
    right: Expr<'a>,
    place: Place,
) -> Result<Expr<'a>, Invalid> {
    let span = Span::from(place);
    match &mut left.kind {
        ExprKind::BoolOp(it) if it.operator == operator && left.span.start == span.start => {
            let height = left.height.max(above(right.height)?);
            it.operands.push(right);
            Ok(Expr { span, height, ..left })
        }
        _ => ExprKind::BoolOp(BoolOp { operator, operands: vec![left, right] }.into()).at(place),
    }
}

/// `target: annotation = value`.
pub fn annotated<'a>(
    target: Expr<'a>,
    annotation: Expr<'a>,
    value: Option<Expr<'a>>,
    place: Place,
    errors: &mut checks::Errors<'_>,
) -> StmtKind<'a> {
    let is_bracketed = target.span.start != Span::from(place).start;
    if !is_bracketed {
        checks::no_leading_target(&target, errors);
    }
    let is_simple = !is_bracketed && matches!(target.kind, ExprKind::Name(_));
    let target = checks::single_target(target, errors);
    StmtKind::AnnAssign(AnnAssign { target, is_simple, annotation, value }.into())
}

/// The name that a pattern binds: none for `_`.
pub fn capture(name: Name<'_>) -> Option<Box<Name<'_>>> {
    // A character that only normalises to `_` cannot start a name.
    (name.text != "_").then(|| name.into())
}
