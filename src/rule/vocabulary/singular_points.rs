//! Words that bring a product of powers of linear forms to the shape of a hypergeometric integrand, by a Möbius map.

use smallvec::smallvec;

use super::quotients::irreducible;
use super::{Word, variable};
use crate::algebra::{self, Polynomial, PowerProduct};
use crate::numeric;
use crate::term::{Function, Sign, Term, Terms};

/// Appell's function has four singular points, and that at infinity may be absent.
const MOST_LINES: usize = 4;

pub const WORDS: &[Word] = &[
    Word::binding(
        "singular_points(f, x, t, g, n, list)",
        3,
        "`g` is `f`. With `t = x^n`, `g*dx` is a locally constant multiple of `dt` times `u^e` for each `[u, e]` of the \
         list: at most four linear forms in `t`, and 1 if infinity is singular. No `e` is a positive whole number.",
        |args| singular_points(args[0], variable(args[1])?, variable(args[2])?),
    ),
    Word::value(
        "charts(g, x, t, list)",
        "For those points, a list of `[e, q, others]` for each useful quotient `w` of two of them. `q` is `w/w'`, and \
         `g*dx` is a locally constant multiple of `w^e*dw`, times `(1 - z)^h` for each `[h, z, c, r]` of the others. \
         `z` is a multiple of `w`, and `1 - z` is the constant `c` times `r`.",
        |args| charts(args[0], variable(args[1])?, variable(args[2])?, &pairs(args[3])?),
    ),
];

/// A linear form, or 1 for infinity, and its exponent.
type Point = [Term; 2];

fn pairs(list: Term) -> Option<Vec<Point>> {
    list.as_call(Function::List)?.iter().map(|item| item.as_call(Function::List)?.try_into().ok()).collect()
}

fn singular_points(integrand: Term, x: Term, t: Term) -> Option<Terms> {
    let product = PowerProduct::read(integrand, x)?;
    let branches = product.branch_points()?;
    let ([y, rest], stride) = (branches.factors(&product), branches.stride as i64);
    let mut bases = pairs(branches.list(t))?;
    let [one, mut at_infinity] = bases.pop()?;
    if !rest.is_free_of(x) {
        for factor in irreducible(algebra::rational_in(rest, x, x.powi(stride), t)?, t)?.factors {
            if factor.exponent >= 0 {
                return None;
            }
            at_infinity = at_infinity - Term::integer(factor.exponent.checked_mul(factor.base.degree() as i64)?);
            bases.push([factor.base.to_term(t), Term::integer(factor.exponent)]);
        }
    }
    let mut points = lines(&bases, t)?;
    match algebra::compact(at_infinity) {
        order if order.is_zero() => {}
        order if order.is_integer() && !order.coefficient().is_negative() => return None,
        order => points.push(Term::list(&[one, order])),
    }
    Some(smallvec![y * rest, Term::integer(stride), Term::list(&points)])
}

/// The linear factors of the bases, each in a list with its exponent.
fn lines(bases: &[Point], t: Term) -> Option<Terms> {
    let polynomials: Vec<Polynomial> = bases.iter().map(|base| Polynomial::read(base[0], t)).collect::<Option<_>>()?;
    let count: usize = polynomials.iter().map(Polynomial::degree).sum();
    if count > MOST_LINES {
        return None;
    }
    let mut points = Terms::new();
    for (polynomial, &[base, exponent]) in polynomials.iter().zip(bases) {
        let factors = if polynomial.degree() < 2 { vec![base] } else { polynomial.linear_factors(t)?.to_vec() };
        points.extend(factors.into_iter().map(|line| Term::list(&[line, exponent])));
    }
    (points.len() == count).then_some(points)
}

/// The origin and infinity stay where they are if they can, or change places if the integrand is written in `1/x`.
fn charts(integrand: Term, x: Term, t: Term, points: &[Point]) -> Option<Term> {
    let mut is_inverted = false;
    integrand.walk(|part| {
        let is_negative = |exponent: &Term| numeric::sign_of(*exponent) == Some(Sign::Negative);
        is_inverted = is_inverted || (part.is_sum() && algebra::exponents(part, x).iter().any(is_negative));
        !is_inverted
    });
    let (origin, infinity) = if is_inverted { (Term::integer(1), t) } else { (t, Term::integer(1)) };
    let branching = || points.iter().filter(|[line, exponent]| !exponent.is_integer() && *line != infinity);
    let (has_origin, has_infinity) =
        (branching().any(|point| point[0] == origin), points.iter().any(|point| point[0] == infinity));
    let mut found = Terms::new();
    for &zero in branching().filter(|point| point[0] == origin || !has_origin) {
        let poles = points.iter().filter(|point| point[0] != zero[0] && (point[0] == infinity || !has_infinity));
        found.extend(poles.filter_map(|pole| chart(zero, pole[0], points, t)));
    }
    Some(Term::list(&found))
}

/// The item of `charts` for `w = zero/pole`. There is none if two of the points coincide.
fn chart([zero, exponent]: Point, pole: Term, points: &[Point], t: Term) -> Option<Term> {
    let cross = |left, right| determinant(left, right, t).filter(|value| !numeric::is_zero(*value));
    let other = |&[line, own]: &Point| {
        let scale = cross(zero, line)?;
        let argument = cross(pole, line)? * zero / (scale * pole);
        Some(Term::list(&[own, argument, cross(zero, pole)? / scale, line / pole]))
    };
    let others: Terms =
        points.iter().filter(|point| ![zero, pole].contains(&point[0])).map(other).collect::<Option<_>>()?;
    Some(Term::list(&[exponent, zero * pole / cross(pole, zero)?, Term::list(&others)]))
}

/// The determinant of the coefficients of two linear forms.
fn determinant(left: Term, right: Term, t: Term) -> Option<Term> {
    let coefficients = |line| {
        let all = algebra::coefficients(line, t)?;
        Some([0, 1].map(|degree| all.get(degree).copied().unwrap_or(Term::integer(0))))
    };
    let ([a, b], [c, d]) = (coefficients(left)?, coefficients(right)?);
    Some(algebra::compact(a * d - c * b))
}
