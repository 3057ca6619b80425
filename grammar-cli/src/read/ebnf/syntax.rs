//! An EBNF file as it is written, in whichever spelling.

use crate::read::spelling;
use regex_syntax::hir::ClassUnicode;
use std::ops::Range;

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) bytes: Range<usize>,
    pub(super) alternatives: Vec<Expression>,
}

#[derive(Clone)]
pub(super) struct Expression {
    pub(super) form: Form,
    pub(super) bytes: Range<usize>,
}

#[derive(Clone)]
pub(super) enum Form {
    /// A rule, or else a terminal.
    Name(String),
    /// A terminal that is described in words.
    Prose(String),
    /// A terminal with this text.
    Text(String),
    /// Any one of these characters.
    Class(ClassUnicode),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        item: Box<Expression>,
        least: usize,
        most: Option<usize>,
    },
    /// What the first matches, but not the second.
    Except(Box<[Expression; 2]>),
}

impl Expression {
    pub(super) fn parts(&self) -> &[Self] {
        match &self.form {
            Form::Name(_) | Form::Prose(_) | Form::Text(_) | Form::Class(_) => &[],
            Form::Sequence(parts) | Form::Choice(parts) => parts,
            Form::Repeat { item, .. } => std::slice::from_ref(item),
            Form::Except(parts) => &parts[..],
        }
    }

    pub(super) fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.form {
            Form::Name(_) | Form::Prose(_) | Form::Text(_) | Form::Class(_) => &mut [],
            Form::Sequence(parts) | Form::Choice(parts) => parts,
            Form::Repeat { item, .. } => std::slice::from_mut(item),
            Form::Except(parts) => &mut parts[..],
        }
    }

    /// This expression and all within it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|next| pending.extend(next.parts().iter().rev()))
        })
    }
}

pub(super) fn repeat(
    item: Expression,
    least: usize,
    most: Option<usize>,
    bytes: Range<usize>,
) -> Expression {
    Expression { form: Form::Repeat { item: item.into(), least, most }, bytes }
}

/// The text of a terminal of one character, quoted or not.
pub(super) fn character(expression: &Expression) -> Option<&str> {
    match &expression.form {
        Form::Text(text) | Form::Name(text) => spelling::sole_char(text).map(|_| &**text),
        _ => None,
    }
}
