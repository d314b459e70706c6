//! Where a term changes sign or touches zero or infinity, as one of its symbols runs over the whole real line.
//!
//! By Rolle's theorem, the zeros of each derivative separate those of the one before. So a coarse grid, refined by three
//! derivatives in turn, finds zeros that lie close together, and those that only touch.

use super::points::Point;
use super::tape::machine::{FLOAT_BITS, Machine};
use super::tape::{Slot, Tape};
use crate::term::{Order, Term};

const DERIVATIVES: usize = 3;
/// A wave crosses without end. Only this many crossings of each derivative are located, those nearest to 1 in size.
const MAX_CROSSINGS: usize = 8;

/// A term along one axis.
struct Line {
    tape: Tape,
    machine: Machine<f64>,
    point: Point,
    /// The term and its derivatives, as far as they are not zero, each with the length of tape that it needs.
    orders: Vec<(Slot, Slot)>,
}

/// The zeros and poles of `term` along `symbols[axis]`, with the other coordinates as in `point`.
pub fn crossings(term: Term, symbols: &[Term], point: &[f64], axis: usize) -> Vec<f64> {
    Line::new(term, symbols, point, axis).map_or_else(Vec::new, Line::crossings)
}

/// A point of each interval into which `breaks`, in rising order, cut the line, about this share of the way along it.
pub fn between(breaks: &[f64], share: f64) -> Vec<f64> {
    let (Some(&first), Some(&last)) = (breaks.first(), breaks.last()) else { return Vec::new() };
    let step = |from: f64| share * (2.0 + from.abs() / 64.0);
    let inner = breaks.windows(2).map(|pair| match pair[1] - pair[0] {
        // Values stay as moderate as the interval allows.
        width if width <= 8.0 => pair[0] + share * width,
        _ if pair[0] < -2.0 && 2.0 < pair[1] => 2.0 * share,
        _ if pair[0].abs() < pair[1].abs() => pair[0] + step(pair[0]).min(share * (pair[1] - pair[0])),
        width => pair[1] - step(pair[1]).min(share * width),
    });
    let below = if first > 2.0 { 2.0 * share } else { first - step(first) };
    let above = if last < -2.0 { 2.0 * share } else { last + step(last) };
    [below].into_iter().chain(inner).chain([above]).collect()
}

/// Sorts the breaks, and merges those that floats cannot tell apart.
pub fn put_in_order(breaks: &mut Vec<f64>) {
    breaks.order_by(f64::total_cmp);
    breaks.dedup_by(|a, b| (*a - *b).abs() <= 1e-13 * b.abs());
}

/// Sizes from 2^-100 to 2^100, closer together near 1. None is round, since zeros often are.
fn grid() -> Vec<f64> {
    const OCTAVES: [i32; 13] = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 24, 40, 100];
    let sizes = OCTAVES.iter().flat_map(|&octave| [octave, -octave]).chain([0]);
    let mut grid: Vec<f64> = sizes.flat_map(|octave| [1.0371, -1.0371].map(|own| own * 2.0_f64.powi(octave))).collect();
    grid.order_by(f64::total_cmp);
    grid
}

impl Line {
    fn new(term: Term, symbols: &[Term], point: &[f64], axis: usize) -> Option<Line> {
        let mut tape = Tape::for_size(term.size().saturating_mul(4));
        let variable = tape.compile(symbols[axis]);
        let mut slot = tape.compile(term);
        let value = |symbol: &Term| symbols.iter().position(|own| own == symbol).map(|at| point[at]);
        let point = tape.symbols.iter().map(value).collect::<Option<_>>()?;
        let (zero, mut orders) = (tape.integer(0), Vec::new());
        while slot != zero && orders.len() <= DERIVATIVES {
            orders.push((slot, tape.ops.len()));
            slot = tape.derivative(slot, variable, 1);
        }
        Some(Line { tape, machine: Machine::new(FLOAT_BITS), point, orders })
    }

    /// The real part of a derivative, if it is clear of zero.
    fn value(&mut self, order: usize, at: f64) -> Option<f64> {
        let (slot, end) = self.orders[order];
        self.point[0] = at;
        self.machine.run(&self.tape, &self.point, 0..end);
        let value = self.machine.value(slot);
        value.real_part().is_nonzero().then(|| value.centre().re)
    }

    fn crossings(mut self) -> Vec<f64> {
        if let [_, (slope, _)] = self.orders[..]
            && self.tape.branching(slope, self.orders[0].0).is_empty()
            && let Some(slope) = self.value(1, 0.0)
        {
            return vec![-self.value(0, 0.0).unwrap_or(0.0) / slope];
        }
        let (mut grid, mut found) = (grid(), Vec::new());
        for order in (0..self.orders.len()).rev() {
            let signs: Vec<_> = grid.iter().filter_map(|&at| Some((at, self.value(order, at)? < 0.0))).collect();
            let mut cells: Vec<_> = signs.windows(2).filter(|cell| cell[0].1 != cell[1].1).collect();
            let remoteness = |cell: &[(f64, bool)]| cell[0].0.abs().log2().abs().min(cell[1].0.abs().log2().abs());
            cells.order_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
            let own: Vec<_> =
                cells.iter().take(MAX_CROSSINGS).map(|cell| self.bisect(order, cell[0], cell[1].0)).collect();
            grid.extend(&own);
            put_in_order(&mut grid);
            found.extend(own.into_iter().filter(|&at| order == 0 || (order == 1 && self.touches(at))));
        }
        put_in_order(&mut found);
        found
    }

    /// Whether a turning point is a zero or a pole.
    fn touches(&mut self, at: f64) -> bool {
        let beside = self.value(0, at + 1e-4 * (at.abs() + 1e-8));
        self.value(0, at).zip(beside).is_none_or(|(own, beside)| !(0.5..2.0).contains(&(own / beside)))
    }

    /// Halves the cell by the count of floats in it, so that any range takes as long as any other.
    fn bisect(&mut self, order: usize, (mut low, is_negative): (f64, bool), mut high: f64) -> f64 {
        if low < 0.0 && 0.0 < high {
            match self.value(order, 0.0) {
                None => return 0.0,
                Some(value) if (value < 0.0) == is_negative => low = 0.0,
                Some(_) => high = -0.0,
            }
        }
        loop {
            let middle = f64::from_bits(u64::midpoint(low.abs().to_bits(), high.abs().to_bits())).copysign(low + high);
            match self.value(order, middle).filter(|_| middle != low && middle != high) {
                None => return middle,
                Some(value) if (value < 0.0) == is_negative => low = middle,
                Some(_) => high = middle,
            }
        }
    }
}
