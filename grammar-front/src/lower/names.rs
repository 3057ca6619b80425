//! What names and literals stand for.

use super::{Lowering, TerminalInfo};
use crate::cfg::TerminalId;
use crate::diagnostic::{Location, Problem};
use crate::meaning::TypeId;
use crate::surface::{Example, Name, Text, Word};
use crate::util::{CollectVec, closest, join_with};
use grammar_runtime::__private::Outcome;

/// What a name is declared as.
#[derive(Clone, Copy)]
pub(super) struct Named {
    pub(super) target: Target,
    location: Location,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Terminal(TerminalId),
    /// The rule at this index in the surface grammar.
    Rule(usize),
}

/// What a literal is declared as.
#[derive(Clone)]
pub(super) enum Literal {
    /// These terminals, which must be in different modes.
    Whole(Vec<TerminalId>),
    /// One of several patterns of this terminal.
    Part(TerminalId),
}

impl<'a> Lowering<'a> {
    /// Gives `name` its meaning, unless it already has one.
    pub(super) fn declare(&mut self, name: &'a Name, target: Target) -> bool {
        let reason = match (&*name.text, target) {
            ("error", _) => Some("it is the symbol for recovery"),
            ("EOF", _) => Some("it is the end of input"),
            ("literal" | "tokenize", Target::Terminal(_)) => {
                Some("`Terminal` has a function of that name")
            }
            ("_" | "as" | "mut" | "self" | "Self" | "super" | "crate", _) => {
                Some("it is a Rust keyword")
            }
            _ => None,
        };
        if let Some(reason) = reason {
            self.fail(Problem::ReservedName { name: name.text.clone(), reason }.at(name.location));
        } else if let Some(earlier) = self.names.get(&*name.text) {
            let (first, second) =
                (earlier.location.min(name.location), earlier.location.max(name.location));
            self.fail(
                Problem::DefinedTwice { name: name.text.clone() }
                    .at(second)
                    .also(first, "the first definition"),
            );
        } else {
            self.names.insert(&name.text, Named { target, location: name.location });
            return true;
        }
        false
    }

    /// Reports that nothing is called `name`, unless its declaration may have been unreadable.
    pub(super) fn undefined(&mut self, name: &Name, parameters: &[Name]) {
        if self.surface.fragments.iter().any(|fragment| fragment.name.text == name.text) {
            return self
                .fail(Problem::FragmentInRule { name: name.text.clone() }.at(name.location));
        }
        self.out.is_whole = false;
        if !self.surface.incomplete {
            let rules = self.surface.rules.iter().map(|rule| &rule.name);
            let tokens = self.out.terminals.iter().filter_map(|info| info.declared.as_ref());
            let suggestion = closest(
                &name.text,
                parameters.iter().chain(rules).chain(tokens).map(|known| &*known.text),
            );
            let error = Problem::Undefined { name: name.text.clone() }
                .at(name.location)
                .did_you_mean(suggestion);
            self.report(error);
        }
    }

    /// What makes two literals the same.
    pub(super) fn literal_key(&self, text: &Text) -> Vec<u8> {
        match (self.surface.options.ignore_case, std::str::from_utf8(&text.bytes)) {
            (None, _) => text.bytes.clone(),
            (Some(_), Ok(text)) => text.to_lowercase().into_bytes(),
            (Some(_), Err(_)) => text.bytes.to_ascii_lowercase(),
        }
    }

    /// The terminal for a literal, which is made on first use if it was not declared.
    pub(super) fn literal(&mut self, text: &Text) -> Option<TerminalId> {
        let key = self.literal_key(text);
        let name_of = |terminal: TerminalId| {
            let declared = self.out.terminals[terminal].declared.as_ref();
            declared.map_or_else(|| text.quoted(), |name| name.text.clone())
        };
        let problem = match self.literals.get(&key) {
            Some(Literal::Whole(terminals)) if terminals.len() == 1 => return Some(terminals[0]),
            Some(Literal::Whole(terminals)) => {
                let names = join_with(
                    "or",
                    terminals.iter().map(|&terminal| format!("`{}`", name_of(terminal))),
                );
                Problem::AmbiguousLiteral { literal: text.quoted(), names }
            }
            Some(&Literal::Part(terminal)) => {
                Problem::PartOfToken { literal: text.quoted(), name: name_of(terminal) }
            }
            None if self.surface.external.is_some() && self.surface.incomplete => return None,
            None if self.surface.external.is_some() => {
                Problem::NotInExtern { literal: text.quoted() }
            }
            None => {
                let info =
                    TerminalInfo { literal: Some(text.bytes.clone()), ..TerminalInfo::default() };
                let terminal = self.add_terminal(text.quoted(), TypeId::TEXT, info);
                self.literals.insert(key, Literal::Whole(vec![terminal]));
                let owner = self.out.lexer.add_owner(text.quoted(), text.location);
                let outcome = Outcome { terminal: Some(terminal.into()), ..Outcome::default() };
                self.add_pattern(text, 0, outcome, owner, false);
                return Some(terminal);
            }
        };
        self.fail(problem.at(text.location));
        None
    }

    /// The terminal that `word` stands for, if there already is one.
    pub(super) fn known_terminal(&self, word: &Word) -> Option<TerminalId> {
        match word {
            Word::Name(name) if name.text == "error" => Some(TerminalId::ERROR),
            Word::Name(name) if name.text == "EOF" => Some(TerminalId::END),
            Word::Name(name) => match self.names.get(&*name.text)?.target {
                Target::Terminal(terminal) => Some(terminal),
                Target::Rule(_) => None,
            },
            Word::Literal(text) => match self.literals.get(&self.literal_key(text))? {
                Literal::Whole(terminals) if terminals.len() == 1 => Some(terminals[0]),
                _ => None,
            },
        }
    }

    /// The terminal that `word` must stand for.
    pub(super) fn terminal(&mut self, word: &Word) -> Option<TerminalId> {
        match (self.known_terminal(word), word) {
            (Some(terminal), _) if self.out.terminals[terminal].is_trivia => {
                self.fail(Problem::SkipInRule { name: word.spelling() }.at(word.location()));
            }
            (Some(terminal), _) => return Some(terminal),
            (None, Word::Literal(text)) => return self.literal(text),
            (None, Word::Name(name)) if self.names.contains_key(&*name.text) => {
                self.fail(Problem::NotAToken { name: name.text.clone() }.at(name.location));
            }
            (None, Word::Name(name)) => self.undefined(name, &[]),
        }
        None
    }

    /// Resolves the terminals of `sync` and `hint` lines. They make no new ones.
    pub(super) fn resolve_recovery(&mut self) {
        let resolve = |this: &mut Self, words: &[Word]| -> Vec<TerminalId> {
            let known = words.iter().filter_map(|word| match word {
                Word::Literal(text) if !this.literals.contains_key(&this.literal_key(text)) => {
                    this.fail(Problem::UnknownLiteral { literal: text.quoted() }.at(text.location));
                    None
                }
                word => this.terminal(word),
            });
            known.collect_vec()
        };
        self.out.sync = resolve(self, &self.surface.sync);
        for (index, hint) in self.surface.hints.iter().enumerate() {
            let meant = hint.meant.iter().map(|(example, _)| example);
            for (part, example) in [&hint.example].into_iter().chain(meant).enumerate() {
                if let Example::Terminals(words) = example {
                    let terminals = resolve(self, words);
                    self.out.hint_terminals.insert((index, part), terminals);
                }
            }
        }
    }
}
