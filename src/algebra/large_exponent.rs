//! Seeing a large exponent as a parameter, so that nothing is multiplied out or factored to that degree.

use crate::term::{Term, View};

/// The least exponent that counts as large.
const LARGE: i64 = 64;
/// A number is tied to the exponent `k` if it is `a*k + b`, where neither `a` nor `b` exceeds this.
const NEAR: i64 = 6;

/// The least large numerator or denominator `k` of an exponent in `term`, and `term` with the symbol `n` for `k`
/// in each number that is tied to it: `x^n/(x^(2*n + 2) + 1)` for `x^99/(x^200 + 1)`.
pub fn with_symbolic_exponent(term: Term, x: Term, n: Term) -> Option<(Term, Term)> {
    let least = least_large_exponent(term, x)?;
    let tied = |whole: i64| {
        let multiple = (whole as f64 / least as f64).round() as i64;
        match (multiple.abs() <= NEAR).then(|| whole - multiple * least) {
            Some(offset) if offset.abs() <= NEAR => n * multiple + offset,
            _ => Term::integer(whole),
        }
    };
    let general = term.replace(|part| {
        let (numerator, denominator) = part.as_number()?.to_small()?;
        Some(tied(numerator) / tied(denominator))
    });
    Some((Term::integer(least), general))
}

/// The least numerator or denominator of an exponent that is at least half of [`LARGE`], if any is large.
fn least_large_exponent(term: Term, x: Term) -> Option<i64> {
    let mut found = Vec::new();
    term.walk(|part| {
        if let View::Power(&[base, exponent]) = part.view()
            && let Some((numerator, denominator)) = exponent.as_number().and_then(|number| number.to_small())
        {
            let counts = |whole: &i64| (LARGE / 2..=i32::MAX.into()).contains(whole) && !base.is_free_of(x);
            found.extend([numerator.saturating_abs(), denominator].into_iter().filter(counts));
        }
        part.longest_exponent() >= (LARGE / 2) as u8 && !part.is_free_of(x)
    });
    found.iter().copied().min().filter(|_| found.iter().any(|&whole| whole >= LARGE))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::tests::read;
    use crate::term::scope;

    #[test]
    fn numbers_near_a_multiple_of_the_exponent_follow_it() {
        let cases = [
            ("x^99/(x^200 + 1)", Some(("99", "x^n/(x^(2*n + 2) + 1)"))),
            ("sin(101*x)*sin(x)^99 + 50", Some(("99", "sin((n + 2)*x)*sin(x)^n + 50"))),
            ("(1 + x^70)^(-1/70)", Some(("70", "(1 + x^n)^(-1/n)"))),
            ("x^49/(x^100 + 1)", Some(("49", "x^n/(x^(2*n + 2) + 1)"))),
            ("a^99*x^63", None),
        ];
        for (term, expected) in cases {
            scope(|| {
                let found = with_symbolic_exponent(read(term), read("x"), read("n"));
                assert_eq!(found, expected.map(|(k, general)| (read(k), read(general))), "{term}");
            });
        }
    }
}
