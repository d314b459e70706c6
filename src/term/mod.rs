//! Hash-consed terms in normal form, exact numbers, substitution and derivatives.
//!
//! Every constructor normalises, using only laws that hold on principal branches for either sign.
//! Sums and products are flat and ordered, a difference is a sum, and a quotient is a power.
//! `exp(u)` is `e^u`, `sqrt(u)` is `u^(1/2)`, and `sec`, `csc`, `cot` (and their hyperbolic forms)
//! are the reciprocals of `cos`, `sin` and `tan`.

mod boundary;
pub mod budget;
mod call;
mod cancel;
mod declared;
mod derivative;
mod elementary;
mod function;
mod hashing;
mod measure;
mod number;
mod operands;
mod operators;
mod order;
mod plateaus;
mod power;
mod product;
mod radical;
mod seen;
mod sign;
mod sorting;
pub mod stack;
mod store;
mod sum;
mod traverse;

pub use boundary::{Abort, guarded, isolated};
pub use cancel::cancellable;
pub use declared::{Declaration, Declarations, Fact, Formulas, Notation, ORDER};
pub use elementary::{Family, Function, Parity, Reality};
pub use function::Constant;
pub use hashing::portable_hash;
pub use number::{Number, small_gcd};
pub use seen::Seen;
pub use sign::{Sign, assume_sign, assumed_signs};
pub use sorting::Order;
pub use store::{Term, TermMap, TermSet, View, local, scope};

/// A short list of terms that stays off the heap.
pub type Terms = smallvec::SmallVec<[Term; 8]>;
