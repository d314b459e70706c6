//! Recognising a term that is zero without looking it, by its values at random points.
//!
//! See Schwartz, "Fast probabilistic algorithms for verification of polynomial identities", 1980.

use std::cell::RefCell;

use super::arithmetic::Ball;
use super::compare::check_equal_everywhere;
use super::compare::verdict::Verdict;
use super::points::{Point, Random, Reach};
use super::tape::Tape;
use super::tape::machine::{FLOAT_BITS, Machine};
use crate::term::{Family, Sign, Term, TermMap, View, assumed_signs, local};

/// Whether `term` is zero for all real values of its symbols that meet the assumptions.
pub fn is_zero(term: Term) -> bool {
    match term.view() {
        _ if is_plainly_nonzero(term) => false,
        View::Number(_) => true,
        View::Power([base, exponent]) => !exponent.coefficient().is_negative() && is_zero(*base),
        View::Product(factors) if term.functions() == 0 => factors.iter().any(|&factor| is_zero(factor)),
        // The probe is busy where it has itself called on a formula of a declared function.
        _ => match local::<RefCell<Probe>>().try_borrow_mut() {
            Ok(mut probe) => probe.is_zero(term),
            Err(_) => check_equal_everywhere(term, Term::integer(0)) == Verdict::Passed,
        },
    }
}

/// Whether its form shows that a term vanishes on no interval, so that no product of such terms does.
fn is_plainly_nonzero(term: Term) -> bool {
    match term.view() {
        View::Number(number) => !number.is_zero(),
        View::Symbol(_) | View::Constant(_) | View::Undefined => true,
        View::Power([base, _]) => is_plainly_nonzero(*base),
        View::Product(factors) => factors.iter().all(|&factor| is_plainly_nonzero(factor)),
        // Like terms have been collected, and unlike monomials are independent.
        View::Sum(terms) => term.functions() == 0 && terms.iter().all(is_monomial),
        // A wave has its zeros at single points, and so does a wave of such a sum.
        View::Call(function, &[arc]) if matches!(function.family(), Family::Circular | Family::Hyperbolic) => {
            arc.has_symbols() && arc.functions() == 0 && arc.terms().iter().all(is_monomial)
        }
        _ => false,
    }
}

fn is_monomial(term: &Term) -> bool {
    term.symbolic_factors().iter().all(|factor| factor.base().is_symbol())
}

/// The value of every term asked about so far, at one fixed point. Nearly always that shows it is not zero.
struct Probe {
    tape: Tape,
    machine: Machine<f64>,
    point: Point,
    /// The tape has been run up to here.
    done: usize,
    /// The answers for terms that needed more than the fixed point, and the number of assumptions then.
    decided: TermMap<(usize, bool)>,
}

impl Default for Probe {
    fn default() -> Probe {
        let (tape, machine) = (Tape::for_size(24), Machine::new(FLOAT_BITS));
        Probe { tape, machine, point: Point::new(), done: 0, decided: TermMap::default() }
    }
}

impl Probe {
    fn is_zero(&mut self, term: Term) -> bool {
        // Assumptions matter only to a function with branches.
        let assumptions = if term.functions() == 0 { Vec::new() } else { assumed_signs() };
        let holds = |&(term, sign): &(Term, Sign)| {
            let value = self.value(term);
            value.is_real() && value.is_negative() == (sign == Sign::Negative)
        };
        if assumptions.iter().all(holds) && self.value(term).is_nonzero() {
            return false;
        }
        if let Some(&(_, known)) = self.decided.get(&term).filter(|known| known.0 == assumptions.len()) {
            return known;
        }
        let is_zero = check_equal_everywhere(term, Term::integer(0)) == Verdict::Passed;
        self.decided.insert(term, (assumptions.len(), is_zero));
        is_zero
    }

    fn value(&mut self, term: Term) -> &Ball<f64> {
        let slot = self.tape.compile(term);
        if slot >= self.done {
            for symbol in &self.tape.symbols[self.point.len()..] {
                let sign = symbol.sign().map_or(1.0, |sign| sign.as_i64() as f64);
                self.point.push(sign * Random(symbol.fingerprint()).size(Reach::Near));
            }
            self.machine.run(&self.tape, &self.point, self.done..self.tape.ops.len());
            self.done = self.tape.ops.len();
        }
        self.machine.value(slot)
    }
}
