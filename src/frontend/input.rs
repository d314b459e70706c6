//! An expression with its place, and how a place in it is shown.

use std::path::Path;

/// How many characters of a long line are shown on each side of a fault.
const CONTEXT: usize = 50;

/// One expression, and where it stands.
pub struct Input<'a> {
    /// `None` on the command line.
    pub file: Option<&'a Path>,
    pub line: usize,
    pub text: String,
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

impl Input<'_> {
    /// An expression that comes from no file.
    pub fn typed(text: &str) -> Input<'static> {
        Input { file: None, line: 1, text: text.into() }
    }

    /// The text on one line, and safe for a terminal.
    pub fn on_one_line(&self) -> String {
        self.text.split_whitespace().collect::<Vec<_>>().join(" ").chars().map(printable).collect()
    }

    /// The line and the column of the byte `offset`, each from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        (self.line + before.matches('\n').count(), 1 + before.chars().rev().take_while(|c| *c != '\n').count())
    }

    /// `message` after the file and line; with an offset, also the column, and the line with a mark under it.
    pub fn locate(&self, offset: Option<usize>, message: &str) -> String {
        let (line, column) = self.position(offset.unwrap_or(0));
        let name = |path: &Path| if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() };
        let place = match (self.file, offset) {
            (Some(path), Some(_)) => format!("{}:{line}:{column}: ", name(path)),
            (Some(path), None) => format!("{}:{line}: ", name(path)),
            (None, Some(_)) => format!("column {column}: "),
            (None, None) => String::new(),
        };
        let message: String = message.chars().map(printable).collect();
        if offset.is_none() {
            return place + &message;
        }
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let text = self.text.split('\n').nth(line - self.line).unwrap_or_default();
        let shown: String = text.chars().skip(skipped).take(2 * CONTEXT).map(printable).collect();
        format!("{place}{message}\n    {shown}\n    {:>width$}", "^", width = column - skipped)
    }
}
