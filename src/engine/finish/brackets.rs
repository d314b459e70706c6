//! Taking common factors out of a sum, where the bracket pays for itself.

use smallvec::SmallVec;

use crate::rule::vocabulary::functions_acting_on;
use crate::term::{Number, Order, Term, Terms, budget};

/// The sum of `terms`, with the factor whose taking out saves most taken out, and so on.
pub fn take_out_common_factors(mut terms: Vec<Term>, x: Term) -> Term {
    let mut finished = Vec::new();
    while let Some(factor) = most_saving_factor(&terms, x) {
        let (with, without): (Vec<_>, Vec<_>) =
            terms.iter().partition(|term| term.symbolic_factors().contains(&factor));
        let rest = |term: &Term| {
            let others: Terms = term.symbolic_factors().iter().copied().filter(|&other| other != factor).collect();
            Term::ordered_product(term.coefficient().clone(), &others)
        };
        let rests = with.iter().map(rest).collect();
        finished.push(factor * take_out_number(take_out_common_factors(rests, x)));
        terms = without;
    }
    Term::sum(finished.into_iter().chain(terms))
}

fn most_saving_factor(terms: &[Term], x: Term) -> Option<Term> {
    if terms.len() < 2 {
        return None;
    }
    budget::spend(terms.len() as u64);
    let mut factors: SmallVec<[Term; 32]> = terms.iter().flat_map(Term::symbolic_factors).copied().collect();
    factors.order_by_key(|factor| factor.fingerprint());
    let counts = factors.chunk_by(Term::eq).map(|like| (like[0], like.len() as i64));
    // A new product and a new sum cost two, and a bracket should save as much again. Readers do expect
    // one around the multiples of a function, and around a whole sum.
    let saving = |(factor, count): (Term, i64)| {
        let is_expected = functions_acting_on(factor, x) != 0;
        let price = 4 - 2 * i64::from(is_expected) - 2 * i64::from(count == terms.len() as i64);
        ((count - 1) * i64::from(factor.size()) - price, factor)
    };
    let (saved, factor) = counts.filter(|(_, count)| *count > 1).map(saving).max()?;
    (saved >= 0).then_some(factor)
}

/// `(x^2 + 1)/2` for `x^2/2 + 1/2`, and `-(x + 1)` for `-x - 1`, unless that is longer.
pub fn take_out_number(sum: Term) -> Term {
    if !sum.is_sum() {
        return sum;
    }
    let numbers = || sum.terms().iter().map(Term::coefficient);
    if numbers().any(Number::is_one) && numbers().all(Number::is_integer) {
        return sum;
    }
    let content = numbers().fold(Number::ZERO, |common, number| common.gcd(number));
    let content = if numbers().all(Number::is_negative) { -&content } else { content };
    let Some(inverse) = content.recip().filter(|inverse| !inverse.is_one()) else { return sum };
    let primitive = sum.scale(&inverse).distributed();
    if primitive.size() <= sum.size() { primitive.scale(&content) } else { sum }
}

/// A product with the numbers of its brackets gathered in front, as in `(3*x^2 - 1)/2` for `(12*x^2 - 4)/8`.
pub fn with_primitive_brackets(product: Term) -> Term {
    let gathered = Term::product(product.factors().iter().map(|&factor| take_out_number(factor)));
    if product.is_sum() || gathered.size() > product.size() { product } else { gathered }
}
