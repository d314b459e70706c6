//! Products of powers of polynomials, such as `x^m*sqrt(a + b*x)/(c + d*x)^3`, and sums of them.
//!
//! A radical `y` is treated formally, through `y'/y` and `y^n` alone. No branch is ever chosen, so results hold
//! for either sign and keep the radicals that they were given.
//!
//! - `product` reads and writes a [`PowerProduct`]; `reduction` takes out its exact part; `roots` finds its radical.
//! - `conjugates` splits other expressions into such products, and `exponents` looks at the powers of the variable.
//! - `approximation` finds rational functions that follow a root closely; `torsion` says where none can.
//! - `branch_points` finds where a product branches, and `zeros` the zeros of a radicand.

mod approximation;
mod branch_points;
mod conjugates;
mod exponents;
mod product;
mod radicands;
mod reduction;
mod roots;
#[cfg(test)]
mod tests;
mod torsion;
mod zeros;

pub use approximation::{rational_in, root_with_contact};
pub use conjugates::separate_radicals;
pub use exponents::{distribute_powers, exponents, split_power};
pub use product::PowerProduct;
pub use radicands::{has_distinct_radicands, has_simple_roots, leaves_remainder, lies_on_conic};
