//! The search for a value among the rules for definite integrals, depth first.

use std::rc::Rc;

use super::breaks::Coverage;
use super::case::{Case, is_infinite};
use super::cross_check::{Confirmation, confirm_pieces};
use super::forms::is_routine;
use super::limit::{Approach, Limit};
use super::newton_leibniz::total_increment;
use super::{Calculus, Candidate, Integral, constants, words};
use crate::numeric::is_zero;
use crate::term::{Function, Term, TermMap, View};

/// No chain of rules is longer than this.
const MAX_DEPTH: usize = 24;
/// The work for an antiderivative that is not sure to exist, while there are other ways to try.
pub const WORK_FOR_AN_ANTIDERIVATIVE: u64 = 250_000;

/// For which of the integrals that rules leave an antiderivative is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that are sure to have an elementary one.
    Routine,
    Any,
}

impl Reach {
    /// The most steps in a chain that may lead away from an answer, and the work for the whole search.
    fn allowance(self) -> (usize, u64) {
        match self {
            Reach::Routine => (3, 2_000_000),
            Reach::Any => (3, 5_000_000),
        }
    }
}

pub struct Search<'a> {
    case: &'a Rc<Case>,
    pub calculus: &'a mut dyn Calculus,
    reach: Reach,
    /// The integrals being worked on, outermost first.
    open: Vec<Term>,
    /// The integrals that got no value, with the detours that they were allowed.
    failed: TermMap<usize>,
}

impl<'a> Search<'a> {
    pub fn new(case: &'a Rc<Case>, calculus: &'a mut dyn Calculus) -> Self {
        Search { case, calculus, reach: Reach::Any, open: Vec::new(), failed: TermMap::default() }
    }

    fn run(&mut self, reach: Reach, job: impl FnOnce(&mut Self, usize) -> Option<Term>) -> Option<Term> {
        let (detours, work) = reach.allowance();
        (self.reach, self.open, self.failed) = (reach, Vec::new(), TermMap::default());
        let value = constants::capped(work, || job(self, detours));
        self.case.continued.borrow_mut().clear();
        value?
    }

    /// The value by a rule that goes first, which sees the integral as it was typed.
    pub fn by_own_rules(&mut self, integral: Term) -> Option<Term> {
        let mut candidates = self.calculus.candidates(integral);
        candidates.retain(|candidate| candidate.goes_first);
        self.run(Reach::Any, |search, detours| {
            search.open.push(integral);
            search.by_first_of(&candidates, integral, detours)
        })
    }

    pub fn by_rules(&mut self, integral: Integral, reach: Reach) -> Option<Term> {
        self.run(reach, |search, detours| search.value(integral, detours))
    }

    /// The value of a term that holds definite integrals.
    pub fn worked_out(&mut self, term: Term) -> Option<Term> {
        self.run(Reach::Any, |search, detours| search.resolve(term, detours))
    }

    pub fn apply(&mut self, rule: usize, integral: Term) -> crate::term::Terms {
        let _current = words::enter(self.case);
        self.calculus.apply(rule, integral)
    }

    /// A value in the form in which it is reported.
    pub fn finished(&mut self, value: Term) -> Option<Term> {
        self.case.defined_for_whole_numbers(value, &[])?;
        let value = self.case.simplified(value);
        // Exact values of special functions may cancel once they are multiplied out.
        let simpler =
            if value.functions() & Function::NAMED_BIT == 0 { value } else { self.calculus.simplified(value) };
        let plain = constants::with_moduli(constants::plain(constants::real_form(simpler, self.case), self.case));
        Some(self.calculus.simplified(plain)).filter(|value| !value.is_undefined())
    }

    fn value(&mut self, integral: Integral, detours: usize) -> Option<Term> {
        let case = &**self.case;
        if integral.integrand.is_zero() || (!is_infinite(integral.lower) && is_zero(integral.upper - integral.lower)) {
            return Some(Term::integer(0));
        }
        let integral = integral.without_inner_integrals(case, self.calculus)?;
        let (interval, direction) = integral.ascending(case)?;
        let is_outermost = self.open.is_empty();
        let plain = interval.in_plain_form(integral.integrand, self.calculus.reserved())?;
        let term = plain.to_term();
        let has_failed = self.failed.get(&term).is_some_and(|&allowed| allowed >= detours);
        if has_failed || self.open.contains(&term) || self.open.len() >= MAX_DEPTH {
            return None;
        }
        if plain.integrand.is_zero() {
            return Some(plain.integrand);
        }
        self.open.push(term);
        // The antiderivative of the outermost integral is the business of another method.
        let is_routine = !is_outermost && is_routine(plain.integrand, plain.x);
        let value = (is_routine.then(|| self.by_antiderivative(plain)).flatten())
            .or_else(|| self.by_first_of(&self.calculus.candidates(term), term, detours))
            .or_else(|| {
                (self.reach == Reach::Any && !is_outermost && !is_routine).then(|| self.by_antiderivative(plain))?
            });
        self.open.pop();
        if value.is_none() {
            self.failed.insert(term, detours);
        }
        Some(value? * direction)
    }

    /// Runs `attempt`, and forgets its conditions and its steps if it fails.
    fn attempt(&mut self, attempt: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Term> {
        let (case, first) = (self.case, self.calculus.steps_taken());
        let value = case.attempt(|| attempt(self));
        if value.is_none() {
            self.calculus.take_back(first);
        }
        value
    }

    fn by_antiderivative(&mut self, integral: Integral) -> Option<Term> {
        let case = &**self.case;
        (!case.is_continued(integral.integrand)).then_some(())?;
        self.attempt(|search| {
            let (interval, _) = integral.ascending(case)?;
            let work = if is_routine(integral.integrand, integral.x) { u64::MAX } else { WORK_FOR_AN_ANTIDERIVATIVE };
            let mut find = |smooth: Term| search.calculus.antiderivative(smooth, integral.x, work);
            let pieces = interval.integrate(integral.integrand, &mut find).ok()?;
            let value =
                pieces.iter().all(|piece| piece.coverage > Coverage::Partial).then(|| total_increment(&pieces))?;
            // An antiderivative that is not routine may cross a branch cut, and its rule is not to blame for that.
            let confirm = || confirm_pieces(integral.integrand, integral.x, &pieces, value, case);
            (work == u64::MAX || !matches!(confirm(), Confirmation::Refuted(_))).then_some(())?;
            search.calculus.record(None, integral.to_term(), value);
            Some(value)
        })
    }

    fn by_first_of(&mut self, candidates: &[Candidate], integral: Term, detours: usize) -> Option<Term> {
        for candidate in candidates {
            let Some(detours) = detours.checked_sub(usize::from(candidate.is_detour)) else { continue };
            let mut has_applied = false;
            let value = self.attempt(|search| {
                let results = search.apply(candidate.rule, integral);
                has_applied = !results.is_empty();
                results.into_iter().find_map(|result| {
                    search.attempt(|search| {
                        search.calculus.record(Some(candidate.rule), integral, result);
                        search.resolve(result, detours)
                    })
                })
            });
            if value.is_some() || (has_applied && candidate.is_decisive) {
                return value;
            }
        }
        None
    }

    /// The result of a rule, with its integrals worked out and whatever waited for them carried out.
    fn resolve(&mut self, term: Term, detours: usize) -> Option<Term> {
        let value = match term.view() {
            _ if !term.has(Function::Integral) && !term.has(Function::Derivative) => term,
            View::Call(Function::Integral, _) => self.value(Integral::read(term)?, detours)?,
            View::Call(Function::Derivative, &[body, symbol, ref order @ ..]) => {
                let order = order.first().map_or(Some(1), |order| order.as_i64())?;
                (0..order).fold(self.resolve(body, detours)?, |body, _| body.derivative(symbol))
            }
            View::Call(Function::Substitute, &[body, symbol, point]) => {
                self.case.continued.borrow_mut().push(symbol);
                let body = self.resolve(body, detours);
                self.case.continued.borrow_mut().pop();
                match (Approach { case: self.case, x: symbol, point, side: 1 }).limit(body?)? {
                    Limit::Finite(value) => value,
                    Limit::Missing => return None,
                }
            }
            _ => {
                term.with_args(&term.args().iter().map(|&arg| self.resolve(arg, detours)).collect::<Option<Vec<_>>>()?)
            }
        };
        (!value.is_undefined()).then_some(value)
    }
}
