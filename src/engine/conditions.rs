//! What an answer assumes of its parameters, in words: that it is defined wherever the input was.

use super::assumptions::Facts;
use crate::algebra::{factor, together};
use crate::syntax::infix;
use crate::term::{Function, Sign, Term, Terms, View};

/// The expressions in parameters alone at whose zeros `term` is undefined.
fn divisors(term: Term, variables: &[Term]) -> Terms {
    let is_fixed = |term: Term| variables.iter().all(|&x| term.is_free_of(x));
    let (mut found, mut cotangents) = (Terms::new(), Terms::new());
    term.walk(|part| {
        let divisor = match part.view() {
            View::Power(&[base, exponent]) if exponent.as_number().is_some_and(|power| power.is_negative()) => {
                // A cotangent has a value where its tangent has none.
                cotangents.extend(base.as_call(Function::Tan).map(|_| base));
                Some(base)
            }
            View::Call(Function::Log, &[argument]) => Some(argument),
            View::Call(Function::Tan, &[arc]) if is_fixed(arc) && !cotangents.contains(&part) => {
                Some(arc.apply(Function::Cos))
            }
            _ => None,
        };
        for &factor in divisor.iter().flat_map(Term::factors).filter(|&&factor| is_fixed(factor)) {
            add_zeros(factor, &mut found);
        }
        part.has_symbols() && part.bound_symbol().is_none()
    });
    found.sort_unstable();
    found.dedup();
    found
}

/// Adds the simplest expressions that vanish where `term` does.
fn add_zeros(term: Term, found: &mut Terms) {
    use Function::*;
    match term.view() {
        _ if !term.has_symbols() => {}
        View::Product(factors) => factors.iter().for_each(|&factor| add_zeros(factor, found)),
        View::Power(&[u, _]) | View::Call(Abs | Sign | Sinh | Tanh | Asin | Atan | Asinh | Atanh, &[u]) => {
            add_zeros(u, found)
        }
        View::Call(Cosh, _) => {}
        View::Call(Tan, &[u]) => add_zeros(u.apply(Sin), found),
        View::Call(Log, &[u]) => add_zeros(u - 1, found),
        View::Call(function @ (Sin | Cos), &[u]) => found.push(upright(u).apply(function)),
        _ => found.push(upright(term)),
    }
}

/// Whether `divisor` vanishes only where another of `known` does: `a^2 - b^2` beside `a - b` and `a + b`,
/// or `cos(u) - 1` beside `sin(u)`.
fn is_implied(divisor: Term, known: &[Term]) -> bool {
    if let [one, wave] = divisor.terms()
        && one.as_i64().is_some_and(|one| one.abs() == 1)
        && wave.coefficient().abs().is_one()
        && let Some([arc]) = wave.without_coefficient().as_call(Function::Cos)
    {
        return known.contains(&upright(*arc).apply(Function::Sin));
    }
    let mut zeros = Terms::new();
    if divisor.is_sum() && known.iter().any(|other| other.is_sum() && other.size() < divisor.size()) {
        add_zeros(factor(divisor), &mut zeros);
    }
    zeros.len() > 1 && zeros.iter().all(|zero| known.contains(zero))
}

/// Of a term and its negative, the one that is written without a leading minus.
fn upright(term: Term) -> Term {
    if term.looks_negative() { (-term).distributed() } else { term }
}

impl Facts {
    fn is_positive(&self, term: Term) -> bool {
        let is_at_least = |&known: &Term| term == known || (term - known).sign() == Some(Sign::Positive);
        let by_form =
            term.is_sum() && term.sign() == Some(Sign::Positive) && term.terms().iter().any(|&t| self.excludes_zero(t));
        let exceeds =
            |&known: &Term| (term - known).as_number().is_some_and(|gap| !gap.is_negative() && !gap.is_zero());
        by_form || self.positive.iter().any(is_at_least) || self.not_negative.iter().any(exceeds)
    }

    fn excludes_zero(&self, term: Term) -> bool {
        let mut zeros = Terms::new();
        add_zeros(term, &mut zeros);
        zeros.into_iter().all(|zero| self.keeps_from_zero(zero))
    }

    fn keeps_from_zero(&self, term: Term) -> bool {
        if self.positive.is_empty() && self.not_negative.is_empty() && self.nonzero.is_empty() {
            return self.is_positive(term);
        }
        let factored = factor(term);
        if factored.symbolic_factors().len() > 1 && self.excludes_zero(factored) {
            return true;
        }
        let divides = |&known: &Term| {
            let mut zeros = Terms::new();
            add_zeros(known, &mut zeros);
            zeros.into_iter().any(|zero| !together(zero / term).has_symbols())
        };
        self.is_positive(term)
            || self.is_positive((-term).distributed())
            || self.nonzero.iter().chain(&self.positive).any(divides)
    }

    /// The conditions under which `result` stands for `input`, such as `n != -1`, that these facts leave open.
    pub fn conditions(&self, input: Term, result: Term, variables: &[Term]) -> Vec<String> {
        let mut needed = divisors(result, variables);
        needed.retain(|divisor| !self.keeps_from_zero(*divisor));
        if !needed.is_empty() {
            let given = divisors(input, variables);
            let spoils_input = |divisor: Term| {
                let (left, right) = sides(divisor);
                left.is_symbol() && input.substitute(left, right).is_undefined()
            };
            needed.retain(|divisor| !given.contains(divisor) && !spoils_input(*divisor));
            let known = [&needed[..], &given].concat();
            needed.retain(|divisor| known.len() < 2 || !is_implied(*divisor, &known));
        }
        let mut conditions: Vec<_> = needed.into_iter().map(|divisor| comparison(divisor, ["!=", "!="])).collect();
        conditions.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        conditions.dedup();
        conditions
    }
}

/// Two sides whose difference is a positive multiple of `term`.
fn sides(term: Term) -> (Term, Term) {
    let (varying, fixed): (Terms, Terms) = term.terms().iter().copied().partition(|term| term.has_symbols());
    let (left, right) = match (&varying[..], fixed.is_empty()) {
        (&[a, b], true) if a.looks_negative() != b.looks_negative() => {
            if a.looks_negative() {
                (b, -a)
            } else {
                (a, -b)
            }
        }
        _ => (Term::sum(varying), (-Term::sum(fixed)).distributed()),
    };
    match right.has_symbols() {
        true => (left, right),
        false => {
            let scale = Term::number(left.coefficient().abs());
            (left / scale, right / scale)
        }
    }
}

/// `term` set against zero, by the first relation, or by the second where the sides are negated.
fn comparison(term: Term, relations: [&str; 2]) -> String {
    let is_turned = sides(term).0.looks_negative();
    let (left, right) = sides(if is_turned { (-term).distributed() } else { term });
    format!("{} {} {}", infix(left), relations[usize::from(is_turned)], infix(right))
}

/// That `term` is positive, as in `n > -1` or `a < 0`.
pub fn positivity(term: Term) -> String {
    comparison(term, [">", "<"])
}
