//! The steps of an LR parse, as the runtime's driver makes them.

use super::input::{Input, InputToken};
use crate::Failure;
use crate::views::{self, Grid, LrView};
use grammar_core::cfg::{ProductionId, Symbol, TerminalId};
use grammar_core::interpreter::{AnyTable, Capacity};
use grammar_core::lr::StateId;
use grammar_core::tables::Tables;
use grammar_core::util::Id;
use grammar_runtime::__private::{
    Automaton, Full, Halt, Read, Settings, Sink, Source, Speculation, Syntax, Token,
};
use std::convert::Infallible;

/// The most steps in a trace.
pub(super) const MAX_STEPS: usize = 200_000;
/// The most entries of a stack that a step shows, from the top.
pub(super) const MAX_SHOWN: usize = 16;

pub(super) fn heading(first: &str) -> Grid {
    vec![[first, "input", "action"].map(String::from).into()]
}

pub(super) fn too_long() -> Failure {
    Failure::Fault(format!("the trace has more than {MAX_STEPS} steps; try a shorter input"))
}

/// Follows the driver's shifts and reductions through the automaton as `table` shows it.
struct Tracer<'a> {
    view: LrView<'a>,
    input: &'a Input,
    position: usize,
    stack: Vec<(Option<Symbol>, StateId)>,
    rows: Grid,
}

impl Tracer<'_> {
    fn step(&mut self, action: String) {
        let cfg = &self.view.tables.cfg;
        let hidden = self.stack.len().saturating_sub(MAX_SHOWN);
        let entries = self.stack[hidden..].iter().flat_map(|&(symbol, state)| {
            [
                symbol.map(|symbol| cfg.name(symbol).into()),
                self.view.number(state).map(|number| number.to_string()),
            ]
        });
        let stack: Vec<String> =
            (hidden > 0).then(|| "…".into()).into_iter().chain(entries.flatten()).collect();
        self.rows.push(vec![stack.join(" "), self.input.remaining(self.position), action]);
    }

    fn target(&self, symbol: Symbol) -> StateId {
        let state = self.stack.last().expect("the first state stays").1;
        self.view.tables.lr.automaton.states[state]
            .target(symbol)
            .expect("the driver follows the automaton")
    }
}

impl Sink<()> for Tracer<'_> {
    type Error = Infallible;

    fn shift(&mut self, Token { terminal, .. }: Token, _: Option<()>) -> Result<(), Full> {
        if self.rows.len() > MAX_STEPS {
            return Err(Full);
        }
        let symbol = Symbol::Terminal(TerminalId::new(terminal.into()));
        let target = self.target(symbol);
        self.step(format!("shift {}", self.view.number(target).unwrap_or_default()));
        self.stack.push((Some(symbol), target));
        self.position += 1;
        Ok(())
    }

    fn reduce<T>(
        &mut self,
        number: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        let (cfg, production) = (&self.view.tables.cfg, ProductionId::new(number.into()));
        self.step(format!("reduce {}", views::production(cfg, production)));
        self.stack.truncate(self.stack.len() - cfg.productions[production].symbols.len());
        let symbol = Symbol::Rule(cfg.productions[production].rule);
        self.stack.push((Some(symbol), self.target(symbol)));
        Ok(then(number))
    }
}

/// It pauses before a wrong token, so that the trace shows no reduction that only overlooks it.
struct UpToError<'a> {
    syntax: &'a Syntax<'a, AnyTable<'a>>,
    tokens: &'a [InputToken],
}

impl Source for UpToError<'_> {
    type Value = ();
    type Error = Infallible;

    const IS_STEERED: bool = true;

    fn next(&mut self, can_take: impl Fn(u16) -> bool) -> Option<Read<(), Infallible>> {
        let read = self.tokens.split_off_first()?.read();
        let terminal = read.token.terminal;
        read.value.as_ref().ok()?;
        (can_take(terminal) || self.syntax.fallback(terminal).is_some_and(can_take)).then_some(read)
    }
}

pub(super) fn shifts_and_reductions(
    tables: &Tables,
    syntax: &Syntax<'_, AnyTable<'_>>,
    entry: usize,
    input: &Input,
) -> Result<Grid, Failure> {
    let stack = vec![(None, tables.lr.automaton.starts[entry])];
    let mut tracer =
        Tracer { view: LrView::new(tables), input, position: 0, stack, rows: heading("stack") };
    let start = syntax.automaton.start(entry);
    let mut parser =
        Speculation::<_, Capacity>::new(syntax, start, &[], Settings::new(entry).max_depth);
    let source = &mut UpToError { syntax, tokens: &input.tokens };
    let is_accepted = parser.run(source, drop, &mut tracer, drop).unwrap_or(false);
    tracer.step(if is_accepted { "accept" } else { "error" }.into());
    Some(tracer.rows).filter(|rows| rows.len() <= MAX_STEPS).ok_or_else(too_long)
}
