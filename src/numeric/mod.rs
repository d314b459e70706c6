//! Evaluation with error bounds, and what rests on it: checking an answer, testing for zero, quadrature.
//!
//! Terms are compiled to a [`tape`], on which derivatives are taken in forward mode. A tape runs in machine
//! floats first, and at higher precision only where the error bound leaves a question open.

mod agreement;
mod arithmetic;
mod compare;
mod crossings;
mod kernels;
mod points;
mod quadrature;
mod region;
mod tape;
#[cfg(test)]
mod tests;
mod value;
mod zero;

pub use compare::verdict::{Verdict, rounded, rounded_complex};
pub use compare::{check_antiderivative, check_equal, check_where_real};
pub use kernels::is_kernel;
pub use points::Random;
pub use quadrature::{Area, quadrature};
pub use value::{Curve, sample_values, sign_of, value_at};
pub use zero::is_zero;
