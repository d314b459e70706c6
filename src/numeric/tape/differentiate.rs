//! Forward-mode differentiation, which appends the derivative to the tape.
//!
//! It shares nothing with [`Term::derivative`](crate::term::Term::derivative), which rules use, so a fault in
//! one cannot hide a fault in the other.
//!
//! See Griewank and Walther, "Evaluating Derivatives", 2008.

use super::{Op, Primitive, Slot, Tape};
use crate::term::budget;

impl Tape {
    /// The derivative of `value`, `order` times, with respect to the symbol in the slot `variable`.
    pub fn derivative(&mut self, value: Slot, variable: Slot, order: i64) -> Slot {
        let one = self.integer(1);
        let mut slopes = vec![Slope::Known(None); variable];
        slopes.push(Slope::Known(Some(one)));
        let mut differentiator = Differentiator { tape: self, slopes, variable, one };
        let slope = (0..order).try_fold(value, |value, _| differentiator.of(value));
        slope.unwrap_or_else(|| self.integer(0))
    }
}

#[derive(Clone, Copy)]
enum Slope {
    Pending,
    Wanted,
    /// `None` is zero.
    Known(Option<Slot>),
}

struct Differentiator<'a> {
    tape: &'a mut Tape,
    slopes: Vec<Slope>,
    variable: Slot,
    one: Slot,
}

impl Differentiator<'_> {
    fn of(&mut self, slot: Slot) -> Option<Slot> {
        budget::spend(1 + (self.tape.ops.len() - self.slopes.len()) as u64 / 4);
        self.slopes.resize(self.tape.ops.len(), Slope::Pending);
        // Operands come earlier on the tape, so one pass back finds what is wanted, and one forward works it out.
        let slots = self.variable + 1..slot + 1;
        self.want(slot);
        for own in slots.clone().rev() {
            match (self.slopes[own], self.tape.ops[own]) {
                (Slope::Pending | Slope::Known(_), _) => {}
                (_, Op::Add(a, b) | Op::Mul(a, b)) => [a, b].into_iter().for_each(|operand| self.want(operand)),
                (_, Op::Neg(a) | Op::Apply(_, a) | Op::WholePower { base: a, .. }) => self.want(a),
                (_, op) => self.tape.operands(op).into_iter().for_each(|operand| self.want(operand)),
            }
        }
        for own in slots {
            if matches!(self.slopes[own], Slope::Wanted) {
                self.slopes[own] = Slope::Known(self.by_op(own));
            }
        }
        self.known(slot)
    }

    fn want(&mut self, slot: Slot) {
        if matches!(self.slopes[slot], Slope::Pending) {
            self.slopes[slot] = Slope::Wanted;
        }
    }

    fn known(&self, slot: Slot) -> Option<Slot> {
        match self.slopes[slot] {
            Slope::Known(slope) => slope,
            _ => None,
        }
    }

    /// `factor` times the derivative of `inner`. The factor is built only if it is needed.
    fn chain(&mut self, inner: Slot, factor: impl FnOnce(&mut Tape) -> Slot) -> Option<Slot> {
        let (slope, factor) = (self.known(inner)?, factor(self.tape));
        Some(if slope == self.one { factor } else { self.tape.mul(factor, slope) })
    }

    fn by_op(&mut self, slot: Slot) -> Option<Slot> {
        let (first, second) = match self.tape.ops[slot] {
            Op::Input(_) | Op::Number(_) | Op::Pi | Op::I | Op::Undefined | Op::Opaque => return None,
            Op::Bound(a) => return self.known(a),
            Op::Neg(a) => return self.known(a).map(|slope| self.tape.neg(slope)),
            Op::Apply(primitive, u) => return self.of_primitive(primitive, u, slot),
            Op::Add(a, b) => (self.known(a), self.known(b)),
            Op::Mul(a, b) => (self.chain(a, |_| b), self.chain(b, |_| a)),
            Op::WholePower { base, exponent, .. } => {
                return self.chain(base, |tape| {
                    let (count, lower) = (tape.integer(exponent.into()), tape.whole_power(base, exponent - 1));
                    tape.mul(count, lower)
                });
            }
            Op::Power(base, exponent) => (
                self.chain(base, |tape| {
                    let scaled = tape.mul(slot, exponent);
                    tape.div(scaled, base)
                }),
                self.chain(exponent, |tape| {
                    let logarithm = tape.apply(Primitive::Log, base);
                    tape.mul(slot, logarithm)
                }),
            ),
            Op::Tanh { argument, sinh } => {
                return self.chain(argument, |tape| {
                    let secant = tape.apply(Primitive::Recip, sinh + 1);
                    tape.whole_power(secant, 2)
                });
            }
            Op::Atan2(y, x) => {
                let (by_y, by_x) = (self.chain(y, |_| x), self.chain(x, |tape| tape.neg(y)));
                let turn = self.tape.sparse_sum(by_y, by_x)?;
                let [a, b] = [x, y].map(|side| self.tape.whole_power(side, 2));
                let norm = self.tape.add(a, b);
                return Some(self.tape.div(turn, norm));
            }
            Op::Root { list, .. } | Op::Kernel { list, .. } => return self.opaque_if_any_varies(list, 0),
            Op::Declared { list, call } => {
                return (0..self.tape.lists[list].len()).fold(None, |sum, place| {
                    let part = self.chain(self.tape.lists[list][place], |tape| tape.declared_slope(call, place));
                    self.tape.sparse_sum(sum, part)
                });
            }
            Op::Integral { list } => {
                let (integrand, variable) = (self.tape.lists[list][0], self.tape.lists[list][1]);
                (self.chain(variable, |_| integrand), self.opaque_if_any_varies(list, 2))
            }
        };
        self.tape.sparse_sum(first, second)
    }

    fn opaque_if_any_varies(&mut self, list: usize, from: usize) -> Option<Slot> {
        let varies = self.tape.lists[list][from..].iter().any(|&slot| self.known(slot).is_some());
        varies.then(|| self.tape.share(Op::Opaque))
    }

    /// The derivative of `value`, which is `primitive(u)`.
    fn of_primitive(&mut self, primitive: Primitive, u: Slot, value: Slot) -> Option<Slot> {
        use Primitive::*;
        let (slope, one) = (self.known(u)?, self.one);
        let tape = &mut *self.tape;
        let factor = match primitive {
            Floor | SignOrZero => return None,
            RealPart => return Some(tape.apply(RealPart, slope)),
            // The argument may be complex: its modulus and its direction share the relative change.
            Abs | Sign => {
                let relative = tape.div(slope, u);
                let radial = tape.apply(RealPart, relative);
                let share = if primitive == Abs { radial } else { tape.sub(relative, radial) };
                return Some(tape.mul(value, share));
            }
            Exp => value,
            Sin | Sinh => value + 1,
            Cos => tape.neg(value - 1),
            Cosh => value - 1,
            Recip => {
                let square = tape.whole_power(value, 2);
                tape.neg(square)
            }
            Log => tape.apply(Recip, u),
            Sqrt => {
                let twice = tape.share(Op::Add(value, value));
                tape.apply(Recip, twice)
            }
            Acosh => {
                let [above, below] = [tape.add(u, one), tape.sub(u, one)].map(|side| tape.apply(Sqrt, side));
                let product = tape.mul(above, below);
                tape.apply(Recip, product)
            }
            Asin | Atan | Asinh | Atanh => {
                let square = tape.whole_power(u, 2);
                let sum = if matches!(primitive, Atan | Asinh) { tape.add(one, square) } else { tape.sub(one, square) };
                let below = if matches!(primitive, Asin | Asinh) { tape.apply(Sqrt, sum) } else { sum };
                tape.apply(Recip, below)
            }
        };
        self.chain(u, |_| factor)
    }
}
