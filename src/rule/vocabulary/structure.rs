//! Words that look at a term as it is written, and rewrite it.

use smallvec::smallvec;

use super::kinds::is_algebraic;
use super::polynomials::is_polynomial;
use super::{Word, functions_acting_on, variable};
use crate::algebra;
use crate::numeric;
use crate::term::{Function, Term, Terms, View};

pub const WORDS: &[Word] = &[
    Word::test("free(u, x)", "`x` does not occur in `u`, which may be a list.", |args| {
        args[1].is_symbol() && args[0].is_free_of(args[1])
    }),
    Word::test("same(u, v)", "`u` and `v` are written alike.", |args| args[0] == args[1]),
    Word::test("is_sum(u)", "`u` is written as a sum.", |args| args[0].is_sum()),
    Word::test(
        "is_nested_sum(u)",
        "`u` is written as a sum, and some term has a sum, or a power of one, as a factor.",
        |args| args[0].is_sum() && args[0].terms().iter().flat_map(Term::factors).any(|factor| factor.base().is_sum()),
    ),
    Word::binding(
        "linear(u, x, a, b)",
        2,
        "`u = a + b*x`, where `a` and `b` are free of `x` and `b` is not 0.",
        |args| {
            let (a, b) = linear(args[0], variable(args[1]).filter(|&x| is_linear(args[0], x))?)?;
            (b.as_number().map_or_else(|| !numeric::is_zero(b), |b| !b.is_zero())).then(|| smallvec![a, b])
        },
    ),
    Word::binding(
        "binomial_in(u, x, a, b, n)",
        3,
        "`u = a + b*x^n` when it is multiplied out, where `a`, `b` and `n` are free of `x`.",
        |args| binomial(args[0], variable(args[1])?),
    ),
    Word::value(
        "polynomial_factor(f, x)",
        "The product of the written factors of `f` that are polynomials in `x`; 1 if there is none.",
        |args| factors_that(is_polynomial, args),
    ),
    Word::value("rational_factor(f, x)", "The same for those that are rational in `x`.", |args| {
        factors_that(|factor, x| functions_acting_on(factor, x) == 0, args)
    }),
    Word::value("algebraic_factor(f, x)", "The same, with roots and symbolic powers too.", |args| {
        factors_that(is_algebraic, args)
    }),
    Word::binding(
        "complex_parts(u, a, b)",
        2,
        "`u = a + I*b`, where `I` is in neither `a` nor `b`. They are real if the parts of `u` without `I` are.",
        |args| complex_parts(args[0]),
    ),
    Word::value("size(u)", "The number of leaves and operators in `u`.", |args| {
        Some(Term::integer(args[0].size().into()))
    }),
    Word::value("derivative(u, x)", "The derivative, worked out.", |args| Some(args[0].derivative(variable(args[1])?))),
    Word::value("derivative(u, x, n)", "The `n`-th derivative, worked out.", |args| {
        let (x, order) = (variable(args[1])?, args[2].as_i64().filter(|order| *order >= 0)?);
        Some((0..order).fold(args[0], |term, _| term.derivative(x)))
    }),
    Word::value(
        "replace(u, old, new)",
        "`u` with `new` for each subterm `old`. Two lists are replaced pair by pair, at once.",
        |args| replace(args[0], args[1], args[2]),
    ),
    Word::value("replace(u, pairs)", "The same for each `[old, new]` of a list.", |args| {
        let pair =
            |item: &Term| item.as_call(Function::List).filter(|pair| pair.len() == 2).map(|pair| (pair[0], pair[1]));
        let (old, new): (Terms, Terms) = args[1].as_call(Function::List)?.iter().map(pair).collect::<Option<_>>()?;
        replace(args[0], Term::list(&old), Term::list(&new))
    }),
    Word::value(
        "replace_powers(u, x, p, t)",
        "`u` with `t^n` for each whole power `p^n`: with `p = x^2`, `x^6` is `t^3`; with `p = exp(x)`, `exp(a + 2*x)` is `exp(a)*t^2`.",
        |args| Some(replace_powers(args[0], variable(args[1])?, args[2], args[3])),
    ),
    Word::binding(
        "innermost(f, x, u)",
        1,
        "`u` is the largest linear form outside which `x` does not occur in `f`.",
        |args| Some(smallvec![common_linear_form(args[0], variable(args[1])?)?]),
    ),
];

fn linear(term: Term, x: Term) -> Option<(Term, Term)> {
    match term.view() {
        _ if term == x => Some((Term::integer(0), Term::integer(1))),
        _ if term.is_free_of(x) => Some((term, Term::integer(0))),
        View::Sum(terms) => {
            let (mut constants, mut slopes) = (Terms::new(), Terms::new());
            for &term in terms {
                let (constant, slope) = linear(term, x)?;
                constants.extend((!constant.is_zero()).then_some(constant));
                slopes.extend((!slope.is_zero()).then_some(slope));
            }
            Some((Term::sum_of(&constants), Term::sum_of(&slopes)))
        }
        View::Product(factors) => {
            let mut varying = factors.iter().filter(|factor| !factor.is_free_of(x));
            let (Some(&only), None) = (varying.next(), varying.next()) else { return None };
            let (a, b) = linear(only, x)?;
            let scale = term.split_free(x).0;
            Some((if a.is_zero() { a } else { (scale * a).distributed() }, scale * b))
        }
        _ => None,
    }
}

fn binomial(term: Term, x: Term) -> Option<Terms> {
    if let Some((a, b)) = linear(term, x) {
        return (!numeric::is_zero(b)).then(|| smallvec![a, b, Term::integer(1)]);
    }
    let (constant, varying): (Terms, Terms) =
        algebra::expand(term).terms().iter().copied().partition(|part| part.is_free_of(x));
    let monomial = if let [only] = varying[..] { only } else { algebra::together(Term::sum(varying)) };
    let (b, power) = monomial.split_free(x);
    (power.base() == x && power.exponent().is_free_of(x)).then(|| smallvec![Term::sum(constant), b, power.exponent()])
}

fn factors_that(fits: fn(Term, Term) -> bool, args: &[Term]) -> Option<Term> {
    let x = variable(args[1])?;
    Some(Term::product(args[0].factors().iter().copied().filter(|&factor| fits(factor, x))))
}

/// Whether [`linear`] applies.
fn is_linear(term: Term, x: Term) -> bool {
    let varying = || term.args().iter().filter(|arg| !arg.is_free_of(x));
    match term.view() {
        View::Sum(_) => varying().all(|&own| is_linear(own, x)),
        View::Product(_) => varying().count() < 2 && varying().all(|&own| is_linear(own, x)),
        _ => term == x || term.is_free_of(x),
    }
}

fn common_linear_form(term: Term, x: Term) -> Option<Term> {
    let mut forms = Terms::new();
    term.walk(|part| {
        if part.is_free_of(x) || forms.len() > 1 {
            return false;
        }
        let is_linear = is_linear(part, x);
        forms.extend(is_linear.then_some(part));
        !is_linear
    });
    if let [only] = forms[..] { Some(only) } else { None }
}

/// Whether putting `value` for `variable` takes a `branch` at one point, where it is not known which root that is.
fn leaves_branch_unknown(term: Term, variable: Term, value: Term) -> bool {
    let mut holds_variable = false;
    term.walk(|part| {
        holds_variable |= part.function() == Some(Function::Branch) && !part.is_free_of(variable);
        !holds_variable && part.has(Function::Branch)
    });
    holds_variable && !value.has_symbols()
}

/// The parts of a modulus, a logarithm or a root of a complex number are right only if its own parts are real.
fn complex_parts(term: Term) -> Option<Terms> {
    let mut needs_real_parts = false;
    term.walk(|part| {
        let is_complex = |inner: Term| inner.functions() & Function::IMAGINARY_BIT != 0;
        let is_root = !part.exponent().is_integer() && is_complex(part.base());
        needs_real_parts |=
            is_root || (is_complex(part) && matches!(part.function(), Some(Function::Abs | Function::Log)));
        is_complex(part)
    });
    algebra::cartesian(term, &|part| !needs_real_parts || part.is_real()).map(Terms::from_iter)
}

fn replace(term: Term, old: Term, new: Term) -> Option<Term> {
    let (old, new) = match (old.as_call(Function::List), new.as_call(Function::List)) {
        (Some(old), Some(new)) => (old.len() == new.len()).then_some((old, new))?,
        (None, None) if old.is_symbol() && leaves_branch_unknown(term, old, new) => return None,
        (None, None) if old.is_symbol() => return Some(term.substitute(old, new)),
        (None, None) => (&[old][..], &[new][..]),
        _ => return None,
    };
    Some(term.replace(|part| old.iter().position(|own| *own == part).map(|position| new[position])))
}

pub(super) fn replace_powers(term: Term, x: Term, unit: Term, new: Term) -> Term {
    let (base, step) = (unit.base(), unit.exponent());
    let whole_ratio = |a: Term, b: Term| {
        let ratio = a / b;
        Some(if ratio.as_number().is_some() { ratio } else { algebra::together(ratio) })
            .filter(|ratio| ratio.is_integer())
    };
    term.replace(|part| match part.exponent() {
        _ if part.is_free_of(x) => Some(part),
        _ if part.base() != base => None,
        exponent if step.is_free_of(x) => whole_ratio(exponent, step).map(|times| new.pow(times)),
        exponent => {
            let times = whole_ratio(exponent.derivative(x), step.derivative(x))?;
            let rest = algebra::expand(exponent - times * step);
            rest.is_free_of(x).then(|| base.pow(rest) * new.pow(times))
        }
    })
}
