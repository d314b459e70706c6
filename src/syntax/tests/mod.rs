//! Tests of the readers and printers together.

mod printing;
mod reading;

use super::read_expression;
use crate::term::Term;

fn term(text: &str) -> Term {
    read_expression(text).unwrap_or_else(|error| panic!("{text}: {error}")).to_term().unwrap()
}
