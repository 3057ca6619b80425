//! The operators of an EBNF file, by recursive descent, from the loosest.

use super::classes;
use super::cursor::{CLOSERS, Parsed, Parser};
use super::lexer::Kind;
use super::outline::{Outline, Written, joined};
use super::syntax::{Expression, Form, Rule, character, repeat};
use crate::read::spelling::{self, ELLIPSES};
use crate::read::{Source, excerpt};
use grammar_core::diagnostic::Problem;

/// The largest count in `3 * x` or `x{3}`.
const MAX_COUNT: usize = 256;

/// The rules that have no error.
pub(super) fn parse(source: &mut Source, outline: &Outline<'_>) -> Vec<Rule> {
    let mut rules = Vec::new();
    for Written { name: words, arrow, body } in &outline.rules {
        let name = joined(words);
        let bytes = words[0].bytes.start..words[words.len() - 1].bytes.end;
        let mut parser = Parser { source, outline, name: &name, rest: body, last: arrow, depth: 0 };
        match parser.rule() {
            Ok(alternatives) => rules.push(Rule { name, bytes, alternatives }),
            Err(error) => source.diagnostics.push(error),
        }
    }
    rules
}

impl Parser<'_, '_> {
    fn rule(&mut self) -> Parsed<Vec<Expression>> {
        let arrow = self.last;
        // As in Go's `newline = /* the Unicode code point U+000A */ .`
        let is_description = |comment: &str| {
            !comment
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| spelling::says_empty(word) || spelling::means_empty(word))
        };
        if self.rest.is_empty() && arrow.comment.is_some_and(is_description) {
            let form = Form::Prose(format!("? {} ?", excerpt(arrow.comment.unwrap_or_default())));
            return Ok(vec![Expression { form, bytes: arrow.bytes.clone() }]);
        }
        // Python and its like start each alternative with a bar, even the first.
        if let Some(bar) =
            self.take_if(|next| next.is("|") && next.starts_line && arrow.comment.is_none())
            && !arrow.is(":")
        {
            let help = "for an empty alternative, write `ε` after the arrow";
            self.source.note_as(bar.bytes.clone(), "the start of the first alternative", help);
        }
        let alternatives = self.alternatives()?;
        if self.rest.is_empty() { Ok(alternatives) } else { Err(self.expected("a symbol or `|`")) }
    }

    pub(super) fn alternatives(&mut self) -> Parsed<Vec<Expression>> {
        let mut alternatives = vec![self.sequence()?];
        while self.take(&["|", "∣"]).or_else(|| self.take_operator(&["/", "!"])).is_some() {
            let is_elision =
                matches!(self.rest, [dots, bar, ..] if dots.is_any(&ELLIPSES) && bar.is("|"));
            if !is_elision {
                alternatives.push(self.sequence()?);
                continue;
            }
            let dots = self.rest[0].bytes.clone();
            self.take(&ELLIPSES);
            self.take(&["|"]);
            let next = self.sequence()?;
            let ends = alternatives.last().and_then(character).zip(character(&next));
            let Some((first, last)) = ends.and_then(|(from, to)| spelling::between(from, to))
            else {
                let wanted = "two letters or digits round this, as in `\"a\" | ... | \"z\"`".into();
                return Err(self.fail(Problem::Expected { wanted, found: "others".into() }, dots));
            };
            alternatives
                .push(Expression { form: Form::Class(classes::range(first, last)), bytes: dots });
            alternatives.push(next);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self) -> Parsed<Expression> {
        let (opener, mut parts) = (self.last, Vec::new());
        let start = self.rest.first().map_or(0, |first| first.bytes.start);
        while !self.is_at_end() {
            parts.push(self.exception(!parts.is_empty())?);
            self.take_operator(&[","]);
        }
        if let [Expression { form: Form::Name(name) | Form::Text(name), bytes }] = &parts[..] {
            let written = &self.source.text[bytes.clone()];
            let is_empty = spelling::means_empty(written) || spelling::says_empty(written);
            if is_empty && !self.outline.names.contains(name) {
                if spelling::says_empty(written) {
                    self.source.note_as(
                        bytes.clone(),
                        "an empty alternative",
                        "put a terminal in quotes",
                    );
                }
                return Ok(Expression { form: Form::Sequence(Vec::new()), bytes: bytes.clone() });
            }
        }
        Ok(match parts.len() {
            0 => Expression { form: Form::Sequence(parts), bytes: opener.bytes.clone() },
            1 => parts.remove(0),
            _ => Expression { form: Form::Sequence(parts), bytes: self.since(start) },
        })
    }

    /// `a - b - c` is `a - (b | c)`.
    fn exception(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let mut whole = self.repetition(follows_symbol)?;
        let (start, mut excepted) = (whole.bytes.start, Vec::new());
        while self.take_operator(&["-"]).is_some() {
            if !self.is_at_end() && !self.rest[0].is(",") {
                excepted.push(self.repetition(false)?);
            } else if let Form::Repeat { least, most: None, .. } = &mut whole.form {
                // ISO's `{ x }-` takes away the empty repetition.
                *least = (*least).max(1);
            } else {
                return Err(self.expected("what to leave out"));
            }
        }
        let bytes = self.since(start);
        let form = match (&whole.form, &excepted[..]) {
            (_, []) => return Ok(whole),
            (Form::Text(_), [to])
                if character(&whole).is_some() && matches!(to.form, Form::Text(_)) =>
            {
                self.range(&whole, to)?
            }
            _ => {
                let excepted = Expression { form: Form::Choice(excepted), bytes: bytes.clone() };
                Form::Except([whole, excepted].into())
            }
        };
        Ok(Expression { form, bytes })
    }

    pub(super) fn range(&mut self, from: &Expression, to: &Expression) -> Parsed<Form> {
        let [first, last] = [from, to].map(|end| character(end).and_then(spelling::sole_char));
        if let Some((first, last)) = first.zip(last).filter(|(first, last)| first <= last) {
            return Ok(Form::Class(classes::range(first, last)));
        }
        let bytes = from.bytes.start..to.bytes.end;
        let wanted = "a range from one character to a later one".into();
        let found = format!("`{}`", excerpt(&self.source.text[bytes.clone()]));
        Err(self.fail(Problem::Expected { wanted, found }, bytes))
    }

    fn count(&mut self) -> Parsed<usize> {
        let token = self.take_if(|next| next.kind == Kind::Number).unwrap_or(self.last);
        token.text.parse().ok().filter(|&count| count <= MAX_COUNT).ok_or_else(|| {
            self.fail(
                Problem::OutOfRange { what: "a count", least: 0, most: MAX_COUNT },
                token.bytes.clone(),
            )
        })
    }

    fn repetition(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let start = self.rest.first().map_or(0, |first| first.bytes.start);
        let is_counted = matches!(self.rest, [count, star, item, ..]
            if count.kind == Kind::Number && star.is("*") && (item.kind != Kind::Sign || item.is_any(&["(", "[", "{"])));
        if is_counted && !self.outline.has_bare_terminals {
            let count = self.count()?;
            self.take(&["*"]);
            let item = self.primary(false)?;
            return Ok(repeat(item, count, Some(count), self.since(start)));
        }
        let mut item = self.primary(follows_symbol)?;
        if let [dot, element, ..] = self.rest
            && dot.is(".")
            && dot.is_joined
            && element.is_joined
            && !self.outline.has_bare_terminals
        {
            return self.separated(item);
        }
        for levels in 1.. {
            let Some((least, most)) = self.bounds(&item)? else { break };
            self.deeper(levels)?;
            item = repeat(item, least, most, self.since(start));
        }
        Ok(item)
    }

    /// The rest of Python's `','.element+`.
    fn separated(&mut self, separator: Expression) -> Parsed<Expression> {
        self.take(&["."]);
        let element = self.primary(false)?;
        self.take(&["+"]).ok_or_else(|| self.expected("`+`, as in `','.item+`"))?;
        let bytes = self.since(separator.bytes.start);
        // The element is needed twice, so nesting this would double it each time.
        if element.descendants().nth(MAX_COUNT).is_some() {
            return Err(self.fail(Problem::NestedTooDeeply { limit: self.depth }, bytes));
        }
        let more = Expression {
            form: Form::Sequence(vec![separator, element.clone()]),
            bytes: bytes.clone(),
        };
        Ok(Expression {
            form: Form::Sequence(vec![element, repeat(more, 0, None, bytes.clone())]),
            bytes,
        })
    }

    /// How often `item` may come, if an operator follows it.
    fn bounds(&mut self, item: &Expression) -> Parsed<Option<(usize, Option<usize>)>> {
        if let [brace, count, after, ..] = self.rest
            && brace.is("{")
            && brace.is_joined
            && count.kind == Kind::Number
            && after.is_any(&["}", ","])
        {
            self.take(&["{"]);
            let least = self.count()?;
            let most = match self.take(&[","]) {
                None => Some(least),
                Some(_) if self.rest.first().is_some_and(|next| next.kind == Kind::Number) => {
                    Some(self.count()?.max(least))
                }
                Some(_) => None,
            };
            self.take(&["}"]).ok_or_else(|| self.expected("`}`"))?;
            return Ok(Some((least, most)));
        }
        let sign = if self.is_postfix(item) { self.take(&["?", "*", "+"]) } else { None };
        Ok(sign.map(|sign| (usize::from(sign.is("+")), sign.is("?").then_some(1))))
    }

    /// Where terminals are bare, `item+` repeats, but `E + T` and `E+T` add.
    pub(super) fn is_postfix(&self, item: &Expression) -> bool {
        let [sign, after @ ..] = self.rest else { return false };
        let is_last = after.first().is_none_or(|next| next.is("|") || next.is_any(&CLOSERS));
        let is_apart = after.first().is_none_or(|next| !next.is_joined);
        let is_own = matches!(&item.form, Form::Name(name) if name == self.name);
        !self.outline.has_bare_terminals
            || self.last.ends_operand() && !is_own && (is_last || sign.is_joined && is_apart)
    }
}
