//! The fix that adds precedence lines, or adds terminals to those that there are.

use super::declared::level_of_shift;
use super::{Case, Fix, Fixer, MOST_EDITS};
use crate::causes::Cause;
use crate::cfg::{
    AlternativeId, Associativity, Cfg, Level, LevelId, ProductionId, RuleKind, Symbol, TerminalId,
};
use crate::diagnostic::Location;
use crate::options::Notation;
use crate::util::{CollectVec, FastSet, IdSet, IdVec, PutInOrder};

/// A precedence line to add after the user's own.
struct Line {
    associativity: Associativity,
    name: String,
    target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Terminal(TerminalId),
    /// The line declares a label for this alternative.
    Label(AlternativeId),
}

/// For each of the user's lines, the terminals that stand for its operators and have no level.
type Joiners = IdVec<LevelId, Vec<TerminalId>>;

impl Fixer<'_> {
    /// The lines that give everything in `cause` a precedence, from the loosest.
    fn lines(&self, cause: &Cause<'_>) -> Vec<Line> {
        let cfg = &self.tables.cfg;
        let line = |associativity, terminal: TerminalId| Line {
            associativity,
            name: cfg.terminals[terminal].name.clone(),
            target: Target::Terminal(terminal),
        };
        let mut lookaheads = cause.terminals();
        lookaheads.put_in_order();
        let reduced = IdSet::<ProductionId>::of(
            cfg.productions.len(),
            cause.conflicts.iter().map(|conflict| conflict.reductions[0]),
        );
        let (mut loose, mut tight) = (Vec::new(), Vec::new());
        for production in reduced.iter().filter(|&production| cfg.precedence(production).is_none())
        {
            let body = &cfg.productions[production];
            // `"if" s` looks like a prefix operator, but must give way to `"if" s "else" s`.
            let goes_on = |other: &[Symbol]| other.len() > 2 && other.starts_with(&body.symbols);
            let is_prefix = matches!(body.symbols[..], [Symbol::Terminal(_), Symbol::Rule(_)])
                && !cfg.bodies(body.rule).any(goes_on);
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
                        target: Target::Label(cfg.alternative_of(production)),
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
            .collect_vec()
    }

    fn joiners(&self, cause: &Cause<'_>) -> Joiners {
        let mut joiners = self.cfg.levels.map(|_| Vec::new());
        let mut placed = self.cfg.no_terminals();
        for conflict in &cause.conflicts {
            if let Some(level) = level_of_shift(self.tables, conflict)
                && placed.insert(conflict.terminal)
            {
                joiners[level].push(conflict.terminal);
            }
        }
        joiners.iter_mut().for_each(|terminals| terminals.put_in_order());
        joiners
    }

    pub(super) fn precedence(&mut self, case: Case<'_>) -> Option<Fix> {
        let joiners = self.joiners(case.cause);
        let mut lines = self.lines(case.cause);
        lines.retain(|line| !joiners.iter().flatten().any(|&t| line.target == Target::Terminal(t)));
        let is_writable = |id: AlternativeId| {
            self.cfg.rules[self.cfg.alternatives[id].rule].kind == RuleKind::Written
        };
        if (lines.is_empty() && joiners.iter().all(Vec::is_empty))
            || labels(&lines).count() > MOST_EDITS
            || !labels(&lines).all(|(_, id)| is_writable(id))
        {
            return None;
        }
        let trial = self.trial(&with_precedence(self.cfg, &joiners, &lines), case)?;
        let lookahead = case.conflict.terminal;
        let is_own_rival = self.last_terminal(case.conflict.reductions[0]) == Some(lookahead);
        let is_new_left = lines.iter().any(|line| {
            line.target == Target::Terminal(lookahead) && line.associativity == Associativity::Left
        });
        let is_associativity = is_own_rival && is_new_left && trial.reading == Some(0);
        let mut fix = self.offer(self.instructions(&joiners, &lines), case, trial);
        if is_associativity {
            fix.help += &format!("\n`right` would give {}", self.name_reading(case, 1));
        }
        Some(fix)
    }

    /// What the user is to write.
    fn instructions(&self, joiners: &Joiners, lines: &[Line]) -> String {
        let is_yacc = self.options.notation == Notation::Yacc;
        let spell = |associativity: Associativity, names: &[String]| {
            let line = format!("{} {}", associativity.keyword(), names.join(" "));
            if is_yacc { format!("%{line}") } else { format!("{line};") }
        };
        let mut steps = Vec::new();
        for (level, terminals) in self.cfg.levels.iter().zip(joiners.iter()) {
            if terminals.is_empty() {
                continue;
            }
            let old = spell(level.associativity, &level.names);
            let mut names =
                terminals.iter().map(|&id| self.cfg.terminals[id].name.clone()).collect_vec();
            let step = if settles_ties(level) {
                names.extend(level.names.iter().cloned());
                format!("change the line `{old}` to")
            } else {
                format!("add a precedence line just before `{old}`")
            };
            steps.push(format!("{step}:\n    {}", spell(level.associativity, &names)));
        }
        if !lines.is_empty() {
            let place = if self.cfg.levels.is_empty() { "" } else { " after those that you have" };
            let mut step = match lines {
                [_] => format!("add a precedence line{place}:"),
                _ => format!(
                    "add precedence lines{place}, ordered so that a later one binds tighter:"
                ),
            };
            for Line { associativity, name, .. } in lines {
                step += &format!("\n    {}", spell(*associativity, std::slice::from_ref(name)));
            }
            steps.push(step);
        }
        for (name, alternative) in labels(lines) {
            let text = self.place_of(alternative);
            steps.push(if is_yacc {
                format!("end {text} with `%prec {name}`")
            } else {
                format!("put `#[prec({name})]` before {text}")
            });
        }
        steps.join("\nand ")
    }
}

/// Each new label, with the alternative that is to get it.
fn labels(lines: &[Line]) -> impl Iterator<Item = (&str, AlternativeId)> {
    lines.iter().filter_map(|line| match line.target {
        Target::Label(alternative) => Some((&*line.name, alternative)),
        Target::Terminal(_) => None,
    })
}

/// If a line does not, its joiners go on a line just before it, and so group to the left.
fn settles_ties(level: &Level) -> bool {
    level.associativity != Associativity::Precedence
}

/// `cfg` as it is once the instructions have been followed.
fn with_precedence(cfg: &Cfg, joiners: &Joiners, lines: &[Line]) -> Cfg {
    let new_level =
        |associativity| Level { associativity, location: Location::WHOLE, names: vec![] };
    let mut changed = Cfg { levels: IdVec::default(), ..cfg.clone() };
    let mut renumbered = IdVec::<LevelId, LevelId>::default();
    for (id, level) in cfg.levels.entries() {
        let joined = changed.levels.next_id();
        joiners[id].iter().for_each(|&terminal| changed.terminals[terminal].level = Some(joined));
        if !joiners[id].is_empty() && !settles_ties(level) {
            changed.levels.push(new_level(level.associativity));
        }
        renumbered.push(changed.levels.push(level.clone()));
    }
    for (id, terminal) in cfg.terminals.entries() {
        if let Some(level) = terminal.level {
            changed.terminals[id].level = Some(renumbered[level]);
        }
    }
    for alternative in changed.alternatives.iter_mut() {
        if let Some(Some(level)) = &mut alternative.attributes.precedence {
            *level = renumbered[*level];
        }
    }
    for line in lines {
        let level = Some(changed.levels.push(new_level(line.associativity)));
        match line.target {
            Target::Terminal(terminal) => changed.terminals[terminal].level = level,
            Target::Label(id) => changed.alternatives[id].attributes.precedence = Some(level),
        }
    }
    changed
}
