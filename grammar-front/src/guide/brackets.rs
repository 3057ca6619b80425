//! Finding which terminals are brackets, so that an error can point at one that is left open.
//!
//! Names only suggest pairs. A pair counts if every alternative opens as many as it closes.

use crate::cfg::{Cfg, RuleKind, Symbol, TerminalId};
use crate::util::{CollectVec, FastMap, FastSet, IdVec, PutInOrder};

/// How brackets of each shape are written, or named in an `extern` block.
const SHAPES: [(char, char, &str); 4] =
    [('(', ')', "PAREN"), ('[', ']', "BRACK"), ('{', '}', "BRACE"), ('<', '>', "ANGLE")];
/// The most closing words that are tried, as each costs a pass over the grammar.
const MAX_WORDS: usize = 32;

/// For each terminal that opens or closes a bracket, the one that closes it.
pub(super) fn closers(cfg: &Cfg) -> IdVec<TerminalId, Option<TerminalId>> {
    let mut closers = cfg.terminals.map(|_| None);
    let text = |terminal: TerminalId| cfg.terminals[terminal].name.trim_matches(['"', '\'']);
    let is_word =
        |terminal| text(terminal).starts_with(char::is_lowercase) && terminal != TerminalId::ERROR;
    let mut pair = |closer, may_open: &dyn Fn(TerminalId) -> bool| {
        for opener in openers(cfg, closer, &|terminal| {
            closers[terminal].is_none() && terminal != closer && may_open(terminal)
        })
        .unwrap_or_default()
        {
            (closers[opener], closers[closer]) = (Some(closer), Some(closer));
        }
    };
    for (open, close, name) in SHAPES {
        let is_named = |terminal, sides: [&str; 2]| {
            text(terminal).contains(name)
                && sides
                    .iter()
                    .any(|side| text(terminal).trim_start_matches("T_").starts_with(side))
        };
        for closer in cfg
            .terminals
            .ids()
            .filter(|&terminal| {
                text(terminal).contains(close) || is_named(terminal, ["R", "CLOSE"])
            })
            .take(MAX_WORDS)
        {
            pair(closer, &|terminal| {
                text(terminal).contains(open) || is_named(terminal, ["L", "OPEN"])
            });
        }
    }
    // A word closes something if it only ever ends an alternative, and a longer one than itself.
    let (mut last, mut elsewhere) = (cfg.no_terminals(), cfg.no_terminals());
    for symbols in cfg.alternatives.iter().map(|alternative| &alternative.symbols) {
        for (index, terminal) in symbols
            .iter()
            .enumerate()
            .filter_map(|(index, symbol)| Some((index, symbol.terminal()?)))
        {
            if index > 1 && index + 1 == symbols.len() { &mut last } else { &mut elsewhere }
                .insert(terminal);
        }
    }
    last.iter()
        .filter(|&terminal| !elsewhere.contains(terminal) && is_word(terminal))
        .take(MAX_WORDS)
        .for_each(|closer| pair(closer, &is_word));
    closers
}

/// The terminals that balance `closer` in every alternative, if there are such.
fn openers(
    cfg: &Cfg,
    closer: TerminalId,
    may_open: &dyn Fn(TerminalId) -> bool,
) -> Option<Vec<TerminalId>> {
    let bodies =
        || cfg.alternatives.iter().filter(|each| cfg.rules[each.rule].kind != RuleKind::Accept);
    let candidates = |symbols: &[Symbol]| {
        symbols
            .iter()
            .filter_map(|symbol| symbol.terminal())
            .filter(|&terminal| may_open(terminal))
            .collect_vec()
    };
    // A rule such as a function's body may close what its users open.
    let mut closes = FastMap::default();
    for each in bodies() {
        *closes.entry(each.rule).or_insert(true) &= each.symbols.last()
            == Some(&Symbol::Terminal(closer))
            && candidates(&each.symbols).is_empty();
    }
    let is_closer = |symbol: &Symbol| {
        symbol
            .rule()
            .map_or(*symbol == Symbol::Terminal(closer), |rule| closes.get(&rule) == Some(&true))
    };
    let (mut closing, others): (Vec<_>, Vec<_>) = bodies()
        .filter(|each| !closes[&each.rule])
        .map(|each| &each.symbols)
        .partition(|symbols| symbols.iter().any(is_closer));
    let barred: FastSet<_> = others.into_iter().flat_map(|symbols| candidates(symbols)).collect();
    let allowed = |symbols: &[Symbol]| {
        candidates(symbols).into_iter().filter(|terminal| !barred.contains(terminal)).collect_vec()
    };
    // Those with no choice decide first, as `do ... end` does for `while ... do ... end`.
    closing.put_in_order_by(|symbols| allowed(symbols).len());
    let mut chosen = Vec::new();
    for symbols in &closing {
        let allowed = allowed(symbols);
        if !allowed.iter().any(|terminal| chosen.contains(terminal)) {
            chosen.push(*allowed.first()?);
        }
    }
    let is_balanced = |symbols: &&Vec<Symbol>| {
        let depth = symbols.iter().try_fold(0usize, |depth, symbol| {
            (depth
                + usize::from(symbol.terminal().is_some_and(|terminal| chosen.contains(&terminal))))
            .checked_sub(is_closer(symbol).into())
        });
        depth == Some(0)
    };
    closing.iter().all(is_balanced).then(|| chosen.clone())
}
