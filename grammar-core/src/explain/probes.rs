//! Faults that the tables do not show, found by giving the real parser short inputs.

use super::causes;
use super::recogniser::Recogniser;
use super::routes::{Input, Routes};
use crate::Block;
use crate::cfg::{Cfg, ProductionId, Symbol, TerminalId};
use crate::diagnostic::{Diagnostic, Location, Problem, Severity};
use crate::interpreter::{Capacity, Interpreter, Lazy, Set};
use crate::lr::StateId;
use crate::options::{Algorithm, TableOptions};
use crate::tables::Tables;
use crate::util::{CollectVec, Id, PutInOrder};
use grammar_runtime::__private::{Cause, Diagnosis, Fault, Listed, Parse, Read, Report};
use grammar_runtime::__private::{NONE, Settings, Silent, Ties};
use grammar_runtime::Span;
use std::convert::Infallible;

/// The most cells that are tried for one cause of forks or one soft keyword, the most ways into
/// each, and the most steps for finishing all inputs.
const MAX_CELLS: usize = 4;
const MAX_ROUTES: usize = 6;
const MAX_STEPS: usize = 300_000;

struct Prober<'a> {
    tables: &'a Tables,
    routes: Routes<'a>,
    recogniser: Recogniser<'a>,
    interpreter: &'a Interpreter,
}

/// A diagnostic for each cause of forks that is shown to leave a tie.
pub(super) fn ties(tables: &Tables, options: &TableOptions) -> Vec<Diagnostic> {
    let (cfg, forks) = (&tables.cfg, tables.lr.forks().collect_vec());
    let Some(Ok(interpreter)) = forks.first().map(|_| Interpreter::new(tables, None)) else {
        return Vec::new();
    };
    let mut prober = Prober::new(tables, &interpreter);
    let (mut found, mut known) = (Vec::new(), Vec::new());
    for cause in causes::group(tables, &forks) {
        let stride = cause.conflicts.len().div_ceil(MAX_CELLS);
        let tie = cause.conflicts.iter().step_by(stride).find_map(|cell| {
            let sentences = prober.sentences(cell.state, cell.terminal);
            sentences.into_iter().find_map(|(sentence, _)| match prober.parse(&sentence) {
                Err(fault @ Fault { cause: Cause::Ambiguous(pair), .. }) if pair[1] != NONE => {
                    Some((sentence, fault, pair))
                }
                _ => None,
            })
        });
        let Some((sentence, fault, pair)) = tie else { continue };
        let pair = pair.map(|production| ProductionId::new(production.into()));
        let mut places = pair.map(|id| cfg.alternatives[cfg.alternative_of(id)].location);
        places.put_in_order();
        if known.contains(&places) {
            continue;
        }
        known.push(places);
        let phrase = prober.spell(&sentence.terminals[fault.span().range()]);
        let reading = interpreter.view(|syntax| {
            let diagnosis = Diagnosis::<_, _, Set>::plain(fault);
            Report::new(&diagnosis, syntax.vocabulary, |never, _| match *never {}).to_string()
        });
        let mut error =
            Problem::Tie { phrase, reading }.at(places[0]).also(places[1], "the other reading");
        if let Some(location) = rank_below(cfg, pair) {
            error =
                error.also(location, "this rank does not count, as the readings differ above it");
        }
        let severity =
            if options.algorithm == Algorithm::Glr { Severity::Warning } else { Severity::Error };
        found.push(Diagnostic { severity, ..error });
    }
    found
}

/// An alternative with a rank, in a rule that only one of two tied productions has.
fn rank_below(cfg: &Cfg, pair: [ProductionId; 2]) -> Option<Location> {
    let has = |id: ProductionId, rule| cfg.productions[id].symbols.contains(&Symbol::Rule(rule));
    let mut ranked = cfg.alternatives.iter().filter(|each| each.attributes.rank != 0);
    let is_tied = |location| {
        pair.iter().any(|&id| cfg.alternatives[cfg.alternative_of(id)].location == location)
    };
    let below = ranked
        .find(|each| has(pair[0], each.rule) != has(pair[1], each.rule) && !is_tied(each.location));
    below.map(|each| each.location)
}

/// A warning for each `soft` line with a keyword that is shown to keep out a valid use of its name.
pub(crate) fn greedy_soft_keywords(
    block: &Block,
    tables: &Tables,
    interpreter: Lazy<'_>,
) -> Vec<Diagnostic> {
    let (cfg, table) = (&tables.cfg, &tables.lr);
    let mut prober = None;
    let mut warn = |&(keyword, location): &(TerminalId, Location)| {
        let name =
            block.lowered.terminals[keyword].fallback.filter(|_| !cfg.terminals[keyword].forks)?;
        let takes_both = |&state: &StateId| {
            [keyword, name].iter().all(|&each| table.action(state, each).is_some())
        };
        table.states(cfg).filter(takes_both).take(MAX_CELLS).find_map(|state| {
            let interpreter = interpreter()?;
            let prober = prober.get_or_insert_with(|| Prober::new(tables, interpreter));
            prober.sentences(state, name).into_iter().find_map(|(mut sentence, index)| {
                prober.parse(&sentence).ok()?;
                sentence.terminals[index] = keyword;
                prober.parse(&sentence).err()?;
                let [keyword, name] = [keyword, name].map(|each| cfg.terminals[each].name.clone());
                let sentence = prober.spell(&sentence.terminals);
                Some(Problem::SoftKeywordWins { keyword, name, sentence }.at(location))
            })
        })
    };
    block.lowered.soft_lines.iter().filter_map(|line| line.iter().find_map(&mut warn)).collect_vec()
}

impl<'a> Prober<'a> {
    fn new(tables: &'a Tables, interpreter: &'a Interpreter) -> Self {
        let (routes, recogniser) = (Routes::new(tables), Recogniser::new(tables, MAX_STEPS));
        Self { tables, routes, recogniser, interpreter }
    }

    /// Short sentences that have `terminal` in `state`, each with the index of that terminal.
    fn sentences(&mut self, state: StateId, terminal: TerminalId) -> Vec<(Input, usize)> {
        let mut sentences = Vec::new();
        for Input { entry, mut terminals } in self.routes.inputs_to(state, MAX_ROUTES) {
            let (index, start) = (terminals.len(), self.recogniser.start(entry));
            terminals.push(terminal);
            let Ok(tops) = self.recogniser.run(&start, &terminals) else { break };
            let endings = self.recogniser.endings(&tops, |symbols| self.routes.length(symbols));
            for ending in
                endings.iter().flatten().filter_map(|ending| self.routes.spell_out(ending))
            {
                let mut terminals = [&terminals[..], &ending].concat();
                terminals.retain(|&terminal| terminal != TerminalId::END);
                sentences.push((Input { entry, terminals }, index));
            }
        }
        sentences
    }

    /// The span of a fault counts terminals.
    fn parse(&self, input: &Input) -> Result<(), Fault<Infallible, Infallible>> {
        let tokens = input.terminals.iter().enumerate();
        let tokens = tokens
            .map(|(at, &terminal)| Read::new(Ok((terminal.into(), ())), Span::new(at, at + 1)));
        self.interpreter.view(|syntax| {
            let settings = Settings { ties: Ties::Located, ..Settings::new(input.entry) };
            Parse::<_, Capacity>::new(syntax, settings).run(Listed::new(tokens), drop, &mut Silent)
        })
    }

    fn spell(&self, terminals: &[TerminalId]) -> String {
        self.tables.cfg.spell(&terminals.iter().copied().map(Symbol::Terminal).collect_vec())
    }
}
