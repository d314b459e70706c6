//! What is wrong with a rule file, and where.

use std::fmt;

/// One fault in a rule file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleFault {
    /// The file, as it was named.
    pub file: String,
    /// The line, from 1; 0 where the file could not be read.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
    /// The name of the rule, where the fault lies in one.
    pub rule: Option<String>,
    /// The text of the line.
    pub text: String,
    /// The cause, and a remedy.
    pub message: String,
}

/// Every fault that was found while loading rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .faults.iter().map(RuleFault::to_string).collect::<Vec<_>>().join("\n"))]
#[non_exhaustive]
pub struct RuleError {
    /// The faults, in the order of the files and their lines.
    pub faults: Vec<RuleFault>,
}

impl RuleFault {
    /// A fault at the byte `offset` of `source`.
    pub(super) fn at(file: &str, source: &str, offset: usize, rule: Option<&str>, message: String) -> RuleFault {
        let before = &source[..source.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        RuleFault {
            file: file.to_owned(),
            line: before.matches('\n').count() + 1,
            column: before[start..].chars().count() + 1,
            rule: rule.map(str::to_owned),
            text: source[start..].lines().next().unwrap_or_default().to_owned(),
            message,
        }
    }

    pub(super) fn unreadable(file: &str, message: String) -> RuleFault {
        RuleFault { file: file.to_owned(), line: 0, column: 0, rule: None, text: String::new(), message }
    }
}

impl fmt::Display for RuleFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// How much of a long line is shown on each side of the fault.
        const CONTEXT: usize = 80;
        if self.line == 0 {
            return write!(f, "{}: {}", self.file, self.message);
        }
        write!(f, "{}:{}:{}: ", self.file, self.line, self.column)?;
        if let Some(rule) = &self.rule {
            write!(f, "rule `{rule}`: ")?;
        }
        let indent = self.text.chars().take_while(|c| c.is_whitespace()).count().min(self.column - 1);
        let skipped = indent.max((self.column - 1).saturating_sub(CONTEXT));
        let shown: String = self.text.chars().skip(skipped).take(2 * CONTEXT).collect();
        write!(f, "{}\n    {shown}\n    {:>width$}", self.message, "^", width = self.column - skipped)
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.into_iter().map(|candidate| (strsim::damerau_levenshtein(name, candidate), candidate));
    scored.min().filter(|(distance, _)| *distance <= 1 + name.len() / 3).map(|(_, candidate)| candidate)
}

/// `did you mean ...?`, or failing that `otherwise`.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    nearest(name, candidates).map_or_else(|| otherwise.to_owned(), |near| format!("did you mean `{near}`?"))
}

/// The message of a panic over a built-in rule.
pub(super) const FAULT: &str = "the crate was built with a faulty rule file; `cargo test` says where";
