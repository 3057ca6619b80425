//! Finding the end of C and C++ code, and of what can hide that end.

/// The offset after the comment at `start`, if one starts there. One left open has no end.
pub(super) fn comment_end(text: &[u8], start: usize) -> Option<Option<usize>> {
    match text[start..] {
        [b'/', b'*', ..] => Some(find(text, start + 2, b"*/")),
        [b'/', b'/', ..] => {
            Some(Some((start..text.len()).find(|&at| ends_line(text, at)).unwrap_or(text.len())))
        }
        _ => None,
    }
}

fn ends_line(text: &[u8], at: usize) -> bool {
    matches!(text[at], b'\n' | b'\r')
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
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            _ if ends_line(text, at) => return None,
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
pub(super) fn end(text: &[u8], start: usize, is_prologue: bool) -> Option<usize> {
    let (mut at, mut depth) = (start, 1);
    while depth > 0 {
        if let Some(end) = comment_end(text, at) {
            at = end?;
            continue;
        }
        let word = text[at..]
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_')
            .count();
        at = match text[at..] {
            [] => return None,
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
            [b'"' | b'\'', ..] => quote_end(text, at).unwrap_or(at + 1),
            [b'%', b'}', ..] if is_prologue => return Some(at + 2),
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
    Some(at)
}
