//! `grammar from-regex`: a rule for each state of the pattern's minimal DFA.

use crate::Failure;
use crate::output::Output;
use grammar_core::cfg::{Alternative, Attributes, Cfg, MAX_PRODUCTIONS, RuleKind, Symbol};
use grammar_core::diagnostic::Location;
use grammar_core::lexer::{self, DfaState};
use grammar_core::util::{FastMap, Interner};

/// A step on more characters than this is one terminal, written as a class.
const MAX_SPELLED: u32 = 128;

pub(super) fn run(pattern: &str, output: &mut Output) -> Result<(), Failure> {
    let dfa = lexer::dfa_of(pattern)
        .map_err(|problem| Failure::Fault(problem.at(Location::WHOLE).text()))?;
    let (mut cfg, mut states, mut terminals) =
        (Cfg::default(), Interner::<usize, DfaState>::default(), FastMap::default());
    let (mut bodies, mut next_state) = (Vec::new(), 0);
    states.intern(dfa.starts[0]);
    while let Some(&state) = states.values.get(next_state) {
        let ends = dfa
            .alphabet
            .ranges
            .iter()
            .skip(1)
            .map(|&(start, _)| start - 1)
            .chain([char::MAX.into()]);
        let ranges = dfa
            .alphabet
            .ranges
            .iter()
            .zip(ends)
            .map(|(&(start, class), end)| (dfa.transitions[state][class], start, end));
        let ranges: Vec<_> = ranges.collect();
        for target in dfa.successors(state) {
            let own: Vec<_> = ranges
                .iter()
                .filter(|range| range.0 == target)
                .map(|&(_, start, end)| (start, end))
                .collect();
            for name in terminal_names(&own) {
                bodies.push((
                    next_state,
                    Some((
                        *terminals.entry(name).or_insert_with_key(|name| cfg.add_terminal(name)),
                        states.intern(target),
                    )),
                ));
            }
        }
        bodies.extend(dfa.accepts[state].map(|_| (next_state, None)));
        if bodies.len() > MAX_PRODUCTIONS {
            return Err(Failure::Fault(format!(
                "the grammar for this pattern has more than {MAX_PRODUCTIONS} productions"
            )));
        }
        next_state += 1;
    }
    let rules: Vec<_> = (0..next_state)
        .map(|state| cfg.add_rule(format!("S{state}"), RuleKind::Written, Location::WHOLE))
        .collect();
    for (state, step) in bodies {
        let symbols = step.map_or(Vec::new(), |(terminal, next)| {
            vec![Symbol::Terminal(terminal), Symbol::Rule(rules[next])]
        });
        cfg.add_alternative(Alternative {
            rule: rules[state],
            symbols,
            location: Location::WHOLE,
            attributes: Attributes::default(),
        });
    }
    cfg.add_entry(rules[0]);
    super::transform::print(&cfg, output)
}

fn terminal_names(ranges: &[(u32, u32)]) -> Vec<String> {
    let plain = |unit: u32| match char::from_u32(unit) {
        Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\u{{{unit:x}}}"),
    };
    if ranges.iter().map(|(start, end)| end - start + 1).sum::<u32>() > MAX_SPELLED {
        let escaped = |unit| {
            if "[]-^\\".contains(&plain(unit)) { format!("\\{}", plain(unit)) } else { plain(unit) }
        };
        let each = ranges.iter().map(|&(start, end)| {
            if start == end {
                escaped(start)
            } else {
                format!("{}-{}", escaped(start), escaped(end))
            }
        });
        return vec![format!("[{}]", each.collect::<String>())];
    }
    // These mean something else in the notation.
    let quoted = |name: String| if "|$εϵλ".contains(&name) { format!("'{name}'") } else { name };
    ranges.iter().flat_map(|&(start, end)| start..=end).map(plain).map(quoted).collect()
}
