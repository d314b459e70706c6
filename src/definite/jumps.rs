//! The points where a function jumps although its slope is real and bounded on both sides.
//!
//! Floats tell cheaply whether a candidate point is such a jump. Its exact size comes from one-sided limits.

use std::cell::OnceCell;
use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::case::{Case, pi};
use super::constants::shortest;
use super::limit::{Approach, Limit};
use super::zeros::Zeros;
use crate::algebra::{Region, factor, has_simple_roots};
use crate::numeric::{Curve, sample_values, value_at};
use crate::term::Function::{self, *};
use crate::term::{Order, Term, Terms, View};

/// At how many values of the parameters a jump is looked at.
const SAMPLES: usize = 10;
/// How many quarter turns from 0 a range may reach, for its zeros to be listed by sight.
const MAX_QUARTERS: f64 = 16.0;
/// The distances from a point at which a function is read. Each is a quarter of the last.
const DISTANCES: [f64; 3] = [1.0 / 256.0, 1.0 / 1024.0, 1.0 / 4096.0];
/// With a bounded slope, each change between those readings is about a quarter of the last, and less than this share.
const SHRINKING: f64 = 0.4;
/// The error allowed in a reading, in proportion to it.
const NOISE: f64 = 1e-7;

type Values = [(Term, f64)];

/// The jumps of `function` above the lower end of `range` and up to the upper, in ascending order, each as its point
/// and its height. Those that need `I`, or have no one closed form for all signs of the parameters, are left out.
pub fn jumps(function: Term, x: Term, range: (f64, f64)) -> Vec<[Term; 2]> {
    let mut candidates = jump_candidates(function, x);
    // A wave has too many zeros on the whole line.
    candidates.retain(|candidate| range.0.is_finite() || !has_wave(*candidate));
    if candidates.is_empty() {
        return Vec::new();
    }
    let mut parameters = function.symbols();
    parameters.retain(|symbol| *symbol != x);
    let samples = sample_values(&parameters, SAMPLES);
    let Some(case) = samples.first().map(|sample| Case::new(sample.clone(), &Region::default())) else {
        return Vec::new();
    };
    let mut zeros = Zeros { case: &case, x, range, found: Vec::new() };
    for &candidate in &candidates {
        match zeros_at_quarter_turns(candidate, x, range) {
            Some(points) => zeros.found.extend(points),
            None => _ = zeros.solve(candidate),
        }
    }
    let mut points: Vec<_> = zeros.found.iter().filter_map(|&point| Some((case.real(point)?, point))).collect();
    points.retain(|point| range.0 + NOISE < point.0 && point.0 < range.1 + NOISE);
    points.order_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by(|a, b| a.0 - b.0 < NOISE);
    if points.is_empty() {
        return Vec::new();
    }
    let mut graph = Graph::of(function, x, &samples[0]);
    points.into_iter().filter_map(|(_, point)| Some([point, graph.height(point, &samples)?])).collect()
}

/// The zeros of the commonest candidates, which need no solving: a sine or cosine of `x`, alone or beside 1 or -1.
fn zeros_at_quarter_turns(candidate: Term, x: Term, range: (f64, f64)) -> Option<Terms> {
    let (level, wave) = match *candidate.terms() {
        [wave] => (0, wave),
        [level, wave] => (level.as_i64().filter(|level| level.abs() == 1)?, wave),
        _ => return None,
    };
    let height = wave.coefficient().to_i64().filter(|height| height.abs() == 1)?;
    let lead = [Sin, Cos].iter().position(|&own| wave.without_coefficient().as_call(own) == Some(&[x]))? as i64;
    let [first, last] = [range.0, range.1].map(|end| (end / FRAC_PI_2).round());
    let quarters = (first.abs().max(last.abs()) <= MAX_QUARTERS).then_some(first as i64..=last as i64)?;
    let is_zero = |quarter: &i64| level + height * [0, 1, 0, -1][(quarter + lead).rem_euclid(4) as usize] == 0;
    Some(quarters.filter(is_zero).map(|quarter| pi() * Term::ratio(quarter, 2)).collect())
}

fn is_linear(u: Term, x: Term) -> bool {
    u.terms().iter().all(|term| term.is_free_of(x) || term.split_free(x).1 == x)
}

fn has_wave(term: Term) -> bool {
    [Sin, Cos, Tan].into_iter().any(|wave| term.has(wave))
}

/// The base of a root or symbolic power, if it holds `x`.
fn radicand(term: Term, x: Term) -> Option<Term> {
    (!term.exponent().is_integer() && !term.base().is_free_of(x)).then(|| term.base())
}

/// `sqrt(2)*sqrt(a)` for `sqrt(2*a)`, so that like roots meet.
fn with_number_outside(term: Term) -> Option<Term> {
    let View::Power(&[base, exponent]) = term.view() else { return None };
    let number = Term::number(base.coefficient().abs());
    (base.has_symbols() && !number.is_one()).then(|| number.pow(exponent) * (base / number).pow(exponent))
}

/// Terms at whose zeros a sign changes, a radicand touches zero or infinity, or an arctangent passes through infinity.
fn jump_candidates(function: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    let mut add = |u: Term, is_suspect: fn(Term) -> bool| {
        found.extend(u.factors().iter().filter(|&&factor| is_suspect(factor)).map(|factor| factor.base()));
        if u.has(Tan) {
            u.walk(|part| {
                found.extend(part.as_call(Tan).map(|arc| arc[0].apply(Cos)));
                true
            });
        }
    };
    // A polynomial touches zero only at a repeated factor, but 1 + cos(x) does so by itself.
    let may_touch = |factor: Term| {
        factor.exponent().as_i64().is_some_and(|count| count.abs() > 1)
            || (factor.base().is_sum() && (has_wave(factor) || factor.has(Cosh)))
    };
    function.walk(|part| {
        match part.view() {
            _ if part.functions() == 0 || part.is_free_of(x) => return false,
            View::Call(Sign, &[u]) => add(factor(u), |_| true),
            View::Call(Atan, &[u]) => add(u, |factor| factor.exponent().as_i64().is_some_and(|count| count < 0)),
            _ => {
                let may_repeat = |&u: &Term| !is_linear(u, x) && !has_simple_roots(u, x);
                radicand(part, x).filter(may_repeat).into_iter().for_each(|u| add(factor(u), may_touch));
            }
        }
        true
    });
    // Whether other zeros are real depends on the parameters. Special functions are slow to read and to expand there.
    let is_elementary = function.functions() & Function::NAMED_BIT == 0;
    found.retain(|u| !u.is_free_of(x) && (u.symbols().len() == 1 || (is_elementary && is_linear(*u, x))));
    found.order();
    found.dedup();
    found
}

/// A function of `x`, compiled once for all points and all values of its parameters.
struct Graph {
    function: Term,
    x: Term,
    /// Made when a point first has real roots around it.
    curve: OnceCell<Option<Curve>>,
    /// The radicands that vary, each with whether it holds no parameter.
    radicands: Vec<(Curve, bool)>,
}

/// A value read from floats.
struct Estimate {
    value: Complex64,
    error: f64,
}

impl Estimate {
    fn allows(&self, value: Complex64) -> bool {
        (self.value - value).norm() <= self.error
    }
}

impl Graph {
    fn of(function: Term, x: Term, parameters: &Values) -> Graph {
        let mut radicands = Vec::new();
        function.walk(|part| {
            let compiled = |u: Term| Some((Curve::new(u, x, parameters)?, !u.has_symbols_besides(&[x])));
            radicands.extend(radicand(part, x).and_then(compiled));
            part.functions() != 0
        });
        Graph { function, x, curve: OnceCell::new(), radicands }
    }

    /// The exact height at `point`, if it is not zero and holds at each sample at which the slope is real and bounded.
    fn height(&mut self, point: Term, samples: &[Vec<(Term, f64)>]) -> Option<Term> {
        let fixed = value_at(point, &[]).map(|centre| centre.re);
        // A radicand without parameters, such as cos(x), often rules the point out for all samples at once.
        let is_complex = |centre| self.radicands.iter_mut().any(|own| own.1 && !is_positive_around(&mut own.0, centre));
        if samples.len() > 1 && fixed.is_some_and(is_complex) {
            return None;
        }
        let (function, x) = (self.function, self.x);
        let mut estimates = samples.iter().filter_map(|sample| {
            let centre = fixed.or_else(|| Some(value_at(point, sample)?.re))?;
            Some((sample, self.estimated_height(centre, sample)?))
        });
        let first = estimates.next().filter(|(_, estimate)| !estimate.allows(Complex64::ZERO))?;
        let case = Case::new(first.0.clone(), &Region::default());
        let limit = |side| match (Approach { case: &case, x, point, side }).limit(function)? {
            Limit::Finite(value) => Some(value),
            Limit::Missing => None,
        };
        let height = shortest((limit(1)? - limit(-1)?).replace(with_number_outside));
        (height.functions() & Function::IMAGINARY_BIT == 0).then_some(())?;
        let mut all = [first].into_iter().chain(estimates);
        all.all(|(sample, estimate)| value_at(height, sample).is_some_and(|value| estimate.allows(value)))
            .then_some(height)
    }

    /// `None` unless the roots are real, and the slope is real and bounded on both sides.
    fn estimated_height(&mut self, centre: f64, parameters: &Values) -> Option<Estimate> {
        for (radicand, _) in &mut self.radicands {
            radicand.set_parameters(parameters);
            is_positive_around(radicand, centre).then_some(())?;
        }
        self.curve.get_or_init(|| Curve::new(self.function, self.x, parameters));
        let curve = self.curve.get_mut()?.as_mut()?;
        curve.set_parameters(parameters);
        let mut limit = |side: f64| {
            let far = curve.within(centre + side * DISTANCES[0], NOISE)?;
            let noise = NOISE * (1.0 + far.norm());
            let middle = curve.within(centre + side * DISTANCES[1], noise)?;
            let outer = far - middle;
            (outer.im.abs() <= 4.0 * noise).then_some(())?;
            let near = curve.within(centre + side * DISTANCES[2], noise)?;
            let inner = (middle - near).norm();
            (inner <= SHRINKING * outer.norm() + 4.0 * noise)
                .then_some(Estimate { value: near, error: inner + 4.0 * noise })
        };
        let (above, below) = (limit(1.0)?, limit(-1.0)?);
        Some(Estimate { value: above.value - below.value, error: above.error + below.error })
    }
}

fn is_positive_around(curve: &mut Curve, centre: f64) -> bool {
    let mut values = [-DISTANCES[0], DISTANCES[0]].into_iter().map(|step| curve.within(centre + step, NOISE));
    values.all(|value| value.is_some_and(|value| value.im == 0.0 && value.re >= 0.0))
}
