//! From a surface grammar to a plain one.
//!
//! Names are resolved, templates instantiated, and optional parts, groups and repetitions become
//! helper rules. From here on, only the side tables in [`Meaning`] hold any Rust.

mod failing;
mod forms;
mod helpers;
mod holes;
mod layout;
mod mode_flow;
mod modes;
mod names;
mod precedence;
mod rules;
mod soft;
mod tokens;

pub(crate) use failing::PLAIN_MACROS;
pub use holes::name_holes;

use crate::cfg::{Cfg, LevelId, RuleId, RuleKind, TerminalId};
use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::lexer::LexerSpec;
use crate::meaning::{Build, Meaning, TypeId};
use crate::surface::{Attributes, Function, Name, Surface};
use crate::util::{FastMap, FastSet, IdVec, Interner};
use forms::{Form, FormId};

/// A plain grammar with all that the `grammar!` block says beside it.
#[derive(Debug, Default)]
pub struct Lowered {
    /// The grammar, with `#[inline]` rules not yet substituted.
    pub cfg: Cfg,
    /// Its types and actions.
    pub meaning: Meaning,
    /// What else is known of each terminal.
    pub terminals: IdVec<TerminalId, TerminalInfo>,
    /// For each of the user's rules, the index of its declaration in the surface grammar.
    pub declarations: IdVec<RuleId, Option<usize>>,
    /// The helpers that let a list be missing or have a separator trail, which no user wrote as a group.
    pub repetitions: FastSet<RuleId>,
    /// The built-in lexer's patterns.
    pub lexer: LexerSpec,
    /// The `with` and `scan` functions, by the number that patterns give them.
    pub functions: Vec<Function>,
    /// The keywords on each `soft` line, and where they stand.
    pub soft_lines: Vec<Vec<(TerminalId, Location)>>,
    /// The terminals on `sync` lines.
    pub sync: Vec<TerminalId>,
    /// The terminals of each example that is given as terminals, by the index of its hint and
    /// then 0, or 1 for what that means.
    pub hint_terminals: FastMap<(usize, usize), Vec<TerminalId>>,
    /// Whether the plain grammar is all that the user meant, so that it is worth judging.
    pub is_whole: bool,
}

/// What is known of a terminal besides its name.
#[derive(Clone, Debug, Default)]
pub struct TerminalInfo {
    /// The name that it was declared with.
    pub declared: Option<Name>,
    /// The attributes that it was declared with.
    pub attributes: Attributes,
    /// Whether it is a `skip`, which only trees show.
    pub is_trivia: bool,
    /// The literal that it is.
    pub literal: Option<Vec<u8>>,
    /// The terminal that it stands for where it is a soft keyword that is not expected.
    pub fallback: Option<TerminalId>,
    /// Whether its `extern` token matches the pattern of that terminal too, which then has its value.
    pub matches_fallback: bool,
    /// The index of its line in the `extern` block.
    pub external: Option<usize>,
}

/// Lowers `surface`. Whatever is faulty is reported, and replaced with something harmless.
pub fn lower(surface: &Surface, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut lowering = Lowering {
        surface,
        diagnostics,
        out: Lowered { is_whole: !surface.incomplete, ..Lowered::default() },
        names: FastMap::default(),
        literals: FastMap::default(),
        modes: Vec::new(),
        levels: FastMap::default(),
        forms: Interner::default(),
        facts: IdVec::default(),
        rules: FastMap::default(),
        pending: Default::default(),
    };
    lowering.declare_tokens();
    lowering.declare_layout();
    lowering.declare_rules();
    lowering.declare_soft_keywords();
    lowering.declare_levels();
    lowering.lower_rules();
    lowering.assign_levels();
    lowering.finish_layout();
    lowering.resolve_recovery();
    lowering.extend_modes();
    lowering.warn_of_unused();
    lowering.warn_of_tokens_outside_their_mode();
    lowering.out
}

struct Lowering<'a> {
    surface: &'a Surface,
    diagnostics: &'a mut Vec<Diagnostic>,
    out: Lowered,
    names: FastMap<&'a str, names::Named>,
    literals: FastMap<Vec<u8>, names::Literal>,
    /// The names of the lexer's modes, by number.
    modes: Vec<&'a str>,
    /// The level of each word on a precedence line, by its spelling.
    levels: FastMap<String, LevelId>,
    forms: Interner<FormId, Form>,
    facts: IdVec<FormId, forms::Facts>,
    /// The rule for each form, with or without a value.
    rules: FastMap<(FormId, bool), RuleId>,
    /// The user's rules whose alternatives are not yet lowered.
    pending: std::collections::VecDeque<FormId>,
}

impl Lowering<'_> {
    /// Reports a fault that leaves the rules as the user meant them.
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports a fault that leaves a hole in the rules.
    fn fail(&mut self, diagnostic: Diagnostic) {
        self.out.is_whole = false;
        self.report(diagnostic);
    }

    fn add_terminal(&mut self, name: String, value_type: TypeId, info: TerminalInfo) -> TerminalId {
        self.out.meaning.terminal_types.push(value_type);
        self.out.terminals.push(info);
        self.out.cfg.add_terminal(name)
    }

    fn add_rule(
        &mut self,
        name: String,
        kind: RuleKind,
        location: Location,
        value_type: TypeId,
    ) -> RuleId {
        self.out.meaning.rule_types.push(value_type);
        self.out.declarations.push(None);
        self.out.cfg.add_rule(name, kind, location)
    }

    fn add_entry(&mut self, rule: RuleId) {
        self.out.cfg.add_entry(rule);
        self.out.meaning.rule_types.push(TypeId::UNIT);
        self.out.declarations.push(None);
        self.out.meaning.builds.push(Build::Nothing);
    }

    /// Warns of rules that no entry point leads to, and of tokens that no rule holds.
    fn warn_of_unused(&mut self) {
        if !self.out.is_whole || self.surface.options.allow_unused {
            return;
        }
        let Lowered { cfg, declarations, terminals, .. } = &self.out;
        let mut used = vec![false; self.surface.rules.len()];
        cfg.reachable(|_| true)
            .iter()
            .filter_map(|rule| declarations[rule])
            .for_each(|index| used[index] = true);
        let minds = |name: &Name, attributes: &Attributes| {
            !attributes.allow_unused && !name.text.starts_with('_')
        };
        for (rule, _) in self.surface.rules.iter().zip(used).filter(|(_, used)| !used) {
            if minds(&rule.name, &rule.attributes) {
                self.diagnostics.push(
                    Problem::UnusedRule { name: rule.name.text.clone() }.at(rule.name.location),
                );
            }
        }
        let mut used = cfg.no_terminals();
        for form in self.forms.values.iter() {
            if let Form::Terminal(terminal) = *form {
                used.insert(terminal);
            }
        }
        for (_, info) in terminals
            .entries()
            .filter(|&(terminal, info)| !used.contains(terminal) && !info.is_trivia)
        {
            if let Some(name) = info.declared.as_ref().filter(|name| minds(name, &info.attributes))
            {
                self.diagnostics
                    .push(Problem::UnusedToken { name: name.text.clone() }.at(name.location));
            }
        }
    }
}
