//! Expression files, read as a stream: lines, comments, and expressions that go on over several lines.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::decode::{decode_narrow, wide_encoding};
use super::read::{MAX_LENGTH, is_blank, without_comment};

/// One expression of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its lines without their comments. Indentation is kept, so a place in the text is a place in the file.
    pub text: String,
}

/// The expressions of a file in UTF-8, UTF-16 or Windows-1252. Memory does not grow with the file.
///
/// ```
/// let text = "# a comment\nintegrate(x,\n    x)\nsin(x)";
/// let file = integrule::ExpressionFile::new(text.as_bytes())?;
/// let lines: Vec<usize> = file.map(|entry| entry.unwrap().line).collect();
/// assert_eq!(lines, [2, 4]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct ExpressionFile<'a> {
    reader: BufReader<Box<dyn Read + Send + 'a>>,
    lines_read: usize,
    /// The last line ended in `\r`, so a `\n` that comes next belongs to it.
    after_return: bool,
    /// A line that was read to see whether it went on with the one before, and did not.
    unread: Option<Entry>,
}

impl<'a> ExpressionFile<'a> {
    /// Starts to read `source`, and finds its encoding from the first bytes.
    pub fn new(mut source: impl Read + Send + 'a) -> io::Result<ExpressionFile<'a>> {
        let mut start = vec![0; 256];
        let length = source.read(&mut start)?;
        start.truncate(length);
        if matches!(start[..], [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "the file is in UTF-32; save it as UTF-8"));
        }
        let encoding = wide_encoding(&start);
        let bytes = Cursor::new(start).chain(source);
        let text: Box<dyn Read + Send> = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes)),
            None => Box::new(bytes),
        };
        Ok(ExpressionFile { reader: BufReader::new(text), lines_read: 0, after_return: false, unread: None })
    }

    /// The bytes of the next line. Of one that is too long, only enough is kept for the reader to refuse it.
    fn raw_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.after_return) && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            if line.len() <= 2 * MAX_LENGTH {
                line.extend_from_slice(&buffer[..length]);
            }
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }

    /// The next line that holds more than a comment.
    fn line(&mut self) -> io::Result<Option<Entry>> {
        if let Some(line) = self.unread.take() {
            return Ok(Some(line));
        }
        while let Some(bytes) = self.raw_line()? {
            self.lines_read += 1;
            let text = decode_narrow(&bytes);
            // A comment ends at a Unicode line separator too, so that what follows is read, or refused, and not lost.
            let pieces =
                || text.split(['\u{85}', '\u{2028}', '\u{2029}']).map(without_comment).filter(|code| !code.is_empty());
            let joined = pieces().collect::<Vec<_>>().join(" , ");
            let code = joined.as_str();
            let is_cut = bytes.len() > 2 * MAX_LENGTH && code.len() == text.len();
            let code = if is_cut { code } else { code.trim_end_matches(is_blank) };
            if !code.is_empty() {
                return Ok(Some(Entry { line: self.lines_read, text: code.to_owned() }));
            }
        }
        Ok(None)
    }

    fn entry(&mut self) -> io::Result<Option<Entry>> {
        let Some(mut entry) = self.line()? else { return Ok(None) };
        let (margin, mut open, mut last_line) = (indentation(&entry.text), open_brackets(&entry.text), entry.line);
        while open > 0
            && let Some(next) = self.line()?
        {
            if indentation(&next.text) <= margin && !next.text.trim_start().starts_with([')', ']', '}']) {
                self.unread = Some(next);
                break;
            }
            open += open_brackets(&next.text);
            if entry.text.len() <= MAX_LENGTH {
                entry.text.extend(std::iter::repeat_n('\n', (next.line - last_line).min(MAX_LENGTH)));
                entry.text.push_str(&next.text);
            }
            last_line = next.line;
        }
        Ok(Some(entry))
    }
}

impl Iterator for ExpressionFile<'_> {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<io::Result<Entry>> {
        self.entry().transpose()
    }
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| is_blank(*c)).count()
}

fn open_brackets(line: &str) -> isize {
    line.bytes().map(|byte| isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte))).sum()
}
