//! The tokens of a yacc file, up to its second `%%`.

use super::code;
use crate::read::excerpt;
use grammar_core::diagnostic::Problem;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Character(char),
    String,
    /// `_("...")`. The token's text is the string alone.
    Translated,
    Number(usize),
    /// `%token` and the like.
    Directive,
    /// `{ ... }`.
    Code,
    /// `%?{ ... }`.
    Predicate,
    /// `%{ ... %}`.
    Prologue,
    /// `[name]`, by which actions refer to the symbol before it. The token's text is the name.
    Reference,
    /// `<type>`.
    Tag,
    /// `%%`.
    Separator,
    Colon,
    Bar,
    Semicolon,
    Comma,
    Equals,
}

impl Kind {
    pub(super) fn is_symbol(self) -> bool {
        matches!(self, Self::Name | Self::Character(_) | Self::String)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) bytes: Range<usize>,
}

type Fault = (Problem, Range<usize>);

/// The largest number that Bison takes.
const MAX_NUMBER: usize = i32::MAX as usize - 1;

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let (mut tokens, mut sections) = (Vec::new(), 1);
    let mut start = after_blanks(text, 0)?;
    while start < text.len() {
        let token = next(text, start)?;
        sections += usize::from(token.kind == Kind::Separator);
        if sections == 3 {
            break;
        }
        start = after_blanks(text, token.bytes.end)?;
        tokens.push(token);
    }
    Ok(tokens)
}

/// The offset after the blanks, comments and `#line` marks at `at`.
fn after_blanks(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        at = text.len() - text[at..].trim_start().len();
        let starts_line = at == 0 || text[..at].ends_with('\n');
        let line_number = text[at..].strip_prefix("#line ").filter(|_| starts_line);
        at = match code::comment_end(text.as_bytes(), at) {
            Some(end) => end.ok_or(unclosed("comment", at))?,
            None if line_number.is_some_and(|rest| rest.starts_with(char::is_numeric)) => {
                code::line_end(text.as_bytes(), at)
            }
            None => return Ok(at),
        };
    }
}

fn unclosed(what: &'static str, start: usize) -> Fault {
    (Problem::Unclosed { what }, start..start + 1)
}

fn expected(wanted: &str, text: &str, bytes: Range<usize>) -> Fault {
    let found = format!("`{}`", excerpt(&text[bytes.clone()]));
    (Problem::Expected { wanted: wanted.into(), found }, bytes)
}

fn name_end(bytes: &[u8], start: usize) -> usize {
    let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    start + bytes[start..].iter().take_while(in_name).count()
}

fn next(text: &str, start: usize) -> Result<Token<'_>, Fault> {
    let bytes = text.as_bytes();
    let closed = |end: Option<usize>, what| end.ok_or(unclosed(what, start));
    let code_end = |inside: usize, what| {
        let end = code::end(bytes, inside, text[start..].starts_with("%{"));
        end.map_err(|quote| quote.map_or(unclosed(what, start), |at| unclosed("quote", at)))
    };
    let (kind, end) = match bytes[start..] {
        [b'%', b'%', ..] => (Kind::Separator, start + 2),
        [b'%', b'{', ..] => (Kind::Prologue, code_end(start + 2, "`%{`")?),
        [b'%', b'?', ..] => {
            let inside = text[start + 2..].trim_start().strip_prefix('{');
            let inside = closed(inside.map(|inside| text.len() - inside.len()), "predicate")?;
            (Kind::Predicate, code_end(inside, "predicate")?)
        }
        [b'%', ..] => (Kind::Directive, name_end(bytes, start + 1)),
        [b'{', ..] => (Kind::Code, code_end(start + 1, "`{`")?),
        [b'<', ..] => (Kind::Tag, closed(tag_end(bytes, start), "`<`")?),
        [b'[', ..] => return reference(text, start),
        [b'"', ..] => (Kind::String, closed(code::quote_end(bytes, start), "string")?),
        [b'\'', ..] => {
            let end = closed(code::quote_end(bytes, start), "character")?;
            let value = character(&text[start + 1..end - 1]).filter(|&value| value != '\0');
            let wanted = "one character between the quotes, other than NUL";
            (Kind::Character(value.ok_or_else(|| expected(wanted, text, start..end))?), end)
        }
        [b'_', b'(', b'"', ..] => {
            let end = code::quote_end(bytes, start + 2).filter(|&end| text[end..].starts_with(')'));
            let end = closed(end, "`_(`")?;
            let text = &text[start + 2..end];
            return Ok(Token { kind: Kind::Translated, text, bytes: start..end + 1 });
        }
        [b'0'..=b'9', ..] => {
            let end = name_end(bytes, start);
            let wanted = format!("a number up to {MAX_NUMBER}");
            let value = number(&text[start..end]).filter(|&value| value <= MAX_NUMBER);
            (Kind::Number(value.ok_or_else(|| expected(&wanted, text, start..end))?), end)
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => (Kind::Name, name_end(bytes, start)),
        [b':', ..] => (Kind::Colon, start + 1),
        [b'|', ..] => (Kind::Bar, start + 1),
        [b';', ..] => (Kind::Semicolon, start + 1),
        [b',', ..] => (Kind::Comma, start + 1),
        [b'=', ..] => (Kind::Equals, start + 1),
        _ => {
            let len = text[start..].chars().next().map_or(0, char::len_utf8);
            let wanted = "a name, a directive, an action or a character in quotes";
            return Err(expected(wanted, text, start..start + len));
        }
    };
    Ok(Token { kind, text: &text[start..end], bytes: start..end })
}

fn reference(text: &str, start: usize) -> Result<Token<'_>, Fault> {
    let first = after_blanks(text, start + 1)?;
    let name = &text[first..name_end(text.as_bytes(), first)];
    let closer = after_blanks(text, first + name.len())?;
    let is_name = name.starts_with(|c: char| !c.is_ascii_digit() && c != '-');
    if is_name && text[closer..].starts_with(']') {
        return Ok(Token { kind: Kind::Reference, text: name, bytes: start..closer + 1 });
    }
    let line = &text[start..code::line_end(text.as_bytes(), start)];
    let end = start + line.find(']').map_or(1, |closer| closer + 1);
    Err(expected("one name in the brackets, as yacc has no optional parts", text, start..end))
}

fn number(digits: &str) -> Option<usize> {
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => digits.parse().ok(),
    }
}

/// C++ types nest, and may hold `->`.
fn tag_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut depth = 0;
    let end = (start..bytes.len()).find(|&at| {
        depth +=
            i32::from(bytes[at] == b'<') - i32::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
        depth == 0
    });
    end.map(|at| at + 1)
}

/// The value of what stands between single quotes.
fn character(inside: &str) -> Option<char> {
    let mut chars = inside.chars();
    let (first, rest) = (chars.next()?, chars.as_str());
    let number = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    match (first, rest.as_bytes()) {
        ('\\', [b'0'..=b'7', more @ ..]) if more.len() < 3 => {
            number(rest, 8).filter(|&byte| byte <= '\u{ff}')
        }
        ('\\', [b'x' | b'u' | b'U', digit, ..]) if digit.is_ascii_hexdigit() => {
            number(&rest[1..], 16)
        }
        ('\\', [itself @ (b'\\' | b'\'' | b'"' | b'?')]) => Some(char::from(*itself)),
        ('\\', [letter]) => b"abtnvfr"
            .iter()
            .position(|known| known == letter)
            .map(|index| char::from(7 + index as u8)),
        (_, []) => Some(first),
        _ => None,
    }
}
