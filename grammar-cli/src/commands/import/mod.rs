//! `grammar import`.

mod names;

use crate::Failure;
use crate::output::harmless;
use crate::read::{Extras, Source, yacc};
use grammar_core::cfg::{Cfg, ProductionId, RuleId, RuleKind, Symbol, TerminalId, TerminalSet};
use grammar_core::options::{Algorithm, ConflictCounts, TableOptions};
use grammar_core::tables::Tables;
use grammar_core::transform;
use grammar_core::util::FastSet;
use names::Names;
use std::fmt::Write;

struct Import<'a> {
    source: &'a Source,
    extras: &'a yacc::Extras,
    cfg: Cfg,
    names: Names,
    /// The terminals that some rule holds.
    used: TerminalSet,
}

/// The Rust for `source`. Useless rules and duplicate alternatives, which `grammar!` refuses, go.
pub(super) fn rust(source: &Source) -> Result<String, Failure> {
    let none = yacc::Extras::default();
    let extras = match &source.extras {
        Extras::Yacc(extras) => extras,
        Extras::Bnf | Extras::Ebnf(_) => &none,
        Extras::Block(_) => {
            return Err(Failure::Usage(format!("{} is a grammar! already", source.name)));
        }
    };
    let sound = source.buildable().filter(|_| !source.has_cycles());
    let mut cfg =
        without_duplicates(transform::remove_useless(sound.ok_or_else(|| source.give_up())?));
    let build = |cfg: &Cfg| {
        Tables::new(cfg, &TableOptions { expect: None, ..source.options })
            .map_err(|error| source.refuse(&error))
    };
    let (mut tables, names) = (build(&cfg)?, Names::new(source, &cfg));
    // `expect` covers only plain alternatives, so with conflicts each helper becomes a rule.
    if !tables.is_free_of_conflicts() && cfg.rules.iter().any(|rule| rule.kind.helper().is_some()) {
        cfg = without_duplicates(tables.cfg);
        for rule in cfg.rules.iter_mut().filter(|rule| rule.kind.helper().is_some()) {
            rule.kind = RuleKind::Written;
        }
        tables = build(&cfg)?;
    }
    let own = cfg
        .productions
        .iter()
        .filter(|production| cfg.entries.iter().all(|entry| entry.accept != production.rule));
    let used = TerminalSet::of(
        cfg.terminals.len(),
        own.flat_map(|production| &production.symbols).filter_map(|symbol| symbol.terminal()),
    );
    let import = Import { names, source, extras, cfg, used };
    let mut text = format!(
        "// Imported from {}. Each action is left as a comment, to be written in Rust.\n\n",
        comment(&source.name)
    );
    import.write_token_type(&mut text);
    text += &format!("\n{}::grammar! {{\n    #![allow(unused)]\n", macro_crate());
    import.write_options(&mut text, tables.lr.counts());
    import.write_terminals(&mut text);
    import.cfg.rules.ids().for_each(|rule| import.write_rule(&mut text, rule));
    Ok(text + "}\n")
}

fn without_duplicates(mut cfg: Cfg) -> Cfg {
    let mut seen = FastSet::default();
    let productions = std::mem::take(&mut cfg.productions).into_iter();
    cfg.set_productions(productions.filter(|each| seen.insert((each.rule, each.symbols.clone()))));
    cfg
}

/// `text` on one line, with nothing in it that the compiler objects to in a comment.
fn comment(text: &str) -> String {
    harmless(text)
        .replace(['\n', '\t'], " ")
        .replace(|c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'), "")
}

impl Import<'_> {
    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.names.terminals[terminal],
            Symbol::Rule(rule) => &self.names.rules[rule],
        }
    }

    fn sequence(&self, symbols: &[Symbol]) -> String {
        let items: Vec<_> = symbols.iter().map(|&symbol| self.item(symbol)).collect();
        if items.is_empty() { "()".into() } else { items.join(" ") }
    }

    /// A helper is written where it is used. This recurses only as deep as groups nest.
    fn item(&self, symbol: Symbol) -> String {
        let helper = symbol.rule().filter(|&rule| self.cfg.rules[rule].kind.helper().is_some());
        let Some(rule) = helper else { return self.name(symbol).into() };
        let bodies: Vec<_> = self.cfg.bodies(rule).collect();
        match (self.cfg.rules[rule].kind, &bodies[..]) {
            (RuleKind::List(_), [[item], _]) => self.item(*item) + "+",
            (_, [[item], []]) => {
                let item = self.item(*item);
                item.strip_suffix('+').map_or_else(|| format!("{item}?"), |item| format!("{item}*"))
            }
            _ => format!(
                "({})",
                bodies.iter().map(|body| self.sequence(body)).collect::<Vec<_>>().join(" | ")
            ),
        }
    }

    fn tokens(&self) -> impl Iterator<Item = TerminalId> {
        self.used.iter().filter(|&terminal| terminal != TerminalId::ERROR)
    }

    fn write_token_type(&self, text: &mut String) {
        *text += "/// What the lexer gives the parser.\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n#[allow(dead_code, missing_docs)]\npub enum Token {\n";
        self.tokens()
            .for_each(|terminal| _ = writeln!(text, "    {},", self.names.variants[terminal]));
        *text += "}\n\nimpl Token {\n    /// The token that the original grammar calls `name`.\n    #[allow(dead_code)]\n";
        *text += "    pub fn from_name(name: &str) -> Option<Self> {\n        match name {\n";
        self.tokens().for_each(|terminal| {
            _ = writeln!(
                text,
                "            {:?} => Some(Self::{}),",
                self.cfg.terminals[terminal].name, self.names.variants[terminal]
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

    fn write_terminals(&self, text: &mut String) {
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
                self.names.variants[terminal]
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
        if cfg.rules[rule].productions.is_empty() || cfg.rules[rule].kind != RuleKind::Written {
            return;
        }
        let public = if cfg.entries.iter().any(|entry| entry.rule == rule) { "pub " } else { "" };
        _ = writeln!(text, "\n    {public}rule {} {{", self.name(Symbol::Rule(rule)));
        cfg.rules[rule]
            .productions
            .iter()
            .for_each(|&production| self.write_alternative(text, production));
        *text += "    }\n";
    }

    fn write_alternative(&self, text: &mut String, production: ProductionId) {
        let id = self.cfg.alternative_of(production);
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
        let symbols = self.sequence(&self.cfg.productions[production].symbols);
        _ = writeln!(text, "        {rank}{precedence}{symbols},");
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

/// The crate to take `grammar!` from. A project round the current folder may have the macro's alone.
fn macro_crate() -> &'static str {
    let here = std::env::current_dir().unwrap_or_default();
    let mut manifests =
        here.ancestors().map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")));
    let manifest = manifests.find_map(Result::ok).unwrap_or_default();
    let has = |name| {
        let keys = manifest.lines().map(|line| line.trim().trim_start_matches("[dependencies."));
        keys.filter_map(|line| line.split([' ', '=', '.', ']']).next()).any(|key| key == name)
    };
    if has("grammar-macro") && !has("grammar") { "grammar_macro" } else { "grammar" }
}
