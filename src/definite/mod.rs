//! Definite integrals: exact values, from antiderivatives or from rules, each confirmed by quadrature.
//!
//! An integral is worked out in one [`case`] of its parameters at a time, and [`cases`] gathers those. Within a case,
//! [`solve`] chooses between [`newton_leibniz`] on each smooth piece and a [`search`] among the rules.

mod area;
mod breaks;
mod case;
mod cases;
mod constants;
mod cross_check;
mod forms;
mod jumps;
mod kernels;
mod limit;
mod nested;
mod newton_leibniz;
mod search;
mod slope;
mod solve;
mod trial;
pub mod words;
mod worked;
mod zeros;

pub use self::area::Estimate;
use self::breaks::Interval;
use self::case::{Case, is_infinite};
pub use self::cases::Branch;
pub use self::forms::positive_variable;
pub use self::jumps::jumps;
pub use self::slope::is_slope;
pub use self::trial::{Trial, try_rule};
pub use self::worked::{End, EndValue, Subinterval, WorkedIntegral, work_through};
use crate::algebra::{Condition, Region, divisors};
use crate::term::{Constant, Function, Term, Terms};

/// A rule that may apply to a definite integral.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub rule: usize,
    /// A rule of the user's, or a preferred one: it is tried before an antiderivative is sought.
    pub goes_first: bool,
    /// Once it applies, no later rule is tried.
    pub is_decisive: bool,
    /// It may lead away from an answer, so that only a few such steps follow one another.
    pub is_detour: bool,
}

/// Which way to a value is tried first.
pub enum Priority {
    Rules,
    /// Whichever is likely to be quicker.
    Speed,
    Antiderivatives,
}

/// What the rules know. Their steps are kept in one list.
pub trait Calculus {
    fn priority(&self) -> Priority;
    /// A verified antiderivative, if this much work finds one.
    fn antiderivative(&mut self, integrand: Term, x: Term, work: u64) -> Option<Term>;
    /// The rules to try on a definite integral, in order.
    fn candidates(&self, integral: Term) -> Vec<Candidate>;
    fn apply(&mut self, rule: usize, integral: Term) -> Terms;
    /// A constant after the identities that shorten it.
    fn simplified(&mut self, value: Term) -> Term;
    /// Adds a step to the list; without a rule, it is one of algebra.
    fn record(&mut self, rule: Option<usize>, from: Term, to: Term);
    fn steps_taken(&self) -> usize;
    fn take_back(&mut self, first_step: usize);
    /// Hears that the steps from this one on gave a value that quadrature refutes.
    fn refuted(&mut self, first_step: usize);
    /// A term whose symbols a new variable must avoid.
    fn reserved(&self) -> Term;
}

/// What is established about a definite integral.
#[derive(Default)]
pub struct Outcome {
    /// The main case comes first. There is none if nothing could be established.
    pub cases: Vec<Branch>,
    /// Without a case, there is an estimate if there are no parameters and quadrature converges to a real value.
    pub estimate: Option<Estimate>,
}

/// Works out `int(f, x, lower, upper)` for parameters in `assumed`. The integrand may hold other definite integrals.
pub fn integrate(integral: Term, assumed: &Region, calculus: &mut dyn Calculus) -> Outcome {
    let Some(integral) = Integral::read(integral) else { return Outcome::default() };
    let cases = integral.cases(&integral.domain(assumed), calculus);
    let estimate = (cases.is_empty() && integral.parameters().is_empty()).then(|| integral.estimate()).flatten();
    Outcome { cases, estimate }
}

#[derive(Clone, Copy)]
struct Integral {
    integrand: Term,
    x: Term,
    lower: Term,
    upper: Term,
}

impl Integral {
    fn read(term: Term) -> Option<Integral> {
        let &[integrand, x, lower, upper] = term.as_call(Function::Integral)? else { return None };
        // A bound may mention the variable itself, as a parameter.
        let own = if lower.is_free_of(x) && upper.is_free_of(x) { x } else { term.fresh_symbol() };
        let infinity = Term::constant(Constant::Infinity);
        let plain =
            |bound: Term| if is_infinite(bound) { Some(infinity * bound.sign()?.as_i64()) } else { Some(bound) };
        Some(Integral { integrand: integrand.substitute(x, own), x: own, lower: plain(lower)?, upper: plain(upper)? })
    }

    fn to_term(self) -> Term {
        Term::call(Function::Integral, &[self.integrand, self.x, self.lower, self.upper])
    }

    fn parameters(self) -> Terms {
        self.to_term().symbols()
    }

    fn substitute(self, symbol: Term, value: Term) -> Option<Integral> {
        Integral::read(self.to_term().substitute(symbol, value))
    }

    /// The part of `assumed` in which the integrand and the bounds are defined.
    fn domain(self, assumed: &Region) -> Region {
        let needed = divisors(Term::list(&[self.integrand, self.lower, self.upper]), &[self.x]);
        assumed.with(&needed.into_iter().map(Condition::nonzero).collect::<Vec<_>>())
    }

    /// The interval in ascending order, and -1 if that reverses it.
    fn ascending(self, case: &Case) -> Option<(Interval<'_>, i64)> {
        let (lower, upper) = (case.real(self.lower)?, case.real(self.upper)?);
        let is_reversed = if lower == upper { case.compare(self.upper, self.lower)?.is_lt() } else { upper < lower };
        let (from, to) = if is_reversed { (self.upper, self.lower) } else { (self.lower, self.upper) };
        (from != to).then_some((Interval { case, x: self.x, from, to }, if is_reversed { -1 } else { 1 }))
    }
}
