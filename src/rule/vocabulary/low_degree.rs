//! Words that place the zeros of a polynomial, and rewrite quadratics and quartics by them.

use super::{Word, variable};
use crate::algebra;
use crate::term::{Term, Terms};

pub const WORDS: &[Word] = &[
    Word::value("centre(p, x)", "The mean of the zeros of a polynomial.", |args| {
        algebra::centre(args[0], variable(args[1])?)
    }),
    Word::value(
        "pencil_squares(m, q, x)",
        "The two `[k, s, w]` with `m - k*q = s*w^2`, for quadratics with no common zero. `w` is 1, or `x` plus a constant.",
        |args| {
            let squares = algebra::pencil_squares(args[0], args[1], variable(args[2])?)?;
            Some(Term::list(&squares.map(|square| Term::list(&square))))
        },
    ),
    Word::binding(
        "quadratic_factors(p, x, u, v)",
        2,
        "The quartic `p` is its leading coefficient times the quadratics `u` and `v`, which are real as far as signs are \
         known (Ferrari). Its resolvent cubic must factor.",
        |args| Some(Terms::from_slice(&algebra::quadratic_factors(args[0], variable(args[1])?)?)),
    ),
    Word::binding(
        "even_quartic(q, x, u, v, a, b, c)",
        5,
        "With `t = (x - u)/(x - v)`, the quartic `q` is `a*(1 + b*t^2 + c*t^4)/(1 - t)^4`. It must not be symmetric about \
         its centre.",
        |args| Some(Terms::from_slice(&algebra::even_quartic(args[0], variable(args[1])?)?)),
    ),
];
