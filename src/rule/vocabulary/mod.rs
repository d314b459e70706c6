//! The words that guards and templates may use. They do algebra only: none returns an antiderivative.
//!
//! `docs/vocabulary.md` is generated from these tables. `build.rs` reads their source, so each usage is a literal.

mod arcs;
mod circle;
mod composition;
mod exponentials;
mod intervals;
mod jumps;
mod kinds;
mod lists;
mod low_degree;
mod numbers;
mod polynomials;
mod quotients;
mod radicals;
mod singular_points;
mod structure;
#[cfg(test)]
mod tests;
mod word;

pub use kinds::{function_kind, functions_acting_on, uses};
pub use radicals::over_root;
pub use word::{Meaning, Word, named};

use crate::term::Term;

/// The tables, each under its heading in the documentation.
const TABLES: &[(&str, &[Word])] = &[
    // One a line.
    ("Numbers and signs", numbers::WORDS),
    ("Lists", lists::WORDS),
    ("The structure of a term", structure::WORDS),
    ("Arcs", arcs::WORDS),
    ("Functions of the sine and cosine", circle::WORDS),
    ("Polynomials", polynomials::WORDS),
    ("Zeros of polynomials", low_degree::WORDS),
    ("Rational functions", quotients::WORDS),
    ("Inner functions", composition::WORDS),
    ("Exponentials", exponentials::WORDS),
    ("Radicals and symbolic powers", radicals::WORDS),
    ("Singular points", singular_points::WORDS),
    ("Jumps", jumps::WORDS),
    ("Definite integrals", intervals::WORDS),
];

pub fn words() -> impl Iterator<Item = &'static Word> {
    TABLES.iter().flat_map(|(_, words)| *words)
}

/// The term, if it is a symbol and so can serve as a variable.
fn variable(term: Term) -> Option<Term> {
    term.is_symbol().then_some(term)
}
