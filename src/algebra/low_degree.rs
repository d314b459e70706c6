//! Quadratics and quartics: pencils of quadratics, Ferrari's factors, and Legendre's reduction to an even quartic.
//!
//! See Dickson, *Elementary Theory of Equations*, on the quartic, and Whittaker and Watson, *A Course of Modern
//! Analysis*, on the reduction of elliptic integrals.

use super::{Field, Polynomial, Rational, coefficients, compact, monomials, root, together};
use crate::numeric::{is_zero, sign_of};
use crate::term::{Function, Sign, Term};

/// The mean of the zeros of a polynomial.
pub fn centre(polynomial: Term, x: Term) -> Option<Term> {
    let terms = monomials(polynomial, x)?;
    let &(degree, leading) = terms.last().filter(|top| top.0 > 0)?;
    let next = terms.iter().find(|term| term.0 == degree - 1);
    Some(next.map_or(Term::integer(0), |next| together(-next.1 / (leading * degree as i64))))
}

/// The two `[k, s, w]` with `m - k*q = s*w^2`, for quadratics with no common zero. `w` is 1, or `x` plus a constant.
pub fn pencil_squares(m: Term, q: Term, x: Term) -> Option<[[Term; 3]; 2]> {
    let ([d, e, g], [a, b, c]) = (exactly(m, x)?, exactly(q, x)?);
    let discriminant = nonzero(b * b - a * c * 4)?;
    let gap = root(nonzero((c * d - a * g).powi(2) - (b * d - a * e) * (c * e - b * g))?, 2) * 2;
    Some([1, -1].map(|sign| {
        let k = together((b * e - a * g * 2 - c * d * 2 + gap * sign) / discriminant);
        match nonzero(together(g - k * c)) {
            Some(top) => [k, top, x + together((e - k * b) / (top * 2))],
            None => [k, together(d - k * a), Term::integer(1)],
        }
    }))
}

/// Two monic quadratics that look real, and whose product is the quartic over its leading coefficient. The resolvent
/// cubic must have a linear or a quadratic factor.
pub fn quadratic_factors(quartic: Term, x: Term) -> Option<[Term; 2]> {
    let [.., leading] = exactly::<5>(quartic, x)?;
    let [e, d, c, b, _] = exactly(quartic / leading, x)?;
    let mut factors = irreducible(x.powi(3) - c * x * x + (b * d - e * 4) * x + c * e * 4 - d * d - b * b * e, x)?;
    factors.sort_by_key(Polynomial::degree);
    factors.iter().filter_map(|factor| greatest_zero(factor.to_term(x), x)).find_map(|z| {
        // The quartic is the square of `mean`, less that of `offset`.
        let s = root(nonzero(together(b * b / 4 - c + z)).filter(|&square| !is_negative(square))?, 2);
        let (mean, offset) = (x * x + b * x / 2 + z / 2, s * x + (b * z / 2 - d) / (s * 2));
        let collected = |term| Some(Term::sum(monomials(term, x)?.into_iter().map(|(k, c)| c * x.powi(k as i64))));
        Some([collected(mean - offset)?, collected(mean + offset)?])
    })
}

/// `[u, v, a, b, c]` such that the quartic is `a*(1 + b*t^2 + c*t^4)/(1 - t)^4`, where `t = (x - u)/(x - v)`. There are
/// none if it is symmetric about its centre, since `v` is then infinite.
pub fn even_quartic(quartic: Term, x: Term) -> Option<[Term; 5]> {
    let [.., leading] = exactly::<5>(quartic, x)?;
    let centre = centre(quartic, x)?;
    let [c, s, p, ..] = exactly::<5>(together(quartic.substitute(x, x + centre) / leading), x)?;
    let resolvent = x.powi(3) + p * x * x * 2 + (p * p - c * 4) * x - nonzero(s)?.powi(2);
    // A zero of the resolvent pairs the zeros of the quartic, and `u` and `v` part both pairs harmonically.
    let spread = |z: Term| s * s + z * z * (p + z) * 2;
    let factors = irreducible(resolvent, x)?;
    let lines = factors.iter().filter(|factor| factor.degree() == 1);
    let mut rational = lines.filter_map(|line| greatest_zero(line.to_term(x), x)).map(together);
    let real = rational.find(|&z| !is_negative(spread(z)));
    let z = real.or_else(|| Polynomial::read(resolvent, x)?.cubic_zero())?;
    let radius = nonzero(tidied(spread(z)))?.sqrt();
    let [u, v] = [1, -1].map(|sign| tidied(centre + (s + radius * sign) / (z * 2)));
    let (at_u, at_v) = (nonzero(tidied(quartic.substitute(x, u)))?, tidied(quartic.substitute(x, v)));
    Some([u, v, at_u, tidied(leading * (u - v).powi(4) / at_u - 1 - at_v / at_u), tidied(at_v / at_u)])
}

/// The coefficients of a polynomial that has exactly `N`, lowest first.
fn exactly<const N: usize>(polynomial: Term, x: Term) -> Option<[Term; N]> {
    coefficients(polynomial, x)?.try_into().ok()
}

fn nonzero(term: Term) -> Option<Term> {
    (!is_zero(term)).then_some(term)
}

fn is_negative(term: Term) -> bool {
    sign_of(term) == Some(Sign::Negative)
}

fn irreducible(polynomial: Term, x: Term) -> Option<Vec<Polynomial>> {
    let factored = Rational::from_fraction(&Field::of(&[polynomial]).read(polynomial)?.factored(), x)?;
    Some(factored.factors.into_iter().map(|factor| factor.base).collect())
}

/// The zero of a linear form, or the greater of two that a quadratic is known to have.
fn greatest_zero(polynomial: Term, x: Term) -> Option<Term> {
    match coefficients(polynomial, x)?[..] {
        [a, b] => Some(-a / b),
        [a, b, c] => {
            let (b, discriminant) = (b / c, (b / c).powi(2) - a / c * 4);
            is_negative(-discriminant).then(|| (discriminant.sqrt() - b) / 2)
        }
        _ => None,
    }
}

/// The compact form, unless the constant holds a cosine or a nested root, which multiplying out only lengthens.
fn tidied(constant: Term) -> Term {
    let has_root = |term: Term| term.functions() & Function::RADICAL_BIT != 0;
    let mut is_nested = constant.has(Function::Cos);
    constant.walk(|part| {
        is_nested |= !part.exponent().is_integer() && has_root(part.base());
        !is_nested
    });
    if is_nested { constant } else { compact(constant) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Verdict, check_equal, value_at};

    fn read(text: &str) -> Term {
        crate::syntax::read_expression(text).unwrap().to_term().unwrap()
    }

    #[track_caller]
    fn assert_equal(a: Term, b: Term) {
        assert!(matches!(check_equal(a, b), Verdict::Passed), "{a:?} is not {b:?}");
    }

    #[test]
    fn the_centre_is_the_mean_of_the_zeros() {
        let x = read("x");
        assert_equal(centre(read("3*(x - a)*(x - b)*(x + 1)"), x).unwrap(), read("(a + b - 1)/3"));
        assert_eq!(centre(read("x^4 + x"), x), Some(read("0")));
        assert_eq!([centre(read("a"), x), centre(read("sin(x)"), x)], [None, None]);
    }

    #[test]
    fn a_pencil_of_quadratics_holds_two_squares() {
        let x = read("x");
        for [m, q] in [["1 + x^2", "1 + x + x^2"], ["a + b*x^2", "c + d*x^2"], ["2 + x + 3*x^2", "x^2 - 5"]] {
            let [m, q] = [m, q].map(read);
            let squares = pencil_squares(m, q, x).unwrap();
            assert!(!is_zero(squares[0][0] - squares[1][0]));
            squares.into_iter().for_each(|[k, s, w]| assert_equal(m, k * q + s * w * w));
        }
        assert_eq!(pencil_squares(read("x^2 - 1"), read("x^2 + x"), x), None);
    }

    #[test]
    fn a_quartic_with_a_reducible_resolvent_has_real_quadratic_factors() {
        let x = read("x");
        for (leading, quartic) in [(1, "1 + x + x^2 + x^3 + x^4"), (4, "1 + 4*x + 4*x^2 + 4*x^4"), (1, "x^4 + 2")] {
            let [u, v] = quadratic_factors(read(quartic), x).unwrap();
            let numbers = [u, v].map(|factor| exactly::<3>(factor, x).unwrap()).concat();
            assert!(numbers.iter().all(|&number| value_at(number, &[]).unwrap().im == 0.0), "{quartic}");
            assert_equal(u * v * leading, read(quartic));
        }
        assert_eq!(quadratic_factors(read("x^4 + x + 1"), x), None);
    }

    #[test]
    fn a_quotient_of_linear_forms_makes_a_quartic_even() {
        let x = read("x");
        for quartic in ["(1 + x^2)*(2 + 2*x + 3*x^2)", "x^4 + x + 1", "(a + x^2)*(1 + x + x^2)"].map(read) {
            let [u, v, a, b, c] = even_quartic(quartic, x).unwrap();
            let t = (x - u) / (x - v);
            assert_equal(a * (b * t.powi(2) + c * t.powi(4) + 1) / (t - 1).powi(4), quartic);
        }
        assert_eq!(even_quartic(read("(x - 1)^4 + 3"), x), None);
    }
}
