//! Running a tape at a point, at any precision.

use std::ops::Range;

use num_complex::Complex64;

use super::declared::{Formula, Source, stand_in};
use super::{Op, Primitive, Slot, Tape};
use crate::numeric::arithmetic::{Ball, Big, Bound, Double, Real, roots};
use crate::term::{Number, budget};

/// The precisions, in bits, of machine floats and of double-doubles.
pub const FLOAT_BITS: usize = 53;
pub const DOUBLE_BITS: usize = 101;
/// Enough for the largest exact number.
const MAX_BITS: usize = 1 << 19;
/// A value that is still undefined at this precision is taken to be undefined.
const UNDEFINED_BITS: usize = 800;
/// A value that may be zero is taken as zero if its error is this many bits below the cube of every value on the
/// way to it. The cube allows for differences such as `sin(h) - h`.
const ZERO_MARGIN: f64 = 40.0;

/// What is known of one value, whatever the precision. Sizes are binary logarithms.
#[derive(Clone, Copy)]
pub struct Reading {
    pub value: Complex64,
    pub size: f64,
    pub error: f64,
    pub is_nonzero: bool,
    pub is_real: bool,
    pub is_negative: bool,
    /// Whether it is too large to be an exponent.
    pub is_huge: bool,
}

impl Reading {
    pub fn is_known(&self) -> bool {
        self.error < f64::INFINITY
    }
}

/// The results of a run.
pub trait Results {
    fn read(&self, slot: Slot) -> Reading;
    /// The size of the least value that is surely not zero, or of 1 if that is less.
    fn least_size(&self) -> f64;

    /// The error below which a value that may be zero is taken as zero.
    fn zero_threshold(&self) -> f64 {
        3.0 * self.least_size() - ZERO_MARGIN
    }
}

/// A change that takes the value of an operation with branches to another sheet.
#[derive(Clone, Copy)]
pub enum Monodromy {
    /// Turns a root by this numerator over this denominator of a full turn.
    Turn(i64, i64),
    Shift(f64),
    /// Shifts the logarithm of the base of a power whose exponent is in this slot.
    ShiftLogarithm(Slot, f64),
}

pub struct Machine<R: Real> {
    values: Vec<Ball<R>>,
    zero: Ball<R>,
    /// The constants before this slot have their values.
    primed: Slot,
    /// The machines for the values of the tape's declared functions.
    inner: Vec<Machine<R>>,
}

impl<R: Real> Machine<R> {
    pub fn new(bits: usize) -> Self {
        Machine::around(Ball::zero(bits))
    }

    fn around(zero: Ball<R>) -> Self {
        Machine { values: Vec::new(), zero, primed: 0, inner: Vec::new() }
    }

    #[inline]
    pub fn value(&self, slot: Slot) -> &Ball<R> {
        &self.values[slot]
    }

    /// Makes the value in `slot` stand for every value within `radius` of it.
    pub fn widen(&mut self, slot: Slot, radius: f64) {
        self.values[slot].error = radius.into();
    }

    /// Computes `slots`, given those before them.
    pub fn run(&mut self, tape: &Tape, point: &[f64], slots: Range<Slot>) {
        budget::spend(1 + slots.len() as u64 / 8);
        if self.values.len() < tape.ops.len() {
            self.values.resize(tape.ops.len(), self.zero.clone());
        }
        for slot in slots.clone() {
            if slot >= self.primed || tape.varies[slot] {
                self.step(tape, point, slot);
            }
        }
        self.primed = self.primed.max(slots.end);
    }

    /// Computes every slot, on the sheet that `monodromies` select.
    fn run_on_sheet(&mut self, tape: &Tape, point: &[f64], monodromies: &[(Slot, Monodromy)]) {
        let mut done = 0;
        for &(slot, monodromy) in monodromies {
            self.run(tape, point, done..slot + 1);
            done = slot + 1;
            let (value, zero) = (&self.values[slot], &self.zero);
            self.values[slot] = match monodromy {
                Monodromy::Turn(1, 2) => value.neg(),
                Monodromy::Turn(part, whole) => {
                    value.mul(&zero.rational(&Number::ratio(2 * part, whole)).mul(&zero.pi()).times_i().exp())
                }
                Monodromy::Shift(shift) => value.add(&zero.float(shift)),
                Monodromy::ShiftLogarithm(exponent, shift) => {
                    value.mul(&self.values[exponent].mul(&zero.float(shift)).exp())
                }
            };
        }
        self.run(tape, point, done..tape.ops.len());
    }

    #[inline]
    fn step(&mut self, tape: &Tape, point: &[f64], slot: Slot) {
        let (values, zero) = (&mut self.values[..], &self.zero);
        values[slot] = match tape.ops[slot] {
            Op::Add(a, b) => values[a].add(&values[b]),
            Op::Mul(a, b) => values[a].mul(&values[b]),
            Op::WholePower { factors: [a, b], .. } => values[a as Slot].mul(&values[b as Slot]),
            Op::Neg(a) => values[a].neg(),
            Op::Bound(a) => values[a].clone(),
            Op::Input(index) => zero.float(point[index]),
            Op::Number(number) => zero.rational(number.coefficient()),
            Op::Pi => zero.pi(),
            Op::I => zero.float(1.0).times_i(),
            Op::Undefined | Op::Opaque => zero.unknown(),
            Op::Power(base, exponent) => values[base].pow(&values[exponent]),
            Op::Tanh { sinh, .. } => values[sinh].div(&values[sinh + 1]),
            Op::Atan2(y, x) => values[y].atan2(&values[x]),
            Op::Apply(primitive, u) => return apply(primitive, values, u, slot),
            Op::Integral { list } => zero.float(2.0 + (list as f64).sin()),
            Op::Root { list, index: 0 } => {
                let coefficients: Vec<_> = tape.lists[list].iter().map(|&slot| values[slot].clone()).collect();
                let roots = roots(&coefficients).unwrap_or_else(|| vec![zero.unknown(); coefficients.len() - 1]);
                return values[slot..slot + roots.len()].clone_from_slice(&roots);
            }
            Op::Root { .. } => return,
            Op::Declared { .. } | Op::Kernel { .. } => return self.call(tape, slot),
        };
    }

    #[inline(never)]
    fn call(&mut self, tape: &Tape, slot: Slot) {
        let args: Vec<_> = tape.operands(tape.ops[slot]).iter().map(|&arg| self.values[arg].clone()).collect();
        self.values[slot] = match tape.ops[slot] {
            _ if !args.iter().all(Ball::is_known) => self.zero.unknown(),
            Op::Kernel { kernel, .. } => kernel.value(&args, &self.zero),
            Op::Declared { call, .. } => match &tape.calls[call].source {
                Source::StandIn(seed) => stand_in(*seed, &args, &self.zero),
                Source::Formula(formula) => {
                    self.inner.resize_with(tape.calls.len(), || Machine::around(self.zero.clone()));
                    self.inner[call].evaluate(formula, &args)
                }
            },
            _ => return,
        };
    }

    fn evaluate(&mut self, formula: &Formula, args: &[Ball<R>]) -> Ball<R> {
        let length = formula.tape.ops.len();
        self.values.resize(length, self.zero.clone());
        self.values.iter_mut().zip(&formula.inputs).for_each(|(input, &place)| *input = args[place].clone());
        self.run(&formula.tape, &[], formula.inputs.len()..length);
        self.values[formula.result].clone()
    }
}

fn apply<R: Real>(primitive: Primitive, values: &mut [Ball<R>], u: Slot, slot: Slot) {
    let u = &values[u];
    values[slot] = match primitive {
        Primitive::Recip => u.recip(),
        Primitive::Sqrt => u.sqrt(),
        Primitive::Exp => u.exp(),
        Primitive::Log => u.log(),
        Primitive::Asin => u.asin(),
        Primitive::Atan => u.atan(),
        Primitive::Asinh => u.asinh(),
        Primitive::Acosh => u.acosh(),
        Primitive::Atanh => u.atanh(),
        Primitive::Abs => u.abs(),
        Primitive::Sign => u.sign(),
        Primitive::SignOrZero => u.sign_or_zero(),
        Primitive::Floor => u.floor(),
        Primitive::RealPart => u.real_part(),
        Primitive::Sin | Primitive::Sinh => {
            let (sine, cosine) = if primitive == Primitive::Sin { u.sin_cos() } else { u.sinh_cosh() };
            values[slot + 1] = cosine;
            sine
        }
        Primitive::Cos | Primitive::Cosh => return,
    };
}

impl<R: Real> Results for Machine<R> {
    fn read(&self, slot: Slot) -> Reading {
        let ball = &self.values[slot];
        Reading {
            value: ball.centre(),
            size: ball.size.bits(),
            error: ball.error.bits(),
            is_nonzero: ball.is_nonzero(),
            is_real: ball.is_real(),
            is_negative: ball.is_negative(),
            is_huge: ball.is_huge(),
        }
    }

    fn least_size(&self) -> f64 {
        let mut least = R::Bound::from(1.0);
        for ball in &self.values {
            if ball.size < least && ball.is_nonzero() {
                least = ball.size;
            } else if ball.error > 0.0.into() && ball.size + ball.error < R::Bound::VANISHING.times(1e9) {
                // A value has underflowed, and may be any size below that.
                return R::Bound::VANISHING.bits();
            }
        }
        least.bits()
    }
}

/// A tape's machines, one for each kind of precision.
pub struct Machines {
    pub float: Machine<f64>,
    double: Machine<Double>,
    big: Option<(usize, Machine<Big>)>,
}

impl Machines {
    pub fn new() -> Machines {
        Machines { float: Machine::new(FLOAT_BITS), double: Machine::new(DOUBLE_BITS), big: None }
    }

    /// Runs the whole tape with at least `bits` of precision.
    pub fn run(&mut self, tape: &Tape, point: &[f64], bits: usize) -> &dyn Results {
        self.run_on_sheet(tape, point, bits, &[])
    }

    /// The same, on the sheet that `monodromies` select.
    pub fn run_on_sheet(
        &mut self,
        tape: &Tape,
        point: &[f64],
        bits: usize,
        monodromies: &[(Slot, Monodromy)],
    ) -> &dyn Results {
        let length = tape.ops.len() as u64;
        if bits <= FLOAT_BITS {
            self.float.run_on_sheet(tape, point, monodromies);
            return &self.float;
        }
        if bits <= DOUBLE_BITS {
            budget::spend(length / 2);
            self.double.run_on_sheet(tape, point, monodromies);
            return &self.double;
        }
        self.big.take_if(|(own, _)| *own != bits);
        let (_, big) = self.big.get_or_insert_with(|| (bits, Machine::new(bits)));
        budget::spend(length * (1 + bits as u64 / 512));
        big.run_on_sheet(tape, point, monodromies);
        big
    }
}

/// The precision to try after `bits` left an error `excess` bits too large; infinite if a value was unknown.
pub fn next_precision(bits: usize, excess: f64) -> Option<usize> {
    if bits == FLOAT_BITS {
        return Some(DOUBLE_BITS);
    }
    let next = match excess < MAX_BITS as f64 {
        true => bits + (excess.max(0.0) as usize + 32).max(bits / 2),
        false if bits < UNDEFINED_BITS && !excess.is_finite() => bits * 5 / 2,
        false => return None,
    };
    (next <= MAX_BITS).then(|| next.next_multiple_of(64))
}

/// Whether nothing is to be told from the run at a fair cost: a value is out of range, or a series has lost every digit.
pub fn overflows(tape: &Tape, results: &dyn Results) -> bool {
    let is_lost = |(slot, op): (Slot, &Op)| {
        matches!(op, Op::Declared { .. })
            && Some(results.read(slot)).is_some_and(|own| !own.is_nonzero && own.error > 0.0 && own.is_known())
    };
    is_out_of_range(tape, results) || tape.ops.iter().enumerate().any(is_lost)
}

/// Whether some exponential is out of the range of every precision, or a declared function out of reach, so that nothing can be told from the run.
pub fn is_out_of_range(tape: &Tape, results: &dyn Results) -> bool {
    let is_known = |slot: &Slot| results.read(*slot).is_known();
    tape.ops.iter().enumerate().any(|(slot, op)| match *op {
        Op::Declared { list, .. } => !is_known(&slot) && tape.lists[list].iter().all(is_known),
        Op::Apply(Primitive::Exp | Primitive::Sinh, exponent) | Op::Power(_, exponent) => {
            results.read(exponent).is_huge
        }
        _ => false,
    })
}
