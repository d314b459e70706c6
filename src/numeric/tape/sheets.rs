//! The sheets of a function with branches: every value that analytic continuation can give it at one point.
//!
//! Each region of the real domain continues to some sheet. So an identity that holds on all of them at one random
//! point holds in every region, however narrow. Roots take each of their values in turn. Logarithms and inverse
//! functions have infinitely many, and are shifted by a random amount instead, which asks for even more. So is `floor`;
//! `abs` and `sign` take both signs.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::machine::Monodromy;
use super::{Op, Primitive, Slot, Tape};
use crate::numeric::points::{Random, Reach};

/// Past this many, sampling the domain is cheaper.
const MAX_SHEETS: i64 = 32;
/// Two arguments are taken as proportional if their ratios at two points agree this well.
const SAME_RATIO: f64 = 1e-11;

/// The changes to principal values that select one sheet, in the order of the tape.
pub type Sheet = SmallVec<[(Slot, Monodromy); 8]>;

#[derive(Clone, Copy)]
enum Kind {
    /// A root of this index.
    Root(i64),
    Logarithm,
    /// A power with the exponent in this slot.
    Power(Slot),
    Inverse,
    /// The modulus or the sign of a real term, which change sign as the square root of its square does.
    Modulus,
    /// The real part of a term that has no branches, in the derivative of a modulus.
    RealPart,
}

/// An operation with branches.
pub struct Branch {
    slot: Slot,
    kind: Kind,
    pub argument: Slot,
}

impl Branch {
    /// `None` for a function that is not analytic.
    pub fn at(tape: &Tape, slot: Slot) -> Option<Branch> {
        let (kind, argument) = match tape.ops[slot] {
            Op::Apply(Primitive::Sqrt, u) => (Kind::Root(2), u),
            Op::Apply(Primitive::Log, u) => (Kind::Logarithm, u),
            Op::Apply(Primitive::Abs | Primitive::Sign | Primitive::SignOrZero, u) => {
                (Kind::Modulus, Some(u).filter(|&u| !tape.has_branches_below(u))?)
            }
            Op::Apply(Primitive::RealPart, u) => (Kind::RealPart, Some(u).filter(|&u| !tape.has_branches_below(u))?),
            Op::Apply(_, u) | Op::Atan2(u, _) => (Kind::Inverse, u),
            Op::Power(base, exponent) => match tape.ops[exponent] {
                Op::Number(number) => (Kind::Root(number.coefficient().to_small().filter(|n| n.0 == 1)?.1), base),
                _ => (Kind::Power(exponent), base),
            },
            _ => return None,
        };
        Some(Branch { slot, kind, argument })
    }

    /// The value around whose zeros it winds, given that of its argument; `None` if it is not analytic there.
    pub fn winding(&self, argument: Complex64) -> Option<Complex64> {
        match self.kind {
            Kind::Modulus | Kind::RealPart if argument.im != 0.0 => None,
            Kind::Modulus => Some(argument * argument),
            _ => Some(argument),
        }
    }

    fn index(&self) -> Option<i64> {
        match self.kind {
            Kind::Root(index) => Some(index),
            Kind::Modulus => Some(2),
            _ => None,
        }
    }
}

pub struct Sheets {
    /// Each branch, with the first of those whose argument is a positive multiple of its own. They wind together.
    branches: Vec<(Branch, usize)>,
    /// For each such first branch, the number of windings after which its roots repeat.
    periods: Vec<i64>,
    pub count: i64,
}

impl Sheets {
    /// `arguments` holds each branch's [`Branch::winding`] at two random points.
    pub fn new(tape: &Tape, branches: Vec<Branch>, arguments: &[Vec<Complex64>; 2]) -> Option<Sheets> {
        let is_proportional = |a: usize, b: usize| {
            let [first, second] = arguments.each_ref().map(|values| values[a] / values[b]);
            let is_constant = (first - second).l1_norm() < SAME_RATIO * first.re && first.im == 0.0;
            // Arguments that have branches themselves may be proportional on one sheet only.
            is_constant && [a, b].iter().all(|&index| !tape.has_branches_below(branches[index].argument))
        };
        let leaders: Vec<usize> = (0..branches.len())
            .map(|own| {
                let is_alike = |&other: &usize| {
                    (branches[other].argument == branches[own].argument && arguments[0][other] == arguments[0][own])
                        || is_proportional(other, own)
                };
                (0..own).find(is_alike).unwrap_or(own)
            })
            .collect();
        let mut periods = vec![1; branches.len()];
        for (branch, &leader) in branches.iter().zip(&leaders) {
            if let Some(index) = branch.index() {
                periods[leader] =
                    Some(num_integer::lcm(periods[leader], index.min(MAX_SHEETS + 1))).filter(|&n| n <= MAX_SHEETS)?;
            }
        }
        let count = periods.iter().try_fold(1, |count, period| Some(count * period).filter(|&n| n <= MAX_SHEETS))?;
        Some(Sheets { branches: branches.into_iter().zip(leaders).collect(), periods, count })
    }

    /// The sheet with this number, which is below `count`.
    pub fn get(&self, number: i64) -> Sheet {
        let shift = |seed: usize| Random(seed as u64).size(Reach::Near) / 4.0;
        let monodromy = |(branch, leader): &(Branch, usize)| match branch.kind {
            Kind::RealPart => None,
            Kind::Root(_) | Kind::Modulus => {
                let index = branch.index()?;
                let windings = number / self.periods[..*leader].iter().product::<i64>() % self.periods[*leader];
                (windings % index != 0).then_some(Monodromy::Turn(windings % index, index))
            }
            Kind::Logarithm => Some(Monodromy::Shift(shift(*leader))),
            Kind::Power(exponent) => Some(Monodromy::ShiftLogarithm(exponent, shift(*leader))),
            Kind::Inverse => Some(Monodromy::Shift(shift(self.branches.len() + branch.slot))),
        };
        self.branches.iter().filter_map(|own| Some((own.0.slot, monodromy(own)?))).collect()
    }
}
