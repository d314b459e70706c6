//! One case of the parameters: the signs that a computation has relied on.
//!
//! Every question of sign that the assumptions leave open is answered at one witness point, and the answer is
//! recorded, so the result holds wherever the recorded signs do.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::f64::consts::PI;

use num_complex::Complex64;

use crate::algebra::{Condition, Point, Region, Signs, cartesian, divisors, expand, factor, square_root_parts};
use crate::numeric::{is_zero, sign_of, value_at};
use crate::term::Function::{self, *};
use crate::term::{Constant, Fact, Number, Term, TermMap, Terms, View};

pub struct Case {
    /// A value for each parameter.
    pub witness: Point,
    /// What was assumed, and after it what has been relied on.
    region: RefCell<Region>,
    assumed: usize,
    /// The signs so far, each with the number of conditions that it rests on.
    settled: RefCell<TermMap<(Ordering, usize)>>,
    /// The symbols in which a value is continued analytically, so that no inequality binds them.
    pub continued: RefCell<Terms>,
}

impl Case {
    pub fn new(witness: Point, assumed: &Region) -> Case {
        let (settled, continued) = Default::default();
        Case { witness, region: RefCell::new(assumed.clone()), assumed: assumed.conditions.len(), settled, continued }
    }

    /// Where everything that has been relied on holds.
    pub fn region(&self) -> Region {
        self.region.borrow().clone()
    }

    pub fn value(&self, term: Term) -> Option<Complex64> {
        value_at(term, &self.witness)
    }

    /// The value at the witness, if it is real. An infinite bound has one too.
    pub fn real(&self, term: Term) -> Option<f64> {
        real_at(term, &self.witness)
    }

    pub fn proves(&self, condition: Condition) -> bool {
        self.region.borrow().implies(condition)
    }

    pub fn simplified(&self, term: Term) -> Term {
        self.region.borrow().simplified(term)
    }

    pub fn is_continued(&self, term: Term) -> bool {
        self.continued.borrow().iter().any(|&symbol| !term.is_free_of(symbol))
    }

    pub fn rely_on(&self, condition: Condition) {
        self.region.borrow_mut().conditions.push(condition);
    }

    /// How a real term compares with zero. If that depends on the parameters, it becomes a condition.
    pub fn sign(&self, term: Term) -> Option<Ordering> {
        if !term.has_symbols() {
            return if is_zero(term) { Some(Ordering::Equal) } else { Some(sign_of(term)?.as_i64().cmp(&0)) };
        }
        if let Some(known) = self.settled.borrow().get(&term) {
            return Some(known.0);
        }
        let plain = self.simplified(term);
        let sign = if is_zero(plain) { Ordering::Equal } else { self.sign_by_witness(plain)? };
        self.settled.borrow_mut().insert(term, (sign, self.region.borrow().conditions.len()));
        Some(sign)
    }

    fn sign_by_witness(&self, term: Term) -> Option<Ordering> {
        let Some(value) = self.value(term) else { return self.region.borrow().signs(term).ordering() };
        let sign = Signs::of_value(value).ordering().filter(|sign| sign.is_ne())?;
        let condition = Condition::sign(term, sign.into());
        if !self.proves(condition) && self.attempt(|| self.rely_on_parts(term)).is_none() {
            self.rely_on(condition);
        }
        Some(sign)
    }

    /// Records the signs of simpler terms that fix the sign of `term`, if there are such.
    fn rely_on_parts(&self, term: Term) -> Option<()> {
        let sign = |part: Term| self.sign(part).map(|_| ());
        match term.view() {
            View::Product(factors) => factors.iter().copied().try_for_each(sign),
            View::Power(&[base, exponent]) if exponent.as_number().is_some_and(Number::is_even) => {
                self.real(base).and_then(|_| self.nonzero(base))
            }
            View::Power(&[base, exponent]) if exponent.is_integer() || self.real(base)? > 0.0 => sign(base),
            View::Call(Abs, &[u]) => self.nonzero(u),
            View::Call(Sign | Sinh | Tanh | Atan | Asinh, &[u]) => sign(u),
            View::Call(Log, &[u]) => sign(u - 1).and_then(|()| sign(u)),
            View::Call(Tan, &[u]) => sign(u.apply(Sin) / u.apply(Cos)),
            View::Call(wave @ (Sin | Cos), &[u]) => {
                let arc = if wave == Sin { u } else { u + pi() / 2 };
                let turns = Some((self.real(arc)? / PI).floor()).filter(|turns| turns.abs() < 1e6)? as i64;
                sign(arc - pi() * turns).and_then(|()| sign(arc - pi() * (turns + 1)))
            }
            View::Sum(_) => {
                if let Some([a, b, c]) = square_root_parts(term, Term::has_symbols) {
                    self.sign(c).filter(|sign| sign.is_gt())?;
                    let are_alike = self.real(a)? * self.real(b)? >= 0.0;
                    let norm = expand(a.powi(2) - b.powi(2) * c);
                    return match self.real(norm)? > 0.0 {
                        _ if are_alike => sign(a).and_then(|()| sign(b)),
                        is_first => sign(norm).and_then(|()| sign(if is_first { a } else { b })),
                    };
                }
                let factored = factor(term);
                (!factored.distributed().is_sum()).then(|| sign(factored))?
            }
            _ => None,
        }
    }

    /// Takes a term not to be zero, unless it always is.
    pub fn nonzero(&self, term: Term) -> Option<()> {
        let term = self.simplified(term);
        if !term.has_symbols() || is_zero(term) {
            return (!is_zero(term)).then_some(());
        }
        if term.functions() & Function::IMAGINARY_BIT != 0 && term.is_sum() {
            let parts = self.cartesian(term).into_iter().flatten();
            if parts.into_iter().any(|part| self.proves(Condition::nonzero(part))) {
                return Some(());
            }
        }
        let conditions = self.region.borrow().nonzero_conditions(term);
        let has_values = conditions.iter().all(|condition| self.value(condition.term()).is_some());
        has_values.then(|| conditions.into_iter().for_each(|condition| self.rely_on(condition)))
    }

    /// Takes a constant to be defined: it divides by no zero, and keeps between the poles of its declared functions.
    pub fn defined(&self, term: Term) -> Option<()> {
        let mut poles = Terms::new();
        term.walk(|part| {
            if let View::Named(_, args) = part.view()
                && part.has_symbols()
            {
                // Another formula, such as `sin(pi*u)`, may also be zero where there is no pole.
                let is_isolated = |pole: &Term| matches!(args, &[u] if (*pole - u).as_number().is_some());
                let isolated = part.listed(Fact::Poles).into_iter().filter(is_isolated).map(|pole| pole.powi(2));
                poles.extend(part.listed(Fact::IntegerPoles).into_iter().chain(isolated).filter(|u| u.has_symbols()));
            }
            part.functions() & Function::NAMED_BIT != 0
        });
        for u in poles.into_iter().filter(|&u| u.functions() & Function::IMAGINARY_BIT == 0) {
            let below = self.real(u)?.floor().min(0.0) as i64;
            self.sign(u - below)
                .and_then(|_| if below < 0 { self.sign(u - below - 1) } else { Some(Ordering::Equal) })?;
        }
        divisors(term, &[]).into_iter().try_for_each(|divisor| self.nonzero(divisor))
    }

    /// Takes the divisors that hold whole numbers not to be zero. Another divisor may cancel, and by continuity the value
    /// still holds; but `sin(pi*n)/n` becomes 0 for every whole `n` but one.
    pub fn defined_for_whole_numbers(&self, term: Term, variables: &[Term]) -> Option<()> {
        let region = self.region();
        let is_discrete = |divisor: &Term| divisor.symbols().iter().any(|&symbol| region.bears_on_whole_number(symbol));
        divisors(term, variables).into_iter().filter(is_discrete).try_for_each(|divisor| self.nonzero(divisor))
    }

    /// The real and imaginary parts of a constant.
    pub fn cartesian(&self, term: Term) -> Option<[Term; 2]> {
        cartesian(term, &|part| part.is_real() || self.real(part).is_some())
    }

    /// How one real term compares with another. Either may be infinite.
    pub fn compare(&self, a: Term, b: Term) -> Option<Ordering> {
        if is_infinite(a) || is_infinite(b) {
            return self.real(a)?.partial_cmp(&self.real(b)?);
        }
        self.sign(a - b)
    }

    /// The sign that a term has wherever it is not zero, if that follows from the conditions so far.
    pub fn known_sign(&self, term: Term) -> Option<Ordering> {
        if let Some(sign) = sign_of(term) {
            return Some(sign.as_i64().cmp(&0));
        }
        let likely = self.real(term)?.partial_cmp(&0.0).filter(|sign| sign.is_ne() && term.has_symbols())?;
        self.proves(Condition::sign(term, Signs::from(likely) | Signs::ZERO)).then_some(likely)
    }

    /// Runs `attempt`, and forgets the conditions that it added if it fails.
    pub fn attempt<T>(&self, attempt: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.region.borrow().conditions.len();
        let result = attempt();
        if result.is_none() && self.region.borrow().conditions.len() > before {
            self.region.borrow_mut().conditions.truncate(before);
            self.settled.borrow_mut().retain(|_, known| known.1 <= before);
        }
        result
    }

    /// What has been relied on, without that which follows from the rest.
    pub fn conditions(&self) -> Vec<Condition> {
        let mut assumed = self.region();
        let own = assumed.conditions.split_off(self.assumed);
        assumed.essential(&own)
    }
}

/// Whether the term is `oo` or `-oo`.
pub fn is_infinite(term: Term) -> bool {
    term.functions() & Function::INFINITY_BIT != 0
}

pub fn real_at(term: Term, point: &[(Term, f64)]) -> Option<f64> {
    if is_infinite(term) {
        return Some(f64::INFINITY * term.sign()?.as_i64() as f64);
    }
    value_at(term, point).filter(|value| value.im == 0.0).map(|value| value.re)
}

pub fn pi() -> Term {
    Term::constant(Constant::Pi)
}
