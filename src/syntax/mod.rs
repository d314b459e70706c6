//! Readers and printers. Both go through [`Tree`], a formula as it is written.

mod decode;
mod file;
mod greek;
mod meaning;
mod print;
mod read;
mod spelling;
#[cfg(test)]
mod tests;
mod tree;

pub use decode::decode;
pub use file::{Entry, ExpressionFile};
pub use meaning::{Meaning, RealRoots};
pub use print::infix;
pub use read::{Problem, SyntaxError, read_condition, read_expression, read_facts, read_formula};
pub use spelling::Spelling;
pub use tree::{Operator, Tree};
