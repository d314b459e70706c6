//! The arena in which terms are interned, so that equal terms are one pointer.
//!
//! This is the library's only unsafe code. A [`Term`] points into its thread's current arena, which lives until the
//! enclosing [`scope`] ends. The compiler guarantees two things, at no cost in run time:
//!
//! - Operands, names and numbers are borrowed from the handle that they were read through, and cannot outlive it.
//! - A handle is neither `Send` nor `Sync`, while a scope's job, its result and a panic's payload must be `Send`. So no
//!   handle enters or leaves a scope by those ways, or reaches a `static` or another thread.
//!
//! A handle has no lifetime of its own, so the compiler does not stop one from being kept in a `thread_local!`, or from
//! being leaked, which would make its borrows `'static`. A test lists the thread-local values, and `clippy.toml` forbids
//! leaks. A cache of terms belongs in [`local`].

mod inspect;
mod small;
mod table;

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell, RefMut};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use self::small::small_integer;
use self::table::Table;
use super::budget::{self, Exhausted};
use super::measure::{is_divisor, own_exponent, own_function_bits, written_size};
use super::{Constant, Function, Number, portable_hash, stack};

/// Deeper terms are refused, which bounds the recursion of every pass over them.
const MAX_DEPTH: u16 = 20_000;
/// Beyond this many nodes the table outgrows the processor's caches, and a new one costs several times as much.
const CACHED_NODES: usize = 100_000;
/// This many nodes take about half a gigabyte.
const MAX_NODES: usize = 3_000_000;
/// An arena that grew past this is freed after use, so that one hard line does not hold memory.
const MAX_KEPT_BYTES: usize = 1 << 20;

/// An expression in normal form. Copying and comparing cost one machine word.
#[derive(Clone, Copy)]
pub struct Term(&'static Node, PhantomData<*const ()>);

// If `Term` were `Send` or `Sync`, two of these would apply to it, and the crate would not compile.
const _: () = {
    trait StaysInItsScope<Why> {
        const HOLDS: () = ();
    }
    impl<T> StaysInItsScope<()> for T {}
    impl<T: Send> StaysInItsScope<u8> for T {}
    impl<T: Sync> StaysInItsScope<u16> for T {}
    <Term as StaysInItsScope<_>>::HOLDS
};

/// Its order of iteration differs between machines, so that must reach neither a result nor the count of work.
pub type TermMap<V> = FxHashMap<Term, V>;
pub type TermSet = FxHashSet<Term>;

/// The top of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View<'a> {
    Number(&'a Number),
    Constant(Constant),
    Symbol(&'a str),
    /// Two or more terms, no two alike. A number comes first.
    Sum(&'a [Term]),
    /// Two or more factors, no two with one base. A number comes first.
    Product(&'a [Term]),
    /// The base and the exponent.
    Power(&'a [Term; 2]),
    Call(Function, &'a [Term]),
    /// A function that is not elementary: a declared one, or one with no definition.
    Named(&'a str, &'a [Term]),
    /// The result of dividing by zero. It absorbs every term built on it.
    Undefined,
}

struct Node {
    view: View<'static>,
    args: &'static [Term],
    hash: u64,
    /// The hash without the numeric coefficient: like terms share it.
    like_hash: u64,
    /// The hash without the exponent: like factors share it.
    base_hash: u64,
    symbols: u64,
    functions: u64,
    /// The last variable that [`Term::bits_for`] was asked about, and the answer.
    bits_for: Cell<(Option<Term>, u64)>,
    size: u32,
    depth: u16,
    longest_exponent: u8,
    has_divisor: bool,
    /// The length in print, once it has been measured; 0 until then.
    length: Cell<u16>,
}

#[derive(Default)]
struct Store {
    arena: Bump,
    table: Table,
    /// Large numbers own heap memory, which an arena would never free.
    large_numbers: Vec<Rc<Number>>,
    symbol_count: u32,
    locals: Vec<(TypeId, Rc<dyn Any>)>,
}

thread_local! {
    static STORE: RefCell<Store> = RefCell::default();
    static SPARE: RefCell<Option<Store>> = const { RefCell::new(None) };
}

/// Runs `job` with an empty arena, and frees every term that it made.
pub fn scope<R: Send>(job: impl FnOnce() -> R + Send) -> R {
    struct Restore(Store);
    impl Drop for Restore {
        fn drop(&mut self) {
            let mut used = STORE.replace(std::mem::take(&mut self.0));
            used.locals.clear();
            if used.arena.allocated_bytes() <= MAX_KEPT_BYTES {
                used.table.clear();
                used.large_numbers.clear();
                used.symbol_count = 0;
                used.arena.reset();
                SPARE.set(Some(used));
            }
        }
    }
    let _restore = Restore(STORE.replace(SPARE.take().unwrap_or_default()));
    job()
}

/// The current scope's one value of type `T`, made on first use: the place for a cache that holds terms.
#[inline]
pub fn local<T: Default + 'static>() -> Rc<T> {
    let id = TypeId::of::<T>();
    let mut store = current_store();
    // The algebra asks for one value many times in a row.
    if store.locals.first().is_none_or(|(own, _)| *own != id) {
        let Some(place) = store.locals.iter().position(|(own, _)| *own == id) else {
            drop(store);
            return new_local();
        };
        store.locals.swap(0, place);
    }
    // SAFETY: each value is filed under the id of its own type.
    unsafe { Rc::from_raw(Rc::into_raw(store.locals[0].1.clone()).cast()) }
}

/// Unlike the standard way to a thread's value, this is inlined.
#[inline(always)]
fn current_store() -> RefMut<'static, Store> {
    // SAFETY: the store lives as long as the thread, and a `RefMut` cannot leave the thread.
    unsafe { &*STORE.with(std::ptr::from_ref) }.borrow_mut()
}

#[cold]
fn new_local<T: Default + 'static>() -> Rc<T> {
    let value = Rc::new(T::default());
    STORE.with_borrow_mut(|store| store.locals.push((TypeId::of::<T>(), value.clone())));
    value
}

/// # Safety
/// `value` must be owned by the current store.
unsafe fn for_the_scope<T: ?Sized>(value: &T) -> &'static T {
    // SAFETY: the store keeps the value in place until its scope ends, and no term leaves that scope.
    unsafe { &*std::ptr::from_ref(value) }
}

impl Store {
    #[inline(always)]
    fn own(&mut self, view: View<'_>) -> View<'static> {
        let arena = &self.arena;
        // SAFETY: each reference is to a copy in `self.arena` or `self.large_numbers`.
        unsafe {
            let list = |terms: &[Term]| for_the_scope::<[Term]>(copy_into(arena, terms));
            let text = |name: &str| for_the_scope::<str>(arena.alloc_str(name));
            match view {
                View::Number(n) if n.to_small().is_some() => View::Number(for_the_scope(arena.alloc(n.clone()))),
                View::Number(n) => {
                    let owned = Rc::new(n.clone());
                    self.large_numbers.push(owned.clone());
                    View::Number(for_the_scope(&*owned))
                }
                View::Constant(constant) => View::Constant(constant),
                View::Symbol(name) => View::Symbol(text(name)),
                View::Sum(terms) => View::Sum(list(terms)),
                View::Product(factors) => View::Product(list(factors)),
                View::Power(pair) => View::Power(for_the_scope(arena.alloc(*pair))),
                View::Call(function, args) => View::Call(function, list(args)),
                View::Named(name, args) => View::Named(text(name), list(args)),
                View::Undefined => View::Undefined,
            }
        }
    }

    /// `None` if an operand is undefined.
    #[inline(always)]
    fn insert(&mut self, view: View<'_>, hash: u64, place: usize) -> Option<Term> {
        let (mut symbols, mut functions, mut depth, mut total) = (0, own_function_bits(view), 0, 1_u32);
        let (mut longest_exponent, mut has_divisor) = (own_exponent(view), is_divisor(view));
        for arg in view.args() {
            if arg.is_undefined() {
                return None;
            }
            symbols |= arg.0.symbols;
            functions |= arg.0.functions;
            depth = depth.max(arg.0.depth + 1);
            longest_exponent = longest_exponent.max(arg.0.longest_exponent);
            has_divisor |= arg.0.has_divisor;
            total = total.saturating_add(arg.0.size);
        }
        let (mut like_hash, mut base_hash) = (hash, hash);
        match view {
            View::Symbol(_) => {
                symbols = 1 << self.symbol_count.min(63);
                self.symbol_count += 1;
            }
            View::Power([base, _]) => base_hash = base.0.hash,
            View::Product([first, only]) if first.as_number().is_some() => like_hash = only.0.hash,
            View::Product([first, rest @ ..]) if first.as_number().is_some() => {
                like_hash = hash_of(View::Product(rest))
            }
            _ => {}
        }
        let (size, view) = (written_size(view, total), self.own(view));
        let (args, length, bits_for) = (view.args(), Cell::new(0), Cell::new((None, 0)));
        let node = Node {
            view,
            args,
            hash,
            like_hash,
            base_hash,
            symbols,
            functions,
            bits_for,
            size,
            depth,
            longest_exponent,
            has_divisor,
            length,
        };
        // SAFETY: the node is in `self.arena`.
        let term = Term(unsafe { for_the_scope(self.arena.alloc(node)) }, PhantomData);
        self.table.insert(place, term);
        Some(term)
    }
}

/// Most lists are short, and those are copied with no call.
#[inline(always)]
fn copy_into<'a>(arena: &'a Bump, terms: &[Term]) -> &'a [Term] {
    match *terms {
        [a] => arena.alloc([a]),
        [a, b] => arena.alloc([a, b]),
        [a, b, c] => arena.alloc([a, b, c]),
        _ => arena.alloc_slice_copy(terms),
    }
}

#[inline(always)]
fn hash_of(view: View<'_>) -> u64 {
    let over = |seed: u64, args: &[Term]| args.iter().fold(seed, |hash, arg| mixed(hash ^ arg.0.hash));
    match view {
        View::Sum(terms) => over(1, terms),
        View::Product(factors) => over(2, factors),
        View::Power(pair) => over(3, pair),
        View::Call(function, args) => over(4 + function as u64, args),
        View::Number(number) if let Some(small) = number.to_small() => mixed(portable_hash(small)),
        _ => mixed(portable_hash(view)),
    }
}

/// Fx hashing is linear, so nested terms would collide without this.
const fn mixed(hash: u64) -> u64 {
    (hash ^ (hash >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

impl<'a> View<'a> {
    pub(super) fn args(self) -> &'a [Term] {
        match self {
            View::Sum(args) | View::Product(args) | View::Call(_, args) | View::Named(_, args) => args,
            View::Power(pair) => pair,
            _ => &[],
        }
    }
}

impl Term {
    /// Interns a node that is already in normal form.
    #[inline(always)]
    pub(super) fn intern(view: View<'_>) -> Term {
        match view {
            View::Sum(terms) => Term::intern_sum(terms),
            View::Product(factors) => Term::intern_product(factors),
            View::Power(pair) => Term::intern_power(pair),
            View::Call(function, args) => Term::intern_call(function, args),
            View::Number(number) => Term::intern_number(number),
            _ => Term::intern_other(view),
        }
    }

    // Each common kind of node gets a copy of the search that knows the kind.
    #[inline(never)]
    fn intern_sum(terms: &[Term]) -> Term {
        Term::find_or_create(View::Sum(terms))
    }

    #[inline(never)]
    fn intern_product(factors: &[Term]) -> Term {
        Term::find_or_create(View::Product(factors))
    }

    #[inline(never)]
    fn intern_power(pair: &[Term; 2]) -> Term {
        Term::find_or_create(View::Power(pair))
    }

    #[inline(never)]
    fn intern_call(function: Function, args: &[Term]) -> Term {
        Term::find_or_create(View::Call(function, args))
    }

    #[inline(never)]
    fn intern_number(number: &Number) -> Term {
        Term::find_or_create(View::Number(number))
    }

    #[inline(never)]
    fn intern_other(view: View<'_>) -> Term {
        Term::find_or_create(view)
    }

    #[inline(always)]
    fn find_or_create(view: View<'_>) -> Term {
        budget::spend(1 + view.args().len() as u64 / 4);
        let hash = hash_of(view);
        let mut store = current_store();
        let place = match store.table.find(hash, view) {
            Ok(known) => return known,
            Err(place) => place,
        };
        let (count, term) = (store.table.count(), store.insert(view, hash, place));
        drop(store);
        let Some(term) = term else { return Term::undefined() };
        if count >= MAX_NODES {
            budget::give_up(Exhausted::Size("the work needs more than 3,000,000 subterms"));
        }
        if usize::from(term.0.depth) > stack::SHALLOW {
            budget::reach(term.0.depth.into());
            if term.0.depth > MAX_DEPTH {
                budget::give_up(Exhausted::Size("a term is nested more than 20,000 deep"));
            }
        }
        budget::spend(if count < CACHED_NODES { 2 } else { 10 });
        term
    }

    #[inline]
    pub fn number(number: Number) -> Term {
        Term::of_number(&number)
    }

    #[inline]
    pub fn of_number(number: &Number) -> Term {
        number.to_i64().and_then(small_integer).unwrap_or_else(|| Term::intern_number(number))
    }

    #[inline]
    pub fn integer(value: i64) -> Term {
        small_integer(value).unwrap_or_else(|| Term::intern_number(&value.into()))
    }

    /// `numerator / denominator`, for a denominator that is not zero.
    #[inline]
    pub fn ratio(numerator: i64, denominator: i64) -> Term {
        Term::number(Number::ratio(numerator, denominator))
    }

    pub fn constant(constant: Constant) -> Term {
        Term::intern(View::Constant(constant))
    }

    pub fn symbol(name: &str) -> Term {
        Term::intern(View::Symbol(name))
    }

    pub fn undefined() -> Term {
        Term::intern(View::Undefined)
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Term) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
