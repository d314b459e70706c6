//! A term in two parts: real and imaginary, or without and with a square root.

use super::expand;
use crate::term::Function::*;
use crate::term::{Constant, Function, Number, Term, Terms, View};

/// Higher whole powers of a complex number are not multiplied out.
const MAX_POWER: i64 = 16;

type Pair = [Term; 2];

/// The real and the imaginary part. `is_real` vouches for the subterms that do not hold `I`.
pub fn cartesian(term: Term, is_real: &dyn Fn(Term) -> bool) -> Option<Pair> {
    let (zero, one) = (Term::integer(0), Term::integer(1));
    if term.functions() & Function::IMAGINARY_BIT == 0 {
        return is_real(term).then_some([term, zero]);
    }
    let of = |part: Term| cartesian(part, is_real);
    let times = |[a, b]: Pair, [c, d]: Pair| [a * c - b * d, a * d + b * c];
    let norm = |[a, b]: Pair| a.powi(2) + b.powi(2);
    let polar = |modulus: Term, angle: Term| [modulus * angle.apply(Cos), modulus * angle.apply(Sin)];
    let angle = |[a, b]: Pair| Term::call(Atan2, &[b, a]);
    Some(match term.view() {
        View::Constant(Constant::I) => [zero, one],
        View::Sum(terms) => {
            terms.iter().try_fold([zero, zero], |[a, b], &next| of(next).map(|[c, d]| [a + c, b + d]))?
        }
        View::Product(factors) => {
            factors.iter().try_fold([one, zero], |product, &next| Some(times(product, of(next)?)))?
        }
        View::Power(&[base, exponent]) if let Some(count) = exponent.as_i64().filter(|n| n.abs() <= MAX_POWER) => {
            let [a, b] = of(base)?;
            let power =
                (0..count.abs()).fold([one, zero], |power, _| times(power, [a, b * count.signum()]).map(expand));
            if count < 0 { power.map(|part| part * norm([a, b]).powi(count)) } else { power }
        }
        View::Power(&[base, exponent]) => match (of(base)?, of(exponent)?) {
            ([_, b], [c, d]) if b.is_zero() && base.sign().is_some_and(|sign| sign.as_i64() > 0) => {
                polar(base.pow(c), d * base.apply(Log))
            }
            (base, [c, d]) if d.is_zero() => polar(norm(base).pow(c / 2), c * angle(base)),
            _ => return None,
        },
        View::Call(function, &[u]) => match (function, of(u)?) {
            (Abs, u) => [norm(u).sqrt(), zero],
            (Log, u) => [norm(u).apply(Log) / 2, angle(u)],
            (Sin, [a, b]) => [a.apply(Sin) * b.apply(Cosh), a.apply(Cos) * b.apply(Sinh)],
            (Cos, [a, b]) => [a.apply(Cos) * b.apply(Cosh), -a.apply(Sin) * b.apply(Sinh)],
            (Sinh, [a, b]) => [a.apply(Sinh) * b.apply(Cos), a.apply(Cosh) * b.apply(Sin)],
            (Cosh, [a, b]) => [a.apply(Cosh) * b.apply(Cos), a.apply(Sinh) * b.apply(Sin)],
            _ => return None,
        },
        _ => return None,
    })
}

/// `[a, b, c]` with `sum = a + b*sqrt(c)`, for the largest radicand `c` that `is_wanted` and is a factor of a term.
pub fn square_root_parts(sum: Term, is_wanted: impl Fn(Term) -> bool) -> Option<[Term; 3]> {
    if sum.functions() & Function::RADICAL_BIT == 0 {
        return None;
    }
    let is_root = |factor: &&Term| {
        factor.exponent().as_number().is_some_and(|power| power.denominator() == Number::from(2))
            && is_wanted(factor.base())
    };
    let roots = sum.terms().iter().flat_map(|term| term.factors().iter().filter(is_root));
    let radicand = roots.map(|root| root.base()).max_by_key(|radicand| radicand.size())?;
    let holds_root = |term: &Term| term.factors().iter().filter(is_root).any(|root| root.base() == radicand);
    let (with, without): (Terms, Terms) = sum.terms().iter().copied().partition(holds_root);
    Some([Term::sum(without), Term::sum(with.into_iter().map(|term| term / radicand.sqrt())), radicand])
}
