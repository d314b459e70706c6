//! A term as a textbook would arrange it: the order of terms and factors, quotients, roots, and `sec` for `1/cos`.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::syntax::{Operator, Tree};
use crate::term::budget::{self, Exhausted};
use crate::term::{Constant, Function, Number, Order, Term, Terms, View};

/// A term that shares its parts can be far larger in print than in memory.
const MAX_PRINTED_SIZE: u32 = 2_000_000;

pub fn lay_out(term: Term) -> Tree {
    if term.size() > MAX_PRINTED_SIZE {
        budget::give_up(Exhausted::Size("the result has more than 2,000,000 symbols"));
    }
    budget::spend(term.size().into());
    // A term does not say what its variable is, but custom does.
    let mut customary = ["x", "t", "u", "y", "z", "theta", "phi"].into_iter().map(Term::symbol);
    Layout { variable: customary.find(|symbol| !term.is_free_of(*symbol)) }.tree(term)
}

#[derive(Clone, Copy)]
struct Layout {
    /// The symbol by whose powers sums are ordered.
    variable: Option<Term>,
}

/// A term of a sum, without its sign, and what decides its place.
struct Summand {
    tree: Tree,
    is_negative: bool,
    /// Whether it holds the variable; the power of the variable itself; the total power of other factors that hold it.
    degree: (bool, f64, f64),
    /// The symbols among its factors, by name, with their powers.
    parameters: SmallVec<[(Term, f64); 4]>,
    /// A hash of the bases that hold the variable. The terms of a polynomial in `x`, or in `cos(x)`, share it.
    kernel: u64,
    is_number: bool,
}

impl Summand {
    /// `a^2` before `a*b` before `b^2` before numbers.
    fn compare_parameters(&self, other: &Summand) -> Ordering {
        let pairs = self.parameters.iter().zip(&other.parameters);
        let mut orders = pairs.map(|(ours, theirs)| ours.0.cmp(&theirs.0).then(theirs.1.total_cmp(&ours.1)));
        let first_difference = orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        first_difference.then(other.parameters.len().cmp(&self.parameters.len()))
    }

    fn compare(&self, other: &Summand, rising: bool) -> Ordering {
        let by_degree = self.degree.partial_cmp(&other.degree).unwrap_or(Ordering::Equal);
        (if rising { by_degree } else { by_degree.reverse() })
            .then_with(|| self.compare_parameters(other))
            .then(self.is_number.cmp(&other.is_number))
            .then_with(|| self.tree.cmp(&other.tree))
    }
}

/// A factor of a product, after what decides its place.
type Factor = ((bool, u8, Option<Function>), Tree, Option<Tree>);

impl Layout {
    fn varies(self, term: Term) -> bool {
        self.variable.is_some_and(|variable| !term.is_free_of(variable))
    }

    fn tree(self, term: Term) -> Tree {
        let call = |layout: Layout, name: &str| {
            Tree::call(name, term.args().iter().map(|arg| layout.tree(*arg)).collect::<Vec<_>>())
        };
        match term.view() {
            View::Constant(constant) => Tree::Name(constant.name().into()),
            View::Symbol(name) => Tree::Name(name.into()),
            View::Undefined => Tree::Name("undefined".into()),
            View::Sum(terms) => self.sum(terms),
            View::Number(_) | View::Product(_) | View::Power(_) => {
                let magnitude = self.magnitude(term);
                if term.coefficient().is_negative() { magnitude.negated() } else { magnitude }
            }
            View::Call(function, _) => {
                call(Layout { variable: term.bound_symbol().or(self.variable) }, function.name())
            }
            View::Named(name, _) => call(self, name),
        }
    }

    fn sum(self, terms: &[Term]) -> Tree {
        let mut summands: Vec<Summand> = terms.iter().map(|term| self.summand(*term)).collect();
        summands.order_by(|a, b| a.compare(b, false));
        // Powers fall, unless the alphabet says that they rise: `a*x + b`, but `a + b*x`.
        if let [first, .., last] = &summands[..]
            && let (Some(ours), Some(theirs)) = (first.parameters.first(), last.parameters.first())
            && ours.0 > theirs.0
        {
            summands.order_by(|a, b| a.compare(b, true));
        }
        // A leading minus is avoided, but not at the price of a polynomial's order.
        let kernel = summands.iter().find(|summand| summand.degree.0).map(|summand| summand.kernel);
        let is_polynomial =
            summands.iter().filter(|summand| summand.degree.0).all(|summand| Some(summand.kernel) == kernel)
                && summands.windows(2).all(|pair| pair[0].degree != pair[1].degree);
        if is_polynomial {
            if matches!(&summands[..], [first, .., last] if first.is_negative && !last.is_negative) {
                summands.reverse();
            }
        } else if let Some(positive) = summands.iter().position(|summand| !summand.is_negative) {
            summands[..=positive].rotate_right(1);
        }
        let signed = |summand: Summand| if summand.is_negative { summand.tree.negated() } else { summand.tree };
        Tree::Operation(Operator::Add, summands.into_iter().map(signed).collect())
    }

    fn summand(self, term: Term) -> Summand {
        let (mut degree, mut parameters) = ((self.varies(term), 0.0, 0.0), SmallVec::<[(Term, f64); 4]>::new());
        let mut kernel = 0_u64;
        for factor in term.symbolic_factors() {
            if self.varies(*factor) {
                kernel = kernel.wrapping_add(factor.base().fingerprint());
            }
            let power = match factor.view() {
                View::Power([_, exponent]) => exponent.as_number().map_or(1.0, |n| n.to_f64().clamp(-1e9, 1e9)),
                _ => 1.0,
            };
            match factor.base() {
                base if Some(base) == self.variable => degree.1 = power,
                base if base.is_sum() && self.varies(base) => degree.2 += power,
                _ if self.varies(*factor) => degree.2 += power.abs(),
                base if base.is_symbol() && power > 0.0 => parameters.push((base, power)),
                _ => {}
            }
        }
        parameters.order_by_key(|(symbol, _)| *symbol);
        let (is_negative, is_number) = (term.coefficient().is_negative(), term.as_number().is_some());
        Summand { tree: self.magnitude(term), is_negative, degree, parameters, kernel, is_number }
    }

    /// A product without its sign, as a quotient if need be.
    fn magnitude(self, term: Term) -> Tree {
        let (coefficient, factors) = (term.coefficient(), term.symbolic_factors());
        match (coefficient.to_i64(), factors) {
            (Some(whole), []) => return Tree::integer(whole.abs()),
            (Some(1 | -1), &[only]) if !matches!(only.view(), View::Power(_)) => return self.tree(only),
            _ => {}
        }
        if let Some(monomial) = self.monomial(coefficient, factors) {
            return monomial;
        }
        let (numerator, mut denominator) = (coefficient.numerator().abs(), coefficient.denominator());
        let prefers_quotient = prefers_quotient(factors, &denominator);
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for &factor in factors {
            let View::Power(&[base, exponent]) = factor.view() else {
                above.push((self.place(factor), self.tree(factor), None));
                continue;
            };
            let place = self.place(factor);
            let is_e = base.view() == View::Constant(Constant::E);
            match exponent.as_number() {
                // `x/sqrt(2)` is shorter than `sqrt(2)*x/2`.
                Some(power) if base.as_number() == Some(&denominator) => {
                    denominator = Number::ONE;
                    below.push(raised(place, self.tree(base), &(&Number::ONE - power)));
                }
                Some(power) if !is_e || matches!(power.to_small(), Some((1 | -1, 1 | 2))) => {
                    let reciprocal = reciprocal_name(factor)
                        .filter(|name| !prefers_quotient || matches!(name, Function::Cot | Function::Coth));
                    match reciprocal {
                        Some(name) => {
                            above.push(raised(place, Tree::call(name.name(), [self.tree(base.args()[0])]), &-power));
                        }
                        None if power.is_negative() => below.push(raised(place, self.tree(base), &-power)),
                        None => above.push(raised(place, self.tree(base), power)),
                    }
                }
                _ if is_e => above.push((place, Tree::call("exp", [self.tree(exponent)]), None)),
                _ => above.push((place, self.tree(base), Some(self.tree(exponent)))),
            }
        }
        let mut above = arranged(numerator, above);
        let below = if below.is_empty() && denominator.is_one() { Vec::new() } else { arranged(denominator, below) };
        if above.is_empty() {
            above.push(Tree::integer(1));
        }
        if !below.is_empty() {
            above.push(Tree::chain(Operator::Multiply, below).inverted());
        }
        Tree::chain(Operator::Multiply, above)
    }

    /// The same for the commonest products, those of a whole number and positive whole powers of symbols.
    fn monomial(self, coefficient: &Number, factors: &[Term]) -> Option<Tree> {
        let is_plain = |factor: &Term| factor.base().is_symbol() && factor.exponent().as_i64().is_some_and(|n| n > 0);
        let whole = coefficient.to_i64().filter(|_| factors.iter().all(is_plain))?.abs();
        let mut ordered = Terms::from_slice(factors);
        ordered.order_by_key(|&factor| (self.place(factor).0, factor.base()));
        let mut trees = Vec::with_capacity(factors.len() + 1);
        trees.extend((whole != 1).then(|| Tree::integer(whole)));
        trees.extend(ordered.iter().map(|factor| match factor.exponent().as_i64() {
            Some(count @ 2..) => self.tree(factor.base()).raised(Tree::integer(count)),
            _ => self.tree(*factor),
        }));
        Some(Tree::chain(Operator::Multiply, trees))
    }

    /// Constants come first; then powers of symbols, algebraic factors, exponentials, functions, and sums of these.
    fn place(self, factor: Term) -> (bool, u8, Option<Function>) {
        let base = factor.base();
        let rank = match base.view() {
            _ if self.varies(factor) && !self.varies(base) => 4,
            View::Number(_) => 0,
            View::Constant(_) => 1,
            View::Symbol(_) => 2,
            _ if base.functions() & !Function::RADICAL_BIT == 0 => 3,
            View::Call(Function::Integral | Function::Derivative, _) => 7,
            View::Call(..) | View::Named(..) => 5,
            _ => 6,
        };
        // The other coordinates are no coefficients: `x*y`, not `y*x`.
        let is_coordinate = matches!(base.view(), View::Symbol("y" | "z"))
            && matches!(self.variable.as_ref().map(Term::view), Some(View::Symbol("x" | "y")));
        (self.varies(factor) || is_coordinate, rank, base.function())
    }
}

/// `sec` for a negative whole power of `cos`, and so on.
fn reciprocal_name(factor: Term) -> Option<Function> {
    let View::Power([base, exponent]) = factor.view() else { return None };
    exponent.as_i64().filter(|power| *power < 0).and(base.function()?.reciprocal())
}

/// `sin(x)/cos(x)^2` and `log(x)/sin(a)` read best as quotients; `1/cos(x)` and `tan(x)/cos(x)` do not.
fn prefers_quotient(factors: &[Term], denominator: &Number) -> bool {
    use Function::{Cos, Cosh, Sin, Sinh, Tan, Tanh};
    let is_below = |factor: &&Term| matches!(factor.view(), View::Power([_, n]) if n.coefficient().is_negative());
    let mut above = factors.iter().filter(|factor| !is_below(factor)).map(|factor| factor.base().function());
    if denominator.is_one() && factors.iter().filter(is_below).count() == 1 {
        above.any(|function| function.is_some_and(|function| !matches!(function, Tan | Tanh)))
    } else {
        above.any(|function| matches!(function, Some(Sin | Cos | Sinh | Cosh)))
    }
}

/// `base` to a positive power.
fn raised(place: (bool, u8, Option<Function>), base: Tree, power: &Number) -> Factor {
    match power.to_small() {
        Some((1, 1)) => (place, base, None),
        Some((1, 2)) => (place, Tree::call("sqrt", [base]), None),
        _ if power.is_integer() => (place, base, Some(whole(power.clone()))),
        _ => (place, base, Some(whole(power.numerator()).over(whole(power.denominator())))),
    }
}

fn whole(number: Number) -> Tree {
    if number.to_small().is_none() {
        let bits = number.to_big().numer().bits();
        budget::spend(bits / 16 + bits * bits / (1 << 18));
    }
    Tree::Number(number)
}

/// One side of a quotient, in order. It is empty for 1.
fn arranged(number: Number, mut factors: Vec<Factor>) -> Vec<Tree> {
    factors.order();
    let powers = factors.into_iter().map(|(_, base, exponent)| match exponent {
        Some(exponent) => base.raised(exponent),
        None => base,
    });
    let mut trees = Vec::with_capacity(powers.len() + 2);
    trees.extend((!number.is_one()).then(|| whole(number)));
    trees.extend(powers);
    trees
}
