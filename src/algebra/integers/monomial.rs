//! Products of powers of variables, in lexicographic order.

use tinyvec::TinyVec;

use crate::term::budget::{self, Exhausted};

const EXPONENT_BITS: u32 = 18;
const EXPONENT_MASK: u32 = (1 << EXPONENT_BITS) - 1;

/// A variable, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    /// Every variable's number is below this.
    pub const LIMIT: u32 = 1 << (32 - EXPONENT_BITS);
}

/// One word for each variable that occurs, its number above its exponent, highest variable first.
/// Comparing the words in turn is then the lexicographic order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(TinyVec<[u32; 7]>);

fn pack(var: Var, exponent: u32) -> u32 {
    if exponent > EXPONENT_MASK {
        budget::give_up(Exhausted::Size("a polynomial has a degree above 262,143"));
    }
    var.0 << EXPONENT_BITS | exponent
}

fn unpack(word: u32) -> (Var, u32) {
    (Var(word >> EXPONENT_BITS), word & EXPONENT_MASK)
}

impl Monomial {
    pub fn power(var: Var, exponent: u32) -> Monomial {
        Monomial::from_powers([(var, exponent)])
    }

    /// The product of powers of distinct variables, given highest variable first.
    pub fn from_powers(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let mut words = TinyVec::new();
        for (var, exponent) in powers {
            if exponent > 0 {
                words.push(pack(var, exponent));
            }
        }
        Monomial(words)
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The variables that occur and their exponents, highest variable first.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (Var, u32)> + '_ {
        self.0.iter().copied().map(unpack)
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.powers().find(|power| power.0 == var).map_or(0, |power| power.1)
    }

    pub fn without(&self, var: Var) -> Monomial {
        Monomial::from_powers(self.powers().filter(|power| power.0 != var))
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        let mut words = TinyVec::new();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let ((var, exponent), (other_var, other_exponent)) = (unpack(*a), unpack(*b));
            words.push(if var == other_var { pack(var, exponent + other_exponent) } else { *a.max(b) });
            if var >= other_var {
                left = left_rest;
            }
            if var <= other_var {
                right = right_rest;
            }
        }
        left.iter().chain(right).for_each(|word| words.push(*word));
        Monomial(words)
    }

    /// The quotient, if no exponent in it is negative.
    pub fn divide(&self, divisor: &Monomial) -> Option<Monomial> {
        let mut pending = divisor.powers().peekable();
        let mut words = TinyVec::new();
        for (var, exponent) in self.powers() {
            let left = exponent.checked_sub(pending.next_if(|power| power.0 == var).map_or(0, |power| power.1))?;
            if left > 0 {
                words.push(pack(var, left));
            }
        }
        pending.next().is_none().then_some(Monomial(words))
    }

    pub fn gcd(&self, other: &Monomial) -> Monomial {
        Monomial::from_powers(self.powers().map(|(var, exponent)| (var, exponent.min(other.degree(var)))))
    }

    pub fn pow(&self, count: u32) -> Monomial {
        Monomial::from_powers(self.powers().map(|(var, exponent)| (var, exponent.saturating_mul(count))))
    }
}
