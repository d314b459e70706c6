//! Words for the arcs of circular and hyperbolic functions.

use super::{Word, variable};
use crate::algebra;

pub const WORDS: &[Word] = &[Word::value(
    "plain_arcs(u, x)",
    "`u` with each arc collected as `a + b*x`, without quarter turns, and turned so that `b` (or else `a`) has no minus.",
    |args| Some(algebra::plain_arcs(args[0], variable(args[1])?)),
)];
