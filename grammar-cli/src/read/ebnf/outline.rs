//! Where each rule starts and ends, and whether the file quotes its terminals.

use super::lexer::{Kind, Token};
use crate::read::{Source, excerpt, heading, spelling};
use grammar_core::diagnostic::Problem;
use grammar_core::util::FastSet;

const TERMINATORS: [&str; 2] = [";", "."];
/// What needs no operand before it.
const PREFIXES: [&str; 10] = ["(", ")", "[", "]", "{", "}", "|", "&", "!", "~"];

pub(super) struct Written<'t> {
    /// Several in ISO's `digit excluding zero`.
    pub(super) name: &'t [Token<'t>],
    pub(super) arrow: &'t Token<'t>,
    pub(super) body: &'t [Token<'t>],
}

pub(super) struct Outline<'t> {
    pub(super) rules: Vec<Written<'t>>,
    /// The keys of their names.
    pub(super) names: FastSet<String>,
    /// Whether punctuation is written without quotes, as books do: `<sum> ::= <term> { + <term> }`.
    pub(super) has_bare_terminals: bool,
    /// Whether commas part symbols, as in ISO, so that spaces do not.
    pub(super) has_commas: bool,
    /// Whether round brackets are ever quoted.
    pub(super) quotes_parentheses: bool,
}

/// The name that `words` make up.
pub(super) fn joined(words: &[Token<'_>]) -> String {
    words.iter().map(|word| word.text).collect::<Vec<_>>().join(" ")
}

pub(super) fn rules<'t>(source: &mut Source, tokens: &'t [Token<'t>]) -> Outline<'t> {
    let texts = || {
        tokens.iter().filter_map(|token| {
            if let Kind::Text(text) = &token.kind { Some(&**text) } else { None }
        })
    };
    // Books quote only what has a meaning in EBNF.
    let quotes_punctuation = texts()
        .any(|text| text.contains(|c: char| !c.is_alphanumeric() && !"()[]{}| ".contains(c)));
    let starts = starts(tokens);
    if let Some(first) = tokens.first().filter(|_| starts.first().is_none_or(|&(name, _)| name > 0))
    {
        let wanted = "a rule, such as `list ::= item*` or `list = { item };`".into();
        let found = format!("`{}`", excerpt(first.text));
        source.report(Problem::Expected { wanted, found }, first.bytes.clone());
    }
    let ends = starts.iter().skip(1).map(|&(name, _)| name).chain([tokens.len()]);
    let mut rules: Vec<_> = (starts.iter().zip(ends))
        .map(|(&(name, arrow), end)| Written {
            name: &tokens[name..arrow],
            arrow: &tokens[arrow],
            body: &tokens[arrow + 1..end],
        })
        .collect();
    let is_ended =
        |rule: &Written<'_>| rule.body.last().is_some_and(|last| last.is_any(&TERMINATORS));
    let are_ended = rules.iter().all(is_ended);
    let is_iso = are_ended && rules.iter().all(|rule| rule.arrow.is_any(&["=", ":"]));
    let has_quotes =
        texts().next().is_some() || tokens.iter().any(|token| matches!(token.kind, Kind::Class(_)));
    let stray = rules.iter().find_map(stray_punctuation);
    let has_bare_terminals = !quotes_punctuation && (!has_quotes && !is_iso || stray.is_some());
    if let Some(stray) = stray.filter(|_| has_bare_terminals && has_quotes) {
        let reading = "a terminal, as is all punctuation that joins no two symbols";
        source.note_as(stray.bytes.clone(), reading, "put it in quotes, like the others");
    }
    for rule in &mut rules {
        if is_ended(rule) && (are_ended || !has_bare_terminals) {
            rule.body.split_off_last();
        }
    }
    let names = rules.iter().map(|rule| spelling::key(&joined(rule.name))).collect();
    let has_commas = !has_bare_terminals && tokens.iter().any(|token| token.is(","));
    Outline {
        has_commas,
        rules,
        names,
        has_bare_terminals,
        quotes_parentheses: texts().any(|text| text == "("),
    }
}

/// For each rule, the indices of its name and its arrow. The first arrow of the file sets the pattern.
fn starts(tokens: &[Token<'_>]) -> Vec<(usize, usize)> {
    let is_arrow = |token: &&Token<'_>| {
        token.kind == Kind::Sign && heading::arrow_or_sign(token.text) == Some(token.text)
    };
    let Some(pattern) = tokens.iter().find(is_arrow).map(|token| token.text) else {
        return Vec::new();
    };
    let is_first = |index: usize| {
        index == 0 || tokens[index].starts_line || tokens[index - 1].is_any(&TERMINATORS)
    };
    let is_strong = heading::arrow(pattern).is_some();
    let each = (1..tokens.len()).filter(|&arrow| tokens[arrow - 1].kind == Kind::Name).filter_map(
        |arrow| {
            let is_word = |&index: &usize| {
                tokens[index].kind == Kind::Name && !spelling::is_angled(tokens[index].text)
            };
            let words = (0..arrow).rev().take(8).take_while(is_word).find(|&index| is_first(index));
            let name = match (tokens[arrow].is(pattern), pattern) {
                (true, "=") => words.or(is_first(arrow - 1).then_some(arrow - 1)),
                (true, _) => (is_strong || is_first(arrow - 1)).then_some(arrow - 1),
                (false, _) => (tokens[arrow].is_any(&["::=", "->", "→"])
                    && tokens[arrow - 1].starts_line)
                    .then_some(arrow - 1),
            };
            Some((name?, arrow))
        },
    );
    each.collect()
}

/// The first punctuation in `rule` that means nothing in EBNF where it stands.
fn stray_punctuation<'t>(rule: &Written<'t>) -> Option<&'t Token<'t>> {
    let before = std::iter::once(rule.arrow).chain(rule.body);
    let stray = before.zip(rule.body).enumerate().find(|&(index, (before, token))| {
        let is_last = index + 1 == rule.body.len();
        match token.text {
            _ if token.kind != Kind::Sign
                || token.is_any(&PREFIXES)
                || token.is_any(&spelling::ELLIPSES) =>
            {
                false
            }
            ";" | "." => !is_last,
            "*" | "+" | "?" | "," | "-" | "/" => !before.ends_operand() && !before.is("-"),
            _ => true,
        }
    });
    stray.map(|(_, (_, token))| token)
}
