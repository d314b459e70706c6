//! Words for the rules of definite integrals. Elsewhere, those that take an interval do not apply.

use smallvec::smallvec;

use super::{Word, variable};
use crate::definite::words;

pub const WORDS: &[Word] = &[
    Word::test("whole(n)", "`n` is a whole number, or is assumed to be one.", |args| words::is_whole(args[0])),
    Word::test(
        "converges(f, x, a, b)",
        "The leading terms of `f` at the ends and at each pole prove that its integral from `a` to `b` converges.",
        words::converges,
    ),
    Word::test("diverges(f, x, a, b)", "They prove that it diverges.", words::diverges),
    Word::binding("constant_on(f, x, a, b, c)", 1, "Between `a` and `b`, `f` is the constant `c`.", |args| {
        Some(smallvec![words::constant_value(args)?])
    }),
    Word::value(
        "pieces(f, x, a, b)",
        "A list of `[g, from, to]` for the pieces of the interval; on each, `f` is the smooth function `g`.",
        words::pieces,
    ),
    Word::value("zeros(u, x, a, b)", "The list of the zeros of `u` from `a` to `b`, ends included.", words::zeros),
    Word::value(
        "rise(F, x, a, b)",
        "The limit of `F` at `b` less that at `a`, if both are finite and `F` is smooth in between.",
        words::rise,
    ),
    Word::value("limit_at(f, x, p)", "The finite limit of `f` as `x` comes down to `p`, or goes up to `oo`.", |args| {
        words::limit(args[0], variable(args[1])?, args[2])
    }),
    Word::value(
        "plain(f, x, a, b)",
        "`f` as these rules see it: with exponents and arcs multiplied out, and the powers and logarithms of products that are \
         positive on the interval taken apart.",
        words::plain,
    ),
    Word::value("multiplied_out(f, x)", "`f` as a sum with one term for each function of `x`.", |args| {
        Some(words::collected(args[0], variable(args[1])?))
    }),
    Word::value(
        "waves(f, x)",
        "`f` as a sum with one term for the sine and one for the cosine of each arc, and no constant in an arc.",
        |args| Some(words::waves(args[0], variable(args[1])?)),
    ),
];
