//! Soft keywords.

use super::Lowering;
use crate::cfg::TerminalId;
use crate::diagnostic::Problem;
use crate::meaning::TypeId;
use crate::options::Algorithm;
use crate::surface::Word;
use proc_macro2::{TokenStream, TokenTree};

impl Lowering<'_> {
    pub(super) fn declare_soft_keywords(&mut self) {
        for line in &self.surface.soft {
            let name = self.terminal(&Word::Name(line.name.clone()));
            let mut keywords = Vec::new();
            for word in &line.keywords {
                let (Some(keyword), Some(name)) = (self.terminal(word), name) else { continue };
                if let Err(problem) = self.make_soft(keyword, name, word) {
                    self.report(problem.at(word.location()));
                } else if line.forks
                    && matches!(self.surface.options.tables.algorithm, Algorithm::Ll(_))
                {
                    self.report(Problem::ForkUnderLl.at(word.location()));
                } else {
                    self.out.cfg.terminals[keyword].forks = line.forks;
                    keywords.push((keyword, word.location()));
                }
            }
            self.out.soft_lines.push(keywords);
        }
    }

    fn make_soft(
        &mut self,
        keyword: TerminalId,
        name: TerminalId,
        word: &Word,
    ) -> Result<(), Problem> {
        if keyword <= TerminalId::ERROR || name <= TerminalId::ERROR {
            let reason = "it is the symbol for recovery";
            return Err(Problem::ReservedName { name: "error".into(), reason });
        } else if self.out.terminals[keyword].fallback.is_some() {
            return Err(Problem::Repeated { what: word.spelling() });
        }
        let pattern = |terminal: TerminalId| {
            let lines = &self.surface.external.as_ref()?.terminals;
            Some(lines[self.out.terminals[terminal].external?].pattern.clone())
        };
        let matches =
            pattern(keyword).zip(pattern(name)).is_some_and(|(own, other)| is_instance(own, other));
        let types = &self.out.meaning.terminal_types;
        let has_text = types[keyword] == TypeId::UNIT && matches!(word, Word::Literal(_));
        if !(types[name] == TypeId::UNIT || types[name] == types[keyword] || matches || has_text) {
            let name = self.out.cfg.terminals[name].name.clone();
            return Err(Problem::SoftWithoutValue { keyword: word.spelling(), name });
        }
        let info = &mut self.out.terminals[keyword];
        (info.fallback, info.matches_fallback) = (Some(name), matches);
        Ok(())
    }
}

/// Whether the Rust pattern `special` is `general` with something in place of each `_` and `..`.
fn is_instance(special: TokenStream, general: TokenStream) -> bool {
    let is_comma =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    let mut special = special.into_iter().peekable();
    let mut general = general.into_iter();
    while let Some(token) = general.next() {
        let is_same = match &token {
            TokenTree::Ident(hole) if hole == "_" => {
                while special.next_if(|token| !is_comma(token)).is_some() {}
                true
            }
            TokenTree::Punct(dot) if dot.as_char() == '.' => {
                // Only a `..` at the end stands for all the rest.
                return general.count() == 1;
            }
            TokenTree::Group(group) => {
                matches!(special.next(), Some(TokenTree::Group(own)) if is_instance(own.stream(), group.stream()))
            }
            _ => special.next().is_some_and(|own| own.to_string() == token.to_string()),
        };
        if !is_same {
            return false;
        }
    }
    special.next().is_none()
}
