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

/// `target`, marked as assigned to.
pub fn store(mut target: Expr<'_>) -> Result<Expr<'_>, Invalid> {
    mark(&mut target, Context::Store)?;
    Ok(target)
}

pub fn deleted(mut targets: Vec<Expr<'_>>) -> Result<Vec<Expr<'_>>, Invalid> {
    targets.iter_mut().try_for_each(|target| mark(target, Context::Del))?;
    Ok(targets)
}

fn mark(target: &mut Expr<'_>, context: Context) -> Result<(), Invalid> {
    target.context = context;
    match &mut target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => {
            items.iter_mut().try_for_each(|item| mark(item, context))
        }
        ExprKind::Starred(inner) if context == Context::Store => mark(inner, context),
        _ => require(
            is_single(target),
            "a target must be a name, an attribute, a subscript, or a list of targets",
        ),
    }
}

fn is_single(target: &Expr<'_>) -> bool {
    matches!(target.kind, ExprKind::Name(_) | ExprKind::Attribute(_) | ExprKind::Subscript(_))
}

/// The target of an augmented or annotated assignment.
pub fn single_target(target: Expr<'_>) -> Result<Expr<'_>, Invalid> {
    require(is_single(&target), "this target must be one name, attribute or subscript")?;
    store(target)
}

/// In `(a).b: int`, CPython takes `(a)` for the whole target, and never reconsiders.
pub fn no_leading_target(target: &Expr<'_>) -> Result<(), Invalid> {
    let leading = heads(target).find(|head| head.span.start != target.span.start);
    require(!leading.is_some_and(is_single), "an annotated target cannot start with `(target)`")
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

pub fn arguments(arguments: Vec<Argument<'_>>) -> Result<Vec<Argument<'_>>, Invalid> {
    let mut has_keyword = false;
    let mut has_mapping = false;
    for argument in &arguments {
        match argument {
            Argument::Positional(value) => {
                let is_starred = matches!(value.kind, ExprKind::Starred(_));
                require(!has_mapping, "a positional argument follows `**`")?;
                require(is_starred || !has_keyword, "a positional argument follows a keyword")?;
            }
            Argument::Keyword(keyword) if keyword.name.is_some() => has_keyword = true,
            Argument::Keyword(_) => has_mapping = true,
        }
    }
    Ok(arguments)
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
pub fn parameters(items: Vec<ParameterItem<'_>>) -> Result<Vec<Parameter<'_>>, Invalid> {
    use ParameterKind::*;
    let mut parameters = Vec::<Parameter<'_>>::with_capacity(items.len());
    let mut has_star = false;
    let mut needs_keyword = false;
    for item in items {
        let last = parameters.last();
        require(last.is_none_or(|last| last.kind != VarKeyword), "`**` must come last")?;
        if let ParameterItem::Star | ParameterItem::Named(Parameter { kind: VarPositional, .. }) =
            item
        {
            require(!has_star, "`*` may come only once")?;
            has_star = true;
        }
        match item {
            ParameterItem::Star => needs_keyword = true,
            ParameterItem::Slash => {
                let is_first = parameters.first().is_some_and(|first| first.kind == Ordinary);
                require(is_first && !has_star, "`/` may come once, after a name and before `*`")?;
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
                    )?;
                }
                parameters.push(parameter);
            }
        }
    }
    require(!needs_keyword, "a named parameter must follow a bare `*`")?;
    Ok(parameters)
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
