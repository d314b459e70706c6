//! Confirming an exact value by quadrature.

use super::breaks::Coverage;
use super::case::is_infinite;
use super::rise::Piece;
use crate::numeric::{Area, is_zero, quadrature, value_at};
use crate::term::{Term, budget};

/// Quadrature must be this accurate, relative to the integral of the modulus, to confirm or refute anything.
const ACCURACY: f64 = 1e-8;
/// Near a slow end, the antiderivative must come this close to its limit.
const NEARNESS: f64 = 0.01;
const WORK_FOR_AN_AREA: u64 = 5_000_000;

/// The area by quadrature, if that converges soon.
pub fn accurate_area(integrand: Term, x: Term, [from, to]: [Term; 2], parameters: &[(Term, f64)]) -> Option<Area> {
    let area = budget::within(WORK_FOR_AN_AREA, || quadrature(integrand, x, from, to, parameters)).ok()??;
    (area.error <= ACCURACY * area.mass).then_some(area)
}

pub struct CrossCheck<'a> {
    pub integrand: Term,
    pub x: Term,
    pub parameters: &'a [(Term, f64)],
}

impl CrossCheck<'_> {
    /// Whether the area of the piece is its rise; `None` if quadrature cannot tell.
    pub fn confirms(&self, piece: &Piece) -> Option<bool> {
        let rise = piece.limits[1] - piece.limits[0];
        self.agrees(piece.ends, rise).or_else(|| self.confirms_short_of_the_ends(piece))
    }

    fn agrees(&self, [from, to]: [Term; 2], rise: Term) -> Option<bool> {
        // A rise outside the range of floats is the unit in which both are measured.
        let is_extreme = !(1e-200..1e200).contains(&value_at(rise, self.parameters)?.norm()) && !is_zero(rise);
        let unit = if is_extreme { rise } else { Term::integer(1) };
        let area = accurate_area(self.integrand / unit, self.x, [from, to], self.parameters)?;
        Some((value_at(rise / unit, self.parameters)? - area.value).norm() <= 10.0 * ACCURACY * area.mass)
    }

    /// For an integral that converges too slowly for quadrature: checks the middle of the piece, and that the
    /// antiderivative nears its limits.
    fn confirms_short_of_the_ends(&self, piece: &Piece) -> Option<bool> {
        let [from, to] = piece.ends;
        let at = |point: Term| piece.antiderivative.substitute(self.x, point);
        let width = if is_infinite(from) || is_infinite(to) { Term::integer(1) } else { to - from };
        let near = |index: usize, bits: i64| {
            let (end, other, inwards) = if index == 0 { (from, to, 1) } else { (to, from, -1) };
            let start = if is_infinite(other) { Term::integer(0) } else { other };
            if is_infinite(end) {
                start - Term::integer(2).powi(bits) * inwards
            } else {
                end + width * Term::integer(2).powi(-bits) * inwards
            }
        };
        let middle = [near(0, 5), near(1, 5)];
        let rise = at(middle[1]) - at(middle[0]);
        let scale = value_at(rise, self.parameters)?.norm();
        let nears_limit = |index: usize| {
            let gap = |bits| value_at(at(near(index, bits)) - piece.limits[index], self.parameters);
            let limit = value_at(piece.limits[index], self.parameters)?.norm();
            Some([8, 24, 1000, 4000].into_iter().filter_map(gap).any(|gap| gap.norm() <= NEARNESS * (scale + limit)))
        };
        (piece.coverage == Coverage::Whole && nears_limit(0)? && nears_limit(1)?).then(|| self.agrees(middle, rise))?
    }
}
