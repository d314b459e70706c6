//! The named constants, and the bits by which a term records what it holds.

use serde::{Deserialize, Serialize};

use super::Function;

/// A named constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub enum Constant {
    I,
    Pi,
    E,
    /// `oo`, meaningful only as a bound or a limit.
    Infinity,
    EulerGamma,
    Catalan,
}

impl Constant {
    pub fn name(self) -> &'static str {
        match self {
            Constant::I => "I",
            Constant::Pi => "pi",
            Constant::E => "e",
            Constant::Infinity => "oo",
            Constant::EulerGamma => "euler_gamma",
            Constant::Catalan => "catalan",
        }
    }

    pub fn from_name(name: &str) -> Option<Constant> {
        use Constant::*;
        [I, Pi, E, Infinity, EulerGamma, Catalan].into_iter().find(|c| c.name() == name)
    }
}

impl Function {
    /// This function's bit in [`super::Term::functions`].
    pub const fn bit(self) -> u64 {
        1 << self as u32
    }

    /// The bit for a power whose exponent is not a number, such as `exp(x)` or `x^n`.
    pub const GENERAL_POWER_BIT: u64 = Function::Exp.bit();
    /// The bit for a power whose exponent is a fraction.
    pub const RADICAL_BIT: u64 = Function::Sqrt.bit();
    /// The bit for a function that is known by its name: a declared one, or one with no definition.
    pub const NAMED_BIT: u64 = 1 << 62;
    /// The bit for the constant `I`.
    pub const IMAGINARY_BIT: u64 = 1 << 61;
    /// The bit for the constant `oo`.
    pub const INFINITY_BIT: u64 = 1 << 60;
    /// The bits for declared functions of each rank above the elementary.
    pub const SPECIAL_BIT: u64 = 1 << 55;
    pub const HYPERGEOMETRIC_BIT: u64 = 1 << 56;
    pub const APPELL_BIT: u64 = 1 << 57;
    /// The bit for a named function that has no value.
    pub const VALUELESS_BIT: u64 = 1 << 58;
    /// The bit for a named function that has neither a value nor a derivative.
    pub const UNDEFINED_BIT: u64 = 1 << 59;
}
