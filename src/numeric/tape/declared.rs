//! Calls of declared functions on a tape.
//!
//! Their derivatives are the declared ones. Their values come from tapes of their own, or else an arbitrary number
//! stands in: a function of the arguments' values with no symmetry, so that only equal calls share it.

use std::rc::Rc;

use super::{Op, Slot, Tape};
use crate::numeric::arithmetic::{Ball, Real};
use crate::numeric::points::{Random, Reach};
use crate::term::{Fact, Term, Terms, View, portable_hash};

/// How deep the values of functions may rest on those of others.
const MAX_DEPTH: usize = 12;

/// What declared functions are on a tape, where their arguments hold symbols.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Values {
    /// Their true values, where they have any.
    #[default]
    True,
    /// Arbitrary numbers. What holds for those holds for the true values too.
    Arbitrary,
}

/// One call of a declared function.
pub struct Call {
    /// The call, in terms that the tape can compile outside any binder.
    term: Term,
    pub source: Source,
}

pub enum Source {
    Formula(Rc<Formula>),
    /// An arbitrary function, chosen by this seed.
    StandIn(u64),
}

/// The value of a function, as a tape whose first slots are inputs.
pub struct Formula {
    pub tape: Tape,
    /// The place of the argument that each input takes.
    pub inputs: Vec<usize>,
    pub result: Slot,
}

impl Formula {
    /// Constant arguments are written into the formula, which may choose a simpler form for them.
    fn of(name: &str, args: &[Term], depth: usize) -> Option<Formula> {
        let mut tape = Tape::for_size(16);
        tape.depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        let inputs: Vec<usize> = (0..args.len()).filter(|&place| args[place].has_symbols()).collect();
        let mut args = Terms::from_slice(args);
        for &place in &inputs {
            args[place] = Term::symbol(&format!("#{place}"));
            tape.compile(args[place]);
        }
        let result = tape.compile(Term::named_as_written(name, &args).fact(Fact::Value)?);
        (tape.has_true_values() && tape.symbols.len() == inputs.len()).then_some(Formula { tape, inputs, result })
    }
}

impl Tape {
    /// A call whose arguments are compiled. Those for which `is_bound` holds mean nothing outside their binder.
    pub fn declared(&mut self, name: &str, args: &[Term], slots: Vec<Slot>, is_bound: impl Fn(Term) -> bool) -> Slot {
        let mut outside = Terms::from_slice(args);
        for (arg, &slot) in outside.iter_mut().zip(&slots).filter(|(arg, _)| is_bound(**arg)) {
            *arg = Term::symbol(&format!("#at{slot}"));
            self.compiled.insert(*arg, slot);
        }
        let wants_value = self.values == Values::True || !args.iter().any(|arg| arg.has_symbols());
        let source = match wants_value.then(|| Formula::of(name, args, self.depth)).flatten() {
            Some(formula) => Source::Formula(Rc::new(formula)),
            None => Source::StandIn(portable_hash((name, args.len()))),
        };
        self.calls.push(Call { term: Term::named_as_written(name, &outside), source });
        let list = self.list(slots);
        self.push(Op::Declared { list, call: self.calls.len() - 1 })
    }

    /// The derivative of a call by the argument in `place`.
    pub fn declared_slope(&mut self, call: usize, place: usize) -> Slot {
        let term = self.calls[call].term;
        match (term.fact(Fact::Slope(place)), term.view()) {
            (Some(slope), _) => self.compile(slope),
            // A derivative that is not declared is one more arbitrary function.
            (None, View::Named(name, args)) if self.values == Values::Arbitrary => {
                let slots = args.iter().map(|&arg| self.compile(arg)).collect();
                self.declared(&format!("{name}'{place}"), args, slots, |_| false)
            }
            (None, _) => self.share(Op::Opaque),
        }
    }

    pub fn is_stand_in(&self, op: Op) -> bool {
        matches!(op, Op::Declared { call, .. } if matches!(self.calls[call].source, Source::StandIn(_)))
    }

    /// Whether an arbitrary number stands for some declared function.
    pub fn has_arbitrary_numbers(&self) -> bool {
        self.calls.iter().any(|call| matches!(call.source, Source::StandIn(_)))
    }

    /// Whether every slot holds the value of its term.
    pub fn has_true_values(&self) -> bool {
        let has_integral = self.ops.iter().any(|op| matches!(op, Op::Integral { .. }));
        !(self.has_stand_in || has_integral || self.is_opaque() || self.has_arbitrary_numbers())
    }

    /// Whether an arbitrary number reaches one of these operations with branches, and so decides their region.
    pub fn branches_on_arbitrary_number(&self, branching: &[Slot]) -> bool {
        let mut is_reached = Vec::with_capacity(self.ops.len());
        for &op in &self.ops {
            is_reached.push(self.is_stand_in(op) || self.operands(op).iter().any(|&operand| is_reached[operand]));
        }
        branching.iter().any(|&slot| is_reached[slot])
    }
}

/// The value of the arbitrary function with this seed. It is real for real arguments, and takes both signs.
pub fn stand_in<R: Real>(seed: u64, args: &[Ball<R>], zero: &Ball<R>) -> Ball<R> {
    let mut random = Random(seed);
    let mut weight = || zero.float(random.size(Reach::Near) / 4.0);
    let mixed = args.iter().fold(weight().neg(), |sum, arg| sum.add(&arg.mul(&weight())));
    let wave = mixed.div(&mixed.mul(&mixed).add(&weight()));
    wave.mul(&zero.float(3.0)).add(&weight())
}
