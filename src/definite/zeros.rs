//! The exact real zeros of a term on an interval. Points that are not zeros may be listed too, which is harmless.

use std::cmp::Ordering;

use super::case::{Case, pi};
use super::constants::{self, shortest};
use super::kernels::{kernels, numerator, rationalised};
use crate::algebra::{Polynomial, coefficients, factor};
use crate::numeric::Curve;
use crate::term::Function::{self, *};
use crate::term::{Number, Term, View, budget};

/// The most periods of a wave that are followed.
const MAX_PERIODS: f64 = 1000.0;
/// How many are followed where there are more than that, in the hope of finding a pole.
const SAMPLE_PERIODS: f64 = 3.0;
/// Beyond this, floats cannot tell one period from the next.
const MAX_COUNT: f64 = 1e10;
const RANGE_SAMPLES: i32 = 64;

pub struct Zeros<'a> {
    pub case: &'a Case,
    pub x: Term,
    /// The interval at the witness, in ascending order.
    pub range: (f64, f64),
    pub found: Vec<Term>,
}

/// `None` means that some zeros may be missing.
type Complete = Option<()>;

/// Does every search, even after one has failed.
fn all(searches: impl Iterator<Item = Complete>) -> Complete {
    searches.fold(Some(()), Option::and)
}

impl Zeros<'_> {
    pub fn solve(&mut self, term: Term) -> Complete {
        budget::spend(20);
        let x = self.x;
        if term.is_free_of(x) {
            return Some(());
        }
        let constant = Term::sum(term.terms().iter().copied().filter(|part| part.is_free_of(x)));
        if term.is_sum() && term.sign().is_some() && self.case.nonzero(constant).is_some() {
            return Some(());
        }
        let factored = factor(term);
        all(factored.factors().iter().filter(|factor| !factor.is_free_of(x)).map(|&factor| match factor.view() {
            View::Power(_) if factor.exponent().as_number().is_some_and(Number::is_negative) => Some(()),
            View::Power(&[base, _]) => self.solve(base),
            View::Sum(_) => self.solve_sum(factor),
            _ => self.invert(factor, Term::integer(0)),
        }))
    }

    fn solve_sum(&mut self, sum: Term) -> Complete {
        let (kernels, unknown) = (kernels(sum, self.x), (sum + self.x.exp()).fresh_symbol());
        if let [kernel] = kernels[..] {
            return self.solve_polynomial(sum.replace(|part| (part == kernel).then_some(unknown)), unknown, kernel);
        }
        if let Some(&kernel) = kernels.iter().find(|kernel| matches!(kernel.function(), Some(Abs | Sign))) {
            let u = if kernel.function() == Some(Abs) { kernel.args()[0] } else { Term::integer(1) };
            return all([u, -u]
                .into_iter()
                .map(|side| self.solve(sum.replace(|part| (part == kernel).then_some(side)))));
        }
        if let Some(radicand) = kernels.iter().find(|k| k.exponent().coefficient().denominator() > Number::ONE)
            && let Some(norm) = without_roots_of(radicand.base(), sum, unknown)
        {
            return self.solve(norm);
        }
        // Powers of positive quantities have no zeros but those of their bases, which are breaks of their own.
        let is_positive = |factor: &Term| match factor.is_free_of(self.x) {
            true => self.case.known_sign(*factor) == Some(Ordering::Greater),
            false => !factor.exponent().is_integer() && self.is_positive_throughout(factor.base()),
        };
        if sum.terms().iter().all(|term| term.factors().iter().all(is_positive)) {
            return Some(());
        }
        let (rational, kernel) = rationalised(sum, self.x, unknown)?;
        // A half-angle tangent misses the points where it is infinite.
        let at_infinity = kernel.as_call(Tan).map_or(Some(()), |arc| self.solve(arc[0].apply(Cos)));
        self.solve_polynomial(rational, unknown, kernel).and(at_infinity)
    }

    /// The zeros of a rational function of `unknown`, which stands for `kernel`.
    fn solve_polynomial(&mut self, rational: Term, unknown: Term, kernel: Term) -> Complete {
        let factored = factor(rational);
        let above = factored.factors().iter().filter(|factor| !factor.exponent().looks_negative());
        all(above.filter(|factor| !factor.is_free_of(unknown)).map(|factor| {
            let roots = self.real_roots(&coefficients(factor.base(), unknown)?)?;
            all(roots.into_iter().map(|root| self.invert(kernel, shortest(root))))
        }))
    }

    /// For a polynomial that is linear or quadratic in a power of its variable.
    fn real_roots(&self, coefficients: &[Term]) -> Option<Vec<Term>> {
        let degrees = (1..coefficients.len()).filter(|&degree| !coefficients[degree].is_zero());
        let stride = degrees.reduce(num_integer::gcd)?;
        self.case.nonzero(*coefficients.last()?)?;
        // With coefficients of one sign, a polynomial in an even power has no root, whatever its degree.
        let sign = |term: &Term| self.case.known_sign(*term);
        let is_of_one_sign = coefficients.iter().all(|own| own.is_zero() || sign(own) == sign(&coefficients[0]));
        if stride % 2 == 0 && sign(&coefficients[0]).is_some() && is_of_one_sign {
            return self.case.nonzero(coefficients[0]).map(|()| Vec::new());
        }
        let powers = match coefficients.iter().copied().step_by(stride).collect::<Vec<_>>()[..] {
            [c, b] => vec![-c / b],
            [c, b, a] => {
                let discriminant = shortest(b.powi(2) - a * c * 4);
                let is_real = self.case.sign(discriminant)?.is_ge();
                let root = constants::power(discriminant, Term::ratio(1, 2), self.case);
                [root, -root].into_iter().filter(|_| is_real).map(|root| (root - b) / (a * 2)).collect()
            }
            _ => return None,
        };
        let roots = powers.into_iter().map(|power| self.real_bases(power, &Number::from(stride as i64)));
        Some(roots.collect::<Option<Vec<_>>>()?.concat())
    }

    /// The real numbers whose power `exponent` is `value`.
    fn real_bases(&self, value: Term, exponent: &Number) -> Option<Vec<Term>> {
        if exponent.is_one() {
            return Some(vec![value]);
        }
        let sign = self.case.sign(value)? as i64;
        let root = constants::power((value * sign).distributed(), Term::number(exponent.recip()?), self.case);
        Some(match (sign, exponent.is_even()) {
            (-1, true) => Vec::new(),
            (1, true) => vec![root, -root],
            _ => vec![root * sign],
        })
    }

    /// The points where `kernel` equals `value`.
    fn invert(&mut self, kernel: Term, value: Term) -> Complete {
        if self.case.value(value)?.im != 0.0 {
            // Only a real kernel is sure to miss a complex value.
            kernel.is_real().then_some(())?;
            return if value.has_symbols() { self.case.nonzero(self.case.cartesian(value)?[1]) } else { Some(()) };
        }
        let case = self.case;
        let arc = |function| constants::call(function, value, case);
        let is_within_one = || Some(case.sign(value - 1)?.is_le() && case.sign(value + 1)?.is_ge());
        let (u, values) = match kernel.view() {
            View::Symbol(_) => {
                self.found.push(value);
                return Some(());
            }
            View::Power(&[base, exponent]) if base.is_free_of(self.x) => {
                let is_reached = case.sign(value)? == Ordering::Greater;
                (exponent, Vec::from_iter(is_reached.then(|| arc(Log) / base.apply(Log))))
            }
            View::Power(&[base, exponent]) if let Some(power) = exponent.as_number() => {
                (base, self.real_bases(value, power)?)
            }
            // A general power is real only where its base is positive, and the base's zeros are breaks of their own.
            View::Power(&[base, exponent]) if exponent.is_free_of(self.x) => {
                case.nonzero(exponent)?;
                (
                    base,
                    Vec::from_iter(case.sign(value)?.is_gt().then(|| constants::power(value, exponent.recip(), case))),
                )
            }
            View::Call(Sin | Cos, _) if !is_within_one()? => return Some(()),
            View::Call(Sin, &[u]) => return self.periodic(u, &[arc(Asin), pi() - arc(Asin)], pi() * 2),
            View::Call(Cos, &[u]) => return self.periodic(u, &[arc(Acos), -arc(Acos)], pi() * 2),
            View::Call(Tan, &[u]) => return self.periodic(u, &[arc(Atan)], pi()),
            View::Call(Tanh, _) if case.sign(value.powi(2) - 1)?.is_ge() => return Some(()),
            View::Call(Cosh, _) if case.sign(value - 1)?.is_lt() => return Some(()),
            View::Call(Cosh, &[u]) => (u, vec![arc(Acosh), -arc(Acosh)]),
            View::Call(Abs, &[u]) => (u, vec![value, -value]),
            View::Call(Sign | Floor, _) => return Some(()),
            View::Call(function, &[u]) => {
                (u, Vec::from_iter(Some(arc(inverse(function)?)).filter(|v| !v.is_undefined())))
            }
            _ => return None,
        };
        all(values.into_iter().map(|value| self.solve(u - value)))
    }

    /// The points where `u` is one of `offsets` plus a whole number of periods.
    pub fn periodic(&mut self, u: Term, offsets: &[Term], period: Term) -> Complete {
        let (least, most) = self.extremes(u)?;
        self.case.nonzero(factor(u.derivative(self.x)).split_free(self.x).0)?;
        let length = self.case.real(period)?;
        let is_short = (most - least) / length <= MAX_PERIODS;
        let nearest = 0.0_f64.clamp(least, most) / length;
        let (first, last) = if is_short {
            (least / length, most / length)
        } else {
            (nearest - SAMPLE_PERIODS, nearest + SAMPLE_PERIODS)
        };
        (first.abs().max(last.abs()) < MAX_COUNT).then_some(())?;
        let counts = first.floor() as i64 - 1..=last.ceil() as i64 + 1;
        let values = counts.flat_map(|count| offsets.iter().map(move |&offset| offset + period * count));
        all(values.map(|value| self.solve(u - value))).filter(|()| is_short)
    }

    fn is_positive_throughout(&self, u: Term) -> bool {
        u.sign() == Some(crate::term::Sign::Positive) || self.extremes(u).is_some_and(|(least, _)| least >= 0.0)
    }

    /// About the least and the greatest value of `u`, from samples that crowd towards the ends.
    fn extremes(&self, u: Term) -> Option<(f64, f64)> {
        let mut curve = Curve::new(u, self.x, &self.case.witness)?;
        let (from, to) = (self.range.0.max(-1e8), self.range.1.min(1e8));
        let even = (1..RANGE_SAMPLES).map(|k| f64::from(k) / f64::from(RANGE_SAMPLES));
        let shares = even.chain([1e-12, 1e-8, 1e-4].into_iter().flat_map(|share| [share, 1.0 - share]));
        let mut values: Vec<f64> = shares.filter_map(|share| Some(curve.at(from + (to - from) * share)?.re)).collect();
        // A logarithm grows too slowly for samples to show how far it goes, but its rises do not die away.
        for (end, other) in [(self.range.0, to), (self.range.1, from)] {
            let places = match end.is_infinite() {
                true => [1e10, 1e20, 1e40].map(|far| far * end.signum()),
                false => [1e-3, 1e-6, 1e-12].map(|share| end + (other - end).clamp(-1.0, 1.0) * share),
            };
            if let [Some(a), Some(b), Some(c)] = places.map(|place| curve.at(place).map(|value| value.re))
                && (c - b).abs() > 0.5 * (b - a).abs()
                && (c - b).abs() > 1e-3
                && (c - b) * (b - a) > 0.0
            {
                values.push(f64::INFINITY.copysign(c - b));
            }
        }
        let values = values.into_iter();
        values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).filter(|ends| ends.0 <= ends.1)
    }
}

fn inverse(function: Function) -> Option<Function> {
    let circular = [(Asin, Sin), (Acos, Cos), (Atan, Tan), (Acot, Cot), (Asec, Sec), (Acsc, Csc)];
    let hyperbolic = [(Asinh, Sinh), (Acosh, Cosh), (Atanh, Tanh), (Acoth, Coth), (Asech, Sech), (Acsch, Csch)];
    let mut pairs = circular.into_iter().chain(hyperbolic).chain([(Log, Exp)]);
    pairs.find_map(|(a, b)| (function == a).then_some(b).or((function == b).then_some(a)))
}

/// A term free of the roots of `radicand` that vanishes wherever `sum` does: the product of its conjugates.
fn without_roots_of(radicand: Term, sum: Term, unknown: Term) -> Option<Term> {
    let mut step = Number::ONE;
    let exponent_of =
        |part: Term| part.exponent().as_number().filter(|n| part.base() == radicand && !n.is_integer()).cloned();
    sum.walk(|part| {
        step = exponent_of(part).map_or_else(|| step.clone(), |exponent| step.gcd(&exponent));
        true
    });
    let index = step.recip().filter(|index| !index.is_one())?;
    let in_root = numerator(sum.replace(|part| Some(unknown.pow(Term::number(&exponent_of(part)? * &index)))));
    let [sum, relation] = Polynomial::read_all([in_root, unknown.pow(Term::number(index)) - radicand], unknown)?;
    Some(sum.resultant(&relation).to_term()).filter(|norm| !norm.is_zero())
}
