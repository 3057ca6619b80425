//! Declared tokens: those of the built-in lexer, or the lines of an `extern` block.

use super::names::{Literal, Target};
use super::{Lowering, TerminalInfo};
use crate::cfg::TerminalId;
use crate::diagnostic::{Location, Problem};
use crate::lexer::{OwnerId, PatternSpec};
use crate::meaning::{TypeId, ValueType};
use crate::surface::{External, Name, Switch, Text, TokenDeclaration, Word};
use crate::util::closest;
use grammar_runtime::__private::{ModeChange, Outcome};
use proc_macro2::{TokenStream, TokenTree};

impl<'a> Lowering<'a> {
    pub(super) fn declare_tokens(&mut self) {
        for _reserved in self.out.cfg.terminals.ids() {
            self.out.meaning.terminal_types.push(TypeId::UNIT);
            self.out.terminals.push(TerminalInfo::default());
        }
        let options = self.surface.options;
        self.out.lexer.bytes = options.bytes.is_some();
        self.out.lexer.ignore_case = options.ignore_case.is_some();
        let modes = self.declare_modes();
        self.out.lexer.modes = modes.len();
        for declaration in &self.surface.tokens {
            self.declare_token(declaration, &modes);
        }
        if let Some(external) = &self.surface.external {
            let tokens =
                self.surface.tokens.iter().map(|token| (Some(token.location), "this declaration"));
            let options = [(options.bytes, "`input`"), (options.ignore_case, "`ignore_case`")];
            for (location, what) in tokens.chain(options) {
                self.diagnostics
                    .extend(location.map(|location| Problem::NotWithExtern { what }.at(location)));
            }
            self.declare_external(external);
        }
        // A literal that several modes declare goes by its names.
        for literal in self.literals.values() {
            if let Literal::Whole(terminals) = literal
                && terminals.len() > 1
            {
                for &terminal in terminals {
                    if let Some(name) = &self.out.terminals[terminal].declared {
                        self.out.cfg.terminals[terminal].name = name.text.clone();
                    }
                }
            }
        }
    }

    fn declare_modes(&mut self) -> Vec<&'a str> {
        const MOST: usize = u8::MAX as usize;
        let mut modes = vec!["main"];
        for name in self.surface.modes.iter().filter(|name| name.text != "main") {
            let pushes = |token: &TokenDeclaration| matches!(&token.switch, Some(Switch::Push(to)) if closest(&to.text, self.surface.modes.iter().map(|mode| &*mode.text)) == Some(&name.text));
            if modes.contains(&&*name.text) {
                self.report(Problem::DefinedTwice { name: name.text.clone() }.at(name.location));
            } else if modes.len() == MOST {
                self.report(Problem::TooLarge { what: "modes", limit: MOST }.at(name.location));
            } else {
                if !self.surface.tokens.iter().any(pushes) && !self.surface.options.allow_unused {
                    self.report(Problem::UnusedMode { name: name.text.clone() }.at(name.location));
                }
                modes.push(&name.text);
            }
        }
        modes
    }

    fn mode_number(&mut self, name: &Name, modes: &[&str]) -> u8 {
        modes.iter().position(|&mode| mode == name.text).unwrap_or_else(|| {
            let error = Problem::UnknownMode { name: name.text.clone() }.at(name.location);
            self.report(error.did_you_mean(closest(&name.text, modes.iter().copied())));
            0
        }) as u8
    }

    fn declare_token(&mut self, declaration: &'a TokenDeclaration, modes: &[&str]) {
        let TokenDeclaration { attributes, name, patterns, location, .. } = declaration;
        let mut terminal = None;
        if let Some(name) = name {
            let id = self.out.cfg.terminals.next_id();
            if !self.declare(name, Target::Terminal(id)) {
                return;
            }
            let literal = match &patterns[..] {
                [only] if !only.text.is_raw && only.function.is_none() => Some(&only.text),
                _ => None,
            };
            let info = TerminalInfo {
                declared: Some(name.clone()),
                attributes: attributes.clone(),
                literal: literal.map(|text| text.bytes.clone()),
                ..TerminalInfo::default()
            };
            self.add_terminal(literal.map_or(name.text.clone(), Text::quoted), TypeId::TEXT, info);
            for pattern in patterns.iter().filter(|pattern| !pattern.text.is_raw) {
                self.declare_literal(&pattern.text, id, literal.is_some());
            }
            terminal = Some(id.into());
        }
        let mode = declaration.mode.as_ref().map_or(0, |name| self.mode_number(name, modes));
        let change = match &declaration.switch {
            Some(Switch::Push(name)) => ModeChange::Push(self.mode_number(name, modes)),
            Some(Switch::Pop) => ModeChange::Pop,
            None => ModeChange::Stay,
        };
        let (label, location) = name.as_ref().map_or(("a `skip`".into(), *location), |name| {
            (format!("token `{}`", name.text), name.location)
        });
        let owner = self.out.lexer.add_owner(label, location);
        for pattern in patterns {
            let function = pattern.function.as_ref().map(|path| {
                self.out.functions.push(path.clone());
                (self.out.functions.len() - 1) as u16
            });
            self.add_pattern(
                &pattern.text,
                mode,
                Outcome { terminal, function, mode: change, has_keywords: false },
                owner,
            );
        }
    }

    fn declare_literal(&mut self, text: &Text, terminal: TerminalId, is_whole: bool) {
        let known = self.literals.entry(self.literal_key(text)).or_insert(Literal::Part(terminal));
        match known {
            Literal::Whole(terminals) if is_whole => terminals.push(terminal),
            _ if is_whole => *known = Literal::Whole(vec![terminal]),
            _ => {}
        }
    }

    pub(super) fn add_pattern(&mut self, text: &Text, mode: u8, outcome: Outcome, owner: OwnerId) {
        let Text { bytes, is_raw, is_bytes, location } = text.clone();
        if is_bytes && !self.out.lexer.bytes {
            return self.report(Problem::BytesInText.at(location));
        }
        self.out.lexer.patterns.push(PatternSpec {
            text: bytes,
            is_regex: is_raw,
            mode,
            outcome,
            owner,
            location,
        });
    }

    fn declare_external(&mut self, external: &'a External) {
        let mut literals: Vec<(&[u8], Location)> = Vec::new();
        for (index, line) in external.terminals.iter().enumerate() {
            let id = self.out.cfg.terminals.next_id();
            let mut info = TerminalInfo {
                attributes: line.attributes.clone(),
                external: Some(index),
                ..TerminalInfo::default()
            };
            match &line.word {
                Word::Name(name) if self.declare(name, Target::Terminal(id)) => {
                    info.declared = Some(name.clone())
                }
                Word::Name(_) => continue,
                Word::Literal(text) => {
                    if let Some(&(_, first)) =
                        literals.iter().find(|(bytes, _)| *bytes == text.bytes)
                    {
                        let error = Problem::Repeated { what: text.quoted() }.at(text.location);
                        self.report(error.also(first, "the first line"));
                        continue;
                    }
                    literals.push((&text.bytes, text.location));
                    self.declare_literal(text, id, true);
                    info.literal = Some(text.bytes.clone());
                }
            }
            let value_type = line.value_type.clone().map_or(TypeId::UNIT, |tokens| {
                let count = holes(line.pattern.clone());
                if count != 1 {
                    self.report(Problem::ValueHoles { count }.at(line.location));
                }
                self.out.meaning.types.intern(ValueType::Written {
                    tokens,
                    parameters: vec![],
                    holes: vec![],
                })
            });
            self.add_terminal(line.word.spelling(), value_type, info);
        }
    }
}

/// How many `_` there are in `tokens`.
pub(super) fn holes(tokens: TokenStream) -> usize {
    let count = |token| match token {
        TokenTree::Group(group) => holes(group.stream()),
        TokenTree::Ident(ident) => usize::from(ident == "_"),
        _ => 0,
    };
    tokens.into_iter().map(count).sum()
}
