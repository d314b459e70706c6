//! Text from the bytes of a file, however an editor saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::read::is_blank;

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with `\n` for every line ending
/// and a plain space for every other blank.
pub fn decode(bytes: &[u8]) -> String {
    let text = match wide_encoding(bytes) {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
        None => decode_narrow(bytes),
    };
    let plain = |c: char| match c {
        '\r' | '\n' => '\n',
        _ if is_blank(c) => ' ',
        _ => c,
    };
    text.replace("\r\n", "\n").chars().map(plain).collect()
}

/// UTF-8 if it is valid as such, or else Windows-1252.
pub(super) fn decode_narrow(bytes: &[u8]) -> Cow<'_, str> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// The kind of UTF-16 that a file with this start is in, if any.
pub(super) fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    // Formulas are mostly ASCII, which has a zero in every other byte of UTF-16.
    let sample = &start[..start.len().min(256)];
    let mostly_zero = |from| sample.iter().skip(from).step_by(2).filter(|byte| **byte == 0).count() > sample.len() / 4;
    match (start, mostly_zero(0), mostly_zero(1)) {
        ([0xff, 0xfe, ..], ..) | (_, false, true) => Some(UTF_16LE),
        ([0xfe, 0xff, ..], ..) | (_, true, false) => Some(UTF_16BE),
        _ => None,
    }
}
