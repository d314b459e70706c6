//! Products of roots and symbolic powers of functions of an arc, as powers of polynomials in a coordinate.
//!
//! Roots do not split for either sign, but the quotient of a root by its split form is constant between
//! singular points. Everything here is exact: that quotient is kept, as a factor or inside a `branch`.

use super::coordinate::FAMILIES;
use super::{Coordinate, parity};
use crate::algebra::field::{Atom, expand};
use crate::algebra::{Field, Fraction, Rational, root};
use crate::term::{Function, Term, Terms, budget};

/// The choice between a square root and its reciprocal is searched for this many.
const SEARCHED_SIGNS: usize = 4;

type Signs = smallvec::SmallVec<[i32; SEARCHED_SIGNS]>;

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
    companions: i32,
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
    let (arc, roots) = (arc?, Term::product(radicals.iter().copied()));
    let function = family.iter().map(|&member| arc.apply(member)).find(|&own| parity(roots, own, x).is_some())?;
    let mut coordinate = Coordinate::new(function, x, term.fresh_symbol())?;
    let mut product = Product::read(&mut coordinate, &radicals, 0)?;
    let is_whole = |product: &Product| product.exponents().iter().all(|(_, exponent)| exponent.is_integer());
    product.companions = i32::from(!is_whole(&product));
    let (constant, rational) = is_whole(&product).then(|| product.without_roots())?;
    Some((constant, term / roots * rational))
}

impl<'c> Product<'c> {
    fn read(coordinate: &'c mut Coordinate, factors: &[Term], companions: i32) -> Option<Product<'c>> {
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
        let of_square = (Term::sum(odd) + i64::from(self.companions)) / 2;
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
            return (constant, self.coordinate.restore(function) / companion.powi(self.companions.into()));
        }
        let whole = |(atom, exponent): (Atom, Term)| Some((atom, exponent.as_i64()?.try_into().ok()?));
        let value = product_of(self.exponents().into_iter().filter_map(whole));
        let function = self.coordinate.restore(self.rational(&value)) / companion.powi(self.companions.into());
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
        let whole = self.written() * self.coordinate.companion.powi(self.companions.into());
        (whole / function.substitute(self.coordinate.t, self.coordinate.function), function)
    }

    /// A product of square roots as a rational function of `t` times one root of a square-free polynomial,
    /// or, where none is left, times a locally constant factor.
    fn as_square_root(&self) -> Option<(Term, Term)> {
        let (rational, root_in_x, square) = self.over_one_root(&self.best_signs()?)?;
        let rational = self.rational(&rational);
        if self.varying(&square).next().is_none() {
            return Some((root_in_x, rational));
        }
        // Parameters that multiply the whole polynomial are taken outside the root.
        let polynomial = product_of(self.varying(&square));
        let content = (&square / &polynomial).to_term();
        let symbolic = Term::product(content.symbolic_factors().iter().copied().filter(|factor| factor.has_symbols()));
        let scale = root(symbolic, 2);
        let radicand = expand(polynomial.to_term() * content / symbolic);
        Some((scale, rational * Term::call(Function::Branch, &[radicand, root_in_x / scale])))
    }

    /// For each square root, and then for the companion, 1 or -1: the powers whose product is nearest to being
    /// the root of a square-free polynomial. `cos/sqrt(1 + sin)` is one, where `cos*sqrt(1 + sin)` is not.
    fn best_signs(&self) -> Option<Signs> {
        let count = self.radicals.len() + 1;
        let sign =
            |choice: usize, place: usize| if place < SEARCHED_SIGNS && choice >> place & 1 == 1 { -1 } else { 1 };
        let choices = (0..1 << count.min(SEARCHED_SIGNS)).map(|choice| (0..count).map(|at| sign(choice, at)).collect());
        let rated = choices.filter_map(|signs: Signs| {
            budget::spend(4);
            let (square, _) = self.square_of_root(&signs)?;
            let excess = |(atom, count): (Atom, i32)| atom.written().0.size() * u32::from(count.div_euclid(2) != 0);
            Some((self.varying(&square).map(excess).sum::<u32>(), signs))
        });
        rated.min_by_key(|rated| rated.0).map(|best| best.1)
    }

    /// The square of the product of the roots to these `signs`, and of the companion if the rest of the product
    /// would be odd without it. Also the power of the companion in the rest.
    fn square_of_root(&self, signs: &[i32]) -> Option<(Fraction, i32)> {
        let (mut square, mut inside, mut outside) = (Fraction::ONE, 0, self.companions);
        for (radical, &sign) in self.radicals.iter().zip(signs) {
            square = &square * &radical.value.powi(sign)?;
            let whole = radical.whole_part(sign)?;
            if radical.is_odd {
                (inside, outside) = (inside + sign, outside.checked_add(whole)?);
            }
        }
        let beside = outside.rem_euclid(2) * signs.last()?;
        (inside % 2 == 0).then_some((&square * &self.square.powi(inside / 2 + beside)?, outside))
    }

    /// The product as `rational(t)*root`, with the root in terms of the arc, and its square in terms of `t`.
    fn over_one_root(&self, signs: &[i32]) -> Option<(Fraction, Term, Fraction)> {
        let (square, outside) = self.square_of_root(signs)?;
        let beside = outside.rem_euclid(2) * signs.last()?;
        let excess = product_of(self.varying(&square).map(|(atom, count)| (atom, count.div_euclid(2))));
        let mut rational = &excess * &self.square.powi(outside.checked_sub(beside)? / 2)?;
        let mut root = self.coordinate.companion.powi(beside.into()) / self.coordinate.restore(self.rational(&excess));
        for (radical, &sign) in self.radicals.iter().zip(signs) {
            rational = &rational * &radical.value.powi(radical.whole_part(sign)?)?;
            root = root * radical.base.pow(Term::ratio(sign.into(), 2));
        }
        Some((rational, root, &square / &excess.pow(2)))
    }
}

impl Radical {
    /// The exponent less `sign/2`, if that is whole.
    fn whole_part(&self, sign: i32) -> Option<i32> {
        (self.exponent - Term::ratio(sign.into(), 2)).as_i64()?.try_into().ok()
    }
}

fn product_of(powers: impl Iterator<Item = (Atom, i32)>) -> Fraction {
    powers.fold(Fraction::ONE, |all, (atom, count)| &all * &Fraction::power(atom, count))
}
