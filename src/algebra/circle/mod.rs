//! Functions of one arc, circular or hyperbolic, written in terms of a single function of it.
//!
//! A [`Coordinate`] such as `t = sin(x)` has a *companion*, here `cos(x)`, whose square is rational in `t`.
//! Every rational function of the sine and cosine is then `even(t) + odd(t)*companion`.

mod coordinate;
mod parity;
mod radicals;
#[cfg(test)]
mod tests;

pub use coordinate::Coordinate;
pub use parity::{Parity, parity};
pub use radicals::locally_constant_factor;
