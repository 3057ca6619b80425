//! The declarations and rules of a yacc file, with their symbols not yet resolved.

use super::lexer::{Kind, Token};
use crate::read::Source;
use grammar_core::cfg::Associativity;
use grammar_core::diagnostic::Problem;
use grammar_core::options::{Algorithm, ConflictCounts, Construction};
use grammar_core::util::closest;
use std::ops::Range;

/// The directives that leave the tables alone.
const IGNORED: [&str; 31] = [
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "nondeterministic-parser",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "raw",
    "require",
    "skeleton",
    "token-table",
    "union",
    "verbose",
    "yacc",
    "no-parser",
    "semantic-parser",
    "thong",
];
const FOLLOWED: [&str; 11] = [
    "token",
    "type",
    "nterm",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "start",
    "expect",
    "expect-rr",
    "define",
];

#[derive(Default)]
pub(super) struct File<'t> {
    /// Each declared token, with whether it is numbered 0, and its alias.
    pub(super) tokens: Vec<(&'t Token<'t>, bool, Option<&'t Token<'t>>)>,
    /// The names after `%type` and `%nterm`.
    pub(super) typed: Vec<&'t Token<'t>>,
    pub(super) levels: Vec<(Associativity, Vec<&'t Token<'t>>, Range<usize>)>,
    pub(super) starts: Vec<&'t Token<'t>>,
    pub(super) alternatives: Vec<Alternative<'t>>,
    pub(super) lacks_default_precedence: bool,
}

pub(super) struct Alternative<'t> {
    pub(super) head: &'t Token<'t>,
    /// Its symbols and actions.
    pub(super) parts: Vec<&'t Token<'t>>,
    pub(super) precedence: Option<&'t Token<'t>>,
    /// The number after `%dprec`.
    pub(super) rank: Option<&'t Token<'t>>,
    pub(super) bytes: Range<usize>,
}

struct Parser<'s, 't> {
    source: &'s mut Source,
    rest: &'t [Token<'t>],
    file: File<'t>,
    /// What single alternatives expect. Each reduce/reduce conflict is counted by both its sides.
    expected: Option<(ConflictCounts, Range<usize>)>,
}

pub(super) fn parse<'t>(source: &mut Source, tokens: &'t [Token<'t>]) -> File<'t> {
    let mut parser = Parser { source, rest: tokens, file: File::default(), expected: None };
    let (mut in_rules, mut head, mut is_lost) = (false, None, false);
    while let Some(token) = parser.rest.split_off_first() {
        match (token.kind, head) {
            (Kind::Separator, _) => in_rules = true,
            (Kind::Semicolon, _) => {}
            (Kind::Directive, _) => parser.declaration(token),
            (Kind::Name, _)
                if in_rules && parser.rest.first().is_some_and(|next| next.kind == Kind::Colon) =>
            {
                head = Some(token);
                let colon = parser.rest.split_off_first().unwrap_or(token);
                parser.alternative(token, colon);
            }
            (Kind::Bar, Some(head)) => parser.alternative(head, token),
            _ => {
                if !std::mem::replace(&mut is_lost, true) {
                    parser.expected(
                        if in_rules {
                            "a rule, as in `name: symbols`"
                        } else {
                            "a directive, or `%%` before the rules"
                        },
                        token,
                    );
                }
                continue;
            }
        }
        is_lost = false;
    }
    if let Some((counts, bytes)) =
        parser.expected.filter(|_| parser.source.options.expect.is_none())
    {
        let counts = ConflictCounts { reduce_reduce: counts.reduce_reduce.div_ceil(2), ..counts };
        parser.source.options.expect = Some((counts, parser.source.locate(bytes)));
    }
    parser.file
}

fn directive_name(token: &Token<'_>) -> String {
    token.text[1..].replace('_', "-")
}

fn is_symbol(kind: Kind) -> bool {
    matches!(kind, Kind::Name | Kind::Character(_) | Kind::String)
}

fn value(number: &Token<'_>) -> Option<usize> {
    let hexadecimal = number.text.strip_prefix("0x").or(number.text.strip_prefix("0X"));
    hexadecimal.map_or(number.text.parse(), |digits| usize::from_str_radix(digits, 16)).ok()
}

impl<'t> Parser<'_, 't> {
    fn expected(&mut self, wanted: &str, found: &Token<'_>) {
        let shown =
            if found.kind == Kind::Code { "code".into() } else { format!("`{}`", found.text) };
        self.source
            .report(Problem::Expected { wanted: wanted.into(), found: shown }, found.bytes.clone());
    }

    /// The next token, if it passes `test` and does not start a rule.
    fn next_if(&mut self, test: impl Fn(Kind) -> bool) -> Option<&'t Token<'t>> {
        let starts_rule = matches!(
            self.rest,
            [Token { kind: Kind::Name, .. }, Token { kind: Kind::Colon, .. }, ..]
        );
        self.rest.first().filter(|next| test(next.kind) && !starts_rule)?;
        self.rest.split_off_first()
    }

    fn argument(
        &mut self,
        directive: &Token<'_>,
        wanted: &str,
        test: impl Fn(Kind) -> bool,
    ) -> Option<&'t Token<'t>> {
        let argument = self.next_if(test);
        if argument.is_none() {
            let problem = Problem::Expected {
                wanted: format!("{wanted} after `{}`", directive.text),
                found: "none".into(),
            };
            self.source.report(problem, directive.bytes.clone());
        }
        argument
    }

    fn count(&mut self, directive: &Token<'_>, counts: &mut ConflictCounts) {
        let count = self
            .argument(directive, "a number", |kind| kind == Kind::Number)
            .and_then(value)
            .unwrap_or(0);
        let total = if directive_name(directive) == "expect" {
            &mut counts.shift_reduce
        } else {
            &mut counts.reduce_reduce
        };
        *total = total.saturating_add(count);
    }

    fn declaration(&mut self, directive: &'t Token<'t>) {
        let name = directive_name(directive);
        if let "expect" | "expect-rr" = &*name {
            let mut counts =
                self.source.options.expect.map(|(counts, _)| counts).unwrap_or_default();
            self.count(directive, &mut counts);
            self.source.options.expect =
                Some((counts, self.source.locate(directive.bytes.clone())));
            return;
        }
        let is_argument =
            |kind| is_symbol(kind) || matches!(kind, Kind::Number | Kind::Tag | Kind::Code);
        let arguments: Vec<_> = std::iter::from_fn(|| self.next_if(is_argument)).collect();
        let symbols = arguments.iter().copied().filter(|token| is_symbol(token.kind));
        let associativity = Associativity::ALL
            .into_iter()
            .find(|kind| kind.keyword() == name.replace("binary", "nonassoc"));
        match &*name {
            "token" | "term" => self.tokens(&arguments, true),
            "type" | "nterm" => self.file.typed.extend(symbols),
            "start" => self.file.starts.extend(symbols),
            "default-prec" | "no-default-prec" => {
                self.file.lacks_default_precedence = name.starts_with("no")
            }
            "glr-parser" => self.source.options.algorithm = Algorithm::Glr,
            "define" => self.define(&arguments),
            _ if IGNORED.contains(&&*name) => {}
            _ => match associativity {
                Some(associativity) => {
                    let end = arguments.last().unwrap_or(&directive).bytes.end;
                    self.file.levels.push((
                        associativity,
                        symbols.collect(),
                        directive.bytes.start..end,
                    ));
                    self.tokens(&arguments, false);
                }
                None => {
                    let suggestion = closest(&name, FOLLOWED.into_iter().chain(IGNORED))
                        .map(|known| format!("%{known}"));
                    let error = Problem::UnknownDirective { name }
                        .at(self.source.locate(directive.bytes.clone()));
                    self.source.diagnostics.push(error.did_you_mean(suggestion.as_deref()));
                }
            },
        }
    }

    /// On a precedence line, a string after a name is a token of its own.
    fn tokens(&mut self, arguments: &[&'t Token<'t>], has_aliases: bool) {
        let first = self.file.tokens.len();
        for &token in arguments {
            match (token.kind, self.file.tokens[first..].last_mut()) {
                (Kind::Number, Some(last)) => last.1 = value(token) == Some(0),
                (Kind::String, Some((name, _, alias @ None)))
                    if has_aliases && name.kind != Kind::String =>
                {
                    *alias = Some(token)
                }
                (kind, _) if is_symbol(kind) => self.file.tokens.push((token, false, None)),
                _ => {}
            }
        }
    }

    fn define(&mut self, arguments: &[&Token<'_>]) {
        if let [name, value] = arguments
            && name.text.trim_matches('"') == "lr.type"
            && self.source.options.algorithm != Algorithm::Glr
        {
            self.source.options.algorithm = Algorithm::Lr(
                match &*value.text.trim_matches(['"', '{', '}', ' ']).to_lowercase() {
                    "lalr" => Construction::Lalr1,
                    "ielr" => Construction::Ielr1,
                    "canonical-lr" | "canonical lr" => Construction::Lr1,
                    _ => return self.expected("`lalr`, `ielr` or `canonical-lr`", value),
                },
            );
        }
    }

    /// What follows the `:` or `|` that is the `opener`.
    fn alternative(&mut self, head: &'t Token<'t>, opener: &Token<'_>) {
        let (mut parts, mut precedence, mut bytes) = (Vec::new(), None, None::<Range<usize>>);
        let mut rank = None;
        loop {
            let name = self
                .rest
                .first()
                .filter(|next| next.kind == Kind::Directive)
                .map(directive_name)
                .unwrap_or_default();
            let is_own =
                ["prec", "empty", "dprec", "merge", "expect", "expect-rr"].contains(&&*name);
            let Some(token) = self.next_if(|kind| {
                is_own || is_symbol(kind) || matches!(kind, Kind::Code | Kind::Tag)
            }) else {
                break;
            };
            match &*name {
                "prec" => precedence = self.argument(token, "a token", is_symbol),
                "dprec" => rank = self.argument(token, "a number", |kind| kind == Kind::Number),
                "merge" => self.source.report(Problem::Merge, token.bytes.clone()),
                "expect" | "expect-rr" => {
                    let mut expected = self
                        .expected
                        .take()
                        .unwrap_or((ConflictCounts::default(), token.bytes.clone()));
                    self.count(token, &mut expected.0);
                    self.expected = Some(expected);
                }
                _ if is_symbol(token.kind) || token.kind == Kind::Code => parts.push(token),
                _ => {}
            }
            if is_symbol(token.kind) || name == "empty" {
                bytes =
                    Some(bytes.map_or(token.bytes.start, |so_far| so_far.start)..token.bytes.end);
            }
        }
        self.file.alternatives.push(Alternative {
            head,
            parts,
            precedence,
            rank,
            bytes: bytes.unwrap_or(opener.bytes.clone()),
        });
    }
}
