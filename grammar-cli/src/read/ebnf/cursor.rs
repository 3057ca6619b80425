//! A place in the tokens of a rule, and the errors that can be found there.

use super::lexer::{Kind, Token};
use super::outline::Outline;
use crate::read::{Source, excerpt};
use grammar_core::diagnostic::{Diagnostic, Problem};
use std::ops::Range;

/// As in `grammar!`.
const MAX_DEPTH: usize = 64;
pub(super) const CLOSERS: [&str; 3] = [")", "]", "}"];

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a, 't> {
    pub(super) source: &'a mut Source,
    pub(super) outline: &'a Outline<'t>,
    /// The name of the rule.
    pub(super) name: &'a str,
    pub(super) rest: &'t [Token<'t>],
    /// The last token taken.
    pub(super) last: &'t Token<'t>,
    pub(super) depth: usize,
}

impl<'t> Parser<'_, 't> {
    pub(super) fn take_if(&mut self, test: impl Fn(&Token<'t>) -> bool) -> Option<&'t Token<'t>> {
        self.rest.first().filter(|next| test(next))?;
        self.rest.split_off_first().inspect(|&token| self.last = token)
    }

    pub(super) fn take(&mut self, signs: &[&str]) -> Option<&'t Token<'t>> {
        self.take_if(|next| next.is_any(signs))
    }

    /// An operator that is a terminal in a file which does not quote those.
    pub(super) fn take_operator(&mut self, signs: &[&str]) -> Option<&'t Token<'t>> {
        if self.outline.has_bare_terminals { None } else { self.take(signs) }
    }

    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.last.bytes.end
    }

    pub(super) fn fail(&mut self, problem: Problem, bytes: Range<usize>) -> Diagnostic {
        problem.at(self.source.locate(bytes))
    }

    pub(super) fn expected(&mut self, wanted: &str) -> Diagnostic {
        let next = self.rest.first();
        let found =
            next.map_or("the end of the rule".into(), |next| format!("`{}`", excerpt(next.text)));
        let problem = Problem::Expected { wanted: wanted.into(), found };
        let error = self.fail(problem, next.unwrap_or(self.last).bytes.clone());
        match next.filter(|next| next.kind == Kind::Sign) {
            Some(sign) => {
                error.with_help(format!("if it is a terminal, write it as `\"{}\"`", sign.text))
            }
            None => error,
        }
    }

    pub(super) fn deeper(&mut self, levels: usize) -> Parsed<()> {
        if self.depth + levels <= MAX_DEPTH {
            return Ok(());
        }
        Err(self.fail(Problem::NestedTooDeeply { limit: MAX_DEPTH }, self.last.bytes.clone()))
    }

    /// Whether the alternative ends here.
    pub(super) fn is_at_end(&self) -> bool {
        self.rest.first().is_none_or(|next| {
            // A `!` is ISO's bar between two things, and a look-ahead where it touches the second.
            let is_bar = next.is("/")
                || next.is("!") && self.rest.get(1).is_some_and(|after| !after.is_joined);
            next.is_any(&["|", "∣"])
                || next.is_any(&CLOSERS)
                || is_bar && !self.outline.has_bare_terminals
        })
    }
}
