//! Moving a sample point into the region that the assumptions allow.

use super::crossings::{between, crossings, put_in_order};
use super::points::{Point, Random};
use super::tape::machine::{FLOAT_BITS, Machine};
use super::tape::{Slot, Tape};
use crate::term::{Sign, Term, Terms, assumed_signs};

/// How often, for each assumption, a coordinate may be moved before the point is given up.
const MOVES: usize = 4;

pub struct Region {
    /// The caller's symbols, then the others that the assumptions name.
    symbols: Terms,
    tape: Tape,
    machine: Machine<f64>,
    assumptions: Vec<(Term, Slot, Sign)>,
    random: Random,
}

impl Region {
    /// `None` if the assumptions say no more than the signs of symbols, which every drawn point has.
    pub fn new(symbols: &[Term]) -> Option<Region> {
        let mut assumed = assumed_signs();
        // Each is listed with its opposite.
        assumed.retain(|(term, sign)| *sign == Sign::Positive && term.has_symbols());
        if assumed.iter().all(|(term, _)| term.without_coefficient().is_symbol()) {
            return None;
        }
        let mut tape = Tape::default();
        symbols.iter().for_each(|&symbol| _ = tape.compile(symbol));
        let assumptions = assumed.into_iter().map(|(term, sign)| (term, tape.compile(term), sign)).collect();
        let symbols = tape.symbols.clone();
        Some(Region { symbols, tape, machine: Machine::new(FLOAT_BITS), assumptions, random: Random(1) })
    }

    /// Moves coordinates of `point` until every assumption holds, and tells whether that came about.
    pub fn enter(&mut self, point: &mut Point) -> bool {
        let given = point.len();
        point.extend((given..self.symbols.len()).map(|_| 0.5 + self.random.share()));
        let mut violated = self.violated(point);
        for _ in 0..MOVES * self.assumptions.len() {
            if violated.is_empty() {
                break;
            }
            let symbols = violated[self.random.bits() as usize % violated.len()].symbols();
            let symbol = symbols[self.random.bits() as usize % symbols.len()];
            if let Some(axis) = self.symbols.iter().position(|own| *own == symbol) {
                violated = self.move_along(point, axis);
            }
        }
        point.truncate(given);
        violated.is_empty()
    }

    fn violated(&mut self, point: &[f64]) -> Terms {
        self.machine.run(&self.tape, point, 0..self.tape.ops.len());
        let is_violated = |&&(_, slot, sign): &&(Term, Slot, Sign)| {
            let value = self.machine.value(slot);
            !value.is_real() || !value.is_nonzero() || value.is_negative() != (sign == Sign::Negative)
        };
        self.assumptions.iter().filter(is_violated).map(|assumption| assumption.0).collect()
    }

    /// Takes one coordinate to an interval in which the fewest assumptions are violated, and returns those.
    fn move_along(&mut self, point: &mut Point, axis: usize) -> Terms {
        let own = self.assumptions.iter().filter(|assumption| !assumption.0.is_free_of(self.symbols[axis]));
        let mut breaks: Vec<f64> = own.flat_map(|own| crossings(own.0, &self.symbols, point, axis)).collect();
        breaks.retain(|at| at.is_finite());
        put_in_order(&mut breaks);
        let (before, candidates) = (point[axis], between(&breaks, 0.02 + 0.96 * self.random.share()));
        let mut rank = |value: f64| {
            point[axis] = value;
            (self.violated(point).len(), self.random.bits())
        };
        let best = candidates.into_iter().map(|value| (rank(value), value)).min_by_key(|ranked| ranked.0);
        point[axis] = best.map_or(before, |(_, value)| value);
        self.violated(point)
    }
}
