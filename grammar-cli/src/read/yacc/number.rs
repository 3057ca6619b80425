//! From the parts of a yacc file to a plain grammar.

use super::lexer::{Kind, Token};
use super::syntax::{self, Expected, File, Part};
use super::{Extras, expectations};
use crate::read::{self, Source};
use grammar_core::cfg::{
    Alternative, AlternativeId, Attributes, Cfg, Level, RuleId, RuleKind, Symbol, TerminalId,
};
use grammar_core::diagnostic::Problem;
use grammar_core::util::{FastMap, FastSet, closest};

/// What makes two spellings one symbol: `'A'` is also `'\101'`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'t> {
    Text(&'t str),
    Character(char),
}

fn key<'t>(token: &Token<'t>) -> Key<'t> {
    if let Kind::Character(value) = token.kind {
        Key::Character(value)
    } else {
        Key::Text(token.text)
    }
}

struct Numbering<'s, 't> {
    source: &'s mut Source,
    cfg: Cfg,
    extras: Extras,
    symbols: FastMap<Key<'t>, Symbol>,
    mid_rule_actions: usize,
    expected: Vec<(AlternativeId, Expected)>,
}

pub(super) fn number(source: &mut Source, file: &File<'_>) {
    let predefined =
        [("error", TerminalId::ERROR), ("YYerror", TerminalId::ERROR), ("YYEOF", TerminalId::END)];
    let symbols = predefined
        .into_iter()
        .map(|(name, terminal)| (Key::Text(name), Symbol::Terminal(terminal)))
        .collect();
    let mut numbering = Numbering {
        source,
        cfg: Cfg::default(),
        extras: Extras::default(),
        symbols,
        mid_rule_actions: 0,
        expected: Vec::new(),
    };
    numbering.terminals(file);
    numbering.rules(file);
    numbering.starts(file);
    numbering.check_token_numbers(file);
    numbering.check_references(file);
    let Numbering { cfg, extras, expected, .. } = numbering;
    source.diagnostics.extend(cfg.too_large());
    source.cfg = Some(cfg).filter(|_| !source.has_errors());
    source.extras = read::Extras::Yacc(extras);
    expectations::check(source, &expected);
}

impl<'t> Numbering<'_, 't> {
    fn terminal(&mut self, token: &Token<'t>) -> Option<TerminalId> {
        let symbol = *self
            .symbols
            .entry(key(token))
            .or_insert_with(|| Symbol::Terminal(self.cfg.add_terminal(token.text)));
        match (symbol, token.kind) {
            (Symbol::Terminal(terminal), Kind::Character(value)) => {
                _ = self.extras.characters.insert(terminal, value)
            }
            (Symbol::Rule(_), _) => self
                .source
                .report(Problem::NotAToken { name: token.text.into() }, token.bytes.clone()),
            _ => {}
        }
        symbol.terminal()
    }

    fn terminals(&mut self, file: &File<'t>) {
        for declared in file.tokens.iter().filter(|declared| declared.number == Some(0)) {
            self.symbols.insert(key(declared.name), Symbol::Terminal(TerminalId::END));
        }
        // An alias may be used before it is declared, so strings alone wait until all are known.
        for declared in file.tokens.iter().filter(|declared| declared.name.kind != Kind::String) {
            if let (Some(terminal), Some(alias)) = (self.terminal(declared.name), declared.alias) {
                self.alias(terminal, alias);
            }
        }
        for (associativity, tokens, bytes) in &file.levels {
            let (level, location) = (self.cfg.levels.next_id(), self.source.locate(bytes.clone()));
            let mut names = Vec::new();
            for (token, terminal) in tokens
                .iter()
                .filter_map(|token| Some((token, self.terminal(token)?)))
                .collect::<Vec<_>>()
            {
                names.push(self.cfg.terminals[terminal].name.clone());
                if self.cfg.terminals[terminal].level.replace(level).is_some() {
                    self.source.report(
                        Problem::Repeated { what: format!("the precedence of {}", token.text) },
                        token.bytes.clone(),
                    );
                }
            }
            self.cfg.levels.push(Level { associativity: *associativity, location, names });
        }
    }

    /// A token has one alias, and a string is the alias of one token. The first stands.
    fn alias(&mut self, terminal: TerminalId, alias: &Token<'t>) {
        let reason = match self.symbols.get(&key(alias)) {
            Some(&owner) if owner == Symbol::Terminal(terminal) => return,
            Some(_) => "it is that of another token",
            None if self.extras.aliases.contains_key(&terminal) => "its token has one already",
            None => {
                self.symbols.insert(key(alias), Symbol::Terminal(terminal));
                self.extras.aliases.insert(terminal, alias.text.into());
                return;
            }
        };
        let what = format!("the alias {}", alias.text);
        self.source.report(Problem::NoEffect { what, reason }, alias.bytes.clone());
    }

    /// Two tokens with one number would be one token to the parser.
    fn check_token_numbers(&mut self, file: &File<'t>) {
        let (mut owners, mut numbers) = (FastMap::default(), FastMap::default());
        for (&terminal, &character) in &self.extras.characters {
            let name = &*self.cfg.terminals[terminal].name;
            owners.insert(character as usize, (Key::Character(character), name));
            numbers.insert(Key::Character(character), character as usize);
        }
        for declared in &file.tokens {
            let (name, Some(number)) = (declared.name, declared.number) else { continue };
            let (owner, owner_name) = *owners.entry(number).or_insert((key(name), name.text));
            let problem = if *numbers.entry(key(name)).or_insert(number) != number {
                Problem::Repeated { what: format!("the number of {}", name.text) }
            } else if owner != key(name) {
                let owner = owner_name.into();
                Problem::TokenNumberTaken { number, name: name.text.into(), owner }
            } else {
                continue;
            };
            self.source.report(problem, name.bytes.clone());
        }
    }

    /// `a [b]` is valid, but whoever knows EBNF means an optional `b` by it.
    fn check_references(&mut self, file: &File<'t>) {
        for reference in &file.references {
            let stands_apart =
                self.source.text[..reference.bytes.start].ends_with(char::is_whitespace);
            if stands_apart && self.symbols.contains_key(&key(reference)) {
                self.source.read_as(
                    reference.bytes.clone(),
                    "a name for the symbol before it",
                    "yacc has no optional parts; write the alternative with it and without it",
                );
            }
        }
    }

    fn rule(&mut self, name: &Token<'t>) -> Option<RuleId> {
        let add = || {
            Symbol::Rule(self.cfg.add_rule(
                name.text,
                RuleKind::Written,
                self.source.locate(name.bytes.clone()),
            ))
        };
        self.symbols.entry(key(name)).or_insert_with(add).rule()
    }

    fn rules(&mut self, file: &File<'t>) {
        for alternative in &file.alternatives {
            if self.rule(alternative.head).is_none() {
                self.source.report(
                    Problem::RuleForToken { name: alternative.head.text.into() },
                    alternative.head.bytes.clone(),
                );
            }
        }
        for name in &file.nonterminals {
            if self.rule(name).is_none() {
                let problem = Problem::TokenAndRule { name: name.text.into() };
                self.source.report(problem, name.bytes.clone());
            }
        }
        // `%prec` makes a token of a name that nothing else declares.
        for name in file.alternatives.iter().filter_map(|alternative| alternative.precedence) {
            if name.kind == Kind::Name && !self.symbols.contains_key(&key(name)) {
                let help =
                    format!("put it on a precedence line, as in `%precedence {}`", name.text);
                self.source.read_as(name.bytes.clone(), "a new token, with no precedence", help);
            }
            self.terminal(name);
        }
        file.alternatives.iter().for_each(|alternative| self.alternative(file, alternative));
        for name in file.mentioned.iter().filter(|name| name.kind == Kind::Name) {
            if !self.symbols.contains_key(&key(name)) {
                let what = format!("declaring `{}`", name.text);
                let reason = "it is not a token, and has no rule";
                self.source.report(Problem::NoEffect { what, reason }, name.bytes.clone());
            }
        }
    }

    fn starts(&mut self, file: &File<'t>) {
        let first =
            file.alternatives.first().map(|first| first.head).filter(|_| file.starts.is_empty());
        let mut seen = FastSet::default();
        for start in file.starts.iter().copied().chain(first) {
            match self.symbol(start) {
                Some(Symbol::Rule(rule)) if self.cfg.rules[rule].productions.is_empty() => {
                    self.source.report(
                        Problem::UndefinedSymbol { name: start.text.into() },
                        start.bytes.clone(),
                    );
                }
                Some(Symbol::Rule(rule)) if seen.insert(rule) => self.cfg.add_entry(rule),
                Some(Symbol::Rule(_)) => {
                    let what = format!("this `{}`", start.text);
                    let reason = "it is a start symbol already";
                    self.source.report(Problem::NoEffect { what, reason }, start.bytes.clone());
                }
                Some(_) => self
                    .source
                    .report(Problem::RuleForToken { name: start.text.into() }, start.bytes.clone()),
                None => {}
            }
        }
        if file.alternatives.is_empty() && !self.source.has_errors() {
            let end = self.source.text.len();
            self.source.report(
                Problem::Expected {
                    wanted: "`%%` and then rules".into(),
                    found: "the end of the file".into(),
                },
                end..end,
            );
        }
    }

    fn symbol(&mut self, token: &Token<'t>) -> Option<Symbol> {
        if let Some(&known) = self.symbols.get(&key(token)) {
            return Some(known);
        } else if token.kind != Kind::Name || token.text == "YYUNDEF" {
            return self.terminal(token).map(Symbol::Terminal);
        }
        // Each search goes through all names, so only the first few errors get one.
        let names = self
            .cfg
            .rules
            .iter()
            .map(|rule| &*rule.name)
            .chain(self.cfg.terminals.iter().map(|terminal| &*terminal.name));
        let suggestion =
            closest(token.text, names.filter(|_| self.source.diagnostics.len() < 100).take(5_000));
        let error = Problem::UndefinedSymbol { name: token.text.into() }
            .at(self.source.locate(token.bytes.clone()));
        self.source.diagnostics.push(error.did_you_mean(suggestion));
        // One error for each name is enough.
        self.symbols.insert(key(token), Symbol::Terminal(TerminalId::ERROR));
        None
    }

    fn alternative(&mut self, file: &File<'t>, written: &syntax::Alternative<'t>) {
        let Some(rule) = self.rule(written.head) else { return };
        let symbols = written.parts.iter().filter_map(|part| match part {
            Part::Symbol(name) => self.symbol(name),
            Part::MidRule(action, expected) => Some(self.mid_rule(action, *expected)),
        });
        let symbols = symbols.collect();
        let named = written.precedence.and_then(|name| self.symbols[&key(name)].terminal());
        let precedence = named
            .map(|terminal| self.cfg.terminals[terminal].level)
            .or(file.lacks_default_precedence.then_some(None));
        let rank = written.rank.map_or(0, |rank| rank.try_into().unwrap_or(i16::MAX));
        let (location, attributes) = (
            self.source.locate(written.bytes.clone()),
            Attributes { precedence, rank, ..Attributes::default() },
        );
        let id = self.cfg.add_alternative(Alternative { rule, symbols, location, attributes });
        self.expected.extend(written.expected.map(|expected| (id, expected)));
        self.extras.actions.extend(written.action.map(|action| (id, action.bytes.clone())));
        self.extras.precedences.extend(named.map(|terminal| (id, terminal)));
    }

    /// A fresh empty rule, whose production comes just before the one that holds it.
    fn mid_rule(&mut self, action: &Token<'_>, expected: Option<Expected>) -> Symbol {
        self.mid_rule_actions += 1;
        let location = self.source.locate(action.bytes.clone());
        let rule =
            self.cfg.add_rule(format!("$@{}", self.mid_rule_actions), RuleKind::Written, location);
        let id = self.cfg.add_alternative(Alternative {
            rule,
            symbols: Vec::new(),
            location,
            attributes: Attributes::default(),
        });
        self.expected.extend(expected.map(|expected| (id, expected)));
        self.extras.actions.insert(id, action.bytes.clone());
        Symbol::Rule(rule)
    }
}
