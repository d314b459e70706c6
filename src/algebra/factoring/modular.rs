//! Polynomials in one variable modulo a small prime, and their factors by the Cantor-Zassenhaus algorithm.
//!
//! See Cantor and Zassenhaus, "A new algorithm for factoring polynomials over finite fields", 1981.

use crate::algebra::integers::Int;
use crate::term::budget;

/// Coefficients, lowest first, with no zero at the top.
pub type ModPoly = Vec<u64>;

/// An odd prime small enough that sums of products of residues need no reduction on the way.
#[derive(Clone, Copy)]
pub struct Prime(pub u64);

fn trimmed(mut poly: ModPoly) -> ModPoly {
    poly.truncate(poly.iter().rposition(|&value| value != 0).map_or(0, |top| top + 1));
    poly
}

impl Prime {
    /// The primes from 11 up.
    pub fn all() -> impl Iterator<Item = Prime> {
        (11_u64..).step_by(2).filter(|n| (3..=n.isqrt()).all(|divisor| n % divisor != 0)).map(Prime)
    }

    pub fn reduce(self, poly: &[Int]) -> ModPoly {
        trimmed(poly.iter().map(|value| value.residue(self.0)).collect())
    }

    fn recip(self, value: u64) -> u64 {
        if value <= 1 { value } else { (self.0 - self.0 / value) * self.recip(self.0 % value) % self.0 }
    }

    pub fn monic(self, poly: &[u64]) -> ModPoly {
        self.mul(poly, &[self.recip(poly[poly.len() - 1])])
    }

    fn sub(self, a: &[u64], b: &[u64]) -> ModPoly {
        let at = |poly: &[u64], index: usize| poly.get(index).copied().unwrap_or(0);
        trimmed((0..a.len().max(b.len())).map(|index| (at(a, index) + self.0 - at(b, index)) % self.0).collect())
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> ModPoly {
        budget::spend(1 + (a.len() * b.len()) as u64 / 32);
        let mut product = vec![0; a.len() + b.len()];
        for (shift, x) in a.iter().enumerate() {
            product[shift..].iter_mut().zip(b).for_each(|(total, y)| *total += x * y);
        }
        product.iter_mut().for_each(|total| *total %= self.0);
        trimmed(product)
    }

    /// The quotient and remainder by a divisor that is not zero.
    pub fn divide(self, mut rest: ModPoly, divisor: &[u64]) -> (ModPoly, ModPoly) {
        budget::spend(1 + (rest.len() * divisor.len()) as u64 / 32);
        let degree = divisor.len() - 1;
        let scale = self.recip(divisor[degree]);
        let mut quotient = vec![0; rest.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = rest[shift + degree] % self.0 * scale % self.0;
            rest[shift..].iter_mut().zip(divisor).for_each(|(total, y)| *total += (self.0 - *digit) * y);
        }
        rest.truncate(degree);
        rest.iter_mut().for_each(|total| *total %= self.0);
        (quotient, trimmed(rest))
    }

    pub fn mul_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> ModPoly {
        self.divide(self.mul(a, b), modulus).1
    }

    fn pow_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> ModPoly {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |power, bit| {
            let square = self.mul_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 { self.mul_modulo(&square, base, modulus) } else { square }
        })
    }

    fn gcd(self, mut a: ModPoly, mut b: ModPoly) -> ModPoly {
        while !b.is_empty() {
            let remainder = self.divide(a, &b).1;
            (a, b) = (b, remainder);
        }
        self.monic(&a)
    }

    /// The inverse of `value` modulo a polynomial coprime to it.
    pub fn invert(self, value: ModPoly, modulus: &[u64]) -> ModPoly {
        let (mut previous, mut current) = ((modulus.to_vec(), Vec::new()), (value, vec![1]));
        while !current.0.is_empty() {
            let (quotient, remainder) = self.divide(previous.0, &current.0);
            let next = (remainder, self.sub(&previous.1, &self.mul(&quotient, &current.1)));
            (previous, current) = (current, next);
        }
        self.mul(&previous.1, &[self.recip(previous.0[0])])
    }

    pub fn is_square_free(self, poly: &[u64]) -> bool {
        let derivative = poly.iter().zip(0..).skip(1).map(|(value, degree)| value * degree % self.0).collect();
        self.gcd(poly.to_vec(), trimmed(derivative)).len() == 1
    }

    /// For a monic square-free polynomial: each degree that its factors have, and the product of those factors.
    pub fn distinct_degrees(self, mut poly: ModPoly) -> Vec<(usize, ModPoly)> {
        let mut groups = Vec::new();
        let mut frobenius = vec![0, 1];
        let mut degree = 1;
        while 2 * degree < poly.len() {
            frobenius = self.pow_modulo(&frobenius, self.0, &poly);
            let group = self.gcd(poly.clone(), self.sub(&frobenius, &[0, 1]));
            if group.len() > 1 {
                poly = self.divide(poly, &group).0;
                groups.push((degree, group));
            }
            degree += 1;
        }
        groups.extend((poly.len() > 1).then(|| (poly.len() - 1, poly)));
        groups
    }

    /// Splits a product of distinct monic factors of one degree.
    pub fn equal_degrees(self, group: ModPoly, degree: usize, factors: &mut Vec<ModPoly>) {
        let mut pending = vec![group];
        let mut random = super::Sequence::default();
        while let Some(group) = pending.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
                continue;
            }
            // The norm of a random element is a square modulo about half of the factors.
            let mut conjugate = trimmed((1..group.len()).map(|_| random.below(self.0)).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pow_modulo(&conjugate, self.0, &group);
                norm = self.mul_modulo(&norm, &conjugate, &group);
            }
            let part = self.gcd(group.clone(), self.sub(&self.pow_modulo(&norm, self.0 / 2, &group), &[1]));
            let other = self.divide(group, &part).0;
            pending.extend([part, other].into_iter().filter(|poly| poly.len() > 1));
        }
    }
}
