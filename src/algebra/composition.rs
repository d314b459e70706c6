//! Seeing a term as a function of one of its parts, for a change of variable.

use super::expand;
use super::local_constant::{has_no_slope, local_constant, may_cancel, without_variable};
use super::{factor, together};
use crate::term::{Family, Function, Number, Order, Term, Terms, View};

/// Higher roots of a numeric base are not looked for.
const LARGEST_ROOT: i64 = 12;
/// How many terms of a sum are tried as one of two squares.
const MAX_SQUARES: usize = 4;

/// A power with `x` in its exponent and not in its base. A numeric base is as small as it can be: `4^x` is `2^(2*x)`.
#[derive(Clone, Copy)]
struct Exponential {
    base: Term,
    /// Multiplied out.
    exponent: Term,
}

impl Exponential {
    fn read(term: Term, x: Term) -> Option<Exponential> {
        let View::Power(&[base, exponent]) = term.view() else { return None };
        if exponent.is_free_of(x) || !base.is_free_of(x) {
            return None;
        }
        let (base, times) = smallest_base(base);
        Some(Exponential { base, exponent: expand(exponent * times) })
    }

    /// The number of times that the varying terms of `unit`'s exponent occur in this exponent.
    fn multiple_of(self, unit: Exponential, x: Term) -> Option<Number> {
        common_ratio(self.exponent, unit.exponent, x).filter(|_| self.base == unit.base)
    }
}

/// `(b, k)` with `base = b^k`, where `b > 1` is no perfect power.
fn smallest_base(base: Term) -> (Term, i64) {
    let Some(number) = base.as_number().filter(|number| number.is_positive()) else { return (base, 1) };
    let sign = if *number < Number::ONE { -1 } else { 1 };
    let mut roots = (2..=LARGEST_ROOT).rev().map(|index| (base.pow(Term::ratio(sign, index)), sign * index));
    roots.find(|(root, _)| root.as_number().is_some()).unwrap_or((base.powi(sign), sign))
}

/// The subterms that are worth trying as a new variable, outermost first: functions, their arguments, bases and
/// exponents, and the powers of which all like powers in `term` are whole powers.
pub fn inner_functions(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        match part.view() {
            _ if part.is_free_of(x) => return false,
            View::Call(_, &[argument]) => found.extend([part, argument]),
            View::Power(&[base, exponent]) if exponent.is_integer() || base.is_free_of(x) => {
                found.extend([base, exponent]);
                // A product of exponentials is written as one.
                let merged: Terms = exponent.terms().iter().copied().filter(|own| !own.is_free_of(x)).collect();
                found.extend(merged.iter().filter(|_| merged.len() > 1).flat_map(|&own| [own, exponent - own]));
            }
            View::Power(&[base, exponent]) if exponent.as_number().is_some() => found.push(base),
            View::Power(&[base, exponent]) if base == x && exponent.is_free_of(x) => {}
            View::Power(&[base, exponent]) => found.extend([part, base, exponent]),
            _ => {}
        }
        true
    });
    found.extend(common_exponentials(term, x));
    found.extend(common_power(term * x, x));
    let mut distinct = Terms::new();
    for part in found {
        if part != term && part != x && !part.is_free_of(x) && !distinct.contains(&part) {
            distinct.push(part);
        }
    }
    distinct
}

/// For each family of exponentials that are rational powers of one another, one of which all are whole powers.
pub fn common_exponentials(term: Term, x: Term) -> Terms {
    let mut all = Vec::new();
    term.walk(|part| {
        all.extend(Exponential::read(part, x).map(|read| (part, read)));
        part.functions() & Function::GENERAL_POWER_BIT != 0
    });
    // One that stands inside a sum sets the scale, so that the sum keeps its form.
    let is_outside = |part: Term| term.factors().iter().all(|&factor| factor == part || !factor.contains(part));
    all.sort_by_cached_key(|&(part, _)| (is_outside(part), part.exponent().split_free(x).0.looks_negative()));
    let mut units = Terms::new();
    while let Some(&(written, first)) = all.first() {
        let mut measure = Number::ONE;
        all.retain(|(part, other)| {
            other.multiple_of(first, x).map(|times| measure = measure.gcd(&times)).is_none() && *part != written
        });
        units.push(match written.base() == first.base {
            true => first.base.pow(written.exponent().scale(&measure)),
            false => first.base.pow(first.exponent.scale(&measure)),
        });
    }
    units
}

/// The highest power of `x` of which all its powers in `term` are whole powers.
fn common_power(term: Term, x: Term) -> Option<Term> {
    let mut exponents = Terms::new();
    let mut note = |part: Term| {
        exponents.extend((part.base() == x).then(|| part.exponent()));
        part.base() != x && !part.is_free_of(x)
    };
    let (outer, inner): (Terms, Terms) = term.factors().iter().copied().partition(|factor| factor.base() == x);
    Term::list(&inner).walk(&mut note);
    let first = *exponents.first().filter(|first| first.is_free_of(x))?;
    let is_falling = exponents.iter().all(|exponent| exponent.looks_negative());
    exponents.extend(outer.iter().map(|factor| factor.exponent()));
    let measure =
        exponents.iter().try_fold(Number::ZERO, |all, &next| Some(all.gcd(together(next / first).as_number()?)))?;
    let exponent = first.scale(&measure);
    Some(x.pow(if exponent.looks_negative() == is_falling { exponent } else { -exponent }))
}

/// `term` with `t` for `inner`, and powers of `t` for its whole powers.
fn with_symbol(term: Term, x: Term, inner: Term, t: Term) -> Term {
    let unit = Exponential::read(inner, x);
    let is_power = matches!(inner.view(), View::Power(_)) && inner.exponent().is_free_of(x);
    term.replace(|part| {
        if part == inner || part.is_free_of(x) {
            return Some(if part == inner { t } else { part });
        }
        if let Some(unit) = unit {
            let own = Exponential::read(part, x)?;
            let times = Term::number(own.multiple_of(unit, x).filter(Number::is_integer)?);
            let rest = with_symbol(own.exponent - times * unit.exponent, x, inner, t);
            return Some(own.base.pow(rest) * t.pow(times));
        }
        if is_power && part.base() == inner.base() {
            return Some(together(part.exponent() / inner.exponent())).filter(|n| n.is_integer()).map(|n| t.pow(n));
        }
        let times = times_in_sum(inner, part, x)?;
        Some(t.scale(&times) + with_symbol(part - inner.scale(&times).distributed(), x, inner, t))
    })
}

/// How many times one sum occurs in another: as it stands, or with two or more varying terms in proportion.
fn times_in_sum(inner: Term, sum: Term, x: Term) -> Option<Number> {
    if !inner.is_sum() || !sum.is_sum() {
        return None;
    }
    if inner.args().iter().all(|own| sum.args().contains(own)) {
        return Some(Number::ONE);
    }
    let is_compound = inner.args().iter().filter(|own| !own.is_free_of(x)).count() > 1;
    common_ratio(sum, inner, x).filter(|_| is_compound)
}

/// The one number by which each varying term of `unit` is multiplied in `sum`.
fn common_ratio(sum: Term, unit: Term, x: Term) -> Option<Number> {
    let mut ratios = unit.terms().iter().filter(|term| !term.is_free_of(x)).map(|term| {
        let like = sum.terms().iter().find(|own| own.symbolic_factors() == term.symbolic_factors())?;
        Some(like.coefficient() * &term.coefficient().recip()?)
    });
    let first = ratios.next()??;
    ratios.all(|other| other.as_ref() == Some(&first)).then_some(first)
}

/// Where `t` is a circular or hyperbolic function, `term` with the other functions of that arc written in `t`,
/// as far as that needs no root.
fn with_cofunctions(term: Term, inner: Term, t: Term) -> Term {
    use Function::*;
    let View::Call(function @ (Sin | Cos | Tan | Sinh | Cosh | Tanh), &[arc]) = inner.view() else { return term };
    let (family, sign) =
        if function.family() == Family::Circular { ([Sin, Cos, Tan], -1) } else { ([Sinh, Cosh, Tanh], 1) };
    let [sine, cosine, tangent] = family.map(|own| arc.apply(own));
    let (own_sine, own_cosine, other, square) = match function {
        Sin | Sinh => (t, cosine, cosine, t.powi(2) * sign + 1),
        Cos | Cosh => (sine, t, sine, t.powi(2) * sign - sign),
        _ => (t * cosine, cosine, cosine, (t.powi(2) * -sign + 1).recip()),
    };
    let values = [
        (sine, own_sine),
        (tangent, own_sine / own_cosine),
        ((arc * 2).apply(family[0]), own_sine * own_cosine * 2),
        ((arc * 2).apply(family[1]), own_cosine.powi(2) + own_sine.powi(2) * sign),
    ];
    let term = term.replace(|part| values.iter().find(|value| value.0 == part).map(|value| value.1));
    term.replace(|part| {
        let is_even = part.base() == other && part.exponent().as_number().is_some_and(Number::is_even);
        is_even.then(|| square.pow(part.exponent() / 2))
    })
}

/// `(k, g)` such that `term = k*g(inner)`, where `g` is written in `t` and `k` is locally constant.
pub fn function_of(term: Term, x: Term, inner: Term, t: Term) -> Option<(Term, Term)> {
    let (mut outer, mut others, mut mixed) = (Terms::new(), Terms::new(), Terms::new());
    for &factor in term.factors() {
        match with_symbol(factor, x, inner, t) {
            changed if changed.is_free_of(x) => outer.push(changed),
            changed => {
                others.push(factor);
                mixed.push(changed);
            }
        }
    }
    let (outer, others, mixed) = (Term::product(outer), Term::product(others), Term::product(mixed));
    let mixed = with_cofunctions(mixed, inner, t);
    if mixed.is_free_of(x) {
        return Some((Term::integer(1), outer * mixed));
    }
    if let Some(constant) = local_constant(others, x) {
        return Some((constant, outer));
    }
    if mixed == others || !may_cancel(mixed, x) {
        return None;
    }
    let (varying, rest) = match mixed.split_free(t) {
        (varying, rest) if rest.is_free_of(x) => (varying, rest),
        _ if !has_no_slope(mixed, x) => return None,
        _ => without_variable(mixed, x).map_or_else(|| factor(mixed).split_free(t), |rest| (Term::integer(1), rest)),
    };
    Some((local_constant(varying, x).filter(|_| rest.is_free_of(x))?, outer * rest))
}

/// `(u, k)` such that the sum is `1 + k*u^2` times one of its terms, which is a constant times a square.
pub fn square_ratio(sum: Term, x: Term) -> Option<(Term, Term)> {
    let mut squares: Terms = sum.terms().iter().copied().filter(|&term| square_root(term, x).is_some()).collect();
    squares.order_by_key(|square| square.size());
    let ratio = |&term: &Term| square_root(factor((sum - term) / term), x).filter(|(root, _)| !root.is_one());
    squares.iter().take(MAX_SQUARES).find_map(ratio).filter(|_| sum.is_sum())
}

/// `(u, k)` with `term = k*u^2` and `k` free of `x`, where the exponents show it.
pub fn square_root(term: Term, x: Term) -> Option<(Term, Term)> {
    let (constant, varying) = term.split_free(x);
    let half = |factor: &Term| {
        let exponent = factor.exponent();
        exponent.terms().iter().all(|own| own.coefficient().is_even()).then(|| factor.base().pow(exponent / 2))
    };
    let halves: Option<Terms> = varying.factors().iter().filter(|factor| !factor.is_one()).map(half).collect();
    Some((Term::product(halves?), constant))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::tests::read;
    use crate::term::scope;

    #[test]
    fn a_term_is_written_in_one_of_its_parts() {
        let cases = [
            ("x^6/(1 + x^2)", "x^2", Some(("1", "t^3/(1 + t)"))),
            ("8^x + 4^(x + 1)", "2^x", Some(("1", "t^3 + 4*t^2"))),
            ("exp(x + exp(x))", "exp(x)", Some(("1", "t*exp(t)"))),
            ("sin(2*x)*cos(x)", "sin(x)", Some(("1", "2*t*(1 - t^2)"))),
            ("sqrt(x^2)*log(x)/x", "log(x)", Some(("sqrt(x^2)/x", "t"))),
            ("sqrt(1 - 2*x - 2*sin(x))", "x + sin(x)", Some(("1", "sqrt(1 - 2*t)"))),
            ("x*log(x)", "log(x)", None),
            ("cos(x)", "sin(x)", None),
            ("exp(x)", "exp(x + exp(x))", None),
        ];
        for (term, inner, expected) in cases {
            scope(|| {
                let found = function_of(read(term), read("x"), read(inner), read("t"));
                assert_eq!(found, expected.map(|(k, g)| (read(k), read(g))), "{term}");
            });
        }
    }

    #[test]
    fn exponentials_share_a_unit_where_their_rates_are_commensurable() {
        let cases: [(_, &[_]); 3] = [
            ("exp(x/2) + exp(x/3)", &["exp(x/6)"]),
            ("exp(3*b*x)/(1 + exp(a + b*x))", &["exp(a + b*x)"]),
            ("3^x/(4^x + 8^x)", &["2^x", "3^x"]),
        ];
        for (term, units) in cases {
            scope(|| {
                let expected: Terms = units.iter().map(|unit| read(unit)).collect();
                assert_eq!(common_exponentials(read(term), read("x")), expected, "{term}");
            });
        }
    }

    #[test]
    fn a_sum_of_two_squares_gives_their_ratio() {
        scope(|| {
            let ratio = |sum| square_ratio(read(sum), read("x"));
            assert_eq!(ratio("x^2 - 3*log(x)^2"), Some((read("log(x)/x"), read("-3"))));
            assert_eq!(ratio("1 + x^2 + 2*x*exp(x) + exp(2*x)"), Some((read("x + exp(x)"), read("1"))));
            assert_eq!(ratio("x^2 + log(x)"), None);
        });
    }
}
