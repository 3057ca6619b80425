//! What operators apply to: names, terminals, ranges and groups.

use super::classes;
use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Token};
use super::outline::joined;
use super::syntax::{Expression, Form, character, repeat};
use crate::read::spelling::{self, ELLIPSES};
use grammar_core::diagnostic::Problem;

impl Parser<'_, '_> {
    pub(super) fn primary(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        if self.rest.first().is_some_and(|next| next.is_any(&["(", "[", "{"])) {
            return self.group(follows_symbol);
        } else if let Some(sign) = self.take_operator(&["&", "!", "~"]) {
            return self.look_ahead(sign);
        }
        let is_bare = self.outline.has_bare_terminals && !self.is_at_end();
        let token = self.take_if(|next| next.kind != Kind::Sign || is_bare || next.is("∈"));
        let token = token.ok_or_else(|| self.expected("a symbol"))?;
        let form = match &token.kind {
            Kind::Name
                if spelling::is_epsilon(token.text) && !self.outline.names.contains(token.text) =>
            {
                Form::Sequence(Vec::new())
            }
            Kind::Name => Form::Name(self.name_from(token)),
            Kind::Number | Kind::Sign => Form::Text(token.text.into()),
            Kind::Text(text) if text.is_empty() => Form::Sequence(Vec::new()),
            Kind::Text(text) => Form::Text(text.clone()),
            Kind::Class(class) => Form::Class(class.clone()),
            Kind::Special => Form::Prose(token.text.into()),
        };
        let first = Expression { form, bytes: self.since(token.bytes.start) };
        let is_range =
            matches!(self.rest, [dots, to, ..] if dots.is_any(&ELLIPSES) && to.kind != Kind::Sign);
        if !is_range || character(&first).is_none() || self.outline.names.contains(token.text) {
            return Ok(first);
        }
        self.take(&ELLIPSES);
        let to = self.take_if(|_| true).unwrap_or(token);
        let text = if let Kind::Text(text) = &to.kind { text.clone() } else { to.text.into() };
        let form =
            self.range(&first, &Expression { form: Form::Text(text), bytes: to.bytes.clone() })?;
        Ok(Expression { form, bytes: self.since(token.bytes.start) })
    }

    /// The longest name of a rule that starts with the word `first`, or else that word.
    fn name_from(&mut self, first: &Token<'_>) -> String {
        let words = self.rest.iter().take(7).take_while(|next| next.kind == Kind::Name).count();
        let with = |more: usize| format!("{} {}", first.text, joined(&self.rest[..more]));
        let defined = (1..=words).rev().find(|&more| self.outline.names.contains(&with(more)));
        let is_rule = |word: &Token<'_>| self.outline.names.contains(word.text);
        let is_phrase = self.outline.has_commas
            && words > 0
            && !is_rule(first)
            && !self.rest[..words].iter().any(is_rule);
        let Some(more) = defined.or(is_phrase.then_some(words)) else { return first.text.into() };
        let name = with(more);
        (0..more).for_each(|_| _ = self.take_if(|_| true));
        name
    }

    /// The operators of a PEG, as in Python's grammar. They only choose among readings.
    fn look_ahead(&mut self, sign: &Token<'_>) -> Parsed<Expression> {
        // Python's `~` stands alone, but ANTLR's negates what it touches.
        let is_negation = sign.is("~") && self.rest.first().is_some_and(|next| next.is_joined);
        let mut form = Form::Sequence(Vec::new());
        if is_negation || !sign.is("~") {
            self.depth += 1;
            self.deeper(0)?;
            let operand = self.primary(false)?;
            self.depth -= 1;
            if is_negation {
                let all = Expression {
                    form: Form::Class(classes::range('\0', char::MAX)),
                    bytes: sign.bytes.clone(),
                };
                form = Form::Except([all, operand].into());
            }
        }
        let bytes = self.since(sign.bytes.start);
        if !is_negation {
            let help =
                "a context-free grammar has no look-ahead or cut, so this one may take more input";
            self.source.read_as(bytes.clone(), "nothing", help);
        }
        Ok(Expression { form, bytes })
    }

    fn group(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let opener = self.take_if(|_| true).unwrap_or(self.last);
        let (closer, what) = match opener.text {
            "(" => (")", "`(`"),
            "[" => ("]", "`[`"),
            _ => ("}", "`{`"),
        };
        self.depth += 1;
        self.deeper(0)?;
        let mut alternatives = self.alternatives()?;
        self.depth -= 1;
        let Some(closer) = self.take(&[closer]) else {
            let error = self.fail(Problem::Unclosed { what }, opener.bytes.clone());
            return Err(
                error.with_help(format!("if it is a terminal, write it as `\"{}\"`", opener.text))
            );
        };
        let bytes = self.since(opener.bytes.start);
        let is_choice = alternatives.len() > 1;
        let inner = match is_choice {
            true => Expression { form: Form::Choice(alternatives), bytes: bytes.clone() },
            false => alternatives.remove(0),
        };
        let is_repeated = self.rest.first().is_some_and(|next| next.is_any(&["?", "*", "+"]))
            && self.is_postfix(&inner);
        let is_sequence = matches!(&inner.form, Form::Sequence(parts) if parts.len() > 1);
        let groups_nothing = !is_choice && !is_repeated && (follows_symbol || !is_sequence);
        Ok(match opener.text {
            "[" => repeat(inner, 0, Some(1), bytes),
            "{" => repeat(inner, 0, None, bytes),
            _ if groups_nothing
                && self.outline.has_bare_terminals
                && !self.outline.quotes_parentheses =>
            {
                let help = "they group nothing; put them in quotes to say so";
                self.source.note_as(bytes.clone(), "symbols, with the brackets as terminals", help);
                let terminal = |token: &Token<'_>| Expression {
                    form: Form::Text(token.text.into()),
                    bytes: token.bytes.clone(),
                };
                Expression {
                    form: Form::Sequence(vec![terminal(opener), inner, terminal(closer)]),
                    bytes,
                }
            }
            _ if matches!(inner.form, Form::Sequence(_) | Form::Repeat { .. }) => {
                Expression { bytes, ..inner }
            }
            // A terminal is named by its own bytes, which must not take in the brackets.
            _ => Expression { form: Form::Sequence(vec![inner]), bytes },
        })
    }
}
