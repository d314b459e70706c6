//! Running a tape exactly, modulo a prime, by Gonnet's signature functions ("Determining equivalence of expressions in
//! random polynomial time", 1984).
//!
//! Exponentials and circular functions keep their addition laws. Every other function is an unknown of its own. So a
//! residue of zero shows an identity whatever the sizes of its terms, and any other residue shows nothing.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::machine::Machine;
use super::{Op, Primitive, Slot, Tape};
use crate::numeric::points::Random;
use crate::term::{Number, budget};

/// The whole numbers modulo a prime, among which -1 has a square root.
#[derive(Clone, Copy)]
struct Field {
    prime: u64,
    i: u64,
}

/// Values live modulo a prime `4*q + 1`, and exponents modulo the prime `q`.
const VALUES: Field = Field { prime: 576_460_752_303_432_533, i: 165_941_760_790_055_742 };
const EXPONENTS: Field = Field { prime: 144_115_188_075_858_133, i: 4_462_675_514_516_620 };
const FIELDS: [Field; 2] = [VALUES, EXPONENTS];

/// A value in each of [`FIELDS`].
type Residue = [u64; 2];

impl Field {
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b) % self.prime
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime - b)
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    fn recip(self, a: u64) -> Option<u64> {
        let prime = self.prime as i64;
        (a != 0).then(|| (a as i64).extended_gcd(&prime).x.rem_euclid(prime) as u64)
    }

    fn halve(self, a: u64) -> u64 {
        (a + a % 2 * self.prime) / 2
    }

    fn number(self, number: &Number) -> Option<u64> {
        let [above, below] = [number.numerator(), number.denominator()].map(|whole| modulo(&whole, self.prime));
        if below == 1 { Some(above) } else { Some(self.mul(above, self.recip(below)?)) }
    }
}

fn modulo(whole: &Number, modulus: u64) -> u64 {
    match whole.to_i64() {
        Some(small) => small.rem_euclid(modulus as i64) as u64,
        None => whole.to_big().numer().mod_floor(&BigInt::from(modulus)).to_u64().unwrap_or(0),
    }
}

/// An arbitrary value that depends on `keys` alone.
fn unknown(keys: &[u64]) -> Residue {
    let mut random = Random(keys.iter().fold(0, |mixed, key| Random(mixed ^ key).bits()));
    FIELDS.map(|field| random.bits() % field.prime)
}

/// An exponent within an exponent has no field of its own, so there the exponential is an unknown.
fn exp(u: Residue) -> Residue {
    let e = VALUES.pow(unknown(&[])[0], 4);
    [VALUES.pow(e, u[1]), unknown(&[u[0]])[1]]
}

fn both(each: impl Fn(Field, usize) -> Option<u64>) -> Option<Residue> {
    Some([each(VALUES, 0)?, each(EXPONENTS, 1)?])
}

/// The hyperbolic sine or cosine.
fn hyperbolic(u: Residue, is_odd: bool) -> Option<Residue> {
    let growing = exp(u);
    both(|field, at| {
        let falling = field.recip(growing[at])?;
        Some(field.halve(if is_odd { field.sub(growing[at], falling) } else { field.add(growing[at], falling) }))
    })
}

fn apply(primitive: Primitive, u: Residue) -> Option<Residue> {
    let times_i = |u: Residue| both(|field, at| Some(field.mul(u[at], field.i)));
    match primitive {
        Primitive::Recip => both(|field, at| field.recip(u[at])),
        Primitive::Exp => Some(exp(u)),
        Primitive::Sinh | Primitive::Cosh => hyperbolic(u, primitive == Primitive::Sinh),
        Primitive::Cos => hyperbolic(times_i(u)?, false),
        Primitive::Sin => times_i(hyperbolic(times_i(u)?, true)?).and_then(|v| both(|f, at| Some(f.sub(0, v[at])))),
        other => Some(unknown(&[other as u64, u[0]])),
    }
}

/// The residue of every slot at one random point.
pub struct Residues(Vec<Residue>);

impl Residues {
    /// `None` if the tape divides by an exact zero.
    pub fn of(tape: &Tape) -> Option<Residues> {
        budget::spend(tape.ops.len() as u64);
        let mut values: Vec<Residue> = Vec::with_capacity(tape.ops.len());
        for (slot, &op) in tape.ops.iter().enumerate() {
            let product = |a: Slot, b: Slot| both(|field, at| Some(field.mul(values[a][at], values[b][at])));
            let value = match op {
                Op::Number(number) => both(|field, _| field.number(number.coefficient())),
                Op::I => Some(FIELDS.map(|field| field.i)),
                Op::Pi => Some(unknown(&[u64::MAX])),
                Op::Undefined | Op::Opaque => None,
                Op::Bound(a) => Some(values[a]),
                Op::Neg(a) => both(|field, at| Some(field.sub(0, values[a][at]))),
                Op::Add(a, b) => both(|field, at| Some(field.add(values[a][at], values[b][at]))),
                Op::Mul(a, b) => product(a, b),
                Op::WholePower { factors: [a, b], .. } => product(a as Slot, b as Slot),
                Op::Power(base, exponent) => match tape.ops[exponent] {
                    Op::Number(whole) if whole.is_integer() => both(|field, at| {
                        let base = Some(values[base][at]).filter(|&base| base != 0)?;
                        Some(field.pow(base, modulo(whole.coefficient(), field.prime - 1)))
                    }),
                    _ => Some(unknown(&[values[base][0], values[exponent][0], 0])),
                },
                Op::Apply(primitive, u) => apply(primitive, values[u]),
                Op::Tanh { sinh, .. } => {
                    both(|field, at| Some(field.mul(values[sinh][at], field.recip(values[sinh + 1][at])?)))
                }
                // An unknown that is related to no other is right for any operation.
                _ => Some(unknown(&[u64::MAX, slot as u64])),
            };
            values.push(value?);
        }
        Some(Residues(values))
    }

    pub fn is_zero(&self, slot: Slot) -> bool {
        self.0[slot][0] == 0
    }

    /// Whether none of the slots before `end` divides by zero or takes its logarithm, though their values may be out of
    /// range. `machine` has run the tape. The slots before `given` are taken to have values wherever they matter.
    pub fn show_defined(&self, tape: &Tape, machine: &Machine<f64>, given: Slot, end: Slot) -> bool {
        use Primitive::*;
        // A residue proves a sum not to be zero only if no unknown in it can hide a relation.
        let (mut is_plain, mut is_nonzero) = (Vec::with_capacity(end), Vec::with_capacity(end));
        (0..end).all(|slot| {
            let op = tape.ops[slot];
            let is_own_plain = match op {
                Op::Apply(primitive, _) => matches!(primitive, Recip | Exp | Sin | Cos | Sinh | Cosh),
                Op::Input(_) | Op::Number(_) | Op::Neg(_) | Op::Add(..) | Op::Mul(..) | Op::WholePower { .. } => true,
                _ => false,
            };
            is_plain.push(is_own_plain && tape.operands(op).iter().all(|&operand| is_plain[operand]));
            let by_form = match op {
                Op::Apply(Exp | Recip, _) => true,
                Op::Mul(a, b) => is_nonzero[a] && is_nonzero[b],
                Op::Neg(a) | Op::Apply(Sqrt, a) | Op::Power(a, _) | Op::WholePower { base: a, .. } => is_nonzero[a],
                _ => false,
            };
            is_nonzero.push(by_form || machine.value(slot).is_nonzero() || (is_plain[slot] && !self.is_zero(slot)));
            match op {
                Op::Apply(Recip | Log, u) | Op::Power(u, _) => {
                    is_nonzero[u] && (slot < given || !tape.has_branches_below(u))
                }
                Op::Apply(Atan | Atanh, u) => machine.value(slot).is_known() || is_plain[u],
                Op::Apply(..) | Op::Tanh { .. } => true,
                _ => is_own_plain || machine.value(slot).is_known(),
            }
        })
    }
}
