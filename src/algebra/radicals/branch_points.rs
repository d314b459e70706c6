//! Where a product of powers branches, as a function of the highest power of its variable that it allows.
//!
//! The number of these points, and the orders of the roots there, tell elementary integrals from elliptic and
//! hypergeometric ones.

use std::cell::RefCell;
use std::rc::Rc;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::PowerProduct;
use crate::algebra::{Fraction, Polynomial};
use crate::term::{self, Number, Order, Term};

/// A product as `y*rest`, where `y*dx` is a locally constant multiple of the powers in `points` times `dt`, for
/// `t = x^stride`, and `rest` is rational, with no zero or pole where `y*dx` branches.
pub struct BranchPoints {
    pub stride: usize,
    /// Polynomials in `t`, with their exponents. The last is 1, which stands for infinity; only its exponent
    /// may be whole.
    points: Vec<(Polynomial, Fraction)>,
    places: Vec<Place>,
    constant: Fraction,
}

/// A polynomial in `x`, with its exponents in the radicals and in the rational factor as they were written.
struct Place {
    base: Polynomial,
    formal: Fraction,
    whole: i64,
    /// Its exponent in `rest`.
    kept: i64,
}

fn as_whole(exponent: &Fraction) -> Option<i64> {
    exponent.as_number()?.to_i64()
}

impl Place {
    fn exponent(&self) -> Fraction {
        &self.formal + &(self.whole - self.kept).into()
    }
}

/// Divides the other places by the first, and by each linear one that holds a radical or `I`: factoring over the
/// rationals does not see that `1 + I*x` divides `1 + x^2`.
fn split_at_shared_roots(places: &mut Vec<Place>, constant: &mut Fraction, x: Term) -> Option<()> {
    let mut at = 0;
    while at < places.len() {
        let line = places[at].base.clone();
        let may_hide = line.degree() == 1 && (at == 0 || line.to_term(x).functions() != 0);
        for other in (0..places.len()).filter(|&other| may_hide && other != at) {
            while places[other].base.degree() > 0
                && let (quotient, remainder) = places[other].base.divide(&line)
                && remainder.is_zero()
            {
                places[at].formal = &places[at].formal + &places[other].formal;
                places[at].whole += places[other].whole;
                places[other].base = quotient;
            }
        }
        at += 1;
    }
    for place in places.extract_if(.., |place| place.base.degree() == 0) {
        *constant = &*constant * &place.base.leading().powi(place.whole.try_into().ok()?)?;
    }
    Some(())
}

/// The places whose exponents differ by whole numbers, in groups, each with the least exponent first.
fn congruent_groups(places: &[Place], chosen: &[usize]) -> Vec<Vec<(usize, i64)>> {
    let mut groups: Vec<Vec<(usize, i64)>> = Vec::new();
    for &at in chosen {
        let excess = |group: &[(usize, i64)]| as_whole(&(&places[at].exponent() - &places[group[0].0].exponent()));
        match groups.iter_mut().find_map(|group| Some((excess(group)?, group))) {
            Some((excess, group)) => group.push((at, excess)),
            None => groups.push(vec![(at, 0)]),
        }
    }
    groups.iter_mut().for_each(|group| group.order_by_key(|member| member.1));
    groups
}

fn common_stride<'a>(bases: impl Iterator<Item = &'a Polynomial>) -> usize {
    bases.fold(0, |stride, base| stride.gcd(&base.stride()))
}

impl PowerProduct {
    /// `None` where the product has an exponential.
    pub fn branch_points(&self) -> Option<Rc<BranchPoints>> {
        type Known = RefCell<FxHashMap<[Term; 3], Option<Rc<BranchPoints>>>>;
        let (known, key) = (term::local::<Known>(), [self.rational, self.y, self.x]);
        let found = known.borrow().get(&key).cloned();
        found.unwrap_or_else(|| {
            let points = self.find_branch_points().map(Rc::new);
            known.borrow_mut().insert(key, points.clone());
            points
        })
    }

    fn find_branch_points(&self) -> Option<BranchPoints> {
        self.growth.is_none().then_some(())?;
        let place = |base: &Polynomial, formal: &Fraction, whole| Place {
            base: base.clone(),
            formal: formal.clone(),
            whole,
            kept: 0,
        };
        let mut places = vec![place(&Polynomial::monomial(Fraction::ONE, 1), &Fraction::ZERO, 0)];
        places.extend(self.points.iter().map(|point| place(&point.base, &point.formal, point.whole)));
        places.extend(self.numerator.factors.iter().map(|own| place(&own.base, &Fraction::ZERO, own.exponent)));
        let mut constant = self.numerator.constant.clone();
        split_at_shared_roots(&mut places, &mut constant, self.x)?;

        let (branching, others): (Vec<usize>, Vec<usize>) =
            (1..places.len()).partition(|&at| as_whole(&places[at].formal).is_none());
        for &at in &others {
            places[at].kept = as_whole(&places[at].exponent())?;
        }
        let poles = || others.iter().map(|&at| &places[at]).filter(|place| place.kept < 0).map(|place| &place.base);
        let product = |group: &Vec<(usize, i64)>| {
            group.iter().fold(Polynomial::one(), |all, member| &all * &places[member.0].base)
        };
        let groups = congruent_groups(&places, &branching);
        let bases: Vec<Polynomial> = groups.iter().map(product).collect();
        let stride = if groups.is_empty() { common_stride(poles()) } else { common_stride(bases.iter()) }.max(1);
        // Two lines alone need no power of x, which would cost them their different exponents.
        let are_alone = as_whole(&places[0].exponent()).is_some_and(|order| order >= 0) && poles().next().is_none();
        let are_unequal = matches!(&groups[..], [group] if group.len() == 2 && group[0].1 != group[1].1);
        let stride = if stride == 2 && are_alone && are_unequal && bases[0].degree() == 2 { 1 } else { stride };

        let mut points = Vec::new();
        for (group, base) in groups.iter().zip(&bases) {
            if stride == 1 {
                points.extend(group.iter().map(|&(at, _)| (places[at].base.clone(), places[at].exponent())));
            } else {
                group.iter().for_each(|&(at, excess)| places[at].kept = excess - group[0].1);
                points.push((base.every(stride, 0), places[group[0].0].exponent()));
            }
        }
        let origin = (&places[0].exponent() + &Fraction::ONE).scale(&Number::ratio(1, stride as i64));
        let origin = &origin - &Fraction::ONE;
        match as_whole(&origin) {
            Some(order) => places[0].kept = order.checked_mul(stride as i64)?,
            None => points.insert(0, (Polynomial::monomial(Fraction::ONE, 1), origin)),
        }
        let degrees = points.iter().map(|(base, exponent)| exponent.scale(&(base.degree() as i64).into()));
        points.push((Polynomial::one(), -&Fraction::sum(degrees.chain([2.into()]))));
        Some(BranchPoints { stride, points, places, constant })
    }
}

impl BranchPoints {
    /// The denominator of the exponent at each branch point, in rising order; 0 for a symbolic one.
    pub fn orders(&self) -> Option<Vec<i64>> {
        let mut orders = Vec::new();
        for (base, exponent) in &self.points {
            let order = exponent.as_number().map_or(Some(0), |number| number.denominator().to_i64())?;
            orders.extend(std::iter::repeat_n(order, if order == 1 { 0 } else { base.degree().max(1) }));
        }
        orders.order();
        Some(orders)
    }

    /// The list of `[p, e]`, with `p` written in `t`.
    pub fn list(&self, t: Term) -> Term {
        let pair =
            |(base, exponent): &(Polynomial, Fraction)| Term::list(&[base.to_term(t), exponent.to_compact_term()]);
        Term::list(&self.points.iter().map(pair).collect::<Vec<_>>())
    }

    /// `y` and `rest`.
    pub fn factors(&self, product: &PowerProduct) -> [Term; 2] {
        let powers = |exponent: fn(&Place) -> i64| {
            let used = self.places.iter().filter(|place| exponent(place) != 0);
            Term::product(used.map(|place| place.base.to_term(product.x).powi(exponent(place))))
        };
        [product.y * powers(|place| place.whole - place.kept), self.constant.to_term() * powers(|place| place.kept)]
    }
}
