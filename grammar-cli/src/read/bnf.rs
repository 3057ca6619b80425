//! Textbook notation: `E' -> + T E' | ε`.
//!
//! Symbols are separated by spaces, and whatever heads no rule is a terminal. A line that starts
//! with `|` goes on with the rule before it, and one that starts with `#` or `//` is a comment.

use super::Source;
use grammar_core::cfg::{
    Alternative, Attributes, Cfg, MAX_PRODUCTIONS, RuleKind, Symbol, TerminalId,
};
use grammar_core::diagnostic::{Location, Problem};
use grammar_core::util::FastMap;
use std::ops::Range;

const ARROWS: [&str; 3] = ["->", "→", "::="];
const EMPTY: [&str; 3] = ["ε", "ϵ", "λ"];

/// A word, and its bytes in the file.
type Word<'t> = (&'t str, Range<usize>);

struct Written<'t> {
    head: Word<'t>,
    symbols: Vec<Word<'t>>,
    bytes: Range<usize>,
}

pub(super) fn read(mut source: Source) -> Source {
    let text = source.text.clone();
    let (mut head, mut written) = (None, Vec::new());
    for line in text.split(['\n', '\r']) {
        let offset = line.as_ptr().addr() - text.as_ptr().addr();
        let mut words = words(line, offset).into_iter().peekable();
        let Some(first) = words.next() else { continue };
        let mut opener = first.1.clone();
        if let Some(arrow) = words.next_if(|word| first.0 != "|" && ARROWS.contains(&word.0)) {
            (head, opener) = (Some(first), arrow.1);
        } else if first.0.starts_with('#') || first.0.starts_with("//") {
            continue;
        } else if first.0 != "|" || head.is_none() {
            let (found, bytes) = words
                .next()
                .map_or(("nothing".into(), first.1), |word| (format!("`{}`", word.0), word.1));
            source.report(
                Problem::Expected { wanted: "`->` after the rule's name".into(), found },
                bytes,
            );
            continue;
        }
        let rest: Vec<Word<'_>> = words.collect();
        for (symbols, head) in rest
            .split(|word| word.0 == "|")
            .zip(std::iter::repeat_n(head.clone(), rest.len() + 1).flatten())
        {
            let bytes = symbols
                .first()
                .zip(symbols.last())
                .map_or(opener.clone(), |(first, last)| first.1.start..last.1.end);
            written.push(Written {
                head,
                symbols: symbols.iter().filter(|word| !EMPTY.contains(&word.0)).cloned().collect(),
                bytes,
            });
        }
    }
    let cfg = number(&mut source, written);
    source.cfg = Some(cfg).filter(|_| !source.has_errors());
    source
}

/// The words of a line. The arrow after its first word needs no spaces around it.
fn words(line: &str, offset: usize) -> Vec<Word<'_>> {
    let first_arrow = ARROWS
        .iter()
        .filter_map(|arrow| line.find(arrow).map(|start| start..start + arrow.len()))
        .min_by_key(|arrow| arrow.start);
    let arrow = first_arrow
        .filter(|arrow| line[..arrow.start].split_whitespace().count() == 1)
        .unwrap_or(0..0);
    let parts = [&line[..arrow.start], &line[arrow.clone()], &line[arrow.end..]];
    let located = parts.into_iter().flat_map(str::split_whitespace).map(|word| {
        let start = offset + word.as_ptr().addr() - line.as_ptr().addr();
        (word, start..start + word.len())
    });
    located.collect()
}

fn number(source: &mut Source, mut written: Vec<Written<'_>>) -> Cfg {
    let mut cfg = Cfg::default();
    if written.len() > MAX_PRODUCTIONS {
        source.diagnostics.push(
            Problem::TooLarge { what: "productions", limit: MAX_PRODUCTIONS }.at(Location::WHOLE),
        );
        return cfg;
    }
    let mut symbols = FastMap::default();
    for Written { head: (name, bytes), .. } in &written {
        symbols.entry(*name).or_insert_with(|| {
            Symbol::Rule(cfg.add_rule(*name, RuleKind::Written, source.locate(bytes.clone())))
        });
    }
    symbols.entry("error").or_insert(Symbol::Terminal(TerminalId::ERROR));
    let start = written.first().map(|first| first.head.0);
    for Written { head, symbols: words, bytes } in &mut written {
        // Some books end the start rule with the end of input, which is implied here.
        words.pop_if(|last| last.0 == "$" && Some(head.0) == start);
        for (word, bytes) in words.iter() {
            if *word == "$" || ARROWS.contains(word) {
                let reason = if *word == "$" {
                    "it is the end of input"
                } else {
                    "it starts a rule, which needs a line of its own"
                };
                source
                    .report(Problem::ReservedName { name: (*word).into(), reason }, bytes.clone());
            }
            symbols.entry(*word).or_insert_with(|| Symbol::Terminal(cfg.add_terminal(*word)));
        }
        if let Symbol::Rule(rule) = symbols[head.0] {
            let (symbols, location) =
                (words.iter().map(|word| symbols[word.0]).collect(), source.locate(bytes.clone()));
            cfg.add_alternative(Alternative {
                rule,
                symbols,
                location,
                attributes: Attributes::default(),
            });
        }
    }
    match start.and_then(|start| symbols[start].rule()) {
        Some(start) => cfg.add_entry(start),
        None if source.has_errors() => {}
        None => source.report(
            Problem::Expected {
                wanted: "a rule, such as `S -> a S | ε`".into(),
                found: "nothing".into(),
            },
            0..0,
        ),
    }
    source.diagnostics.extend(cfg.too_large());
    cfg
}
