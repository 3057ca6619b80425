//! `grammar generate`.
//!
//! A sentence is derived at random, and kept only if the parser takes it: precedence can rule out
//! what the rules allow, and tokens side by side can lex as one.

use super::parse::Reader;
use crate::Failure;
use crate::arguments::GenerateArguments;
use crate::output::Output;
use grammar_core::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use grammar_core::guide::Samples;
use grammar_core::interpreter::{Capacity, Interpreter};
use grammar_core::lexer::{DfaState, Layout, Lexer};
use grammar_core::util::IdVec;
use grammar_runtime::__private::{Parse, Settings, Silent};

const MAX_ATTEMPTS: usize = 200;
/// The most symbols expanded for one sentence.
const MAX_STEPS: usize = 200_000;

/// SplitMix64 (Steele, Lea and Flood), whose numbers no library's update can change.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
            .iter()
            .fold(self.0, |z, &(shift, by)| (z ^ z >> shift).wrapping_mul(by));
        (mixed % bound.max(1) as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).copied()
    }
}

pub(super) fn run(arguments: &GenerateArguments, output: &mut Output) -> Result<(), Failure> {
    let source = arguments.grammar.one()?;
    let (tables, reader) = (super::parse::runnable_tables(&source)?, Reader::new(&source)?);
    let interpreter =
        Interpreter::new(&tables, source.block()).map_err(|error| source.refuse(&error))?;
    let lexer = source.block().and_then(|block| block.lexer.as_ref()).filter(|_| reader.lexes());
    let layout = lexer.and_then(|lexer| lexer.layout.as_ref());
    let mut generator = Generator::new(&tables.cfg, lexer, arguments.seed);
    let is_valid = |text: &String| {
        interpreter.view(|syntax| {
            let tokens = reader.lexemes(text.as_bytes(), Some((syntax, 0)));
            let parse = Parse::<_, Capacity>::new(syntax, Settings::new(0));
            parse.run(super::parse::replayed(&tokens), drop, &mut Silent).is_ok()
        })
    };
    let mut sentences = Vec::new();
    for _ in 0..arguments.count {
        // Later attempts are shorter, and so likelier to pass.
        let mut attempts = (0..MAX_ATTEMPTS)
            .filter_map(|attempt| generator.sentence(arguments.size as usize >> (attempt / 25)));
        let sentence = attempts.find_map(|words| {
            [" ", ""].map(|between| joined(&words, between, layout)).into_iter().find(is_valid)
        });
        let sentence = sentence.ok_or(Failure::Fault(format!(
            "no sentence that the parser takes turned up in {MAX_ATTEMPTS} attempts"
        )))?;
        if output.is_json { sentences.push(sentence) } else { output.line(sentence)? }
    }
    if output.is_json { output.json(&serde_json::json!({"sentences": sentences})) } else { Ok(()) }
}

/// The text of a sentence. Under a `layout`, its lines are indented as its tokens say.
fn joined(words: &[(TerminalId, String)], between: &str, layout: Option<&Layout>) -> String {
    let (mut text, mut depth, mut starts_line) = (String::new(), 0usize, true);
    for (terminal, word) in words {
        let terminal = u16::from(*terminal);
        match layout.and_then(|layout| layout.blocks) {
            Some((indent, _)) if terminal == indent => depth += 1,
            Some((_, dedent)) if terminal == dedent => depth = depth.saturating_sub(1),
            _ if layout.is_some_and(|layout| terminal == layout.newline) => {
                text.push('\n');
                starts_line = true;
            }
            _ if std::mem::take(&mut starts_line) => text += &("    ".repeat(depth) + word),
            _ => text += &format!("{between}{word}"),
        }
    }
    text
}

struct Generator<'a> {
    cfg: &'a Cfg,
    random: Random,
    /// The productions of each rule that real input can match, the shortest first.
    usable: IdVec<RuleId, Vec<ProductionId>>,
    lexer: Option<(&'a Lexer, Samples)>,
}

impl<'a> Generator<'a> {
    fn new(cfg: &'a Cfg, lexer: Option<&'a Lexer>, seed: u64) -> Self {
        let mut usable = cfg.rules.map(|_| Vec::new());
        let is_real = |terminal| terminal != TerminalId::ERROR;
        cfg.shortest_productions(|terminal| is_real(terminal).then_some(1))
            .into_iter()
            .for_each(|(rule, shortest)| usable[rule].push(shortest));
        for (id, production) in cfg.productions.entries() {
            let can_match = |symbol: &Symbol| {
                symbol.rule().map_or_else(
                    || symbol.terminal().is_some_and(is_real),
                    |rule| !usable[rule].is_empty(),
                )
            };
            if production.symbols.iter().all(can_match) && !usable[production.rule].contains(&id) {
                usable[production.rule].push(id);
            }
        }
        Self {
            cfg,
            random: Random(seed),
            usable,
            lexer: lexer
                .map(|lexer| (lexer, grammar_core::guide::samples(lexer, cfg.terminals.len()))),
        }
    }

    /// Each rule shares what is left of its `size` among the rules that it uses.
    fn sentence(&mut self, size: usize) -> Option<Vec<(TerminalId, String)>> {
        let (mut words, mut pending) =
            (Vec::new(), vec![(Symbol::Rule(self.cfg.entries[0].rule), size)]);
        for _ in 0..MAX_STEPS {
            match pending.pop() {
                None => return Some(words),
                Some((Symbol::Terminal(TerminalId::END), _)) => {}
                Some((Symbol::Terminal(terminal), _)) => {
                    words.push((terminal, self.word(terminal)))
                }
                Some((Symbol::Rule(rule), size)) => {
                    let has_rules = |&id: &ProductionId| {
                        self.cfg.productions[id]
                            .symbols
                            .iter()
                            .any(|symbol| symbol.rule().is_some())
                    };
                    let choices = &self.usable[rule][..if size == 0 {
                        self.usable[rule].len().min(1)
                    } else {
                        self.usable[rule].len()
                    }];
                    // With much size left, a dead end gets a second draw.
                    let first =
                        self.random.pick(choices).filter(|first| size < 8 || has_rules(first));
                    let symbols =
                        &self.cfg.productions[first.or_else(|| self.random.pick(choices))?].symbols;
                    let share = size.saturating_sub(1)
                        / symbols.iter().filter_map(|symbol| symbol.rule()).count().max(1);
                    pending.extend(symbols.iter().rev().map(|&symbol| (symbol, share)));
                }
            }
        }
        None
    }

    /// A terminal's name, or some text of it: a lucky walk through the DFA, or else its shortest.
    fn word(&mut self, terminal: TerminalId) -> String {
        let Some((lexer, samples)) = &self.lexer else {
            return self.cfg.terminals[terminal].name.clone();
        };
        let shortest =
            String::from_utf8_lossy(samples[terminal].as_deref().unwrap_or_default()).into_owned();
        let is_literal = self.cfg.terminals[terminal].name.starts_with('"');
        for _ in (0..50).filter(|_| !is_literal) {
            let (mut state, mut text, length) = (
                self.random.pick(&lexer.dfa.starts).unwrap_or(DfaState::DEAD),
                String::new(),
                1 + self.random.below(4),
            );
            while text.len() < 12 {
                let possible: Vec<u8> = (b' '..=b'~')
                    .filter(|&byte| lexer.dfa.step(state, byte.into()) != DfaState::DEAD)
                    .collect();
                let Some(byte) = self.random.pick(&possible) else { break };
                state = lexer.dfa.step(state, byte.into());
                text.push(byte.into());
                if text.len() >= length
                    && lexer
                        .chain(state)
                        .any(|(_, outcome)| outcome.terminal == Some(terminal.into()))
                {
                    return text;
                }
            }
        }
        shortest
    }
}
