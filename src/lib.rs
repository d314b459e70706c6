//! Symbolic integration by rewrite rules.

mod algebra;
mod numeric;
mod syntax;
mod term;
