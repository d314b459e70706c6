//! Making an antiderivative real on the whole domain of its integrand, as with `log(abs(u))` for `log(u)`.
//!
//! Sampling only chooses the forms. Each changes the answer by locally constant amounts, which the check confirms.

use num_complex::Complex64;

use crate::algebra::{Point, compact};
use crate::numeric::{Curve, Verdict, check_antiderivative, sample_values};
use crate::term::{Function, Number, Term, Terms, budget};

/// How many values of the parameters are sampled.
const PARAMETER_SAMPLES: usize = 10;
/// The variable runs to about `exp(REACH)` from 0, in this many steps on each side.
const REACH: f64 = 9.0;
const STEPS: i32 = 70;
/// Farther out than this, exponentials that cancel need a costly precision.
const EXPONENTIAL_REACH: f64 = 60.0;
/// A domain that those miss is sought in this many even steps.
const FINE_STEPS: i32 = 500;
/// How often the interval around a dip is narrowed.
const NARROWINGS: usize = 40;
/// A value is real if its imaginary part is below this share of it.
const NEGLIGIBLE: f64 = 1e-9;
/// The work for the value at one point.
const POINT_WORK: u64 = 10_000;

/// Sample points at which every part of an integrand is real.
pub struct Domain {
    integrand: Term,
    x: Term,
    /// Values of the parameters, each with rising values of the variable.
    samples: Vec<(Point, Vec<f64>)>,
}

/// The values that a term takes on a domain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Range {
    NotNegative,
    Real,
    Complex,
}

fn value(curve: &mut Curve, x: f64) -> Option<Complex64> {
    budget::within(POINT_WORK, || curve.at(x)).ok()?.filter(|value| value.is_finite())
}

fn is_real(value: Complex64) -> bool {
    value.im.abs() <= NEGLIGIBLE * value.re.abs()
}

/// The parts of a term that may be complex though their operands are real, and last the term itself.
fn branching_parts(term: Term) -> Terms {
    let mut parts = Terms::new();
    term.walk(|part| {
        let is_power = !part.exponent().is_integer() && part.base().sign().is_none();
        parts.extend(((is_power || part.function().is_some()) && !part.is_real()).then_some(part));
        part.functions() != 0 && part.bound_symbol().is_none()
    });
    parts.reverse();
    parts.push(term);
    parts
}

fn has_odd_root(term: Term) -> bool {
    let mut found = false;
    term.walk(|part| {
        let is_odd_root = |power: &Number| !power.is_integer() && !power.denominator().is_even();
        found |= part.has_symbols() && part.exponent().as_number().is_some_and(is_odd_root);
        !found
    });
    found
}

/// The lowest point of a dip, by ternary search.
fn bottom(curve: &mut Curve, mut left: f64, mut right: f64) -> f64 {
    for _ in 0..NARROWINGS {
        let thirds = [(2.0 * left + right) / 3.0, (left + 2.0 * right) / 3.0];
        match thirds.map(|x| value(curve, x).map(|value| value.re)) {
            [Some(low), _] if low < 0.0 => return thirds[0],
            [Some(first), Some(second)] if first > second => left = thirds[0],
            _ => right = thirds[1],
        }
    }
    left
}

impl Domain {
    pub fn of(integrand: Term, x: Term) -> Domain {
        let mut parameters = integrand.symbols();
        parameters.retain(|symbol| *symbol != x);
        // The steps are even near 0, where most happens, and grow beyond.
        let place = |step: i32| (REACH * (f64::from(step) / f64::from(STEPS)).powi(3) + 0.029 * f64::from(step)).sinh();
        let exponential = [Function::Exp, Function::Sinh, Function::Cosh, Function::Tanh];
        let reach = if exponential.iter().any(|&own| integrand.has(own)) { EXPONENTIAL_REACH } else { f64::INFINITY };
        let is_allowed = |at: &f64| at.abs() < reach && x.sign().is_none_or(|sign| sign.as_i64() as f64 * at > 0.0);
        let branching = branching_parts(integrand);
        let sample = |values: Vec<(Term, f64)>| {
            let mut curves = branching.iter().map(|&part| Curve::new(part, x, &values)).collect::<Option<Vec<_>>>()?;
            let mut is_inside = |at: &f64| {
                is_allowed(at)
                    && curves.iter_mut().all(|curve| value(curve, *at).is_some_and(|own| own.re != 0.0 && is_real(own)))
            };
            let mut points: Vec<f64> =
                (-STEPS..=STEPS).map(|step| place(step) + 0.007).filter(&mut is_inside).collect();
            if points.is_empty() && values.is_empty() {
                points = (-FINE_STEPS..FINE_STEPS).map(|step| f64::from(step) * 0.101).filter(&mut is_inside).collect();
            }
            Some((values, points))
        };
        let samples = sample_values(&parameters, PARAMETER_SAMPLES).into_iter().filter_map(sample).collect();
        Domain { integrand, x, samples }
    }

    fn range(&self, term: Term) -> Range {
        let mut range = Range::NotNegative;
        for (parameters, points) in &self.samples {
            let Some(mut curve) = Curve::new(term, self.x, parameters) else { return Range::Complex };
            let mut values = Vec::new();
            for &at in points {
                match value(&mut curve, at) {
                    Some(own) if !is_real(own) => return Range::Complex,
                    own => values.extend(own.map(|own| (at, own.re))),
                }
            }
            // A term may be negative only between two samples, as `x^2 - 200*x + 9998` is.
            let is_dip = |near: &&[(f64, f64)]| near[1].1 < near[0].1.min(near[2].1);
            let sinks = |near: &[(f64, f64)]| {
                let at = bottom(&mut curve, near[0].0, near[2].0);
                let mut integrand = Curve::new(self.integrand, self.x, parameters);
                value(&mut curve, at).is_some_and(|own| own.re < 0.0 && is_real(own))
                    && integrand.as_mut().and_then(|integrand| value(integrand, at)).is_some_and(is_real)
            };
            // A polynomial may change its sign beyond them all.
            let ends = [-1e30, 1e30].into_iter().filter(|_| term.functions() == 0 && points.len() > 2 * STEPS as usize);
            if range == Range::NotNegative
                && (values.iter().any(|own| own.1 < 0.0)
                    || values.windows(3).filter(is_dip).take(3).any(sinks)
                    || ends.filter_map(|at| value(&mut curve, at)).any(|own| own.re < 0.0))
            {
                range = Range::Real;
            }
        }
        range
    }

    /// Whether the integrand has values, and none of those sampled is real.
    pub fn is_empty(&self) -> bool {
        !self.samples.is_empty() && self.samples.iter().all(|(_, points)| points.is_empty())
    }

    /// Whether the term is real at every sample, or cannot be sampled.
    pub fn keeps_real(&self, term: Term) -> bool {
        self.samples.iter().all(|(parameters, points)| {
            Curve::new(term, self.x, parameters)
                .is_none_or(|mut curve| points.iter().all(|&at| value(&mut curve, at).is_none_or(is_real)))
        })
    }

    /// The logarithm of the size of `u`, with bars only if it needs them.
    fn logarithm(&self, u: Term) -> Option<Term> {
        match self.range(u) {
            Range::NotNegative => Some(u.apply(Function::Log)),
            Range::Real if self.range(-u) == Range::NotNegative => Some((-u).distributed().apply(Function::Log)),
            Range::Real => Some(u.apply(Function::Abs).apply(Function::Log)),
            Range::Complex => None,
        }
    }

    /// A real term with the same derivative as `call`. With `as_in_books`, inverse hyperbolic functions become
    /// logarithms even where they are real.
    fn real_form(&self, call: Term, as_in_books: bool) -> Option<Term> {
        use Function::*;
        let (function, &[u]) = (call.function()?, call.args()) else { return None };
        let one = Term::integer(1);
        let root = |square: Term| compact(square).sqrt();
        match function {
            Log => match u.as_call(Abs) {
                // A book's odd roots are real, and so may be negative.
                Some(&[inner]) if as_in_books && has_odd_root(inner) => None,
                Some(&[inner]) => self.logarithm(inner),
                _ => self.logarithm(u),
            },
            Atanh | Acoth | Acosh | Asech | Asinh | Acsch if !as_in_books && self.keeps_real(call) => None,
            Atanh | Acoth => Some(self.logarithm(compact((one + u) / (one - u)))? / 2),
            Asinh => self.logarithm(u + root(u.powi(2) + 1)),
            Acsch => self.logarithm(u.recip() + root(u.powi(-2) + 1)),
            Acosh => self.logarithm(u + (u - 1).sqrt() * (u + 1).sqrt()),
            Asech => self.logarithm(u.recip() + (u.recip() - 1).sqrt() * (u.recip() + 1).sqrt()),
            _ => None,
        }
    }

    /// The antiderivative with its logarithms and inverse hyperbolic functions made real.
    pub fn made_real(&self, answer: Term, as_in_books: bool) -> Term {
        let (mut old, mut new) = (Terms::new(), Terms::new());
        answer.walk(|part| {
            let is_own = part.function().is_some() && !self.integrand.contains(part);
            let form = is_own.then(|| self.real_form(part, as_in_books)).flatten().filter(|form| *form != part);
            old.extend(form.map(|_| part));
            new.extend(form);
            part.functions() != 0 && !matches!(part.function(), Some(Function::Integral | Function::RootSum))
        });
        if old.is_empty() || self.samples.is_empty() || self.is_empty() {
            return answer;
        }
        let changed = |answer: Term, old: &[Term], new: &[Term]| {
            let result = answer.replace(|part| old.iter().position(|own| *own == part).map(|at| new[at]));
            (check_antiderivative(self.integrand, result, self.x) == Verdict::Passed).then_some(result)
        };
        let one_by_one = |answer, at: usize| changed(answer, &old[at..=at], &new[at..=at]).unwrap_or(answer);
        changed(answer, &old, &new).unwrap_or_else(|| (0..old.len()).fold(answer, one_by_one))
    }

    /// The same for an antiderivative such as `atanh(sqrt(b)*x)/sqrt(b)`, whose argument is real for some signs of the
    /// parameters and imaginary for others. `None` unless that makes all of it real.
    pub fn made_real_for_either_sign(&self, answer: Term) -> Option<Term> {
        let result = answer.replace(|part| self.inverted_beyond_one(part));
        let is_right = || check_antiderivative(self.integrand, result, self.x) == Verdict::Passed;
        (result != answer && self.keeps_real(result) && is_right()).then_some(result)
    }

    /// `atanh(u)` where `u^2 < 1`, and `atanh(1/u)` elsewhere; and likewise for `atan`, about `u^2 = -1`.
    fn inverted_beyond_one(&self, call: Term) -> Option<Term> {
        let (function @ (Function::Atan | Function::Atanh), &[u]) = (call.function()?, call.args()) else {
            return None;
        };
        let turn = if function == Function::Atan { 1 } else { -1 };
        let gap = compact(u.powi(2) * turn + 1);
        (!self.integrand.contains(call) && self.range(gap) == Range::Real).then_some(())?;
        let side = if self.range(-gap) == Range::NotNegative { Term::integer(-1) } else { gap.apply(Function::Sign) };
        let inverted = u.pow(side).apply(function);
        Some(if function == Function::Atan { side * inverted } else { inverted })
    }
}
