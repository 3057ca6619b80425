//! How people spell symbols, in BNF and EBNF alike.

use grammar_core::util::closest;

/// The most bytes that are searched for a closing quote or angle bracket.
const MAX_SEARCHED: usize = 1_000;

/// Each opening quote, with those that may close it. Word processors curl them.
const QUOTES: [(char, &str); 8] = [
    ('"', "\""),
    ('\'', "'"),
    ('`', "`´"),
    ('“', "”“"),
    ('”', "”"),
    ('„', "“”"),
    ('‘', "’‘"),
    ('’', "’"),
];
const ANGLES: [(char, char); 5] =
    [('<', '>'), ('⟨', '⟩'), ('\u{2329}', '\u{232a}'), ('\u{3008}', '\u{3009}'), ('‹', '›')];
pub(super) const PRIMES: [char; 5] = ['\'', '’', '′', '″', '´'];
pub(super) const ELLIPSES: [&str; 4] = ["...", "..", "…", "⋯"];

/// Letters that stand for nothing wherever they are.
const EPSILONS: &str = "ε ϵ ɛ 𝜀 𝜖 𝛆 𝛜 𝜺 𝝐 𝝴 𝞊 𝞮 𝟄";
/// What stands for nothing if it is a whole alternative. Capitals do not matter.
const EMPTY: &str = r#"λ 𝜆 𝛌 ∈ ∊ є ԑ ℇ ℰ '' "" “” ‘’ eps epsilon %empty <empty> <eps> <epsilon>
    <ε> <lambda> \eps \epsilon \varepsilon \lambda $\epsilon$ $\varepsilon$ $\lambda$ &epsilon;"#;

/// The usual names of terminals, which are never taken for several letters.
const USUAL_NAMES: &str = "add and array assign begin bool break call case char character class \
    comma const constant def digit div do done elif else end eof eol eq false fi float fn for fun \
    func ge goto gt id ident identifier if in int integer le let letter lit literal lt minus mod mul \
    name ne new newline nil not null num number od of op or other plus print read real relop repeat \
    return semi set skip str string sub then times to true type until val var void while word write";

/// The length of the quoted text that `text` starts with, if that closes on its line.
pub(super) fn quoted_len(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().take(MAX_SEARCHED);
    let (_, opener) = chars.next()?;
    let (_, closers) = QUOTES.iter().find(|(known, _)| *known == opener)?;
    let is_closer = |c: char| closers.contains(c);
    // Pascal doubles a quote within quotes, and books just write it between two others.
    if text.starts_with("''''") || text.starts_with(r#""""""#) {
        return Some(4);
    }
    let mut ahead = text.chars().skip(1);
    if ahead.next().is_some_and(is_closer) && ahead.next().is_some_and(is_closer) {
        chars.next();
    }
    while let Some((at, c)) = chars.next() {
        if c == '\n' {
            break;
        } else if is_closer(c) {
            return Some(at + c.len_utf8());
        } else if c == '\\' {
            // ISO and W3C have no escapes, so `"\"` is whole unless the string plainly goes on.
            let mut ahead = text[at + 1..].chars();
            let escapes = match (ahead.next(), ahead.next()) {
                (Some('\\'), _) => true,
                (Some(quote), Some(next)) if is_closer(quote) => {
                    is_closer(next) || next == '\\' || next.is_alphanumeric()
                }
                _ => false,
            };
            if escapes {
                chars.next();
            }
        }
    }
    None
}

pub(super) fn is_quote(c: char) -> bool {
    QUOTES.iter().any(|&(opener, _)| opener == c)
}

/// `text` without its first and last characters.
pub(super) fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// What is between the quotes of `text`, if it is quoted.
pub(crate) fn unquoted(text: &str) -> Option<&str> {
    (quoted_len(text) == Some(text.len())).then(|| inside(text))
}

/// The length of the name in angle brackets that `text` starts with, such as `<unsigned integer>`.
pub(super) fn angled_len(text: &str) -> Option<usize> {
    let &(opener, closer) = ANGLES.iter().find(|&&(opener, _)| text.starts_with(opener))?;
    let rest = &text[opener.len_utf8()..];
    let is_in_name =
        |c: char| c.is_alphanumeric() || " \t_-./,␣".contains(c) || PRIMES.contains(&c);
    let (len, end) = rest.char_indices().take(MAX_SEARCHED).find(|&(_, c)| !is_in_name(c))?;
    let is_name = rest[..len].trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (end == closer && is_name).then_some(opener.len_utf8() + len + closer.len_utf8())
}

/// The letters, digits, hyphens and primes that `text` starts with.
pub(super) fn leading_name(text: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || "_-".contains(c) || PRIMES.contains(&c);
    &text[..text.find(|c| !is_in_name(c)).unwrap_or(text.len())]
}

pub(super) fn is_angled(text: &str) -> bool {
    angled_len(text) == Some(text.len())
}

/// `name` without its angle brackets, if it has any.
pub(crate) fn plain_name(name: &str) -> &str {
    if is_angled(name) { inside(name).trim() } else { name }
}

/// The same for every way to type one rule's name: `< a  b >` is `<a b>`, and `E′` is `E'`.
pub(super) fn key(name: &str) -> String {
    let words: Vec<_> = plain_name(name).split_whitespace().collect();
    let plain = words.join(" ").replace('″', "''").replace(PRIMES, "'");
    if is_angled(name) { format!("<{plain}>") } else { plain }
}

pub(super) fn is_epsilon(text: &str) -> bool {
    EPSILONS.split(' ').any(|known| known == text)
}

/// Whether an alternative that is just `text` is empty.
pub(super) fn means_empty(text: &str) -> bool {
    let lower = text.to_lowercase();
    is_epsilon(&lower) || EMPTY.split_whitespace().any(|known| known == lower)
}

/// Whether `text` is a word that people write for an empty alternative, though it could be a terminal.
pub(super) fn says_empty(text: &str) -> bool {
    ["empty", "lambda", "nothing"].iter().any(|known| known.eq_ignore_ascii_case(text))
}

pub(super) fn is_usual_name(text: &str) -> bool {
    USUAL_NAMES.split(' ').any(|known| known.eq_ignore_ascii_case(text))
}

/// The rule that the undefined `name` is most likely a slip for.
pub(super) fn nearest<'a>(name: &str, rules: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let rules: Vec<_> = rules.take(5_000).collect();
    let near = closest(plain_name(name), rules.iter().map(|rule| plain_name(rule)))?;
    rules.into_iter().find(|rule| plain_name(rule) == near)
}

/// The first and last of the characters for which an ellipsis stands between `from` and `to`.
pub(super) fn between(from: &str, to: &str) -> Option<(char, char)> {
    let (from, to) = (sole_char(from)?, sole_char(to)?);
    let runs = ['0'..='9', 'a'..='z', 'A'..='Z'];
    let is_run = runs.iter().any(|run| run.contains(&from) && run.contains(&to));
    (is_run && from as u32 + 1 < to as u32)
        .then(|| ((from as u8 + 1).into(), (to as u8 - 1).into()))
}

pub(super) fn sole_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
