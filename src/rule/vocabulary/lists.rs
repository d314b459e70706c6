//! Words for lists.

use super::Word;
use crate::term::{Function, Order, Term, TermSet, Terms};

pub const WORDS: &[Word] = &[
    Word::value("count(list)", "The number of items.", |args| Some(Term::integer(items(&args[0])?.len() as i64))),
    Word::value("join(list, other)", "The items of both lists.", |args| {
        Some(Term::list(&[items(&args[0])?, items(&args[1])?].concat()))
    }),
    Word::value("distinct(list)", "The items, each once.", |args| {
        let mut seen = TermSet::default();
        Some(Term::list(&items(&args[0])?.iter().copied().filter(|item| seen.insert(*item)).collect::<Terms>()))
    }),
    Word::value(
        "zip(list, other)",
        "The list of `[a, b]` for the items in each place of two equally long lists.",
        |args| {
            let (left, right) = (args[0].as_call(Function::List)?, args[1].as_call(Function::List)?);
            let pairs = left.iter().zip(right).map(|(&a, &b)| Term::list(&[a, b]));
            (left.len() == right.len()).then(|| Term::list(&pairs.collect::<Terms>()))
        },
    ),
    Word::value(
        "sorted(list)",
        "The items in rising order; numbers come first, and lists go by their first items.",
        |args| {
            let mut sorted = Terms::from_slice(items(&args[0])?);
            sorted.order();
            Some(Term::list(&sorted))
        },
    ),
    Word::value("smallest(list)", "The item that is shortest when written; the first of equals.", |args| {
        items(&args[0])?.iter().copied().min_by_key(|item| item.size())
    }),
    Word::value("terms(u)", "The terms of a sum; of anything else, a list of itself.", |args| {
        Some(Term::list(args[0].distributed().terms()))
    }),
    Word::value(
        "written_factors(u)",
        "The factors of a product as it stands; of anything else, a list of itself.",
        |args| Some(Term::list(args[0].factors())),
    ),
];

fn items(list: &Term) -> Option<&[Term]> {
    list.as_call(Function::List)
}
