//! From the parts of a yacc file to a plain grammar.

use super::Extras;
use super::lexer::{Kind, Token};
use super::parser::{self, File};
use crate::read::{self, Source};
use grammar_core::cfg::{
    Alternative, Attributes, Cfg, Level, RuleId, RuleKind, Symbol, TerminalId,
};
use grammar_core::diagnostic::Problem;
use grammar_core::util::{FastMap, closest};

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
    };
    numbering.terminals(file);
    numbering.rules(file);
    let Numbering { cfg, extras, .. } = numbering;
    source.diagnostics.extend(cfg.too_large());
    source.cfg = Some(cfg).filter(|_| !source.has_errors());
    source.extras = read::Extras::Yacc(extras);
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
        for &(name, ..) in file.tokens.iter().filter(|&&(_, is_end, _)| is_end) {
            self.symbols.insert(key(name), Symbol::Terminal(TerminalId::END));
        }
        // An alias may be used before it is declared, so strings alone wait until all are known.
        for &(name, _, alias) in file.tokens.iter().filter(|(name, ..)| name.kind != Kind::String) {
            if let (Some(terminal), Some(alias)) = (self.terminal(name), alias) {
                self.symbols.entry(key(alias)).or_insert(Symbol::Terminal(terminal));
                self.extras.aliases.entry(terminal).or_insert(alias.text.into());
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
        // `%prec` makes a token of a name that nothing else declares.
        file.alternatives
            .iter()
            .filter_map(|alternative| alternative.precedence)
            .for_each(|name| _ = self.terminal(name));
        file.typed
            .iter()
            .filter(|name| name.kind == Kind::Name)
            .for_each(|name| _ = self.rule(name));
        file.alternatives.iter().for_each(|alternative| self.alternative(file, alternative));
        let first =
            file.alternatives.first().map(|first| first.head).filter(|_| file.starts.is_empty());
        for start in file.starts.iter().copied().chain(first) {
            match self.symbol(start) {
                Some(Symbol::Rule(rule)) if self.cfg.rules[rule].productions.is_empty() => {
                    self.source.report(
                        Problem::UndefinedSymbol { name: start.text.into() },
                        start.bytes.clone(),
                    );
                }
                Some(Symbol::Rule(rule)) => self.cfg.add_entry(rule),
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

    fn alternative(&mut self, file: &File<'t>, written: &parser::Alternative<'t>) {
        let Some(rule) = self.rule(written.head) else { return };
        let mut parts = &written.parts[..];
        let action = parts
            .last()
            .filter(|last| last.kind == Kind::Code)
            .and_then(|_| parts.split_off_last());
        let symbols = parts
            .iter()
            .filter_map(|part| {
                if part.kind == Kind::Code { Some(self.mid_rule(part)) } else { self.symbol(part) }
            })
            .collect();
        let named = written.precedence.and_then(|name| self.symbols[&key(name)].terminal());
        let precedence = named
            .map(|terminal| self.cfg.terminals[terminal].level)
            .or(file.lacks_default_precedence.then_some(None));
        let rank = written.rank.map_or(0, |number| number.text.parse().unwrap_or(i16::MAX));
        let (location, attributes) = (
            self.source.locate(written.bytes.clone()),
            Attributes { precedence, rank, ..Attributes::default() },
        );
        let id = self.cfg.add_alternative(Alternative { rule, symbols, location, attributes });
        self.extras.actions.extend(action.map(|action| (id, action.bytes.clone())));
        self.extras.precedences.extend(named.map(|terminal| (id, terminal)));
    }

    /// A fresh empty rule, whose production comes just before the one that holds it.
    fn mid_rule(&mut self, action: &Token<'_>) -> Symbol {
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
        self.extras.actions.insert(id, action.bytes.clone());
        Symbol::Rule(rule)
    }
}
