//! `grammar generate`.
//!
//! A sentence is derived at random, and kept only if the parser takes it: precedence can rule out
//! what the rules allow, and tokens side by side can lex as one. But a parser with conflicts
//! may refuse nearly all that its grammar derives, as for palindromes. Then the rules alone decide.

use super::parse::Reader;
use crate::Failure;
use crate::arguments::GenerateArguments;
use crate::output::{self, Output};
use crate::read::{Extras, Source, ebnf};
use grammar_core::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use grammar_core::guide::Samples;
use grammar_core::interpreter::{Capacity, Interpreter};
use grammar_core::lexer::{DfaState, Layout, Lexer};
use grammar_core::util::{FastSet, IdVec};
use grammar_runtime::__private::{Parse, Settings, Silent};

const MAX_ATTEMPTS: usize = 200;
/// The most symbols expanded for one sentence.
const MAX_STEPS: usize = 200_000;

/// A sentence: each terminal, and its text.
type Words = [(TerminalId, String)];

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
    let reader = Reader::new(&source)?;
    // A textbook grammar has neither precedence nor a lexer, and may well be ambiguous.
    if let (Extras::Bnf | Extras::Ebnf(_), Reader::Names(spellings, _)) = (&source.extras, &reader)
    {
        let cfg = source.buildable().ok_or_else(|| source.give_up())?;
        let mut generator = Generator::new(cfg, &source, None, arguments.seed);
        let between = if spellings.has_blanks { "" } else { " " };
        return print(arguments, &mut generator, output, |words| {
            Some(joined(words, between, None))
        });
    }
    let tables = super::parse::runnable_tables(&source)?;
    let interpreter =
        Interpreter::new(&tables, source.block()).map_err(|error| source.refuse(&error))?;
    let lexer = source.block().and_then(|block| block.lexer.as_ref()).filter(|_| reader.lexes());
    let layout = lexer.and_then(|lexer| lexer.layout.as_ref());
    let is_valid = |text: &String| {
        interpreter.view(|syntax| {
            let tokens = reader.lexemes(text.as_bytes(), Some((syntax, 0)));
            let parse = Parse::<_, Capacity>::new(syntax, Settings::new(0));
            parse.run(super::parse::replayed(&tokens), drop, &mut Silent).is_ok()
        })
    };
    let texts = |words: &Words| [" ", ""].map(|between| joined(words, between, layout)).into_iter();
    let parsed = |words: &Words| texts(words).find(is_valid);
    let new_generator = |seed| Generator::new(&tables.cfg, &source, lexer, seed);
    let is_settled =
        tables.is_free_of_conflicts() || tables.has_expected_conflicts(&source.options);
    if is_settled || !is_starved(new_generator(0), parsed) {
        return print(arguments, &mut new_generator(arguments.seed), output, parsed);
    }
    output::note(
        "that parser refuses most sentences of the grammar, so these follow the rules alone",
    );
    let lexes_alike = |words: &Words| {
        texts(words).find(|text| {
            let tokens = reader.lexemes(text.as_bytes(), None);
            tokens.len() == words.len() + 1 && tokens.iter().all(|token| token.terminal().is_some())
        })
    };
    print(arguments, &mut new_generator(arguments.seed), output, lexes_alike)
}

/// Whether the parser takes sentences of only a few of the lengths that the rules give.
fn is_starved(mut generator: Generator<'_>, parsed: impl Fn(&Words) -> Option<String>) -> bool {
    let sentences: Vec<_> = (0..100).filter_map(|_| generator.sentence(20)).collect();
    let derived: FastSet<_> = sentences.iter().map(Vec::len).collect();
    let taken = sentences.iter().filter(|words| parsed(words).is_some());
    let taken: FastSet<_> = taken.map(Vec::len).collect();
    taken.len() <= 3 && 2 * taken.len() < derived.len()
}

/// `text` spells a sentence, unless it is not to be kept.
fn print(
    arguments: &GenerateArguments,
    generator: &mut Generator<'_>,
    output: &mut Output,
    text: impl Fn(&Words) -> Option<String>,
) -> Result<(), Failure> {
    let mut sentences = Vec::new();
    for _ in 0..arguments.count {
        // Later attempts are shorter, and so likelier to pass.
        let mut attempts = (0..MAX_ATTEMPTS)
            .filter_map(|attempt| generator.sentence(arguments.size as usize >> (attempt / 25)));
        let sentence = attempts.find_map(|words| text(&words)).ok_or(Failure::Fault(format!(
            "no sentence that the parser takes turned up in {MAX_ATTEMPTS} attempts"
        )))?;
        if output.is_json {
            sentences.push(sentence)
        } else {
            output.line(sentence)?
        }
        if output.is_closed {
            break;
        }
    }
    if output.is_json { output.json(&serde_json::json!({"sentences": sentences})) } else { Ok(()) }
}

/// The text of a sentence. Under a `layout`, its lines are indented as its tokens say.
fn joined(words: &Words, between: &str, layout: Option<&Layout>) -> String {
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
    ebnf: Option<&'a ebnf::Extras>,
}

impl<'a> Generator<'a> {
    fn new(cfg: &'a Cfg, source: &'a Source, lexer: Option<&'a Lexer>, seed: u64) -> Self {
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
            ebnf: if let Extras::Ebnf(extras) = &source.extras { Some(extras) } else { None },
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
        if let Some(text) = self.ebnf.and_then(|ebnf| ebnf.texts.get(&terminal)) {
            return text.clone();
        } else if let Some(class) = self.ebnf.and_then(|ebnf| ebnf.classes.get(&terminal)) {
            let all = || class.iter().flat_map(|range| range.start()..=range.end());
            let visible: Vec<_> = all()
                .take(256)
                .filter(|c| c.is_alphanumeric() || c.is_ascii_graphic())
                .take(64)
                .collect();
            return self.random.pick(&visible).or(all().last()).into_iter().collect();
        }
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
