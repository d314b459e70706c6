//! The one table of what is known of the built-in functions. Every row fills every column, and the order of the rows
//! decides only how sums and products are arranged.

use serde::{Deserialize, Serialize};

use self::Family::*;
use self::Function::*;
use self::Parity::*;
use self::Reality::*;
use self::Relation::*;
use super::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Circular,
    Hyperbolic,
    Logarithm,
    /// The inverse of a circular or hyperbolic function.
    Inverse,
    /// `atan2`.
    Angle,
    /// Not analytic.
    Piecewise,
    /// It acts on formulas, not on values.
    Operator,
    /// `Term::call` turns it into a power, so no term holds one.
    Spelling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parity {
    Odd,
    Even,
    Neither,
}

/// For which arguments a value is known to be real.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reality {
    Always,
    ForReal,
    /// For real arguments, and then it has their sign.
    WithSign,
    /// For real arguments, and then it is positive.
    Positive,
    ForPositive,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    OneOver(Function),
    Undoes(Function),
    Alone,
}

/// The derivative of a function of one argument, at that argument.
type Slope = Option<fn(Term) -> Term>;

macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arities:tt $family:ident $parity:ident $reality:ident $relation:expr,
        $breaks:tt $slope:expr;)*) => {
        /// A built-in function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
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

            pub fn family(self) -> Family {
                match self { $(Function::$variant => $family,)* }
            }

            pub fn parity(self) -> Parity {
                match self { $(Function::$variant => $parity,)* }
            }

            pub fn reality(self) -> Reality {
                match self { $(Function::$variant => $reality,)* }
            }

            fn relation(self) -> Relation {
                match self { $(Function::$variant => $relation,)* }
            }

            /// The real arguments at which it has a branch point, a kink or a jump, other than periodic ones.
            pub fn breaks(self) -> &'static [i64] {
                match self { $(Function::$variant => &$breaks,)* }
            }

            pub(super) fn slope(self) -> Slope {
                match self { $(Function::$variant => $slope,)* }
            }
        }
    };
}

functions! {
    //    name     arities family     parity  reality     relation       breaks     slope
    Sin   "sin"    [1]     Circular   Odd     ForReal     OneOver(Csc),  []         Some(|u| u.apply(Cos));
    Cos   "cos"    [1]     Circular   Even    ForReal     OneOver(Sec),  []         Some(|u| -u.apply(Sin));
    Tan   "tan"    [1]     Circular   Odd     ForReal     OneOver(Cot),  []         Some(|u| u.apply(Cos).powi(-2));
    Sinh  "sinh"   [1]     Hyperbolic Odd     WithSign    OneOver(Csch), []         Some(|u| u.apply(Cosh));
    Cosh  "cosh"   [1]     Hyperbolic Even    Positive    OneOver(Sech), []         Some(|u| u.apply(Sinh));
    Tanh  "tanh"   [1]     Hyperbolic Odd     WithSign    OneOver(Coth), []         Some(|u| u.apply(Cosh).powi(-2));
    Log   "log"    [1]     Logarithm  Neither ForPositive Alone,         [0]        Some(Term::recip);
    Asin  "asin"   [1]     Inverse    Odd     Unknown     Undoes(Sin),   [1, -1]    Some(|u| over_root(one_less(u)));
    Acos  "acos"   [1]     Inverse    Neither Unknown     Undoes(Cos),   [1, -1]    Some(|u| -over_root(one_less(u)));
    Atan  "atan"   [1]     Inverse    Odd     WithSign    Undoes(Tan),   []         Some(|u| one_more(u).recip());
    Acot  "acot"   [1]     Inverse    Odd     ForReal     Undoes(Cot),   [0]        Some(|u| -one_more(u).recip());
    Asec  "asec"   [1]     Inverse    Neither Unknown     Undoes(Sec),   [0, 1, -1] Some(|u| at_reciprocal(Acos, u));
    Acsc  "acsc"   [1]     Inverse    Odd     Unknown     Undoes(Csc),   [0, 1, -1] Some(|u| at_reciprocal(Asin, u));
    Asinh "asinh"  [1]     Inverse    Odd     WithSign    Undoes(Sinh),  []         Some(|u| over_root(one_more(u)));
    Acosh "acosh"  [1]     Inverse    Neither Unknown     Undoes(Cosh),  [1, -1]    Some(over_two_roots);
    Atanh "atanh"  [1]     Inverse    Odd     Unknown     Undoes(Tanh),  [1, -1]    Some(|u| one_less(u).recip());
    Acoth "acoth"  [1]     Inverse    Odd     Unknown     Undoes(Coth),  [0, 1, -1] Some(|u| one_less(u).recip());
    Asech "asech"  [1]     Inverse    Neither Unknown     Undoes(Sech),  [0, 1, -1] Some(|u| at_reciprocal(Acosh, u));
    Acsch "acsch"  [1]     Inverse    Odd     ForReal     Undoes(Csch),  [0]        Some(|u| at_reciprocal(Asinh, u));
    Abs   "abs"    [1]     Piecewise  Even    Always      Alone,         [0]        Some(|u| u.apply(Sign));
    Sign  "sign"   [1]     Piecewise  Odd     ForReal     Alone,         [0]        Some(|_| Term::integer(0));
    Floor "floor"  [1]     Piecewise  Neither Always      Alone,         []         Some(|_| Term::integer(0));
    Atan2 "atan2"  [2]     Angle      Neither ForReal     Alone,         []         None;
    /// `rootsum(p, body, t)`, which binds `t`.
    RootSum    "rootsum" [3]    Operator Neither Unknown  Alone,         []         None;
    /// `int(f, x)`, or `int(f, x, lower, upper)`, which binds `x`.
    Integral   "int"     [2, 4] Operator Neither Unknown  Alone,         []         None;
    /// `diff(f, x)` or `diff(f, x, n)`, not yet carried out.
    Derivative "diff"    [2, 3] Operator Neither Unknown  Alone,         []         None;
    /// `subst(f, t, value)`, waiting for the integrals in `f`. It binds `t`.
    Substitute "subst"   [3]    Operator Neither Unknown  Alone,         []         None;
    /// `branch(q, v)`: either square root of `q`, standing for `v` inside a substitution.
    /// It turns back into `v` when the variable of `q` is substituted away.
    Branch     "branch"  [2]    Operator Neither Unknown  Alone,         []         None;
    /// A list, which only rules handle.
    List       "list"    []     Operator Neither Unknown  Alone,         []         None;
    Sqrt  "sqrt"   [1]     Spelling   Neither ForPositive Alone,         [0]        None;
    Exp   "exp"    [1]     Spelling   Neither Positive    Alone,         []         None;
    Cot   "cot"    [1]     Spelling   Odd     ForReal     OneOver(Tan),  []         None;
    Sec   "sec"    [1]     Spelling   Even    ForReal     OneOver(Cos),  []         None;
    Csc   "csc"    [1]     Spelling   Odd     ForReal     OneOver(Sin),  []         None;
    Coth  "coth"   [1]     Spelling   Odd     WithSign    OneOver(Tanh), []         None;
    Sech  "sech"   [1]     Spelling   Even    Positive    OneOver(Cosh), []         None;
    Csch  "csch"   [1]     Spelling   Odd     WithSign    OneOver(Sinh), []         None;
}

fn one_less(u: Term) -> Term {
    Term::integer(1) - u.powi(2)
}

fn one_more(u: Term) -> Term {
    Term::integer(1) + u.powi(2)
}

fn over_root(square: Term) -> Term {
    square.pow(Term::ratio(-1, 2))
}

fn over_two_roots(u: Term) -> Term {
    over_root(u - 1) * over_root(u + 1)
}

/// The derivative of `function(1/u)`.
fn at_reciprocal(function: Function, u: Term) -> Term {
    function.slope().map_or_else(Term::undefined, |slope| -slope(u.recip()) / u.powi(2))
}

impl Function {
    /// The function whose value is one over this one's: `sec` for `cos`, and `cos` for `sec`.
    pub fn reciprocal(self) -> Option<Function> {
        if let OneOver(other) = self.relation() { Some(other) } else { None }
    }

    /// The function that this is the inverse of: `sec` for `asec`.
    pub fn undoes(self) -> Option<Function> {
        if let Undoes(direct) = self.relation() { Some(direct) } else { None }
    }

    /// The function that gives this one's value at the reciprocal: `acos` for `asec`.
    pub fn of_reciprocal(self) -> Option<Function> {
        let direct = self.undoes().filter(|direct| direct.family() == Spelling)?.reciprocal();
        Function::ALL.iter().copied().find(|inverse| inverse.undoes() == direct)
    }

    /// Whether it is an analytic function of one argument, which a term may hold.
    pub fn is_analytic(self) -> bool {
        matches!(self.family(), Circular | Hyperbolic | Logarithm | Inverse)
    }

    /// The bits of the functions for which `is_member` holds.
    pub fn bits_of(is_member: impl Fn(Function) -> bool) -> u64 {
        Function::ALL.iter().filter(|&&function| is_member(function)).fold(0, |bits, function| bits | function.bit())
    }
}
