//! The length of a term in print. Unlike its size, it counts what a quotient costs: the 1 in `1/x`, and the
//! bracket in `a/(b*c)`.

use std::ops::{Add, Sub};

use crate::term::{Constant, Function, Number, Term, View, budget};

/// Some factors of a quotient: their lengths in all, and how many stand on each side of the line.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    length: i32,
    above: i16,
    below: i16,
}

impl Tally {
    pub fn above(length: i32) -> Tally {
        Tally { length, above: 1, below: 0 }
    }

    pub fn of_number((numerator, denominator): (i64, i64)) -> Tally {
        let (above, below) = (i16::from(numerator.abs() != 1), i16::from(denominator != 1));
        Tally { length: (above + below).into(), above, below }
    }

    /// A base of the given length, to the power `count/unit`.
    pub fn of_power(length: i32, count: i64, unit: i64, is_below: bool) -> Tally {
        let length = match count.abs() {
            0 => return Tally::default(),
            count if count == unit => length,
            count if count == unit - count => length + 1,
            count if count % unit == 0 => length + 2,
            _ => length + 4,
        };
        Tally { length, above: (!is_below).into(), below: is_below.into() }
    }

    /// One factor. With `has_wave`, a sine or cosine stands above the line, and the others are not written as `sec`.
    pub fn of_factor(factor: Term, has_wave: bool) -> Tally {
        let View::Power(&[base, exponent]) = factor.view() else { return Tally::above(length(factor)) };
        match exponent.as_number().and_then(Number::to_small) {
            _ if base.view() == View::Constant(Constant::E) => Tally::above(1 + length(exponent)),
            Some((count, unit)) => {
                let is_renamed = unit == 1 && has_reciprocal(base) && !(has_wave && is_wave(base));
                Tally::of_power(length(base), count, unit, count < 0 && !is_renamed)
            }
            None => Tally::above(1 + length(base) + length(exponent)),
        }
    }

    /// The length of the quotient.
    pub fn total(self) -> i32 {
        let is_product = self.above > 1 || self.below > 0;
        self.length + i32::from(self.above == 0) + i32::from(is_product) + i32::from(self.below > 1)
    }
}

impl Add for Tally {
    type Output = Tally;
    fn add(self, other: Tally) -> Tally {
        Tally { length: self.length + other.length, above: self.above + other.above, below: self.below + other.below }
    }
}

impl Sub for Tally {
    type Output = Tally;
    fn sub(self, other: Tally) -> Tally {
        Tally { length: self.length - other.length, above: self.above - other.above, below: self.below - other.below }
    }
}

/// Whether a negative whole power of this is written with another name, as `sec` or `cot`.
pub fn has_reciprocal(base: Term) -> bool {
    base.function().is_some_and(|function| function.reciprocal().is_some())
}

fn is_wave(base: Term) -> bool {
    matches!(base.function(), Some(Function::Sin | Function::Cos | Function::Sinh | Function::Cosh))
}

/// A larger term is past reading, and its size does for its length.
pub const MAX_MEASURED: u32 = 4_000;

/// The leaves and operators of the printed term, with signs free.
#[inline]
pub fn length(term: Term) -> i32 {
    term.printed_length(|| measure(term))
}

fn measure(term: Term) -> i32 {
    match term.view() {
        _ if term.size() > MAX_MEASURED => term.size().min(1 << 20) as i32,
        View::Product(_) | View::Power(_) => {
            budget::spend(1);
            let factors = term.symbolic_factors();
            let has_wave = term.functions() != 0
                && factors
                    .iter()
                    .any(|factor| is_wave(factor.base()) && !factor.exponent().coefficient().is_negative());
            let number = term.coefficient();
            let (numerator, mut denominator) =
                number.to_small().unwrap_or((2, if number.is_integer() { 1 } else { 2 }));
            let mut tally = Tally::default();
            for &factor in factors {
                // `sqrt(2)*x/2` is printed as `x/sqrt(2)`.
                if factor.base().as_i64() == Some(denominator) && factor.exponent().as_number().is_some() {
                    tally = tally + Tally { length: factor.size() as i32, above: 0, below: 1 };
                    denominator = 1;
                } else {
                    tally = tally + Tally::of_factor(factor, has_wave);
                }
            }
            (tally + Tally::of_number((numerator, denominator))).total()
        }
        _ => 1 + term.args().iter().map(|&arg| length(arg)).sum::<i32>(),
    }
}
