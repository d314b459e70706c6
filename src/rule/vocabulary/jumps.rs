//! Words that find where a function jumps.

use super::{Word, variable};
use crate::definite::jumps;
use crate::numeric::value_at;
use crate::term::Term;

pub const WORDS: &[Word] = &[
    Word::value(
        "jumps(f, x)",
        "A list of `[p, h]`: at `x = p`, `f` jumps up by `h`, and its slope is real and bounded on both sides. It looks at \
         the zeros and poles of signs, radicands and arctangents that have a closed form, but not at those of waves.",
        |args| listed(args, (f64::NEG_INFINITY, f64::INFINITY)),
    ),
    Word::value(
        "jumps(f, x, low, high)",
        "The same for `low < p <= high`, in rising order, with those of waves.",
        |args| listed(args, (value_at(args[2], &[])?.re, value_at(args[3], &[])?.re)),
    ),
];

fn listed(args: &[Term], range: (f64, f64)) -> Option<Term> {
    let pairs: Vec<_> = jumps(args[0], variable(args[1])?, range).iter().map(|pair| Term::list(pair)).collect();
    Some(Term::list(&pairs))
}
