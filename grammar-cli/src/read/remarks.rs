//! What the readers say about a file, in the words of its notation.

use super::{Source, spelling};
use grammar_core::cfg::{Cfg, RuleId, RuleKind, Symbol};
use grammar_core::diagnostic::{Diagnostic, Problem, Severity};
use grammar_core::options::Notation;
use std::ops::Range;

/// With so many diagnostics, no more is said of how things are read, and no names are suggested.
const MAX_REMARKS: usize = 100;

/// `text` on one line, cut short if it is long.
pub(super) fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let mut chars = text.chars().map(|c| if c.is_whitespace() { ' ' } else { c });
    let start: String = chars.by_ref().take(MOST).collect();
    if chars.next().is_some() { start + "…" } else { start }
}

impl Source {
    /// Reports `problem`, and lets the caller add to it.
    pub(super) fn add(&mut self, problem: Problem, bytes: Range<usize>) -> &mut Diagnostic {
        self.report(problem, bytes);
        self.diagnostics.last_mut().expect("it was just added")
    }

    /// Warns that the text at `bytes` could be meant otherwise. The same is said only once.
    pub(super) fn read_as(&mut self, bytes: Range<usize>, reading: &str, help: impl Into<String>) {
        self.remark(Severity::Warning, bytes, reading, help.into());
    }

    /// The same where there is little doubt.
    pub(super) fn note_as(&mut self, bytes: Range<usize>, reading: &str, help: impl Into<String>) {
        self.remark(Severity::Note, bytes, reading, help.into());
    }

    fn remark(&mut self, severity: Severity, bytes: Range<usize>, reading: &str, help: String) {
        let text = excerpt(&self.text[bytes.clone()]);
        let problem = Problem::ReadAs { text, reading: reading.into() };
        if self.diagnostics.len() < MAX_REMARKS
            && self.diagnostics.iter().all(|earlier| earlier.problem != problem)
        {
            let remark = self.add(problem, bytes);
            remark.severity = severity;
            remark.help.push(help);
        }
    }

    /// The rule of `cfg` that the name at `bytes` may be a slip for.
    pub(super) fn suggestion<'c>(&self, bytes: Range<usize>, cfg: &'c Cfg) -> Option<&'c str> {
        let written = cfg.rules.iter().filter(|rule| rule.kind == RuleKind::Written);
        let is_worth_it = self.diagnostics.len() < MAX_REMARKS;
        is_worth_it
            .then(|| spelling::nearest(&self.text[bytes], written.map(|rule| &*rule.name)))?
    }

    /// Reports a name in angle brackets that has no rule. Books leave `<id>` and its like to the lexer.
    pub(super) fn lacks_rule(&mut self, bytes: Range<usize>, cfg: &Cfg) {
        let (name, suggestion) =
            (self.text[bytes.clone()].to_owned(), self.suggestion(bytes.clone(), cfg));
        let plain = spelling::plain_name(&name);
        let is_token =
            plain.split([' ', '-', '_']).next_back().is_some_and(spelling::is_usual_name)
                || plain.len() > 1 && !plain.contains(char::is_lowercase);
        if is_token && suggestion.is_none() {
            let help = "a terminal is written without angle brackets";
            self.read_as(bytes, "a terminal, as it has no rule", help);
        } else {
            let error = Problem::NoRuleFor { name }.at(self.locate(bytes));
            self.diagnostics.push(error.did_you_mean(suggestion));
        }
    }

    /// Gives a grammar in BNF or EBNF its entry point, which is its `first` rule.
    pub(super) fn finish(&mut self, cfg: &mut Cfg, first: Option<RuleId>) {
        let Some(first) = first else {
            if !self.has_errors() {
                let wanted = "a rule, such as `S -> a S | ε`".into();
                self.report(Problem::Expected { wanted, found: "nothing".into() }, 0..0);
            }
            return;
        };
        let (rule, mut bodies) = (&cfg.rules[first], cfg.bodies(first));
        if matches!((bodies.next(), bodies.next()), (Some([Symbol::Rule(_)]), None))
            && spelling::plain_name(&rule.name).ends_with(spelling::PRIMES)
            && cfg.uses()[first].is_empty()
        {
            self.diagnostics.push(Problem::Augmented { name: rule.name.clone() }.at(rule.location));
        }
        drop(bodies);
        cfg.add_entry(first);
        self.diagnostics.extend(cfg.too_large());
    }
}

/// Rewords the help of `found`, which is for `grammar!`, if `notation` lacks what it names.
pub(crate) fn translate_help(found: &mut Diagnostic, notation: Notation) {
    let help = match found.problem {
        _ if notation == Notation::Macro => return,
        Problem::HiddenLeftRecursion { .. } => {
            "no parser can tell how many empty ones to take; write the alternative with and without it"
        }
        Problem::NeverReduced { .. } => "remove it, or change the precedence that it loses to",
        Problem::Tie { .. } if notation == Notation::Yacc => {
            "say which wins with `%dprec` on both alternatives, or with precedence lines"
        }
        Problem::Tie { .. } => "rewrite the rules so that only one of the readings is possible",
        Problem::EndlessEnd => {
            "take some input in each round, or put the end of input after the repetition"
        }
        _ => return,
    };
    found.help = vec![help.into()];
}
