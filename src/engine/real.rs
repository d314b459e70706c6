//! Making an antiderivative real on the whole domain of its integrand, with `log(abs(u))` for `log(u)`.

use crate::algebra::compact;
use crate::numeric::{Verdict, check_equal};
use crate::term::{Function, Term};

/// The answer with each logarithm that is a term of it made real, which changes it by locally constant amounts.
pub fn with_real_logarithms(answer: Term, integrand: Term, x: Term) -> Term {
    let (factor, kernel) = answer.split_free(x);
    if kernel.is_sum() {
        return factor * kernel.map_args(|term| with_real_logarithms(term, integrand, x));
    }
    let one = Term::integer(1);
    let (argument, weight) = match (kernel.function(), kernel.args()) {
        (Some(Function::Log), &[u]) => (u, one),
        (Some(Function::Atanh), &[u]) => (compact((one + u) / (one - u)), one / 2),
        (Some(Function::Acoth), &[u]) => (compact((u + 1) / (u - 1)), one / 2),
        _ => return answer,
    };
    let modulus = argument.apply(Function::Abs);
    // Adding the integrand to both sides confines a comparison to its domain.
    let agree = |a: Term, b: Term| check_equal(integrand + a, integrand + b) == Verdict::Passed;
    let is_real = agree(Term::integer(0), (modulus + argument) * (modulus - argument));
    if is_real && !agree(modulus, argument) { factor * weight * modulus.apply(Function::Log) } else { answer }
}
