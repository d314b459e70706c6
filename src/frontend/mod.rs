//! What the command line, the Python package and the web page share: sessions, and their results in each format.

pub mod format;
mod input;
pub mod report;
mod rules;
mod session;
pub mod style;
mod tally;

pub use input::{Input, is_standard_input};
pub use rules::{NEW_RULES, Subject, load_rules, rule_json};
pub use session::{Finished, Session};
pub use tally::Tally;
