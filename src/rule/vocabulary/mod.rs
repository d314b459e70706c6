//! The words that guards and templates may use. They do algebra only: none returns an antiderivative.
//!
//! `docs/vocabulary.md` is generated from these tables.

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

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub use kinds::{function_kind, functions_acting_on, uses};
pub use lists::WRITTEN_FACTORS;
pub use radicals::over_root;

use crate::term::{Term, Terms};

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

pub struct Word {
    /// How it is written, such as `linear(u, x, a, b)`.
    pub usage: &'static str,
    pub doc: &'static str,
    pub meaning: Meaning,
}

/// What a word does with its inputs. Their number is checked when a rule is loaded; their kind is not.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// Gives a value, or `None` where it does not apply, and then neither does the rule.
    Value(fn(&[Term]) -> Option<Term>),
    /// A guard.
    Test(fn(&[Term]) -> bool),
    /// A guard that finds this many results, which its last arguments match as patterns.
    Binding(usize, fn(&[Term]) -> Option<Terms>),
}

impl Word {
    pub const fn value(usage: &'static str, doc: &'static str, compute: fn(&[Term]) -> Option<Term>) -> Word {
        Word { usage, doc, meaning: Meaning::Value(compute) }
    }

    pub const fn test(usage: &'static str, doc: &'static str, test: fn(&[Term]) -> bool) -> Word {
        Word { usage, doc, meaning: Meaning::Test(test) }
    }

    pub const fn binding(
        usage: &'static str,
        results: usize,
        doc: &'static str,
        find: fn(&[Term]) -> Option<Terms>,
    ) -> Word {
        Word { usage, doc, meaning: Meaning::Binding(results, find) }
    }

    pub fn name(&self) -> &'static str {
        self.usage.split_once('(').map_or(self.usage, |(name, _)| name)
    }

    /// How it is written, and what that means.
    pub fn explained(&self) -> String {
        format!("`{}`: {}", self.usage, self.doc)
    }

    pub fn arity(&self) -> usize {
        self.usage.matches(',').count() + 1
    }

    pub fn inputs(&self) -> usize {
        self.arity() - if let Meaning::Binding(results, _) = self.meaning { results } else { 0 }
    }
}

pub fn words() -> impl Iterator<Item = &'static Word> {
    TABLES.iter().flat_map(|(_, words)| *words)
}

/// The words of this name, which differ in their number of arguments or in their meaning.
pub fn named(name: &str) -> impl Iterator<Item = &'static Word> + use<> {
    static BY_NAME: OnceLock<FxHashMap<&str, Vec<&Word>>> = OnceLock::new();
    let by_name = BY_NAME.get_or_init(|| {
        let mut by_name = FxHashMap::<&str, Vec<&Word>>::default();
        words().for_each(|word| by_name.entry(word.name()).or_default().push(word));
        by_name
    });
    by_name.get(name).into_iter().flatten().copied()
}

/// The term, if it is a symbol and so can serve as a variable.
fn variable(term: Term) -> Option<Term> {
    term.is_symbol().then_some(term)
}
