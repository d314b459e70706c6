//! The kinds of function that act on the variable, by which `uses` sorts an integrand into its family.

use crate::term::Function::{self, *};
use crate::term::{Family, Term, View, budget};

/// A power of the variable whose exponent is a parameter, such as `x^n`.
const SYMBOLIC_POWER_BIT: u64 = 1 << 63;

/// The bits of a kind's name.
pub fn function_kind(name: &str) -> Option<u64> {
    let all = |family| Function::bits_of(|function| function.family() == family);
    Some(match name {
        "power" => SYMBOLIC_POWER_BIT,
        "special" => Function::NAMED_BIT,
        "circular" => all(Family::Circular),
        "hyperbolic" => all(Family::Hyperbolic),
        "inverse" => all(Family::Inverse),
        _ => match Function::from_name(name)? {
            spelling if spelling.family() == Family::Spelling => spelling.reciprocal().unwrap_or(spelling).bit(),
            function => function.bit(),
        },
    })
}

/// Whether some function that acts on `x` is of these kinds or has one of these names; with `only`, whether all do.
pub fn uses(term: Term, x: Term, kinds: u64, names: &[String], only: bool) -> bool {
    let used = functions_acting_on(term, x);
    let (mut inside, mut outside) = (used & kinds != 0, used & !kinds != 0);
    if used & !kinds & Function::NAMED_BIT != 0 && !names.is_empty() {
        outside = used & !kinds != Function::NAMED_BIT;
        term.walk(|part| {
            let may_act = part.functions() & Function::NAMED_BIT != 0 && !part.is_free_of(x);
            if let (View::Named(name, _), true) = (part.view(), may_act) {
                *if names.iter().any(|own| own == name) { &mut inside } else { &mut outside } = true;
            }
            may_act
        });
    }
    if only { !outside } else { inside }
}

/// Whether only roots and symbolic powers act on `x`.
pub(super) fn is_algebraic(term: Term, x: Term) -> bool {
    functions_acting_on(term, x) & !(Sqrt.bit() | SYMBOLIC_POWER_BIT) == 0
}

/// The bits of the functions whose arguments hold `x`. With none, the term is rational in `x`.
#[inline]
pub fn functions_acting_on(term: Term, x: Term) -> u64 {
    if term.functions() == 0 || term.is_free_of(x) { 0 } else { term.bits_for(x, || acting_functions(term, x)) }
}

#[inline(never)]
fn acting_functions(term: Term, x: Term) -> u64 {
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
    term.args().iter().fold(own, |bits, &arg| bits | functions_acting_on(arg, x))
}
