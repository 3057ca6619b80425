//! The nodes directly within a node.

use super::ast::*;

/// A node that CPython counts as a statement, an expression or a pattern.
#[derive(Clone, Copy, Debug)]
pub enum Node<'t, 'a> {
    Stmt(&'t Stmt<'a>),
    /// An `elif`, which reaches to the end of its `if`.
    Elif(Span),
    Expr(&'t Expr<'a>),
    Pattern(&'t Pattern<'a>),
}

impl<'a> ExprKind<'a> {
    #[inline(always)]
    pub fn for_each_child<'t>(&'t self, visit: &mut impl FnMut(&'t Expr<'a>)) {
        match self {
            Self::Constant(_) | Self::Name(_) => {}
            Self::UnaryOp(_, only)
            | Self::Await(only)
            | Self::YieldFrom(only)
            | Self::Starred(only) => visit(only),
            Self::BoolOp(it) => it.operands.iter().for_each(visit),
            Self::Set(items) | Self::List(items) | Self::Tuple(items) => {
                items.iter().for_each(visit);
            }
            Self::NamedExpr { target, value } => [&**target, value].into_iter().for_each(visit),
            Self::BinOp(it) => [&it.left, &it.right].into_iter().for_each(visit),
            Self::IfExp(it) => [&it.body, &it.test, &it.otherwise].into_iter().for_each(visit),
            Self::Subscript(it) => [&it.value, &it.index].into_iter().for_each(visit),
            Self::Slice(it) => {
                [&it.lower, &it.upper, &it.step].into_iter().flatten().for_each(visit)
            }
            Self::Yield(value) => value.as_deref().into_iter().for_each(visit),
            Self::Attribute(it) => visit(&it.value),
            Self::JoinedStr(parts) => in_parts(parts, visit),
            Self::Dict(items) => {
                items.iter().flat_map(|item| item.key.iter().chain([&item.value])).for_each(visit);
            }
            Self::Lambda(it) => in_parameters(&it.parameters).chain([&it.body]).for_each(visit),
            Self::ListComp(it) | Self::SetComp(it) | Self::GeneratorExp(it) => {
                visit(&it.element);
                in_clauses(&it.clauses).for_each(visit);
            }
            Self::DictComp(it) => {
                let (key, value) = &it.element;
                [key, value].into_iter().chain(in_clauses(&it.clauses)).for_each(visit);
            }
            Self::Compare(it) => {
                visit(&it.left);
                it.rest.iter().for_each(|(_, operand)| visit(operand));
            }
            Self::Call(it) => {
                visit(&it.callee);
                it.arguments.iter().map(Argument::value).for_each(visit);
            }
        }
    }
}

impl<'a> Argument<'a> {
    pub fn value(&self) -> &Expr<'a> {
        match self {
            Self::Positional(value) => value,
            Self::Keyword(keyword) => &keyword.value,
        }
    }
}

fn in_parts<'t, 'a>(parts: &'t [Part<'a>], visit: &mut impl FnMut(&'t Expr<'a>)) {
    for part in parts {
        if let Part::Field(field) = part {
            visit(&field.value);
            in_parts(field.format.as_deref().unwrap_or_default(), visit);
        }
    }
}

fn in_clauses<'t, 'a>(clauses: &'t [Clause<'a>]) -> impl Iterator<Item = &'t Expr<'a>> {
    clauses.iter().flat_map(|it| [&*it.target, &it.iterable].into_iter().chain(&it.conditions))
}

fn in_parameters<'t, 'a>(list: &'t [Parameter<'a>]) -> impl Iterator<Item = &'t Expr<'a>> {
    list.iter().flat_map(|it| [it.annotation.as_deref(), it.default.as_deref()]).flatten()
}

fn in_generics<'t, 'a>(list: &'t [TypeParameter<'a>]) -> impl Iterator<Item = &'t Expr<'a>> {
    let both = list.iter().flat_map(|it| match &it.kind {
        TypeParameterKind::TypeVar { bound } => [bound.as_deref(), it.default.as_deref()],
        _ => [None, it.default.as_deref()],
    });
    both.flatten()
}

/// The nodes that a walk has yet to visit.
#[derive(Default)]
pub(super) struct Pending<'t, 'a>(pub Vec<Node<'t, 'a>>);

impl<'t, 'a> Pending<'t, 'a> {
    pub fn add_children(&mut self, node: Node<'t, 'a>) {
        match node {
            Node::Stmt(statement) => self.statement(statement),
            Node::Elif(_) => {}
            Node::Expr(expr) => expr.kind.for_each_child(&mut |child| self.exprs([child])),
            Node::Pattern(pattern) => self.pattern(pattern),
        }
    }

    pub fn blocks(&mut self, blocks: impl IntoIterator<Item = &'t Block<'a>>) {
        self.0.extend(blocks.into_iter().flat_map(|block| &block.statements).map(Node::Stmt));
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'t Expr<'a>>) {
        self.0.extend(exprs.into_iter().map(Node::Expr));
    }

    fn patterns(&mut self, patterns: impl IntoIterator<Item = &'t Pattern<'a>>) {
        self.0.extend(patterns.into_iter().map(Node::Pattern));
    }

    fn statement(&mut self, statement: &'t Stmt<'a>) {
        use StmtKind as S;
        match &statement.kind {
            S::Import(_) | S::ImportFrom(_) | S::Global(_) | S::Nonlocal(_) => {}
            S::Pass | S::Break | S::Continue => {}
            S::Expr(value) => self.exprs([&**value]),
            S::Return(value) => self.exprs(value.as_deref()),
            S::Delete(targets) => self.exprs(targets),
            S::Assign { targets, value } => self.exprs(targets.iter().chain([&**value])),
            S::AugAssign(it) => self.exprs([&it.left, &it.right]),
            S::AnnAssign(it) => self.exprs(it.value.iter().chain([&it.target, &it.annotation])),
            S::TypeAlias(it) => self.exprs(in_generics(&it.generics).chain([&it.name, &it.value])),
            S::Raise { exception, cause } => {
                self.exprs(exception.as_deref().into_iter().chain(cause.as_deref()));
            }
            S::Assert { test, message } => {
                self.exprs([&**test].into_iter().chain(message.as_deref()))
            }
            S::FunctionDef(it) => {
                self.exprs(it.decorators.iter().chain(in_generics(&it.generics)));
                self.exprs(in_parameters(&it.parameters).chain(&it.returns));
                self.blocks([&it.body]);
            }
            S::ClassDef(it) => {
                self.exprs(it.decorators.iter().chain(in_generics(&it.generics)));
                self.exprs(it.arguments.iter().map(Argument::value));
                self.blocks([&it.body]);
            }
            S::For(it) => {
                self.exprs([&it.target, &it.iterable]);
                self.blocks(it.otherwise.iter().chain([&it.body]));
            }
            S::While(it) => {
                self.exprs([&it.test]);
                self.blocks(it.otherwise.iter().chain([&it.body]));
            }
            S::If { branches, otherwise } => {
                let elif = |branch: &Branch<'_>| {
                    Node::Elif(Span { start: branch.start, ..statement.span })
                };
                self.0.extend(branches.iter().skip(1).map(elif));
                self.exprs(branches.iter().map(|branch| &branch.test));
                self.blocks(branches.iter().map(|branch| &branch.body).chain(otherwise.as_deref()));
            }
            S::With(it) => {
                self.exprs(it.items.iter().map(|item| &*item.manager));
                self.exprs(it.items.iter().filter_map(|item| item.target.as_deref()));
                self.blocks([&it.body]);
            }
            S::Match { subject, cases } => {
                self.exprs(
                    cases.iter().filter_map(|case| case.guard.as_deref()).chain([&**subject]),
                );
                self.patterns(cases.iter().map(|case| &*case.pattern));
                self.blocks(cases.iter().map(|case| &case.body));
            }
            S::Try(it) => {
                self.exprs(it.handlers.iter().filter_map(|handler| handler.class.as_deref()));
                self.blocks(it.handlers.iter().map(|handler| &handler.body));
                self.blocks(it.otherwise.iter().chain(&it.finally).chain([&it.body]));
            }
        }
    }

    fn pattern(&mut self, pattern: &'t Pattern<'a>) {
        use PatternKind as P;
        match &pattern.kind {
            P::MatchSingleton(_) | P::MatchStar(_) => {}
            P::MatchValue(value) => self.exprs([&**value]),
            P::MatchSequence(items) | P::MatchOr(items) => self.patterns(items),
            P::MatchAs(inner, _) => self.patterns(inner.as_deref()),
            P::MatchMapping { pairs, .. } => {
                self.exprs(pairs.iter().map(|(key, _)| key));
                self.patterns(pairs.iter().map(|(_, value)| value));
            }
            P::MatchClass { class, arguments } => {
                self.exprs([&**class]);
                self.patterns(arguments.iter().map(|argument| &argument.pattern));
            }
        }
    }
}
