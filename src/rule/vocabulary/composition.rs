//! Words that see a term as built from inner functions.

use smallvec::smallvec;

use super::{Word, functions_acting_on, variable};
use crate::algebra;
use crate::term::{Family, Function, Term, Terms, View};

pub const WORDS: &[Word] = &[
    Word::value(
        "inner_functions(f, x)",
        "The parts of `f` that are worth trying as a new variable, outermost first.",
        |args| Some(Term::list(&algebra::inner_functions(args[0], variable(args[1])?))),
    ),
    Word::value(
        "exponentials(f, x)",
        "Exponentials of which all those in `f` are whole powers: `[2^x]` for `4^x + 8^x`.",
        |args| Some(Term::list(&algebra::common_exponentials(args[0], variable(args[1])?))),
    ),
    Word::value(
        "logarithms(f, x)",
        "The logarithms and inverse functions in `f` that hold `x`, outermost first.",
        |args| Some(Term::list(&logarithms(args[0], variable(args[1])?))),
    ),
    Word::binding(
        "function_of(f, x, u, t, k, g)",
        2,
        "`f = k*g(u)`, where `g` is written in the symbol `t` and `k` is locally constant.",
        |args| {
            let (constant, outer) = algebra::function_of(args[0], variable(args[1])?, args[2], variable(args[3])?)?;
            Some(smallvec![constant, outer])
        },
    ),
    Word::binding(
        "locally_constant(u, x, k)",
        1,
        "The derivative of `u` is zero, as that of `sqrt(x^2)/x` is; `k` is a short form of `u`.",
        |args| Some(smallvec![algebra::local_constant(args[0], variable(args[1])?)?]),
    ),
    Word::binding(
        "square_ratio(s, x, u, k)",
        2,
        "The sum `s` is `1 + k*u^2` times one of its terms, which is a constant times a square.",
        |args| algebra::square_ratio(args[0], variable(args[1])?).map(|(root, scale)| smallvec![root, scale]),
    ),
    Word::binding(
        "large_exponent(f, x, n, k, g)",
        2,
        "`f` has an exponent of 64 or more, and is `g` at `n = k`, where `k` is its least exponent from 32 up. Each number \
        near a multiple of `k` is written in the symbol `n`.",
        |args| {
            let (exponent, general) = algebra::with_symbolic_exponent(args[0], variable(args[1])?, variable(args[2])?)?;
            Some(smallvec![exponent, general])
        },
    ),
    Word::test(
        "autonomous(f, x)",
        "`x` occurs only in linear exponents, and in linear arcs of circular and hyperbolic functions.",
        |args| variable(args[1]).is_some_and(|x| is_autonomous(args[0], x)),
    ),
    Word::binding(
        "exact_part(f, x, s, t)",
        2,
        "`f = s' + t` by undetermined coefficients, where `s` is rational in the functions of `f`, and `t` is a sum of \
        fractions with simple poles.",
        |args| algebra::exact_part(args[0], variable(args[1])?).map(|(exact, rest)| smallvec![exact, rest]),
    ),
    Word::value(
        "expand_functions(f, x)",
        "`f` with the sums that are not rational in `x` multiplied out, and like terms collected.",
        |args| Some(expand_functions(args[0], variable(args[1])?)),
    ),
];

fn is_autonomous(term: Term, x: Term) -> bool {
    let is_linear = |inner: Term| functions_acting_on(inner, x) == 0 && inner.derivative(x).is_free_of(x);
    let mut is_bare = false;
    term.walk(|part| {
        is_bare |= part == x;
        !is_bare
            && !part.is_free_of(x)
            && !match part.view() {
                View::Call(function, &[arc]) => {
                    matches!(function.family(), Family::Circular | Family::Hyperbolic) && is_linear(arc)
                }
                View::Power(&[base, exponent]) => base.is_free_of(x) && is_linear(exponent),
                _ => false,
            }
    });
    !is_bare
}

fn logarithms(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        let is_logarithm = |function: Function| {
            matches!(function.family(), Family::Logarithm | Family::Inverse | Family::Angle)
                || function == Function::RootSum
        };
        let varies = part.functions() != 0 && !part.is_free_of(x);
        found.extend((varies && part.function().is_some_and(is_logarithm)).then_some(part));
        varies
    });
    found
}

fn expand_functions(term: Term, x: Term) -> Term {
    Term::sum(by_functions(term, x).into_iter().map(|(functions, cofactor)| cofactor * functions))
}

/// The term as a sum of products of functions, each with a cofactor that is rational in `x`.
fn by_functions(term: Term, x: Term) -> Vec<(Term, Term)> {
    let one = Term::integer(1);
    if functions_acting_on(term, x) == 0 {
        return vec![(one, term)];
    }
    if term.is_sum() {
        return algebra::like_parts(term.args().iter().flat_map(|&part| by_functions(part, x)));
    }
    term.factors().iter().fold(vec![(one, one)], |all, &factor| {
        let (count, own) = match factor.exponent().as_i64() {
            _ if functions_acting_on(factor, x) == 0 => (1, vec![(one, factor)]),
            Some(count @ 1..) if factor.base().is_sum() => (count, by_functions(factor.base(), x)),
            _ => (1, vec![(factor, one)]),
        };
        let times_own = |all: Vec<(Term, Term)>, _| {
            algebra::like_parts(all.iter().flat_map(|a| own.iter().map(move |b| (a.0 * b.0, a.1 * b.1))))
        };
        (0..count).fold(all, times_own)
    })
}
