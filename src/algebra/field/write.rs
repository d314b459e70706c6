//! Writing fractions as terms, with the signs and groupings that read best.

use super::table::{self, Atom, kernel_of};
use super::{Fraction, roots};
use crate::algebra::integers::{Int, IntPoly, Monomial, Var};
use crate::term::{Number, Order, Term, Terms, budget};

/// The sum of the terms of `poly`, each times `scale`.
pub fn poly_to_term(poly: &IntPoly, scale: &Number) -> Term {
    let term = |(monomial, value): &(Monomial, Int)| {
        let mut factors = table::written_powers(monomial);
        let number = &value.to_number() * scale;
        factors.extend((!number.is_one()).then(|| Term::number(number)));
        Term::product_of(&factors)
    };
    Term::sum(poly.terms().iter().map(term))
}

fn negated(sum: Term) -> Term {
    (-sum).distributed()
}

fn has_both_signs(sum: Term) -> bool {
    let negative = sum.terms().iter().filter(|term| term.coefficient().is_negative()).count();
    0 < negative && negative < sum.terms().len()
}

impl Atom {
    /// The term for the atom or for its negation, and whether it is the negation.
    /// A difference keeps the order in which it was first read.
    pub fn written(self) -> (Term, bool) {
        if let Some(var) = self.as_var() {
            return (kernel_of(var).term, false);
        }
        let entry = self.entry();
        *entry.written.get_or_init(|| {
            let is_negated = entry.read_negated.get().filter(|_| entry.is_difference());
            let mut term = poly_to_term(&entry.poly, &Number::from(if is_negated == Some(true) { -1 } else { 1 }));
            let is_turned = is_negated.is_none() && term.looks_negative();
            if is_turned {
                term = negated(term);
            }
            (term, is_negated.unwrap_or(is_turned))
        })
    }

    /// Whether the atom is better written negated.
    pub fn reads_negated(self) -> bool {
        if !self.is_sum() {
            return false;
        }
        let entry = self.entry();
        entry.is_difference() && entry.read_negated.get().unwrap_or_else(|| self.written().1)
    }

    /// A sum collected in one variable, each coefficient factored and collected in turn, if that is smaller.
    fn collected(self) -> (Term, bool) {
        let plain = self.written();
        if plain.0.terms().len() < 3 || !self.is_sum() {
            return plain;
        }
        *self.entry().collected.get_or_init(|| self.collected_anew(plain))
    }

    fn collected_anew(self, plain @ (term, is_negated): (Term, bool)) -> (Term, bool) {
        let poly = self.poly();
        let Some(var) = best_variable(&poly) else { return plain };
        let sign = Number::from(if is_negated { -1 } else { 1 });
        let parts = poly.coefficients(var).into_iter().map(|(degree, part)| {
            (&Fraction::from_poly(part).scale(&sign) * &Fraction::power(var.into(), degree as i32)).to_compact_term()
        });
        let collected = Term::sum(parts.collect::<Terms>());
        if collected.size() < term.size() { (collected, is_negated) } else { plain }
    }
}

/// The product of two sums, if all its terms but two cancel.
fn binomial_product(a: Atom, b: Atom) -> Option<Atom> {
    budget::spend(1);
    let (a, b) = (a.poly(), b.poly());
    let is_likely = a.terms().len().min(b.terms().len()) == 2 && !roots::has_root(&a) && !roots::has_root(&b);
    let variables = |poly: &IntPoly| poly.degrees().into_iter().map(|entry| entry.0);
    let product = (is_likely && variables(&a).eq(variables(&b))).then(|| &*a * &*b)?;
    (product.terms().len() == 2).then(|| Atom::intern(product))
}

/// The variable whose collection saves the most occurrences, if any saves one.
fn best_variable(poly: &IntPoly) -> Option<Var> {
    let saving = |var: Var| {
        let mut exponents: Vec<u32> = poly.terms().iter().map(|term| term.0.degree(var)).filter(|&e| e > 0).collect();
        exponents.order();
        let each = kernel_of(var).term.size() as usize;
        exponents.chunk_by(u32::eq).map(|like| (like.len() - 1) * (each + 2 * usize::from(like[0] > 1))).sum::<usize>()
    };
    let savings = poly.degrees().into_iter().map(|(var, _)| (saving(var), kernel_of(var).term, var));
    savings.max().filter(|best| best.0 > 0).map(|best| best.2)
}

impl Fraction {
    /// The term for the fraction as it stands, each sum in it multiplied out.
    pub fn to_term(&self) -> Term {
        self.write(Atom::written, |value| value)
    }

    /// The same with `a^2 - b^2` for `(a - b)*(a + b)`.
    pub fn to_joined_term(&self) -> Term {
        self.write(Atom::written, Fraction::with_binomials_joined)
    }

    /// The smallest of a few forms: factored or multiplied out, with sums collected.
    pub fn to_compact_term(&self) -> Term {
        if self.powers().iter().all(|power| !power.0.is_sum()) {
            return self.to_term();
        }
        let factored = self.factored();
        let best = factored.write(Atom::collected, Fraction::with_binomials_joined);
        if factored == *self {
            return best;
        }
        let unfactored = self.write(Atom::collected, Fraction::with_binomials_joined);
        if unfactored.size() < best.size() { unfactored } else { best }
    }

    /// Multiplies pairs of sums with one exponent whose product has two terms. The result is fit only for writing,
    /// since its denominator is not irreducible.
    fn with_binomials_joined(mut self) -> Fraction {
        loop {
            let sums = &self.powers()[self.powers().partition_point(|power| !power.0.is_sum())..];
            let pairs = sums.iter().enumerate().flat_map(|(place, a)| sums[..place].iter().map(move |b| (*a, *b)));
            let joined =
                pairs.filter(|(a, b)| a.1 == b.1).find_map(|(a, b)| Some((a, b.0, binomial_product(a.0, b.0)?)));
            let Some(((first, exponent), second, product)) = joined else { return self };
            self = self.times_atom(first, -exponent).times_atom(second, -exponent).times_atom(product, exponent);
        }
    }

    fn write(&self, write_atom: fn(Atom) -> (Term, bool), regroup: fn(Fraction) -> Fraction) -> Term {
        if let Some(number) = self.as_number() {
            return Term::number(number.clone());
        }
        if let Some(mut factors) = table::plain_powers(self.powers()) {
            factors.push(Term::of_number(self.number()));
            return Term::product_of(&factors);
        }
        let mut factors = Terms::new();
        let value = if self.has_roots() { self.with_surds_multiplied() } else { self.clone() };
        let rest = regroup(value.without_bases(&mut factors));
        let mut number = rest.number().clone();
        let mut difference = None;
        for &(atom, exponent) in rest.powers() {
            let (term, is_negated) = write_atom(atom);
            if is_negated && exponent % 2 != 0 {
                number = -&number;
            }
            if exponent == 1 && has_both_signs(term) {
                difference = Some(factors.len());
            }
            factors.push(if exponent == 1 { term } else { term.powi(exponent.into()) });
        }
        if let Some(place) = difference.filter(|_| number.is_negative()) {
            factors[place] = negated(factors[place]);
            number = -&number;
        }
        factors.extend((!number.is_one()).then(|| Term::number(number)));
        Term::product_of(&factors)
    }

    fn has_roots(&self) -> bool {
        self.powers().iter().any(|&(atom, exponent)| exponent > 0 && atom.is_sum() && roots::has_root(&atom.poly()))
    }

    /// Multiplies out sums of roots of numbers, which give one such sum, and conjugates, which lose their root.
    fn with_surds_multiplied(&self) -> Fraction {
        let multiplied = |value: &Fraction, is_chosen: &dyn Fn(Atom, i32) -> bool| {
            let chosen = value.filter(is_chosen);
            if let [] | [(_, 1)] = chosen.powers() {
                return None;
            }
            let others = value.filter(|atom, exponent| !is_chosen(atom, exponent));
            Some(&chosen.multiplied_out() * &others.scale(&value.number().recip()?))
        };
        let value = multiplied(self, &|atom, exponent| exponent > 0 && roots::is_numeric(atom)).unwrap_or(self.clone());
        let is_binomial = |atom: Atom| atom.is_sum() && atom.poly().terms().len() == 2 && roots::has_root(&atom.poly());
        let shorter = multiplied(&value, &|atom, exponent| exponent == 1 && is_binomial(atom));
        shorter.filter(|shorter| shorter.weight() < value.weight()).unwrap_or(value)
    }

    /// Moves to `factors` the whole powers of the bases of kernels, where that shortens the rest:
    /// `(1 - x)*(1 + x)*sqrt(1 - x^2)` is `(1 - x^2)^(3/2)`.
    fn without_bases(self, factors: &mut Terms) -> Fraction {
        let kernels: Vec<_> = self.powers().iter().filter_map(|power| power.0.as_var()).map(kernel_of).collect();
        kernels.iter().fold(self, |rest, kernel| {
            let Some(base) = kernel.base.as_ref().filter(|base| base.as_number().is_none()) else { return rest };
            let counts =
                base.powers().iter().map(|&(atom, each)| rest.exponent(atom) / each).filter(|&count| count != 0);
            let trials = counts.filter_map(|count| Some((count, &rest * &base.powi(-count)?)));
            match trials.min_by_key(|trial| trial.1.weight()).filter(|best| best.1.weight() < rest.weight()) {
                Some((count, shorter)) => {
                    factors.push(kernel.term.base().powi(count.into()));
                    shorter
                }
                None => rest,
            }
        })
    }

    /// A rough size of the written form.
    fn weight(&self) -> usize {
        let each = |&(atom, exponent): &(Atom, i32)| {
            (if atom.is_sum() { 3 * atom.poly().terms().len() } else { 1 }) + 2 * usize::from(exponent.abs() > 1)
        };
        self.powers().iter().map(each).sum()
    }
}
