//! Sparse vectors indexed by monomials, and Gaussian elimination that takes them one at a time.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::SmallVec;

use crate::algebra::Fraction;
use crate::term::budget;

/// The exponent of each generator in a monomial.
pub type Exponents = SmallVec<[i32; 6]>;

#[derive(Clone, Default)]
pub struct Vector(BTreeMap<Exponents, Fraction>);

impl Vector {
    pub fn add(&mut self, monomial: Exponents, value: Fraction) {
        budget::spend(3);
        match self.0.entry(monomial) {
            _ if value.is_zero() => {}
            Entry::Vacant(place) => _ = place.insert(value),
            Entry::Occupied(mut place) => match place.get() + &value {
                sum if sum.is_zero() => _ = place.remove(),
                sum => _ = place.insert(sum),
            },
        }
    }

    /// Adds `factor * monomial * other`.
    pub fn add_multiple(&mut self, other: &Vector, monomial: &[i32], factor: &Fraction) {
        for (own, value) in &other.0 {
            self.add(own.iter().zip(monomial).map(|(a, b)| a + b).collect(), value * factor);
        }
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Exponents> {
        self.0.keys()
    }

    /// Removes a term of the highest degree in one generator, if that is at least `least`.
    pub fn take_highest_in(&mut self, generator: usize, least: i32) -> Option<(Exponents, Fraction)> {
        budget::spend(self.0.len() as u64 / 8);
        let highest = self.0.keys().filter(|own| own[generator] >= least).max_by_key(|own| own[generator])?.clone();
        self.0.remove_entry(&highest)
    }
}

/// A vector less multiples of the rows.
#[derive(Default)]
pub struct Remainder {
    vector: Vector,
    taken: Vec<(usize, Fraction)>,
}

impl From<Vector> for Remainder {
    fn from(vector: Vector) -> Remainder {
        Remainder { vector, taken: Vec::new() }
    }
}

/// Vectors with distinct leading monomials, each made from one that carries a label.
pub struct Echelon<Label> {
    rows: Vec<(Label, Remainder)>,
    /// The row that leads with a monomial, and one over its leading coefficient.
    pivots: BTreeMap<Exponents, (usize, Fraction)>,
}

impl<Label> Echelon<Label> {
    pub fn new() -> Echelon<Label> {
        Echelon { rows: Vec::new(), pivots: BTreeMap::new() }
    }

    /// Subtracts rows while one has the same leading monomial. Returns whether nothing remains.
    pub fn reduce(&self, remainder: &mut Remainder) -> bool {
        while let Some((leading, value)) = remainder.vector.0.last_key_value() {
            let Some((row, inverse)) = self.pivots.get(leading) else { return false };
            let factor = value * inverse;
            let negated = -&factor;
            remainder.vector.0.pop_last();
            for (monomial, value) in self.rows[*row].1.vector.0.iter().rev().skip(1) {
                remainder.vector.add(monomial.clone(), value * &negated);
            }
            remainder.taken.push((*row, factor));
        }
        true
    }

    /// Adds a vector, unless it is a combination of the others.
    pub fn insert(&mut self, label: Label, vector: Vector) {
        let mut remainder = Remainder::from(vector);
        while !self.reduce(&mut remainder) {
            let Some((leading, value)) = remainder.vector.0.last_key_value() else { return };
            if let Some(inverse) = value.recip() {
                self.pivots.insert(leading.clone(), (self.rows.len(), inverse));
                return self.rows.push((label, remainder));
            }
            // The coefficient was zero in disguise.
            remainder.vector.0.pop_last();
        }
    }

    /// The multiples of the labelled vectors that were taken from a remainder.
    pub fn into_combination(self, remainder: Remainder) -> Vec<(Label, Fraction)> {
        let mut multiples = vec![Vec::new(); self.rows.len()];
        remainder.taken.into_iter().for_each(|(row, factor)| multiples[row].push(factor));
        let mut combination = Vec::new();
        for (label, row) in self.rows.into_iter().rev() {
            let multiple = Fraction::sum(multiples.pop().unwrap_or_default());
            if !multiple.is_zero() {
                row.taken.iter().for_each(|(earlier, factor)| multiples[*earlier].push(-&(factor * &multiple)));
                combination.push((label, multiple));
            }
        }
        combination
    }
}
