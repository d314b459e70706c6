//! Products of roots and symbolic powers of functions of an arc, as powers of polynomials in a coordinate.
//!
//! Roots do not split for either sign, but the quotient of a root by its split form is constant between
//! singular points. Everything here is exact: that quotient is kept, as a factor or inside a `branch`.

use super::Coordinate;
use super::coordinate::FAMILIES;
use crate::algebra::field::Atom;
use crate::algebra::{Field, Fraction, Rational, expand, root};
use crate::term::{Function, Term, Terms, budget};

/// With more square roots than this, the choice between each and its reciprocal is not searched.
const MAX_SEARCHED_ROOTS: usize = 4;

/// `base^exponent`, whose base is `value` times the companion, or `value` alone.
struct Radical {
    base: Term,
    exponent: Term,
    value: Fraction,
    is_odd: bool,
}

/// A product of radicals, in one coordinate.
struct Product<'c> {
    coordinate: &'c Coordinate,
    radicals: Vec<Radical>,
    /// The square of the companion.
    square: Fraction,
    /// The power of the companion beside the radicals: 0 or 1.
    companions: i64,
}

/// A function of the arc as `constant*function(t)`.
pub struct Separated {
    /// Constant between singular points.
    pub constant: Term,
    pub function: Term,
    /// The total degree of the polynomials in `t` that are left under roots.
    pub degree: i64,
}

fn is_radical(factor: Term, x: Term) -> bool {
    !factor.exponent().is_integer() && factor.exponent().is_free_of(x) && !factor.base().is_free_of(x)
}

impl Coordinate {
    /// Separates a rational function of the sine and cosine times radicals of such functions.
    /// `None` unless that function and each radicand are even or odd.
    pub fn separate(&mut self, term: Term) -> Option<Separated> {
        let (radicals, others): (Terms, Terms) =
            term.factors().iter().copied().partition(|&f| is_radical(f, self.variable()));
        let (rational, is_odd) = self.parts(Term::product(others))?.single()?;
        let plain = self.rewrite(Term::product(radicals.iter().copied())).filter(|_| !is_odd);
        let t = self.t;
        let product = Product::read(self, &radicals, is_odd.into())?;
        let is_polynomial = |radical: &Radical| product.varying(&radical.value).all(|(_, count)| count > 0);
        let exponents = product.exponents();
        let (constant, function) = match plain {
            Some(plain) if product.radicals.iter().all(is_polynomial) => (Term::integer(1), plain),
            _ => product.as_square_root().unwrap_or_else(|| product.as_powers(&exponents)),
        };
        let under_roots = exponents.iter().filter(|(_, exponent)| !exponent.is_integer());
        let degree =
            under_roots.map(|&(atom, _)| Some(Rational::from_fraction(&Fraction::power(atom, 1), t)?.degree()));
        Some(Separated { constant, function: function * rational, degree: degree.sum::<Option<i64>>()? })
    }
}

/// `term` as a factor that is constant between singular points, times one without radicals of circular or
/// hyperbolic functions: `sqrt(a*cos(x)^2)` is `sqrt(a*cos(x)^2)/cos(x)` times `cos(x)`.
pub fn locally_constant_factor(term: Term, x: Term) -> Option<(Term, Term)> {
    let family_of = |part: Term| FAMILIES.iter().find(|(family, _)| family.iter().any(|&member| part.has(member)));
    let is_chosen = |&factor: &Term| is_radical(factor, x) && family_of(factor.base()).is_some();
    let radicals: Terms = term.factors().iter().copied().filter(is_chosen).collect();
    let (family, _) = family_of(radicals.first()?.base())?;
    let mut arc = None;
    radicals[0].walk(|part| {
        arc = arc.or(part.function().filter(|own| family.contains(own) && !part.is_free_of(x)).map(|_| part.args()[0]));
        arc.is_none()
    });
    let (arc, t) = (arc?, term.fresh_symbol());
    family.iter().find_map(|&function| {
        let mut coordinate = Coordinate::new(arc.apply(function), x, t)?;
        let mut product = Product::read(&mut coordinate, &radicals, 0)?;
        let whole = [0, 1].into_iter().find_map(|companions| {
            product.companions = companions;
            product.exponents().iter().all(|(_, exponent)| exponent.is_integer()).then(|| product.without_roots())
        })?;
        Some((whole.0, term / Term::product(radicals.iter().copied()) * whole.1))
    })
}

impl<'c> Product<'c> {
    fn read(coordinate: &'c mut Coordinate, factors: &[Term], companions: i64) -> Option<Product<'c>> {
        let bases = factors.iter().map(|factor| coordinate.parts(factor.base())?.single());
        let bases: Vec<(Term, bool)> = bases.collect::<Option<_>>()?;
        let field = Field::of(&bases.iter().map(|base| base.0).chain([coordinate.square]).collect::<Terms>());
        let read = |term: Term| {
            let value = field.read(term)?.factored();
            (!value.is_zero() && Rational::from_fraction(&value, coordinate.t).is_some()).then_some(value)
        };
        let radical = |(factor, &(base, is_odd)): (&Term, &(Term, bool))| {
            Some(Radical { base: factor.base(), exponent: factor.exponent(), value: read(base)?, is_odd })
        };
        let radicals = factors.iter().zip(&bases).map(radical).collect::<Option<_>>()?;
        Some(Product { radicals, square: read(coordinate.square)?, coordinate, companions })
    }

    /// The factors of `value` that hold `t`.
    fn varying(&self, value: &Fraction) -> impl Iterator<Item = (Atom, i32)> {
        value.powers().iter().copied().filter(|(atom, _)| !atom.written().0.is_free_of(self.coordinate.t))
    }

    /// The exponent of each irreducible polynomial in the product, were all roots to split.
    fn exponents(&self) -> Vec<(Atom, Term)> {
        let odd = self.radicals.iter().filter(|radical| radical.is_odd).map(|radical| radical.exponent);
        let of_square = (Term::sum(odd) + self.companions) / 2;
        let powers = self.radicals.iter().map(|radical| (&radical.value, radical.exponent));
        let mut exponents: Vec<(Atom, Term)> = Vec::new();
        for (value, exponent) in powers.chain([(&self.square, of_square)]) {
            for (atom, count) in self.varying(value) {
                let own = (exponent * i64::from(count)).distributed();
                match exponents.iter_mut().find(|known| known.0 == atom) {
                    Some(known) => known.1 = expand(known.1 + own),
                    None => exponents.push((atom, own)),
                }
            }
        }
        exponents.retain(|(_, exponent)| !exponent.is_zero());
        exponents
    }

    /// The radicals as they were written.
    fn written(&self) -> Term {
        Term::product(self.radicals.iter().map(|radical| radical.base.pow(radical.exponent)))
    }

    /// A polynomial or its negation, whichever looks positive on the range of the coordinate.
    fn oriented(&self, polynomial: Term) -> Term {
        let sample = if self.coordinate.is_large { Term::integer(1 << 10) } else { Term::ratio(1, 1 << 10) };
        let is_negative = polynomial.substitute(self.coordinate.t, sample).looks_negative();
        if is_negative && polynomial.is_sum() { (-polynomial).distributed() } else { polynomial }
    }

    /// A rational function of `t`, with the square of the companion whole where it divides.
    fn rational(&self, value: &Fraction) -> Term {
        let counts = self.varying(&self.square).map(|(atom, _)| value.exponent(atom));
        let shared = counts.reduce(|a, b| if a * b > 0 { a.signum() * a.abs().min(b.abs()) } else { 0 }).unwrap_or(0);
        let rest = self.square.powi(-shared).map_or_else(|| value.clone(), |power| value * &power);
        rest.to_term() * self.coordinate.square.powi(shared.into())
    }

    /// The product as a locally constant factor and a rational function of the sine and cosine,
    /// where all exponents are whole. The companion is not part of the product.
    fn without_roots(&self) -> (Term, Term) {
        let Coordinate { companion, .. } = *self.coordinate;
        if let Some((constant, function)) = self.as_square_root() {
            return (constant, self.coordinate.restore(function) / companion.powi(self.companions));
        }
        let powers = self
            .exponents()
            .into_iter()
            .filter_map(|(atom, exponent)| Some(Fraction::power(atom, exponent.as_i64()?.try_into().ok()?)));
        let value = powers.fold(Fraction::ONE, |all, power| &all * &power);
        let function = self.coordinate.restore(self.rational(&value)) / companion.powi(self.companions);
        (self.written() / function, function)
    }

    /// The product as a locally constant factor and powers of polynomials in `t`.
    fn as_powers(&self, exponents: &[(Atom, Term)]) -> (Term, Term) {
        let mut groups: Vec<(Fraction, Term)> = Vec::new();
        for &(atom, exponent) in exponents {
            let are_sums = |other: Atom| atom.as_var().or(other.as_var()).is_none();
            match groups.iter_mut().find(|group| group.1 == exponent && are_sums(group.0.powers()[0].0)) {
                Some(group) => group.0 = &group.0 * &Fraction::power(atom, 1),
                None => groups.push((Fraction::power(atom, 1), exponent)),
            }
        }
        // Where a radicand is a multiple of the polynomial, that is used, so that the two cancel.
        let base = |polynomial: &Fraction| {
            let is_multiple = |radical: &&Radical| self.varying(&radical.value).eq(self.varying(polynomial));
            let given = self.radicals.iter().filter(|radical| !radical.is_odd).find(is_multiple);
            let Coordinate { function, t, .. } = *self.coordinate;
            let given = given.map(|radical| radical.base.replace(|part| (part == function).then_some(t)));
            given
                .filter(|given| given.is_free_of(self.coordinate.variable()))
                .unwrap_or_else(|| self.oriented(expand(polynomial.to_term())))
        };
        let function = Term::product(groups.iter().map(|(polynomial, exponent)| base(polynomial).pow(*exponent)));
        let whole = self.written() * self.coordinate.companion.powi(self.companions);
        (whole / function.substitute(self.coordinate.t, self.coordinate.function), function)
    }

    /// A product of square roots as a rational function of `t` times one root of a square-free polynomial,
    /// or, where none is left, times a locally constant factor.
    fn as_square_root(&self) -> Option<(Term, Term)> {
        let count = self.radicals.len() + self.companions as usize;
        let choices = if count <= MAX_SEARCHED_ROOTS { 1 << count } else { 1 };
        let forms = (0..choices)
            .map(|choice: usize| self.with_roots(|place| place < count.min(64) && choice >> place & 1 == 1));
        let (rational, root_in_x, square) =
            forms.collect::<Option<Vec<_>>>()?.into_iter().min_by_key(|form| form.1.size())?;
        let rational = self.rational(&rational);
        if self.varying(&square).next().is_none() {
            return Some((root_in_x, rational));
        }
        // Parameters that multiply the whole polynomial are taken outside the root.
        let polynomial = self.varying(&square).fold(Fraction::ONE, |all, (atom, _)| &all * &Fraction::power(atom, 1));
        let content = (&square / &polynomial).to_term();
        let symbolic = Term::product(content.symbolic_factors().iter().copied().filter(|factor| factor.has_symbols()));
        let scale = root(symbolic, 2);
        let radicand = expand(polynomial.to_term() * content / symbolic);
        Some((scale, rational * Term::call(Function::Branch, &[radicand, root_in_x / scale])))
    }

    /// The product as `rational(t)*root`, with the root in terms of the arc, and its square in terms of `t`.
    /// `is_below` tells for each square root, and then for the companion, whether it goes into `root` as a divisor.
    fn with_roots(&self, is_below: impl Fn(usize) -> bool) -> Option<(Fraction, Term, Fraction)> {
        budget::spend(10);
        let sign = |place: usize| if is_below(place) { -1 } else { 1 };
        let beside = self.companions as i32 * sign(self.radicals.len());
        let (mut rational, mut square, mut written) = (Fraction::ONE, Fraction::ONE, Terms::new());
        // The powers of the companion in the rational factor, and in the square of the root.
        let (mut outside, mut inside) = (self.companions as i32 - beside, 2 * beside);
        for (place, radical) in self.radicals.iter().enumerate() {
            let halves = i32::try_from((radical.exponent * 2).as_i64()?).ok()?;
            let whole = halves.checked_sub(sign(place))? / 2;
            rational = &rational * &radical.value.powi(whole)?;
            square = &square * &radical.value.powi(sign(place))?;
            written.push(radical.base.pow(Term::ratio(sign(place).into(), 2)));
            if radical.is_odd {
                (outside, inside) = (outside.checked_add(whole)?, inside + sign(place));
            }
        }
        if inside % 2 != 0 {
            return None;
        }
        let moved = outside.rem_euclid(2);
        let square = &square * &self.square.powi(inside / 2 + moved)?;
        let halves = self.varying(&square).map(|(atom, count)| Fraction::power(atom, count.div_euclid(2)));
        let half = halves.fold(Fraction::ONE, |all, power| &all * &power);
        let companion = self.coordinate.companion.powi((beside + moved).into());
        let root_in_x = Term::product(written) * companion / self.coordinate.restore(self.rational(&half));
        Some((&(&rational * &half) * &self.square.powi(outside.div_euclid(2))?, root_in_x, &square / &half.pow(2)))
    }
}
