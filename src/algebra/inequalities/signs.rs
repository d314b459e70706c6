//! Sets of signs, and their arithmetic.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use num_complex::Complex64;

/// What a value may be: negative, zero, positive, or off the real line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NEGATIVE: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const POSITIVE: Signs = Signs(4);
    pub const NOT_REAL: Signs = Signs(8);
    pub const NOT_POSITIVE: Signs = Signs(3);
    pub const NOT_NEGATIVE: Signs = Signs(6);
    pub const REAL: Signs = Signs(7);
    pub const NONZERO: Signs = Signs(13);
    pub const ANY: Signs = Signs(15);

    pub fn of_value(value: Complex64) -> Signs {
        value.re.partial_cmp(&0.0).filter(|_| value.im == 0.0).map_or(Signs::NOT_REAL, Signs::from)
    }

    pub fn is_within(self, other: Signs) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn allows(self, other: Signs) -> bool {
        self.0 & other.0 != 0
    }

    /// How the value compares with zero, if that is settled.
    pub fn ordering(self) -> Option<Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().find(|&ordering| self == ordering.into())
    }

    /// The same signs for a value whose modulus is taken.
    pub fn modulus(self) -> Signs {
        (self & Signs::ZERO) | Signs::POSITIVE
    }

    fn combine(self, other: Signs, single: fn(Signs, Signs) -> Signs) -> Signs {
        let members = |set: Signs| [1, 2, 4, 8].map(Signs).into_iter().filter(move |&member| set.allows(member));
        members(self).flat_map(|a| members(other).map(move |b| single(a, b))).fold(Signs(0), Signs::bitor)
    }
}

impl From<Ordering> for Signs {
    fn from(ordering: Ordering) -> Signs {
        Signs(1 << (ordering as i8 + 1))
    }
}

impl BitAnd for Signs {
    type Output = Signs;

    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;

    fn not(self) -> Signs {
        Signs(!self.0 & Signs::ANY.0)
    }
}

impl Neg for Signs {
    type Output = Signs;

    fn neg(self) -> Signs {
        self * Signs::NEGATIVE
    }
}

impl Add for Signs {
    type Output = Signs;

    fn add(self, other: Signs) -> Signs {
        self.combine(other, |a, b| match (a, b) {
            (Signs::NOT_REAL, Signs::NOT_REAL) => Signs::ANY,
            (Signs::NOT_REAL, _) | (_, Signs::NOT_REAL) => Signs::NOT_REAL,
            (Signs::ZERO, only) | (only, Signs::ZERO) => only,
            _ if a == b => a,
            _ => Signs::REAL,
        })
    }
}

impl Mul for Signs {
    type Output = Signs;

    fn mul(self, other: Signs) -> Signs {
        self.combine(other, |a, b| match (a, b) {
            (Signs::ZERO, _) | (_, Signs::ZERO) => Signs::ZERO,
            (Signs::NOT_REAL, Signs::NOT_REAL) => Signs::NONZERO,
            (Signs::NOT_REAL, _) | (_, Signs::NOT_REAL) => Signs::NOT_REAL,
            _ if a == b => Signs::POSITIVE,
            _ => Signs::NEGATIVE,
        })
    }
}
