//! Deciding whether two terms are equal, or one is the derivative of the other, by their values at sample points.

use num_complex::Complex64;

use super::agreement::{Finding, Sides, digits_of_fractions};
use super::declared::Values;
use super::impulses::{between_impulses, check_jumps, impulses};
use super::machine::{DOUBLE_BITS, FLOAT_BITS, Machines, Twist, next_precision, overflows};
use super::mismatch::Mismatch;
use super::pieces::Switches;
use super::points::{Point, Points, Reach, is_near};
use super::region::Region;
use super::residues::Residues;
use super::sheets::{Branch, Sheets};
use super::tape::{Op, Primitive, Slot, Tape};
use crate::term::{Function, Sign, Term, assumed_signs};

/// The outcome of a numeric check.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Passed,
    Failed(Mismatch),
    /// Some function has no definition, and the check passed with a sample function in its place.
    PassedForSample,
    /// Something has no numeric definition, and no sample could stand in.
    Undefinable,
    /// No point could be used, or precision ran out.
    Undecided,
}

/// Whether the derivative of `answer` is `integrand`, and `answer` is finite, wherever `integrand` is real.
pub fn check_antiderivative(integrand: Term, answer: Term, x: Term) -> Verdict {
    compare(integrand, answer, Some(x), Domain::Real)
}

/// Whether `b` has the value of `a` wherever `a` is real.
pub fn check_equal(a: Term, b: Term) -> Verdict {
    compare(a, b, None, Domain::Real)
}

/// Whether `b` has the value of `a` for all real values of the symbols, even where that value is complex.
/// It is undecided for a piecewise term unless every piece is accounted for.
pub fn check_equal_everywhere(a: Term, b: Term) -> Verdict {
    compare(a, b, None, Domain::Everywhere)
}

/// Like [`check_antiderivative`], or without a variable [`check_equal`], but undecided where no point is real.
pub fn check_where_real(expected: Term, answer: Term, variable: Option<Term>) -> Verdict {
    compare(expected, answer, variable, Domain::OnlyReal)
}

/// Arbitrary numbers for declared functions are quick, and agreement with them is enough. But they know nothing of
/// identities, or of the regions that the functions' values choose, so otherwise the true values decide.
fn compare(expected: Term, answer: Term, variable: Option<Term>, domain: Domain) -> Verdict {
    let [expected, answer] = [expected, answer].map(Term::in_built_in_functions);
    // A derivative of steps has impulses that no sample sees.
    let is_calculus = variable.is_some() || expected.has(Function::Derivative);
    if is_calculus && domain != Domain::Everywhere && !impulses(Term::list(&[expected, answer])).is_empty() {
        return match (compare(between_impulses(expected), between_impulses(answer), variable, domain), variable) {
            (Verdict::Passed, Some(x)) => check_jumps(expected, answer, x),
            (verdict, _) => verdict,
        };
    }
    let with = |values| Comparison::new(expected, answer, variable, domain, values);
    let first = with(Values::Arbitrary);
    if !first.tape.has_arbitrary_numbers() {
        return first.verdict();
    }
    match (!first.tape.branches_on_arbitrary_number(&first.branching)).then(|| first.verdict()) {
        Some(passed @ (Verdict::Passed | Verdict::PassedForSample)) => passed,
        _ => with(Values::True).verdict(),
    }
}

/// Analytic functions that agree at one random point agree everywhere; the other points are a margin.
const ANALYTIC_POINTS: usize = 3;
/// With branches, each region of the domain needs a point of its own.
const BRANCHED_POINTS: usize = 48;
/// How many points are worth arbitrary precision.
const COSTLY_POINTS: usize = 8;
/// One point at this precision is all that an analytic identity gets.
const HUGE_BITS: usize = 2000;
/// How many points are drawn in search of the real domain, at each reach.
const DRAWS: usize = 240;
/// If fewer of those are real, the domain is so narrow that complex values are checked as well.
const NARROW: usize = 18;
/// How many points are checked where the expected side is complex.
const COMPLEX_POINTS: usize = 16;
/// The precision that one point may take while others may yet do with less.
const MODERATE_BITS: usize = 6000;
/// A sharp comparison that floats miss by more bits than this has a term that only such a comparison can see.
const HIDDEN_BITS: f64 = 24.0;
/// Where values are out of range, the main variable shrinks by this factor, up to this many times.
const SCALE_STEP: f64 = 1.0 / 64.0;
const SCALES: i32 = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Domain {
    /// The points where every subterm of the expected side is real.
    OnlyReal,
    /// The same, and if those are rare, the points whose coordinates are positive.
    Real,
    Everywhere,
}

struct Comparison {
    /// The two sides, as a list.
    terms: Term,
    tape: Tape,
    machines: Machines,
    sides: Sides,
    /// The usual size of the main variable.
    scale: f64,
    domain: Domain,
    /// The operations with branches that matter.
    branching: Vec<Slot>,
    /// The expected side fills the tape up to here.
    expected_end: Slot,
    /// The assumptions follow, up to here.
    assumptions_end: Slot,
    assumptions: Vec<(Slot, Sign)>,
    /// The answer follows, up to here.
    answer_end: Slot,
    /// Whether the sides have the same residue, once that has been asked.
    is_exact: Option<bool>,
    agreed: usize,
    /// Whether some point has been compared closely enough to show every term.
    is_sharp: bool,
    /// A point that agreed, for the sharp comparison.
    witness: Option<Point>,
    /// Points that machine floats left open.
    open: Vec<Point>,
}

/// A check stops at the first verdict other than a pass.
type Progress<T = ()> = Result<T, Verdict>;

impl Comparison {
    fn new(expected: Term, answer: Term, variable: Option<Term>, domain: Domain, values: Values) -> Comparison {
        let terms = Term::list(&[expected, answer]);
        let mut tape = Tape::for_size(expected.size().saturating_add(answer.size()));
        tape.values = values;
        let variable = variable.map(|x| tape.compile(x));
        let expected = tape.compile(expected);
        let expected_end = tape.ops.len();
        let assumptions = assumed_signs().into_iter().map(|(term, sign)| (tape.compile(term), sign)).collect();
        let assumptions_end = tape.ops.len();
        let answer = tape.compile(answer);
        let answer_end = tape.ops.len();
        let found = variable.map_or(answer, |x| tape.derivative(answer, x, 1));
        let gap = tape.sub(found, expected);
        let digits = digits_of_fractions(&tape);
        Comparison {
            branching: tape.branching(gap, answer),
            sides: Sides { expected, found, gap, answer, digits, is_constant: tape.symbols.is_empty() },
            terms,
            tape,
            machines: Machines::new(),
            scale: 1.0,
            domain,
            expected_end,
            assumptions_end,
            assumptions,
            answer_end,
            is_exact: None,
            agreed: 0,
            is_sharp: false,
            witness: None,
            open: Vec::new(),
        }
    }

    fn verdict(mut self) -> Verdict {
        if self.tape.is_opaque() {
            return Verdict::Undefinable;
        }
        let mut outcome = self.agrees_on_every_sheet().map_or_else(|| self.compare_at_points(), Ok);
        for fallback in [Self::compare_exactly, Self::compare_near_zero] {
            outcome = if outcome == Err(Verdict::Undecided) { fallback(&mut self) } else { outcome };
        }
        match outcome {
            Err(verdict) => verdict,
            Ok(()) if self.tape.has_stand_in => Verdict::PassedForSample,
            Ok(()) => Verdict::Passed,
        }
    }

    fn points(&self) -> Points {
        Points::scaled(&self.tape.symbols, self.scale)
    }

    fn compare_at_points(&mut self) -> Progress {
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

    /// Whether the difference cancels exactly. It seldom can with roots, whose residues obey no law.
    fn is_exact(&mut self) -> bool {
        let has_roots = || self.tape.ops.iter().any(|op| matches!(op, Op::Apply(Primitive::Sqrt, _)));
        let cancels = || !has_roots() && Residues::of(&self.tape).is_some_and(|own| own.is_zero(self.sides.gap));
        *self.is_exact.get_or_insert_with(cancels)
    }

    /// A difference that cancels exactly needs no values, except to show that the answer has one.
    fn compare_exactly(&mut self) -> Progress {
        let residues = Residues::of(&self.tape).filter(|own| own.is_zero(self.sides.gap)).ok_or(Verdict::Undecided)?;
        self.machines.run(&self.tape, &self.points().draw_positive(), FLOAT_BITS);
        let is_defined = residues.show_defined(&self.tape, &self.machines.float, self.expected_end, self.answer_end);
        if is_defined { Ok(()) } else { Err(Verdict::Undecided) }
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

    /// `exp(-1e9*t)` is in range only where `t` is tiny. That will do for the methods that need just one region.
    fn compare_near_zero(&mut self) -> Progress {
        let is_in_range = |scale: &f64| {
            [*scale, -scale].into_iter().all(|scale| {
                let point = Points::scaled(&self.tape.symbols, scale).draw_positive();
                let results = self.machines.run(&self.tape, &point, FLOAT_BITS);
                results.read(self.sides.expected).is_nonzero && results.read(self.sides.gap).is_known()
            })
        };
        let largest = (1..=SCALES).map(|step| SCALE_STEP.powi(step)).find(is_in_range).ok_or(Verdict::Undecided)?;
        self.scale = largest * SCALE_STEP;
        (self.agreed, self.witness, self.open) = (0, None, Vec::new());
        if self.is_analytic() {
            self.compare_at_points()
        } else {
            self.agrees_on_every_sheet().ok_or(Verdict::Undecided)
        }
    }

    fn is_analytic(&self) -> bool {
        self.branching.is_empty()
    }

    /// A proof for all regions at once. Where there is none, the identity may still hold on principal branches.
    fn agrees_on_every_sheet(&mut self) -> Option<()> {
        let branches: Vec<_> =
            self.branching.iter().map(|&slot| Branch::at(&self.tape, slot)).collect::<Option<_>>()?;
        branches.first()?;
        let (mut points, mut best) = (self.points(), (f64::INFINITY, Point::new()));
        let arguments = [(); 2].map(|()| {
            let point = points.draw_positive();
            let results = self.machines.run(&self.tape, &point, FLOAT_BITS);
            let excess = match self.sides.judge(results, true) {
                Finding::Agrees => 0.0,
                Finding::Open(excess) => excess,
                Finding::Differs => f64::NAN,
            };
            if excess < best.0 || excess.is_nan() {
                best = (excess, point);
            }
            branches.iter().map(|branch| branch.winding(results.read(branch.argument).value)).collect::<Option<_>>()
        });
        let (excess, point) = best.0.is_finite().then_some(best)?;
        let [first, second] = arguments;
        let sheets = Sheets::new(&self.tape, branches, &[first?, second?])?;
        let is_exact = excess > 0.0 && self.is_exact();
        let must_be_sharp = |number| !is_exact && (number == 0 || excess > HIDDEN_BITS);
        // The last sheet has every root turned, and so is the likeliest to differ.
        (0..sheets.count)
            .rev()
            .try_for_each(|number| self.agrees_on(&sheets.get(number), &point, must_be_sharp(number)))
    }

    fn agrees_on(&mut self, sheet: &[(Slot, Twist)], point: &[f64], must_be_sharp: bool) -> Option<()> {
        let mut bits = FLOAT_BITS;
        loop {
            match self.sides.judge(self.machines.run_twisted(&self.tape, point, bits, sheet), must_be_sharp) {
                Finding::Agrees => return Some(()),
                Finding::Differs => return None,
                Finding::Open(excess) if bits > FLOAT_BITS && !excess.is_finite() => return None,
                Finding::Open(excess) => bits = next_precision(bits, excess).filter(|&next| next <= HUGE_BITS)?,
            }
        }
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
        open.sort_by_key(|point| !is_near(point));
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
