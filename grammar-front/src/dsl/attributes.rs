//! Options and attributes.

use super::conditions;
use super::cursor::{Cursor, is_punct};
use super::{Read, Reader};
use crate::diagnostic::{Location, Problem};
use crate::options::ConflictCounts;
use crate::surface::{Attributes, Name};
use crate::util::{CollectVec, closest};
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

/// The most stack entries that may be held inline.
const MAX_INLINE_STACK: usize = 1 << 16;
const OPTIONS: [&str; 8] =
    ["algorithm", "expect", "input", "ignore_case", "stack", "nodes", "allow", "runtime"];
/// Rust's own attributes for lints, which are passed on to actions.
const LINT_LEVELS: [&str; 5] = ["allow", "warn", "deny", "forbid", "expect"];

/// What attributes stand before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Rule,
    Extension,
    Include,
    Token,
    /// One of a `layout` or an `extern` block.
    PatternlessToken,
    Alternative,
    Soft,
    Other,
}

/// Attributes whose place is not yet known.
#[derive(Default)]
pub(super) struct Unplaced {
    attributes: Attributes,
    names: Vec<Name>,
    /// Whether one of them is `cfg(false)`.
    pub(super) is_disabled: bool,
}

impl Reader {
    /// The inside of `#![...]`.
    pub(super) fn option(&mut self, cursor: &mut Cursor) -> Read<()> {
        let first = cursor.span();
        let name = self.name(cursor, "an option")?;
        match &*name.text {
            "doc" => return Ok(()),
            "allow" => {
                let (lints, allows_unused) = self.lints(&name, cursor)?;
                self.surface.lints.extend(lints);
                self.surface.options.allow_unused |= allows_unused;
                return self.end(cursor);
            }
            "ignore_case" => self.surface.options.ignore_case = Some(name.location),
            known if OPTIONS.contains(&known) => {
                let mut inside = self.group(cursor, Delimiter::Parenthesis, "`(`")?;
                let location = self.since(first, cursor);
                self.option_value(known, &mut inside, location)?;
                self.end(&mut inside)?;
            }
            unknown => {
                let error = Problem::UnknownOption { name: unknown.into() }.at(name.location);
                return Err(error.did_you_mean(closest(unknown, OPTIONS)));
            }
        }
        if self.options.contains(&name.text) {
            return Err(Problem::Repeated { what: format!("`{}`", name.text) }.at(name.location));
        }
        self.options.push(name.text);
        self.end(cursor)
    }

    fn option_value(&mut self, option: &str, cursor: &mut Cursor, location: Location) -> Read<()> {
        match option {
            "algorithm" => {
                let parsed = cursor.take(2).to_string().parse();
                self.surface.options.tables.algorithm =
                    parsed.map_err(|message| Problem::BadAlgorithm { message }.at(location))?;
            }
            "expect" => self.surface.options.tables.expect = Some((self.counts(cursor)?, location)),
            "runtime" => self.surface.runtime = Some(self.path(cursor, "the path of a crate")?),
            "nodes" => self.surface.nodes = Some(self.item_name(cursor)?),
            "input" if cursor.eat("bytes") => self.surface.options.bytes = Some(location),
            "input" if cursor.eat("text") => {}
            "input" => return Err(self.expected(cursor, "`bytes` or `text`")),
            _ => match self.number(cursor)? {
                entries @ 1..=MAX_INLINE_STACK => self.surface.options.stack = Some(entries),
                _ => {
                    let what = "the entries held inline";
                    return Err(
                        Problem::OutOfRange { what, least: 1, most: MAX_INLINE_STACK }.at(location)
                    );
                }
            },
        }
        Ok(())
    }

    /// The name for a module or a type.
    fn item_name(&mut self, cursor: &mut Cursor) -> Read<Name> {
        if cursor.at("_") {
            return Err(self.expected(cursor, "a name"));
        }
        self.binding_name(cursor)
    }

    fn counts(&mut self, cursor: &mut Cursor) -> Read<ConflictCounts> {
        let mut counts = ConflictCounts::default();
        while !cursor.is_empty() {
            let count = if cursor.eat("shift_reduce") {
                &mut counts.shift_reduce
            } else if cursor.eat("reduce_reduce") {
                &mut counts.reduce_reduce
            } else {
                return Err(self.expected(cursor, "`shift_reduce` or `reduce_reduce`"));
            };
            self.punctuation(cursor, "=")?;
            *count = self.number(cursor)?;
            cursor.eat(",");
        }
        Ok(counts)
    }

    /// The `(...)` after `level`. Gives the whole attribute, and whether it allows what is unused.
    fn lints(&mut self, level: &Name, cursor: &mut Cursor) -> Read<(TokenStream, bool)> {
        let list = cursor.peek().cloned();
        let mut inside = self.group(cursor, Delimiter::Parenthesis, "`(`")?;
        let mut names_unused = false;
        while !inside.is_empty() {
            let is_unused = inside.eat("unused") || inside.eat("dead_code");
            names_unused |= is_unused && inside.peek().is_none_or(|next| is_punct(next, ','));
            inside.skip_past_comma();
        }
        let mut content = TokenStream::from(TokenTree::from(level.ident.clone()));
        content.extend(list);
        let attribute: [TokenTree; 2] = [
            Punct::new('#', Spacing::Alone).into(),
            Group::new(Delimiter::Bracket, content).into(),
        ];
        Ok((attribute.into_iter().collect(), names_unused && level.text == "allow"))
    }

    /// Any number of `#[...]`. A faulty one is reported and passed over.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor) -> Read<Unplaced> {
        let mut found = Unplaced::default();
        while cursor.at("#") && !cursor.at_offset(1, "!") {
            let whole = cursor.ahead().take(2).cloned().collect_vec();
            cursor.next();
            let mut inside = self.group(cursor, Delimiter::Bracket, "`[`")?;
            if inside.at("doc") {
                found.attributes.docs.extend(whole);
            } else if inside.eat("cfg") {
                let condition = inside.eat_group(Delimiter::Parenthesis);
                match condition.and_then(|mut all| conditions::value(&all.take(usize::MAX))) {
                    Some(holds) => found.is_disabled |= !holds,
                    None => {
                        let location = self.since(whole[0].span(), cursor);
                        self.give_up(Problem::BadCondition.at(location));
                    }
                }
            } else if let Err(error) = self.attribute(&mut inside, &mut found) {
                self.give_up(error);
            }
        }
        Ok(found)
    }

    fn attribute(&mut self, cursor: &mut Cursor, found: &mut Unplaced) -> Read<()> {
        let name = self.name(cursor, "an attribute")?;
        let is_lint = LINT_LEVELS.contains(&&*name.text);
        if !is_lint && found.names.iter().any(|earlier| earlier.text == name.text) {
            return Err(Problem::Repeated { what: format!("`{}`", name.text) }.at(name.location));
        }
        found.names.push(name.clone());
        let attributes = &mut found.attributes;
        match &*name.text {
            "inline" => attributes.inline = true,
            "contextual" => attributes.contextual = true,
            "fork" => attributes.fork = true,
            "rank" => {
                let mut inside = self.group(cursor, Delimiter::Parenthesis, "`(`")?;
                let sign = if inside.eat("-") { -1 } else { 1 };
                let Ok(size) = i16::try_from(self.number(&mut inside)?) else {
                    let (what, most) = ("the size of a rank", i16::MAX as usize);
                    return Err(Problem::OutOfRange { what, least: 0, most }.at(name.location));
                };
                attributes.rank = sign * size;
                self.end(&mut inside)?;
            }
            "prefer" => attributes.prefer = true,
            "name" => {
                self.punctuation(cursor, "=")?;
                attributes.display = Some(self.message(cursor)?);
            }
            "prec" => {
                let mut inside = self.group(cursor, Delimiter::Parenthesis, "`(`")?;
                attributes.precedence =
                    Some((!inside.is_empty()).then(|| self.word(&mut inside)).transpose()?);
                self.end(&mut inside)?;
            }
            "node" => {
                let mut inside = self.group(cursor, Delimiter::Parenthesis, "a name in `(...)`")?;
                attributes.node = Some(self.item_name(&mut inside)?);
                self.end(&mut inside)?;
            }
            "span" => {
                let mut inside = self.group(cursor, Delimiter::Parenthesis, "a name in `(...)`")?;
                attributes.span = Some(self.binding_name(&mut inside)?);
                self.end(&mut inside)?;
            }
            _ if is_lint => {
                let (lints, allows_unused) = self.lints(&name, cursor)?;
                attributes.lints.extend(lints);
                attributes.allow_unused |= allows_unused;
            }
            _ => return Ok(()),
        }
        self.end(cursor)
    }

    /// Reports those of `found` that do not belong at `place`.
    pub(super) fn place(&mut self, found: Unplaced, place: Place) -> Attributes {
        let (known, place, allowed): (&[&str], _, _) = match place {
            Place::Rule => (
                &["name", "inline", "fork", "span", "node", "allow", "warn", "deny", "forbid"],
                "a rule",
                "`#[name = \"...\"]`, `#[inline]`, `#[fork]`, `#[span(name)]`, `#[node(Name)]` and `#[allow(...)]`",
            ),
            Place::Extension => (
                &["fork", "span", "allow", "warn", "deny", "forbid"],
                "`extend rule`",
                "`#[fork]`, `#[span(name)]` and `#[allow(...)]`",
            ),
            Place::Include => (&["allow"], "`include`", "`#[allow(unused)]`"),
            Place::Token => (
                &["name", "contextual", "allow"],
                "a token",
                "`#[name = \"...\"]`, `#[contextual]` and `#[allow(unused)]`",
            ),
            Place::PatternlessToken => (
                &["name", "allow"],
                "a token of `extern` or `layout`",
                "`#[name = \"...\"]` and `#[allow(unused)]`",
            ),
            Place::Alternative => (
                &[
                    "prec", "prefer", "fork", "rank", "node", "allow", "warn", "deny", "forbid",
                    "expect",
                ],
                "an alternative",
                "`#[prec(X)]`, `#[prefer]`, `#[fork]`, `#[rank(n)]`, `#[node(Name)]` and `#[allow(...)]`",
            ),
            Place::Soft => (&["fork"], "a `soft` line", "`#[fork]`"),
            Place::Other => (&[], "this declaration", "only `#[cfg(...)]`"),
        };
        for name in found.names.into_iter().filter(|name| !known.contains(&&*name.text)) {
            let as_option = OPTIONS.contains(&&*name.text) && name.text != "allow";
            let suggestion = if as_option { Some(format!("#![{}...]", name.text)) } else { None };
            let suggestion = suggestion.as_deref().or(closest(&name.text, known.iter().copied()));
            let error = Problem::MisplacedAttribute { name: name.text.clone(), place, allowed };
            self.give_up(error.at(name.location).did_you_mean(suggestion));
        }
        found.attributes
    }
}
