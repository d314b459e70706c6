//! One spelling for the circular and hyperbolic functions of an arc, so that like terms meet.

use super::expand;
use crate::term::Function::{Cos, Cosh, Sin, Sinh, Tan, Tanh};
use crate::term::{Constant, Family, Function, Number, Term, Terms, View};

/// The arcs of the sines, cosines and tangents of `x` in `term`, each once.
pub fn arcs(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        let may_hold_arcs = part.functions() != 0 && !part.is_free_of(x);
        if let View::Call(Sin | Cos | Tan, [arc]) = part.view()
            && may_hold_arcs
            && !found.contains(arc)
        {
            found.push(*arc);
        }
        may_hold_arcs
    });
    found
}

/// `term` with each arc collected in `x`, without quarter turns, and not written with a minus.
pub fn plain_arcs(term: Term, x: Term) -> Term {
    term.replace(|part| match part.view() {
        View::Call(function @ (Sin | Cos | Tan | Sinh | Cosh | Tanh), [arc]) => plain_call(function, *arc, x),
        _ => (part.functions() == 0).then_some(part),
    })
}

fn plain_call(function: Function, arc: Term, x: Term) -> Option<Term> {
    let pi = Term::constant(Constant::Pi);
    let (mut half_turns, mut slopes, mut others) = (Number::ZERO, Terms::new(), Terms::new());
    for &term in expand(arc).terms() {
        match term.split_free(x) {
            (slope, kernel) if kernel == x => slopes.push(slope),
            _ if function.family() == Family::Circular && term.without_coefficient() == pi => {
                half_turns = term.coefficient().clone()
            }
            _ => others.push(term),
        }
    }
    let (slope, rest) = (Term::sum(slopes), Term::sum(others));
    let leading = if slope.is_zero() { rest } else { slope };
    // Of a bare multiple of pi and its complement, the smaller is kept.
    let is_turned =
        leading.looks_negative() || (leading.is_zero() && beyond_quarters(&half_turns) > Number::ratio(1, 4));
    let sign = Number::from(if is_turned { -1 } else { 1 });
    let half_turns = &half_turns * &sign;
    let beyond = beyond_quarters(&half_turns);
    let arc = Term::sum([slope.scale(&sign).distributed() * x, rest.scale(&sign), pi.scale(&beyond)]);
    let quarters = (&(&half_turns - &beyond) * &Number::from(2)).to_i64()?.rem_euclid(4) as usize;
    let (sine, cosine) = (Term::integer([0, 1, 0, -1][quarters]), Term::integer([1, 0, -1, 0][quarters]));
    let value = match function {
        Sin | Cos | Tan if sine.is_zero() => {
            arc.apply(function) * if function == Tan { cosine * cosine } else { cosine }
        }
        Sin => sine * arc.apply(Cos),
        Cos => -sine * arc.apply(Sin),
        Tan => -arc.apply(Function::Cot),
        _ => arc.apply(function),
    };
    Some(if matches!(function, Cos | Cosh) { value } else { value.scale(&sign) })
}

/// What is left of a multiple of pi when the quarter turns are taken out.
fn beyond_quarters(half_turns: &Number) -> Number {
    half_turns - &(&(half_turns * &Number::from(2)).floor() * &Number::ratio(1, 2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Verdict, check_equal};
    use crate::term;

    /// Arcs of every orientation, with each multiple of a twelfth of a turn from -2 to 2 turns.
    fn arcs_in(x: Term) -> impl Iterator<Item = Term> {
        let (a, b, pi) = (Term::symbol("a"), Term::symbol("b"), Term::constant(Constant::Pi));
        let parts = [x, a - x, (a - b) * (x + 1), b - a, Term::integer(-3), pi / 7];
        (-24..=24).flat_map(move |sixths| parts.map(|part| part + pi * sixths / 6))
    }

    #[test]
    fn plain_arcs_keep_the_value() {
        term::scope(|| {
            let x = Term::symbol("x");
            for call in arcs_in(x).flat_map(|arc| [Sin, Cos, Tan, Sinh, Cosh].map(|function| arc.apply(function))) {
                assert_eq!(check_equal(call, plain_arcs(call, x)), Verdict::Passed, "{call:?}");
            }
        });
    }

    #[test]
    fn equal_functions_get_one_spelling() {
        term::scope(|| {
            let (x, pi) = (Term::symbol("x"), Term::constant(Constant::Pi));
            for arc in arcs_in(x) {
                let plain = plain_arcs(arc.apply(Sin), x);
                for other in [plain, (pi - arc).apply(Sin), (pi / 2 - arc).apply(Cos), -(arc + pi).apply(Sin)] {
                    assert_eq!(plain_arcs(other, x), plain, "{other:?}");
                }
            }
        });
    }
}
