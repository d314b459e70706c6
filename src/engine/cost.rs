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
    let mut calls = 0_u64;
    if term.functions() & Function::UNDEFINED_BIT != 0 {
        term.walk(|part| {
            let is_undefined = part.functions() & Function::UNDEFINED_BIT != 0;
            calls += u64::from(is_undefined && matches!(part.view(), View::Named(..)));
            is_undefined
        });
    }
    weight(term) + UNDEFINED_CALL * calls.saturating_sub(1)
}

/// The cost with all calls of functions with no definition counted as one, so that among them size decides.
pub fn weight(term: Term) -> u64 {
    let functions = term.functions();
    let is_exotic = functions & (Function::IMAGINARY_BIT | Function::RootSum.bit()) != 0;
    let rank = RANKS.iter().rfind(|(bit, _)| functions & bit != 0).map_or(0, |(_, added)| *added);
    let undefined = if functions & Function::UNDEFINED_BIT != 0 { UNDEFINED_CALL } else { 0 };
    u64::from(term.size()) * if is_exotic { 4 } else { 1 } + rank + undefined
}

/// Whether `answer` needs no better from a later stage: it brings in no function without a definition.
pub fn settles(answer: Term, integral: Term) -> bool {
    answer.functions() & !integral.functions() & Function::UNDEFINED_BIT == 0
}
