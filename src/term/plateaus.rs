//! Terms that may be zero along a whole interval, where their sign is 0 and not 1 or -1.

use super::{Family, Function, Term, View};

impl Term {
    /// Whether the form leaves this open, as those of `floor(x)` and `abs(x) - x` do.
    pub fn may_vanish_on_an_interval(self) -> bool {
        if self.functions() & (Function::Floor.bit() | Function::NAMED_BIT) != 0 {
            return true;
        }
        if self.functions() == 0 || !self.has_symbols() {
            return false;
        }
        match self.view() {
            View::Product(factors) => factors.iter().any(|factor| factor.may_vanish_on_an_interval()),
            View::Power([u, _]) | View::Call(Function::Abs | Function::Sign, [u]) => u.may_vanish_on_an_interval(),
            View::Sum(terms) if self.sign().is_some() => terms.iter().all(|term| term.may_vanish_on_an_interval()),
            // An analytic term has isolated zeros. So has one in which each symbol stands once, unless under a sign.
            _ => self.has(Function::Sign) || self.has_part(may_have_a_corner) && self.has_part(repeats_a_symbol),
        }
    }

    fn has_part(self, is_wanted: fn(Term) -> bool) -> bool {
        let mut is_found = false;
        self.walk(|part| {
            is_found = is_found || is_wanted(part);
            !is_found
        });
        is_found
    }
}

fn may_have_a_corner(term: Term) -> bool {
    match term.view() {
        View::Call(function, _) => {
            term.has_symbols() && matches!(function.family(), Family::Piecewise | Family::Inverse | Family::Angle)
        }
        View::Power([base, exponent]) => base.has_symbols() && !exponent.is_integer() && !stays_off_zero(*base),
        _ => false,
    }
}

fn stays_off_zero(term: Term) -> bool {
    term.is_sum() && term.sign().is_some() && term.args().iter().any(|summand| !summand.has_symbols())
}

fn repeats_a_symbol(term: Term) -> bool {
    let mut earlier = 0;
    term.args().iter().map(|arg| arg.symbol_bits()).any(|bits| {
        let is_repeated = earlier & bits != 0;
        earlier |= bits;
        is_repeated
    })
}
