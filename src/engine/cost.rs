//! What makes one form of a result better than another.

use crate::term::{Function, Term, View};

/// The written size, raised for what users would rather not see.
pub fn cost(term: Term) -> u64 {
    let is_exotic = term.functions() & (Function::IMAGINARY_BIT | Function::RootSum.bit()) != 0;
    let mut cost = u64::from(term.size()) * if is_exotic { 4 } else { 1 };
    if term.functions() & Function::NAMED_BIT != 0 {
        term.walk(|part| {
            cost += if matches!(part.view(), View::Named(..)) { 1000 } else { 0 };
            part.functions() & Function::NAMED_BIT != 0
        });
    }
    cost
}

/// Whether `answer` needs no better from a later stage: it brings in no function without a definition.
pub fn settles(answer: Term, integral: Term) -> bool {
    answer.functions() & !integral.functions() & Function::NAMED_BIT == 0
}
