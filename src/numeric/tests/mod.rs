//! Tests of evaluation and checking, and of the term layer by means of them.

mod checking;
mod properties;
mod values;

use crate::syntax::read_formula;
use crate::term::Term;

fn term(text: &str) -> Term {
    read_formula(text).unwrap().to_term().unwrap()
}
