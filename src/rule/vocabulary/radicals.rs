//! Words for roots and symbolic powers. They hold on every branch, since they use only `y'/y` and `y^n`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::{Word, functions_acting_on, variable};
use crate::algebra::{self, Field, Polynomial, PowerProduct};
use crate::term::{self, Function, Number, Order, Term, Terms};

pub const WORDS: &[Word] = &[
    Word::binding(
        "reduction(f, x, y, s, r)",
        3,
        "`f = (S' + S*y'/y + r)*y`, where `y` holds the roots, symbolic powers and exponentials of `f`, and `y'/y` is \
         rational. `s` lists the terms of the rational function `S`. The rational function `r` is 0 if it can be; \
         otherwise `r*y` has simple poles, roots with exponents between -1 and 0, and a numerator of least degree.",
        |args| {
            let product = PowerProduct::read(args[0], variable(args[1])?)?;
            let (terms, rest) = product.reduce()?;
            Some(smallvec![product.y, Term::list(&terms), rest])
        },
    ),
    Word::test("power_product(f, x)", "`f` is a product of powers and exponentials, with `f'/f` rational.", |args| {
        args[1].is_symbol() && PowerProduct::read(args[0], args[1]).is_some()
    }),
    Word::binding(
        "radical(f, x, y, n, q)",
        3,
        "`f*y` or `f/y` is rational, and `y^n` is the polynomial `q`, of least degree. `y` is made of the radicals of `f`.",
        |args| radical(args[0], variable(args[1])?),
    ),
    Word::binding(
        "over_root(f, x, r, y, j, n, q)",
        5,
        "`f = r/y^j`, where `r` is rational, and `y`, `n` and `q` are those of `radical`. `j` is 1 if it can be, and \
         otherwise `n - 1`.",
        |args| over_root(args[0], variable(args[1])?),
    ),
    Word::binding(
        "root_with_contact(v, q, n, m, x, a, b, k)",
        3,
        "`a` and `b` are polynomials, `k` is constant, and `a^n - k*q*b^n` vanishes at the roots of `m`, and elsewhere \
         only at those of `q`. At the roots of `m`, `a/b` is a constant multiple of `v`. Orders up to 24 are tried.",
        |args| {
            let index = args[2].as_i64()?.try_into().ok().filter(|&index| index > 1)?;
            Some(
                algebra::root_with_contact(args[0], args[1], index, args[3], variable(args[4])?)?.into_iter().collect(),
            )
        },
    ),
    Word::binding(
        "linear_root(f, x, y, n, k)",
        3,
        "`y` is made of the radicals of `f`, `y^n` is a quotient of linear forms in `x^k`, and `x*f` is a power of `y` \
         times a rational function.",
        |args| {
            let found = PowerProduct::read(args[0], variable(args[1])?)?.linear_root()?;
            Some(smallvec![found.root, Term::integer(found.index), Term::integer(found.stride)])
        },
    ),
    Word::binding(
        "branch_points(f, x, t, y, n, list, r)",
        4,
        "`f = y*r`, where `r` is rational and regular wherever `y` branches. With `t = x^n`, for the greatest `n`, `y*dx` \
         is a locally constant multiple of `dt` times `p^e` for each `[p, e]` of the list, where `p` is a polynomial in \
         `t`. The last `p` is 1, and stands for infinity; no other `e` is whole.",
        |args| {
            let product = PowerProduct::read(args[0], variable(args[1])?)?;
            let points = product.branch_points()?;
            let [y, rest] = points.factors(&product);
            Some(smallvec![y, Term::integer(points.stride as i64), points.list(variable(args[2])?), rest])
        },
    ),
    Word::test(
        "distinct_radicands(f, x)",
        "A quick test shows that the radicands among the factors of `f` are polynomials with no repeated or shared root.",
        |args| args[1].is_symbol() && algebra::has_distinct_radicands(args[0], args[1]),
    ),
    Word::test(
        "on_conic(f, x)",
        "`f` is written as a rational function times square roots of polynomials whose degrees add up to at most 2.",
        |args| args[1].is_symbol() && algebra::lies_on_conic(args[0], args[1]),
    ),
    Word::value(
        "branch_orders(f, x)",
        "The denominator of the exponent at each of those branch points, in rising order, with 0 for a symbolic one: \
         `[2, 4, 4]` for `sqrt(1 + x^4)`, at `t = -1`, 0 and infinity.",
        |args| {
            let orders = PowerProduct::read(args[0], variable(args[1])?)?.branch_points()?.orders()?;
            Some(Term::list(&orders.into_iter().map(Term::integer).collect::<Vec<_>>()))
        },
    ),
    Word::value(
        "linear_factors(p, x)",
        "The list of the linear factors of a square-free polynomial, up to constants. Quadratics are split by radicals.",
        |args| Some(Term::list(&Polynomial::read(args[0], variable(args[1])?)?.linear_factors(args[1])?)),
    ),
    Word::binding(
        "ordered_factors(y, x, way, list)",
        2,
        "The three or four linear factors of `y^2`, each positive on an interval where `y` is real, as far as signs are \
         known. It starts at the zero of the first. Of three, it runs towards the zero of the second if `way` is 1, and \
         away from it if `way` is -1.",
        |args| {
            let (way, lines) =
                Polynomial::read(args[0].powi(2), variable(args[1])?)?.ordered_factors(args[0], args[1])?;
            Some(smallvec![Term::integer(way), Term::list(&lines)])
        },
    ),
    Word::value(
        "cubic_zero(p, x)",
        "One zero of a cubic, in radicals or by a cosine; a real one if it can be.",
        |args| Polynomial::read(args[0], variable(args[1])?)?.cubic_zero(),
    ),
    Word::value(
        "leaning(c)",
        "The sign of `c` when its parameters are positive, or 0 where its form does not settle that, as for `a - b`. It \
         chooses between forms that both hold.",
        |args| Some(Term::integer(Field::of(args).read(args[0])?.leaning())),
    ),
    Word::value(
        "radicals(f, x)",
        "The powers in `f` whose base holds `x` and whose exponent is a fraction or a parameter, innermost first.",
        |args| Some(Term::list(&radicals(args[0], variable(args[1])?))),
    ),
    Word::value(
        "separate_radicals(f, x)",
        "`f` multiplied out and collected by its radicals, with square roots cleared from denominators.",
        |args| Some(Term::sum(algebra::separate_radicals(args[0], variable(args[1])?))),
    ),
    Word::value(
        "distribute_powers(u, x)",
        "`u` with each base factored and its exponent given to each factor that holds `x`: `x*sqrt(1 + x)` for \
         `sqrt(2*x^2 + 2*x^3)`. The quotient of the two is locally constant.",
        |args| Some(algebra::distribute_powers(args[0], variable(args[1])?)),
    ),
    Word::binding(
        "split_power(f, x, s, g)",
        2,
        "`f = x^s*g`, with powers of `x` taken out of sums too, except under a root.",
        |args| Some(<[Term; 2]>::from(algebra::split_power(args[0], variable(args[1])?)).into_iter().collect()),
    ),
    Word::value(
        "rational_in(f, x, u, t)",
        "The rational function of `t` that gives `f` when `t` is `u`, if there is one. Both are rational in `x`.",
        |args| algebra::rational_in(args[0], variable(args[1])?, args[2], args[3]),
    ),
    Word::value("exponents(f, x)", "The exponents with which `x` occurs in `f`.", |args| {
        Some(Term::list(&algebra::exponents(args[0], variable(args[1])?)))
    }),
    Word::value(
        "common_unit(list)",
        "The largest term of which those in the list are whole multiples, with the sign of the first: `n/2` for \
         `[n, 3*n/2, 0]`.",
        |args| common_unit(args[0].as_call(Function::List)?),
    ),
];

fn radical(term: Term, x: Term) -> Option<Terms> {
    let (root, index) = PowerProduct::read(term, x)?.simplest_root()?;
    Some(smallvec![root, Term::integer(index), Polynomial::read(root.powi(index), x)?.to_term(x)])
}

/// `[r, y, j, n, q]`, as the word of this name finds them.
pub fn over_root(term: Term, x: Term) -> Option<Terms> {
    /// Many rules ask about one integrand.
    #[derive(Default)]
    struct Known(RefCell<FxHashMap<(Term, Term), Option<Terms>>>);

    let known = term::local::<Known>();
    if let Some(found) = known.0.borrow().get(&(term, x)) {
        return found.clone();
    }
    let found = radical(term, x).map(|found| -> Terms {
        let (root, index, radicand) = (found[0], found[1], found[2]);
        let power = if functions_acting_on(term * root, x) == 0 { Term::integer(1) } else { index - 1 };
        smallvec![algebra::together(term * root.pow(power)), root, power, index, radicand]
    });
    let found = found.filter(|found| !found.iter().any(|term| term.is_undefined()));
    known.0.borrow_mut().insert((term, x), found.clone());
    found
}

fn radicals(term: Term, x: Term) -> Vec<Term> {
    let mut found = Vec::new();
    term.walk(|part| {
        let varies = part.functions() != 0 && !part.is_free_of(x);
        found.extend((varies && !part.exponent().is_integer() && part.exponent().is_free_of(x)).then_some(part));
        varies
    });
    found.order_by_key(|power| power.base().size());
    found
}

pub(super) fn common_unit(items: &[Term]) -> Option<Term> {
    let first = *items.first()?;
    let mut measure = Number::ZERO;
    for &item in items {
        let ratio = item / first;
        measure = measure.gcd(if ratio.as_number().is_some() { ratio } else { algebra::together(ratio) }.as_number()?);
    }
    Some(first.scale(&measure).distributed())
}
