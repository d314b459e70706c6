//! Words that write a function of the sine and cosine, circular or hyperbolic, in terms of one function.

use std::cell::RefCell;

use smallvec::smallvec;

use super::{Word, variable};
use crate::algebra::{self, Coordinate, Parity};
use crate::term::{self, Term, TermMap, Terms};

pub const WORDS: &[Word] = &[
    Word::value(
        "in_terms_of(f, x, u, t)",
        "`f` as a function of `t = u` alone, by `cos^2 + sin^2 = 1`. `u` is a circular or hyperbolic function of an arc, \
         or `b*cos + c*sin` of it.",
        |args| coordinate_if(args, |parity| parity == Parity::Even)?.rewrite(args[0]),
    ),
    Word::binding(
        "in_terms_of(f, x, u, t, k, g, d)",
        3,
        "The same for a product with radicals: `f = k*g`, where `k` is constant between singular points, and `g` holds \
         roots of polynomials in `t` of degree `d` in all. Square roots that do not fit `t` become one `branch`.",
        separated,
    ),
    Word::binding(
        "even_and_odd(f, x, u, even, odd)",
        2,
        "`f = even + odd`, where `even` is a function of `u` alone, and `odd` is one times `cos` (for `u = sin` or `tan`) \
         or `sin` (for `u = cos`). No denominator of `f` may have both parts.",
        |args| {
            let (even, odd) = coordinate(args, Term::list(args).fresh_symbol())?.split(args[0])?;
            Some(smallvec![even, odd])
        },
    ),
    Word::binding(
        "without_circular_roots(f, x, k, g)",
        2,
        "`f = k*g`, where `k` is constant between singular points and holds all the radicals of circular or hyperbolic \
         functions: `sqrt(1 - sin(x)^2)` is `k*cos(x)`.",
        |args| {
            let (constant, rest) = algebra::locally_constant_factor(args[0], variable(args[1])?)?;
            Some(smallvec![constant, rest])
        },
    ),
];

/// Several rules try the same coordinates on one integrand, so the outcome is remembered.
fn separated(args: &[Term]) -> Option<Terms> {
    #[derive(Default)]
    struct Known(RefCell<TermMap<Option<Terms>>>);

    let (known, key) = (term::local::<Known>(), Term::list(args));
    if let Some(found) = known.0.borrow().get(&key) {
        return found.clone();
    }
    let found = coordinate_if(args, |_| true).and_then(|mut coordinate| coordinate.separate(args[0]));
    let found = found.map(|parts| smallvec![parts.constant, parts.function, Term::integer(parts.degree)]);
    known.0.borrow_mut().insert(key, found.clone());
    found
}

/// The coordinate, unless the form of the function shows that it has no parity that `fits`.
fn coordinate_if(args: &[Term], fits: fn(Parity) -> bool) -> Option<Coordinate> {
    let is_promising = args[2].is_sum() || algebra::parity(args[0], args[2], variable(args[1])?).is_some_and(fits);
    is_promising.then(|| coordinate(args, args[3]))?
}

fn coordinate(args: &[Term], t: Term) -> Option<Coordinate> {
    Coordinate::new(args[2], variable(args[1])?, variable(t)?)
}
