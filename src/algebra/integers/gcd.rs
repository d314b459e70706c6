//! The heuristic greatest common divisor in several variables, by evaluation at a large number.
//!
//! See Char, Geddes and Gonnet, "GCDHEU: Heuristic polynomial GCD algorithm based on integer GCD computation", 1989.

use super::{Int, IntPoly, Monomial, Var};

impl IntPoly {
    /// The greatest common divisor, up to sign.
    pub fn gcd(&self, other: &IntPoly) -> IntPoly {
        if self.is_zero() || other.is_zero() {
            return self + other;
        }
        let (a_content, a_monomial, a) = self.clone().into_primitive();
        let (b_content, b_monomial, b) = other.clone().into_primitive();
        &IntPoly::term(a_monomial.gcd(&b_monomial), a_content.gcd(&b_content)) * &primitive_gcd(&a, &b)
    }

    /// The length in bits of the largest coefficient.
    pub fn height(&self) -> u64 {
        self.terms().iter().map(|term| term.1.bits()).max().unwrap_or(0)
    }
}

fn primitive_gcd(a: &IntPoly, b: &IntPoly) -> IntPoly {
    if a.is_constant() || b.is_constant() {
        return IntPoly::constant(Int::ONE);
    }
    for (one, other) in [(a, b), (b, a)] {
        if one.divide(other).is_some() {
            return other.clone();
        }
        if let Some(&(private, _)) = one.degrees().iter().find(|(var, _)| other.degree(*var) == 0) {
            return one.coefficients(private).iter().fold(other.clone(), |common, (_, part)| common.gcd(part));
        }
    }
    let var = a.degrees()[0].0;
    // Above twice the smaller height, a candidate that divides both is the greatest divisor.
    let mut base = &Int::from(2).pow(a.height().min(b.height()) as u32 + 2) + &Int::from(29);
    loop {
        let candidate = from_digits(a.evaluate(var, &base).gcd(&b.evaluate(var, &base)), var, &base).primitive();
        if a.divide(&candidate).is_some() && b.divide(&candidate).is_some() {
            return candidate;
        }
        base = &(&base * &Int::from(3).pow(base.bits() as u32 / 4 + 1)) + &Int::from(2);
    }
}

/// The polynomial in `var` with the smallest coefficients that is `value` at `base`.
fn from_digits(mut value: IntPoly, var: Var, base: &Int) -> IntPoly {
    let mut terms = Vec::new();
    let mut degree = 0;
    while !value.is_zero() {
        let digit = value.map_terms(|monomial, number| Some((monomial.clone(), number.balanced(base))));
        terms.extend(digit.scaled_terms(&Monomial::power(var, degree), &Int::ONE));
        value = (&value - &digit).map_terms(|monomial, number| Some((monomial.clone(), number.quotient(base))));
        degree += 1;
    }
    IntPoly::from_terms(terms)
}
