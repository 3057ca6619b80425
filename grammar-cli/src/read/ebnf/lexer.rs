//! The tokens of an EBNF file.

use super::brackets::{Bracket, Evidence};
use super::classes;
use crate::read::heading::{self, Heading};
use crate::read::spelling::{self, PRIMES};
use crate::read::{Source, excerpt};
use grammar_core::diagnostic::{Location, Problem};
use grammar_core::util::FastSet;
use regex_syntax::hir::ClassUnicode;
use std::ops::Range;

/// More than any grammar within the other limits has. It bounds the memory for a huge file.
const MAX_TOKENS: usize = 1_000_000;
/// The most bytes that are searched for the end of a class or a special sequence.
const MAX_SEARCHED: usize = 2_000;

/// Punctuation of several characters, besides arrows. Of two with the same start, the longer is first.
const SIGNS: [&str; 12] = ["...", "..", "<=", ">=", "==", "!=", "<>", "&&", "||", "<<", ">>", "+="];
/// ISO's brackets for machines that lack the usual ones.
const DIGRAPHS: [(&str, &str); 4] = [("(/", "["), ("/)", "]"), ("(:", "{"), (":)", "}")];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// With or without angle brackets.
    Name,
    Number,
    /// Quoted text or `#x41`, with its value.
    Text(String),
    Class(ClassUnicode),
    /// ISO's `? ... ?`.
    Special,
    /// Any other punctuation.
    Sign,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) bytes: Range<usize>,
    pub(super) starts_line: bool,
    /// Whether it touches the token before it.
    pub(super) is_joined: bool,
    /// The text of a `/* ... */` or `(* ... *)` just after it.
    pub(super) comment: Option<&'t str>,
}

impl Token<'_> {
    pub(super) fn is(&self, sign: &str) -> bool {
        self.kind == Kind::Sign && self.text == sign
    }

    pub(super) fn is_any(&self, signs: &[&str]) -> bool {
        self.kind == Kind::Sign && signs.contains(&self.text)
    }

    /// Whether an operator such as `*` can follow it.
    pub(super) fn ends_operand(&self) -> bool {
        self.kind != Kind::Sign || self.is_any(&[")", "]", "}", "*", "+", "?"])
    }
}

type Fault = (Problem, Range<usize>);

struct Lexer<'a, 't> {
    text: &'t str,
    /// The names that start lines and are followed by an arrow.
    rules: &'a FastSet<&'t str>,
    evidence: &'a Evidence<'t>,
    /// Those of [`DIGRAPHS`] whose partner is in the file too.
    digraphs: Vec<(&'static str, &'static str)>,
    tokens: Vec<Token<'t>>,
    /// The classes that could have been optional parts.
    guesses: Vec<Range<usize>>,
}

/// The file is lexed twice, since the first time shows what its square brackets mean.
pub(super) fn tokens<'t>(source: &mut Source, text: &'t str) -> Option<Vec<Token<'t>>> {
    let rules = text.lines().filter_map(Heading::of).map(|rule| rule.name).collect();
    let unknown = Evidence::default();
    let mut trial = Lexer::new(text, &rules, &unknown);
    _ = trial.run();
    let evidence = Evidence::new(&trial.tokens);
    drop(trial);
    let mut lexer = Lexer::new(text, &rules, &evidence);
    if let Err((problem, bytes)) = lexer.run() {
        source.report(problem, bytes);
        return None;
    } else if lexer.tokens.len() > MAX_TOKENS {
        let problem = Problem::TooLarge { what: "symbols", limit: MAX_TOKENS };
        source.diagnostics.push(problem.at(Location::WHOLE));
        return None;
    }
    for bytes in lexer.guesses {
        let help = "for an optional part, put spaces within the brackets";
        source.note_as(bytes, "a class of characters", help);
    }
    Some(lexer.tokens)
}

/// The first line of `text`, or as much of it as is ever searched.
fn near(text: &str) -> &str {
    let end = text.char_indices().find(|&(at, c)| c == '\n' || at > MAX_SEARCHED);
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

impl<'a, 't> Lexer<'a, 't> {
    fn new(text: &'t str, rules: &'a FastSet<&'t str>, evidence: &'a Evidence<'t>) -> Self {
        let stands_free = |mark: &str| {
            text.match_indices(mark).any(|(at, _)| {
                let is_other = |c: char| c == '|' || spelling::is_quote(c);
                let (before, after) = (&text[..at], &text[at + 2..]);
                if mark.starts_with('(') {
                    !after.trim_start().starts_with('|') && !before.ends_with(is_other)
                } else {
                    !before.trim_end().ends_with('|') && !after.starts_with(is_other)
                }
            })
        };
        let pairs =
            DIGRAPHS.chunks(2).filter(|pair| pair.iter().all(|(mark, _)| stands_free(mark)));
        let digraphs = pairs.flatten().copied().collect();
        Self { text, rules, evidence, digraphs, tokens: Vec::new(), guesses: Vec::new() }
    }

    fn run(&mut self) -> Result<(), Fault> {
        let (text, mut at, mut starts_line) = (self.text, 0, true);
        while let Some(first) =
            text[at..].chars().next().filter(|_| self.tokens.len() <= MAX_TOKENS)
        {
            if first.is_whitespace() || matches!(first, '\u{200b}' | '\u{feff}') {
                starts_line |= first == '\n';
                at += first.len_utf8();
            } else if let Some(len) = self.comment(at, starts_line)? {
                at += len;
            } else if let Some(len) = starts_line.then(|| label_len(&text[at..])).flatten() {
                at += len;
            } else {
                let (kind, len) = self.token(at, first)?;
                let written = &text[at..at + len];
                let digraph = self.digraphs.iter().find(|(mark, _)| *mark == written);
                self.tokens.push(Token {
                    kind,
                    text: digraph.map_or(written, |&(_, bracket)| bracket),
                    bytes: at..at + len,
                    starts_line: std::mem::take(&mut starts_line),
                    is_joined: self.tokens.last().is_some_and(|last| last.bytes.end == at),
                    comment: None,
                });
                at += len;
            }
        }
        Ok(())
    }

    /// The length of the comment at `at`. The W3C's constraints, such as `[WFC: ...]`, count as such.
    fn comment(&mut self, at: usize, starts_line: bool) -> Result<Option<usize>, Fault> {
        let rest = &self.text[at..];
        let is_line_comment = rest.starts_with("//")
            || rest.starts_with('#') && classes::code_point(rest).is_none()
            || starts_line && rest.starts_with("-- ");
        if is_line_comment {
            return Ok(Some(rest.find('\n').unwrap_or(rest.len())));
        }
        let is_constraint = |inside: &str| {
            let kind =
                near(inside).trim_start().split_once(':').map(|(kind, _)| kind.to_lowercase());
            kind.is_some_and(|kind| ["wfc", "vc", "nsc"].contains(&&*kind))
        };
        let len = match rest.as_bytes() {
            // In `(*|/)` the star is a terminal.
            [b'(', b'*', ..] if !rest[2..].trim_start_matches(' ').starts_with(['|', ')']) => {
                nested_comment_len(rest)
            }
            [b'/', b'*', ..] => rest[2..].find("*/").map(|len| len + 4),
            [b'[', ..] if is_constraint(&rest[1..]) => rest.find(']').map(|len| len + 1),
            _ => return Ok(None),
        };
        let len = len.ok_or((Problem::Unclosed { what: "comment" }, at..at + 1))?;
        if let Some(last) =
            self.tokens.last_mut().filter(|_| !starts_line && !rest.starts_with('['))
        {
            last.comment.get_or_insert(rest[2..len - 2].trim());
        }
        Ok(Some(len))
    }

    fn token(&mut self, at: usize, first: char) -> Result<(Kind, usize), Fault> {
        let rest = &self.text[at..];
        if let Some(len) = spelling::angled_len(rest) {
            let name = &rest[..len];
            if spelling::plain_name(name) == spelling::inside(name)
                || self.rules.contains(name)
                || self.rules.contains(&*spelling::key(name))
            {
                return Ok((Kind::Name, len));
            }
        }
        if let Some((value, len)) = classes::code_point(rest) {
            let found = format!("`{}`", excerpt(&rest[..len]));
            let problem = Problem::Expected { wanted: "the number of a character".into(), found };
            return Ok((Kind::Text(value.ok_or((problem, at..at + len))?.into()), len));
        }
        let digraph =
            self.digraphs.iter().map(|&(mark, _)| mark).find(|&mark| rest.starts_with(mark));
        let sign =
            || heading::arrow(rest).or(SIGNS.into_iter().find(|&sign| rest.starts_with(sign)));
        Ok(match first {
            _ if spelling::is_quote(first) => {
                let len = spelling::quoted_len(rest)
                    .ok_or((Problem::Unclosed { what: "quote" }, at..at + first.len_utf8()))?;
                (Kind::Text(classes::unescaped(&rest[..len])), len)
            }
            '0'..='9' => {
                (Kind::Number, rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()))
            }
            _ if first.is_alphabetic() || first == '_' => (Kind::Name, self.name_len(rest)),
            '[' => self.bracket(at)?,
            '?' if !self.tokens.last().is_some_and(Token::ends_operand) => {
                match near(&rest[1..]).find('?') {
                    Some(len) => (Kind::Special, len + 2),
                    None => (Kind::Sign, 1),
                }
            }
            '%' | '\\' if spelling::means_empty(&rest[..1 + self.name_len(&rest[1..])]) => {
                (Kind::Name, 1 + self.name_len(&rest[1..]))
            }
            _ => {
                let known = digraph.or_else(sign).or(heading::arrow_or_sign(rest));
                (Kind::Sign, known.map_or(first.len_utf8(), str::len))
            }
        })
    }

    /// `digit-sequence` is one name, unless its parts are rules and it is none.
    fn name_len(&self, text: &str) -> usize {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let goes_on = |&(at, c): &(usize, char)| {
            is_letter(c) || c == '-' && text[at + 1..].starts_with(is_letter)
        };
        let len = text.char_indices().find(|each| !goes_on(each)).map_or(text.len(), |(at, _)| at);
        let primed = text.len() - text[len..].trim_start_matches(PRIMES).len();
        let name = &text[..len];
        match name.find('-') {
            _ if self.rules.contains(&text[..primed]) => primed,
            Some(first)
                if !self.rules.contains(name)
                    && name.split('-').take(8).all(|part| self.rules.contains(part)) =>
            {
                first
            }
            _ => len,
        }
    }

    fn bracket(&mut self, at: usize) -> Result<(Kind, usize), Fault> {
        let line = near(&self.text[at + 1..]);
        let inside = match self.evidence.judge(line, self.rules) {
            Bracket::Optional => return Ok((Kind::Sign, 1)),
            Bracket::Class(inside) => inside,
            Bracket::LikelyClass(inside) => {
                self.guesses.push(at..at + inside.len() + 2);
                inside
            }
        };
        let bytes = at..at + inside.len() + 2;
        let class = classes::parse(inside).map_err(|wanted| {
            let found = format!("`[{}]`", excerpt(inside));
            (Problem::Expected { wanted: wanted.into(), found }, bytes.clone())
        })?;
        Ok((Kind::Class(class), bytes.len()))
    }
}

/// The length of the number before a rule, as in the W3C's `[4a] NameChar ::=`.
fn label_len(text: &str) -> Option<usize> {
    let line = near(text);
    let rest = heading::after_label(line)?;
    let rule = Heading::of(line)?;
    (rule.name.as_ptr() == rest.as_ptr()).then_some(line.len() - rest.len())
}

/// ISO's comments nest.
fn nested_comment_len(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
