//! Hermite's reduction for a product of powers: rational `S` and least `T` with `R = S' + S*y'/y + T`.
//!
//! The product is kept as `N*W`, with `N` a polynomial and `W` equal to `y` times powers of the points. Let `D` be
//! the product of the points, and `E = (D*W)'/W`. For any polynomial `B`,
//!
//! ```text
//! (B*D*W)' = (B'*D + B*E)*W
//! ```
//!
//! and `B` is chosen to make what is left of `N` divisible by a point, or of lower degree.
//!
//! See Bostan, Chen, Chyzak, Li and Xin, "Hermite reduction and creative telescoping for hyperexponential functions",
//! 2013.

use super::product::{Point, PowerProduct};
use crate::algebra::{Factor, Fraction, Polynomial, Rational};
use crate::term::{Number, Term, Terms, budget};

/// The work for trying `S` as one fraction: this much, and twice what the reduction took.
const JOINING_WORK: u64 = 4_000;

/// A polynomial times powers of the points.
#[derive(Clone)]
struct Piece {
    polynomial: Polynomial,
    exponents: Vec<i64>,
}

#[derive(Clone)]
struct Reduction<'p> {
    product: &'p PowerProduct,
    /// What remains of `R`.
    rest: Piece,
    /// The exponent of each point in `D`: 0 where the product is regular, and above 1 at a pole of an exponent.
    orders: Vec<u32>,
    d: Polynomial,
    e: Polynomial,
    /// For each point `p`, what `E` gains when `W` is multiplied by it: `D*p'/p`.
    slopes: Vec<Polynomial>,
    /// The terms of `S`.
    pieces: Vec<Piece>,
}

impl PowerProduct {
    /// The terms of `S`, and `T`. In `T*y` every pole is simple, every root has its exponent between -1 and 0, and
    /// the numerator has the least degree. `T` is zero whenever it can be.
    pub fn reduce(&self) -> Option<(Terms, Term)> {
        if self.is_reduced() {
            return Some((Terms::new(), self.rational));
        }
        let began = budget::spent();
        let done = self.about_only_point().or_else(|| Reduction::new(self)?.run())?;
        let mut terms: Terms = done.pieces.iter().map(|piece| self.write_piece(piece)).collect();
        if terms.len() > 1 {
            let work = JOINING_WORK + 2 * (budget::spent() - began);
            let joined = budget::within(work, || self.write_piece(&self.join(&done.pieces)));
            let apart = Term::sum(terms.iter().map(|&term| term * self.y)).size();
            if let Some(joined) = joined.ok().filter(|&joined| (joined * self.y).size() < apart) {
                terms = Terms::from_slice(&[joined]);
            }
        }
        Some((terms, self.write_piece(&done.rest)))
    }

    /// Whether the exponents and degrees alone show that nothing can be taken out.
    fn is_reduced(&self) -> bool {
        let is_low = |point: &Point| point.exponent().as_number().is_some_and(|own| own.floor() == Number::from(-1));
        let degree: usize = self.points.iter().map(|point| point.base.degree()).sum();
        self.growth.is_none() && self.numerator.degree() + 1 < degree as i64 && self.points.iter().all(is_low)
    }

    /// With one linear point, the expansion in its powers gives `S` term by term.
    fn about_only_point(&self) -> Option<Reduction<'_>> {
        let ([point], None) = (&self.points[..], &self.growth) else { return None };
        let exponent = point.exponent();
        if point.base.degree() > 1 || exponent.as_number().is_some_and(|n| n.is_integer() && n.is_negative()) {
            return None;
        }
        let mut factors = vec![Factor { base: point.base.clone(), exponent: 0 }];
        factors.extend(self.numerator.factors.iter().cloned());
        let numerator = Rational { constant: self.numerator.constant.clone(), factors };
        let series = numerator.series_about(0, numerator.degree() as usize + 1);
        let mut done = Reduction::finished(self);
        for (degree, value) in series.terms() {
            let divisor = point.base.leading() * &(&exponent + &(degree as i64 + 1).into());
            let polynomial = Polynomial::new(vec![value * &divisor.recip()?]);
            done.pieces.push(Piece { polynomial, exponents: vec![point.whole + degree as i64 + 1] });
        }
        Some(done)
    }

    /// The sum of the pieces as one, with every point that divides it taken out.
    fn join(&self, pieces: &[Piece]) -> Piece {
        let lowest = |place: usize| pieces.iter().map(|piece| piece.exponents[place]).min().unwrap_or(0);
        let mut exponents: Vec<i64> = (0..self.points.len()).map(lowest).collect();
        let multiplied = |piece: &Piece| {
            let excess = self.points.iter().zip(piece.exponents.iter().zip(&exponents));
            excess
                .filter(|(_, (own, least))| own != least)
                .fold(piece.polynomial.clone(), |all, (point, (own, least))| {
                    &all * &point.base.pow((own - least) as u32)
                })
        };
        let parts: Vec<Polynomial> = pieces.iter().map(multiplied).collect();
        let degree = parts.iter().map(Polynomial::degree).max().unwrap_or(0);
        let total = |degree: usize| Fraction::sum(parts.iter().map(|part| part.coefficient(degree).clone()));
        let mut polynomial = Polynomial::new((0..=degree).map(total).collect());
        for (point, exponent) in self.points.iter().zip(&mut exponents) {
            while polynomial.degree() >= point.base.degree() {
                let (quotient, remainder) = polynomial.divide(&point.base);
                if !remainder.is_zero() {
                    break;
                }
                (polynomial, *exponent) = (quotient, *exponent + 1);
            }
        }
        Piece { polynomial, exponents }
    }

    fn write_piece(&self, Piece { polynomial, exponents }: &Piece) -> Term {
        let Some((lowest, first)) = polynomial.terms().next() else { return Term::integer(0) };
        let power = self.x.powi(lowest as i64);
        if lowest == polynomial.degree() {
            return self.write(first, exponents) * power;
        }
        let (content, primitive) = polynomial.every(1, lowest).split_content();
        let sum = primitive.to_term(self.x);
        let (content, sum) = if sum.looks_negative() { (-&content, (-sum).distributed()) } else { (content, sum) };
        Term::product([self.write(&content, exponents), power, sum])
    }
}

impl<'p> Reduction<'p> {
    /// One with nothing left to reduce.
    fn finished(product: &'p PowerProduct) -> Reduction<'p> {
        let (polynomial, orders, d, e, slopes, pieces) = Default::default();
        let exponents = product.points.iter().map(|point| point.whole).collect();
        Reduction { product, rest: Piece { polynomial, exponents }, orders, d, e, slopes, pieces }
    }

    fn new(product: &'p PowerProduct) -> Option<Reduction<'p>> {
        let mut this = Reduction::finished(product);
        this.rest.polynomial = product.numerator.numerator();
        this.d = Polynomial::one();
        for (place, point) in product.points.iter().enumerate() {
            let whole = point.exponent().as_number().and_then(Number::to_i64);
            if let Some(count @ 0..) = whole.filter(|_| point.essential == 0) {
                this.rest.polynomial = &this.rest.polynomial * &point.base.pow(count.try_into().ok()?);
                this.rest.exponents[place] -= count;
                this.orders.push(0);
            } else {
                this.d = &this.d * &point.base.pow(point.essential + 1);
                this.orders.push(point.essential + 1);
            }
        }
        for (place, point) in product.points.iter().enumerate() {
            let slope = &this.d.divide(&point.base).0 * &point.base.derivative();
            this.e = &this.e + &slope.scale(&(&this.exponent(place) + &i64::from(this.orders[place]).into()));
            this.slopes.push(slope);
        }
        if let Some(growth) = &product.growth {
            let (above, below) = (growth.numerator(), growth.denominator());
            let slope = &(&above.derivative() * &below) - &(&above * &below.derivative());
            this.e = &this.e + &(&slope * &this.d).divide(&below.pow(2)).0;
        }
        Some(this)
    }

    fn run(mut self) -> Option<Reduction<'p>> {
        // A product that is small at infinity often leaves no remainder, and then its high powers are best kept.
        if self.is_resonant() && self.point_to_lower().is_some() {
            let mut trial = self.clone();
            trial.raise_poles(false)?;
            trial.reduce_degree();
            if trial.rest.polynomial.is_zero() {
                return Some(trial);
            }
        }
        self.raise_poles(true)?;
        self.reduce_degree();
        while let Some(place) = self.point_to_lower() {
            self.lower(place);
            self.reduce_degree();
        }
        Some(self)
    }

    /// The exponent of a point in `W`.
    fn exponent(&self, place: usize) -> Fraction {
        &self.product.points[place].formal + &self.rest.exponents[place].into()
    }

    /// The first point of `D` whose exponent is a number that passes the test.
    fn point_where(&self, test: impl Fn(&Number) -> bool) -> Option<usize> {
        let is_wanted = |&place: &usize| self.orders[place] > 0 && self.exponent(place).as_number().is_some_and(&test);
        (0..self.orders.len()).find(is_wanted).filter(|_| !self.rest.polynomial.is_zero())
    }

    fn point_to_lower(&self) -> Option<usize> {
        self.point_where(|exponent| !exponent.is_negative())
    }

    /// `B'*D + B*E` has this much more than the degree of `B`, unless its top term cancels.
    fn gain(&self) -> usize {
        self.e.degree().max(self.d.degree().saturating_sub(1))
    }

    /// Whether the top term cancels for some degree of `B`.
    fn is_resonant(&self) -> bool {
        let top = self.d.coefficient(self.gain() + 1).recip();
        let ratio = top.map(|top| self.e.coefficient(self.gain()) * &top);
        ratio.is_some_and(|ratio| ratio.as_number().is_some_and(|n| n.is_integer() && !n.is_positive()))
    }

    /// Moves `B*D*W` to `S`.
    fn take(&mut self, b: Polynomial, left: Polynomial) {
        self.rest.polynomial = left;
        if !b.is_zero() {
            let exponents = self.rest.exponents.iter().zip(&self.orders).map(|(own, &order)| own + i64::from(order));
            self.pieces.push(Piece { polynomial: b, exponents: exponents.collect() });
        }
    }

    /// Raises each exponent to -1 or more, and then a symbolic one until the top term can no longer cancel.
    /// With `lowers_too`, high exponents come down on the way.
    fn raise_poles(&mut self, lowers_too: bool) -> Option<()> {
        while let Some(place) = self.point_where(|exponent| *exponent < Number::from(-1)) {
            // With room in the numerator, a high power is lowered at no cost.
            while let Some(high) = self.point_to_lower()
                && lowers_too
                && self.rest.polynomial.degree() + self.product.points[high].base.degree()
                    < self.gain() + self.product.points[place].base.degree()
            {
                self.lower(high);
            }
            self.raise(place)?;
        }
        let is_free = |&place: &usize| self.exponent(place).as_number().is_none() || self.orders[place] > 1;
        let free = (0..self.orders.len()).filter(is_free).min_by_key(|&place| self.rest.exponents[place]);
        while let Some(place) = free.filter(|_| self.is_resonant() && !self.rest.polynomial.is_zero()) {
            self.raise(place)?;
        }
        Some(())
    }

    /// Makes `N` divisible by a point, and moves that factor to `W`.
    fn raise(&mut self, place: usize) -> Option<()> {
        let base = &self.product.points[place].base;
        let numerator = &self.rest.polynomial;
        let b = (&numerator.remainder(base) * &self.inverse_of_e(place)?).remainder(base);
        let left = numerator - &(&(&b.derivative() * &self.d) + &(&b * &self.e));
        self.take(b, exact_quotient(&left, base));
        self.rest.exponents[place] += 1;
        self.e = &self.e + &self.slopes[place];
        Some(())
    }

    fn inverse_of_e(&self, place: usize) -> Option<Polynomial> {
        let base = &self.product.points[place].base;
        if self.orders[place] > 1 {
            return self.e.inverse_modulo(base);
        }
        Some(self.slopes[place].inverse_modulo(base)?.scale(&(&self.exponent(place) + &Fraction::ONE).recip()?))
    }

    /// Moves one factor of a point from `W` to `N`.
    fn lower(&mut self, place: usize) {
        self.rest.polynomial = &self.rest.polynomial * &self.product.points[place].base;
        self.rest.exponents[place] -= 1;
        self.e = &self.e - &self.slopes[place];
    }

    /// Brings the degree of `N` below the gain, by the coefficients of `B` from the top down.
    fn reduce_degree(&mut self) {
        let (gain, numerator) = (self.gain(), &self.rest.polynomial);
        let Some(top) = numerator.degree().checked_sub(gain).filter(|_| !numerator.is_zero()) else { return };
        // The coefficient of x^(k + step) in the image of x^k.
        let image = |k: usize, step: isize| {
            let from_e = usize::try_from(step).map_or(Fraction::ZERO, |step| self.e.coefficient(step).clone());
            &from_e + &self.d.coefficient((step + 1) as usize).scale(&(k as i64).into())
        };
        let left_at = |degree: usize, b: &[Fraction]| {
            let known = (degree.saturating_sub(gain)..=top.min(degree + 1)).filter(|&k| !b[k].is_zero());
            let taken = known.map(|k| -&(&b[k] * &image(k, degree as isize - k as isize)));
            Fraction::sum(taken.chain([numerator.coefficient(degree).clone()]))
        };
        let mut b = vec![Fraction::ZERO; top + 1];
        let mut left = vec![Fraction::ZERO; numerator.degree() + 1];
        for degree in (0..left.len()).rev() {
            budget::spend(1);
            let value = left_at(degree, &b);
            let k = degree.checked_sub(gain).filter(|_| !value.is_zero());
            match k.and_then(|k| Some((k, image(k, gain as isize).recip()?))) {
                Some((k, inverse)) => b[k] = &value * &inverse,
                None => left[degree] = value,
            }
        }
        self.take(Polynomial::new(b), Polynomial::new(left));
    }
}

/// The quotient by a divisor that is known to leave nothing, without working that nothing out.
fn exact_quotient(dividend: &Polynomial, divisor: &Polynomial) -> Polynomial {
    let Some(degree) = dividend.degree().checked_sub(divisor.degree()) else { return Polynomial::default() };
    let inverse = &Fraction::ONE / divisor.leading();
    let mut quotient = vec![Fraction::ZERO; degree + 1];
    for place in (0..=degree).rev() {
        let top = place + divisor.degree();
        let taken = divisor.terms().filter_map(|(at, value)| Some(-&(quotient.get(top - at)? * value)));
        quotient[place] = &Fraction::sum(taken.chain([dividend.coefficient(top).clone()])) * &inverse;
    }
    Polynomial::new(quotient)
}
