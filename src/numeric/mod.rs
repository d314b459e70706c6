//! Evaluation with error bounds, and what rests on it: checking an answer, testing for zero, quadrature.
//!
//! Terms are compiled to a [`tape`], on which derivatives are taken in forward mode. A tape runs in machine
//! floats first, and at higher precision only where the error bound leaves a question open.

mod agreement;
mod arithmetic;
mod compare;
mod compile;
mod crossings;
mod declared;
mod differentiate;
mod impulses;
mod kernels;
mod machine;
mod mismatch;
mod pieces;
mod points;
mod quadrature;
mod region;
mod residues;
mod sheets;
mod tape;
#[cfg(test)]
mod tests;
mod value;
mod zero;

pub use compare::{Verdict, check_antiderivative, check_equal, check_where_real};
pub use kernels::is_kernel;
pub use mismatch::rounded;
pub use mismatch::rounded_complex;
pub use points::Random;
pub use quadrature::{Area, quadrature};
pub use value::{Curve, sample_values, sign_of, value_at};
pub use zero::is_zero;
