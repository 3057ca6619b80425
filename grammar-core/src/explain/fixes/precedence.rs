//! The fix that adds precedence lines.

use super::{Fixer, MOST_EDITS};
use crate::cfg::{AlternativeId, Associativity, Level, ProductionId, RuleKind, Symbol, TerminalId};
use crate::diagnostic::Location;
use crate::explain::causes::Cause;
use crate::options::Notation;
use crate::util::{FastSet, IdSet};

/// A precedence line to add.
struct Line {
    associativity: Associativity,
    name: String,
    /// The terminal that it is for, or the alternative that is to get it as a label.
    target: Result<TerminalId, AlternativeId>,
}

impl Fixer<'_> {
    /// The lines that give everything in `cause` a precedence, from the loosest.
    fn lines(&self, cause: &Cause<'_>) -> Vec<Line> {
        let cfg = &self.tables.cfg;
        let line = |associativity, terminal: TerminalId| Line {
            associativity,
            name: cfg.terminals[terminal].name.clone(),
            target: Ok(terminal),
        };
        let mut lookaheads = cause.terminals();
        lookaheads.sort_unstable();
        let reduced = IdSet::<ProductionId>::of(
            cfg.productions.len(),
            cause.conflicts.iter().map(|conflict| conflict.reductions[0]),
        );
        let (mut loose, mut tight) = (Vec::new(), Vec::new());
        for production in reduced.iter().filter(|&production| cfg.precedence(production).is_none())
        {
            let body = &cfg.productions[production];
            let is_prefix = matches!(body.symbols[..], [Symbol::Terminal(_), Symbol::Rule(_)]);
            match self.last_terminal(production) {
                Some(last) if lookaheads.contains(&last) => {}
                Some(last) => if is_prefix { &mut tight } else { &mut loose }
                    .push(line(Associativity::Precedence, last)),
                None => {
                    let name = format!(
                        "{}_{}",
                        cfg.rules[body.rule].name.to_uppercase(),
                        loose.len() + tight.len() + 1
                    );
                    // Two of a kind side by side, as in a call without brackets, group to the left.
                    let lines = if body.symbols == [Symbol::Rule(body.rule); 2] {
                        &mut tight
                    } else {
                        &mut loose
                    };
                    lines.push(Line {
                        associativity: Associativity::Precedence,
                        name,
                        target: Err(cfg.alternative_of(production)),
                    });
                }
            }
        }
        let is_infix = |terminal| {
            reduced.iter().any(|production| self.last_terminal(production) == Some(terminal))
        };
        let operators =
            lookaheads.iter().filter(|&&terminal| cfg.terminals[terminal].level.is_none());
        let operators = operators.map(|&t| {
            line(if is_infix(t) { Associativity::Left } else { Associativity::Precedence }, t)
        });
        let mut seen = FastSet::default();
        loose
            .into_iter()
            .chain(operators)
            .chain(tight)
            .filter(|line| seen.insert(line.target))
            .collect()
    }

    pub(super) fn precedence(&mut self, cause: &Cause<'_>) -> Option<String> {
        let lines = self.lines(cause);
        let labels = lines.iter().filter_map(|line| Some((&line.name, line.target.err()?)));
        let is_writable = |id: AlternativeId| {
            self.cfg.rules[self.cfg.alternatives[id].rule].kind == RuleKind::Written
        };
        if lines.is_empty()
            || labels.clone().count() > MOST_EDITS
            || !labels.clone().all(|(_, id)| is_writable(id))
        {
            return None;
        }
        let mut changed = self.cfg.clone();
        for line in &lines {
            let level = Some(changed.levels.push(Level {
                associativity: line.associativity,
                location: Location::WHOLE,
                names: Vec::new(),
            }));
            match line.target {
                Ok(terminal) => changed.terminals[terminal].level = level,
                Err(alternative) => {
                    changed.alternatives[alternative].attributes.precedence = Some(level)
                }
            }
        }
        if !self.works(&changed, cause) {
            return None;
        }
        let is_yacc = self.options.notation == Notation::Yacc;
        let place = if self.cfg.levels.is_empty() { "" } else { " after those that you have" };
        let mut help = match &lines[..] {
            [only] if only.associativity == Associativity::Left => {
                format!("add a precedence line{place}; `right` would group the other way:")
            }
            [_] => format!("add a precedence line{place}:"),
            _ => format!("add precedence lines{place}, ordered so that a later one binds tighter:"),
        };
        for Line { associativity, name, .. } in &lines {
            let keyword = associativity.keyword();
            help += &if is_yacc {
                format!("\n    %{keyword} {name}")
            } else {
                format!("\n    {keyword} {name};")
            };
        }
        for (name, alternative) in labels {
            let text = self.place_of(alternative);
            help += &if is_yacc {
                format!("\nand end {text} with `%prec {name}`")
            } else {
                format!("\nand put `#[prec({name})]` before {text}")
            };
        }
        Some(help)
    }
}
