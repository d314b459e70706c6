//! Rules: the RON format, loading, patterns, guards, templates and the index.
//!
//! A file is read into [`format`] records, mirrored, and compiled to a [`Program`]. Applying a rule matches its
//! pattern, proves its guards with backtracking, and builds its template. `docs/rule-language.md` is the reference.

mod apply;
mod compile;
mod fault;
mod features;
mod folding;
mod format;
mod function;
mod index;
mod lazy;
mod load;
mod loaded;
mod mirror;
pub mod program;
mod set;
mod signature;
mod stage;
mod stored;
#[cfg(test)]
mod tests;
pub mod vocabulary;
mod working;

pub use apply::{Classes, Host, PlainHost};
pub use fault::{RuleError, RuleFault, suggestion};
pub use features::{Demands, Features, Place};
pub use format::{Method, Stage};
pub use function::statement::Statement;
pub use function::{DeclaredFunction, declarations};
pub use index::Index;
pub use loaded::Rule;
pub use program::Family;
pub use set::RuleSet;
pub use working::{Clause, Mark, Sentence, Working, equation, sentence};
