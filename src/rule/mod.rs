//! Rules: the RON format, loading, patterns, guards, templates and the index.
//!
//! A file is read into [`format`] records, mirrored, and compiled to a [`Program`]. Applying a rule matches its
//! pattern, proves its guards with backtracking, and builds its template. `docs/rule-language.md` is the reference.

mod apply;
mod built_in;
mod compile;
mod declare;
mod evaluate;
mod fault;
mod format;
mod function;
mod index;
mod load;
mod matcher;
mod mirror;
pub mod program;
mod prove;
mod set;
mod shadow;
mod signature;
mod stage;
mod statement;
#[cfg(test)]
mod tests;
pub mod vocabulary;
mod working;

pub use apply::{Classes, Host};
pub use fault::{RuleError, RuleFault, suggestion};
pub use format::Method;
pub use format::Stage;
pub use function::{DeclaredFunction, declarations};
pub use index::Index;
pub use set::{Rule, RuleSet};
pub use statement::Statement;
pub use working::{Clause, Mark, Sentence, Working, equation, sentence};
