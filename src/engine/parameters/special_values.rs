//! An antiderivative at the values of its parameters that its conditions exclude, such as that of `x^n` for `n = -1`.

use super::assumptions::Facts;
use super::conditions;
use crate::algebra::{Condition, Signs};
use crate::engine::rewrite::as_integral;
use crate::engine::solution::OtherCase;
use crate::engine::{Ending, Solution};
use crate::numeric::{Curve, sample_values};
use crate::term::{Term, budget};

/// Each case is a new integration, so only integrands as short as those of a table get them.
const MAX_SIZE: u32 = 14;
const WORK_FOR_A_CASE: u64 = 200_000;

/// Whether machine floats give the integrand a value. With `acoth(0)` or `0^p` in it, the check would find that it has
/// none only at its highest precision.
fn has_values(integrand: Term, x: Term) -> bool {
    let mut parameters = integrand.symbols();
    parameters.retain(|symbol| *symbol != x);
    let is_bounded = |mut curve: Curve| [0.37, 1.61].iter().any(|&at| curve.encloses_zero(at, at).is_some());
    let mut has_power_of_zero = false;
    integrand.walk(|part| {
        has_power_of_zero |= part.base().is_zero() && !part.is_zero();
        !has_power_of_zero
    });
    let samples = sample_values(&parameters, 2);
    !has_power_of_zero && samples.iter().any(|sample| Curve::new(integrand, x, sample).is_none_or(is_bounded))
}

/// The cases in which one of `excluded` is zero.
pub fn other_cases(input: Term, excluded: &[Term], facts: &Facts, solve: impl Fn(Term) -> Solution) -> Vec<OtherCase> {
    let mut cases = Vec::new();
    if excluded.is_empty() || as_integral(input).is_none_or(|(integrand, _)| integrand.size() > MAX_SIZE) {
        return cases;
    }
    for zero in excluded.iter().flat_map(|&term| facts.region.nonzero_conditions(term)).map(Condition::term) {
        let Some((symbol, value)) = facts.region.solve(zero) else { continue };
        let special = input.substitute(symbol, value);
        if !as_integral(special).is_some_and(|(integrand, x)| has_values(integrand, x)) {
            continue;
        }
        let solution = budget::within(WORK_FOR_A_CASE, || solve(special));
        let Some(solution) = solution.ok().filter(|own| own.ending == Ending::Solved && own.is_verified) else {
            continue;
        };
        let equation = conditions::written(&[Condition::sign(zero, Signs::ZERO)]);
        let main = OtherCase { result: Some(solution.result), conditions: solution.conditions };
        for case in [main].into_iter().chain(solution.other_cases) {
            // Two equations lead to one case in either order.
            if case.conditions.is_empty() || cases.iter().all(|known: &OtherCase| known.result != case.result) {
                cases.push(OtherCase { conditions: [&equation[..], &case.conditions].concat(), ..case });
            }
        }
    }
    cases
}
