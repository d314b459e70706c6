//! Confirming an exact value by quadrature, at several values of the parameters and near the edges of its conditions.

use num_complex::Complex64;

use super::area::{ACCURACY, accurate_area};
use super::breaks::Coverage;
use super::case::{Case, is_infinite, real_at};
use super::constants::capped;
use super::newton_leibniz::Piece;
use crate::algebra::Point;
use crate::numeric::{is_zero, value_at};
use crate::syntax::infix;
use crate::term::{Function, Term, Terms, budget};

/// How many points well inside a case confirm its value, and how many near its edges.
const INNER_POINTS: usize = 3;
const EDGE_POINTS: usize = 3;
/// Among how many samples they are sought.
const SAMPLES: usize = 5;
const STRETCH: i64 = 32;
/// The work for the points after the first that confirms. Each may take half of what is left.
const WORK_FOR_FURTHER_POINTS: u64 = 800_000;
/// Near a slow end, the antiderivative must come this close to its limit.
const NEARNESS: f64 = 0.01;

pub enum Confirmation {
    Confirmed,
    /// With the point and the two values, in words.
    Refuted(String),
    Undecided,
}

/// Whether `value` is the area over `ranges` at some point of the case, and is not refuted at any.
pub fn confirm_value(integrand: Term, x: Term, ranges: &[[Term; 2]], value: Term, case: &Case) -> Confirmation {
    match at_points_of(case, |parameters| CrossCheck { integrand, x, parameters }.compare(ranges, value)) {
        Confirmation::Undecided => at_points_of(case, |parameters| {
            let ends = with_ends_stretched(integrand, x, ranges, parameters);
            let compare =
                |integrand| CrossCheck { integrand, x, parameters }.compare(&[[0, 1].map(Term::integer)], value);
            ends.map_or(Confirmation::Undecided, compare)
        }),
        confirmation => confirmation,
    }
}

/// A function on the unit interval with the same area. The distance from each end is a high power of its variable,
/// which tames an end such as that of `x^(-0.99)`.
fn with_ends_stretched(integrand: Term, x: Term, ranges: &[[Term; 2]], parameters: &[(Term, f64)]) -> Option<Term> {
    let (&[[from, to]], share) = (ranges, x.powi(STRETCH)) else { return None };
    let is_wavy = [Function::Sin, Function::Cos, Function::Floor].into_iter().any(|wave| integrand.has(wave));
    (!is_infinite(from) && real_at(from, parameters)? < real_at(to, parameters)? && !(is_wavy && is_infinite(to)))
        .then_some(())?;
    let middle = if is_infinite(to) { from + 1 } else { (from + to) / 2 };
    let beyond = if is_infinite(to) { from + share.recip() } else { to + (middle - to) * share };
    let half = |position: Term| integrand.substitute(x, position) * position.derivative(x);
    Some(half(from + (middle - from) * share) - half(beyond))
}

/// The same for a value that is the sum of the increments over `pieces`.
pub fn confirm_pieces(integrand: Term, x: Term, pieces: &[Piece], value: Term, case: &Case) -> Confirmation {
    let ranges: Vec<_> = pieces.iter().map(|piece| piece.ends).collect();
    at_points_of(case, |parameters| {
        let check = CrossCheck { integrand, x, parameters };
        match check.compare(&ranges, value) {
            Confirmation::Undecided if check.confirms_one_by_one(pieces, value) == Some(true) => {
                Confirmation::Confirmed
            }
            confirmation => confirmation,
        }
    })
}

pub fn at_points_of(case: &Case, mut check: impl FnMut(&Point) -> Confirmation) -> Confirmation {
    let mut confirmation = Confirmation::Undecided;
    let mut spare = WORK_FOR_FURTHER_POINTS;
    for point in points(case) {
        let (is_confirmed, before) = (matches!(confirmation, Confirmation::Confirmed), budget::spent());
        let found = if is_confirmed { capped(spare / 2, || check(&point)) } else { Some(check(&point)) };
        spare = spare.saturating_sub(if is_confirmed { budget::spent() - before } else { 0 });
        match found.unwrap_or(Confirmation::Undecided) {
            Confirmation::Confirmed => confirmation = Confirmation::Confirmed,
            Confirmation::Undecided => {}
            refuted => return refuted,
        }
    }
    confirmation
}

fn points(case: &Case) -> Vec<Point> {
    if case.witness.is_empty() {
        return vec![Vec::new()];
    }
    let region = case.region();
    let symbols: Terms = case.witness.iter().map(|parameter| parameter.0).collect();
    let mut points = Vec::from_iter(region.entered_from(case.witness.clone()));
    // The last samples are of either sign.
    for sample in region.samples(&symbols, SAMPLES).into_iter().rev() {
        if points.len() < INNER_POINTS && !points.contains(&sample) {
            points.push(sample);
        }
    }
    let edges = region.conditions.iter().rev().filter_map(|&condition| region.near_edge(condition, points.first()?));
    let edges: Vec<_> = edges.take(EDGE_POINTS).collect();
    // Whole numbers have their exceptions where they are small, or equal.
    let with_whole_numbers = |value: f64| {
        let set = |&(symbol, own): &(Term, f64)| (symbol, if region.is_whole(symbol) { value } else { own });
        Some(points.first()?.iter().map(set).collect::<Point>())
            .filter(|point| !points.contains(point) && region.contains(point))
    };
    let special: Vec<_> = [0.0, 1.0, 2.0].into_iter().filter_map(with_whole_numbers).collect();
    [points, special, edges].concat()
}

/// Compares a value with an area that is known to within a share of `mass`.
pub fn compared(value: Complex64, area: Complex64, mass: f64, parameters: &[(Term, f64)]) -> Confirmation {
    if (value - area).norm() <= 10.0 * ACCURACY * mass {
        return Confirmation::Confirmed;
    }
    let point: Vec<_> = parameters.iter().map(|&(symbol, value)| format!("{} = {value:.5}", infix(symbol))).collect();
    let place = if point.is_empty() { String::new() } else { format!("at {}: ", point.join(", ")) };
    let [value, area] = [value, area]
        .map(|z| if z.im == 0.0 { format!("{:.7e}", z.re) } else { format!("{:.7e} + {:.7e}*I", z.re, z.im) });
    Confirmation::Refuted(format!("{place}quadrature gives {area}, not {value}"))
}

struct CrossCheck<'a> {
    integrand: Term,
    x: Term,
    parameters: &'a [(Term, f64)],
}

impl CrossCheck<'_> {
    fn compare(&self, ranges: &[[Term; 2]], value: Term) -> Confirmation {
        let compare = || {
            // A value outside the range of floats is the unit in which both are measured.
            let size = value_at(value, self.parameters)?.norm();
            let is_extreme = !(1e-200..1e200).contains(&size) && !value.has_symbols() && !is_zero(value);
            let unit = if is_extreme { value } else { Term::integer(1) };
            let area = accurate_area(self.integrand / unit, self.x, ranges, self.parameters)?;
            Some(compared(value_at(value / unit, self.parameters)?, area.value, area.mass, self.parameters))
        };
        compare().unwrap_or(Confirmation::Undecided)
    }

    fn agrees(&self, range: [Term; 2], increment: Term) -> Option<bool> {
        match self.compare(&[range], increment) {
            Confirmation::Undecided => None,
            confirmation => Some(matches!(confirmation, Confirmation::Confirmed)),
        }
    }

    fn confirms_one_by_one(&self, pieces: &[Piece], value: Term) -> Option<bool> {
        let (mut total, mut mass) = (Complex64::ZERO, 0.0);
        for piece in pieces {
            let increment = piece.limits[1] - piece.limits[0];
            self.agrees(piece.ends, increment).or_else(|| self.confirms_short_of_the_ends(piece))?.then_some(())?;
            let increment = value_at(increment, self.parameters)?;
            (total, mass) = (total + increment, mass + increment.norm());
        }
        Some((value_at(value, self.parameters)? - total).norm() <= ACCURACY * mass)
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
        let increment = at(middle[1]) - at(middle[0]);
        let scale = value_at(increment, self.parameters)?.norm();
        let nears_limit = |index: usize| {
            let gap = |bits| value_at(at(near(index, bits)) - piece.limits[index], self.parameters);
            let limit = value_at(piece.limits[index], self.parameters)?.norm();
            Some([8, 24, 1000, 4000].into_iter().filter_map(gap).any(|gap| gap.norm() <= NEARNESS * (scale + limit)))
        };
        (piece.coverage == Coverage::Whole && nears_limit(0)? && nears_limit(1)?)
            .then(|| self.agrees(middle, increment))?
    }
}
