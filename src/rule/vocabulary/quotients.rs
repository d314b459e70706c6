//! Words for rational functions of one symbol.

use std::cell::RefCell;
use std::rc::Rc;

use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::{Word, functions_acting_on, variable};
use crate::algebra::{self, Factor, Field, Fraction, Polynomial, Rational, SimplePoles};
use crate::term::{self, Order, Term, Terms};

/// Series are dense, so a higher power is left to rules that can work term by term.
const LARGEST_EXPONENT: i64 = 100_000;

pub const WORDS: &[Word] = &[
    Word::test("rational(f, x)", "`f` is written as a rational function of `x`.", |args| is_rational(args[0], args[1])),
    Word::value("numerator(u)", "The numerator of `together(u)`.", |args| Some(side(args[0], false))),
    Word::value("denominator(u)", "The denominator of `together(u)`.", |args| Some(side(args[0], true))),
    Word::value(
        "factors(f, x)",
        "The list of `[p, k]` for the irreducible factors `p^k` that hold `x`; `k < 0` below the line.",
        |args| {
            let x = variable(args[1])?;
            Some(powers(&irreducible(args[0], x)?.factors, x))
        },
    ),
    Word::value("square_free(f, x)", "The same with the factors of each multiplicity multiplied together.", |args| {
        let x = variable(args[1])?;
        let mut factors = irreducible(args[0], x)?.factors;
        factors.order_by_key(|factor| factor.exponent);
        let joined = factors.chunk_by(|a, b| a.exponent == b.exponent).map(|like| Factor {
            base: like.iter().fold(Polynomial::one(), |all, factor| &all * &factor.base),
            exponent: like[0].exponent,
        });
        Some(powers(&joined.collect::<Vec<_>>(), x))
    }),
    Word::binding(
        "factored(f, x, c, list)",
        2,
        "`f` is the constant `c` times `p^k` for each `[p, k]` of the list. The numerator is factored as written, and a \
         denominator in `x^n` only as a polynomial in `x^n`, so that `1 - x^2` stays whole.",
        |args| factored(args[0], args[1]).map(|found| Terms::from_slice(&found)),
    ),
    Word::binding(
        "proper(f, x, m, p, n)",
        3,
        "`f = m/p^n`, where `m` has the lower degree and `p` is the one factor below the line in `factored`.",
        |args| proper(args[0], args[1]),
    ),
    Word::binding(
        "in_power(f, x, t, k, g)",
        2,
        "`f` is `x^(k - 1)` times the rational function `g` of `t = x^k`, for a greatest `k` above 1.",
        |args| in_power(args[0], args[1], args[2]),
    ),
    Word::value(
        "partial_fractions(f, x)",
        "A list of `[m, p, k]` whose terms `m*p^k` add up to `f`. Where `p` is linear, `m` is constant. Each other \
         factor below the line in `factored` has one item, a proper fraction.",
        |args| partial_fractions(&*grouped(args[0], args[1])?, args[1]),
    ),
    Word::value("simple_fractions(f, x)", "The same over the irreducible factors.", |args| {
        partial_fractions(&Rational::read(args[0], variable(args[1])?)?, args[1])
    }),
    Word::value(
        "apart(f, x)",
        "`f` as a polynomial plus fractions over the powers of its irreducible factors.",
        |args| {
            let (rational, x) = (Rational::read(args[0], variable(args[1])?)?, args[1]);
            let mut terms = vec![rational.whole_part().to_term(x)];
            for part in rational.polar_parts()? {
                let base = part.base.to_term(x);
                terms.extend(
                    part.numerators.iter().zip(1..).map(|(above, count)| above.to_factored_term(x) / base.powi(count)),
                );
            }
            Some(Term::sum(terms))
        },
    ),
    Word::value("whole_part(f, x)", "The polynomial part.", |args| {
        Some(Rational::read(args[0], variable(args[1])?)?.whole_part().to_term(args[1]))
    }),
    Word::binding(
        "simple_poles(f, x, s, list)",
        2,
        "`f` is its polynomial part, plus the derivative of the proper fraction `s`, plus a proper fraction `m/p` for each \
         `[m, p]` of the list, where `p` is irreducible.",
        |args| {
            let (poles, x) = (simple_poles(args[0], args[1])?, args[1]);
            let pairs = poles.fractions.iter().map(|(m, p)| Term::list(&[m.to_factored_term(x), p.to_term(x)]));
            Some(smallvec![poles.exact, Term::list(&pairs.collect::<Terms>())])
        },
    ),
    Word::value(
        "residues(f, x)",
        "The list of `[c, r]` for each pole `r` whose residue `c` is not 0. Each irreducible factor below the line must be \
         linear or quadratic in a power of `x`.",
        |args| {
            let pairs = simple_poles(args[0], args[1])?.residues(args[1])?;
            Some(Term::list(&pairs.iter().map(|pair| Term::list(pair)).collect::<Terms>()))
        },
    ),
    Word::binding(
        "two_residues(m, p, x, r, d, u, v)",
        4,
        "The residues of `m/p` are `r + sqrt(d)` at the roots of `u + sqrt(d)*v`, and `r - sqrt(d)` at those of \
         `u - sqrt(d)*v`, which are all the others. `v` has a lower degree than `u`.",
        |args| two_residues(args[0], args[1], variable(args[2])?),
    ),
];

fn is_rational(term: Term, x: Term) -> bool {
    x.is_symbol() && functions_acting_on(term, x) == 0
}

pub(super) fn side(term: Term, is_below: bool) -> Term {
    let whole = algebra::together(term);
    let number = if is_below { whole.coefficient().denominator() } else { whole.coefficient().numerator() };
    let factors =
        whole.symbolic_factors().iter().filter(|factor| factor.exponent().coefficient().is_negative() == is_below);
    Term::product(factors.map(|&factor| if is_below { factor.recip() } else { factor })).scale(&number)
}

pub(super) fn irreducible(term: Term, x: Term) -> Option<Rational> {
    Rational::from_fraction(&Field::of(&[term]).read(term)?.factored(), x)
}

fn powers(factors: &[Factor], x: Term) -> Term {
    let pair = |factor: &Factor| Term::list(&[factor.base.to_term(x), Term::integer(factor.exponent)]);
    Term::list(&factors.iter().map(pair).collect::<Terms>())
}

/// A value for each function and variable, since many rules ask about one integrand.
type Known<V> = RefCell<FxHashMap<(Term, Term), Option<V>>>;

fn remembered<V: Clone + 'static>(term: Term, x: Term, compute: impl FnOnce() -> Option<V>) -> Option<V> {
    if !is_rational(term, x) {
        return None;
    }
    let known = term::local::<Known<V>>();
    let found = known.borrow().get(&(term, x)).cloned();
    found.unwrap_or_else(|| {
        let value = compute();
        known.borrow_mut().insert((term, x), value.clone());
        value
    })
}

fn grouped(term: Term, x: Term) -> Option<Rc<Rational>> {
    remembered(term, x, || {
        let rational = Rational::from_fraction(&Field::of(&[term]).read(term)?.with_powers_joined(), x)?;
        Some(Rc::new(rational.regrouped(x).unwrap_or(rational)))
    })
}

fn factored(term: Term, x: Term) -> Option<[Term; 2]> {
    remembered(term, x, || grouped(term, x).map(|rational| [rational.constant.to_term(), powers(&rational.factors, x)]))
}

fn simple_poles(term: Term, x: Term) -> Option<Rc<SimplePoles>> {
    remembered(term, x, || SimplePoles::of(term, x).map(Rc::new))
}

fn proper(term: Term, x: Term) -> Option<Terms> {
    remembered(term, x, || {
        let rational = grouped(term, x).filter(|rational| rational.degree() < 0 && rational.poles().count() == 1)?;
        let pole = rational.poles().next()?;
        Some(smallvec![rational.numerator().to_term(x), pole.base.to_term(x), Term::integer(-pole.exponent)])
    })
}

pub(super) fn in_power(term: Term, x: Term, t: Term) -> Option<Terms> {
    let rational = grouped(term, x)?;
    let (stride, exponent) = rational.stride();
    let step = Some((stride as i64).gcd(&(exponent + 1))).filter(|&step| step > 1 && stride > 0)?;
    let others = rational.factors.iter().filter(|factor| !factor.is_power_of_variable());
    let narrowed = others.map(|factor| factor.base.every(step as usize, 0).to_term(t).powi(factor.exponent));
    let function = Term::product(narrowed.chain([rational.constant.to_term(), t.powi((exponent + 1) / step - 1)]));
    Some(smallvec![Term::integer(step), function])
}

fn partial_fractions(rational: &Rational, x: Term) -> Option<Term> {
    let item = |above: Term, base: Term, exponent: i64| Term::list(&[above, base, Term::integer(exponent)]);
    let centre = rational.best_centre();
    if centre.is_none()
        && let Some((polynomial, shift)) = rational.as_shifted_polynomial()
    {
        let items = polynomial.terms().map(|(degree, value)| item(value.to_term(), x, degree as i64 + shift));
        return Some(Term::list(&items.collect::<Terms>()));
    }
    if rational.factors.iter().any(|factor| factor.exponent.abs() > LARGEST_EXPONENT) {
        return None;
    }
    let (whole, centre) = match centre {
        Some(centre) => (rational.in_powers_of(centre).whole_part(), centre.to_term(x)),
        None => (rational.whole_part(), x),
    };
    let mut items: Vec<Term> =
        whole.terms().map(|(degree, value)| item(value.to_term(), centre, degree as i64)).collect();
    for part in rational.polar_parts()? {
        let base = part.base.to_term(x);
        if part.base.degree() > 1 {
            items.push(item(part.numerator().to_factored_term(x), base, -(part.numerators.len() as i64)));
        } else {
            let present = part.numerators.iter().zip(1..).filter(|(above, _)| !above.is_zero());
            items.extend(present.map(|(above, count): (_, i64)| item(above.leading().to_term(), base, -count)));
        }
    }
    Some(Term::list(&items))
}

fn two_residues(above: Term, below: Term, x: Term) -> Option<Terms> {
    let [above, below] = Polynomial::read_all([above, below], x)?;
    if below.degree() == 0 || below.degree().is_odd() {
        return None;
    }
    // Each residue is as common as the other, so their mean shows at infinity.
    let slope = below.derivative();
    let mean = above.coefficient(slope.degree()) / slope.leading();
    let rest = &above - &slope.scale(&mean);
    let [rest_squared, slope_squared] = [&rest, &slope].map(|poly| (poly * poly).remainder(&below));
    let square: Fraction = rest_squared.leading() * &slope_squared.leading().recip()?;
    if square.is_zero() || !(&rest_squared - &slope_squared.scale(&square)).is_zero() {
        return None;
    }
    let offset = &rest * &slope.inverse_modulo(&below)?;
    let (u, v) = offset.as_quotient_modulo(&below, below.degree() / 2);
    let (content, u) = u.split_content();
    let v = v.scale(&-&content.recip()?);
    Some(smallvec![mean.to_term(), square.to_term(), u.to_term(x), v.to_factored_term(x)])
}
