//! Errors for `serde`.

use super::edit::{Edit, Repair};
use super::typed::Error;
use crate::{span::Span, vocabulary::TerminalKind};
use core::fmt::{Debug, Display};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// A struct of what its methods give: `kind`, `message`, `span`, `found`, `expected`, `unclosed`,
/// `hint` and `repair`. A terminal is the string that it displays as.
impl<T: TerminalKind, E, L: Debug> Serialize for Error<T, E, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let unclosed =
            self.unclosed().map(|(terminal, span)| Located { terminal: name(terminal), span });
        let mut fields = serializer.serialize_struct("Error", 8)?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("message", &Displayed(self.message()))?;
        fields.serialize_field("span", &self.span())?;
        fields.serialize_field("found", &self.found().map(name))?;
        fields.serialize_field("expected", &Listed(self.expected().map(name)))?;
        fields.serialize_field("unclosed", &unclosed)?;
        fields.serialize_field("hint", &self.hint())?;
        fields.serialize_field("repair", &self.repair())?;
        fields.end()
    }
}

/// A list of its edits. Each has its `action`, the `span` that it changes, and its `old` and `new` terminals.
impl<T: TerminalKind> Serialize for Repair<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.edits().map(|edit| {
            let (action, old, new) = match edit {
                Edit::Insert { terminal, .. } => ("insert", None, Some(terminal)),
                Edit::Delete { terminal, .. } => ("delete", terminal, None),
                Edit::Replace { old, new, .. } => ("replace", old, Some(new)),
                Edit::Swap { first, second } => ("swap", Some(first.0), Some(second.0)),
            };
            Change { action, span: edit.span(), old: old.map(name), new: new.map(name) }
        }))
    }
}

fn name<T: TerminalKind>(terminal: T) -> &'static str {
    T::VOCABULARY.terminals[usize::from(terminal.index())]
}

#[derive(serde::Serialize)]
struct Located {
    terminal: &'static str,
    span: Span,
}

#[derive(serde::Serialize)]
struct Change {
    action: &'static str,
    span: Span,
    old: Option<&'static str>,
    new: Option<&'static str>,
}

struct Displayed<D>(D);

impl<D: Display> Serialize for Displayed<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

struct Listed<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Listed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
