//! Words for numbers and signs.

use std::cell::RefCell;

use super::Word;
use crate::term::{self, Function, Number, Term, TermMap, budget};

pub const WORDS: &[Word] = &[
    Word::test("integer(n)", "`n` is a whole number.", |args| args[0].is_integer()),
    Word::test("even(n)", "`n` is an even number.", |args| args[0].as_number().is_some_and(Number::is_even)),
    Word::test("odd(n)", "`n` is an odd number.", |args| {
        args[0].as_number().is_some_and(|n| n.is_integer() && !n.is_even())
    }),
    Word::test("number(r)", "`r` is a rational number.", |args| args[0].as_number().is_some()),
    Word::binding("fraction(r, p, q)", 2, "`r` is the rational number `p/q`, in lowest terms with `q > 0`.", |args| {
        let number = args[0].as_number()?;
        Some([number.numerator(), number.denominator()].into_iter().map(Term::number).collect())
    }),
    Word::test("constant(u)", "`u` holds no symbol.", |args| !args[0].has_symbols()),
    Word::test("real(u)", "The form of `u` shows that it is real.", |args| args[0].is_real()),
    Word::test(
        "looks_negative(u)",
        "`u` is negative, or has no known sign and is written with a minus. It chooses between forms that both hold.",
        |args| crate::numeric::sign_of(args[0]).map_or_else(|| args[0].looks_negative(), |sign| sign.as_i64() < 0),
    ),
    Word::test(
        "lowers(m, r)",
        "`m` is a number above `r`, or is symbolic and has no minus, as `n` and `n + 1`: a recurrence that lowers it ends.",
        |args| lowers(args[0], args[1]),
    ),
    Word::value("numeric_factor(u)", "The rational number in front of `u`, or 1.", |args| {
        Some(Term::number(args[0].coefficient().clone()))
    }),
    Word::value("factorial(n)", "`n!`.", |args| falling(args[0], args[0].as_i64()?)),
    Word::value("falling(u, k)", "`u*(u - 1)*...`, with `k` factors.", |args| falling(args[0], args[1].as_i64()?)),
    Word::value("binomial(u, k)", "The binomial coefficient; 0 for a negative `k`.", |args| {
        binomial(args[0], args[1].as_i64()?)
    }),
    Word::value("mod(r, s)", "`r - s*floor(r/s)`, of two numbers.", |args| {
        let (r, s) = (args[0].as_number()?, args[1].as_number()?);
        Some(Term::number(r - &(s * &(r * &s.recip()?).floor())))
    }),
    Word::value("min(r, s)", "The smaller of two numbers.", |args| numbers(args).map(|_| args[0].min(args[1]))),
    Word::value("max(r, s)", "The larger of two numbers.", |args| numbers(args).map(|_| args[0].max(args[1]))),
    Word::value("common_measure(list)", "The largest number of which those in the list are whole multiples.", |args| {
        let items = numbers(args[0].as_call(Function::List)?)?;
        Some(Term::number(items.iter().fold(Number::ZERO, |common, item| common.gcd(item.coefficient()))))
    }),
];

fn numbers(terms: &[Term]) -> Option<&[Term]> {
    terms.iter().all(|term| term.as_number().is_some()).then_some(terms)
}

/// The product of `factor(top, step)` over the first `count` steps. Sums ask for these in rising order,
/// so the last one for each `top` is kept, in a table of its own for each `KIND`, and the next goes on from it.
fn running_product<const KIND: u8>(top: Term, count: i64, factor: impl Fn(i64) -> Number) -> Term {
    #[derive(Default)]
    struct Last<const KIND: u8>(RefCell<TermMap<(i64, Number)>>);

    let last = term::local::<Last<KIND>>();
    let known = last.0.borrow_mut().remove(&top).filter(|(done, _)| *done <= count);
    let (done, mut product) = known.unwrap_or((0, Number::ONE));
    for step in done..count {
        budget::spend(1);
        product = &product * &factor(step);
    }
    last.0.borrow_mut().insert(top, (count, product.clone()));
    Term::number(product)
}

fn falling(top: Term, count: i64) -> Option<Term> {
    (count >= 0).then(|| match top.as_number() {
        Some(number) => running_product::<0>(top, count, |step| number - &step.into()),
        None => Term::product((0..count).map(|step| top - step)),
    })
}

fn binomial(top: Term, count: i64) -> Option<Term> {
    Some(match top.as_number() {
        _ if count < 0 || top.as_i64().is_some_and(|top| (0..count).contains(&top)) => Term::integer(0),
        Some(number) => running_product::<1>(top, count, |step| &(number - &step.into()) * &Number::ratio(1, step + 1)),
        None => falling(top, count)? / falling(Term::integer(count), count)?,
    })
}

/// A recurrence may lower a number down to `end`, and a symbolic exponent until a number is taken off it.
fn lowers(exponent: Term, end: Term) -> bool {
    match (exponent.as_number(), end.as_number()) {
        (Some(exponent), Some(end)) => exponent > end,
        _ => exponent.distributed().terms().iter().all(|term| !term.looks_negative()),
    }
}
