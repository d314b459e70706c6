//! The kinds of function that act on the variable, by which `uses` sorts an integrand into its family.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::term::Function::{self, *};
use crate::term::{self, Term, View, budget};

/// A power of the variable whose exponent is a parameter, such as `x^n`.
const SYMBOLIC_POWER_BIT: u64 = 1 << 63;

/// The bits of a kind's name.
pub fn function_kind(name: &str) -> Option<u64> {
    let between = |first: Function, last: Function| (last.bit() << 1) - first.bit();
    Some(match name {
        "power" => SYMBOLIC_POWER_BIT,
        "circular" => between(Sin, Tan),
        "hyperbolic" => between(Sinh, Tanh),
        "inverse" => between(Asin, Acsch),
        _ => match Function::from_name(name)? {
            spelling if spelling >= Cot => spelling.reciprocal()?.bit(),
            function => function.bit(),
        },
    })
}

#[derive(Default)]
struct Known(RefCell<FxHashMap<(Term, Term), u64>>);

/// The bits of the functions whose arguments hold `x`. With none, the term is rational in `x`.
pub fn functions_acting_on(term: Term, x: Term) -> u64 {
    if term.functions() == 0 || term.is_free_of(x) {
        return 0;
    }
    let known = term::local::<Known>();
    if let Some(bits) = known.0.borrow().get(&(term, x)) {
        return *bits;
    }
    budget::spend(2);
    let own = match term.view() {
        View::Call(List, _) => 0,
        View::Call(function, _) => function.bit(),
        View::Named(..) => Function::NAMED_BIT,
        View::Power([_, exponent]) => match exponent.as_number() {
            Some(number) if number.is_integer() => 0,
            Some(_) => Sqrt.bit(),
            None if exponent.is_free_of(x) => SYMBOLIC_POWER_BIT,
            None => Exp.bit(),
        },
        _ => 0,
    };
    let bits = term.args().iter().fold(own, |bits, &arg| bits | functions_acting_on(arg, x));
    known.0.borrow_mut().insert((term, x), bits);
    bits
}
