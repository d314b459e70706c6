//! Comparing two sides at sample points, with the precision raised until each point is decided.

use num_complex::Complex64;

use super::pieces::Switches;
use super::verdict::{Mismatch, Verdict};
use super::{Comparison, Domain, HIDDEN_BITS, HUGE_BITS, Progress};
use crate::numeric::agreement::Finding;
use crate::numeric::points::{Point, Reach, is_near};
use crate::numeric::region::Region;
use crate::numeric::tape::machine::{DOUBLE_BITS, next_precision, overflows};
use crate::numeric::tape::{Op, Primitive, Slot};
use crate::term::{Order, Sign};

/// Analytic functions that agree at one random point agree everywhere; the other points are a margin.
const ANALYTIC_POINTS: usize = 3;
/// With branches, each region of the domain needs a point of its own.
const BRANCHED_POINTS: usize = 48;
/// How many points are worth arbitrary precision.
const COSTLY_POINTS: usize = 8;
/// How many points are drawn in search of the real domain, at each reach.
const DRAWS: usize = 240;
/// If fewer of those are real, the domain is so narrow that complex values are checked as well.
const NARROW: usize = 18;
/// How many points are checked where the expected side is complex.
const COMPLEX_POINTS: usize = 16;
/// The precision that one point may take while others may yet do with less.
const MODERATE_BITS: usize = 6000;

impl Comparison {
    pub(super) fn compare_at_points(&mut self) -> Progress {
        self.sample()?;
        if self.is_analytic() && !(self.is_sharp && self.agreed >= self.wanted()) && self.is_exact() {
            self.is_sharp = true;
            if self.agreed > 0 || self.compare_exactly().is_ok() {
                return Ok(());
            }
        }
        self.settle_open_points()?;
        if !self.is_analytic() {
            self.visit_pieces()?;
        }
        self.sharpen()
    }

    /// Compares in each piece that random points may have missed.
    fn visit_pieces(&mut self) -> Progress {
        let tape = &self.tape;
        let mut arguments: Vec<Slot> = self.branching.iter().flat_map(|&slot| tape.operands(tape.ops[slot])).collect();
        // `asec(u)` and the like are functions of `1/u`.
        let inverted = |&slot: &Slot| if let Op::Apply(Primitive::Recip, u) = tape.ops[slot] { Some(u) } else { None };
        arguments.extend(arguments.iter().filter_map(inverted).collect::<Vec<_>>());
        let is_branched = |u| tape.compiled.get(&u).is_none_or(|slot| arguments.contains(slot));
        let mut switches = Switches::of(self.terms, is_branched);
        if self.domain == Domain::Everywhere && switches.may_miss_a_piece() && !self.is_exact() {
            return Err(Verdict::Undecided);
        }
        let has_long_digits = self.sides.digits > 2.0 * HIDDEN_BITS;
        if !has_long_digits {
            switches.keep_remote();
        }
        let must_be_sharp = (has_long_digits || switches.has_piecewise()) && !self.is_exact();
        for point in self.points_for(&switches, self.domain) {
            let agreed = self.agreed;
            self.machines.float.run(&self.tape, &point, 0..self.tape.ops.len());
            if matches!(self.sides.judge(&self.machines.float, must_be_sharp), Finding::Agrees) {
                self.is_sharp |= must_be_sharp;
                self.accept(point);
                continue;
            }
            let bits = self.settle(point.clone(), MODERATE_BITS, must_be_sharp)?;
            if self.agreed == agreed && overflows(&self.tape, self.machines.run(&self.tape, &point, bits)) {
                return Err(Verdict::Undecided);
            }
        }
        Ok(())
    }

    /// The points that `switches` call for, as far as they are in the domain.
    fn points_for(&mut self, switches: &Switches, domain: Domain) -> Vec<Point> {
        let base = self.witness.clone().unwrap_or_else(|| self.points().draw_positive());
        let mut points = switches.points(&self.tape.symbols, &base);
        let mut region = points.first().and_then(|_| Region::new(&self.tape.symbols));
        points.retain_mut(|point| region.as_mut().is_none_or(|own| own.enter(point)) && self.admits(point, domain));
        points
    }

    fn wanted(&self) -> usize {
        match (self.tape.symbols.is_empty(), self.is_analytic()) {
            (true, _) => 1,
            (false, true) => ANALYTIC_POINTS,
            (false, false) => BRANCHED_POINTS,
        }
    }

    /// Tries points in machine floats.
    fn sample(&mut self) -> Progress {
        let mut points = self.points();
        let domain = if self.is_analytic() || self.tape.symbols.is_empty() { Domain::Everywhere } else { self.domain };
        let mixed = |count| if count % 5 == 4 { Reach::Turns } else { Reach::Near };
        if self.try_points(self.wanted(), domain, |count| points.draw(mixed(count)))? >= NARROW.min(self.wanted()) {
            return Ok(());
        }
        self.try_points(COMPLEX_POINTS, domain, |_| points.draw(Reach::Far))?;
        if self.domain == Domain::Real {
            self.try_points(COMPLEX_POINTS, Domain::Everywhere, |_| points.draw_positive())?;
        }
        Ok(())
    }

    /// Tries up to `wanted` points of the domain, and returns how many it found.
    fn try_points(&mut self, wanted: usize, domain: Domain, mut draw: impl FnMut(usize) -> Point) -> Progress<usize> {
        let (mut found, mut region) = (0, Region::new(&self.tape.symbols));
        for count in 0..DRAWS {
            let mut point = draw(count);
            if !region.as_mut().is_none_or(|region| region.enter(&mut point)) || !self.admits(&point, domain) {
                continue;
            }
            self.machines.float.run(&self.tape, &point, self.assumptions_end..self.tape.ops.len());
            match self.sides.judge(&self.machines.float, false) {
                Finding::Agrees => {
                    self.is_sharp =
                        self.is_sharp || matches!(self.sides.judge(&self.machines.float, true), Finding::Agrees);
                    self.accept(point);
                }
                Finding::Differs => _ = self.settle(point, usize::MAX, false)?,
                Finding::Open(_) => self.open.push(point),
            }
            found += 1;
            // Where any point will do, looking for a well-conditioned one is cheaper than more precision.
            if found >= wanted && (!self.is_analytic() || self.agreed >= wanted || found >= 3 * wanted) {
                break;
            }
        }
        Ok(found)
    }

    /// Runs the expected side, and tells whether the point is in the domain as far as machine floats show.
    fn admits(&mut self, point: &[f64], domain: Domain) -> bool {
        let machine = &mut self.machines.float;
        machine.run(&self.tape, point, 0..self.assumptions_end);
        let holds = |&(slot, sign): &(Slot, Sign)| {
            let value = machine.value(slot);
            value.is_real() && value.is_nonzero() && value.is_negative() == (sign == Sign::Negative)
        };
        let is_real = || (0..self.expected_end).all(|slot| machine.value(slot).is_real());
        self.assumptions.iter().all(holds) && (domain == Domain::Everywhere || is_real())
    }

    fn accept(&mut self, point: Point) {
        self.agreed += 1;
        self.witness.get_or_insert(point);
    }

    fn settle_open_points(&mut self) -> Progress {
        let mut costly = 0;
        let mut open = std::mem::take(&mut self.open);
        open.order_by_key(|point| !is_near(point));
        for point in open {
            if self.is_analytic() && self.agreed >= self.wanted() {
                break;
            }
            let is_affordable = match self.agreed {
                0 => costly < 3 * COSTLY_POINTS,
                _ => costly < COSTLY_POINTS && (is_near(&point) || self.agreed < COSTLY_POINTS),
            };
            let bits = self.settle(point, if is_affordable { usize::MAX } else { DOUBLE_BITS }, false)?;
            costly += usize::from(bits > DOUBLE_BITS);
            if self.is_analytic() && self.agreed > 0 && bits > HUGE_BITS {
                break;
            }
        }
        Ok(())
    }

    /// Makes sure that no term was too small to be seen.
    fn sharpen(&mut self) -> Progress {
        let witness = self.witness.clone().ok_or(Verdict::Undecided)?;
        if self.is_sharp || self.is_exact() {
            return Ok(());
        }
        self.settle(witness.clone(), MODERATE_BITS, true)?;
        if !self.is_sharp {
            let domain = if self.is_analytic() { Domain::Everywhere } else { self.domain };
            for point in self.points_for(&Switches::of_exponentials(self.terms), domain) {
                self.settle(point, MODERATE_BITS, true)?;
            }
        }
        if !self.is_sharp {
            self.settle(witness, usize::MAX, true)?;
        }
        if self.is_sharp { Ok(()) } else { Err(Verdict::Undecided) }
    }

    /// Raises the precision, up to `max_bits`, until the point is decided. Returns the last precision used.
    fn settle(&mut self, point: Point, max_bits: usize, must_be_sharp: bool) -> Progress<usize> {
        let was_admitted_as_real =
            self.domain != Domain::Everywhere && !self.is_analytic() && self.admits(&point, Domain::Real);
        let mut bits = DOUBLE_BITS;
        loop {
            let results = self.machines.run(&self.tape, &point, bits);
            // Overflow or cancellation may have hidden that the point is outside the domain.
            if was_admitted_as_real && !(0..self.expected_end).all(|slot| results.read(slot).is_real) {
                return Ok(bits);
            }
            let (expected, found) = (results.read(self.sides.expected), results.read(self.sides.found));
            let excess = match self.sides.judge(results, must_be_sharp) {
                Finding::Agrees => {
                    self.is_sharp |= must_be_sharp;
                    self.accept(point);
                    return Ok(bits);
                }
                Finding::Differs => return Err(self.failure(&point, expected.value, Some(found.value))),
                Finding::Open(excess) => excess,
            };
            if overflows(&self.tape, results) {
                return Ok(bits);
            }
            match next_precision(bits, excess) {
                Some(next) if next <= max_bits => bits = next,
                Some(_) => return Ok(bits),
                None if !expected.is_nonzero && expected.error > results.zero_threshold() => return Ok(bits),
                None if excess.is_finite() && max_bits < usize::MAX => return Ok(bits),
                None if excess.is_finite() => return Err(Verdict::Undecided),
                None => return Err(self.failure(&point, expected.value, None)),
            }
        }
    }

    fn failure(&self, point: &[f64], expected: Complex64, found: Option<Complex64>) -> Verdict {
        Verdict::Failed(Mismatch::new(&self.tape.symbols, point, expected, found))
    }
}
