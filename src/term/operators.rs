//! Arithmetic operators on terms, and on a term and a whole number.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Number, Term};

impl Add for Term {
    type Output = Term;

    fn add(self, other: Term) -> Term {
        Term::sum_of(&[self, other])
    }
}

impl Sub for Term {
    type Output = Term;

    fn sub(self, other: Term) -> Term {
        match (self.as_number(), other.as_number()) {
            (Some(a), Some(b)) => Term::number(a - b),
            _ => Term::sum_of(&[self, -other]),
        }
    }
}

impl Mul for Term {
    type Output = Term;

    fn mul(self, other: Term) -> Term {
        Term::product_of(&[self, other])
    }
}

impl Div for Term {
    type Output = Term;

    fn div(self, other: Term) -> Term {
        Term::product_of(&[self, other.recip()])
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        self.as_number().map_or_else(|| self.scale(&Number::whole(-1)), |number| Term::number(-number))
    }
}

macro_rules! with_integer {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator<i64> for Term {
            type Output = Term;

            fn $method(self, other: i64) -> Term {
                self.$method(Term::integer(other))
            }
        }
    )*};
}

with_integer!(Add add, Sub sub, Mul mul, Div div);
