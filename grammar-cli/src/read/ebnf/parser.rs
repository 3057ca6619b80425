//! The expressions of an EBNF file, by recursive descent.

use super::classes;
use super::lexer::{Kind, Token};
use super::outline::{Outline, Written, joined};
use super::syntax::{Expression, Form, Rule};
use crate::read::spelling::{self, ELLIPSES};
use crate::read::{Source, excerpt};
use grammar_core::diagnostic::{Diagnostic, Problem};
use std::ops::Range;

/// As in `grammar!`.
const MAX_DEPTH: usize = 64;
/// The largest count in `3 * x` or `x{3}`.
const MAX_COUNT: usize = 256;
const CLOSERS: [&str; 3] = [")", "]", "}"];

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a, 't> {
    source: &'a mut Source,
    outline: &'a Outline<'t>,
    /// The name of the rule.
    name: &'a str,
    rest: &'t [Token<'t>],
    /// The last token taken.
    last: &'t Token<'t>,
    depth: usize,
}

/// The rules that have no error.
pub(super) fn parse(source: &mut Source, outline: &Outline<'_>) -> Vec<Rule> {
    let mut rules = Vec::new();
    for Written { name: words, arrow, body } in &outline.rules {
        let name = joined(words);
        let bytes = words[0].bytes.start..words[words.len() - 1].bytes.end;
        let mut parser = Parser { source, outline, name: &name, rest: body, last: arrow, depth: 0 };
        match parser.rule() {
            Ok(alternatives) => rules.push(Rule { name, bytes, alternatives }),
            Err(error) => source.diagnostics.push(error),
        }
    }
    rules
}

fn repeat(item: Expression, least: usize, most: Option<usize>, bytes: Range<usize>) -> Expression {
    Expression { form: Form::Repeat { item: item.into(), least, most }, bytes }
}

/// The text of a terminal of one character, quoted or not.
fn character(expression: &Expression) -> Option<&str> {
    match &expression.form {
        Form::Text(text) | Form::Name(text) => spelling::sole_char(text).map(|_| &**text),
        _ => None,
    }
}

impl<'t> Parser<'_, 't> {
    fn take_if(&mut self, test: impl Fn(&Token<'t>) -> bool) -> Option<&'t Token<'t>> {
        self.rest.first().filter(|next| test(next))?;
        self.rest.split_off_first().inspect(|&token| self.last = token)
    }

    fn take(&mut self, signs: &[&str]) -> Option<&'t Token<'t>> {
        self.take_if(|next| next.is_any(signs))
    }

    /// An operator that is a terminal in a file which does not quote those.
    fn take_operator(&mut self, signs: &[&str]) -> Option<&'t Token<'t>> {
        if self.outline.has_bare_terminals { None } else { self.take(signs) }
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.last.bytes.end
    }

    fn fail(&mut self, problem: Problem, bytes: Range<usize>) -> Diagnostic {
        problem.at(self.source.locate(bytes))
    }

    fn expected(&mut self, wanted: &str) -> Diagnostic {
        let next = self.rest.first();
        let found =
            next.map_or("the end of the rule".into(), |next| format!("`{}`", excerpt(next.text)));
        let problem = Problem::Expected { wanted: wanted.into(), found };
        let error = self.fail(problem, next.unwrap_or(self.last).bytes.clone());
        match next.filter(|next| next.kind == Kind::Sign) {
            Some(sign) => {
                error.with_help(format!("if it is a terminal, write it as `\"{}\"`", sign.text))
            }
            None => error,
        }
    }

    fn deeper(&mut self, levels: usize) -> Parsed<()> {
        if self.depth + levels <= MAX_DEPTH {
            return Ok(());
        }
        Err(self.fail(Problem::NestedTooDeeply { limit: MAX_DEPTH }, self.last.bytes.clone()))
    }

    fn rule(&mut self) -> Parsed<Vec<Expression>> {
        let arrow = self.last;
        // As in Go's `newline = /* the Unicode code point U+000A */ .`
        let is_description = |comment: &str| {
            !comment
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| spelling::says_empty(word) || spelling::means_empty(word))
        };
        if self.rest.is_empty() && arrow.comment.is_some_and(is_description) {
            let form = Form::Prose(format!("? {} ?", excerpt(arrow.comment.unwrap_or_default())));
            return Ok(vec![Expression { form, bytes: arrow.bytes.clone() }]);
        }
        // Python and its like start each alternative with a bar, even the first.
        if let Some(bar) =
            self.take_if(|next| next.is("|") && next.starts_line && arrow.comment.is_none())
            && !arrow.is(":")
        {
            let help = "for an empty alternative, write `ε` after the arrow";
            self.source.note_as(bar.bytes.clone(), "the start of the first alternative", help);
        }
        let alternatives = self.alternatives()?;
        if self.rest.is_empty() { Ok(alternatives) } else { Err(self.expected("a symbol or `|`")) }
    }

    fn alternatives(&mut self) -> Parsed<Vec<Expression>> {
        let mut alternatives = vec![self.sequence()?];
        while self.take(&["|", "∣"]).or_else(|| self.take_operator(&["/", "!"])).is_some() {
            let is_elision =
                matches!(self.rest, [dots, bar, ..] if dots.is_any(&ELLIPSES) && bar.is("|"));
            if !is_elision {
                alternatives.push(self.sequence()?);
                continue;
            }
            let dots = self.rest[0].bytes.clone();
            self.take(&ELLIPSES);
            self.take(&["|"]);
            let next = self.sequence()?;
            let ends = alternatives.last().and_then(character).zip(character(&next));
            let Some((first, last)) = ends.and_then(|(from, to)| spelling::between(from, to))
            else {
                let wanted = "two letters or digits round this, as in `\"a\" | ... | \"z\"`".into();
                return Err(self.fail(Problem::Expected { wanted, found: "others".into() }, dots));
            };
            alternatives
                .push(Expression { form: Form::Class(classes::range(first, last)), bytes: dots });
            alternatives.push(next);
        }
        Ok(alternatives)
    }

    fn is_at_end(&self) -> bool {
        self.rest.first().is_none_or(|next| {
            // A `!` is ISO's bar between two things, and a look-ahead where it touches the second.
            let is_bar = next.is("/")
                || next.is("!") && self.rest.get(1).is_some_and(|after| !after.is_joined);
            next.is_any(&["|", "∣"])
                || next.is_any(&CLOSERS)
                || is_bar && !self.outline.has_bare_terminals
        })
    }

    fn sequence(&mut self) -> Parsed<Expression> {
        let (opener, mut parts) = (self.last, Vec::new());
        let start = self.rest.first().map_or(0, |first| first.bytes.start);
        while !self.is_at_end() {
            parts.push(self.exception(!parts.is_empty())?);
            self.take_operator(&[","]);
        }
        if let [Expression { form: Form::Name(name) | Form::Text(name), bytes }] = &parts[..] {
            let written = &self.source.text[bytes.clone()];
            let is_empty = spelling::means_empty(written) || spelling::says_empty(written);
            if is_empty && !self.outline.names.contains(name) {
                if spelling::says_empty(written) {
                    self.source.note_as(
                        bytes.clone(),
                        "an empty alternative",
                        "put a terminal in quotes",
                    );
                }
                return Ok(Expression { form: Form::Sequence(Vec::new()), bytes: bytes.clone() });
            }
        }
        Ok(match parts.len() {
            0 => Expression { form: Form::Sequence(parts), bytes: opener.bytes.clone() },
            1 => parts.remove(0),
            _ => Expression { form: Form::Sequence(parts), bytes: self.since(start) },
        })
    }

    /// `a - b - c` is `a - (b | c)`.
    fn exception(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let mut whole = self.repetition(follows_symbol)?;
        let (start, mut excepted) = (whole.bytes.start, Vec::new());
        while self.take_operator(&["-"]).is_some() {
            if !self.is_at_end() && !self.rest[0].is(",") {
                excepted.push(self.repetition(false)?);
            } else if let Form::Repeat { least, most: None, .. } = &mut whole.form {
                // ISO's `{ x }-` takes away the empty repetition.
                *least = (*least).max(1);
            } else {
                return Err(self.expected("what to leave out"));
            }
        }
        let bytes = self.since(start);
        let form = match (&whole.form, &excepted[..]) {
            (_, []) => return Ok(whole),
            (Form::Text(_), [to])
                if character(&whole).is_some() && matches!(to.form, Form::Text(_)) =>
            {
                self.range(&whole, to)?
            }
            _ => {
                let excepted = Expression { form: Form::Choice(excepted), bytes: bytes.clone() };
                Form::Except([whole, excepted].into())
            }
        };
        Ok(Expression { form, bytes })
    }

    fn range(&mut self, from: &Expression, to: &Expression) -> Parsed<Form> {
        let [first, last] = [from, to].map(|end| character(end).and_then(spelling::sole_char));
        if let Some((first, last)) = first.zip(last).filter(|(first, last)| first <= last) {
            return Ok(Form::Class(classes::range(first, last)));
        }
        let bytes = from.bytes.start..to.bytes.end;
        let wanted = "a range from one character to a later one".into();
        let found = format!("`{}`", excerpt(&self.source.text[bytes.clone()]));
        Err(self.fail(Problem::Expected { wanted, found }, bytes))
    }

    fn count(&mut self) -> Parsed<usize> {
        let token = self.take_if(|next| next.kind == Kind::Number).unwrap_or(self.last);
        token.text.parse().ok().filter(|&count| count <= MAX_COUNT).ok_or_else(|| {
            self.fail(
                Problem::OutOfRange { what: "a count", least: 0, most: MAX_COUNT },
                token.bytes.clone(),
            )
        })
    }

    fn repetition(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let start = self.rest.first().map_or(0, |first| first.bytes.start);
        let is_counted = matches!(self.rest, [count, star, item, ..]
            if count.kind == Kind::Number && star.is("*") && (item.kind != Kind::Sign || item.is_any(&["(", "[", "{"])));
        if is_counted && !self.outline.has_bare_terminals {
            let count = self.count()?;
            self.take(&["*"]);
            let item = self.primary(false)?;
            return Ok(repeat(item, count, Some(count), self.since(start)));
        }
        let mut item = self.primary(follows_symbol)?;
        if let [dot, element, ..] = self.rest
            && dot.is(".")
            && dot.is_joined
            && element.is_joined
            && !self.outline.has_bare_terminals
        {
            return self.separated(item);
        }
        for levels in 1.. {
            let Some((least, most)) = self.bounds(&item)? else { break };
            self.deeper(levels)?;
            item = repeat(item, least, most, self.since(start));
        }
        Ok(item)
    }

    /// The rest of Python's `','.element+`.
    fn separated(&mut self, separator: Expression) -> Parsed<Expression> {
        self.take(&["."]);
        let element = self.primary(false)?;
        self.take(&["+"]).ok_or_else(|| self.expected("`+`, as in `','.item+`"))?;
        let bytes = self.since(separator.bytes.start);
        // The element is needed twice, so nesting this would double it each time.
        if element.descendants().nth(MAX_COUNT).is_some() {
            return Err(self.fail(Problem::NestedTooDeeply { limit: self.depth }, bytes));
        }
        let more = Expression {
            form: Form::Sequence(vec![separator, element.clone()]),
            bytes: bytes.clone(),
        };
        Ok(Expression {
            form: Form::Sequence(vec![element, repeat(more, 0, None, bytes.clone())]),
            bytes,
        })
    }

    /// How often `item` may come, if an operator follows it.
    fn bounds(&mut self, item: &Expression) -> Parsed<Option<(usize, Option<usize>)>> {
        if let [brace, count, after, ..] = self.rest
            && brace.is("{")
            && brace.is_joined
            && count.kind == Kind::Number
            && after.is_any(&["}", ","])
        {
            self.take(&["{"]);
            let least = self.count()?;
            let most = match self.take(&[","]) {
                None => Some(least),
                Some(_) if self.rest.first().is_some_and(|next| next.kind == Kind::Number) => {
                    Some(self.count()?.max(least))
                }
                Some(_) => None,
            };
            self.take(&["}"]).ok_or_else(|| self.expected("`}`"))?;
            return Ok(Some((least, most)));
        }
        let sign = if self.is_postfix(item) { self.take(&["?", "*", "+"]) } else { None };
        Ok(sign.map(|sign| (usize::from(sign.is("+")), sign.is("?").then_some(1))))
    }

    /// Where terminals are bare, `item+` repeats, but `E + T` and `E+T` add.
    fn is_postfix(&self, item: &Expression) -> bool {
        let [sign, after @ ..] = self.rest else { return false };
        let is_last = after.first().is_none_or(|next| next.is("|") || next.is_any(&CLOSERS));
        let is_apart = after.first().is_none_or(|next| !next.is_joined);
        let is_own = matches!(&item.form, Form::Name(name) if name == self.name);
        !self.outline.has_bare_terminals
            || self.last.ends_operand() && !is_own && (is_last || sign.is_joined && is_apart)
    }

    fn primary(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        if self.rest.first().is_some_and(|next| next.is_any(&["(", "[", "{"])) {
            return self.group(follows_symbol);
        } else if let Some(sign) = self.take_operator(&["&", "!", "~"]) {
            return self.look_ahead(sign);
        }
        let is_bare = self.outline.has_bare_terminals && !self.is_at_end();
        let token = self.take_if(|next| next.kind != Kind::Sign || is_bare || next.is("∈"));
        let token = token.ok_or_else(|| self.expected("a symbol"))?;
        let form = match &token.kind {
            Kind::Name
                if spelling::is_epsilon(token.text) && !self.outline.names.contains(token.text) =>
            {
                Form::Sequence(Vec::new())
            }
            Kind::Name => Form::Name(self.name_from(token)),
            Kind::Number | Kind::Sign => Form::Text(token.text.into()),
            Kind::Text(text) if text.is_empty() => Form::Sequence(Vec::new()),
            Kind::Text(text) => Form::Text(text.clone()),
            Kind::Class(class) => Form::Class(class.clone()),
            Kind::Special => Form::Prose(token.text.into()),
        };
        let first = Expression { form, bytes: self.since(token.bytes.start) };
        let is_range =
            matches!(self.rest, [dots, to, ..] if dots.is_any(&ELLIPSES) && to.kind != Kind::Sign);
        if !is_range || character(&first).is_none() || self.outline.names.contains(token.text) {
            return Ok(first);
        }
        self.take(&ELLIPSES);
        let to = self.take_if(|_| true).unwrap_or(token);
        let text = if let Kind::Text(text) = &to.kind { text.clone() } else { to.text.into() };
        let form =
            self.range(&first, &Expression { form: Form::Text(text), bytes: to.bytes.clone() })?;
        Ok(Expression { form, bytes: self.since(token.bytes.start) })
    }

    /// The longest name of a rule that starts with the word `first`, or else that word.
    fn name_from(&mut self, first: &Token<'_>) -> String {
        let words = self.rest.iter().take(7).take_while(|next| next.kind == Kind::Name).count();
        let with = |more: usize| format!("{} {}", first.text, joined(&self.rest[..more]));
        let defined = (1..=words).rev().find(|&more| self.outline.names.contains(&with(more)));
        let is_rule = |word: &Token<'_>| self.outline.names.contains(word.text);
        let is_phrase = self.outline.has_commas
            && words > 0
            && !is_rule(first)
            && !self.rest[..words].iter().any(is_rule);
        let Some(more) = defined.or(is_phrase.then_some(words)) else { return first.text.into() };
        let name = with(more);
        (0..more).for_each(|_| _ = self.take_if(|_| true));
        name
    }

    /// The operators of a PEG, as in Python's grammar. They only choose among readings.
    fn look_ahead(&mut self, sign: &Token<'_>) -> Parsed<Expression> {
        // Python's `~` stands alone, but ANTLR's negates what it touches.
        let is_negation = sign.is("~") && self.rest.first().is_some_and(|next| next.is_joined);
        let mut form = Form::Sequence(Vec::new());
        if is_negation || !sign.is("~") {
            self.depth += 1;
            self.deeper(0)?;
            let operand = self.primary(false)?;
            self.depth -= 1;
            if is_negation {
                let all = Expression {
                    form: Form::Class(classes::range('\0', char::MAX)),
                    bytes: sign.bytes.clone(),
                };
                form = Form::Except([all, operand].into());
            }
        }
        let bytes = self.since(sign.bytes.start);
        if !is_negation {
            let help =
                "a context-free grammar has no look-ahead or cut, so this one may take more input";
            self.source.read_as(bytes.clone(), "nothing", help);
        }
        Ok(Expression { form, bytes })
    }

    fn group(&mut self, follows_symbol: bool) -> Parsed<Expression> {
        let opener = self.take_if(|_| true).unwrap_or(self.last);
        let (closer, what) = match opener.text {
            "(" => (")", "`(`"),
            "[" => ("]", "`[`"),
            _ => ("}", "`{`"),
        };
        self.depth += 1;
        self.deeper(0)?;
        let mut alternatives = self.alternatives()?;
        self.depth -= 1;
        let Some(closer) = self.take(&[closer]) else {
            let error = self.fail(Problem::Unclosed { what }, opener.bytes.clone());
            return Err(
                error.with_help(format!("if it is a terminal, write it as `\"{}\"`", opener.text))
            );
        };
        let bytes = self.since(opener.bytes.start);
        let is_choice = alternatives.len() > 1;
        let inner = match is_choice {
            true => Expression { form: Form::Choice(alternatives), bytes: bytes.clone() },
            false => alternatives.remove(0),
        };
        let is_repeated = self.rest.first().is_some_and(|next| next.is_any(&["?", "*", "+"]))
            && self.is_postfix(&inner);
        let is_sequence = matches!(&inner.form, Form::Sequence(parts) if parts.len() > 1);
        let groups_nothing = !is_choice && !is_repeated && (follows_symbol || !is_sequence);
        Ok(match opener.text {
            "[" => repeat(inner, 0, Some(1), bytes),
            "{" => repeat(inner, 0, None, bytes),
            _ if groups_nothing
                && self.outline.has_bare_terminals
                && !self.outline.quotes_parentheses =>
            {
                let help = "they group nothing; put them in quotes to say so";
                self.source.note_as(bytes.clone(), "symbols, with the brackets as terminals", help);
                let terminal = |token: &Token<'_>| Expression {
                    form: Form::Text(token.text.into()),
                    bytes: token.bytes.clone(),
                };
                Expression {
                    form: Form::Sequence(vec![terminal(opener), inner, terminal(closer)]),
                    bytes,
                }
            }
            _ if matches!(inner.form, Form::Sequence(_) | Form::Repeat { .. }) => {
                Expression { bytes, ..inner }
            }
            // A terminal is named by its own bytes, which must not take in the brackets.
            _ => Expression { form: Form::Sequence(vec![inner]), bytes },
        })
    }
}
