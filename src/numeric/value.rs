//! Accurate values of a term: at one point, or along one variable.

use num_complex::Complex64;

use super::agreement::{digits_of_fractions, zero_threshold};
use super::arithmetic::Bound;
use super::points::{Point, Points, Reach};
use super::region::Region;
use super::tape::machine::{DOUBLE_BITS, FLOAT_BITS, Machines, Reading, is_out_of_range, next_precision};
use super::tape::{Slot, Tape};
use crate::term::{Sign, Term};

/// The correct bits of a single value, and of a value on a curve.
const VALUE_BITS: f64 = 50.0;
const CURVE_BITS: f64 = 42.0;
/// The error bounds of the kernels are wide, and their next precision is slow.
const DECLARED_CURVE_BITS: f64 = 36.0;
const POSITIVE_SAMPLES: usize = 3;

/// The value of `term` with the given values of its symbols; `None` if it is undefined there or a symbol has none.
pub fn value_at(term: Term, values: &[(Term, f64)]) -> Option<Complex64> {
    let mut curve = Curve::with_values(term, values)?;
    curve.read(VALUE_BITS, 0.0).map(|reading| reading.value)
}

/// The sign of a real term, by its form or, if it has no symbols, by its value. `None` for zero or unknown.
pub fn sign_of(term: Term) -> Option<Sign> {
    if term.has_symbols() || term.as_number().is_some() {
        return term.sign();
    }
    // Form alone would call the square of a hidden zero positive.
    let Some(reading) = Curve::with_values(term, &[]).and_then(|mut curve| curve.read(2.0, 0.0)) else {
        return term.sign();
    };
    let sign = if reading.is_negative { Sign::Negative } else { Sign::Positive };
    (reading.is_nonzero && reading.is_real).then_some(sign)
}

/// Up to `count` seeded values of `symbols` that meet the assumptions. The first few are positive.
pub fn sample_values(symbols: &[Term], count: usize) -> Vec<Vec<(Term, f64)>> {
    let (mut points, mut region) = (Points::new(symbols), Region::new(symbols));
    let draws = (0..if symbols.is_empty() { 1 } else { 4 * count }).filter_map(|index| {
        let mut point = if index < POSITIVE_SAMPLES { points.draw_positive() } else { points.draw(Reach::Near) };
        let is_inside = symbols.is_empty() || region.as_mut().is_none_or(|region| region.enter(&mut point));
        is_inside.then(|| symbols.iter().copied().zip(point).collect())
    });
    draws.take(count).collect()
}

/// A term compiled for evaluation at many values of one variable.
pub struct Curve {
    tape: Tape,
    machines: Machines,
    result: Slot,
    point: Point,
}

impl Curve {
    /// `None` if the term has no numeric definition, or a symbol other than `variable` has no value.
    pub fn new(term: Term, variable: Term, parameters: &[(Term, f64)]) -> Option<Curve> {
        Curve::with_values(term, &[&[(variable, 0.0)], parameters].concat())
    }

    fn with_values(term: Term, values: &[(Term, f64)]) -> Option<Curve> {
        let mut tape = Tape::for_size(term.size());
        values.iter().for_each(|&(symbol, _)| _ = tape.compile(symbol));
        let result = tape.compile(term);
        let value = |symbol: &Term| values.iter().find(|given| given.0 == *symbol).map(|given| given.1);
        let point = tape.symbols.iter().map(value).collect::<Option<_>>()?;
        tape.has_true_values().then(|| Curve { tape, machines: Machines::new(), result, point })
    }

    /// Gives other values to the parameters that it was made with, in their order.
    pub fn set_parameters(&mut self, parameters: &[(Term, f64)]) {
        self.point[1..].iter_mut().zip(parameters).for_each(|(own, given)| *own = given.1);
    }

    /// The value where the variable is `x`, to about twelve digits; `None` where it is undefined.
    pub fn at(&mut self, x: f64) -> Option<Complex64> {
        self.within(x, 0.0)
    }

    /// The same, except that an error up to `negligible` is accepted.
    pub fn within(&mut self, x: f64, negligible: f64) -> Option<Complex64> {
        self.point[0] = x;
        // What is smaller than any float is zero, even where it is too small to be worked out.
        let bits = if self.tape.calls.is_empty() { CURVE_BITS } else { DECLARED_CURVE_BITS };
        self.read(bits, negligible.max(f64::MIN_POSITIVE)).map(|reading| reading.value)
    }

    /// Whether interval arithmetic allows the value zero between `from` and `to`; `None` if it finds no bound.
    pub fn encloses_zero(&mut self, from: f64, to: f64) -> Option<bool> {
        self.point[0] = f64::midpoint(from, to);
        let machine = &mut self.machines.float;
        machine.run(&self.tape, &self.point, 0..1);
        machine.widen(0, (to - from) / 2.0 + f64::EPSILON * self.point[0].abs());
        machine.run(&self.tape, &self.point, 1..self.tape.ops.len());
        let value = machine.value(self.result);
        value.is_known().then(|| !value.is_nonzero())
    }

    fn read(&mut self, correct_bits: f64, negligible: f64) -> Option<Reading> {
        let mut bits = self.point.iter().all(|value| value.is_finite()).then_some(FLOAT_BITS)?;
        loop {
            let results = self.machines.run(&self.tape, &self.point, bits);
            let reading = results.read(self.result);
            let allowed = match reading.is_nonzero {
                true => reading.size - correct_bits,
                false => zero_threshold(results, digits_of_fractions(&self.tape), self.point.is_empty()),
            };
            let allowed = allowed.max(negligible.bits());
            if reading.error <= allowed {
                return Some(if reading.is_nonzero { reading } else { Reading { value: Complex64::ZERO, ..reading } });
            }
            // Only arbitrary precision has the range to show how small a vanishing exponential is.
            let is_hopeless = bits > DOUBLE_BITS && is_out_of_range(&self.tape, results);
            bits = next_precision(bits, reading.error - allowed).filter(|_| !is_hopeless)?;
        }
    }
}
