//! Finding the terminals that merely make an operand longer, which a short message leaves out.
//!
//! In `sum: sum "+" term, term`, the `"+"` is one: the text before it was a whole `sum` already. So
//! is the `"("` in `call: primary "(" ")"`, if some rule can be just a `call` or just a `primary`.

use crate::cfg::{Cfg, RuleId, RuleKind, Sets, Symbol, TerminalSet};
use crate::util::{CollectVec, FastMap, IdSet, PutInOrder};
use std::cmp::Reverse;

/// All that can follow one kind of operand in the alternatives of one rule.
pub(super) struct Group {
    pub(super) operand: Symbol,
    pub(super) operators: TerminalSet,
}

/// The groups of `cfg`, those that bind tightest first.
pub(super) fn groups(cfg: &Cfg, sets: &Sets) -> Vec<Group> {
    let wholes = Wholes::new(cfg, sets);
    // To say that a list could go on is a help, where to say so of an operand is none.
    let is_separator = |name: &str| [r#"",""#, r#"";""#].contains(&name);
    let mut groups = Vec::new();
    for (id, _) in cfg.rules.entries().filter(|(_, rule)| rule.kind == RuleKind::Written) {
        let mut own: Vec<Group> = Vec::new();
        for body in cfg.bodies(id) {
            let [operand, rest @ ..] = body else { continue };
            if rest.is_empty() || sets.is_nullable(*operand) {
                continue;
            }
            let index =
                own.iter().position(|group| group.operand == *operand).unwrap_or_else(|| {
                    own.push(Group { operand: *operand, operators: cfg.no_terminals() });
                    own.len() - 1
                });
            sets.add_first(rest, &mut own[index].operators);
        }
        let around = wholes.of(Symbol::Rule(id));
        for Group { operand, operators } in own {
            let kept = operators.iter().filter(|&each| !is_separator(&cfg.terminals[each].name));
            let operators = IdSet::of(cfg.terminals.len(), kept);
            if !operators.is_empty() && wholes.of(operand).intersects(&around) {
                groups.push((around.len(), Group { operand, operators }));
            }
        }
    }
    groups.put_in_order_by(|(around, _)| Reverse(*around));
    groups.into_iter().map(|(_, group)| group).collect_vec()
}

/// Which rules each symbol can be the whole of.
struct Wholes {
    rules: usize,
    /// The rules with an alternative that needs nothing but the symbol.
    direct: FastMap<Symbol, Vec<RuleId>>,
}

impl Wholes {
    fn new(cfg: &Cfg, sets: &Sets) -> Self {
        let mut direct = FastMap::<_, Vec<_>>::default();
        for production in cfg.productions.iter() {
            if let [first, rest @ ..] = &production.symbols[..]
                && sets.all_nullable(rest)
            {
                direct.entry(*first).or_default().push(production.rule);
            }
        }
        Self { rules: cfg.rules.len(), direct }
    }

    /// The rules that can consist of `symbol` alone, itself included.
    fn of(&self, symbol: Symbol) -> IdSet<RuleId> {
        let mut found = IdSet::of(self.rules, symbol.rule());
        let mut pending = vec![symbol];
        while let Some(part) = pending.pop() {
            let rules = self.direct.get(&part).into_iter().flatten();
            pending
                .extend(rules.filter(|&&rule| found.insert(rule)).map(|&rule| Symbol::Rule(rule)));
        }
        found
    }
}
