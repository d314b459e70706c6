//! Readers and printers.

mod tree;

pub use tree::{Operator, Tree};
