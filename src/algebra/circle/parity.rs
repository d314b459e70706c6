//! A quick look at how a term's sign follows that of a companion, before any coordinate is built.

use super::coordinate::FAMILIES;
use crate::term::{Term, View, budget};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
}

/// The parity of `term`, as it is written, in the companion of `function`, which is a circular or hyperbolic
/// function or the reciprocal of one. A radical counts as even if its base has a parity. `None` if it has none.
pub fn parity(term: Term, function: Term, x: Term) -> Option<Parity> {
    let call = function.base();
    let (own, arc) = (call.function()?, *call.args().first()?);
    let (family, _) = FAMILIES.iter().find(|(family, _)| family.contains(&own))?;
    budget::spend(1);
    let of = |part: Term| parity(part, function, x);
    match term.view() {
        _ if term == call || term.is_free_of(x) => Some(Parity::Even),
        // Each of the sine, cosine and tangent changes sign with the companions of the other two.
        View::Call(other, &[argument]) if argument == arc && family.contains(&other) => Some(Parity::Odd),
        View::Sum([first, rest @ ..]) => of(*first).filter(|&shared| rest.iter().all(|&term| of(term) == Some(shared))),
        View::Product(factors) => factors.iter().try_fold(Parity::Even, |all, &factor| {
            of(factor).map(|next| if next == all { Parity::Even } else { Parity::Odd })
        }),
        View::Power(&[base, exponent]) if exponent.is_free_of(x) => {
            of(base).map(|own| if exponent.as_i64().is_some_and(|n| n % 2 != 0) { own } else { Parity::Even })
        }
        _ => (term != x && term.args().iter().all(|&arg| of(arg) == Some(Parity::Even))).then_some(Parity::Even),
    }
}
