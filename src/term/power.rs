//! Powers in normal form, by the laws that hold on the principal branch.

use super::{Constant, Function, Number, Sign, Term, View, radical};

impl Term {
    /// The base of a power, or the term itself.
    #[inline]
    pub fn base(self) -> Term {
        match self.view() {
            View::Power([base, _]) => *base,
            _ => self,
        }
    }

    /// The exponent of a power, or 1.
    #[inline]
    pub fn exponent(self) -> Term {
        match self.view() {
            View::Power([_, exponent]) => *exponent,
            _ => Term::integer(1),
        }
    }

    pub fn recip(self) -> Term {
        self.powi(-1)
    }

    pub fn sqrt(self) -> Term {
        self.pow(Term::ratio(1, 2))
    }

    pub fn exp(self) -> Term {
        Term::constant(Constant::E).pow(self)
    }

    #[inline]
    pub fn powi(self, exponent: i64) -> Term {
        if exponent == 1 { self } else { self.pow(Term::integer(exponent)) }
    }

    pub fn pow(self, exponent: Term) -> Term {
        if self.is_undefined() || exponent.is_undefined() {
            return Term::undefined();
        }
        if exponent.is_zero() {
            return Term::integer(1);
        }
        if exponent.is_one() || self.is_one() {
            return self;
        }
        let exponent = exponent.distributed();
        let simpler = match (self.view(), exponent.as_number()) {
            (View::Number(base), Some(power)) => radical::number_power(base, power),
            (View::Constant(Constant::E), None) => exponential(exponent),
            (_, Some(power)) if power.is_integer() => self.whole_power(exponent, power),
            (View::Product(_), Some(power)) => self.root_of_product(exponent, power),
            (View::Power([base, inner]), _) if exponents_multiply(*base, *inner) => Some(base.pow(*inner * exponent)),
            _ => None,
        };
        simpler.unwrap_or_else(|| Term::intern(View::Power(&[self, exponent])))
    }

    fn whole_power(self, exponent: Term, power: &Number) -> Option<Term> {
        match self.view() {
            View::Product(factors) => Some(Term::product(factors.iter().map(|factor| factor.pow(exponent)))),
            View::Power([base, inner]) => Some(base.pow(inner.scale(power))),
            View::Constant(Constant::I) => {
                let turns = power.to_i64()?.rem_euclid(4);
                let unit = if turns % 2 == 1 { self } else { Term::integer(1) };
                Some(if turns >= 2 { -unit } else { unit })
            }
            View::Call(Function::Abs, [inner]) if power.is_even() && inner.is_real() => Some(inner.pow(exponent)),
            View::Call(Function::Sign, [inner]) if inner.is_real() && !inner.may_vanish_on_an_interval() => {
                Some(if power.is_even() { Term::integer(1) } else { self })
            }
            View::Call(Function::Branch, [square, _]) => match power.to_i64()? {
                -1 => None,
                n if n % 2 == 0 => Some(square.powi(n / 2)),
                n => Some(square.powi(n / 2) * self.powi(n.signum())),
            },
            _ => None,
        }
    }

    /// `sqrt(4*u)` is `2*sqrt(u)`; `sqrt(2*u)` is left, being shorter than its parts.
    fn root_of_product(self, exponent: Term, power: &Number) -> Option<Term> {
        let magnitude = self.coefficient().abs();
        if magnitude.is_one() {
            return None;
        }
        let root = radical::number_power(&magnitude, power).filter(|root| root.as_number().is_some())?;
        Some(root * self.scale(&magnitude.recip()?).pow(exponent))
    }
}

/// Whether `(base^inner)^p` is `base^(inner*p)` for every `p`.
fn exponents_multiply(base: Term, inner: Term) -> bool {
    inner.as_number().is_some_and(|inner| inner.abs() < Number::ONE)
        || (base.sign() == Some(Sign::Positive) && inner.is_real())
}

/// `exp(n*log(u))` is `u^n`, by the definition of a power.
fn exponential(exponent: Term) -> Option<Term> {
    let [logarithm] = exponent.symbolic_factors() else { return None };
    let argument = logarithm.as_call(Function::Log)?[0];
    Some(argument.pow(Term::number(exponent.coefficient().clone())))
}
