//! From a file's bytes to text.

use crate::Failure;
use std::io::Read;
use std::path::Path;

/// The text of a file.
pub struct Decoded {
    /// It has no byte-order mark.
    pub text: String,
    /// The first line with a byte that is not UTF-8. Such bytes were taken as Latin-1.
    pub guessed_line: Option<usize>,
}

/// The bytes of the file at `path`, or of standard input for `-`.
///
/// # Errors
/// If it cannot be read, or has more than `most`.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true => std::io::stdin().take(most + 1).read_to_end(&mut bytes),
        false => {
            std::fs::File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
        }
    };
    match read {
        Err(error) => Err(Failure::Usage(format!("cannot read {}: {error}", path.display()))),
        Ok(len) if len as u64 > most => Err(Failure::Fault(format!(
            "{} is larger than the limit of {} MiB",
            path.display(),
            most >> 20
        ))),
        Ok(_) => Ok(bytes),
    }
}

/// `text` with each line ended by a line feed alone, and without the end mark of DOS.
pub(super) fn with_line_feeds(text: &str) -> String {
    text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or UTF-32 with one.
///
/// # Errors
/// If it is none of these, nor Latin-1.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Decoded, Failure> {
    let broken = |encoding| {
        Failure::Fault(format!("{name} starts like {encoding}, but is not; save it as UTF-8"))
    };
    let wide: Option<fn([u8; 4]) -> u32> = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => Some(u32::from_be_bytes),
        _ => None,
    };
    if let Some(unit) = wide {
        let (units, odd) = bytes[4..].as_chunks();
        let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
        let text = text.filter(|_| odd.is_empty()).ok_or_else(|| broken("UTF-32"))?;
        return Ok(Decoded { text, guessed_line: None });
    }
    // Most characters of a grammar are ASCII, so in UTF-16 every other byte is zero.
    let zeros =
        |parity| bytes.iter().skip(parity).step_by(2).take(1024).filter(|&&byte| byte == 0).count();
    let is_high = |parity: usize| {
        zeros(parity) > bytes.len().min(2048) / 8 && zeros(parity) > 8 * zeros(1 - parity)
    };
    let unit: Option<fn([u8; 2]) -> u16> = match bytes[..] {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if is_high(1) => Some(u16::from_le_bytes),
        _ if is_high(0) => Some(u16::from_be_bytes),
        _ => None,
    };
    let (mut text, mut guessed_line) = (String::with_capacity(bytes.len()), None);
    if let Some(unit) = unit {
        let (pairs, odd) = bytes.as_chunks();
        let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>();
        text = decoded.ok().filter(|_| odd.is_empty()).ok_or_else(|| broken("UTF-16"))?;
    } else {
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            if !chunk.invalid().is_empty() {
                guessed_line =
                    guessed_line.or_else(|| Some(with_line_feeds(&text).split('\n').count()));
                text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
            }
        }
    }
    Ok(Decoded { text: text.trim_start_matches('\u{feff}').into(), guessed_line })
}
