//! The comment that declares the encoding of a file, as in `# coding: utf-8`.

use super::checks::{Invalid, require};

/// How the names of CPython's common encodings start.
const FAMILIES: &[&str] = &[
    "ascii", "big5", "cp", "euc", "gb", "ibm", "iso", "koi8", "latin", "mac", "shift", "sjis",
    "tis", "us-ascii", "utf", "windows",
];

/// Refuses a file that declares an unknown encoding, or one that its byte-order mark rules out.
///
/// Nothing is decoded: whatever the file declares, it has been read as UTF-8.
pub fn check_declared_encoding(file: &str) -> Result<(), Invalid> {
    let unmarked = file.strip_prefix('\u{feff}');
    let Some(name) = declared(unmarked.unwrap_or(file)) else { return Ok(()) };
    let name = name.to_ascii_lowercase().replace('_', "-");
    let is_utf8 = name == "utf-8" || name.starts_with("utf-8-");
    require(is_utf8 || unmarked.is_none(), "a file with a byte-order mark must declare `utf-8`")?;
    let is_known = FAMILIES.iter().any(|family| name.starts_with(family));
    require(is_known, "the declared encoding is unknown")
}

/// The declaration is on the first line, or on the second if the first has no code.
fn declared(text: &str) -> Option<&str> {
    let lines = text.lines().flat_map(|line| line.split('\r')).take(2).map(str::trim_ascii_start);
    let comments = lines.take_while(|line| line.is_empty() || line.starts_with('#'));
    comments.flat_map(|comment| comment.split("coding").skip(1)).find_map(|rest| {
        let rest = rest.strip_prefix([':', '='])?.trim_ascii_start();
        let ends_name = |next: char| !next.is_ascii_alphanumeric() && !"-_.".contains(next);
        rest.split(ends_name).next().filter(|name| !name.is_empty())
    })
}
