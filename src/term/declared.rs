//! The functions that rule files declare, as terms see them: their rank, and the facts that they state of a call.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{self, Exhausted};
use super::{Constant, Function, Term, Terms, View, local};

/// How deep the formulas of declarations may call on one another.
const MAX_NESTING: usize = 200;

/// The name of the remainder of an expansion: `O(u)` is at most a multiple of `u`.
pub const ORDER: &str = "O";

/// What a declaration may state of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// A simpler term with the same value; undefined at a pole.
    Exact,
    /// The derivative by the argument in this place: as declared, or else that of the value.
    Slope(usize),
    /// A formula from which to compute its value.
    Value,
    /// Any term, if it is real.
    Real,
    /// Any term, if it is positive.
    Positive,
    /// Any term, if it is zero nowhere.
    NeverZero,
    /// The list of the terms that are zero at its branch points, and negative on its cuts.
    Cuts,
    /// The list of the terms that are zero at its poles.
    Poles,
    /// The list of the terms at whose values 0, -1, -2, ... it has poles.
    IntegerPoles,
    /// The list of the phases of the waves that it keeps making far out.
    Phases,
    /// The list of the terms near whose zeros it passes from one level to another.
    Transitions,
    /// An expansion; see [`Term::expansion`].
    Near,
}

/// The formulas of one declaration.
pub trait Formulas: Send + Sync {
    fn work_out(&self, fact: Fact, call: Term) -> Option<Term>;
}

/// One function, for one number of arguments.
#[derive(Clone)]
pub struct Declaration {
    pub arity: usize,
    /// Its bits in [`Term::functions`]: its rank, and what it lacks.
    pub bits: u64,
    pub is_impulse: bool,
    pub formulas: Arc<dyn Formulas>,
}

/// How a function is written. The readers and printers know the meaning of these texts.
pub struct Notation {
    pub call: String,
    pub spellings: Vec<String>,
    pub typeset: String,
}

/// The functions that a set of rules knows.
#[derive(Default)]
pub struct Declarations {
    pub by_name: FxHashMap<String, Vec<Declaration>>,
    /// In the order of their declaration.
    pub notations: Vec<Arc<Notation>>,
    /// The names of the functions that rules define with no declaration.
    pub defined: FxHashSet<String>,
}

thread_local! {
    static IN_FORCE: RefCell<Option<Arc<Declarations>>> = const { RefCell::new(None) };
    static NESTING: Cell<usize> = const { Cell::new(0) };
}

impl Declarations {
    /// Runs `job` with these in force, or with none. A term must stay under the declarations that it was made under.
    pub fn enforce<R>(declarations: Option<&Arc<Declarations>>, job: impl FnOnce() -> R) -> R {
        struct Restore(Option<Arc<Declarations>>);
        impl Drop for Restore {
            fn drop(&mut self) {
                IN_FORCE.set(self.0.take());
            }
        }
        let _restore = Restore(IN_FORCE.replace(declarations.cloned()));
        job()
    }

    pub fn in_force() -> Arc<Declarations> {
        IN_FORCE.with_borrow(Clone::clone).unwrap_or_default()
    }

    pub fn get(&self, name: &str, arity: usize) -> Option<&Declaration> {
        self.by_name.get(name)?.iter().find(|declaration| declaration.arity == arity)
    }
}

fn look_up<R>(name: &str, arity: usize, read: impl FnOnce(&Declaration) -> R) -> Option<R> {
    IN_FORCE.with_borrow(|declarations| declarations.as_ref()?.get(name, arity).map(read))
}

/// The bits that a call of this function has by its name.
pub(super) fn bits_of(name: &str, arity: usize) -> u64 {
    let own = look_up(name, arity, |declaration| declaration.bits);
    Function::NAMED_BIT | own.unwrap_or(Function::UNDEFINED_BIT | Function::VALUELESS_BIT)
}

#[derive(Default)]
struct Known(RefCell<FxHashMap<(Fact, Term), Option<Term>>>);

impl Term {
    /// A call of a function that is not elementary, or the exact value that its declaration gives for it.
    pub fn named(name: &str, args: &[Term]) -> Term {
        let call = Term::named_as_written(name, args);
        call.fact(Fact::Exact).unwrap_or(call)
    }

    /// The call itself, even where it has an exact value.
    pub fn named_as_written(name: &str, args: &[Term]) -> Term {
        Term::intern(View::Named(name, args))
    }

    /// What the declaration of the function at the top states of this call.
    pub fn fact(self, fact: Fact) -> Option<Term> {
        self.answer(fact, self)
    }

    /// The items of a fact that is a list; none if it is not stated.
    pub fn listed(self, fact: Fact) -> Terms {
        self.fact(fact).map_or_else(Terms::new, |list| Terms::from_slice(list.args()))
    }

    /// Terms of which one is zero at each declared pole of this call.
    pub fn pole_factors(self) -> Terms {
        let sine = |u: Term| (Term::constant(Constant::Pi) * u).apply(Function::Sin);
        self.listed(Fact::Poles).into_iter().chain(self.listed(Fact::IntegerPoles).into_iter().map(sine)).collect()
    }

    /// The argument, if this is a call of a function that is declared to be Dirac's impulse.
    pub fn as_impulse(self) -> Option<Term> {
        let View::Named(name, &[u]) = self.view() else { return None };
        look_up(name, 1, |declaration| declaration.is_impulse)?.then_some(u)
    }

    /// This call in simpler functions, with about `terms` terms and a remainder [`ORDER`], as the argument in `place`
    /// tends to `point`. An infinite point is `oo` times a direction of modulus 1.
    pub fn expansion(self, place: usize, point: Term, terms: usize) -> Option<Term> {
        self.answer(Fact::Near, Term::list(&[self, Term::integer(place as i64), point, Term::integer(terms as i64)]))
    }

    fn answer(self, fact: Fact, question: Term) -> Option<Term> {
        struct Leave;
        impl Drop for Leave {
            fn drop(&mut self) {
                NESTING.set(NESTING.get() - 1);
            }
        }
        let View::Named(name, args) = self.view() else { return None };
        let formulas = look_up(name, args.len(), |declaration| declaration.formulas.clone())?;
        let known = local::<Known>();
        if let Some(&found) = known.0.borrow().get(&(fact, question)) {
            return found;
        }
        let _leave = (NESTING.set(NESTING.get() + 1), Leave);
        if NESTING.get() > MAX_NESTING {
            budget::give_up(Exhausted::Size("the formulas of a declared function call one another without end"));
        }
        let found = formulas.work_out(fact, question).or_else(|| match fact {
            Fact::Slope(place) => self.slope_of_value(place),
            _ => None,
        });
        // Assumptions that are made later may still show a sign.
        if found.is_some() || !matches!(fact, Fact::Real | Fact::Positive | Fact::Near) {
            known.0.borrow_mut().insert((fact, question), found);
        }
        found
    }

    fn slope_of_value(self, place: usize) -> Option<Term> {
        let (general, symbol) = self.with_fresh_argument(place)?;
        let slope = general.fact(Fact::Value)?.derivative(symbol);
        let is_worked_out = slope.functions() & (Function::Derivative.bit() | Function::UNDEFINED_BIT) == 0;
        is_worked_out.then(|| slope.substitute(symbol, self.args()[place]))
    }

    /// The term with its value for each declared function of elementary rank, such as `max` and `heaviside`.
    pub fn in_built_in_functions(self) -> Term {
        const NOT_ELEMENTARY: u64 =
            Function::SPECIAL_BIT | Function::HYPERGEOMETRIC_BIT | Function::APPELL_BIT | Function::VALUELESS_BIT;
        if self.functions() & Function::NAMED_BIT == 0 {
            return self;
        }
        self.replace(|part| match part.view() {
            _ if part.functions() & Function::NAMED_BIT == 0 => Some(part),
            View::Named(name, args) if bits_of(name, args.len()) & NOT_ELEMENTARY == 0 => {
                let args: Terms = args.iter().map(|arg| arg.in_built_in_functions()).collect();
                Term::named_as_written(name, &args).fact(Fact::Value)
            }
            _ => None,
        })
    }

    /// This call with a new symbol for the argument in `place`, and that symbol.
    pub fn with_fresh_argument(self, place: usize) -> Option<(Term, Term)> {
        let View::Named(name, args) = self.view() else { return None };
        // No assumption can name such a symbol.
        let mut candidates = (0..).map(|serial: usize| Term::symbol(&format!("#{serial}")));
        let symbol = candidates.find(|&symbol| !self.contains(symbol))?;
        let mut args = Terms::from_slice(args);
        args[place] = symbol;
        Some((Term::named_as_written(name, &args), symbol))
    }
}
