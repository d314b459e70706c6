//! The last step to an answer: its shortest spelling, by algebra that keeps its value wherever it has one.

pub mod length;
pub mod nesting;
pub mod products;

use self::length::MAX_MEASURED;
pub use self::length::length;
use self::nesting::nested;
use crate::algebra;
use crate::algebra::linear_parts;
use crate::term::{Function, Seen, Term, TermMap, View, budget};

/// No shorter term has a shorter spelling.
const MIN_SIZE: u32 = 7;
/// An answer up to this length is read at a glance, and gets no bracket for the sake of one symbol.
const SHORT: i32 = 24;
/// The work for one answer: this much for each of its nodes, and ten times that on request.
const WORK_PER_NODE: u64 = 400;
/// In the thorough search, a sum is multiplied out this many levels deep, while it has at most this many terms.
const MAX_OPENINGS: usize = 3;
const MAX_TERMS: usize = 24;

/// How hard to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Thoroughness {
    /// Only the spellings that a person would choose.
    Usual,
    /// Whatever is shortest.
    Thorough,
}

struct Shortener {
    x: Term,
    thoroughness: Thoroughness,
    /// What a bracket has to save.
    price: i32,
    /// The integrand and the answer.
    sources: [Term; 2],
    /// The subterms of the integrand, which are left as the user wrote them.
    given: Seen,
    done: TermMap<Term>,
    products: TermMap<Term>,
    /// Sums with their common factors taken out, and factored in full.
    contents: TermMap<Term>,
    factors: TermMap<Option<Term>>,
}

/// The shortest spelling found of an antiderivative of `integrand`.
pub fn shortened(answer: Term, integrand: Term, x: Term, thoroughness: Thoroughness) -> Term {
    if !(MIN_SIZE..MAX_MEASURED).contains(&answer.size()) || answer.has(Function::Integral) {
        return answer;
    }
    let price = if thoroughness == Thoroughness::Usual && length(answer) <= SHORT { 2 } else { 1 };
    let [done, products] = [28, 14].map(|room| TermMap::with_capacity_and_hasher(room, Default::default()));
    let (given, contents, factors) = (Seen::within(integrand), TermMap::default(), TermMap::default());
    let mut shortener =
        Shortener { x, thoroughness, price, sources: [integrand, answer], given, done, products, contents, factors };
    let work = WORK_PER_NODE * u64::from(answer.size()) * if thoroughness == Thoroughness::Usual { 1 } else { 10 };
    budget::within(work, || shortener.shorten(answer)).unwrap_or(answer)
}

/// The first, unless the second is shorter.
fn shortest(known: Term, new: Term) -> Term {
    if new != known && !new.is_undefined() && length(new) < length(known) { new } else { known }
}

/// The terms that a product gives when one of its sums is multiplied out: the largest that `is_open` admits.
fn open_one(term: Term, is_open: &impl Fn(Term) -> bool, into: &mut Vec<Term>) {
    let sums = term.factors().iter().filter(|&&factor| factor.is_sum() && is_open(factor));
    let Some(&sum) = sums.max_by_key(|sum| sum.size()) else { return into.push(term) };
    let others = term.factors().iter().copied().filter(|&factor| factor != sum);
    let others = Term::product(others);
    into.extend(sum.terms().iter().map(|&inner| others * inner));
}

/// The terms with one sum multiplied out in each; `None` if `is_open` admits none.
fn opened(terms: &[Term], is_open: impl Fn(Term) -> bool) -> Option<Vec<Term>> {
    terms.iter().flat_map(Term::factors).any(|&factor| factor.is_sum() && is_open(factor)).then(|| {
        let mut found = Vec::with_capacity(MAX_TERMS);
        terms.iter().for_each(|&term| open_one(term, &is_open, &mut found));
        found
    })
}

fn has_quotient(sum: Term) -> bool {
    sum.terms().iter().flat_map(Term::symbolic_factors).any(|factor| factor.exponent().coefficient().is_negative())
}

impl Shortener {
    fn shorten(&mut self, term: Term) -> Term {
        if term.size() < MIN_SIZE || term.function() == Some(Function::RootSum) {
            return term;
        }
        if self.thoroughness == Thoroughness::Usual && self.given.contains(&term) {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        self.done.insert(term, term);
        let inner = term.map_args(|arg| self.shorten(arg));
        let mut best = shortest(term, self.product(inner));
        if matches!(term.view(), View::Sum(_) | View::Product(_)) {
            best = self.rearranged(term, inner, best);
        }
        self.done.extend([(term, best), (best, best)]);
        best
    }

    /// Tries brackets on the terms as they stand, and again after each round of multiplying out.
    fn rearranged(&mut self, term: Term, inner: Term, mut best: Term) -> Term {
        let (x, is_thorough) = (self.x, self.thoroughness == Thoroughness::Thorough);
        if inner.is_sum() {
            best = self.bracketed(inner.terms(), best);
        }
        let mut sum = term;
        for _ in 0..if is_thorough { MAX_OPENINGS } else { 1 } {
            let is_open = |sum: Term| !self.given.contains(&sum) && (!sum.is_free_of(x) || has_quotient(sum));
            let next = opened(sum.terms(), is_open).or_else(|| opened(sum.terms(), |_| is_thorough));
            let Some(next) = next.filter(|next| next.len() <= MAX_TERMS) else { break };
            sum = Term::sum(next.iter().map(|&term| self.product(term)));
            best = self.spelt(sum.terms(), best);
            if is_thorough {
                let parts = linear_parts(sum.distributed(), x);
                if parts.len() < sum.terms().len() && !term.is_free_of(x) {
                    let collected = parts.iter().map(|&(kernel, coefficient)| algebra::compact(coefficient) * kernel);
                    best = self.spelt(&collected.collect::<Vec<_>>(), best);
                }
            }
        }
        if is_thorough && term.is_sum() {
            let work = 100 * u64::from(term.size());
            if let Ok(factored) = budget::within(work, || algebra::factor(term))
                && !factored.is_sum()
                && factored.size() < term.size().saturating_mul(2)
            {
                best = shortest(best, self.shorten(factored));
            }
        }
        best
    }

    /// The shortest of `best` and the arrangements of a sum whose terms are yet to be shortened.
    fn spelt(&mut self, terms: &[Term], best: Term) -> Term {
        let spell = |&term: &Term| {
            let factors: crate::term::Terms = term.factors().iter().map(|&factor| self.shorten(factor)).collect();
            self.product(if factors[..] == *term.factors() { term } else { Term::product(factors) })
        };
        let sum = Term::sum(terms.iter().map(spell));
        self.bracketed(sum.terms(), shortest(best, sum))
    }

    fn bracketed(&mut self, terms: &[Term], best: Term) -> Term {
        let Some(sum) = nested(terms, self.price, self.thoroughness) else { return best };
        let sum = if sum.is_sum() { sum.map_args(|term| self.product(term)) } else { self.product(sum) };
        shortest(best, sum)
    }
}
