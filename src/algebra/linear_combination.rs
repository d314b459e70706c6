//! A term as a linear combination: distinct kernels that hold the variable, with coefficients that do not.

use crate::algebra;
use crate::term::{Term, TermMap, TermSet, Terms};

/// Kernels with their coefficients. The kernel of the constant part is 1.
pub type Parts = Vec<(Term, Term)>;

/// Multiplies constants through nested sums. A recurrence shares its sums, so each is opened once,
/// when all its multipliers are known.
pub fn linear_parts(term: Term, x: Term) -> Parts {
    let (outer, root) = term.split_free(x);
    if !root.is_sum() {
        return if outer.is_zero() { Parts::new() } else { vec![(root, outer)] };
    }
    if let Some(parts) = unlike_parts(outer, root, x) {
        return parts;
    }
    let mut order = Vec::with_capacity(root.args().len() + 1);
    let capacity = 2 * order.capacity();
    post_order(root, x, &mut TermSet::with_capacity_and_hasher(capacity, Default::default()), &mut order);
    let mut multipliers = TermMap::<Terms>::with_capacity_and_hasher(order.len(), Default::default());
    multipliers.entry(root).or_default().push(outer);
    let mut parts = Parts::with_capacity(order.len());
    for (kernel, operands) in order.into_iter().rev() {
        let coefficient = total(&multipliers.remove(&kernel).unwrap_or_default());
        if coefficient.is_zero() {
            continue;
        }
        if operands.is_empty() {
            parts.push((kernel, coefficient));
        }
        for (own, operand) in operands {
            multipliers.entry(operand).or_default().push(own * coefficient);
        }
    }
    parts
}

/// The same for a short sum that holds no other, and no kernel twice.
fn unlike_parts(outer: Term, sum: Term, x: Term) -> Option<Parts> {
    let mut parts = Parts::with_capacity(Some(sum.args().len()).filter(|&count| count <= 16)?);
    for term in sum.args() {
        let (own, kernel) = term.split_free(x);
        (!kernel.is_sum() && parts.iter().all(|known| known.0 != kernel)).then(|| parts.push((kernel, own)))?;
    }
    parts.iter_mut().for_each(|part| part.1 = part.1 * outer);
    parts.reverse();
    Some(parts)
}

/// Lists each kernel after those that it is a sum of, with those as pairs of coefficient and kernel.
fn post_order(kernel: Term, x: Term, seen: &mut TermSet, order: &mut Vec<(Term, Vec<(Term, Term)>)>) {
    if seen.insert(kernel) {
        let terms = if kernel.is_sum() { kernel.args() } else { &[] };
        let operands: Vec<_> = terms.iter().map(|term| term.split_free(x)).collect();
        operands.iter().for_each(|(_, operand)| post_order(*operand, x, seen, order));
        order.push((kernel, operands));
    }
}

fn total(coefficients: &[Term]) -> Term {
    let sum = if let [only] = coefficients { return *only } else { Term::sum(coefficients.iter().copied()) };
    let is_nested = |term: &Term| term.factors().iter().any(|factor| factor.base().is_sum());
    if !sum.is_sum() || !sum.terms().iter().any(is_nested) {
        return sum;
    }
    [algebra::together(sum), sum].into_iter().min_by_key(|form| form.size()).unwrap_or(sum)
}

pub fn recombine(parts: &[(Term, Term)]) -> Term {
    Term::sum(parts.iter().map(|&(kernel, coefficient)| coefficient * kernel))
}
