//! Reading a term: its top, and what its node records.

use super::{Term, View};
use crate::term::{Function, Number};

impl Term {
    #[inline]
    pub fn view(&self) -> View<'_> {
        self.0.view
    }

    /// The operands, whatever the top is.
    #[inline]
    pub fn args(&self) -> &[Term] {
        self.0.args
    }

    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        match self.0.view {
            View::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The value, if this is a whole number that fits a machine word.
    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        self.as_number()?.to_i64()
    }

    /// The arguments, if this is a call of `function`.
    #[inline]
    pub fn as_call(&self, function: Function) -> Option<&[Term]> {
        matches!(self.0.view, View::Call(own, _) if own == function).then_some(self.0.args)
    }

    /// Whether this is the number 0 as written. See `numeric::is_zero` for a hidden zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.as_number().is_some_and(Number::is_zero)
    }

    #[inline]
    pub fn is_one(self) -> bool {
        self.as_number().is_some_and(Number::is_one)
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.as_number().is_some_and(Number::is_integer)
    }

    #[inline]
    pub fn is_symbol(self) -> bool {
        matches!(self.0.view, View::Symbol(_))
    }

    #[inline]
    pub fn is_sum(self) -> bool {
        matches!(self.0.view, View::Sum(_))
    }

    #[inline]
    pub fn is_undefined(self) -> bool {
        matches!(self.0.view, View::Undefined)
    }

    /// The number of leaves and operators in the printed form: the cost that extraction minimises.
    #[inline]
    pub fn size(self) -> u32 {
        self.0.size
    }

    /// The greatest numerator or denominator of any exponent in the term, up to 255.
    #[inline]
    pub fn longest_exponent(self) -> u8 {
        self.0.longest_exponent
    }

    /// Whether the term is written as a polynomial in all its symbols: with no function, no root and no divisor.
    #[inline]
    pub fn is_polynomial(self) -> bool {
        self.0.functions == 0 && !self.0.has_divisor
    }

    /// What `measure` gives for a term with operands, worked out once. A value past 65,535 is not kept.
    #[inline]
    pub fn printed_length(self, measure: impl FnOnce() -> i32) -> i32 {
        match self.0.length.get() {
            _ if self.0.args.is_empty() => self.0.size as i32,
            0 => {
                let length = measure();
                self.0.length.set(length.try_into().unwrap_or(0));
                length
            }
            known => known.into(),
        }
    }

    /// What `find` gives for a term that holds the symbol `variable`, kept until another variable is asked about.
    #[inline]
    pub fn bits_for(self, variable: Term, find: impl FnOnce() -> u64) -> u64 {
        match self.0.bits_for.get() {
            (Some(known), bits) if known == variable => bits,
            _ if self.0.args.is_empty() => find(),
            _ => {
                let bits = find();
                self.0.bits_for.set((Some(variable), bits));
                bits
            }
        }
    }

    /// The bits ([`Function::bit`]) of all functions that occur in the term.
    #[inline]
    pub fn functions(self) -> u64 {
        self.0.functions
    }

    /// Whether `function` occurs anywhere in the term.
    #[inline]
    pub fn has(self, function: Function) -> bool {
        self.0.functions & function.bit() != 0
    }

    /// A hash of the structure, the same in every run, on every thread and on every machine.
    #[inline]
    pub fn fingerprint(self) -> u64 {
        self.0.hash
    }

    #[inline]
    pub(in crate::term) fn like_hash(self) -> u64 {
        self.0.like_hash
    }

    #[inline]
    pub(in crate::term) fn base_hash(self) -> u64 {
        self.0.base_hash
    }

    /// A bit for each symbol that occurs, bound or free. Symbols after the 63rd share the top bit.
    #[inline]
    pub(in crate::term) fn symbol_bits(self) -> u64 {
        self.0.symbols
    }
}
