//! Searching and rebuilding terms. Each pass visits a shared subterm once.

use super::seen::Seen;
use super::{Function, Order, Term, TermMap, Terms, View, budget};

/// A smaller term is rebuilt faster than it is stored and looked up.
const WORTH_REMEMBERING: u32 = 16;

const BINDERS: u64 =
    Function::RootSum.bit() | Function::Integral.bit() | Function::Substitute.bit() | Function::Branch.bit();

impl Term {
    /// The same top over other operands, normalised.
    pub fn with_args(self, args: &[Term]) -> Term {
        if args == self.args() {
            return self;
        }
        match self.view() {
            View::Sum(_) => Term::sum_of(args),
            View::Product(_) => Term::product_of(args),
            View::Power(_) => args[0].pow(args[1]),
            View::Call(function, _) => Term::call(function, args),
            View::Named(name, _) => Term::named(name, args),
            _ => self,
        }
    }

    /// The same top with `change` applied to each operand.
    #[inline]
    pub fn map_args(self, mut change: impl FnMut(Term) -> Term) -> Term {
        self.with_args_changed(&mut change)
    }

    fn with_args_changed(self, change: &mut dyn FnMut(Term) -> Term) -> Term {
        for (place, &arg) in self.args().iter().enumerate() {
            let changed = change(arg);
            if changed != arg {
                let mut args = Terms::from_slice(self.args());
                args[place] = changed;
                args[place + 1..].iter_mut().for_each(|arg| *arg = change(*arg));
                return self.with_args(&args);
            }
        }
        self
    }

    /// Rebuilds from the top down: where `change` gives a term, it stands, and is not entered.
    pub fn replace(self, mut change: impl FnMut(Term) -> Option<Term>) -> Term {
        fn visit(term: Term, change: &mut dyn FnMut(Term) -> Option<Term>, done: &mut TermMap<Term>) -> Term {
            if let Some(changed) = done.get(&term).copied().or_else(|| change(term)) {
                return changed;
            }
            if term.args().is_empty() {
                return term;
            }
            let rebuilt = term.map_args(|arg| visit(arg, change, done));
            if term.size() > WORTH_REMEMBERING {
                done.insert(term, rebuilt);
            }
            rebuilt
        }
        visit(self, &mut change, &mut TermMap::default())
    }

    /// Puts `value` for the free occurrences of the symbol `variable`. An integral or derivative with respect
    /// to `variable` has to be carried out first, so it is wrapped in `subst`.
    pub fn substitute(self, variable: Term, value: Term) -> Term {
        self.replace(|term| match term.view() {
            _ if term == variable => Some(value),
            _ if term.is_free_of(variable) => Some(term),
            View::Call(Function::Branch, &[square, stands_for]) => {
                let square = square.substitute(variable, value);
                let is_back = value.leads_back_to(stands_for);
                Some(if is_back { stands_for } else { Term::call(Function::Branch, &[square, stands_for]) })
            }
            View::Call(Function::Integral, &[_, own]) | View::Call(Function::Derivative, &[_, own, ..])
                if own == variable =>
            {
                Some(Term::intern(View::Call(Function::Substitute, &[term, variable, value])))
            }
            _ if term.bound_symbol() == Some(variable) => {
                let inner = if term.as_call(Function::RootSum).is_some() { 3 } else { 2 };
                let mut args = Terms::from_slice(term.args());
                args[inner..].iter_mut().for_each(|arg| *arg = arg.substitute(variable, value));
                Some(Term::intern(View::Call(term.function()?, &args)))
            }
            View::Call(Function::RootSum, &[polynomial, body, root]) if !value.is_free_of(root) => {
                let renamed = Term::list(&[term, value]).fresh_symbol();
                let inside = |part: Term| part.substitute(root, renamed).substitute(variable, value);
                Some(Term::call(Function::RootSum, &[inside(polynomial), inside(body), renamed]))
            }
            // The cotangent has a value where the tangent has none.
            View::Power([base, exponent]) if exponent.as_i64().is_some_and(|n| n < 0) => {
                let arc = base.as_call(Function::Tan)?[0].substitute(variable, value);
                Some(arc.apply(Function::Cot).pow(-*exponent))
            }
            _ => None,
        })
    }

    /// Whether putting this for a variable undoes the substitution in which a `branch` stands for `root`,
    /// rather than bringing in yet another variable.
    pub fn leads_back_to(self, root: Term) -> bool {
        let covers = |wide: Term, narrow: Term| narrow.symbols().iter().all(|&symbol| !wide.is_free_of(symbol));
        self.has_symbols() && (covers(root, self) || covers(self, root))
    }

    /// The built-in function at the top.
    pub fn function(self) -> Option<Function> {
        match self.view() {
            View::Call(function, _) => Some(function),
            _ => None,
        }
    }

    /// The symbol that this root sum, definite integral or substitution binds.
    pub fn bound_symbol(self) -> Option<Term> {
        match self.view() {
            View::Call(Function::RootSum, [_, _, symbol])
            | View::Call(Function::Integral, [_, symbol, _, _])
            | View::Call(Function::Substitute, [_, symbol, _]) => Some(*symbol),
            _ => None,
        }
    }

    /// Whether the symbol `variable` has no free occurrence.
    #[inline]
    pub fn is_free_of(self, variable: Term) -> bool {
        let shared = self.symbol_bits() & variable.symbol_bits();
        shared == 0 || ((shared >> 63 == 1 || self.functions() & BINDERS != 0) && self.is_free_by_search(variable))
    }

    fn is_free_by_search(self, variable: Term) -> bool {
        budget::spend(1);
        let searched = match self.function() {
            Some(Function::RootSum) if self.bound_symbol() == Some(variable) => &[],
            _ if self.bound_symbol() == Some(variable) => &self.args()[2..],
            Some(Function::Branch) => &self.args()[..1],
            _ => self.args(),
        };
        self != variable && searched.iter().all(|arg| arg.is_free_of(variable))
    }

    /// Whether any symbol occurs, bound or free.
    #[inline]
    pub fn has_symbols(self) -> bool {
        self.symbol_bits() != 0
    }

    /// Whether any symbol is free in the term, other than the symbols `known`.
    pub fn has_symbols_besides(self, known: &[Term]) -> bool {
        if self.functions() & BINDERS != 0 || self.symbol_bits() >> 63 == 1 {
            return self.symbols().iter().any(|symbol| !known.contains(symbol));
        }
        known.iter().fold(self.symbol_bits(), |bits, symbol| bits & !symbol.symbol_bits()) != 0
    }

    /// Whether any symbol is free in the term, and not in `other`.
    pub fn has_symbols_absent_from(self, other: Term) -> bool {
        if (self.functions() | other.functions()) & BINDERS != 0 || self.symbol_bits() >> 63 == 1 {
            return self.symbols().iter().any(|&symbol| other.is_free_of(symbol));
        }
        self.symbol_bits() & !other.symbol_bits() != 0
    }

    /// Calls `enter` on each distinct subterm, parents first, and goes below those for which it returns true.
    #[inline]
    pub fn walk(self, mut enter: impl FnMut(Term) -> bool) {
        self.walk_with(&mut enter);
    }

    fn walk_with(self, enter: &mut dyn FnMut(Term) -> bool) {
        budget::spend(1);
        if enter(self) && !self.args().is_empty() {
            self.visit_operands(&mut Seen::default(), enter);
        }
    }

    #[inline]
    pub(super) fn visit(self, seen: &mut Seen, enter: &mut dyn FnMut(Term) -> bool) {
        if seen.insert(self) && enter(self) && !self.args().is_empty() {
            self.visit_operands(seen, enter);
        }
    }

    fn visit_operands(self, seen: &mut Seen, enter: &mut dyn FnMut(Term) -> bool) {
        budget::spend(self.args().len() as u64);
        self.args().iter().for_each(|arg| arg.visit(seen, enter));
    }

    /// Whether `part` is a subterm.
    pub fn contains(self, part: Term) -> bool {
        let mut found = false;
        self.walk(|term| {
            found |= term == part;
            !found && part.symbol_bits() & !term.symbol_bits() == 0 && part.functions() & !term.functions() == 0
        });
        found
    }

    /// The free symbols, by name.
    pub fn symbols(self) -> Terms {
        let (mut symbols, mut met) = (Terms::new(), 0);
        self.walk(|term| {
            if term.is_symbol() {
                symbols.push(term);
                met |= term.symbol_bits() & (u64::MAX >> 1);
            }
            term.symbol_bits() & !met != 0
        });
        symbols.retain(|symbol| !self.is_free_of(*symbol));
        symbols.order();
        symbols
    }

    /// A symbol that does not occur in the term, bound or free: `t`, else `u`, `v`, `t1`, `t2`...
    pub fn fresh_symbol(self) -> Term {
        Term::symbol_not_in(&[self])
    }

    /// The same for several terms.
    pub fn symbol_not_in(terms: &[Term]) -> Term {
        let bits = terms.iter().fold(0, |bits, term| bits | term.symbol_bits());
        let is_unused = |symbol: &Term| match bits & symbol.symbol_bits() {
            0 => true,
            shared => shared >> 63 == 1 && !terms.iter().any(|term| term.contains(*symbol)),
        };
        let numbered = || (1..).map(|index: u64| Term::symbol(&format!("t{index}"))).find(is_unused);
        ["t", "u", "v"].into_iter().map(Term::symbol).find(is_unused).or_else(numbered).unwrap_or_else(Term::undefined)
    }
}
