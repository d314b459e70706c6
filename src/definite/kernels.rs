//! Seeing a term as a rational function of one inner function.

use crate::algebra::{expand, together};
use crate::term::Function::*;
use crate::term::{Constant, Number, Term, Terms, View};

/// Higher multiples of the common argument give polynomials that could not be solved anyway.
const MAX_MULTIPLE: i64 = 24;

/// The largest subterms that depend on `x` other than by sums, products and whole powers.
pub fn kernels(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        let is_rational = match part.view() {
            View::Power([_, exponent]) => exponent.is_integer(),
            view => matches!(view, View::Sum(_) | View::Product(_)),
        };
        found.extend((!is_rational && !part.is_free_of(x)).then_some(part));
        is_rational
    });
    found
}

/// The numerator of `term` over a common denominator.
pub fn numerator(term: Term) -> Term {
    let is_above = |factor: &Term| !factor.exponent().as_number().is_some_and(Number::is_negative);
    Term::product(together(term).factors().iter().copied().filter(is_above))
}

/// A term whose kernels are all circular, or all exponential, in multiples of one argument, as a rational
/// function of `unknown`; and the tangent or exponential that `unknown` stands for.
pub fn rationalised(term: Term, x: Term, unknown: Term) -> Option<(Term, Term)> {
    let kernels = kernels(term, x);
    let is_circular = |kernel: &Term| matches!(kernel.function(), Some(Sin | Cos | Tan));
    let circular = is_circular(kernels.first()?);
    let argument = |kernel: &Term| match kernel.view() {
        _ if is_circular(kernel) != circular => None,
        View::Call(Sin | Cos | Tan | Sinh | Cosh | Tanh, &[u]) => Some(u),
        View::Power(&[base, u]) if base.is_free_of(x) => Some(u * base.apply(Log)),
        _ => None,
    };
    let arguments: Terms = kernels.iter().map(argument).collect::<Option<_>>()?;
    let ratios = arguments.iter().map(|&u| together(u / arguments[0]).as_number().cloned());
    let ratios: Vec<_> = ratios.collect::<Option<_>>()?;
    let step = ratios.iter().fold(Number::ONE, |step, ratio| step.gcd(ratio));
    let mut values = Terms::new();
    for (kernel, ratio) in kernels.iter().zip(&ratios) {
        let multiple = (ratio * &step.recip()?).to_i64().filter(|multiple| multiple.abs() <= MAX_MULTIPLE)?;
        let (sine, cosine) =
            if circular { circular_pair(unknown, multiple) } else { hyperbolic_pair(unknown, multiple) };
        values.push(match kernel.function() {
            Some(Sin | Sinh) => sine,
            Some(Cos | Cosh) => cosine,
            Some(_) => sine / cosine,
            None => unknown.powi(multiple),
        });
    }
    let rational = term.replace(|part| kernels.iter().position(|&kernel| kernel == part).map(|place| values[place]));
    let unit = arguments[0].scale(&step);
    Some((rational, if circular { (unit / 2).apply(Tan) } else { unit.exp() }))
}

/// The sine and cosine of `multiple*u`, from `t = tan(u/2)`.
fn circular_pair(t: Term, multiple: i64) -> (Term, Term) {
    let i = Term::constant(Constant::I);
    let [forwards, backwards] = [i, -i].map(|i| expand((i * t + 1).powi(2 * multiple.abs())));
    let norm = (t.powi(2) + 1).powi(multiple.abs()) * 2;
    (expand((backwards - forwards) * i) * multiple.signum() / norm, (forwards + backwards) / norm)
}

/// The hyperbolic sine and cosine of `multiple*u`, from `t = exp(u)`.
fn hyperbolic_pair(t: Term, multiple: i64) -> (Term, Term) {
    ((t.powi(multiple) - t.powi(-multiple)) / 2, (t.powi(multiple) + t.powi(-multiple)) / 2)
}
