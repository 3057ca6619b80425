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

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// If it is neither, nor Latin-1.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Decoded, Failure> {
    let zeros =
        |parity| bytes.iter().skip(parity).step_by(2).take(64).filter(|&&byte| byte == 0).count();
    let half = bytes.len().min(128) / 4;
    let unit: Option<fn([u8; 2]) -> u16> = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Failure::Fault(format!("{name} is UTF-32; save it as UTF-8")));
        }
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if zeros(1) > half && zeros(0) == 0 => Some(u16::from_le_bytes),
        _ if zeros(0) > half && zeros(1) == 0 => Some(u16::from_be_bytes),
        _ => None,
    };
    let (mut text, mut guessed_line) = (String::with_capacity(bytes.len()), None);
    if let Some(unit) = unit {
        let (pairs, odd) = bytes.as_chunks();
        let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>();
        text = decoded.ok().filter(|_| odd.is_empty()).ok_or(Failure::Fault(format!(
            "{name} starts like UTF-16, but is not; save it as UTF-8"
        )))?;
    } else {
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            if !chunk.invalid().is_empty() {
                guessed_line = guessed_line.or_else(|| Some(text.split('\n').count()));
                text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
            }
        }
    }
    Ok(Decoded { text: text.trim_start_matches('\u{feff}').into(), guessed_line })
}
