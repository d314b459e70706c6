//! Words for polynomials in one symbol, whose coefficients may be anything that is free of it.

use smallvec::smallvec;

use super::{Word, variable};
use crate::algebra::{self, Polynomial};
use crate::term::{Term, Terms, View};

pub const WORDS: &[Word] = &[
    Word::value("expand(u)", "`u` with products and whole powers of sums multiplied out.", |args| {
        Some(algebra::expand(args[0]))
    }),
    Word::value("factor(u)", "`u` as one fraction in lowest terms, factored over the rationals.", |args| {
        Some(algebra::factor(args[0]))
    }),
    Word::value("together(u)", "The same more cheaply: only common factors are taken out of the numerator.", |args| {
        Some(algebra::together(args[0]))
    }),
    Word::value("compact(u)", "The shortest of `u` and its factored and collected forms.", |args| {
        Some(algebra::compact(args[0]))
    }),
    Word::value(
        "root(u, n)",
        "A simple term whose `n`-th power is `u`, on no particular branch: `root(4*a^2*b, 2)` is `2*a*sqrt(b)`.",
        |args| Some(algebra::root(args[0], args[1].as_i64().filter(|index| *index > 0)?)),
    ),
    Word::test("polynomial(p, x)", "`p` is written as a polynomial in `x`, multiplied out or not.", |args| {
        args[1].is_symbol() && is_polynomial(args[0], args[1])
    }),
    Word::value("degree(p, x)", "The degree; 0 for a constant, even 0.", |args| {
        let expanded = || Some(monomials(args)?.last().map_or(0, |top| top.0 as i64));
        written_degree(args[0], variable(args[1])?).or_else(expanded).map(Term::integer)
    }),
    Word::value("coefficient(p, x, k)", "The coefficient of `x^k`, for any whole `k`.", |args| {
        let degree = args[2].as_i64()?;
        Some(monomials(args)?.iter().find(|term| term.0 as i64 == degree).map_or(Term::integer(0), |term| term.1))
    }),
    Word::value("leading(p, x)", "The coefficient of the highest power.", |args| Some(monomials(args)?.last()?.1)),
    Word::value("coefficients(p, x)", "The list of all the coefficients, lowest first.", |args| {
        Some(Term::list(&algebra::coefficients(args[0], variable(args[1])?)?))
    }),
    Word::value(
        "monomials(p, x)",
        "The list of `[c, k]` for the terms `c*x^k` that are not 0, lowest first.",
        |args| {
            let pair = |(degree, coefficient)| Term::list(&[coefficient, Term::integer(degree as i64)]);
            Some(Term::list(&monomials(args)?.into_iter().map(pair).collect::<Terms>()))
        },
    ),
    Word::value("collected(p, x)", "`p` as a sum of powers of `x`.", |args| {
        Some(Term::sum(monomials(args)?.into_iter().map(|(degree, value)| value * args[1].powi(degree as i64))))
    }),
    Word::binding("quadratic(p, x, a, b, c)", 3, "`p = a + b*x + c*x^2`, where `c` is not 0.", |args| {
        written_degree(args[0], variable(args[1])?).filter(|&degree| degree == 2)?;
        let all = algebra::coefficients(args[0], args[1])?;
        (all.len() == 3).then(|| Terms::from_slice(&all))
    }),
    Word::value(
        "series(f, x, n)",
        "The first `n` coefficients of the power series of `f`, a product of whole powers of polynomials.",
        |args| series(args[0], variable(args[1])?, args[2].as_i64()?.try_into().ok()?),
    ),
    Word::value("quotient(p, q, x)", "The quotient of `p` by `q`.", |args| Some(divide(args)?.0.to_term(args[2]))),
    Word::value("remainder(p, q, x)", "The remainder of `p` by `q`.", |args| Some(divide(args)?.1.to_term(args[2]))),
    Word::binding(
        "bezout(p, q, m, x, s, t)",
        2,
        "`p` and `q` are coprime, and `s*p + t*q = m` with `s` of lower degree than `q`.",
        |args| {
            let x = variable(args[3])?;
            let [p, q, target] = Polynomial::read_all([args[0], args[1], args[2]], x)?;
            let (s, t) = p.bezout(&q, &target)?;
            Some(smallvec![s.to_factored_term(x), t.to_factored_term(x)])
        },
    ),
    Word::value("resultant(p, q, x)", "The resultant, which is 0 where `p` and `q` share a root.", |args| {
        let [p, q] = Polynomial::read_all([args[0], args[1]], variable(args[2])?)?;
        Some(p.resultant(&q).to_term())
    }),
];

pub(super) fn is_polynomial(term: Term, x: Term) -> bool {
    crate::term::budget::spend(1);
    match term.view() {
        _ if term.is_polynomial() || term.is_free_of(x) => true,
        View::Sum(parts) | View::Product(parts) => parts.iter().all(|&part| is_polynomial(part, x)),
        View::Power(&[base, exponent]) => exponent.as_i64().is_some_and(|count| count > 0) && is_polynomial(base, x),
        _ => false,
    }
}

/// A product is not multiplied out.
fn written_degree(term: Term, x: Term) -> Option<i64> {
    match term.view() {
        _ if term == x => Some(1),
        _ if term.is_free_of(x) => Some(0),
        View::Product(factors) => {
            factors.iter().try_fold(0_i64, |total, &factor| total.checked_add(written_degree(factor, x)?))
        }
        View::Power(&[base, exponent]) => {
            written_degree(base, x)?.checked_mul(exponent.as_i64().filter(|count| *count > 0)?)
        }
        View::Sum(terms) if let Some(degree) = evident_degree(terms, x) => Some(degree),
        _ if is_polynomial(term, x) => Some(algebra::monomials(term, x)?.last().map_or(0, |top| top.0 as i64)),
        _ => None,
    }
}

/// The degree of a sum of monomials with one highest term, whose coefficient is a product of symbols.
fn evident_degree(terms: &[Term], x: Term) -> Option<i64> {
    let (mut highest, mut is_sure) = (-1, false);
    for term in terms {
        let (mut degree, mut is_plain) = (0, true);
        for factor in term.factors() {
            match factor.base() {
                base if base == x => degree = factor.exponent().as_i64().filter(|&count| count > 0)?,
                base => is_plain &= factor.is_free_of(x).then(|| base.args().is_empty())?,
            }
        }
        if degree >= highest {
            (highest, is_sure) = (degree, is_plain && degree > highest);
        }
    }
    is_sure.then_some(highest)
}

fn monomials(args: &[Term]) -> Option<Vec<(usize, Term)>> {
    algebra::monomials(args[0], variable(args[1])?)
}

fn divide(args: &[Term]) -> Option<(Polynomial, Polynomial)> {
    let [dividend, divisor] = Polynomial::read_all([args[0], args[1]], variable(args[2])?)?;
    divisor.leading().recip()?;
    Some(dividend.divide(&divisor))
}

fn series(product: Term, x: Term, length: usize) -> Option<Term> {
    let field = algebra::Field::of(&[product]);
    let mut series = Polynomial::one();
    for factor in product.factors() {
        let (base, exponent) = (Polynomial::read_in(&field, factor.base(), x)?, factor.exponent().as_i64()?);
        if exponent < 0 && base.coefficient(0).is_zero() {
            return None;
        }
        series = series.times_up_to(&base.power_up_to(exponent, length), length);
    }
    Some(Term::list(
        &(0..length).map(|degree| algebra::expand(series.coefficient(degree).to_term())).collect::<Terms>(),
    ))
}
