//! Finding, among the powers of a product's radicals, one root that generates them and has a simple radicand.

use num_integer::Integer;

use super::PowerProduct;
use super::product::is_rational;
use crate::algebra::{Fraction, Polynomial};
use crate::term::{Number, Term};

/// The greatest index of a root that is looked for.
const MAX_INDEX: i64 = 1_000;

/// A root whose power `index` is a quotient of two linear forms in `x^stride`.
pub struct LinearRoot {
    pub root: Term,
    pub index: i64,
    pub stride: i64,
}

/// A value of `x^stride` about which the product may branch.
struct Place {
    /// The points that lie over it; none for infinity.
    points: Vec<usize>,
    exponent: Number,
    is_origin: bool,
}

impl PowerProduct {
    /// The exponents of the points in `y`, if they are numbers and `y` has no exponential.
    fn numeric_exponents(&self) -> Option<Vec<Number>> {
        let exponents = self.points.iter().map(|point| point.formal.as_number().cloned());
        exponents.collect::<Option<_>>().filter(|_| self.growth.is_none())
    }

    /// `y^times` times the whole powers of the points that give them the exponents `wanted`, as short as it goes.
    fn power_with_exponents(&self, times: i64, wanted: &[Number]) -> Option<Term> {
        let missing = |(own, wanted): (&Number, &Number)| (wanted - &(own * &times.into())).to_i64();
        let mut exponents: Vec<i64> =
            self.numeric_exponents()?.iter().zip(wanted).map(missing).collect::<Option<_>>()?;
        let mut root = self.y.powi(times);
        for (place, radicand) in self.radicands.iter().enumerate().filter(|(_, radicand)| radicand.is_outermost) {
            let count = self.take_out_radicand(place, &mut exponents);
            // A whole power of a product would fall apart before it met the root.
            let shifted = |&factor: &Term| {
                if factor.base() == radicand.term { radicand.term.pow(factor.exponent() + count) } else { factor }
            };
            if !root.factors().iter().any(|factor| factor.base() == radicand.term) {
                root = root * radicand.term.powi(count);
            } else {
                root = Term::product(root.factors().iter().map(shifted));
            }
        }
        Some((root * self.powers_of_points(&exponents)).split_free(self.x).1)
    }

    /// The rational multiple of `y` or of `1/y` whose least rational power is a polynomial of least degree, and
    /// the exponent of that power, which is above 1.
    pub fn simplest_root(&self) -> Option<(Term, i64)> {
        let exponents = self.numeric_exponents()?;
        let measure = exponents.iter().fold(Number::ONE, |common, own| common.gcd(own));
        let index = measure.denominator().to_i64().filter(|index| (2..=MAX_INDEX).contains(index))?;
        let form = |times: i64| {
            let wanted: Vec<Number> =
                exponents.iter().map(|own| own * &times.into()).map(|own| &own - &own.floor()).collect();
            let degrees =
                self.points.iter().zip(&wanted).map(|(point, own)| own * &(point.base.degree() as i64).into());
            Some((degrees.fold(Number::ZERO, |all, next| &all + &next), self.power_with_exponents(times, &wanted)?))
        };
        let (_, root) =
            [1, -1].into_iter().filter_map(form).min_by_key(|(degree, root)| (degree.clone(), root.size()))?;
        is_rational(root.powi(index), self.x).then_some((root, index))
    }

    /// A root in which the product is rational, if `x` times it branches at just two values of a power of `x`.
    pub fn linear_root(&self) -> Option<LinearRoot> {
        let branches: Vec<usize> = (0..self.points.len()).filter(|&at| self.points[at].is_branch()).collect();
        let singly = branches.iter().map(|&at| vec![at]).collect();
        if branches.iter().all(|&at| self.points[at].base.degree() == 1)
            && let Some(root) = self.root_between(singly, 1)
        {
            return Some(root);
        }
        let (origin, others): (Vec<usize>, Vec<usize>) = branches.iter().partition(|&&at| self.points[at].is_origin());
        let binomial = others.iter().fold(Polynomial::one(), |all, &at| &all * &self.points[at].base);
        let stride = Some(binomial.stride()).filter(|&stride| stride > 1 && stride == binomial.degree())?;
        let origin = origin.into_iter().chain(self.points.iter().position(|point| point.is_origin())).take(1);
        self.root_between(vec![others, origin.collect()], stride as i64)
    }

    /// `groups` are the points over each finite place. With a stride above 1, the last is the origin.
    fn root_between(&self, groups: Vec<Vec<usize>>, stride: i64) -> Option<LinearRoot> {
        let count = groups.len();
        let mut places = Vec::new();
        for (at, points) in groups.into_iter().enumerate() {
            let is_origin = stride > 1 && at + 1 == count;
            let own = points.first().map_or(Fraction::ZERO, |&at| self.points[at].exponent()).as_number()?.clone();
            let exponent = if is_origin { &(&own + &self.order_at_origin()) * &Number::ratio(1, stride) } else { own };
            places.push(Place { points, exponent, is_origin });
        }
        let exponent = places.iter().fold(Number::ZERO, |rest, place| &rest - &place.exponent);
        places.push(Place { points: Vec::new(), exponent, is_origin: false });
        let branching: Vec<&Place> = places.iter().filter(|place| !place.exponent.is_integer()).collect();
        let &[first, second] = &branching[..] else { return None };
        let (above, index) = first.exponent.to_small().filter(|exponent| exponent.1 <= MAX_INDEX)?;
        let inverse = above.mod_floor(&index).extended_gcd(&index).x;
        let root_with = |sign: i64| {
            let mut wanted = vec![Number::ZERO; self.points.len()];
            let mut power_of_x = 0;
            for (place, sign) in [(first, sign), (second, -sign)] {
                let exponent = Number::ratio(sign * if place.is_origin { stride } else { 1 }, index);
                if place.is_origin && place.points.is_empty() {
                    power_of_x = exponent.to_i64()?;
                }
                place.points.iter().for_each(|&at| wanted[at] = exponent.clone());
            }
            // The root must be finite at the origin, or its arctangent would jump there.
            let is_upside_down = if second.is_origin { sign > 0 } else { sign < 0 && second.points.is_empty() };
            let times = [0, index, -index].map(|turn| sign * inverse + turn);
            let forms = times.into_iter().filter_map(|times| self.power_with_exponents(times, &wanted));
            Some(forms.min_by_key(|form| form.size()).filter(|_| !is_upside_down)? * self.x.powi(power_of_x))
        };
        let root = [1, -1].into_iter().filter_map(root_with).min_by_key(|root| root.size())?;
        is_rational(root.powi(index), self.x).then_some(LinearRoot { root, index, stride })
    }

    /// The order at 0 of `x` times the numerator.
    fn order_at_origin(&self) -> Number {
        let at_origin = self.numerator.factors.iter().filter(|factor| factor.base.coefficient(0).is_zero());
        (1 + at_origin.map(|factor| factor.exponent).sum::<i64>()).into()
    }
}
