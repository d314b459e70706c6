//! Exact values in plain form: logarithms of positive numbers, and arcs as multiples of pi where they are.

use std::cmp::Ordering;
use std::f64::consts::PI;

use super::case::{Case, pi};
use crate::algebra::{Condition, compact, expand, factor};
use crate::numeric::{is_zero, value_at};
use crate::term::Function::{self, *};
use crate::term::{Constant, Number, Term, View, budget};

/// Arcs are recognised in multiples of pi over this.
const PARTS_OF_PI: i64 = 240;
const WORK_FOR_A_FORM: u64 = 200_000;

fn i_pi() -> Term {
    Term::constant(Constant::I) * pi()
}

/// The shortest of a few forms of a constant, preferring one without `I`.
pub fn shortest(value: Term) -> Term {
    if value.args().is_empty() {
        return value;
    }
    if capped(WORK_FOR_A_FORM, || is_zero(value)) == Some(true) {
        return Term::integer(0);
    }
    let expanded = capped(WORK_FOR_A_FORM, || expand(value)).unwrap_or(value);
    let cost = |form: &Term| (form.functions() & Function::IMAGINARY_BIT, form.size());
    [expanded, value, capped(WORK_FOR_A_FORM, || compact(expanded)).unwrap_or(value)]
        .into_iter()
        .min_by_key(cost)
        .unwrap_or(value)
}

/// Runs `job` within `work`. One step on a huge number may ask for more than all the work there is; here that ends
/// only the job.
pub fn capped<R>(work: u64, job: impl FnOnce() -> R) -> Option<R> {
    let result = budget::limited(work.min(budget::remaining()), None, || (job(), budget::spent()));
    budget::spend(result.as_ref().map_or(work, |done| done.1));
    match result {
        Err(budget::Exhausted::Time) => budget::give_up(budget::Exhausted::Time),
        result => result.ok().map(|done| done.0),
    }
}

/// The value with each function and root in it in plain form.
pub fn plain(value: Term, case: &Case) -> Term {
    let rebuilt = value.replace(|part| match part.view() {
        View::Call(function, &[argument]) => Some(call(function, plain(argument, case), case)),
        View::Call(Atan2, &[y, x]) => {
            let (y, x) = (plain(y, case), plain(x, case));
            case.proves(Condition::positive(x)).then(|| call(Atan, shortest(y / x), case))
        }
        View::Named(..) => Some(part.map_args(|arg| plain(arg, case))),
        View::Power(&[base, exponent]) if !exponent.is_integer() => {
            Some(power(plain(base, case), plain(exponent, case), case))
        }
        _ => None,
    });
    let rebuilt = case.simplified(rebuilt);
    let logarithms_split = rebuilt.replace(|part| split_logarithm(part.as_call(Log)?[0]));
    let arcs_joined = multiple_of_pi(rebuilt).filter(|_| rebuilt.has(Atan));
    let forms = [logarithms_split, rebuilt].map(|form| case.simplified(shortest(form))).into_iter().chain(arcs_joined);
    forms.min_by_key(|form| form.size()).unwrap_or(rebuilt)
}

/// The real part of a value that is real although it is written with `I`; any other value as it is.
pub fn real_form(value: Term, case: &Case) -> Term {
    let is_real = value.functions() & Function::IMAGINARY_BIT != 0
        && case.value(value).is_some_and(|z| z.im.abs() <= 1e-9 * z.norm());
    let real_part = |[real, imaginary]: [Term; 2]| is_zero(plain(imaginary, case)).then_some(real);
    is_real.then(|| real_part(case.cartesian(value)?)).flatten().unwrap_or(value)
}

/// The value with `abs(a)` for each `sqrt(a^2)`.
pub fn with_moduli(value: Term) -> Term {
    value.replace(|part| match part.view() {
        View::Power(&[base, exponent])
            if !exponent.is_integer() && base.exponent().as_i64() == Some(2) && base.base().is_real() =>
        {
            Some(base.base().apply(Abs).pow(exponent * 2))
        }
        _ => None,
    })
}

/// The term without `abs(a)`, `sign(a)` and `sqrt(a^2)` of a parameter, whose sign becomes a condition.
pub fn without_moduli(term: Term, x: Term, case: &Case) -> Term {
    term.replace(|part| match part.view() {
        _ if !part.has_symbols() || part.bound_symbol().is_some() => Some(part),
        _ if !part.is_free_of(x) => None,
        View::Call(Abs, &[u]) => Some(without_moduli(u, x, case) * case.sign(u)? as i64),
        View::Call(Sign, &[u]) => Some(Term::integer(case.sign(u)? as i64)),
        View::Power(&[base, exponent]) if !exponent.is_integer() => {
            let base = factor(without_moduli(base, x, case));
            let squares =
                base.factors().iter().filter(|factor| factor.exponent().as_number().is_some_and(Number::is_even));
            let signs: Vec<_> = squares.map(|square| case.sign(square.base())).collect();
            (!signs.is_empty()).then(|| power(base, exponent, case))
        }
        _ => None,
    })
}

/// `log(12)` as `2*log(2) + log(3)`, so that like logarithms meet.
fn split_logarithm(argument: Term) -> Option<Term> {
    let of_whole = |mut whole: i64| {
        let mut sum = Term::integer(0);
        for prime in 2..100 {
            while whole % prime == 0 {
                (sum, whole) = (sum + Term::integer(prime).apply(Log), whole / prime);
            }
        }
        sum + Term::integer(whole).apply(Log)
    };
    let of_factor = |factor: &Term| {
        let (numerator, denominator) = factor.base().as_number().filter(|base| base.is_positive())?.to_small()?;
        Some((of_whole(numerator) - of_whole(denominator)).scale(factor.exponent().as_number()?))
    };
    argument.factors().iter().map(of_factor).collect::<Option<Vec<_>>>().map(Term::sum)
}

/// `base^exponent`, with factors of known sign taken out of a root.
pub fn power(base: Term, exponent: Term, case: &Case) -> Term {
    if exponent.is_integer() {
        return base.pow(exponent);
    }
    let angle = exponent / Term::constant(Constant::I);
    if base.view() == View::Constant(Constant::E) && angle.is_real() {
        return case.simplified(angle.apply(Cos) + angle.apply(Sin) * Term::constant(Constant::I));
    }
    let (mut outside, mut inside) = (Term::integer(1), Term::integer(1));
    for &factor in base.factors() {
        let (root, count) = (factor.base(), factor.exponent());
        match case.known_sign(root).filter(|_| count.is_real()) {
            Some(Ordering::Greater) => outside = outside * root.pow(count * exponent),
            Some(Ordering::Less) if count.as_number().is_some_and(Number::is_even) => {
                outside = outside * (-root).distributed().pow(count * exponent);
            }
            _ => inside = inside * factor,
        }
    }
    let (whole, split) = (base.pow(exponent), outside * inside.pow(exponent));
    if split.size() <= whole.size() { split } else { whole }
}

/// `function(argument)`, with any imaginary constant of a branch written out, so that it can cancel.
pub fn call(function: Function, argument: Term, case: &Case) -> Term {
    let is_below = |a: Term, b: Term| case.known_sign(a - b) == Some(Ordering::Less);
    let (one, u) = (Term::integer(1), argument);
    let opposite = || (-u).distributed();
    match function {
        Log if is_below(u, Term::integer(0)) => call(Log, opposite(), case) + i_pi(),
        Log if u.factors().contains(&Term::constant(Constant::I)) => {
            let height = u / Term::constant(Constant::I);
            let turned = |side: Ordering| call(Log, height * side as i64, case) + i_pi() * side as i64 / 2;
            case.known_sign(height).map_or_else(|| u.apply(Log), turned)
        }
        Log if u.as_number().is_some_and(|n| n.numerator().is_one()) && !u.is_one() => -u.recip().apply(Log),
        Atan | Asin | Asinh | Atanh if is_below(u, Term::integer(0)) => -call(function, opposite(), case),
        Atanh if is_below(one, u) => call(Atanh, shortest(u.recip()), case) - i_pi() / 2,
        Atanh if u.as_number().is_some() => call(Log, (one + u) / (one - u), case) / 2,
        Acosh if is_below(u, -one) => opposite().apply(Acosh) + i_pi(),
        Abs => case.known_sign(u).map_or_else(|| u.apply(Abs), |sign| u * sign as i64),
        Asin | Acos | Atan => {
            // The arc may be a multiple of pi, or as in `atan(tan(2))`, that plus an arc within it.
            let arc = u.apply(function);
            let call = u.without_coefficient();
            let inner = call.args().first().filter(|_| call.function().is_some());
            let mut offsets = [Term::integer(0)].into_iter().chain(inner.into_iter().flat_map(|&v| [v, -v]));
            offsets.find_map(|offset| Some(multiple_of_pi(arc - offset)? + offset)).unwrap_or(arc)
        }
        _ => case.simplified(u.apply(function)),
    }
}

fn multiple_of_pi(arc: Term) -> Option<Term> {
    let parts = value_at(arc, &[])?.re / PI * PARTS_OF_PI as f64;
    let multiple = pi() * Term::ratio(parts.round() as i64, PARTS_OF_PI);
    is_zero(arc - multiple).then_some(multiple)
}
