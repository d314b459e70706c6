//! Shortening a product by moving whole powers between its factors: `b^2*sqrt(b*x^2)` for `(b*x^2)^(5/2)/x^4`.

use smallvec::SmallVec;

use super::length::length;
use super::{Shortener, Thoroughness, has_quotient, shortest};
use crate::algebra;
use crate::engine::finish::brackets::take_out_number;
use crate::term::Function::{self, *};
use crate::term::{Number, Order, Term, Terms, View, budget};

/// The work for factoring one base.
const FACTORING_WORK: u64 = 1_000;

/// The sine, cosine and tangent of the family of `base`, if it is one of them.
fn family(base: Term) -> Option<[Function; 3]> {
    match base.function()? {
        Sin | Cos | Tan => Some([Sin, Cos, Tan]),
        Sinh | Cosh | Tanh => Some([Sinh, Cosh, Tanh]),
        _ => None,
    }
}

fn are_of_one_arc(a: Term, b: Term) -> bool {
    family(a).is_some_and(|own| family(b) == Some(own)) && a.args() == b.args()
}

/// The exponent of `base` in a product, as far as that is a number.
fn exponent_in(factors: &[Term], base: Term) -> f64 {
    factors.iter().find(|factor| factor.base() == base).map_or(0.0, |&factor| numeric_exponent(factor))
}

fn numeric_exponent(factor: Term) -> f64 {
    factor.exponent().terms()[0].as_number().map_or(0.0, Number::to_f64)
}

/// The product with as many tangents for quotients of sines and cosines as make it shortest.
fn with_tangents(product: Term) -> Term {
    let factors = product.symbolic_factors();
    let mut best = product;
    if factors.iter().filter(|factor| family(factor.base()).is_some()).count() < 2 {
        return product;
    }
    for (place, base) in factors.iter().map(|factor| factor.base()).enumerate() {
        let earlier = factors[..place].iter().filter(|other| are_of_one_arc(base, other.base())).count();
        let Some(functions) = family(base).filter(|_| earlier == 1) else { continue };
        let [sine, cosine, tangent] = functions.map(|function| base.args()[0].apply(function));
        let present = exponent_in(factors, tangent).trunc();
        let (above, below) = (exponent_in(factors, sine) + present, present - exponent_in(factors, cosine));
        let most = if above * below > 0.0 { above.abs().min(below.abs()).copysign(above).trunc() } else { 0.0 };
        let before = best;
        for change in [most - present, -present].into_iter().take(if most == 0.0 { 1 } else { 2 }) {
            let change = change as i64;
            if change != 0 {
                let moved = [before, tangent.powi(change), sine.powi(-change), cosine.powi(change)];
                best = shortest(best, Term::product(moved));
            }
        }
    }
    best
}

/// A sum with its number, and the factors that all its terms have, taken out.
fn with_content_outside(sum: Term) -> Term {
    let [first, others @ ..] = sum.terms() else { return sum };
    let least = |&factor: &Term| {
        let lower = |least: Term, term: &Term| {
            let own = *term.symbolic_factors().iter().find(|own| own.base() == factor.base())?;
            (own == least || (own.exponent().is_integer() && least.exponent().is_integer()))
                .then(|| if own.exponent() < least.exponent() { own } else { least })
        };
        others.iter().try_fold(factor, lower)
    };
    let common: Terms = first.symbolic_factors().iter().filter_map(least).collect();
    if common.is_empty() {
        return take_out_number(sum);
    }
    let common = Term::product(common);
    common * take_out_number(sum.map_args(|term| term / common))
}

/// A product with each of its sums turned so that it is a base of `others`, where its negative is.
fn aligned(product: Term, others: &[Term]) -> Term {
    let turned = |&factor: &Term| {
        let base = factor.base();
        let is_opposite = |other: Term| other.is_sum() && other.size() == base.size() && other == (-base).distributed();
        let may_turn = base.is_sum() && factor.exponent().is_integer();
        let opposite = others.iter().map(|other| other.base()).find(|&other| may_turn && is_opposite(other));
        opposite.map_or(factor, |opposite| (-opposite).pow(factor.exponent()))
    };
    let factors: Terms = product.factors().iter().map(turned).collect();
    if factors[..] == *product.factors() { product } else { Term::product(factors) }
}

impl Shortener {
    /// The shortest product found that has the value of this one wherever that has any.
    pub(super) fn product(&mut self, product: Term) -> Term {
        if product.symbolic_factors().len() < 2 {
            return product;
        }
        let is_compound = |base: Term| matches!(base.view(), View::Sum(_) | View::Product(_) | View::Power(_));
        if product.functions() == 0 && product.factors().iter().filter(|factor| factor.base().is_sum()).count() < 2 {
            return product;
        }
        if let Some(&known) = self.products.get(&product) {
            return known;
        }
        let bases: Terms =
            product.factors().iter().map(|factor| factor.base()).filter(|&base| is_compound(base)).collect();
        let roots =
            product.factors().iter().filter(|factor| !factor.exponent().is_integer() && !factor.is_free_of(self.x));
        let looks_ahead = self.thoroughness == Thoroughness::Thorough && roots.count() > 1;
        let best = self.with_powers_moved(with_tangents(product), &bases, looks_ahead);
        self.products.extend([(product, best), (best, best)]);
        best
    }

    /// A base as a product. A sum is factored only if that may bring to light a base of `others`.
    fn factored(&mut self, base: Term, others: &[Term], is_root: bool) -> Term {
        let sums = || others.iter().filter(|other| other.base().is_sum());
        if !base.is_sum() || !(is_root || sums().next().is_some()) {
            return base;
        }
        let plain = aligned(*self.contents.entry(base).or_insert_with(|| with_content_outside(base)), others);
        if plain.factors().iter().any(|part| sums().any(|other| other.base() == part.base())) {
            return plain;
        }
        let may_divide = |divisor: Term| {
            let mut bases = divisor.terms().iter().flat_map(Term::symbolic_factors).map(|part| part.base());
            divisor.size() <= base.size()
                && divisor.is_free_of(self.x) == base.is_free_of(self.x)
                && bases.all(|own| !own.is_symbol() || !base.is_free_of(own))
        };
        let has_power = |term: &Term| term.symbolic_factors().iter().any(|factor| factor.base() != *factor);
        let mut partners = sums().filter(|other| is_root || !other.exponent().is_integer());
        let may_split = if has_quotient(base) {
            is_root || partners.next().is_some()
        } else {
            base.terms().iter().any(has_power) && partners.any(|other| may_divide(other.base()))
        };
        if !may_split || (self.thoroughness == Thoroughness::Usual && base.is_free_of(self.x) && base.terms().len() > 2)
        {
            return plain;
        }
        let is_no_factor = |other: &Term| algebra::leaves_remainder(base, other.base(), self.x);
        if base.is_polynomial() && plain.symbolic_factors().len() == 1 && sums().all(is_no_factor) {
            return plain;
        }
        let in_full =
            || budget::within(FACTORING_WORK, || algebra::factor(base)).ok().filter(|new| !new.is_undefined());
        self.factors.entry(base).or_insert_with(in_full).map_or(plain, |factored| aligned(factored, others))
    }

    /// The products in which a whole power of `base` has been given to the other factors or taken from them, and the
    /// base as a product.
    fn with_power_moved(&mut self, product: Term, base: Term, looks_ahead: bool) -> Option<(Terms, Term)> {
        let mut others = Terms::from_slice(product.factors());
        let power = others.remove(others.iter().position(|factor| factor.base() == base)?);
        let exponent = power.exponent();
        let parts = self.factored(base, &others, !exponent.is_integer());
        if parts.is_sum() || !exponent.is_free_of(self.x) {
            return None;
        }
        let mut shifts = SmallVec::<[i64; 8]>::new();
        for &part in parts.symbolic_factors() {
            let times = exponent_in(&others, part.base()) / numeric_exponent(part);
            if times != 0.0 && times.abs() < 1000.0 {
                shifts.extend([times.floor() as i64, times.ceil() as i64]);
            }
            if others.iter().any(|other| other.base() != part.base() && are_of_one_arc(other.base(), part.base())) {
                shifts.extend([-1, 1]);
            }
        }
        if looks_ahead && !exponent.is_integer() && !base.is_sum() {
            shifts.extend([-2, -1, 1, 2]);
        }
        if shifts.is_empty() {
            return None;
        }
        // These leave a plain root, or nothing.
        let own = numeric_exponent(power).clamp(-1000.0, 1000.0);
        shifts.push(-own.trunc() as i64);
        shifts.order();
        shifts.dedup();
        shifts.retain(|shift| *shift != 0);
        let moved = |&shift: &i64| {
            with_tangents(Term::product(others.iter().copied().chain([base.pow(exponent + shift), parts.powi(-shift)])))
        };
        Some((shifts.iter().map(moved).filter(|moved| !moved.is_undefined()).collect(), parts))
    }

    /// The shortest product found by moving powers of `bases` in turn. With `looks_ahead`, the first move need not pay.
    fn with_powers_moved(&mut self, product: Term, bases: &[Term], looks_ahead: bool) -> Term {
        let mut best = product;
        for &base in bases {
            let before = best;
            let Some((moves, parts)) = self.with_power_moved(before, base, looks_ahead) else { continue };
            for moved in moves {
                let further = if looks_ahead { self.with_powers_moved(moved, bases, false) } else { moved };
                if length(further) < length(best) && self.adds_no_divisor(before, moved, base, parts) {
                    best = further;
                }
            }
        }
        best
    }

    /// Whether `new` is defined wherever `old` is. In both, `base` is the product `parts`.
    fn adds_no_divisor(&mut self, old: Term, new: Term, base: Term, parts: Term) -> bool {
        let divisors = |product: Term| {
            let mut found = Terms::new();
            for &factor in product.symbolic_factors() {
                let is_below = numeric_exponent(factor) < 0.0;
                let inner = if factor.base() == base { parts } else { factor.base() };
                for &part in inner.symbolic_factors() {
                    let is_inverted = numeric_exponent(part) < 0.0;
                    match part.base().as_call(Tan) {
                        Some(&[arc]) if is_below == is_inverted => found.push(arc.apply(Cos)),
                        Some(&[arc]) => found.push(arc.apply(Sin)),
                        _ if part.base().as_call(Tanh).is_some() && is_below != is_inverted => {
                            found.push(part.base().args()[0].apply(Sinh));
                        }
                        _ => found.extend((is_below || is_inverted).then(|| part.base())),
                    }
                }
            }
            found
        };
        let known = divisors(old);
        divisors(new).into_iter().all(|divisor| {
            known.contains(&divisor)
                || !divisor.has_symbols()
                || divisor.as_call(Cosh).is_some()
                || (divisor.is_free_of(self.x) && self.is_assumed_nonzero(divisor))
        })
    }

    /// Whether the integrand or its answer already divides by a multiple of this constant.
    fn is_assumed_nonzero(&self, constant: Term) -> bool {
        let divides = |term: &Term| term.symbolic_factors().iter().any(|factor| factor.base() == constant);
        let mut found = false;
        for whole in self.sources {
            whole.walk(|part| {
                found |= part.exponent().as_number().is_some_and(Number::is_negative)
                    && (part.base() == constant || part.base().terms().iter().all(divides));
                !found && part.has_symbols()
            });
        }
        found
    }
}
