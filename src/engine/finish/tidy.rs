//! Arranging an answer by algebra alone: collecting, cancelling and taking out common factors, where that shortens it.

use super::brackets::{take_out_common_factors, take_out_number};
use crate::algebra;
use crate::algebra::{Parts, linear_parts, recombine};
use crate::rule::vocabulary::functions_acting_on;
use crate::term::{Function, Number, Order, Seen, Term, TermMap, Terms, View, budget};

/// The work for one optional piece of algebra: this much, and [`WORK_PER_NODE`] for the size of its input.
const BASE_WORK: u64 = 2_000;
const WORK_PER_NODE: u64 = 40;

pub struct Tidier {
    x: Term,
    /// The subterms of the integrand, which are left as the user wrote them.
    given: Seen,
    done: TermMap<Term>,
}

/// The result of `operation` if it comes cheaply and is shorter; otherwise `term`.
fn shorter(term: Term, operation: impl FnOnce(Term) -> Term) -> Term {
    let work = BASE_WORK + WORK_PER_NODE * u64::from(term.size().min(20_000));
    budget::within(work, || operation(term))
        .ok()
        .filter(|new| !new.is_undefined() && new.size() < term.size())
        .unwrap_or(term)
}

fn has_sum_factor(term: Term) -> bool {
    term.factors().iter().any(|factor| factor.base().is_sum())
}

impl Tidier {
    pub fn new(integrand: Term, x: Term) -> Tidier {
        Tidier { x, given: Seen::within(integrand), done: TermMap::with_capacity_and_hasher(28, Default::default()) }
    }

    /// A coefficient in its shortest form.
    pub fn constant(&mut self, term: Term) -> Term {
        let is_open_sum = |factor: &Term| factor.base().is_sum() && !self.given.contains(&factor.base());
        let sums = term.factors().iter().filter(|factor| factor.base().is_sum()).count();
        if sums < 2 && !term.factors().iter().any(is_open_sum) {
            return term;
        }
        let bare = term.without_coefficient();
        let compact = *self.done.entry(bare).or_insert_with(|| shorter(bare, algebra::compact));
        compact.scale(term.coefficient())
    }

    /// A term with each sum inside it in its shortest form.
    pub fn inside(&mut self, term: Term) -> Term {
        if term.args().is_empty() || self.given.contains(&term) || term.has(Function::Integral) {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let tidied = match term.view() {
            _ if term.is_free_of(self.x) => return self.constant(term),
            View::Call(Function::RootSum, _) => term,
            View::Sum(_) => self.sum(term),
            _ => {
                let is_factor =
                    matches!(term.view(), View::Product(_)) || term.exponent().as_i64().is_some_and(|n| n != 1);
                let tidied = term.map_args(|arg| match self.inside(arg) {
                    sum if is_factor && !self.given.contains(&sum) => take_out_number(sum),
                    other => other,
                });
                // A number that came out of a bracket may yet join a coefficient.
                if tidied.without_coefficient().size() <= term.size() { tidied } else { term }
            }
        };
        self.done.extend([(term, tidied), (tidied, tidied)]);
        tidied
    }

    fn sum(&mut self, term: Term) -> Term {
        let inner = term.map_args(|arg| self.inside(arg));
        let mut parts = linear_parts(inner, self.x);
        parts.iter_mut().for_each(|(_, coefficient)| *coefficient = self.constant(*coefficient));
        let is_nested = parts.iter().any(|(kernel, _)| has_sum_factor(*kernel));
        let mut best = [inner, self.arrange(parts, false)].into_iter().min_by_key(|form| form.size()).unwrap_or(term);
        if is_nested || inner.terms().iter().any(|&term| has_sum_factor(term)) {
            best = [best, shorter(inner, algebra::factor)].into_iter().min_by_key(|form| form.size()).unwrap_or(best);
        }
        best
    }

    /// The shortest arrangement found of a linear combination. With `up_to_constant`, a constant may be dropped.
    pub fn arrange(&mut self, parts: Parts, up_to_constant: bool) -> Term {
        let mut best = self.grouped(&parts);
        if let Some(mut opened) = self.opened(&parts) {
            opened.retain(|(kernel, _)| !(up_to_constant && kernel.is_one()));
            opened.iter_mut().for_each(|(_, coefficient)| *coefficient = self.constant(*coefficient));
            best = [best, self.grouped(&opened)].into_iter().min_by_key(|form| form.size()).unwrap_or(best);
        }
        best
    }

    /// The parts with their sums multiplied out one level, so that terms from different steps can meet.
    fn opened(&self, parts: &Parts) -> Option<Parts> {
        let is_open = |factor: &Term| factor.is_sum() && functions_acting_on(*factor, self.x) != 0;
        if !parts.iter().any(|(kernel, _)| kernel.factors().iter().any(is_open)) {
            return None;
        }
        let open = |&(kernel, coefficient): &(Term, Term)| {
            let Some(&sum) = kernel.factors().iter().filter(|factor| is_open(factor)).max_by_key(|sum| sum.size())
            else {
                return coefficient * kernel;
            };
            let others = coefficient * kernel / sum;
            Term::sum(sum.terms().iter().map(|&term| term * others))
        };
        Some(linear_parts(Term::sum(parts.iter().map(open)), self.x))
    }

    /// Terms that differ by a rational factor are put over one denominator where that is shorter.
    fn grouped(&mut self, parts: &Parts) -> Term {
        if let [(kernel, coefficient)] = parts[..] {
            return coefficient * kernel;
        }
        let mut keyed: Vec<_> =
            parts.iter().map(|&(kernel, coefficient)| (self.irrational_part(kernel), coefficient * kernel)).collect();
        keyed.order_by_key(|(irrational, _)| irrational.fingerprint());
        let mut terms = Vec::with_capacity(parts.len());
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            let (irrational, members): (Term, Terms) = (group[0].0, group.iter().map(|member| member.1).collect());
            let is_compound = |member: &Term| has_sum_factor(member.split_free(self.x).1);
            if members.len() < 2 || !members.iter().any(is_compound) || irrational.has(Function::Integral) {
                terms.extend(members);
                continue;
            }
            let apart = take_out_common_factors(members.to_vec(), self.x);
            let cofactor = Term::sum(members.iter().map(|&member| member / irrational));
            let joined = shorter(apart, |_| self.collected(algebra::together(cofactor)) * irrational);
            if joined == apart { terms.extend(members) } else { terms.push(joined) }
        }
        take_out_common_factors(terms, self.x)
    }

    /// A product with its sums collected by powers of the variable.
    fn collected(&mut self, product: Term) -> Term {
        Term::product(product.factors().iter().map(|&factor| {
            let base = factor.base();
            if !base.is_sum() || self.given.contains(&base) {
                return factor;
            }
            let mut parts = linear_parts(base, self.x);
            parts.iter_mut().for_each(|(_, coefficient)| *coefficient = self.constant(*coefficient));
            [base, recombine(&parts)].into_iter().min_by_key(|form| form.size()).unwrap_or(base).pow(factor.exponent())
        }))
    }

    /// The kernel without the factors that are rational in the variable.
    fn irrational_part(&self, kernel: Term) -> Term {
        if kernel.functions() == 0 {
            return Term::integer(1);
        }
        Term::product(kernel.factors().iter().filter_map(|&factor| {
            if functions_acting_on(factor.base(), self.x) != 0 || !factor.exponent().is_free_of(self.x) {
                return Some(factor);
            }
            let whole = factor.exponent().terms()[0].as_number().map_or(Number::ZERO, Number::floor);
            Some(factor.base().pow(factor.exponent() - Term::number(whole))).filter(|rest| !rest.is_one())
        }))
    }
}
