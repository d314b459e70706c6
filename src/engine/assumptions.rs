//! Facts that the user states about parameters.

use crate::syntax::{self, Operator, Tree};
use crate::term::{Sign, Term, assume_sign};

/// A comparison between two expressions.
#[derive(Clone)]
pub struct Assumption {
    operator: Operator,
    sides: [Tree; 2],
}

impl Assumption {
    /// Reads a comparison such as `a > 0`.
    pub fn read(text: &str) -> Result<Assumption, String> {
        use Operator::*;
        match syntax::read_condition(text).map_err(|error| error.message)? {
            Tree::Operation(operator @ (Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual), sides) => {
                Ok(Assumption { operator, sides: sides.try_into().map_err(|_| "compare two expressions".to_owned())? })
            }
            _ => Err("write a comparison, such as `a > 0`, `n != -1` or `n = 2`".into()),
        }
    }

    /// The left side less the right.
    pub(super) fn difference(&self) -> Option<Term> {
        Some(self.sides[0].to_term()? - self.sides[1].to_term()?)
    }

    /// Puts the assumption in force for the scope, and returns `term` as the assumption leaves it.
    pub(super) fn impose(&self, term: Term) -> Option<Term> {
        match self.operator {
            Operator::Greater | Operator::GreaterOrEqual => assume_sign(self.difference()?, Sign::Positive),
            Operator::Less | Operator::LessOrEqual => assume_sign(self.difference()?, Sign::Negative),
            Operator::Equal => {
                let (left, right) = (self.sides[0].to_term()?, self.sides[1].to_term()?);
                return Some(term.replace(|part| (part == left).then_some(right)));
            }
            _ => {}
        }
        Some(term)
    }
}
