//! Derivatives on principal branches.

use super::Function::*;
use super::{Constant, Fact, Term, TermMap, Terms, View};

/// A smaller term is differentiated faster than it is stored and looked up.
const WORTH_REMEMBERING: u32 = 8;

impl Term {
    /// The derivative with respect to the symbol `variable`. That of an unknown function stays as `diff`.
    pub fn derivative(self, variable: Term) -> Term {
        Differentiator { variable, done: TermMap::default() }.of(self)
    }
}

struct Differentiator {
    variable: Term,
    done: TermMap<Term>,
}

impl Differentiator {
    fn of(&mut self, term: Term) -> Term {
        if term.is_free_of(self.variable) {
            return Term::integer(0);
        }
        if term.size() <= WORTH_REMEMBERING {
            return self.by_top(term);
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let derivative = self.by_top(term);
        self.done.insert(term, derivative);
        derivative
    }

    fn by_top(&mut self, term: Term) -> Term {
        let x = self.variable;
        match term.view() {
            View::Symbol(_) => Term::integer(1),
            View::Sum(terms) => Term::sum(terms.iter().map(|&term| self.of(term))),
            View::Product(factors) => {
                Term::sum((0..factors.len()).filter(|&index| !factors[index].is_free_of(x)).map(|index| {
                    let mut changed = Terms::from_slice(factors);
                    changed[index] = self.of(factors[index]);
                    Term::product(changed)
                }))
            }
            View::Power(&[base, exponent]) => self.of_power(term, base, exponent),
            View::Call(Integral, &[integrand, own]) if own == x => integrand,
            View::Call(Integral, &[integrand, own, lower, upper]) if own == x || integrand.is_free_of(x) => {
                integrand.substitute(own, upper) * self.of(upper) - integrand.substitute(own, lower) * self.of(lower)
            }
            View::Call(Substitute, &[body, inner, value]) if inner == x || body.is_free_of(x) => {
                body.derivative(inner).substitute(inner, value) * self.of(value)
            }
            View::Call(RootSum, &[polynomial, body, root]) if polynomial.is_free_of(x) => {
                Term::call(RootSum, &[polynomial, self.of(body), root])
            }
            View::Call(Branch, &[square, _]) => self.of(square) / (term * 2),
            View::Call(Atan2, &[v, u]) => (u * self.of(v) - v * self.of(u)) / (u.powi(2) + v.powi(2)),
            View::Call(List, _) => term.map_args(|item| self.of(item)),
            View::Call(function, &[u]) if let Some(slope) = function.slope() => slope(u) * self.of(u),
            View::Named(..) => self.of_declared(term).unwrap_or_else(|| Term::call(Derivative, &[term, x])),
            _ => Term::call(Derivative, &[term, x]),
        }
    }

    fn of_declared(&mut self, call: Term) -> Option<Term> {
        let x = self.variable;
        let varying = call.args().iter().enumerate().filter(|(_, arg)| !arg.is_free_of(x));
        let parts: Option<Terms> =
            varying.map(|(place, &arg)| Some(call.fact(Fact::Slope(place))? * self.of(arg))).collect();
        parts.map(Term::sum)
    }

    fn of_power(&mut self, power: Term, base: Term, exponent: Term) -> Term {
        if base.view() == View::Constant(Constant::E) {
            return power * self.of(exponent);
        }
        let by_base = Term::product([exponent, base.pow(exponent - 1), self.of(base)]);
        if exponent.is_free_of(self.variable) {
            return by_base;
        }
        by_base + Term::product([power, base.apply(Log), self.of(exponent)])
    }
}
