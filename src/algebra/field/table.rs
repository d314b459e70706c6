//! The scope's table of variables and of the polynomials that fractions are products of.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::Fraction;
use crate::algebra::factoring::irreducible_factors;
use crate::algebra::integers::{IntPoly, Monomial, Var};
use crate::term::budget::{self, Exhausted};
use crate::term::{self, Term, TermMap, Terms};

/// Variables from here up are roots, so that arithmetic can tell without looking them up.
const FIRST_ROOT: u32 = Var::LIMIT / 2;
/// How many of the latest denominators are tried as divisors before a polynomial is factored in earnest.
const DENOMINATORS_TRIED: usize = 8;

/// What a variable stands for.
pub struct Kernel {
    pub term: Term,
    /// The value of the base, if the term is a power of a sum or a product, or a root of a number.
    pub base: Option<Fraction>,
    /// For a root, the power of it that is the base.
    pub index: Option<i32>,
}

/// A variable, or an interned primitive polynomial of several terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(u32);

type Factors = SmallVec<[(Atom, i32); 2]>;

/// What is known of an atom that is not a variable.
#[derive(Default)]
pub struct Entry {
    pub poly: Rc<IntPoly>,
    factors: OnceCell<Factors>,
    /// Whether the first term that was read as a multiple of this polynomial had the opposite sign.
    pub read_negated: Cell<Option<bool>>,
    pub is_hidden_zero: OnceCell<bool>,
    /// The term that it is written as, and whether that is its negation.
    pub written: OnceCell<(Term, bool)>,
    /// The same for its shortest form.
    pub collected: OnceCell<(Term, bool)>,
}

impl Entry {
    /// Whether the terms have both signs. The first is always positive.
    pub fn is_difference(&self) -> bool {
        self.poly.terms().iter().any(|term| term.1.is_negative())
    }
}

struct Table {
    /// The plain variables, and the roots.
    kernels: [Vec<Rc<Kernel>>; 2],
    plain: TermMap<Var>,
    with_bases: FxHashMap<(Term, Fraction), Var>,
    entries: Vec<Rc<Entry>>,
    atoms: FxHashMap<Rc<IntPoly>, Atom>,
    denominators: Vec<Atom>,
    powers: FxHashMap<(Atom, u32), Rc<IntPoly>>,
    quotients: FxHashMap<(Atom, Atom), Option<Atom>>,
    written_powers: FxHashMap<(Var, u32), Term>,
}

impl Default for Table {
    fn default() -> Table {
        const ROOM: usize = 14;
        Table {
            kernels: [Vec::with_capacity(ROOM), Vec::new()],
            plain: TermMap::with_capacity_and_hasher(ROOM, FxBuildHasher),
            with_bases: FxHashMap::default(),
            entries: Vec::with_capacity(ROOM),
            atoms: FxHashMap::with_capacity_and_hasher(ROOM, FxBuildHasher),
            denominators: Vec::new(),
            powers: FxHashMap::default(),
            quotients: FxHashMap::default(),
            written_powers: FxHashMap::with_capacity_and_hasher(ROOM, FxBuildHasher),
        }
    }
}

/// `job` must not use the table again.
fn with_table<R>(job: impl FnOnce(&mut Table) -> R) -> R {
    job(&mut term::local::<RefCell<Table>>().borrow_mut())
}

/// The variable that stands for `kernel`.
pub fn variable(kernel: Kernel) -> Var {
    let Some(base) = kernel.base.clone() else { return plain_variable(kernel.term) };
    with_table(|table| *table.with_bases.entry((kernel.term, base)).or_insert_with(|| add(&mut table.kernels, kernel)))
}

/// The variable that stands for `term`, related to no other.
pub fn plain_variable(term: Term) -> Var {
    let kernel = || Kernel { term, base: None, index: None };
    with_table(|table| *table.plain.entry(term).or_insert_with(|| add(&mut table.kernels, kernel())))
}

fn add(kernels: &mut [Vec<Rc<Kernel>>; 2], kernel: Kernel) -> Var {
    let is_root = kernel.index.is_some();
    let list = &mut kernels[usize::from(is_root)];
    if list.len() == FIRST_ROOT as usize {
        budget::give_up(Exhausted::Size("the algebra met more than 8,192 different subterms"));
    }
    list.push(Rc::new(kernel));
    Var(list.len() as u32 - 1 + if is_root { FIRST_ROOT } else { 0 })
}

pub fn kernel_of(var: Var) -> Rc<Kernel> {
    with_table(|table| table.kernels[usize::from(is_root(var))][(var.0 % FIRST_ROOT) as usize].clone())
}

/// The factors of a monomial, as terms.
pub fn written_powers(monomial: &Monomial) -> Terms {
    with_table(|table| {
        let power = |(var, exponent): (Var, u32)| {
            let kernel = table.kernels[usize::from(is_root(var))][(var.0 % FIRST_ROOT) as usize].term;
            if exponent == 1 {
                kernel
            } else {
                *table.written_powers.entry((var, exponent)).or_insert_with(|| kernel.powi(exponent.into()))
            }
        };
        let mut factors = Terms::new();
        monomial.powers().map(power).for_each(|factor| factors.push(factor));
        factors
    })
}

/// The powers as terms, if all are of variables that have no base.
pub fn plain_powers(powers: &[(Atom, i32)]) -> Option<Terms> {
    powers.last().filter(|last| last.0.0 < FIRST_ROOT)?;
    let mut factors = Terms::new();
    with_table(|table| {
        let kernels = powers.iter().map(|power| &table.kernels[0][power.0.0 as usize]);
        kernels.into_iter().try_for_each(|kernel| kernel.base.is_none().then(|| factors.push(kernel.term)))
    })?;
    factors.iter_mut().zip(powers).for_each(|(factor, power)| *factor = factor.powi(power.1.into()));
    Some(factors)
}

pub fn is_root(var: Var) -> bool {
    var.0 >= FIRST_ROOT
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom(var.0)
    }
}

impl Atom {
    pub(super) const FIRST: Atom = Atom(0);

    /// The atom of a primitive polynomial of several terms.
    pub(super) fn intern(poly: IntPoly) -> Atom {
        budget::spend(4 + poly.terms().len() as u64);
        with_table(|table| {
            *table.atoms.entry(Rc::new(poly)).or_insert_with_key(|poly| {
                table.entries.push(Rc::new(Entry { poly: poly.clone(), ..Entry::default() }));
                Atom(Var::LIMIT + table.entries.len() as u32 - 1)
            })
        })
    }

    pub fn as_var(self) -> Option<Var> {
        (self.0 < Var::LIMIT).then_some(Var(self.0))
    }

    pub(super) fn is_sum(self) -> bool {
        self.as_var().is_none()
    }

    pub(super) fn entry(self) -> Rc<Entry> {
        with_table(|table| table.entries[(self.0 - Var::LIMIT) as usize].clone())
    }

    pub fn poly(self) -> Rc<IntPoly> {
        self.as_var().map_or_else(|| self.entry().poly.clone(), |var| Rc::new(IntPoly::power(var, 1)))
    }

    /// A power, multiplied out.
    pub(super) fn power(self, exponent: u32) -> Rc<IntPoly> {
        if exponent == 1 {
            return self.poly();
        }
        let known = |exponent| with_table(|table| table.powers.get(&(self, exponent)).cloned());
        known(exponent).unwrap_or_else(|| {
            let base = self.poly();
            let power = Rc::new(known(exponent - 1).map_or_else(|| base.pow(exponent), |below| &*below * &*base));
            with_table(|table| table.powers.insert((self, exponent), power.clone()));
            power
        })
    }

    /// The quotient of one sum by another that is irreducible and not the same, if nothing remains.
    pub(super) fn divide(self, divisor: Atom) -> Option<Atom> {
        let entry = self.entry();
        if entry.factors.get().is_some_and(|factors| factors.iter().all(|factor| factor.0 != divisor)) {
            return None;
        }
        with_table(|table| table.quotients.get(&(self, divisor)).copied()).unwrap_or_else(|| {
            let quotient = entry.poly.divide(&divisor.poly()).map(Atom::intern);
            with_table(|table| table.quotients.insert((self, divisor), quotient));
            quotient
        })
    }

    /// Notes that this irreducible sum is a denominator, and so a likely factor of other sums.
    pub(super) fn note_denominator(self) {
        with_table(|table| {
            if !table.denominators.iter().rev().take(DENOMINATORS_TRIED).any(|&known| known == self) {
                table.denominators.push(self);
            }
        });
    }

    /// The irreducible factors of a sum, and their multiplicities.
    pub(super) fn factors(self) -> Factors {
        let entry = self.entry();
        if let Some(factors) = entry.factors.get() {
            return factors.clone();
        }
        // A factor without that variable would divide its one term, and so be a monomial.
        if entry.poly.terms().len() <= 8 && entry.poly.has_lone_variable() {
            return entry.factors.get_or_init(|| smallvec![(self, 1)]).clone();
        }
        let mut rest = IntPoly::clone(&entry.poly);
        let mut factors = Factors::new();
        if rest.terms().len() > 3 {
            let likely: Vec<Atom> =
                with_table(|table| table.denominators.iter().rev().take(DENOMINATORS_TRIED).copied().collect());
            let counted = likely.into_iter().map(|atom| (atom, rest.divide_out(&atom.poly()) as i32));
            factors.extend(counted.filter(|factor| factor.1 > 0));
        }
        for (factor, count) in irreducible_factors(rest) {
            let atom = Atom::intern(factor);
            atom.entry().factors.get_or_init(|| smallvec![(atom, 1)]);
            factors.push((atom, count as i32));
        }
        entry.factors.get_or_init(|| factors).clone()
    }
}
