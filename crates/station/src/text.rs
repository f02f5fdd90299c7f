//! Text files, as editors really save them.

use crate::{FileError, ScriptError};

pub const MAX_FILE_BYTES: usize = 1 << 20;

/// Reads UTF-8 and UTF-16, with or without a byte-order mark, and makes every line end a line feed.
/// Any other encoding is read as Windows-1252.
pub fn decode_text(bytes: &[u8]) -> Result<String, FileError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(FileError::TooLarge);
    }
    decode_text_of_any_size(bytes)
}

/// For text that has come from no file. It counts characters, so all that [`decode_text`] gives passes.
pub fn check_length(text: &str) -> Result<(), ScriptError> {
    match text.char_indices().nth(MAX_FILE_BYTES) {
        Some((end, _)) => Err(ScriptError {
            line: 1 + text[..end].matches('\n').count(),
            message: format!("the text is larger than {} kB", MAX_FILE_BYTES / 1024),
        }),
        None => Ok(()),
    }
}

pub(crate) fn decode_text_of_any_size(bytes: &[u8]) -> Result<String, FileError> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16(&units).ok().filter(|_| rest.is_empty()).ok_or(FileError::NotText)
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(u16::from_be_bytes)?,
        _ => str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(windows_1252).collect(), str::to_owned),
    };
    if text.contains('\0') {
        return Err(FileError::NotText);
    }
    // A DOS editor ends a file with Ctrl-Z.
    Ok(text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n"))
}

/// It is Latin-1 but for the 32 codes from 80 hex.
fn windows_1252(byte: u8) -> char {
    let others = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    byte.checked_sub(0x80).and_then(|index| others.chars().nth(index.into())).unwrap_or(byte.into())
}
