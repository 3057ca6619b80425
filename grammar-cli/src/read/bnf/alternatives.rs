//! Dividing rules at their bars, and finding the alternatives that are empty.

use super::pieces::{Kind, Piece, Rule};
use crate::read::{Source, spelling};
use grammar_core::util::FastSet;
use std::ops::Range;

/// Operators with a bar in them, which are never cut.
const OPERATORS: [&str; 17] = [
    "||", "|||", "|=", "||=", "|>", "<|", "<|>", "|-", "|->", "|&", "[|", "|]", "{|", "|}", "(|",
    "|)", "|=>",
];
/// What some write for an empty alternative, though it is a terminal more often.
const SELDOM_EMPTY: [&str; 13] =
    ["e", "E", "#", "^", "@", "&", "?", "€", "∅", "Ø", "ø", "null", "nil"];

pub(super) struct Alternative<'t> {
    /// The name of its rule.
    pub(super) name: Piece<'t>,
    pub(super) arrow: &'t str,
    pub(super) pieces: Vec<Piece<'t>>,
    pub(super) bytes: Range<usize>,
}

impl Alternative<'_> {
    /// Whether it has a space between two symbols.
    pub(super) fn is_spaced(&self) -> bool {
        self.pieces.iter().skip(1).any(|piece| !piece.is_joined)
    }
}

pub(super) fn split<'t>(source: &mut Source, rules: Vec<Rule<'t>>) -> Vec<Alternative<'t>> {
    let mut all = rules.iter().flat_map(Rule::pieces);
    let has_joined_bars = all.any(|piece| piece.kind == Kind::Bar && piece.is_joined);
    let mut alternatives = Vec::new();
    for rule in &rules {
        let is_one_word = rule.pieces().nth(1).is_none();
        let mut pieces = Vec::new();
        for piece in rule.pieces() {
            let has_bar = piece.is_divisible() && piece.text.replace("||", "").contains('|');
            let is_list = is_one_word || has_joined_bars || piece.text.matches('|').count() > 1;
            if !has_bar || OPERATORS.contains(&piece.text) {
                pieces.push(*piece);
            } else if is_list || piece.text.starts_with('|') && starts_line(rule, piece) {
                cut_at_bars(piece, &mut pieces);
            } else {
                let help = "put spaces round a bar that separates alternatives, or quotes round the terminal";
                source.read_as(piece.bytes(), "one terminal", help);
                pieces.push(*piece);
            }
        }
        let mut opener = rule.arrow.bytes();
        let mut rest = &pieces[..];
        loop {
            let len = rest.iter().position(|piece| piece.kind == Kind::Bar).unwrap_or(rest.len());
            let mut own = rest[..len].to_vec();
            let bytes =
                own.first().zip(own.last()).map(|(first, last)| first.start..last.bytes().end);
            own.iter_mut().take(1).for_each(|first| first.is_joined = false);
            let bytes = bytes.unwrap_or(opener);
            alternatives.push(Alternative {
                name: rule.name,
                arrow: rule.arrow.text,
                pieces: own,
                bytes,
            });
            let Some(bar) = rest.get(len) else { break };
            (opener, rest) = (bar.bytes(), &rest[len + 1..]);
        }
    }
    alternatives
}

fn starts_line(rule: &Rule<'_>, piece: &Piece<'_>) -> bool {
    rule.lines
        .iter()
        .skip(1)
        .any(|line| line.first().is_some_and(|first| first.start == piece.start))
}

/// Cuts `+|-|||` into `+`, `-` and `||`.
fn cut_at_bars<'t>(piece: &Piece<'t>, pieces: &mut Vec<Piece<'t>>) {
    let mut rest = piece.text;
    while !rest.is_empty() && pieces.len() <= super::MAX_PIECES {
        let is_after_symbol =
            pieces.last().is_some_and(|last| last.kind != Kind::Bar && last.start >= piece.start);
        let (len, kind) = match rest.find('|') {
            Some(0) if rest.starts_with("||") && !is_after_symbol => (2, Kind::Bare),
            Some(0) => (1, Kind::Bar),
            len => (len.unwrap_or(rest.len()), Kind::Bare),
        };
        pieces.push(piece.part(&rest[..len], kind));
        rest = &rest[len..];
    }
}

/// Removes each spelling of empty.
pub(super) fn remove_empties(source: &mut Source, alternatives: &mut [Alternative<'_>]) {
    let uses = Uses::new(alternatives);
    for Alternative { name, pieces, .. } in alternatives {
        match pieces[..] {
            [only] if only.kind != Kind::Rule => {
                if uses.is_empty(source, name.text, &only) {
                    pieces.clear();
                }
            }
            _ => {
                // `E -> λ x . E` is an abstraction.
                let has_dot = pieces.iter().any(|piece| piece.text == ".");
                let is_lambda_empty = uses.alone.contains("λ") && !has_dot;
                let end = pieces.last().map(|last| last.start);
                pieces.retain(|piece| {
                    let is_nothing = match piece.kind {
                        Kind::Quoted => spelling::inside(piece.text).is_empty(),
                        Kind::Bare if piece.text == "λ" => is_lambda_empty || Some(piece.start) == end,
                        Kind::Bare => spelling::is_epsilon(piece.text),
                        _ => false,
                    };
                    if is_nothing {
                        let help = "an empty alternative stands alone between bars, and a terminal in quotes";
                        source.read_as(piece.bytes(), "nothing", help);
                    }
                    !is_nothing
                });
            }
        }
    }
}

/// Where the file uses its words.
struct Uses<'t> {
    /// As whole alternatives.
    alone: FastSet<&'t str>,
    /// Beside others.
    in_company: FastSet<&'t str>,
    /// The rules with an alternative that is more than a word.
    structured: FastSet<&'t str>,
    /// The rules that use themselves.
    recursive: FastSet<&'t str>,
}

impl<'t> Uses<'t> {
    fn new(alternatives: &[Alternative<'t>]) -> Self {
        let texts = |is_alone: bool| {
            let those = alternatives.iter().filter(|each| (each.pieces.len() == 1) == is_alone);
            those.flat_map(|each| &each.pieces).map(|piece| piece.text).collect()
        };
        let rules = |test: fn(&Alternative<'t>) -> bool| {
            alternatives.iter().filter(|each| test(each)).map(|each| each.name.text).collect()
        };
        Self {
            alone: texts(true),
            in_company: texts(false),
            structured: rules(|each| match each.pieces[..] {
                [only] => only.kind != Kind::Bare || !only.text.starts_with(char::is_alphabetic),
                _ => true,
            }),
            recursive: rules(|each| each.pieces.iter().any(|piece| piece.text == each.name.text)),
        }
    }

    fn has(&self, text: &str) -> bool {
        self.alone.contains(text) || self.in_company.contains(text)
    }

    /// Whether an alternative of `rule` that is just `piece` is empty. Warns if that is a guess.
    fn is_empty(&self, source: &mut Source, rule: &str, piece: &Piece<'_>) -> bool {
        let text = piece.text;
        let is_relation = text == "∈" && ["∉", "⊂", "⊆", "∋"].iter().any(|other| self.has(other));
        if spelling::means_empty(text) && !is_relation {
            return true;
        }
        let is_only_alone = !self.in_company.contains(text);
        if spelling::says_empty(text) && is_only_alone && self.structured.contains(rule) {
            source.read_as(
                piece.bytes(),
                "an empty alternative",
                "write `ε` for that, or put a terminal in quotes",
            );
            return true;
        }
        let has_epsilon = self.has("ε") || self.has("λ");
        let is_value = self.has("true") && text.len() > 2 || text == "e" && self.has("d");
        let may_be_empty =
            SELDOM_EMPTY.contains(&text) && self.recursive.contains(rule) && !is_value;
        if is_only_alone
            && !has_epsilon
            && (may_be_empty || is_relation || spelling::says_empty(text))
        {
            source.read_as(
                piece.bytes(),
                "a terminal",
                "write `ε` for an empty alternative, or put the terminal in quotes",
            );
        }
        false
    }
}
