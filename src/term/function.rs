//! The functions and constants that terms are made of, and their names.

/// A named constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arities:expr,)*) => {
        /// A built-in function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Function { $($(#[$doc])* $variant,)* }

        impl Function {
            pub const ALL: &[Function] = &[$(Function::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Function::$variant => $name,)* }
            }

            pub fn from_name(name: &str) -> Option<Function> {
                match name { $($name => Some(Function::$variant),)* _ => None }
            }

            /// The numbers of arguments that it takes; empty for any number.
            pub fn arities(self) -> &'static [usize] {
                match self { $(Function::$variant => &$arities,)* }
            }
        }
    };
}

functions! {
    Sin "sin" [1], Cos "cos" [1], Tan "tan" [1],
    Sinh "sinh" [1], Cosh "cosh" [1], Tanh "tanh" [1],
    Log "log" [1],
    Asin "asin" [1], Acos "acos" [1], Atan "atan" [1], Acot "acot" [1], Asec "asec" [1], Acsc "acsc" [1],
    Asinh "asinh" [1], Acosh "acosh" [1], Atanh "atanh" [1], Acoth "acoth" [1], Asech "asech" [1], Acsch "acsch" [1],
    Abs "abs" [1], Sign "sign" [1], Floor "floor" [1], Atan2 "atan2" [2],
    /// `rootsum(p, body, t)`, which binds `t`.
    RootSum "rootsum" [3],
    /// `int(f, x)`, or `int(f, x, lower, upper)`, which binds `x`.
    Integral "int" [2, 4],
    /// `diff(f, x)` or `diff(f, x, n)`, not yet carried out.
    Derivative "diff" [2, 3],
    /// `subst(f, t, value)`, waiting for the integrals in `f`. It binds `t`.
    Substitute "subst" [3],
    /// `branch(q, v)`: either square root of `q`, standing for `v` inside a substitution.
    /// It turns back into `v` when the variable of `q` is substituted away.
    Branch "branch" [2],
    /// A list, which only rules handle.
    List "list" [],
    // The rest are spellings: `Term::call` turns each into a power, so no term holds one.
    Sqrt "sqrt" [1], Exp "exp" [1],
    Cot "cot" [1], Sec "sec" [1], Csc "csc" [1], Coth "coth" [1], Sech "sech" [1], Csch "csch" [1],
}

impl Function {
    /// The function whose value is one over this one's: `sec` for `cos`, and `cos` for `sec`.
    pub fn reciprocal(self) -> Option<Function> {
        use Function::*;
        [(Sin, Csc), (Cos, Sec), (Tan, Cot), (Sinh, Csch), (Cosh, Sech), (Tanh, Coth)]
            .into_iter()
            .find_map(|(a, b)| (self == a).then_some(b).or((self == b).then_some(a)))
    }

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
