//! The alternatives of a yacc file.

use super::lexer::{Kind, Token};
use super::parser::{Parser, directive_name};
use super::syntax::{Alternative, Part};
use grammar_core::diagnostic::Problem;
use std::ops::Range;

/// The directives that stand within an alternative. Any other one ends it.
const DIRECTIVES: [&str; 6] = ["prec", "empty", "dprec", "merge", "expect", "expect-rr"];

impl<'t> Alternative<'t> {
    /// Something follows the last action, which so becomes a rule. `%expect` so far is about that.
    fn go_on(&mut self) {
        if let Some(action) = self.action.take() {
            self.parts.push(Part::MidRule(action, self.expected.take()));
        }
    }
}

impl<'t> Parser<'_, 't> {
    /// What follows the `:` or `|` that is the `opener`.
    pub(super) fn alternative(&mut self, head: &'t Token<'t>, opener: &Token<'_>) {
        let mut alternative = Alternative {
            head,
            parts: Vec::new(),
            action: None,
            precedence: None,
            rank: None,
            expected: None,
            bytes: opener.bytes.clone(),
        };
        let mut directives: Vec<&Token<'_>> = Vec::new();
        let mut bytes: Option<Range<usize>> = None;
        while let Some(token) = self.take_within_alternative() {
            if token.kind == Kind::Directive {
                self.directive_within(&mut alternative, token, &mut directives);
            } else {
                self.part(&mut alternative, token);
            }
            if token.kind.is_symbol() || token.text == "%empty" {
                let start = bytes.map_or(token.bytes.start, |so_far| so_far.start);
                bytes = Some(start..token.bytes.end);
            }
        }
        let empty = directives.iter().find(|directive| directive.text == "%empty");
        if let Some(empty) = empty.filter(|_| !alternative.parts.is_empty()) {
            self.source.report(Problem::EmptyWithSymbols, empty.bytes.clone());
        }
        alternative.bytes = bytes.unwrap_or(alternative.bytes);
        self.file.alternatives.push(alternative);
    }

    fn take_within_alternative(&mut self) -> Option<&'t Token<'t>> {
        let next = self.rest.first()?;
        self.take_if(|kind| match kind {
            Kind::Bar | Kind::Semicolon | Kind::Separator => false,
            Kind::Directive => DIRECTIVES.contains(&&*directive_name(next)),
            _ => true,
        })
    }

    fn part(&mut self, alternative: &mut Alternative<'t>, token: &'t Token<'t>) {
        let is_before_code = self.rest.first().is_some_and(|next| next.kind == Kind::Code);
        match token.kind {
            Kind::Name | Kind::Character(_) | Kind::String => {
                alternative.go_on();
                alternative.parts.push(Part::Symbol(token));
                let reference = self.take(Kind::Reference);
                self.file.references.extend(reference);
            }
            Kind::Code | Kind::Predicate => {
                alternative.go_on();
                alternative.action = Some(token);
                self.take(Kind::Reference);
            }
            // The first yacc had `=` before each action.
            Kind::Equals if is_before_code => {}
            Kind::Tag if is_before_code => {
                // No type has a bar or a quote in it, but `a < b | a > { ... }` has.
                if token.text.contains(['|', '\'', '"']) {
                    let help = "a token that is one character is written in quotes, as in `'<'`";
                    self.source.read_as(token.bytes.clone(), "the type of an action", help);
                }
            }
            Kind::Comma => {
                self.source.read_as(token.bytes.clone(), "a blank", "the token is written `','`");
            }
            _ => {
                let first = self.source.text[token.bytes.clone()].chars().next().unwrap_or(' ');
                let error = self.expected("a symbol or an action", token);
                if "=<[:".contains(first) || first.is_ascii_digit() {
                    error.help.push(format!("if `{first}` is a token, write it as `'{first}'`"));
                }
            }
        }
    }

    /// `earlier` has the directives of this alternative that may come only once.
    fn directive_within(
        &mut self,
        alternative: &mut Alternative<'t>,
        token: &'t Token<'t>,
        earlier: &mut Vec<&'t Token<'t>>,
    ) {
        match token.text {
            "%prec" => alternative.precedence = self.require(token, "a token", Kind::is_symbol),
            "%empty" => {}
            "%dprec" => {
                alternative.rank = self.require_number(token);
                if alternative.rank == Some(0) {
                    let wanted = "a number above 0 after `%dprec`".into();
                    let problem = Problem::Expected { wanted, found: "0".into() };
                    self.source.report(problem, token.bytes.clone());
                } else if !self.file.is_glr {
                    let reason = "the grammar has no `%glr-parser`";
                    let problem = Problem::NoEffect { what: "`%dprec`".into(), reason };
                    self.source.report(problem, token.bytes.clone());
                }
            }
            "%merge" => {
                self.require(token, "a function in `<` and `>`", |kind| kind == Kind::Tag);
                self.source.report(Problem::Merge, token.bytes.clone());
                if !self.file.is_glr {
                    return;
                }
            }
            _ => {
                alternative.expected = Some(self.expect(token, alternative.expected));
                return;
            }
        }
        if earlier.iter().any(|other| other.text == token.text) {
            let what = format!("`{}`", token.text);
            self.source.report(Problem::Repeated { what }, token.bytes.clone());
        } else {
            earlier.push(token);
        }
    }
}
