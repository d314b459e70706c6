//! Exact algebra on terms: expanding, factoring, dividing, and partial fractions.
//!
//! From the bottom up:
//! - `integers`: sparse polynomials with whole coefficients, and their greatest common divisors;
//! - `factoring`: their irreducible factors;
//! - `field`: [`Fraction`], a rational function of all the symbols and other kernels, which stays factored;
//! - [`Polynomial`] and [`Rational`]: functions of one variable with such coefficients;
//! - `radicals`: [`PowerProduct`], a rational function times roots, symbolic powers and exponentials;
//! - [`expand`], [`factor`], [`together`] and [`compact`], from term to term;
//! - `inequalities`: [`Region`], the values of the parameters that meet some conditions, and what those imply.

mod arcs;
mod cartesian;
mod circle;
mod composition;
mod factoring;
mod field;
mod forms;
mod harmonics;
mod inequalities;
mod integers;
mod large_exponent;
mod linear_combination;
mod local_constant;
mod low_degree;
mod partial_fractions;
mod polynomial;
mod radicals;
mod rational;
mod residues;
mod spectrum;
#[cfg(test)]
mod tests;
mod tower;

pub use arcs::{arcs, plain_arcs};
pub use cartesian::{cartesian, square_root_parts};
pub use circle::{Coordinate, Parity, locally_constant_factor, parity};
pub use composition::{common_exponentials, function_of, inner_functions, square_ratio};
pub use field::{Field, Fraction, expand, like_parts};
pub use forms::{coefficients, compact, factor, monomials, root, together};
pub use harmonics::harmonics;
pub use inequalities::{Condition, Point, Region, Signs, crossings, degeneracies, divisors};
pub use large_exponent::with_symbolic_exponent;
pub use linear_combination::{Parts, linear_parts, recombine};
pub use local_constant::local_constant;
pub use low_degree::{centre, even_quartic, pencil_squares, quadratic_factors};
pub use polynomial::Polynomial;
pub use radicals::{
    PowerProduct, distribute_powers, exponents, has_distinct_radicands, has_simple_roots, leaves_remainder,
    lies_on_conic, rational_in, root_with_contact, separate_radicals, split_power,
};
pub use rational::{Factor, Rational};
pub use residues::SimplePoles;
pub use spectrum::{Harmonic, spectrum};
pub use tower::exact_part;
