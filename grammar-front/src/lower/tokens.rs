//! Declared tokens: those of the built-in lexer, or the lines of an `extern` block.

use super::holes::name_holes;
use super::names::{Literal, Target};
use super::{Lowering, TerminalInfo};
use crate::cfg::TerminalId;
use crate::diagnostic::{Location, Problem};
use crate::lexer::{FragmentSpec, OwnerId, PatternSpec};
use crate::meaning::{TypeId, ValueType};
use crate::surface::{External, Fragment, Name, Switch, Text, TokenDeclaration, Word};
use crate::util::CollectVec;
use grammar_runtime::__private::{ModeChange, Outcome};

impl<'a> Lowering<'a> {
    pub(super) fn declare_tokens(&mut self) {
        for _reserved in self.out.cfg.terminals.ids() {
            self.out.meaning.terminal_types.push(TypeId::UNIT);
            self.out.terminals.push(TerminalInfo::default());
        }
        let options = self.surface.options;
        self.out.lexer.bytes = options.bytes.is_some();
        self.out.lexer.ignore_case = options.ignore_case.is_some();
        self.declare_modes();
        self.surface.fragments.iter().for_each(|fragment| self.declare_fragment(fragment));
        for declaration in &self.surface.tokens {
            self.declare_token(declaration);
        }
        if let Some(external) = &self.surface.external {
            let tokens =
                self.surface.tokens.iter().map(|token| (Some(token.location), "this declaration"));
            let fragments =
                self.surface.fragments.iter().map(|each| (Some(each.name.location), "a fragment"));
            let others = [
                (options.bytes, "`input`"),
                (options.ignore_case, "`ignore_case`"),
                (self.surface.layout.as_ref().map(|layout| layout.location), "`layout`"),
                (self.surface.state.as_ref().map(|state| state.1), "`state`"),
            ];
            for (location, what) in tokens.chain(fragments).chain(others) {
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

    fn declare_fragment(&mut self, Fragment { name, patterns, .. }: &Fragment) {
        if let Some(first) = self.out.lexer.fragments.iter().find(|known| known.name == name.text) {
            let error = Problem::DefinedTwice { name: name.text.clone() }.at(name.location);
            return self.report(error.also(first.location, "the first definition"));
        }
        let flags = if self.out.lexer.ignore_case { "i" } else { "" };
        let regex = |text: &Text| match text.is_raw {
            true => String::from_utf8_lossy(&text.bytes).into_owned(),
            false => format!("(?{flags}:{})", escaped(&text.bytes)),
        };
        let regex = match &patterns[..] {
            [only] => regex(only),
            all => all.iter().map(|text| format!("(?:{})", regex(text))).collect_vec().join("|"),
        };
        for text in
            patterns.iter().filter(|text| text.is_bytes && self.surface.options.bytes.is_none())
        {
            self.report(Problem::BytesInText.at(text.location));
        }
        let location = if let [only] = &patterns[..] { only.location } else { name.location };
        self.out.lexer.fragments.push(FragmentSpec { name: name.text.clone(), regex, location });
    }

    /// Whether a literal in a rule can mean this token. In a mode that extends another, a token
    /// that rules call by its name leaves its literal to the token that it overrides.
    fn claims_its_literal(&self, token: &TokenDeclaration) -> bool {
        let is_extending = |name: &Name| {
            self.surface.modes.iter().any(|mode| mode.name.text == name.text && mode.base.is_some())
        };
        let is_called =
            |name: &Name| self.surface.rules.iter().any(|rule| rule.mentions(&name.text));
        !(token.is_skip
            || token.mode.as_ref().is_some_and(is_extending)
                && token.name.as_ref().is_some_and(is_called))
    }

    fn declare_token(&mut self, declaration: &'a TokenDeclaration) {
        let TokenDeclaration { attributes, name, is_skip, patterns, location, .. } = declaration;
        let mut terminal = None;
        if let Some(name) = name {
            let id = self.out.cfg.terminals.next_id();
            if !self.declare(name, Target::Terminal(id)) {
                return;
            }
            let claims = self.claims_its_literal(declaration);
            let literal = match &patterns[..] {
                [only] if claims && !only.text.is_raw && only.function.is_none() => {
                    Some(&only.text)
                }
                _ => None,
            };
            let info = TerminalInfo {
                declared: Some(name.clone()),
                attributes: attributes.clone(),
                is_trivia: *is_skip,
                literal: literal.map(|text| text.bytes.clone()),
                ..TerminalInfo::default()
            };
            self.add_terminal(literal.map_or(name.text.clone(), Text::quoted), TypeId::TEXT, info);
            for pattern in patterns.iter().filter(|pattern| claims && !pattern.text.is_raw) {
                self.declare_literal(&pattern.text, id, literal.is_some());
            }
            terminal = Some(id.into());
        }
        let mode = declaration.mode.as_ref().map_or(0, |name| self.mode_number(name));
        let change = match &declaration.switch {
            Some(Switch::Push(name)) => ModeChange::Push(self.mode_number(name)),
            Some(Switch::Replace(name)) => ModeChange::Switch(self.mode_number(name)),
            Some(Switch::Pop) => ModeChange::Pop,
            None => ModeChange::Stay,
        };
        let (label, location) = name.as_ref().map_or(("a `skip`".into(), *location), |name| {
            (format!("{} `{}`", if *is_skip { "skip" } else { "token" }, name.text), name.location)
        });
        let owner = self.out.lexer.add_owner(label, location);
        let (terminal, trivia) = if *is_skip { (None, terminal) } else { (terminal, None) };
        for pattern in patterns {
            let mut outcome = Outcome { terminal, trivia, mode: change, ..Outcome::default() };
            if let Some(function) = &pattern.function {
                if function.scans && self.surface.state.is_none() && !self.surface.incomplete {
                    self.report(Problem::ScanWithoutState.at(function.location));
                }
                outcome.function = Some(self.out.functions.len() as u16);
                outcome.may_decline = function.scans;
                self.out.functions.push(function.clone());
            }
            self.add_pattern(&pattern.text, mode, outcome, owner, attributes.contextual);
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

    pub(super) fn add_pattern(
        &mut self,
        text: &Text,
        mode: u8,
        outcome: Outcome,
        owner: OwnerId,
        is_contextual: bool,
    ) {
        let Text { bytes, is_raw, is_bytes, location } = text.clone();
        if is_bytes && !self.out.lexer.bytes {
            return self.report(Problem::BytesInText.at(location));
        }
        self.out.lexer.patterns.push(PatternSpec {
            text: bytes,
            is_regex: is_raw,
            is_contextual,
            ..PatternSpec::regex("", mode, outcome, owner, location)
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
                match name_holes(line.pattern.clone()) {
                    Some((_, fields)) if !fields.is_empty() => {}
                    Some(_) => self.report(Problem::NoValueHole.at(line.location)),
                    None => self.report(Problem::UnevenHoles.at(line.location)),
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

/// A regular expression for just these bytes.
fn escaped(literal: &[u8]) -> String {
    let chunks = literal.utf8_chunks().flat_map(|chunk| {
        let bytes = chunk.invalid().iter().map(|byte| format!("(?-u:\\x{byte:02x})"));
        [regex_syntax::escape(chunk.valid())].into_iter().chain(bytes)
    });
    chunks.collect()
}
