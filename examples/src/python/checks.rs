//! What the rules allow, but Python does not.

use super::ast::*;
use std::fmt;

/// Why an action refused its phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invalid(pub &'static str);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

pub fn require(holds: bool, otherwise: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(otherwise)) }
}

pub fn length(file: grammar::Span) -> Result<(), Invalid> {
    require(u32::try_from(file.end).is_ok(), "a file must be smaller than 4 GiB")
}

/// Where a check reports what it refuses, so that `recover` can keep the tree.
pub type Errors<'a> = grammar::Errors<'a, Invalid>;

fn expect(holds: bool, span: Span, otherwise: &'static str, errors: &mut Errors<'_>) {
    if !holds {
        errors.report(span.range(), Invalid(otherwise));
    }
}

/// `target`, marked as assigned to.
pub fn store<'a>(mut target: Expr<'a>, errors: &mut Errors<'_>) -> Expr<'a> {
    mark(&mut target, Context::Store, errors);
    target
}

/// The same for what can only be a name.
pub fn store_name(name: Expr<'_>) -> Expr<'_> {
    Expr { context: Context::Store, ..name }
}

pub fn deleted<'a>(mut targets: Vec<Expr<'a>>, errors: &mut Errors<'_>) -> Vec<Expr<'a>> {
    targets.iter_mut().for_each(|target| mark(target, Context::Del, errors));
    targets
}

fn mark(target: &mut Expr<'_>, context: Context, errors: &mut Errors<'_>) {
    target.context = context;
    let why = match &mut target.kind {
        ExprKind::Name(_) | ExprKind::Attribute(_) | ExprKind::Subscript(_) => return,
        ExprKind::Tuple(items) | ExprKind::List(items) => {
            return items.iter_mut().for_each(|item| mark(item, context, errors));
        }
        ExprKind::Starred(inner) if context == Context::Store => {
            return mark(inner, context, errors);
        }
        _ if context == Context::Del => "only a name, an attribute or a subscript can be deleted",
        ExprKind::Call(_) => "cannot assign to a call; to compare, write `==`",
        ExprKind::Constant(_) => "cannot assign to a literal; to compare, write `==`",
        _ => "cannot assign to this expression; to compare, write `==`",
    };
    errors.report(target.span.range(), Invalid(why));
}

fn is_single(target: &Expr<'_>) -> bool {
    matches!(target.kind, ExprKind::Name(_) | ExprKind::Attribute(_) | ExprKind::Subscript(_))
}

/// The target of an augmented or annotated assignment.
pub fn single_target<'a>(target: Expr<'a>, errors: &mut Errors<'_>) -> Expr<'a> {
    let why = "this target must be one name, attribute or subscript";
    expect(is_single(&target), target.span, why, errors);
    Expr { context: Context::Store, ..target }
}

/// In `(a).b: int`, CPython takes `(a)` for the whole target, and never reconsiders.
pub fn no_leading_target(target: &Expr<'_>, errors: &mut Errors<'_>) {
    let leading = heads(target).find(|head| head.span.start != target.span.start);
    let why = "an annotated target cannot start with `(target)`";
    expect(!leading.is_some_and(is_single), target.span, why, errors);
}

/// `a.b[c]()`, then `a.b[c]`, `a.b` and `a`.
fn heads<'t, 'a>(expr: &'t Expr<'a>) -> impl Iterator<Item = &'t Expr<'a>> {
    std::iter::successors(Some(expr), |expr| match &expr.kind {
        ExprKind::Attribute(attribute) => Some(&attribute.value),
        ExprKind::Subscript(subscript) => Some(&subscript.value),
        ExprKind::Call(call) => Some(&call.callee),
        _ => None,
    })
}

pub fn arguments(arguments: &[Argument<'_>], errors: &mut Errors<'_>) {
    let mut has_keyword = false;
    let mut has_mapping = false;
    for argument in arguments {
        let (span, why) = match argument {
            Argument::Keyword(keyword) => {
                has_keyword |= keyword.name.is_some();
                has_mapping |= keyword.name.is_none();
                continue;
            }
            Argument::Positional(value) if has_mapping => {
                (value.span, "a positional argument follows `**`")
            }
            Argument::Positional(value)
                if has_keyword && !matches!(value.kind, ExprKind::Starred(_)) =>
            {
                (value.span, "a positional argument follows a keyword")
            }
            Argument::Positional(_) => continue,
        };
        return errors.report(span.range(), Invalid(why));
    }
}

/// What stands between the commas of a list of parameters.
pub enum ParameterItem<'a> {
    Named(Parameter<'a>),
    Slash,
    Star,
}

impl<'a> ParameterItem<'a> {
    pub fn new(
        kind: ParameterKind,
        name: Name<'a>,
        annotation: Option<Box<Expr<'a>>>,
        default: Option<Box<Expr<'a>>>,
        place: grammar::Span,
    ) -> Self {
        Self::Named(Parameter { kind, name, annotation, default, span: place.into() })
    }
}

/// The parameters, each of the kind that `/` and `*` give it.
pub fn parameters<'a>(
    items: Vec<ParameterItem<'a>>,
    at: grammar::Span,
    errors: &mut Errors<'_>,
) -> Vec<Parameter<'a>> {
    use ParameterKind::*;
    let mut first_fault = None;
    let mut require =
        |holds: bool, otherwise| first_fault = first_fault.or((!holds).then_some(otherwise));
    let mut parameters = Vec::<Parameter<'_>>::with_capacity(items.len());
    let mut has_star = false;
    let mut needs_keyword = false;
    for item in items {
        let last = parameters.last();
        require(last.is_none_or(|last| last.kind != VarKeyword), "`**` must come last");
        if let ParameterItem::Star | ParameterItem::Named(Parameter { kind: VarPositional, .. }) =
            item
        {
            require(!has_star, "`*` may come only once");
            has_star = true;
        }
        match item {
            ParameterItem::Star => needs_keyword = true,
            ParameterItem::Slash => {
                let is_first = parameters.first().is_some_and(|first| first.kind == Ordinary);
                require(is_first && !has_star, "`/` may come once, after a name and before `*`");
                parameters.iter_mut().for_each(|parameter| parameter.kind = PositionalOnly);
            }
            ParameterItem::Named(mut parameter) => {
                if parameter.kind == Ordinary && has_star {
                    parameter.kind = KeywordOnly;
                    needs_keyword = false;
                } else if parameter.kind == Ordinary && parameter.default.is_none() {
                    require(
                        last.is_none_or(|last| last.default.is_none()),
                        "a parameter without a default follows one with a default",
                    );
                }
                parameters.push(parameter);
            }
        }
    }
    require(!needs_keyword, "a named parameter must follow a bare `*`");
    if let Some(why) = first_fault {
        errors.report(at, Invalid(why));
    }
    parameters
}

pub fn pattern_arguments(
    arguments: Vec<PatternArgument<'_>>,
) -> Result<Vec<PatternArgument<'_>>, Invalid> {
    let is_ordered = arguments.is_sorted_by_key(|argument| argument.keyword.is_some());
    require(is_ordered, "a positional pattern follows a keyword")?;
    // After a positional pattern, CPython takes `_` for another, and never reconsiders.
    let is_misread = |pair: &[PatternArgument<'_>]| {
        pair[0].keyword.is_none() && pair[1].keyword.as_ref().is_some_and(|name| name.text == "_")
    };
    require(!arguments.windows(2).any(is_misread), "`_` cannot be the first keyword here")?;
    Ok(arguments)
}

/// At the start of a pattern, `_` is the wildcard whatever follows it.
pub fn not_wildcard(path: Expr<'_>) -> Result<Expr<'_>, Invalid> {
    let is_wildcard = |head: &Expr<'_>| matches!(&head.kind, ExprKind::Name(name) if name == "_");
    require(!heads(&path).any(is_wildcard), "in a pattern, `_` names no value or class")?;
    Ok(path)
}
