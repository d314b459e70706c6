//! Deciding whether two terms are equal, or one is the derivative of the other, by their values at sample points.

mod impulses;
mod pieces;
mod proofs;
mod sampling;
pub mod verdict;

use self::impulses::{between_impulses, check_jumps, impulses};
use self::verdict::Verdict;
use super::agreement::{Sides, digits_of_fractions};
use super::points::{Point, Points};
use super::tape::declared::Values;
use super::tape::machine::{FLOAT_BITS, Machines};
use super::tape::{Slot, Tape};
use crate::term::{Function, Sign, Term, assumed_signs};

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

/// One point at this precision is all that an analytic identity gets.
const HUGE_BITS: usize = 2000;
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
}
