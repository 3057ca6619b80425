//! Finding the end of C and C++ code, and of what can hide that end.

/// The offset after the comment at `start`, if one starts there. One left open has no end.
pub(super) fn comment_end(text: &[u8], start: usize) -> Option<Option<usize>> {
    match text[start..] {
        [b'/', b'*', ..] => Some(find(text, start + 2, b"*/")),
        [b'/', b'/', ..] => Some(Some(line_end(text, start))),
        _ => None,
    }
}

/// The same within code, where a backslash at the end of a line joins it to the next.
fn spliced_comment_end(text: &[u8], start: usize) -> Option<Option<usize>> {
    if text.get(start) != Some(&b'/') {
        return None;
    }
    let mut at = after_splices(text, start + 1);
    match text.get(at)? {
        b'*' => Some((at + 1..text.len()).filter(|&star| text[star] == b'*').find_map(|star| {
            let slash = after_splices(text, star + 1);
            (text.get(slash) == Some(&b'/')).then_some(slash + 1)
        })),
        b'/' => {
            while text.get(at).is_some_and(|&byte| byte != b'\n') {
                at = after_splices(text, at + 1);
            }
            Some(Some(at))
        }
        _ => None,
    }
}

/// The offset after the backslashes at `at` that end their lines.
fn after_splices(text: &[u8], mut at: usize) -> usize {
    while text.get(at) == Some(&b'\\') {
        let blanks = text[at + 1..].iter().take_while(|byte| b" \t".contains(byte)).count();
        if text.get(at + 1 + blanks) != Some(&b'\n') {
            break;
        }
        at += blanks + 2;
    }
    at
}

pub(super) fn line_end(text: &[u8], start: usize) -> usize {
    (start..text.len()).find(|&at| text[at] == b'\n').unwrap_or(text.len())
}

/// The offset after the first `wanted` from `start` on.
fn find(text: &[u8], start: usize, wanted: &[u8]) -> Option<usize> {
    text.get(start..)?
        .windows(wanted.len())
        .position(|window| window == wanted)
        .map(|at| start + at + wanted.len())
}

/// The offset after the string or character at `start`, if it closes on its line.
pub(super) fn quote_end(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    while *text.get(at)? != text[start] {
        at += match text[at..] {
            [b'\\', ..] => 2,
            [b'\n', ..] => return None,
            _ => 1,
        };
    }
    Some(at + 1)
}

/// The offset after the C++ raw string whose quote is at `start`, as in `R"tag(...)tag"`.
fn raw_string_end(text: &[u8], start: usize) -> Option<usize> {
    let tag = text[start + 1..].iter().take(17).position(|&byte| byte == b'(')?;
    find(text, start + tag + 2, &[b")", &text[start + 1..=start + tag], b"\""].concat())
}

/// The offset after the code that starts at `start`: after `%}` in a prologue, or else after the
/// brace that closes one just before `start`.
///
/// The error is the offset of a quote that is left open, if that is the cause.
pub(super) fn end(text: &[u8], start: usize, is_prologue: bool) -> Result<usize, Option<usize>> {
    let (mut at, mut depth) = (start, 1);
    while depth > 0 {
        if let Some(end) = spliced_comment_end(text, at) {
            at = end.ok_or(None)?;
            continue;
        }
        let word = text[at..]
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_')
            .count();
        at = match text[at..] {
            [] => return Err(None),
            // A number may hold quotes, as in `1'000`.
            [b'0'..=b'9', ..] => {
                at + text[at..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'\'')
                    .count()
            }
            _ if matches!(&text[at..at + word], b"R" | b"LR" | b"uR" | b"UR" | b"u8R")
                && text.get(at + word) == Some(&b'"') =>
            {
                raw_string_end(text, at + word).unwrap_or(at + word)
            }
            _ if word > 0 => at + word,
            // An apostrophe, as in `#error can't`, is harmless. Any other open quote shows that
            // one before it has swallowed something.
            [b'\'', next, ..] if next.is_ascii_alphabetic() => {
                quote_end(text, at).unwrap_or(at + 1)
            }
            [b'"' | b'\'', ..] if is_prologue => quote_end(text, at).unwrap_or(at + 1),
            [b'"' | b'\'', ..] => quote_end(text, at).ok_or(Some(at))?,
            [b'%', b'}', ..] if is_prologue => return Ok(at + 2),
            _ if is_prologue => at + 1,
            [b'<', b'<', ..] => at + 2,
            [b'{', ..] | [b'<', b'%', ..] => {
                depth += 1;
                at + 1 + usize::from(text[at] == b'<')
            }
            [b'}', ..] | [b'%', b'>', ..] => {
                depth -= 1;
                at + 1 + usize::from(text[at] == b'%')
            }
            _ => at + 1,
        };
    }
    Ok(at)
}
