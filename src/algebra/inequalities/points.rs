//! Points inside a region, and next to its edges.

use super::{Condition, Region};
use crate::numeric::{Curve, sample_values};
use crate::term::{Order, Term, Terms};

/// A value for each parameter.
pub type Point = Vec<(Term, f64)>;

/// The distances from an edge at which points are tried, to get well inside and to stay near it.
const INWARDS: [f64; 7] = [0.618, 0.271, 1.73, 0.0831, 0.0117, 0.00093, 0.000011];
const NEARBY: [f64; 3] = [0.0731, 0.0117, 0.00093];
/// Zeros along a parameter are sought between these powers of two.
const OCTAVES: std::ops::RangeInclusive<i32> = -6..=36;
const BISECTIONS: usize = 60;

/// The points at which `side` changes between neighbours on `grid`, by bisection.
pub fn crossings(grid: &[f64], mut side: impl FnMut(f64) -> Option<f64>) -> Vec<f64> {
    let sides: Vec<_> = grid.iter().filter_map(|&x| Some((x, side(x)?))).collect();
    let mut found = Vec::new();
    for pair in sides.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        let (mut low, mut high) = (pair[0].0, pair[1].0);
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(low, high);
            if middle == low || middle == high {
                break;
            }
            if side(middle) == Some(pair[0].1) { low = middle } else { high = middle }
        }
        found.push(if low.abs() < high.abs() { low } else { high });
    }
    found
}

impl Region {
    /// The conditions that bear on `symbols`, and those symbols with the others that the conditions tie them to.
    pub fn around(&self, symbols: &[Term]) -> (Region, Terms) {
        let mut symbols = Terms::from_slice(symbols);
        loop {
            let bears = |condition: &&Condition| {
                !condition.term().has_symbols() || symbols.iter().any(|&symbol| !condition.term().is_free_of(symbol))
            };
            let conditions: Vec<_> = self.conditions.iter().filter(bears).copied().collect();
            let all: Terms =
                conditions.iter().map(|condition| condition.term()).chain(symbols.iter().copied()).collect();
            let tied = Term::list(&all).symbols();
            if tied.len() <= symbols.len() {
                return (Region { conditions }, symbols);
            }
            symbols = tied;
        }
    }

    /// Up to `count` seeded points of the region, whose conditions hold no other symbols. The first are positive if they can be.
    pub fn samples(&self, symbols: &[Term], count: usize) -> Vec<Point> {
        let mut found = Vec::new();
        for mut point in sample_values(symbols, count) {
            for (place, (symbol, value)) in point.iter_mut().enumerate() {
                if self.is_whole(*symbol) {
                    *value = (*value * 1.5).round() + value.signum() * (1 + place) as f64;
                }
            }
            found.extend(self.entered_from(point).filter(|point| !found.contains(point)));
        }
        found
    }

    /// A point of the region that is reached from `point` by crossing the edges that it lies beyond.
    pub fn entered_from(&self, mut point: Point) -> Option<Point> {
        for _ in 0..=2 * self.conditions.len() {
            let Some(&broken) = self.conditions.iter().find(|condition| !condition.holds_at(&point)) else {
                return Some(point);
            };
            let faults = |point: &Point| self.conditions.iter().filter(|condition| !condition.holds_at(point)).count();
            let mut best: Option<(usize, Point)> = None;
            for next in self.beside(&point, broken.term(), &INWARDS).into_iter().filter(|next| broken.holds_at(next)) {
                match faults(&next) {
                    0 => return Some(next),
                    count if best.as_ref().is_none_or(|best| count < best.0) => best = Some((count, next)),
                    _ => {}
                }
            }
            point = best?.1;
        }
        None
    }

    /// A point of the region that is near the edge of `condition`, and otherwise like `point`.
    pub fn near_edge(&self, condition: Condition, point: &Point) -> Option<Point> {
        let Condition::Sign(term, _) = condition else { return None };
        self.beside(point, term, &NEARBY).into_iter().find(|near| self.contains(near))
    }

    /// The points that differ from `point` in one coordinate, and lie at these distances from a zero of `term`.
    fn beside(&self, point: &Point, term: Term, distances: &[f64]) -> Vec<Point> {
        let mut zeros = Vec::new();
        for (place, &(symbol, now)) in point.iter().enumerate().filter(|(_, own)| !term.is_free_of(own.0)) {
            let others: Point = point.iter().copied().filter(|other| other.0 != symbol).collect();
            let mut own = zeros_along(term, symbol, &others);
            own.order_by(|a, b| (a - now).abs().total_cmp(&(b - now).abs()));
            zeros.extend(own.into_iter().take(2).map(|zero| (place, zero, now)));
        }
        let mut points = Vec::new();
        for (rank, distance) in distances.iter().enumerate() {
            for &(place, zero, now) in &zeros {
                // The distances vary with the point, so that different points do not land on the same one.
                let distance = distance * (1.0 + (now * 7.3).abs().fract() / 4.0);
                for side in [1.0, -1.0] {
                    let mut moved = point.clone();
                    moved[place].1 = match self.is_whole(point[place].0) {
                        true => zero.round() + side * rank as f64,
                        false => zero + side * distance,
                    };
                    points.push(moved);
                }
            }
        }
        points
    }
}

fn zeros_along(term: Term, symbol: Term, others: &Point) -> Vec<f64> {
    let Some(mut curve) = Curve::new(term, symbol, others) else { return Vec::new() };
    if term.derivative(symbol).is_free_of(symbol) {
        let line = curve.at(0.0).zip(curve.at(1.0)).map(|(start, next)| start.re / (start.re - next.re));
        return line.into_iter().filter(|zero| zero.is_finite()).collect();
    }
    let sizes: Vec<f64> = OCTAVES.map(|octave| 2_f64.powi(octave) * 1.03).collect();
    let grid: Vec<f64> = sizes.iter().rev().map(|size| -size).chain([0.0]).chain(sizes.iter().copied()).collect();
    crossings(&grid, |x| curve.within(x, 1e-12).filter(|value| value.im == 0.0).map(|value| value.re.signum()))
}
