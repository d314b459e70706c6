//! Words for the arcs of circular and hyperbolic functions.

use super::{Word, variable};
use crate::algebra;
use crate::term::Term;

pub const WORDS: &[Word] = &[
    Word::value(
        "arcs(f, x)",
        "The list of the arcs that hold `x`, of the sines, cosines and tangents in `f`.",
        |args| Some(Term::list(&algebra::arcs(args[0], variable(args[1])?))),
    ),
    Word::value(
        "plain_arcs(u, x)",
        "`u` with each arc collected as `a + b*x`, without quarter turns, and turned so that `b` (or else `a`) has no minus.",
        |args| Some(algebra::plain_arcs(args[0], variable(args[1])?)),
    ),
    Word::value(
        "harmonics(f, x)",
        "`f` with its products and whole powers of sines and cosines written as sums of single ones; likewise the hyperbolic.",
        |args| Some(algebra::harmonics(args[0], variable(args[1])?)),
    ),
];
