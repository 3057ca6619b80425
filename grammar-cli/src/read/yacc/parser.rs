//! The outline of a yacc file, and the means that its declarations and rules are read with.

use super::lexer::{Kind, Token};
use super::syntax::{Expected, File};
use crate::read::{Source, excerpt};
use grammar_core::diagnostic::{Diagnostic, Problem};
use grammar_core::util::FastMap;

pub(super) struct Parser<'s, 't> {
    pub(super) source: &'s mut Source,
    pub(super) rest: &'t [Token<'t>],
    pub(super) file: File<'t>,
    pub(super) in_rules: bool,
    /// Each variable of `%define`, with its value and the token that names it.
    pub(super) variables: FastMap<String, (String, &'t Token<'t>)>,
    /// The last `%expect-rr`.
    pub(super) expect_rr: Option<&'t Token<'t>>,
    /// Whether the last token was wrong, so that the next gets no error of its own.
    is_lost: bool,
}

pub(super) fn parse<'t>(source: &mut Source, tokens: &'t [Token<'t>]) -> File<'t> {
    let mut parser = Parser {
        source,
        rest: tokens,
        file: File::default(),
        in_rules: false,
        variables: FastMap::default(),
        expect_rr: None,
        is_lost: false,
    };
    let mut head = None;
    loop {
        let starts_rule = parser.in_rules && parser.starts_rule();
        let Some(token) = parser.rest.split_off_first() else { break };
        match (token.kind, head) {
            (Kind::Separator, _) => parser.in_rules = true,
            (Kind::Semicolon, _) => {}
            (Kind::Prologue, _) if !parser.in_rules => {}
            (Kind::Directive, _) => {
                head = None;
                parser.declaration(token);
                continue;
            }
            (Kind::Name, _) if starts_rule => {
                head = Some(token);
                parser.take(Kind::Reference);
                let colon = parser.take(Kind::Colon).unwrap_or(token);
                parser.alternative(token, colon);
            }
            (Kind::Bar, Some(head)) => parser.alternative(head, token),
            _ => {
                let wanted = match parser.in_rules {
                    true => "a rule, as in `name: symbols`",
                    false => "a directive, or `%%` before the rules",
                };
                parser.lose_track(wanted, token);
                continue;
            }
        }
        parser.is_lost = false;
    }
    parser.choose_algorithm();
    parser.file
}

/// Old files write `_` for `-`.
pub(super) fn directive_name(token: &Token<'_>) -> String {
    token.text[1..].replace('_', "-")
}

impl<'t> Parser<'_, 't> {
    pub(super) fn expected(&mut self, wanted: &str, found: &Token<'_>) -> &mut Diagnostic {
        let shown = match found.kind {
            Kind::Code | Kind::Predicate | Kind::Prologue => "code".into(),
            _ => format!("`{}`", excerpt(&self.source.text[found.bytes.clone()])),
        };
        let problem = Problem::Expected { wanted: wanted.into(), found: shown };
        self.source.add(problem, found.bytes.clone())
    }

    /// Reports the first of a run of tokens that fit nowhere.
    pub(super) fn lose_track(&mut self, wanted: &str, found: &Token<'_>) {
        if !std::mem::replace(&mut self.is_lost, true) {
            self.expected(wanted, found);
        }
    }

    /// A rule needs no `;` at its end, so only the `:` shows that a name starts the next.
    fn starts_rule(&self) -> bool {
        let kind = |index: usize| self.rest.get(index).map(|token| token.kind);
        let colon = if kind(1) == Some(Kind::Reference) { 2 } else { 1 };
        kind(0) == Some(Kind::Name) && kind(colon) == Some(Kind::Colon)
    }

    /// The next token, if it passes `test` and does not start a rule.
    pub(super) fn take_if(&mut self, test: impl Fn(Kind) -> bool) -> Option<&'t Token<'t>> {
        self.rest.first().filter(|next| test(next.kind) && !self.starts_rule())?;
        self.rest.split_off_first()
    }

    pub(super) fn take(&mut self, kind: Kind) -> Option<&'t Token<'t>> {
        self.take_if(|next| next == kind)
    }

    /// The same, or else an error that says what is `wanted` after `previous`.
    pub(super) fn require(
        &mut self,
        previous: &Token<'_>,
        wanted: &str,
        test: impl Fn(Kind) -> bool,
    ) -> Option<&'t Token<'t>> {
        let argument = self.take_if(test);
        if argument.is_none() {
            let wanted = format!("{wanted} after `{}`", excerpt(previous.text));
            let problem = Problem::Expected { wanted, found: "none".into() };
            self.source.report(problem, previous.bytes.clone());
            self.is_lost = true;
        }
        argument
    }

    pub(super) fn take_number(&mut self) -> Option<usize> {
        let Kind::Number(value) = self.rest.first()?.kind else { return None };
        self.rest.split_off_first();
        Some(value)
    }

    pub(super) fn require_number(&mut self, directive: &Token<'_>) -> Option<usize> {
        self.take_number().or_else(|| self.require(directive, "a number", |_| false).and(None))
    }

    /// `earlier`, with the count of this `%expect` or `%expect-rr` in place of its own.
    pub(super) fn expect(
        &mut self,
        directive: &'t Token<'t>,
        earlier: Option<Expected>,
    ) -> Expected {
        let mut counts = earlier.map(|(counts, _)| counts).unwrap_or_default();
        let count = self.require_number(directive).unwrap_or(0);
        if directive_name(directive) == "expect" {
            counts.shift_reduce = count;
        } else {
            counts.reduce_reduce = count;
            self.expect_rr = Some(directive).filter(|_| count > 0);
        }
        (counts, self.source.locate(directive.bytes.clone()))
    }
}
