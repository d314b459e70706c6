//! Words for numbers and signs.

use super::Word;
use crate::term::{Function, Number, Term};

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

fn falling(top: Term, count: i64) -> Option<Term> {
    if count < 0 {
        return None;
    }
    let Some(number) = top.as_number() else { return Some(Term::product((0..count).map(|step| top - step))) };
    let mut product = Number::ONE;
    for step in 0..count {
        crate::term::budget::spend(1);
        product = &product * &(number - &step.into());
    }
    Some(Term::number(product))
}

fn binomial(top: Term, count: i64) -> Option<Term> {
    let count = top.as_i64().filter(|&top| top >= 0).map_or(count, |top| count.min(top.saturating_sub(count)));
    if count < 0 {
        return Some(Term::integer(0));
    }
    Some(falling(top, count)? / falling(Term::integer(count), count)?)
}
