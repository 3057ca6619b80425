//! The start of a rule's first line, as in `3. <term> ::=`.

use super::spelling;

/// What can only be meant to follow a rule's name. Of two with the same start, the longer is first.
const ARROWS: [&str; 25] = [
    "::==",
    "::=",
    "--->",
    "-->",
    "->",
    "- >",
    "–>",
    "—>",
    "−>",
    "==>",
    "=>",
    "→",
    "⟶",
    "⇒",
    "⟹",
    "➔",
    "➝",
    "⩴",
    "<-",
    "←",
    "\\rightarrow",
    "\\to",
    "🡪",
    // What Word's symbol fonts leave of their arrows.
    "\u{f0ae}",
    "\u{f0e0}",
];
/// What may follow a rule's name, but is as often a terminal.
const SIGNS: [&str; 5] = [":=", "≔", "::", ":", "="];

/// A line that starts a rule. Each part is a slice of the line.
#[derive(Clone, Copy)]
pub(super) struct Heading<'t> {
    pub(super) name: &'t str,
    /// An arrow, or a sign in its place.
    pub(super) arrow: &'t str,
    pub(super) body: &'t str,
}

/// The arrow that `text` starts with.
pub(super) fn arrow(text: &str) -> Option<&str> {
    let known = ARROWS.iter().find(|&arrow| text.starts_with(arrow))?;
    let is_other_command =
        known.starts_with('\\') && text[known.len()..].starts_with(char::is_alphabetic);
    (!is_other_command).then(|| &text[..known.len()])
}

/// The arrow or sign that `text` starts with.
pub(super) fn arrow_or_sign(text: &str) -> Option<&str> {
    arrow(text).or_else(|| {
        SIGNS.iter().find(|&sign| text.starts_with(sign)).map(|sign| &text[..sign.len()])
    })
}

impl<'t> Heading<'t> {
    /// The heading of `line`, which may have a number before it.
    pub(super) fn of(line: &'t str) -> Option<Self> {
        let line = line.trim();
        let numbered = after_label(line).and_then(Self::unnumbered);
        match (numbered, Self::unnumbered(line)) {
            // In `a1: b = c`, the `a1:` is no label.
            (Some(numbered), Some(whole)) if !numbered.has_arrow() && !whole.has_arrow() => {
                Some(whole)
            }
            (numbered, whole) => numbered.or(whole),
        }
    }

    fn unnumbered(line: &'t str) -> Option<Self> {
        let at = |len: usize, find: fn(&str) -> Option<&str>| {
            let rest = line[len..].trim_start();
            let arrow = find(rest).filter(|_| len > 0)?;
            Some(Self { name: &line[..len], arrow, body: &rest[arrow.len()..] })
        };
        if let Some(heading) = spelling::angled_len(line).and_then(|len| at(len, arrow_or_sign)) {
            return Some(heading);
        }
        let word = line.split_whitespace().next().filter(|word| !word.starts_with('|'))?;
        let name = spelling::leading_name(word).len();
        let joined = || word.char_indices().find_map(|(len, _)| at(len, arrow));
        // Any word can be a name, such as the `("->"␣type)?` that `transform` prints.
        if word.starts_with(char::is_alphanumeric) {
            let signed = || at(name, arrow_or_sign);
            let is_named_first = |heading: &Self| !heading.name.contains(['=', '"']);
            joined().or_else(|| at(word.len(), arrow)).filter(is_named_first).or_else(signed)
        } else {
            at(word.len(), arrow)
                .or_else(joined)
                .or_else(|| at(name, arrow_or_sign).filter(|_| word.starts_with('_')))
        }
    }

    pub(super) fn has_arrow(&self) -> bool {
        arrow(self.arrow).is_some()
    }
}

/// What follows the number or bullet that `line` starts with: `1.`, `(2)`, `[4a]`, `P3:` or `-`.
pub(super) fn after_label(line: &str) -> Option<&str> {
    if let Some(rest) = line.strip_prefix(['-', '*', '•', '·']) {
        return rest.starts_with(char::is_whitespace).then(|| rest.trim_start());
    }
    let opened = line.strip_prefix(['(', '[']).unwrap_or(line);
    let prefixed = opened.strip_prefix("Rule ").or(opened.strip_prefix("rule ")).unwrap_or(opened);
    let digits = prefixed.strip_prefix(['R', 'P', 'r', 'p']).unwrap_or(prefixed);
    let mut rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == digits.len() {
        return None;
    }
    if let [b'a'..=b'z' | b'0'..=b'9', b')' | b']' | b'.', ..] = rest.as_bytes() {
        rest = &rest[1..];
    }
    if let [b'.', b'0'..=b'9', ..] = rest.as_bytes() {
        rest = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
    }
    let closed = rest.trim_start_matches([')', ']', '.']);
    let closed = closed.strip_prefix(": ").or(closed.strip_prefix(":\t")).unwrap_or(closed);
    let is_bare_number = digits.len() == line.len() && rest.starts_with(char::is_whitespace);
    (closed.len() < rest.len() || is_bare_number).then(|| closed.trim_start())
}
