//! `grammar import`.

use crate::Failure;
use crate::output::harmless;
use crate::read::{Extras, Source, yacc};
use grammar_core::cfg::{AlternativeId, Cfg, RuleId, Symbol, TerminalId, TerminalSet};
use grammar_core::options::{Algorithm, ConflictCounts, TableOptions};
use grammar_core::tables::Tables;
use grammar_core::transform;
use grammar_core::util::{FastSet, IdVec};
use std::fmt::Write;

/// Words that Rust or the grammar language keeps for itself.
const RESERVED: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try type typeof \
    unsafe unsized use virtual where while yield EOF context error hint left literal mode nonassoc precedence right rule skip soft sync \
    token tokenize";
const PUNCTUATION: &str = "!Bang \"DoubleQuote #Hash $Dollar %Percent &Ampersand 'Quote (OpenParen )CloseParen *Star +Plus ,Comma -Minus .Dot \
    /Slash :Colon ;Semicolon <Less =Equal >Greater ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret `Backtick {OpenBrace |Bar \
    }CloseBrace ~Tilde \nNewline \tTab";

struct Import<'a> {
    source: &'a Source,
    extras: &'a yacc::Extras,
    cfg: Cfg,
    /// What the rules call each symbol, by its index.
    names: Vec<String>,
    /// The terminals that some rule holds.
    used: TerminalSet,
}

/// The Rust for `source`. Useless rules and duplicate alternatives, which `grammar!` refuses, go.
pub(super) fn rust(source: &Source) -> Result<String, Failure> {
    let none = yacc::Extras::default();
    let extras = match &source.extras {
        Extras::Yacc(extras) => extras,
        Extras::Bnf => &none,
        Extras::Block(_) => {
            return Err(Failure::Usage(format!("{} is a grammar! already", source.name)));
        }
    };
    let mut cfg = transform::remove_useless(
        source.buildable().filter(|cfg| cfg.cycles().is_empty()).ok_or_else(|| source.give_up())?,
    );
    let mut seen = FastSet::default();
    cfg.set_productions(
        cfg.productions
            .clone()
            .into_iter()
            .filter(|production| seen.insert((production.rule, production.symbols.clone()))),
    );
    let tables = Tables::new(&cfg, &TableOptions { expect: None, ..source.options })
        .map_err(|error| source.refuse(&error))?;
    let own = cfg
        .productions
        .iter()
        .filter(|production| cfg.entries.iter().all(|entry| entry.accept != production.rule));
    let used = TerminalSet::of(
        cfg.terminals.len(),
        own.flat_map(|production| &production.symbols).filter_map(|symbol| symbol.terminal()),
    );
    let import = Import { names: names(&cfg, extras), source, extras, cfg, used };
    let mut text = format!(
        "// Imported from {}. Each action is left as a comment, to be written in Rust.\n\n",
        comment(&source.name)
    );
    let variants = import.variants();
    import.write_token_type(&mut text, &variants);
    text += "\ngrammar::grammar! {\n    #![allow(unused)]\n";
    import.write_options(&mut text, tables.lr.counts());
    import.write_terminals(&mut text, &variants);
    import.cfg.rules.ids().for_each(|rule| import.write_rule(&mut text, rule));
    Ok(text + "}\n")
}

/// `text` on one line, with nothing in it that the compiler objects to in a comment.
fn comment(text: &str) -> String {
    harmless(text)
        .replace(['\n', '\t'], " ")
        .replace(|c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'), "")
}

fn unique(mut name: String, taken: &mut FastSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

fn names(cfg: &Cfg, extras: &yacc::Extras) -> Vec<String> {
    let mut taken: FastSet<String> = RESERVED.split(' ').map(String::from).collect();
    let symbols =
        cfg.terminals.ids().map(Symbol::Terminal).chain(cfg.rules.ids().map(Symbol::Rule));
    let name = |symbol| {
        let written = cfg.name(symbol);
        let is_word = written.starts_with(|c: char| c.is_ascii_alphabetic() || "_.".contains(c));
        match symbol {
            Symbol::Terminal(TerminalId::ERROR) => "error".into(),
            Symbol::Terminal(TerminalId::END) => "EOF".into(),
            Symbol::Terminal(terminal) if !is_word || written == "." => {
                let mut text = extras.characters.get(&terminal).map_or(
                    written
                        .strip_prefix('"')
                        .and_then(|rest| rest.strip_suffix('"'))
                        .unwrap_or(written)
                        .into(),
                    char::to_string,
                );
                while !taken.insert(format!("{text:?}")) {
                    text = format!("'{text}'");
                }
                format!("{text:?}")
            }
            _ => {
                let plain = written
                    .replace("$@", "action_")
                    .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                unique(
                    if plain.starts_with(char::is_numeric) { format!("_{plain}") } else { plain },
                    &mut taken,
                )
            }
        }
    };
    symbols.map(name).collect()
}

impl Import<'_> {
    fn name(&self, symbol: Symbol) -> &str {
        &self.names[self.cfg.symbol_index(symbol)]
    }

    fn tokens(&self) -> impl Iterator<Item = TerminalId> {
        self.used.iter().filter(|&terminal| terminal != TerminalId::ERROR)
    }

    /// The variant of `Token` for each terminal, in camel case.
    fn variants(&self) -> IdVec<TerminalId, String> {
        let mut taken: FastSet<String> = ["Self".into()].into_iter().collect();
        let variant = |terminal| {
            let name = self.name(Symbol::Terminal(terminal));
            let (is_literal, is_shouted) =
                (name.starts_with('"'), !name.contains(char::is_lowercase));
            let text = self
                .extras
                .characters
                .get(&terminal)
                .map_or(name.trim_matches('"').into(), char::to_string);
            let mut starts_word = true;
            let camel = text.chars().map(|c| {
                let is_first = std::mem::replace(&mut starts_word, !c.is_ascii_alphanumeric());
                match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)) {
                    Some(word) if is_literal => word.into(),
                    _ if !c.is_ascii_alphanumeric() => String::new(),
                    _ if is_first => c.to_ascii_uppercase().to_string(),
                    _ => if is_shouted { c.to_ascii_lowercase() } else { c }.to_string(),
                }
            });
            let camel: String = camel.collect();
            unique(
                if camel.starts_with(char::is_alphabetic) { camel } else { format!("Char{camel}") },
                &mut taken,
            )
        };
        self.cfg.terminals.ids().map(variant).collect()
    }

    fn write_token_type(&self, text: &mut String, variants: &IdVec<TerminalId, String>) {
        *text += "/// What the lexer gives the parser.\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n#[allow(dead_code, missing_docs)]\npub enum Token {\n";
        self.tokens().for_each(|terminal| _ = writeln!(text, "    {},", variants[terminal]));
        *text += "}\n\nimpl Token {\n    /// The token that the original grammar calls `name`.\n    #[allow(dead_code)]\n";
        *text += "    pub fn from_name(name: &str) -> Option<Self> {\n        match name {\n";
        self.tokens().for_each(|terminal| {
            _ = writeln!(
                text,
                "            {:?} => Some(Self::{}),",
                self.cfg.terminals[terminal].name, variants[terminal]
            )
        });
        *text += "            _ => None,\n        }\n    }\n}\n";
    }

    fn write_options(&self, text: &mut String, counts: ConflictCounts) {
        if self.source.options.algorithm != Algorithm::default() {
            _ = writeln!(text, "    #![algorithm({})]", self.source.options.algorithm);
        }
        if counts != ConflictCounts::default() {
            _ = writeln!(
                text,
                "    #![expect(shift_reduce = {}, reduce_reduce = {})]",
                counts.shift_reduce, counts.reduce_reduce
            );
        }
    }

    fn write_terminals(&self, text: &mut String, variants: &IdVec<TerminalId, String>) {
        *text += "\n    extern Token {\n";
        for terminal in self.tokens() {
            let alias = self
                .extras
                .aliases
                .get(&terminal)
                .map(|alias| format!("#[name = {alias:?}] "))
                .unwrap_or_default();
            _ = writeln!(
                text,
                "        {alias}{} = Token::{},",
                self.name(Symbol::Terminal(terminal)),
                variants[terminal]
            );
        }
        *text += if self.cfg.levels.is_empty() { "    }\n" } else { "    }\n\n" };
        for (id, level) in self.cfg.levels.entries() {
            let members =
                self.cfg.terminals.entries().filter(|(_, terminal)| terminal.level == Some(id));
            let members: Vec<_> =
                members.map(|(terminal, _)| self.name(Symbol::Terminal(terminal))).collect();
            if !members.is_empty() {
                _ = writeln!(text, "    {} {};", level.associativity.keyword(), members.join(" "));
            }
        }
    }

    fn write_rule(&self, text: &mut String, rule: RuleId) {
        let cfg = &self.cfg;
        if cfg.rules[rule].productions.is_empty()
            || cfg.entries.iter().any(|entry| entry.accept == rule)
        {
            return;
        }
        let public = if cfg.entries.iter().any(|entry| entry.rule == rule) { "pub " } else { "" };
        _ = writeln!(text, "\n    {public}rule {} {{", self.name(Symbol::Rule(rule)));
        cfg.rules[rule]
            .productions
            .iter()
            .for_each(|&production| self.write_alternative(text, cfg.alternative_of(production)));
        *text += "    }\n";
    }

    fn write_alternative(&self, text: &mut String, id: AlternativeId) {
        let alternative = &self.cfg.alternatives[id];
        let last = alternative
            .symbols
            .iter()
            .rev()
            .find_map(|symbol| symbol.terminal())
            .and_then(|last| self.cfg.terminals[last].level);
        let precedence = match (alternative.attributes.precedence, self.extras.precedences.get(&id))
        {
            (Some(Some(_)), Some(&terminal)) => {
                format!("#[prec({})] ", self.name(Symbol::Terminal(terminal)))
            }
            (Some(None), _) if last.is_some() => "#[prec()] ".into(),
            _ => String::new(),
        };
        let rank = match alternative.attributes.rank {
            0 => String::new(),
            rank => format!("#[rank({rank})] "),
        };
        let symbols: Vec<_> = alternative.symbols.iter().map(|&symbol| self.name(symbol)).collect();
        _ = writeln!(
            text,
            "        {rank}{precedence}{},",
            if symbols.is_empty() { "()".into() } else { symbols.join(" ") }
        );
        let action =
            self.extras.actions.get(&id).map_or("", |bytes| &self.source.text[bytes.clone()]);
        let lines: Vec<String> =
            action.lines().map(|line| comment(&line.replace('\t', "    "))).collect();
        let indent = lines
            .iter()
            .skip(1)
            .filter(|line| !line.trim().is_empty())
            .map(|line| line.bytes().take_while(|&byte| byte == b' ').count())
            .min();
        for (index, line) in lines.iter().enumerate() {
            let line =
                if index == 0 { line } else { line.get(indent.unwrap_or(0)..).unwrap_or_default() };
            *text += format!("            // {line}").trim_end();
            text.push('\n');
        }
    }
}
