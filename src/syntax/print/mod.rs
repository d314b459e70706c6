//! The printers. A term is first laid out as a [`Tree`] in textbook order, which each notation then spells.

mod declared;
mod infix;
mod layout;
mod sexp;
mod typeset;

use super::{Operator, Tree};
use crate::term::{Term, View};
use layout::lay_out;

/// Plain text that reads back as the same term.
pub fn infix(term: Term) -> String {
    match term.view() {
        View::Symbol(name) => name.to_owned(),
        _ if let Some(whole) = term.as_i64() => whole.to_string(),
        _ => infix::spell(&lay_out(term)),
    }
}

/// How tightly a formula holds together, from the loosest. A part looser than its place allows gets brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Signed,
    Product,
    Power,
    Atom,
}

impl Level {
    fn of(tree: &Tree) -> Level {
        match tree {
            Tree::Number(number) if number.is_negative() => Level::Signed,
            Tree::Number(number) if !number.is_integer() => Level::Product,
            Tree::Operation(operator, _) => match operator {
                Operator::Or => Level::Or,
                Operator::And => Level::And,
                Operator::Not => Level::Not,
                Operator::Add => Level::Sum,
                Operator::Negate => Level::Signed,
                Operator::Multiply => Level::Product,
                Operator::Power => Level::Power,
                Operator::Index | Operator::Apply => Level::Atom,
                _ => Level::Comparison,
            },
            _ => Level::Atom,
        }
    }

    /// The level that the operands of a comparison or a logical operator at this level must have.
    fn of_operands(self) -> Level {
        match self {
            Level::Or => Level::And,
            Level::And | Level::Not => Level::Not,
            _ => Level::Sum,
        }
    }
}

/// The factors above and below the line of a product.
fn split_quotient(factors: &[Tree]) -> (Vec<&Tree>, Vec<&Tree>) {
    let above = factors.iter().filter(|factor| factor.as_divisor().is_none());
    (above.collect(), factors.iter().filter_map(Tree::as_divisor).collect())
}
