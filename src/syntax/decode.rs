//! Text from the bytes of a file, however an editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Formulas are mostly ASCII, which has a zero in every other byte of UTF-16.
    let zeros = |start: usize| bytes.iter().take(256).skip(start).step_by(2).filter(|byte| **byte == 0).count();
    let threshold = bytes.len().min(256) / 4;
    match (zeros(0) > threshold, zeros(1) > threshold) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
