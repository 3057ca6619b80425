//! The tokens of a yacc file, up to its second `%%`.

use super::code;
use grammar_core::diagnostic::Problem;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Character(char),
    String,
    Number,
    /// `%token` and the like.
    Directive,
    /// `{ ... }`, or a predicate `%?{ ... }`.
    Code,
    /// `<type>`.
    Tag,
    /// `%%`.
    Separator,
    Colon,
    Bar,
    Semicolon,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) bytes: Range<usize>,
}

type Fault = (Problem, Range<usize>);

/// Prologues, named references and the wrapping of translated strings mean nothing here, and go.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let (mut tokens, mut start, mut sections) = (Vec::new(), 0, 1);
    while start < text.len() && sections < 3 {
        let (kind, end) = next(text, start)?;
        sections += usize::from(kind == Some(Kind::Separator));
        tokens.extend(kind.filter(|_| sections < 3).map(|kind| Token {
            kind,
            text: &text[start..end],
            bytes: start..end,
        }));
        start = end;
    }
    Ok(tokens)
}

/// What starts at `start`, if it matters, and where it ends.
fn next(text: &str, start: usize) -> Result<(Option<Kind>, usize), Fault> {
    let bytes = text.as_bytes();
    let closed =
        |end: Option<usize>, what| end.ok_or((Problem::Unclosed { what }, start..start + 1));
    let run = |from: usize, test: fn(&u8) -> bool| {
        from + bytes[from..].iter().take_while(|byte| test(byte)).count()
    };
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    if let Some(end) = code::comment_end(bytes, start) {
        return Ok((None, closed(end, "comment")?));
    }
    Ok(match bytes[start..] {
        [b'%', b'%', ..] => (Some(Kind::Separator), start + 2),
        [b'%', b'{', ..] => (None, closed(code::end(bytes, start + 2, true), "`%{`")?),
        [b'%', b'?', ..] => {
            let brace = run(start + 2, u8::is_ascii_whitespace);
            (
                Some(Kind::Code),
                closed(
                    Some(brace + 1)
                        .filter(|_| bytes.get(brace) == Some(&b'{'))
                        .and_then(|at| code::end(bytes, at, false)),
                    "predicate",
                )?,
            )
        }
        [b'%', ..] => (Some(Kind::Directive), run(start + 1, in_name)),
        [b'{', ..] => (Some(Kind::Code), closed(code::end(bytes, start + 1, false), "`{`")?),
        [b'<', ..] => (Some(Kind::Tag), closed(tag_end(bytes, start), "`<`")?),
        [b'[', ..] => (
            None,
            closed(
                Some(run(start, |byte| !b"]\n".contains(byte)) + 1)
                    .filter(|&end| bytes.get(end - 1) == Some(&b']')),
                "`[`",
            )?,
        ),
        [b'"', ..] => (Some(Kind::String), closed(code::quote_end(bytes, start), "string")?),
        [b'\'', ..] => {
            let end = closed(code::quote_end(bytes, start), "character")?;
            let wanted = "one character between the quotes".into();
            let value = character(&text[start + 1..end - 1]).ok_or((
                Problem::Expected { wanted, found: text[start..end].into() },
                start..end,
            ))?;
            (Some(Kind::Character(value)), end)
        }
        [b'_', b'(', ..] => (None, start + 2),
        [b'#', b'l', b'i', b'n', b'e', ..] => (None, run(start, |&byte| byte != b'\n')),
        [b'0'..=b'9', ..] => (Some(Kind::Number), run(start, u8::is_ascii_alphanumeric)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => (Some(Kind::Name), run(start, in_name)),
        [b':', ..] => (Some(Kind::Colon), start + 1),
        [b'|', ..] => (Some(Kind::Bar), start + 1),
        [b';', ..] => (Some(Kind::Semicolon), start + 1),
        // Old files have `=` before values and actions, and commas between names.
        [b'=' | b',' | b')' | 0x1a, ..] => (None, start + 1),
        _ => match text[start..].chars().next().unwrap_or(' ') {
            blank if blank.is_whitespace() => (None, start + blank.len_utf8()),
            other => {
                let (wanted, found) =
                    ("a symbol, directive or action".into(), format!("`{}`", other.escape_debug()));
                return Err((Problem::Expected { wanted, found }, start..start + other.len_utf8()));
            }
        },
    })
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
        ('\\', [b'0'..=b'7', ..]) => number(rest, 8),
        ('\\', [b'x' | b'u' | b'U', _, ..]) => number(&rest[1..], 16),
        ('\\', [itself @ (b'\\' | b'\'' | b'"' | b'?')]) => Some(char::from(*itself)),
        ('\\', [letter]) => b"abtnvfr"
            .iter()
            .position(|known| known == letter)
            .map(|index| char::from(7 + index as u8)),
        (_, []) => Some(first),
        _ => None,
    }
}
