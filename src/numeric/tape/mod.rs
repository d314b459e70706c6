//! A straight-line program of numeric operations, in which each result is computed once.

pub mod compile;
pub mod declared;
pub mod differentiate;
pub mod machine;
pub mod residues;
pub mod sheets;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use self::declared::{Call, Source, Values};
use super::kernels::Kernel;
use crate::term::budget::{self, Exhausted};
use crate::term::{Term, TermMap, Terms};

const MAX_SLOTS: usize = 4_000_000;

/// The position of an operation on the tape, and of its result.
pub type Slot = usize;

/// A function of one argument that the machine computes directly.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Primitive {
    Recip,
    Sqrt,
    Exp,
    Log,
    Asin,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Abs,
    Sign,
    /// The sign of a real term that may be zero along an interval.
    SignOrZero,
    Floor,
    RealPart,
    /// Also fills the next slot, which holds `Cos`.
    Sin,
    Cos,
    /// Also fills the next slot, which holds `Cosh`.
    Sinh,
    Cosh,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    /// The coordinate of the point at this index of [`Tape::symbols`].
    Input(usize),
    Number(Term),
    Pi,
    I,
    Undefined,
    /// Something with a meaning but no numeric definition.
    Opaque,
    /// The value of a bound symbol, in a slot of its own so that it can be a variable of differentiation.
    Bound(Slot),
    Neg(Slot),
    Add(Slot, Slot),
    Mul(Slot, Slot),
    /// The base to a whole power above 1, computed as the product of two lower powers.
    WholePower {
        base: Slot,
        exponent: u32,
        factors: [u32; 2],
    },
    Power(Slot, Slot),
    Apply(Primitive, Slot),
    /// Not left as a quotient, whose derivative would cancel badly.
    Tanh {
        argument: Slot,
        sinh: Slot,
    },
    Atan2(Slot, Slot),
    /// One root of the polynomial whose coefficients are this entry of [`Tape::lists`]. The first fills them all.
    Root {
        list: usize,
        index: usize,
    },
    /// An indefinite integral, whose value at any one point is arbitrary. The entry of [`Tape::lists`] holds
    /// the integrand, the variable and the other free symbols.
    Integral {
        list: usize,
    },
    /// This entry of [`Tape::calls`], whose arguments are that of [`Tape::lists`].
    Declared {
        list: usize,
        call: usize,
    },
    /// A numeric kernel, whose arguments are this entry of [`Tape::lists`].
    Kernel {
        list: usize,
        kernel: Kernel,
    },
}

#[derive(Default)]
pub struct Tape {
    pub ops: Vec<Op>,
    /// Whether each slot depends on the point.
    pub varies: Vec<bool>,
    pub lists: Vec<Vec<Slot>>,
    pub symbols: Terms,
    /// Whether a sample function stands in for one with no definition.
    pub has_stand_in: bool,
    pub calls: Vec<Call>,
    pub values: Values,
    /// In how many values of declared functions this tape lies. Only such a tape may call on kernels.
    pub(super) depth: usize,
    /// The slots of terms outside any binder.
    pub(super) compiled: TermMap<Slot>,
    /// Repeated derivatives grow exponentially unless sums and products are shared too. Otherwise that only costs time.
    pub(super) shares_arithmetic: bool,
    shared: FxHashMap<Op, Slot>,
    powers: FxHashMap<(Slot, u32), Slot>,
}

impl Tape {
    /// A tape with room for terms of about this size and their derivative.
    pub fn for_size(size: u32) -> Tape {
        let size = size.min(2000) as usize + 8;
        Tape {
            ops: Vec::with_capacity(2 * size),
            varies: Vec::with_capacity(2 * size),
            compiled: TermMap::with_capacity_and_hasher(size, FxBuildHasher),
            shared: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
            powers: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
            ..Tape::default()
        }
    }

    #[inline]
    pub fn operands(&self, op: Op) -> SmallVec<[Slot; 2]> {
        match op {
            Op::Input(_) | Op::Number(_) | Op::Pi | Op::I | Op::Undefined | Op::Opaque => SmallVec::new(),
            Op::Bound(a) | Op::Neg(a) | Op::Apply(_, a) | Op::Tanh { argument: a, .. } => smallvec![a],
            Op::Add(a, b) | Op::Mul(a, b) | Op::Power(a, b) | Op::Atan2(a, b) => SmallVec::from_buf([a, b]),
            Op::WholePower { base, .. } => smallvec![base],
            Op::Root { list, .. } | Op::Integral { list } | Op::Declared { list, .. } | Op::Kernel { list, .. } => {
                SmallVec::from_slice(&self.lists[list])
            }
        }
    }

    #[inline]
    pub fn push(&mut self, op: Op) -> Slot {
        let varies = match op {
            Op::Input(_) => true,
            Op::Number(_) => false,
            Op::Neg(a) | Op::Apply(_, a) | Op::WholePower { base: a, .. } => self.varies[a],
            Op::Add(a, b) | Op::Mul(a, b) => self.varies[a] || self.varies[b],
            _ => self.operands(op).iter().any(|&operand| self.varies[operand]),
        };
        if self.ops.len() == MAX_SLOTS {
            budget::give_up(Exhausted::Size("a check needs more than 4,000,000 operations"));
        }
        self.ops.push(op);
        self.varies.push(varies);
        self.ops.len() - 1
    }

    /// Pushes `op` unless it has been shared before.
    pub fn share(&mut self, op: Op) -> Slot {
        self.shared.get(&op).copied().unwrap_or_else(|| {
            let slot = self.push(op);
            self.shared.insert(op, slot);
            slot
        })
    }

    pub fn list(&mut self, slots: Vec<Slot>) -> usize {
        self.lists.push(slots);
        self.lists.len() - 1
    }

    pub fn integer(&mut self, value: i64) -> Slot {
        self.compile(Term::integer(value))
    }

    fn arithmetic(&mut self, op: Op) -> Slot {
        if !self.shares_arithmetic {
            return self.push(op);
        }
        budget::spend(2);
        self.share(op)
    }

    pub fn neg(&mut self, a: Slot) -> Slot {
        self.arithmetic(Op::Neg(a))
    }

    pub fn add(&mut self, a: Slot, b: Slot) -> Slot {
        self.arithmetic(Op::Add(a, b))
    }

    /// The sum of two values, where `None` is zero.
    pub fn sparse_sum(&mut self, a: Option<Slot>, b: Option<Slot>) -> Option<Slot> {
        a.zip(b).map(|(a, b)| self.add(a, b)).or(a).or(b)
    }

    pub fn sub(&mut self, a: Slot, b: Slot) -> Slot {
        let opposite = self.neg(b);
        self.add(a, opposite)
    }

    pub fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        self.arithmetic(Op::Mul(a, b))
    }

    pub fn div(&mut self, a: Slot, b: Slot) -> Slot {
        let reciprocal = self.apply(Primitive::Recip, b);
        self.mul(a, reciprocal)
    }

    pub fn apply(&mut self, primitive: Primitive, a: Slot) -> Slot {
        let (first, second) = match primitive {
            Primitive::Sin | Primitive::Cos => (Primitive::Sin, Primitive::Cos),
            Primitive::Sinh | Primitive::Cosh => (Primitive::Sinh, Primitive::Cosh),
            _ => return self.share(Op::Apply(primitive, a)),
        };
        let slot = self.share(Op::Apply(first, a));
        if slot + 1 == self.ops.len() {
            self.push(Op::Apply(second, a));
        }
        slot + usize::from(primitive == second)
    }

    /// `base^exponent` for a positive exponent, from the lower powers that the tape has or will share.
    pub fn whole_power(&mut self, base: Slot, exponent: u32) -> Slot {
        if exponent == 1 {
            return base;
        }
        if let Some(&known) = self.powers.get(&(base, exponent)) {
            return known;
        }
        budget::spend(1);
        let factors = [exponent / 2, exponent - exponent / 2].map(|lower| self.whole_power(base, lower) as u32);
        let slot = self.push(Op::WholePower { base, exponent, factors });
        self.powers.insert((base, exponent), slot);
        slot
    }

    /// Whether anything on the tape has no numeric definition.
    pub fn is_opaque(&self) -> bool {
        self.shared.contains_key(&Op::Opaque)
    }

    fn has_branches(&self, slot: Slot) -> bool {
        use Primitive::*;
        self.varies[slot]
            && match self.ops[slot] {
                Op::Apply(primitive, _) => !matches!(primitive, Recip | Exp | Sin | Cos | Sinh | Cosh),
                Op::Declared { call, .. } => match &self.calls[call].source {
                    Source::Formula(formula) => formula.tape.has_branches_below(formula.result),
                    Source::StandIn(_) => false,
                },
                Op::Kernel { kernel, list } => !kernel.is_entire(self.lists[list].len()),
                op => matches!(op, Op::Power(..) | Op::Atan2(..)),
            }
    }

    /// Whether the value in `slot` depends on an operation with branches.
    pub fn has_branches_below(&self, slot: Slot) -> bool {
        !self.branching(slot, slot).is_empty()
    }

    /// The operations with branches, in order, that bear on the value in `slot` or on whether that in
    /// `also_finite` is finite. With none, an identity that holds near one point holds everywhere.
    pub fn branching(&self, slot: Slot, also_finite: Slot) -> Vec<Slot> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        enum Need {
            Nothing,
            Finiteness,
            Value,
        }
        let mut needs = vec![Need::Nothing; slot.max(also_finite) + 1];
        needs[also_finite] = Need::Finiteness;
        needs[slot] = Need::Value;
        let mut found = Vec::new();
        for slot in (0..needs.len()).rev().filter(|&slot| self.varies[slot]) {
            let (op, need) = (self.ops[slot], needs[slot]);
            if need == Need::Value && self.has_branches(slot) {
                found.push(slot);
            }
            let passes_on = matches!(op, Op::Add(..) | Op::Mul(..) | Op::Neg(_));
            let mut raise =
                |operand: Slot| needs[operand] = needs[operand].max(if passes_on { need } else { Need::Value });
            match op {
                _ if need == Need::Nothing => {}
                Op::Add(a, b) | Op::Mul(a, b) => [a, b].into_iter().for_each(raise),
                Op::Neg(a) | Op::Apply(_, a) | Op::WholePower { base: a, .. } => raise(a),
                _ => self.operands(op).into_iter().for_each(raise),
            }
        }
        found.reverse();
        found
    }
}
