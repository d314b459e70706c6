//! The few numeric kernels from which declarations build the values of special functions.
//!
//! They work on balls, so at every precision, and add what they cut off to the error. A parameter that is within its
//! error of a whole number is taken as that number, as a value within its error of the real axis is taken as real.

mod bernoulli;
mod confluent;
mod euler_integral;
mod gamma;
mod hypergeometric;
mod lambert;
mod polylogarithm;
mod series;
mod taylor;

use super::arithmetic::{Ball, Real};
use crate::term::{Function, Term, Terms};

/// Above this precision the kernels give no value.
const MAX_BITS: f64 = 2400.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kernel {
    EulerGamma,
    Catalan,
    LogGamma,
    Polygamma,
    Zeta,
    Polylog,
    /// With this many upper parameters.
    Hypergeometric(usize),
    Bessel,
    Neumann,
    Tricomi,
    UpperGamma,
    Ein,
    Lauricella,
    Legendre,
    Lambert,
    Side,
    Choose,
}

/// Each kernel's name in a formula, and its arguments: `.` for a value, `[` for a list.
const NAMES: [(&str, &str, Kernel); 15] = [
    ("kernel_loggamma", ".", Kernel::LogGamma),
    ("kernel_polygamma", "..", Kernel::Polygamma),
    ("kernel_zeta", "..", Kernel::Zeta),
    ("kernel_polylog", "..", Kernel::Polylog),
    ("kernel_hypergeometric", "[[.", Kernel::Hypergeometric(0)),
    ("kernel_bessel", "..", Kernel::Bessel),
    ("kernel_neumann", "..", Kernel::Neumann),
    ("kernel_tricomi", "...", Kernel::Tricomi),
    ("kernel_uppergamma", "..", Kernel::UpperGamma),
    ("kernel_ein", ".", Kernel::Ein),
    ("kernel_lauricella", "..[[", Kernel::Lauricella),
    ("kernel_legendre", ".[[", Kernel::Legendre),
    ("kernel_lambert", ".", Kernel::Lambert),
    ("kernel_side", ".", Kernel::Side),
    ("kernel_choose", "...", Kernel::Choose),
];

/// Whether the value of a declared function may call `name`.
pub fn is_kernel(name: &str) -> bool {
    NAMES.iter().any(|kernel| kernel.0 == name)
}

impl Kernel {
    /// The kernel that a call names, and its arguments with the lists opened.
    pub fn called(name: &str, args: &[Term]) -> Option<(Kernel, Terms)> {
        let &(_, shape, kernel) = NAMES.iter().find(|kernel| kernel.0 == name)?;
        let lists: Vec<_> = args.iter().filter_map(|arg| arg.as_call(Function::List)).collect();
        let kernel = match (kernel, &lists[..]) {
            (Kernel::Hypergeometric(_), [upper, _]) => Kernel::Hypergeometric(upper.len()),
            (_, [exponents, bases]) if exponents.len() != bases.len() => return None,
            _ => kernel,
        };
        let kinds = args.iter().map(|arg| if arg.as_call(Function::List).is_some() { '[' } else { '.' });
        let opened = args.iter().flat_map(|arg| arg.as_call(Function::List).unwrap_or(std::slice::from_ref(arg)));
        kinds.eq(shape.chars()).then(|| (kernel, opened.copied().collect()))
    }

    /// Whether it has no branches, with this many arguments.
    pub fn is_entire(self, count: usize) -> bool {
        matches!(self, Kernel::Bessel | Kernel::Ein)
            || matches!(self, Kernel::Hypergeometric(upper) if 2 * upper < count)
    }

    pub fn value<R: Real>(self, args: &[Ball<R>], zero: &Ball<R>) -> Ball<R> {
        let value = match (self, args) {
            (Kernel::Choose, [test, right, left]) => Some(if test.is_negative() { left } else { right }.clone()),
            _ if zero.bits() > MAX_BITS || !args.iter().all(Ball::is_known) => None,
            (Kernel::Side, [z]) => Some(zero.float(z.side())),
            (Kernel::EulerGamma, []) => gamma::euler_gamma(zero),
            (Kernel::Catalan, []) => gamma::catalan(zero),
            (Kernel::LogGamma, [z]) => gamma::loggamma(z),
            (Kernel::Polygamma, [n, z]) => gamma::polygamma(n, z),
            (Kernel::Zeta, [s, a]) => gamma::zeta(s, a),
            (Kernel::Polylog, [s, z]) => polylogarithm::polylog(s, z),
            (Kernel::Hypergeometric(p), [parameters @ .., z]) => {
                hypergeometric::hypergeometric(&parameters[..p], &parameters[p..], z)
            }
            (Kernel::Bessel, [b, z]) => confluent::bessel(b, z),
            (Kernel::Neumann, [n, z]) => confluent::neumann(n, z),
            (Kernel::Tricomi, [a, b, z]) => confluent::tricomi(a, b, z),
            (Kernel::UpperGamma, [a, z]) => confluent::uppergamma(a, z),
            (Kernel::Ein, [z]) => confluent::ein(z),
            (Kernel::Lauricella, [a, c, rest @ ..]) => {
                let (exponents, bases) = rest.split_at(rest.len() / 2);
                euler_integral::lauricella(a, c, exponents, bases)
            }
            (Kernel::Legendre, [amplitude, rest @ ..]) => {
                let (exponents, moduli) = rest.split_at(rest.len() / 2);
                euler_integral::legendre(amplitude, exponents, moduli)
            }
            (Kernel::Lambert, [z]) => lambert::lambert(z),
            _ => None,
        };
        value.unwrap_or_else(|| zero.unknown())
    }
}
