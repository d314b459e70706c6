//! Piecewise functions of the parameters, taken as parameters of their own.
//!
//! `1 + sign(a)` is zero on a whole range of `a`, where an answer that divides by it has no value to be checked. With a
//! parameter in its place the answer is checked in general, and then states the condition as any other does.

use crate::engine::{Ending, Engine, Solution};
use crate::numeric::is_zero;
use crate::term::{Function, Number, Term, Terms, View};

const PIECEWISE: u64 = Function::Abs.bit() | Function::Sign.bit() | Function::Floor.bit() | Function::RADICAL_BIT;

fn is_piecewise(term: Term) -> bool {
    let is_square = |base: Term| base.exponent().as_number().is_some_and(Number::is_even);
    match term.view() {
        View::Call(Function::Abs | Function::Sign | Function::Floor, _) => term.is_real(),
        View::Power(&[base, exponent]) => !exponent.is_integer() && is_square(base) && term.is_real(),
        _ => false,
    }
}

/// Those that stand in a sum, where they can cancel.
fn piecewise_constants(integrand: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    integrand.walk(|part| {
        for &factor in part.terms().iter().flat_map(Term::factors).filter(|_| part.is_sum()) {
            let is_new = factor.has_symbols() && factor.is_free_of(x) && !found.contains(&factor);
            found.extend((is_new && is_piecewise(factor)).then_some(factor));
        }
        part.functions() & PIECEWISE != 0
    });
    found
}

pub fn divides_by_hidden_zero(term: Term) -> bool {
    let mut divides = false;
    term.walk(|part| {
        divides |= part.exponent().as_number().is_some_and(|power| power.is_negative()) && is_zero(part.base());
        !divides
    });
    divides
}

impl Engine<'_> {
    /// A checked antiderivative, if the integrand has such constants and is solved with parameters for them.
    pub fn with_piecewise_constants(&mut self, integrand: Term, x: Term, solution: &mut Solution) -> Option<Term> {
        let constant = *(integrand.functions() & PIECEWISE != 0).then(|| piecewise_constants(integrand, x))?.first()?;
        let parameter = Term::list(&[self.reserved, integrand]).fresh_symbol();
        let general = integrand.replace(|part| (part == constant).then_some(parameter));
        let mut own = Solution::open(general);
        let answer = self.antiderivative(general, x, &mut own).substitute(parameter, constant);
        if own.ending != Ending::Solved || answer.is_undefined() || divides_by_hidden_zero(answer) {
            return None;
        }
        for rewrite in &mut own.trail {
            [rewrite.from, rewrite.to] = [rewrite.from, rewrite.to].map(|side| side.substitute(parameter, constant));
        }
        solution.trail.append(&mut own.trail);
        solution.is_verified &= own.is_verified;
        Some(answer)
    }
}
