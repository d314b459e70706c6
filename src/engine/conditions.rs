//! What an answer assumes of its parameters: that it does not divide by zero where the input did not.

use crate::syntax;
use crate::term::{Term, TermSet, Terms, View};

/// The expressions in parameters alone that `term` divides by.
fn divisors(term: Term, variables: &[Term]) -> TermSet {
    let mut found = TermSet::default();
    term.walk(|part| {
        if let View::Power([base, exponent]) = part.view()
            && exponent.as_number().is_some_and(|power| power.is_negative())
        {
            let is_parameter = |base: &Term| base.has_symbols() && variables.iter().all(|&x| base.is_free_of(x));
            let bases = base.factors().iter().map(|factor| factor.base()).filter(is_parameter);
            found.extend(bases.map(|base| if base.looks_negative() { (-base).distributed() } else { base }));
        }
        part.has_symbols() && part.bound_symbol().is_none()
    });
    found
}

/// The conditions under which `result` stands for `input`, such as `n != -1`.
pub fn conditions(input: Term, result: Term, variables: &[Term]) -> Vec<String> {
    let mut needed: Terms = divisors(result, variables).into_iter().collect();
    if !needed.is_empty() {
        let given = divisors(input, variables);
        needed.retain(|divisor| !given.contains(divisor));
    }
    needed.sort_unstable();
    let state = |divisor: Term| match divisor.terms() {
        [number, rest] if number.as_number().is_some() => {
            let value = -*number / Term::number(rest.coefficient().clone());
            format!("{} != {}", syntax::infix(rest.without_coefficient()), syntax::infix(value))
        }
        _ => format!("{} != 0", syntax::infix(divisor)),
    };
    needed.into_iter().map(state).collect()
}
