//! A formula that outlives the work that made it.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, LazyLock};

use super::decimals::Rounding;
use crate::numeric;
use crate::rule::{self, RuleSet};
use crate::syntax::{self, Tree};
use crate::term::{Declarations, Term, isolated};

/// Bounds the work of reading or evaluating one formula.
const WORK: u64 = 50_000_000;

static BUILT_IN: LazyLock<Arc<Declarations>> =
    LazyLock::new(|| rule::declarations(&RuleSet::built_in().functions, &[]));

/// A formula. It displays as plain infix, which reads back as input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    infix: String,
    size: u32,
    /// The formula with its decimals as names, which keeps them from being printed as fractions.
    decimals: Option<Arc<Tree>>,
    functions: Functions,
}

/// What the functions in a formula mean. Formulas are compared and shown by their text alone.
struct Functions(AssertUnwindSafe<Arc<Declarations>>);

impl Functions {
    fn in_force() -> Functions {
        Functions(AssertUnwindSafe(Declarations::in_force()))
    }
}

impl Clone for Functions {
    fn clone(&self) -> Functions {
        Functions(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for Functions {
    fn eq(&self, _: &Functions) -> bool {
        true
    }
}

impl Eq for Functions {}

impl fmt::Debug for Functions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl Formula {
    pub(crate) fn of(term: Term) -> Formula {
        Formula { infix: syntax::infix(term), size: term.size(), decimals: None, functions: Functions::in_force() }
    }

    fn written(tree: &Tree) -> Formula {
        let size = tree.to_term().map_or(0, Term::size);
        Formula { infix: tree.to_string(), size, decimals: None, functions: Functions::in_force() }
    }

    /// Reads an expression, a condition or a formula of a rule, and keeps it as it is written.
    ///
    /// ```
    /// let formula = integrule::Formula::read("∫ sin²x dx").unwrap();
    /// assert_eq!(formula.to_sexp(), "(int (^ (sin x) 2) x)");
    /// ```
    pub fn read(text: &str) -> Option<Formula> {
        Formula::read_under(&BUILT_IN, text)
    }

    pub(super) fn read_under(declarations: &Arc<Declarations>, text: &str) -> Option<Formula> {
        let read = || syntax::read_expression(text).or_else(|_| syntax::read_formula(text)).ok();
        isolated(declarations, WORK, || read().as_ref().map(Formula::written)).ok()?
    }

    /// The number of leaves and operators: the cost by which rival forms are compared.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// As an s-expression.
    pub fn to_sexp(&self) -> String {
        self.spelt(Tree::to_sexp).unwrap_or_else(|| self.infix.clone())
    }

    /// As LaTeX, for a mathematics environment with `amsmath`.
    pub fn to_latex(&self) -> String {
        self.spelt(Tree::to_latex).unwrap_or_else(|| format!(r"\verb|{self}|"))
    }

    /// As the content of a MathML `<math>` element.
    pub fn to_mathml(&self) -> String {
        self.spelt(Tree::to_mathml).unwrap_or_else(|| format!("<mtext>{self}</mtext>"))
    }

    /// The formula with its constants as decimals of `digits` significant digits, and whether those are exact.
    /// `None` if that changes nothing.
    ///
    /// ```
    /// let (decimal, is_exact) = integrule::Formula::read("pi*x/2").unwrap().in_decimals(20).unwrap();
    /// assert_eq!((decimal.to_string().as_str(), is_exact), ("1.5707963267948966192*x", false));
    /// ```
    pub fn in_decimals(&self, digits: usize) -> Option<(Formula, bool)> {
        let mut rounding = Rounding { digits: digits.max(1), is_exact: true };
        let (infix, tree) = self.with_tree(|tree| {
            let rounded = rounding.applied(tree);
            (rounded.to_string(), Arc::new(rounded))
        })?;
        (infix != self.infix).then(|| (Formula { infix, decimals: Some(tree), ..self.clone() }, rounding.is_exact))
    }

    /// The facts that a line states after `given` or `Assumptions ->`, which [`Formula::read`] leaves out.
    pub fn read_facts(line: &str) -> Vec<Formula> {
        let read = || Some(syntax::Problem::read(line).ok()?.facts.iter().map(Formula::written).collect());
        isolated(&BUILT_IN, WORK, read).ok().flatten().unwrap_or_default()
    }

    /// The names of its variables and parameters, in alphabetical order.
    pub fn symbols(&self) -> Vec<String> {
        self.with_term(|term| term.symbols().into_iter().map(syntax::infix).collect()).unwrap_or_default()
    }

    /// If it is an integral: the integrand, the variable and any bounds.
    pub fn integral_parts(&self) -> Option<Vec<Formula>> {
        self.with_tree(|tree| match tree {
            Tree::Call(name, parts) if name == "int" => Some(parts.iter().map(Formula::written).collect()),
            _ => None,
        })?
    }

    /// The real and imaginary parts of its value, given a value for each symbol.
    pub fn value_at(&self, point: &[(&str, f64)]) -> Option<(f64, f64)> {
        self.with_term(|term| numeric::value_at(term, &as_terms(point)).map(|value| (value.re, value.im)))?
    }

    /// The same for each of many values of `variable`, given a value for each other symbol.
    pub fn values_along(&self, variable: &str, values: &[f64], others: &[(&str, f64)]) -> Vec<Option<(f64, f64)>> {
        let sample = |term| {
            let mut curve = numeric::Curve::new(term, Term::symbol(variable), &as_terms(others))?;
            Some(values.iter().map(|&x| curve.at(x).map(|value| (value.re, value.im))).collect())
        };
        self.with_term(sample).flatten().unwrap_or_else(|| vec![None; values.len()])
    }

    fn spelt(&self, spell: fn(&Tree) -> String) -> Option<String> {
        self.with_tree(|tree| spell(self.decimals.as_deref().unwrap_or(tree)))
    }

    /// `None` for a formula that is nested too deep to be read back.
    fn with_tree<R: Send>(&self, mut job: impl FnMut(&Tree) -> R + Send) -> Option<R> {
        isolated(&self.functions.0, WORK, || syntax::read_formula(&self.infix).ok().map(|tree| job(&tree))).ok()?
    }

    pub(crate) fn with_term<R: Send>(&self, mut job: impl FnMut(Term) -> R + Send) -> Option<R> {
        self.with_tree(|tree| tree.to_term().map(&mut job))?
    }
}

fn as_terms(point: &[(&str, f64)]) -> Vec<(Term, f64)> {
    point.iter().map(|&(name, value)| (Term::symbol(name), value)).collect()
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.infix)
    }
}
