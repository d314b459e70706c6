//! Readers and printers. Both go through [`Tree`], a formula as it is written.

mod decode;
mod file;
mod greek;
mod print;
mod read;
#[cfg(test)]
mod tests;
mod tree;

pub use decode::decode;
pub use file::{Entry, ExpressionFile};
pub use print::infix;
pub use read::{
    SyntaxError, comparisons, doubtful_names, read_condition, read_expression, read_formula, read_integral,
    unknown_functions,
};
pub use tree::{Operator, Tree};
