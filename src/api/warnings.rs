//! Warnings of results that are right, but probably not what the user was after.

use crate::numeric::{sample_values, value_at};
use crate::syntax::{Tree, infix};
use crate::term::{Function, Sign, Term};

const SAMPLES: usize = 3;

/// A warning if a problem that is real in form has a complex value.
pub fn complex_value(problem: &Tree, result: Term, has_constant: bool) -> Option<String> {
    if has_constant || result.is_real() || problem.holds(&Tree::Name("I".into())) {
        return None;
    }
    let mut has_negative_radicand = false;
    result.walk(|part| {
        let is_root = part.exponent().as_number().is_some_and(|power| !power.is_integer());
        has_negative_radicand |= is_root && part.base().sign() == Some(Sign::Negative);
        true
    });
    let has_unit = result.functions() & Function::IMAGINARY_BIT != 0;
    if result.has_symbols() && !has_unit && !has_negative_radicand {
        return None;
    }
    let is_complex = |point: &Vec<_>| value_at(result, point).is_some_and(|value| value.im.abs() > 1e-9 * value.norm());
    let points = sample_values(&result.symbols(), SAMPLES);
    (!points.is_empty() && points.iter().all(is_complex)).then(|| {
        "the value is complex, since roots, logarithms and inverse functions take their principal values; \
         for real roots of odd degree write `cbrt(...)` or use `--real`"
            .into()
    })
}

/// A warning if a derivative remains because its order is not a whole number.
pub fn derivative_left(result: Term) -> Option<String> {
    let mut order = None;
    result.walk(|part| {
        if let Some(&[_, _, own]) = part.as_call(Function::Derivative) {
            order = order.or(own.as_i64().is_none_or(|whole| whole < 0).then_some(own));
        }
        part.has(Function::Derivative)
    });
    let order = infix(order?);
    Some(format!("the derivative of order `{order}` is left as it is; give the order as a whole number from 0"))
}
