//! Polynomials in any number of variables with whole coefficients.

mod gcd;
mod int;
mod monomial;
mod poly;

pub use int::Int;
pub use monomial::{Monomial, Var};
pub use poly::IntPoly;
