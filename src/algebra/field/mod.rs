//! The field of rational functions of *kernels*: symbols, and subterms that are not rational operations.
//!
//! A [`Field`] reads terms as [`Fraction`]s, which stay factored, and [`Fraction::to_term`] writes them back.

mod expand;
mod fraction;
mod read;
mod roots;
mod table;
mod write;

pub use expand::{expand, like_parts};
pub use fraction::Fraction;
pub use read::Field;
pub use table::{Atom, kernel_of, plain_variable};
pub use write::poly_to_term;
