//! Hensel lifting in several variables: from a splitting at one point to a splitting of the polynomial.
//!
//! See Wang, "An improved multivariate polynomial factoring algorithm", 1978.

use crate::algebra::integers::{Int, IntPoly, Monomial, Var};

/// A polynomial made ready for lifting: moved so that the point is the origin, and multiplied by its leading
/// coefficient, so that both factors can be given that coefficient from the start.
pub struct Lifting<'a> {
    main: Var,
    point: &'a [(Var, Int)],
    target: IntPoly,
    leading: IntPoly,
}

impl<'a> Lifting<'a> {
    /// `point` gives a value to every variable but `main`.
    pub fn new(poly: &IntPoly, main: Var, point: &'a [(Var, Int)]) -> Lifting<'a> {
        let moved = point.iter().fold(poly.clone(), |poly, (var, value)| poly.shift(*var, value));
        let leading = moved.leading(main).1;
        Lifting { main, point, target: &moved * &leading, leading }
    }

    /// The total degree in the variables other than the main one.
    fn order(&self, monomial: &Monomial) -> u32 {
        monomial.powers().filter(|power| power.0 != self.main).map(|power| power.1).sum()
    }

    /// `image` scaled to the right leading coefficient at the origin, and with all of that coefficient.
    fn start(&self, image: &IntPoly) -> Option<(IntPoly, IntPoly)> {
        let (top, own) = image.terms().first()?;
        let wanted = &self.leading.terms().last()?.1;
        let scaled = image.scale(&wanted.divide(own)?);
        let missing = &self.leading - &IntPoly::constant(wanted.clone());
        let full = &scaled + &(&missing * &IntPoly::term(top.clone(), Int::ONE));
        Some((scaled, full))
    }

    /// The factor that becomes `left` at the point, times something free of the main variable, if there is one.
    /// `left` and `right` are coprime, and their product is the polynomial's image up to a number.
    pub fn lift(&self, left: &IntPoly, right: &IntPoly) -> Option<IntPoly> {
        let ((left_image, mut left), (right_image, mut right)) = (self.start(left)?, self.start(right)?);
        let (inverse, denominator) = self.invert(&right_image, &left_image);
        let highest = self.target.terms().iter().map(|term| self.order(&term.0)).max()?;
        let mut error = &self.target - &(&left * &right);
        while let Some(order) = error.terms().iter().map(|term| self.order(&term.0)).min() {
            if order > highest {
                return None;
            }
            let lowest = error.map_terms(|at, value| (self.order(at) == order).then(|| (at.clone(), value.clone())));
            // True factors have whole coefficients, so a division that fails shows that there are none.
            let (remainder, scale) = self.pseudo_remainder(&lowest * &inverse, &left_image);
            let left_step = remainder.divide(&denominator.scale(&scale))?;
            let right_step = (&lowest - &(&left_step * &right_image)).divide(&left_image)?;
            left = &left + &left_step;
            error = &error - &(&(&left_step * &right) + &(&left * &right_step));
            right = &right + &right_step;
        }
        Some(self.point.iter().fold(left, |poly, (var, value)| poly.shift(*var, &-value)))
    }

    /// The remainder of `scale * poly` by a polynomial in the main variable, and `scale`.
    fn pseudo_remainder(&self, mut poly: IntPoly, divisor: &IntPoly) -> (IntPoly, Int) {
        let (divisor_degree, divisor_top) = (divisor.degree(self.main), &divisor.terms()[0].1);
        let mut scale = Int::ONE;
        loop {
            let (degree, top) = poly.leading(self.main);
            let Some(gap) = degree.checked_sub(divisor_degree) else { return (poly, scale) };
            poly = &poly.scale(divisor_top) - &(&(&top * &IntPoly::power(self.main, gap)) * divisor);
            scale = &scale * divisor_top;
        }
    }

    /// A polynomial and a constant whose quotient is the inverse of `value` modulo `modulus`.
    fn invert(&self, value: &IntPoly, modulus: &IntPoly) -> (IntPoly, IntPoly) {
        let mut high = [modulus.clone(), IntPoly::default()];
        let mut low = [value.clone(), IntPoly::constant(Int::ONE)];
        while !low[0].is_constant() {
            let ((high_degree, high_top), (low_degree, low_top)) =
                (high[0].leading(self.main), low[0].leading(self.main));
            let Some(gap) = high_degree.checked_sub(low_degree) else {
                std::mem::swap(&mut high, &mut low);
                continue;
            };
            let step = &high_top * &IntPoly::power(self.main, gap);
            let next = [0, 1].map(|side| &(&high[side] * &low_top) - &(&low[side] * &step));
            let common = next[0].content().gcd(&next[1].content());
            high = next.map(|poly| poly.map_terms(|at, value| Some((at.clone(), value.quotient(&common)))));
        }
        let [constant, inverse] = low;
        (inverse, constant)
    }
}
