//! From expressions to a plain grammar, with the helper rules that `grammar!` would make.

use super::Extras;
use super::classes::{self, Partition};
use super::syntax::{Expression, Form, Rule};
use crate::read::{Source, excerpt, spelling};
use grammar_core::cfg::{
    Alternative, Attributes, Cfg, Helper, MAX_PRODUCTIONS, RuleId, RuleKind, Symbol, TerminalId,
};
use grammar_core::diagnostic::{Location, Problem};
use grammar_core::util::{FastMap, Id, Interner, join_with};
use regex_syntax::hir::ClassUnicode;
use std::ops::Range;

/// The most ranges in all classes of more than one character.
const MAX_RANGES: usize = 2_000;
/// Lowering stops at so many symbols. The grammar is then past its limit.
const MAX_SYMBOLS: usize = 400_000;

/// What makes two spellings one terminal.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Name(String),
    Text(String),
    /// A part of the partition with more than one character.
    Part(usize),
}

/// What makes two helpers one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Group(Vec<Vec<Symbol>>),
    Optional(Symbol),
    List(Symbol),
}

type Ranges = Vec<(char, char)>;

struct Lowering<'a> {
    source: &'a mut Source,
    cfg: Cfg,
    extras: Extras,
    rules: FastMap<String, RuleId>,
    terminals: FastMap<Key, TerminalId>,
    helpers: FastMap<Shape, RuleId>,
    shapes: FastMap<RuleId, Shape>,
    classes: Interner<usize, Ranges>,
    partition: Partition,
    /// How the file first writes each text.
    spellings: FastMap<&'a str, Range<usize>>,
    /// Whether the file quotes its words, so that a bare one should have a rule.
    quotes_words: bool,
    /// Where each such word is first used.
    undefined: Vec<Range<usize>>,
    symbols_made: usize,
}

fn ranges(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

pub(super) fn lower<'a>(source: &'a mut Source, rules: &'a [Rule]) -> (Cfg, Extras) {
    let (mut classes, mut spellings) = (Interner::<usize, Ranges>::default(), FastMap::default());
    let mut quotes_words = false;
    for each in rules.iter().flat_map(|rule| &rule.alternatives).flat_map(Expression::descendants) {
        match &each.form {
            Form::Class(class) => _ = classes.intern(ranges(class)),
            Form::Text(text) => {
                spellings.entry(&**text).or_insert(each.bytes.clone());
                quotes_words |= source.text[each.bytes.clone()].starts_with(spelling::is_quote);
            }
            _ => {}
        }
    }
    if classes.values.iter().map(Vec::len).sum::<usize>() > MAX_RANGES
        || spellings.len() > MAX_PRODUCTIONS
    {
        let (what, limit) = if spellings.len() > MAX_PRODUCTIONS {
            ("terminals", MAX_PRODUCTIONS)
        } else {
            ("ranges in its classes", MAX_RANGES)
        };
        source.diagnostics.push(Problem::TooLarge { what, limit }.at(Location::WHOLE));
        return Default::default();
    }
    let singles =
        spellings.keys().filter_map(|text| spelling::sole_char(text)).map(|c| classes::range(c, c));
    let written = classes.values.iter().map(|ranges| classes::of(ranges));
    let mut lowering = Lowering {
        partition: Partition::new(&written.chain(singles).collect::<Vec<_>>()),
        source,
        cfg: Cfg::default(),
        extras: Extras::default(),
        rules: FastMap::default(),
        terminals: FastMap::default(),
        helpers: FastMap::default(),
        shapes: FastMap::default(),
        classes,
        spellings,
        quotes_words,
        undefined: Vec::new(),
        symbols_made: 0,
    };
    let ids: Vec<_> = rules.iter().map(|rule| lowering.declare(rule)).collect();
    for (rule, &id) in rules.iter().zip(&ids) {
        for alternative in &rule.alternatives {
            let (bodies, location) =
                (lowering.bodies(alternative), lowering.source.locate(alternative.bytes.clone()));
            lowering.define(id, bodies, location);
        }
    }
    let Lowering { source, mut cfg, extras, undefined, .. } = lowering;
    if let Some((first, others)) = undefined.split_first() {
        let others =
            others.iter().map(|bytes| format!("`{}`", excerpt(&source.text[bytes.clone()])));
        let reading = match join_with("and", others) {
            others if others.is_empty() => "a terminal, as it has no rule".into(),
            others => format!("a terminal, as it has no rule, and so too {others}"),
        };
        source.note_as(
            first.clone(),
            &reading,
            "a terminal in quotes or capitals gets no such note",
        );
    }
    source.finish(&mut cfg, ids.first().copied());
    (cfg, extras)
}

impl Lowering<'_> {
    fn declare(&mut self, rule: &Rule) -> RuleId {
        *self.rules.entry(spelling::key(&rule.name)).or_insert_with(|| {
            self.cfg.add_rule(&rule.name, RuleKind::Written, self.source.locate(rule.bytes.clone()))
        })
    }

    fn define(&mut self, rule: RuleId, bodies: Vec<Vec<Symbol>>, location: Location) {
        for symbols in bodies {
            self.cfg.add_alternative(Alternative {
                rule,
                symbols,
                location,
                attributes: Attributes::default(),
            });
        }
    }

    /// The ways to match `expression`. A choice or class that is a whole alternative needs no helper.
    fn bodies(&mut self, expression: &Expression) -> Vec<Vec<Symbol>> {
        match &expression.form {
            Form::Choice(parts) => {
                let each = parts.iter().flat_map(|part| match part.form {
                    Form::Choice(_) => self.bodies(part),
                    _ => vec![self.symbols(part)],
                });
                each.collect()
            }
            Form::Sequence(parts) if parts.len() == 1 => self.bodies(&parts[0]),
            Form::Class(class) => {
                let parts = self.partition.members[self.classes.intern(ranges(class))].clone();
                if parts.is_empty() {
                    self.source.report(Problem::MatchesNothing, expression.bytes.clone());
                } else if self.symbols_made > MAX_SYMBOLS {
                    return vec![Vec::new()];
                }
                self.symbols_made += parts.len();
                parts.into_iter().map(|part| vec![self.part(part)]).collect()
            }
            _ => vec![self.symbols(expression)],
        }
    }

    fn symbols(&mut self, expression: &Expression) -> Vec<Symbol> {
        let bytes = &expression.bytes;
        match &expression.form {
            Form::Name(name) => vec![self.name(name, bytes)],
            Form::Prose(text) => vec![self.terminal(Key::Name(text.clone()), text)],
            Form::Text(text) => vec![self.text(text)],
            Form::Sequence(parts) => parts.iter().flat_map(|part| self.symbols(part)).collect(),
            Form::Except(parts) => self.symbols(&parts[0]),
            Form::Class(_) | Form::Choice(_) => Vec::from_iter(self.symbol(expression)),
            Form::Repeat { item, least, most } => match self.symbol(item) {
                Some(item) if self.symbols_made <= MAX_SYMBOLS => {
                    self.repeated(item, *least, *most, bytes)
                }
                _ => Vec::new(),
            },
        }
    }

    /// One symbol for `expression`, unless that is empty.
    fn symbol(&mut self, expression: &Expression) -> Option<Symbol> {
        let mut bodies = self.bodies(expression);
        let count = bodies.len();
        bodies.retain(|body| !body.is_empty());
        let is_optional = bodies.len() < count;
        let symbol = match &bodies[..] {
            [] => return None,
            [only] if only.len() == 1 => only[0],
            _ => {
                let name = match &expression.form {
                    Form::Class(class) => classes::spell(class),
                    _ => {
                        let each: Vec<_> = bodies.iter().map(|body| self.cfg.spell(body)).collect();
                        format!("({})", excerpt(&each.join(" | ")))
                    }
                };
                self.helper(Shape::Group(bodies), name, &expression.bytes)
            }
        };
        Some(if is_optional { self.optional(symbol, &expression.bytes) } else { symbol })
    }

    /// `x{2,4}` is `x x (x x?)?`, which is not ambiguous as `x x x? x?` is.
    fn repeated(
        &mut self,
        item: Symbol,
        least: usize,
        most: Option<usize>,
        bytes: &Range<usize>,
    ) -> Vec<Symbol> {
        self.symbols_made += most.unwrap_or(least);
        let Some(most) = most else {
            let list = self.list(item, bytes);
            return match least.checked_sub(1) {
                Some(more) => [vec![item; more], vec![list]].concat(),
                None => vec![self.optional(list, bytes)],
            };
        };
        let mut tail = None;
        for count in 1..=most - least {
            let name = format!("{}{{1,{count}}}", self.cfg.name(item));
            let longer = tail.map_or(item, |tail| {
                self.helper(Shape::Group(vec![vec![item, tail]]), name, bytes)
            });
            tail = Some(self.optional(longer, bytes));
        }
        std::iter::repeat_n(item, least).chain(tail).collect()
    }

    fn shape(&self, symbol: Symbol) -> Option<&Shape> {
        self.shapes.get(&symbol.rule()?)
    }

    /// `[ { x } ]` is just `{ x }`, and would be ambiguous as written.
    fn optional(&mut self, item: Symbol, bytes: &Range<usize>) -> Symbol {
        let name = match self.shape(item) {
            Some(Shape::Optional(_)) => return item,
            Some(&Shape::List(inner)) => format!("{}*", self.cfg.name(inner)),
            _ => format!("{}?", self.cfg.name(item)),
        };
        self.helper(Shape::Optional(item), name, bytes)
    }

    /// So is `{ [ x ] }`.
    fn list(&mut self, item: Symbol, bytes: &Range<usize>) -> Symbol {
        match self.shape(item) {
            Some(Shape::List(_)) => item,
            Some(&Shape::Optional(inner)) => {
                let list = self.list(inner, bytes);
                self.optional(list, bytes)
            }
            _ => self.helper(Shape::List(item), format!("{}+", self.cfg.name(item)), bytes),
        }
    }

    fn helper(&mut self, shape: Shape, mut name: String, bytes: &Range<usize>) -> Symbol {
        if let Some(&known) = self.helpers.get(&shape) {
            return Symbol::Rule(known);
        }
        let (rule, location) = (self.cfg.rules.next_id(), self.source.locate(bytes.clone()));
        let helper = Helper { shape: rule.index(), valued: false };
        let (kind, bodies) = match shape {
            Shape::Group(ref bodies) => (RuleKind::Choice(helper), bodies.clone()),
            Shape::Optional(item) => (RuleKind::Choice(helper), vec![vec![item], Vec::new()]),
            Shape::List(item) => {
                (RuleKind::List(helper), vec![vec![item], vec![Symbol::Rule(rule), item]])
            }
        };
        // Two long groups may start alike.
        if name.ends_with("…)") {
            name.insert_str(name.len() - 1, &rule.index().to_string());
        }
        self.cfg.add_rule(name, kind, location);
        self.define(rule, bodies, location);
        self.helpers.insert(shape.clone(), rule);
        self.shapes.insert(rule, shape);
        Symbol::Rule(rule)
    }

    fn terminal(&mut self, key: Key, name: &str) -> Symbol {
        Symbol::Terminal(*self.terminals.entry(key).or_insert_with_key(|key| {
            let terminal = self.cfg.add_terminal(name);
            match key {
                Key::Name(_) => {}
                Key::Text(text) => _ = self.extras.texts.insert(terminal, text.clone()),
                Key::Part(part) => {
                    _ = self.extras.classes.insert(terminal, self.partition.parts[*part].clone())
                }
            }
            terminal
        }))
    }

    fn text(&mut self, text: &str) -> Symbol {
        let name = match self.spellings.get(text) {
            // The end of input is called `$`.
            Some(bytes) if &self.source.text[bytes.clone()] != "$" => {
                self.source.text[bytes.clone()].into()
            }
            _ if text == "\"" => "'\"'".into(),
            _ if text.chars().all(|c| c.is_ascii_graphic()) => format!("\"{text}\""),
            _ => text.chars().map(|c| format!("#x{:X}", u32::from(c))).collect::<String>(),
        };
        self.terminal(Key::Text(text.into()), &name)
    }

    fn part(&mut self, part: usize) -> Symbol {
        let class = &self.partition.parts[part];
        match (self.terminals.get(&Key::Part(part)), classes::sole(class)) {
            (Some(&known), _) => Symbol::Terminal(known),
            (None, Some(only)) => self.text(&only.to_string()),
            (None, None) => self.terminal(Key::Part(part), &classes::spell(class)),
        }
    }

    /// A name without a rule is a terminal, as specifications leave their tokens to another chapter.
    fn name(&mut self, name: &str, bytes: &Range<usize>) -> Symbol {
        let key = spelling::key(name);
        if let Some(&rule) = self.rules.get(&key) {
            return Symbol::Rule(rule);
        } else if !self.terminals.contains_key(&Key::Name(key.clone())) {
            let are_angled =
                self.cfg.rules.first().is_some_and(|first| spelling::is_angled(&first.name));
            let suggestion = || self.source.suggestion(bytes.clone(), &self.cfg);
            if spelling::is_angled(name) && are_angled {
                self.source.lacks_rule(bytes.clone(), &self.cfg);
            } else if name.contains(char::is_lowercase) && self.quotes_words && !are_angled {
                let reading = "a terminal, as it has no rule";
                match suggestion() {
                    Some(rule) => self.source.read_as(
                        bytes.clone(),
                        reading,
                        format!("did you mean `{rule}`?"),
                    ),
                    None => self.undefined.push(bytes.clone()),
                }
            }
        }
        self.terminal(Key::Name(key), name)
    }
}
