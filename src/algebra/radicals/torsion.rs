//! Whether a pole beside the root of a cubic or quartic can be that of a logarithm, by the group law of the curve.
//!
//! The two points over the pole must differ by a point of finite order.
//!
//! See Davenport, "On the Integration of Algebraic Functions", 1981; Mazur, "Modular curves and the Eisenstein ideal",
//! 1977.

use crate::algebra::Polynomial;
use crate::term::Number;

/// By Mazur's theorem, no rational point has a greater finite order.
const MAX_ORDER: usize = 12;

/// `None` unless the coefficients are numbers and the radicand is not zero at the root of the linear `pole`.
pub(super) fn has_finite_order(radicand: &Polynomial, pole: &Polynomial) -> Option<bool> {
    let series = radicand.in_powers_of(pole, 5);
    let scale = series.coefficient(0).as_number()?.recip()?;
    let coefficient = |degree| Some(series.coefficient(degree).as_number()? * &scale);
    // With the pole at infinity, the radicand is a multiple of u^4 - 6*a*u^2 - 8*b*u + c.
    let reversed = [coefficient(4)?, coefficient(3)?, coefficient(2)?, coefficient(1)?, Number::ONE];
    let shift = Polynomial::new(vec![(&reversed[3] * &Number::ratio(1, 4)).into(), 1.into()]);
    let depressed = Polynomial::new(reversed.map(Into::into).to_vec()).in_powers_of(&shift, 3);
    let scaled = |degree, by: Number| Some(depressed.coefficient(degree).as_number()? * &by);
    let (a, b, c) = (scaled(2, Number::ratio(-1, 6))?, scaled(1, Number::ratio(-1, 8))?, scaled(0, Number::ONE)?);
    // The difference is the point (a, b) of a curve v^2 = w^3 - (c + 3*a^2)*w/4 + constant.
    let Some(over_b) = b.recip() else { return Some(true) };
    let mut slope = &(&(&(&a * &a) * &Number::from(9)) - &c) * &(&over_b * &Number::ratio(1, 8));
    let mut w = a.clone();
    for _ in 2..MAX_ORDER {
        w = &(&(&slope * &slope) - &w) - &a;
        let v = &(&slope * &(&a - &w)) - &b;
        let Some(over_run) = (&w - &a).recip() else { return Some(true) };
        slope = &(&v - &b) * &over_run;
    }
    Some(false)
}
