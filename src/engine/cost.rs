//! What makes one form of a result better than another.

use crate::term::{Function, Term, View};

/// What a function of each rank adds, however often it occurs: more than the size of any answer that is worth reading.
const RANKS: [(u64, u64); 3] =
    [(Function::SPECIAL_BIT, 10_000), (Function::HYPERGEOMETRIC_BIT, 100_000), (Function::APPELL_BIT, 1_000_000)];
/// What each call of a function with no definition adds.
const UNDEFINED_CALL: u64 = 10_000_000;

/// The written size, raised for what users would rather not see. Elementary forms are cheapest, then those with
/// special functions, hypergeometric ones, Appell's, and functions with no definition.
pub fn cost(term: Term) -> u64 {
    let functions = term.functions();
    let is_exotic = functions & (Function::IMAGINARY_BIT | Function::RootSum.bit()) != 0;
    let mut cost = u64::from(term.size()) * if is_exotic { 4 } else { 1 };
    if functions & Function::NAMED_BIT != 0 {
        cost += RANKS.iter().rfind(|(bit, _)| functions & bit != 0).map_or(0, |(_, added)| *added);
        term.walk(|part| {
            let is_undefined = part.functions() & Function::UNDEFINED_BIT != 0;
            cost += if is_undefined && matches!(part.view(), View::Named(..)) { UNDEFINED_CALL } else { 0 };
            is_undefined
        });
    }
    cost
}

/// Whether `answer` needs no better from a later stage: it brings in no function without a definition.
pub fn settles(answer: Term, integral: Term) -> bool {
    answer.functions() & !integral.functions() & Function::UNDEFINED_BIT == 0
}
