//! Function calls in normal form: parity, exact values, and a function of its own inverse.

use super::Function::{self, *};
use super::{Constant, Number, Parity, Term, View, budget};

impl Term {
    /// `function(self)`.
    pub fn apply(self, function: Function) -> Term {
        Term::call(function, &[self])
    }

    /// The indefinite integral, not yet carried out.
    pub fn integral(self, variable: Term) -> Term {
        Term::call(Integral, &[self, variable])
    }

    pub fn list(items: &[Term]) -> Term {
        Term::call(List, items)
    }

    /// `function(args)`, for a number of arguments that the function takes.
    pub fn call(function: Function, args: &[Term]) -> Term {
        let simpler = match (function, args) {
            (List, _) => None,
            (Substitute, [body, variable, value]) if !body.has(Integral) => Some(body.substitute(*variable, *value)),
            (Atan2, &[y, x]) => angle_of_point(y, x),
            (_, [argument]) => unary(function, *argument),
            _ => None,
        };
        simpler.unwrap_or_else(|| Term::intern(View::Call(function, args)))
    }
}

fn unary(function: Function, u: Term) -> Option<Term> {
    match function {
        Sqrt => return Some(u.sqrt()),
        Exp => return Some(u.exp()),
        Cot if u.apply(Cos).is_zero() => return Some(Term::integer(0)),
        Cot | Sec | Csc | Coth | Sech | Csch => return Some(u.apply(function.reciprocal()?).recip()),
        _ => {}
    }
    if u.coefficient().is_negative() {
        match function.parity() {
            Parity::Odd => return Some(-(-u).apply(function)),
            Parity::Even => return Some((-u).apply(function)),
            Parity::Neither => {}
        }
    }
    exact_value(function, u).or_else(|| undo_inverse(function, u))
}

fn undo_inverse(function: Function, u: Term) -> Option<Term> {
    match (function, u.view()) {
        (Log, _) if u.base().view() == View::Constant(Constant::E) => Some(u.exponent()).filter(|v| v.is_real()),
        (Abs, View::Call(Abs, _)) => Some(u),
        (_, View::Call(inner, [v])) if inner.undoes() == Some(function) => Some(*v),
        (_, View::Call(inner, [v])) if inner.undoes()?.reciprocal() == Some(function) => Some(v.recip()),
        _ => None,
    }
}

fn exact_value(function: Function, u: Term) -> Option<Term> {
    match function {
        Abs | Sign if u.is_zero() => return Some(u),
        Abs => return u.sign().map(|sign| u * sign.as_i64()),
        Sign if u.has_symbols() && u.may_vanish_on_an_interval() => return None,
        Sign => return u.sign().map(|sign| Term::integer(sign.as_i64())),
        _ if u.symbol_bits() != 0 => return None,
        _ => {}
    }
    match (function, u.as_i64()) {
        (Floor, _) => Some(Term::number(u.as_number()?.floor())),
        (Log | Acosh | Asech, Some(1)) | (Sinh | Tanh | Asinh | Atanh, Some(0)) => Some(Term::integer(0)),
        (Cosh, Some(0)) => Some(Term::integer(1)),
        (Log | Asec | Acsc | Asech | Acsch, Some(0)) | (Atanh | Acoth, Some(1)) => Some(Term::undefined()),
        (Sin | Cos | Tan, _) => circular_value(function, twelfths_of_pi(u)?),
        (Asin, _) => arc_with_value(Sin, u, 0..=6),
        (Acos, _) => arc_with_value(Cos, u, 0..=12),
        (Atan, _) => arc_with_value(Tan, u, 0..=5),
        (Acot, _) if !u.is_zero() => arc_with_value(Tan, u.recip(), 0..=5),
        (Asec, _) => arc_with_value(Cos, u.recip(), 0..=12),
        (Acsc, _) => arc_with_value(Sin, u.recip(), 0..=6),
        _ => None,
    }
}

/// The angle of a point with constant coordinates of known signs, other than the origin.
fn angle_of_point(y: Term, x: Term) -> Option<Term> {
    let side = |u: Term| if u.is_zero() { Some(0) } else { u.sign().filter(|_| !u.has_symbols()).map(|s| s.as_i64()) };
    let pi = Term::constant(Constant::Pi);
    match (side(y)?, side(x)?) {
        (0, 0) => None,
        (up, 0) => Some(pi * up / 2),
        (_, 1) => Some((y / x).apply(Atan)),
        (-1, _) => Some((y / x).apply(Atan) - pi),
        _ => Some((y / x).apply(Atan) + pi),
    }
}

fn twelfths_of_pi(u: Term) -> Option<i64> {
    let is_multiple = u.is_zero() || u.without_coefficient().view() == View::Constant(Constant::Pi);
    (u.coefficient() * &Number::from(12)).to_i64().filter(|_| is_multiple).map(|twelfths| twelfths % 24)
}

fn circular_value(function: Function, twelfths: i64) -> Option<Term> {
    match function {
        Cos => circular_value(Sin, twelfths + 6),
        Tan => Some(circular_value(Sin, twelfths)? / circular_value(Cos, twelfths)?),
        _ => {
            let in_half_turn = twelfths.rem_euclid(12);
            // The sines of 0, 30, 45, 60 and 90 degrees are the halves of the roots of 0 to 4.
            let root = [0, 2, 3, 4, 6].iter().position(|&arc| arc == in_half_turn.min(12 - in_half_turn))?;
            let sine = Term::integer(root as i64).sqrt() / 2;
            Some(if twelfths.rem_euclid(24) < 12 { sine } else { -sine })
        }
    }
}

fn arc_with_value(function: Function, value: Term, mut twelfths: std::ops::RangeInclusive<i64>) -> Option<Term> {
    budget::spend(1);
    let arc = twelfths.find(|&arc| circular_value(function, arc) == Some(value))?;
    Some(Term::constant(Constant::Pi).scale(&Number::ratio(arc, 12)))
}
