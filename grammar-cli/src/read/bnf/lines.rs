//! Which lines start a rule, and which go on with one.

use super::{comments, offset};
use crate::read::heading::{self, Heading};
use crate::read::{Source, excerpt, spelling};
use grammar_core::diagnostic::Problem;
use grammar_core::util::FastSet;
use std::ops::Range;

/// A rule as slices of the text.
pub(super) struct Written<'t> {
    pub(super) name: &'t str,
    pub(super) arrow: &'t str,
    /// What follows the arrow, and each further line.
    pub(super) lines: Vec<&'t str>,
}

struct Reader<'s, 't> {
    source: &'s mut Source,
    text: &'t str,
    /// What this file has in place of arrows.
    sign: Option<&'t str>,
    rules: Vec<Written<'t>>,
    /// Of the line that starts the last rule.
    indentation: usize,
    is_numbered: bool,
}

pub(super) fn rules<'t>(source: &mut Source, text: &'t str) -> Vec<Written<'t>> {
    let is_rule = |line: &&str| !line.trim().is_empty() && comments::line_mark(line).is_none();
    // `#if -> ...` is a rule if another uses that name.
    let words = text.lines().filter(is_rule).flat_map(str::split_whitespace);
    let used: FastSet<_> =
        words.filter(|word| word.len() > 1 && word.starts_with(['#', '%'])).collect();
    let is_used = |line: &&str| Heading::of(line).is_some_and(|rule| used.contains(rule.name));
    let lines = text.lines().filter(|line| is_rule(line) || is_used(line));
    let lines: Vec<_> = lines.map(without_dollars).collect();
    let mut reader = Reader {
        source,
        text,
        sign: sign(&lines),
        rules: Vec::new(),
        indentation: 0,
        is_numbered: false,
    };
    let mut rest = &lines[..];
    while let Some(line) = rest.split_off_first() {
        // As in yacc, a name may stand alone above its arrow.
        let is_name =
            !line.trim().contains(char::is_whitespace) || spelling::is_angled(line.trim());
        let below = rest.first().and_then(|next| reader.after_arrow(next.trim()));
        let is_outermost = reader.rules.is_empty() || indentation(line) <= reader.indentation;
        match below.filter(|_| is_name && is_outermost && !reader.is_notation(line)) {
            Some((arrow, body)) => {
                reader.start(line, Heading { name: line.trim(), arrow, body });
                rest.split_off_first();
            }
            None => reader.line(line),
        }
    }
    reader.check_layout();
    reader.rules
}

/// `line` without the marks that LaTeX has round a formula.
fn without_dollars(line: &str) -> &str {
    let formula = line.trim().strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    formula
        .filter(|formula| formula.contains('\\'))
        .map_or(line, |formula| formula.trim_matches('$'))
}

/// The sign that stands for an arrow, if more lines have one than have arrows.
fn sign<'t>(lines: &[&'t str]) -> Option<&'t str> {
    let each = lines.iter().filter_map(|line| {
        Heading::of(line).map(|rule| rule.arrow).or(heading::arrow_or_sign(line.trim()))
    });
    let (arrows, signs): (Vec<_>, Vec<_>) = each.partition(|each| heading::arrow(each).is_some());
    signs.first().copied().filter(|_| signs.len() > arrows.len())
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl<'t> Reader<'_, 't> {
    fn bytes(&self, part: &str) -> Range<usize> {
        let start = offset(self.text, part);
        start..start + part.len()
    }

    fn heading(&self, line: &'t str) -> Option<Heading<'t>> {
        Heading::of(line).filter(|rule| rule.has_arrow() || Some(rule.arrow) == self.sign)
    }

    fn is_notation(&self, line: &'t str) -> bool {
        let line = line.trim();
        self.heading(line).is_some()
            || self.after_arrow(line).is_some()
            || line.starts_with(['|', ';'])
    }

    /// The arrow that `line` starts with, and the rest of it.
    fn after_arrow(&self, line: &'t str) -> Option<(&'t str, &'t str)> {
        let sign = heading::arrow_or_sign(line).filter(|&sign| Some(sign) == self.sign);
        heading::arrow(line).or(sign).map(|arrow| (arrow, &line[arrow.len()..]))
    }

    fn line(&mut self, whole: &'t str) {
        let mut line = whole.trim();
        if let Some(rest) = heading::after_label(line).filter(|_| self.is_numbered)
            && (rest.starts_with('|') || self.after_arrow(rest).is_some())
        {
            line = rest;
        }
        if let Some(heading) = self.heading(line) {
            self.is_numbered = offset(line, heading.name) > 0;
            return self.start(whole, heading);
        }
        let repeated = self.after_arrow(line);
        let goes_on = line.starts_with(['|', '∣'])
            || matches!(line, ";" | ".")
            || indentation(whole) > self.indentation;
        match (self.rules.last_mut(), repeated) {
            (Some(&mut Written { name, .. }), Some((arrow, body))) => {
                self.rules.push(Written { name, arrow, lines: vec![body] });
            }
            (Some(rule), None) if goes_on => rule.lines.push(line),
            _ => self.refuse(line),
        }
    }

    /// Starts a rule, and any others on the same line: `S -> a A; A -> b`.
    fn start(&mut self, line: &str, mut heading: Heading<'t>) {
        self.indentation = indentation(line);
        loop {
            let next = next_on_line(heading);
            let body = next.map_or(heading.body, |(body, _)| body);
            self.rules.push(Written {
                name: heading.name,
                arrow: heading.arrow,
                lines: vec![body],
            });
            let Some((_, next)) = next else { return };
            // A line that lists rules may end like a sentence.
            let body = next.body.trim_end();
            heading = Heading { body: body.strip_suffix(['.', ';', ',']).unwrap_or(body), ..next };
        }
    }

    fn refuse(&mut self, line: &'t str) {
        let len =
            spelling::angled_len(line).or(line.find(char::is_whitespace)).unwrap_or(line.len());
        let second = line[len..].split_whitespace().next();
        let found = second.map_or("nothing".into(), |word| format!("`{}`", excerpt(word)));
        let problem = Problem::Expected { wanted: "`->` after the rule's name".into(), found };
        let bytes = self.bytes(second.unwrap_or(line));
        let help = if line.starts_with('|') {
            "a line that starts with `|` goes on with a rule, but none is above it"
        } else if line.split_whitespace().any(|word| heading::arrow(word).is_some()) {
            "a rule has one name before its arrow; a name with spaces is written `<like this>`"
        } else {
            "start the line with `|` if it is an alternative, or with `#` if it is a comment"
        };
        self.source.add(problem, bytes).help.push(help.into());
    }

    /// Says how lines were read that could be meant otherwise.
    fn check_layout(&mut self) {
        for index in 0..self.rules.len() {
            let rule = &self.rules[index];
            let mut doubts = Vec::new();
            for pair in rule.lines.windows(2).filter(|_| !rule.is_list()) {
                let (above, line) = (pair[0].trim(), pair[1]);
                if above.is_empty() && line.starts_with('|') {
                    let help =
                        "write `ε` after the arrow if that is meant, or else remove this bar";
                    doubts.push((&line[..1], "the end of an empty alternative", help));
                } else if !above.is_empty()
                    && !above.ends_with('|')
                    && !line.starts_with(['|', '∣'])
                    && line.len() > 1
                {
                    let help = "start it with `|` if it is an alternative of its own";
                    doubts.push((line, "the rest of the alternative above it", help));
                }
            }
            if rule.is_list() {
                let help = "start it with `|` to say so";
                doubts.push((rule.lines[2], "an alternative of its own", help));
            }
            for (part, reading, help) in doubts {
                self.source.read_as(self.bytes(part), reading, help);
            }
        }
    }
}

impl Written<'_> {
    /// Whether it has an alternative on each line, and no bars, as in the specification of C.
    pub(super) fn is_list(&self) -> bool {
        let is_bare = |line: &&str| !line.starts_with(['|', ';']) && !line.ends_with('|');
        self.lines.len() > 2 && self.lines[0].trim().is_empty() && self.lines.iter().all(is_bare)
    }
}

/// The body of `rule` up to the next rule on its line, and that rule.
fn next_on_line(rule: Heading<'_>) -> Option<(&str, Heading<'_>)> {
    let (body, arrow) = (rule.body, Some(rule.arrow).filter(|_| rule.has_arrow())?);
    let (before, after) = body.split_once(arrow)?;
    let (own, name) = before.rsplit_once([',', ';'])?;
    let name = name.trim();
    let is_word =
        name.chars().all(|c| c.is_alphanumeric() || c == '_' || spelling::PRIMES.contains(&c));
    let is_name = spelling::is_angled(name) || is_word && name.starts_with(char::is_alphabetic);
    let is_enclosed = own.matches(['(', '[']).count() > own.matches([')', ']']).count();
    let is_in_comment = own.contains(" //") || own.contains(" # ");
    let arrow = &body[before.len()..][..arrow.len()];
    (is_name && !is_enclosed && !is_in_comment)
        .then_some((own, Heading { name, arrow, body: after }))
}
