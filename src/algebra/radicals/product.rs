//! Reading a term as `R*y`, where `R` and `y'/y` are rational, and writing such products back.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algebra::{Factor, Field, Fraction, Polynomial, Rational};
use crate::term::{self, Function, Number, Term, Terms, View};

/// A rational function times `y`, a product of powers and exponentials.
pub struct PowerProduct {
    pub(super) x: Term,
    /// The factors that are not rational, as they were written.
    pub y: Term,
    /// The other factors, as they were written.
    pub(super) rational: Term,
    /// The part of the rational function that is neither zero nor infinite at the points.
    pub(super) numerator: Rational,
    pub(super) points: Vec<Point>,
    pub(super) radicands: Vec<Radicand>,
    /// The sum of the exponents of the exponentials, if there are any.
    pub(super) growth: Option<Rational>,
}

/// A square-free polynomial at whose roots the product has a pole, or `y` is not regular.
pub(super) struct Point {
    pub base: Polynomial,
    pub term: Term,
    /// Its exponent in the rational function.
    pub whole: i64,
    /// Its exponent in `y`.
    pub formal: Fraction,
    /// The order of its pole in the exponent of `y`.
    pub essential: u32,
    /// Its exponent in each radicand.
    counts: Vec<i64>,
}

/// The base of a power in `y`, which is `constant` times powers of the points.
pub(super) struct Radicand {
    pub term: Term,
    constant: Fraction,
    /// Whether a power of it is a factor of `y` itself, and not nested in one.
    pub is_outermost: bool,
}

/// The powers and exponents that `y` is made of.
#[derive(Default)]
struct Leaves {
    powers: Vec<(Term, Term)>,
    growth: Terms,
}

/// Whether `term` is a rational function of `x`.
pub(super) fn is_rational(term: Term, x: Term) -> bool {
    match term.view() {
        _ if term.functions() == 0 || term.is_free_of(x) => true,
        View::Sum(args) | View::Product(args) => args.iter().all(|&arg| is_rational(arg, x)),
        View::Power(&[base, exponent]) => exponent.is_integer() && is_rational(base, x),
        _ => false,
    }
}

impl Leaves {
    /// Adds `term^times`; `None` if its logarithmic derivative is not rational.
    fn add(&mut self, term: Term, times: Term, x: Term) -> Option<()> {
        match term.view() {
            _ if term.is_free_of(x) => {}
            _ if is_rational(term, x) => self.powers.push((term, times)),
            View::Product(factors) => factors.iter().try_for_each(|&factor| self.add(factor, times, x))?,
            View::Power(&[base, exponent]) if exponent.is_free_of(x) => self.add(base, times * exponent, x)?,
            View::Power(&[base, exponent]) if base.is_free_of(x) && is_rational(exponent, x) => {
                self.growth.push(times * exponent * base.apply(Function::Log));
            }
            View::Call(Function::Branch, &[square, _]) => self.add(square, times / 2, x)?,
            _ => return None,
        }
        Some(())
    }
}

impl Point {
    pub fn exponent(&self) -> Fraction {
        &self.formal + &self.whole.into()
    }

    pub fn is_origin(&self) -> bool {
        self.base.degree() == 1 && self.base.coefficient(0).is_zero()
    }

    /// Whether `y` has a root here, or a symbolic power.
    pub fn is_branch(&self) -> bool {
        !self.formal.as_number().is_some_and(Number::is_integer)
    }

    fn is_in_radicand(&self) -> bool {
        self.counts.iter().any(|&count| count != 0)
    }

    fn behaves_like(&self, other: &Point) -> bool {
        let is_plain_origin = |point: &Point| point.is_origin() && !point.is_in_radicand();
        (self.whole, self.essential, &self.counts) == (other.whole, other.essential, &other.counts)
            && !is_plain_origin(self)
            && !is_plain_origin(other)
    }
}

/// Multiplies back together the factors that behave alike, where they are those of one radicand or of a
/// polynomial in a power of `x`.
fn joined(mut points: Vec<Point>) -> Vec<Point> {
    let mut done = Vec::new();
    while !points.is_empty() {
        let mut first = points.remove(0);
        let mut like: Vec<Point> = points.extract_if(.., |other| other.behaves_like(&first)).collect();
        let product = like.iter().fold(first.base.clone(), |all, next| &all * &next.base);
        if first.is_in_radicand() || product.stride() > 1 {
            first.base = product;
            like.clear();
        }
        done.push(first);
        done.append(&mut like);
    }
    done
}

impl PowerProduct {
    /// `None` unless the logarithmic derivative of `term` is rational in the symbol `x`.
    pub fn read(term: Term, x: Term) -> Option<Rc<PowerProduct>> {
        type Known = RefCell<FxHashMap<(Term, Term), Option<Rc<PowerProduct>>>>;
        let known = term::local::<Known>();
        if let Some(product) = known.borrow().get(&(term, x)) {
            return product.clone();
        }
        let product = PowerProduct::read_new(term, x).map(Rc::new);
        known.borrow_mut().insert((term, x), product.clone());
        product
    }

    fn read_new(term: Term, x: Term) -> Option<PowerProduct> {
        let (rational, others): (Terms, Terms) =
            term.factors().iter().copied().partition(|&factor| is_rational(factor, x));
        let mut leaves = Leaves::default();
        others.iter().try_for_each(|&factor| leaves.add(factor, Term::integer(1), x))?;
        let (rational, growth) = (Term::product(rational), Term::sum(leaves.growth));
        let all: Terms = leaves.powers.iter().flat_map(|&(a, b)| [a, b]).chain([rational, growth]).collect();
        let field = Field::of(&all);
        // A sum's sign is settled when it is first read, so all are read before any is taken apart.
        all.iter().try_for_each(|&part| field.read(part).map(drop))?;
        let factored = |part: Term| {
            let value = field.read(part).filter(|value| !value.is_zero())?;
            Rational::from_fraction(&value.factored(), x)
        };
        let mut product = PowerProduct {
            x,
            y: Term::product(others.iter().copied()),
            rational,
            numerator: factored(rational)?,
            points: Vec::new(),
            radicands: Vec::new(),
            growth: factored(growth).filter(|growth| !growth.factors.is_empty()),
        };
        let count = leaves.powers.len();
        for (place, &(term, exponent)) in leaves.powers.iter().enumerate() {
            let (Rational { constant, factors }, exponent) = (factored(term)?, field.read(exponent)?);
            for factor in factors {
                let point = product.point(factor.base, count);
                point.counts[place] = factor.exponent;
                point.formal = &point.formal + &exponent.scale(&factor.exponent.into());
            }
            let is_outermost = others.iter().any(|factor| factor.base() == term);
            product.radicands.push(Radicand { term, constant, is_outermost });
        }
        for pole in product.growth.iter().flat_map(Rational::poles).cloned().collect::<Vec<_>>() {
            product.point(pole.base, count).essential = pole.exponent.unsigned_abs().try_into().ok()?;
        }
        for Factor { base, exponent } in std::mem::take(&mut product.numerator.factors) {
            if exponent < 0 || product.place_of(&base).is_some() {
                product.point(base, count).whole = exponent;
            } else {
                product.numerator.factors.push(Factor { base, exponent });
            }
        }
        product.points = joined(product.points);
        product.points.iter_mut().for_each(|point| point.term = point.base.to_term(x));
        Some(product)
    }

    fn place_of(&self, base: &Polynomial) -> Option<usize> {
        self.points.iter().position(|point| point.base.coefficients() == base.coefficients())
    }

    fn point(&mut self, base: Polynomial, radicands: usize) -> &mut Point {
        let place = self.place_of(&base).unwrap_or_else(|| {
            let counts = vec![0; radicands];
            self.points.push(Point { base, term: self.x, whole: 0, formal: Fraction::ZERO, essential: 0, counts });
            self.points.len() - 1
        });
        &mut self.points[place]
    }

    /// `constant` times these powers of the points, with powers of the radicands that are sums wherever that is
    /// shorter, since they merge with `y`.
    pub(super) fn write(&self, constant: &Fraction, exponents: &[i64]) -> Term {
        let (mut constant, mut exponents) = (constant.clone(), exponents.to_vec());
        let mut factors = Terms::new();
        for (place, radicand) in self.radicands.iter().enumerate() {
            if radicand.is_outermost && radicand.term.is_sum() {
                let count = self.take_out_radicand(place, &mut exponents);
                constant = &constant * &radicand.constant.powi(-count as i32).unwrap_or(Fraction::ONE);
                factors.push(radicand.term.powi(count));
            }
        }
        Term::product(factors.into_iter().chain([constant.to_compact_term(), self.powers_of_points(&exponents)]))
    }

    pub(super) fn powers_of_points(&self, exponents: &[i64]) -> Term {
        Term::product(self.points.iter().zip(exponents).map(|(point, &exponent)| point.term.powi(exponent)))
    }

    /// Takes out of `exponents` the power of a radicand that leaves the shortest product, and returns its exponent.
    pub(super) fn take_out_radicand(&self, place: usize, exponents: &mut [i64]) -> i64 {
        let own = || self.points.iter().zip(&*exponents).filter(|(point, _)| point.counts[place] != 0);
        let size_left = |count: i64| {
            let each = own().map(|(point, exponent)| match exponent - count * point.counts[place] {
                0 => 0,
                1 => point.term.size(),
                _ => point.term.size().saturating_add(1),
            });
            each.sum::<u32>()
        };
        let counts = own().map(|(point, exponent)| exponent / point.counts[place]);
        let best = counts.chain([0]).min_by_key(|&count| size_left(count)).unwrap_or(0);
        self.points.iter().zip(exponents).for_each(|(point, exponent)| *exponent -= best * point.counts[place]);
        best
    }
}
