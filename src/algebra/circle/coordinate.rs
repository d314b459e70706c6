//! Splitting a function of an arc into its even and odd parts in the companion of a coordinate.

use crate::algebra::together;
use crate::term::{Function, Term, TermMap, Terms, View, budget};

/// The sine, cosine and tangent of each family, and the `k` of `cos^2 + k*sin^2 = 1`.
pub const FAMILIES: [([Function; 3], i64); 2] =
    [([Function::Sin, Function::Cos, Function::Tan], 1), ([Function::Sinh, Function::Cosh, Function::Tanh], -1)];

/// `even + odd*companion`.
#[derive(Clone, Copy)]
pub struct Parts {
    pub even: Term,
    pub odd: Term,
}

impl Parts {
    fn even(even: Term) -> Parts {
        Parts { even, odd: Term::integer(0) }
    }

    fn odd(odd: Term) -> Parts {
        Parts { even: Term::integer(0), odd }
    }

    /// The only part, and whether it is the odd one.
    pub fn single(self) -> Option<(Term, bool)> {
        if self.odd.is_zero() { Some((self.even, false)) } else { self.even.is_zero().then_some((self.odd, true)) }
    }
}

/// A function of an arc, taken as the variable `t`.
pub struct Coordinate {
    x: Term,
    pub(super) function: Term,
    pub(super) t: Term,
    pub(super) companion: Term,
    /// The square of the companion, in terms of `t`.
    pub(super) square: Term,
    /// Whether the function stays outside the interval from -1 to 1.
    pub(super) is_large: bool,
    /// Whether the function mixes the sine and the cosine, so that parts cancel only when they are added up.
    is_mixed: bool,
    known: TermMap<Option<Parts>>,
}

impl Coordinate {
    /// `function` is one of the twelve circular and hyperbolic functions of an arc that holds `x`,
    /// or `b*cos(arc) + c*sin(arc)`, or the hyperbolic form of that.
    pub fn new(function: Term, x: Term, t: Term) -> Option<Coordinate> {
        let call = function.terms()[0].split_free(x).1.base();
        let (family, k) =
            FAMILIES.into_iter().find(|(family, _)| family.iter().any(|&f| call.function() == Some(f)))?;
        let [sin, cos, tan] = family.map(|member| call.args()[0].apply(member));
        let (one, t2) = (Term::integer(1), t.powi(2));
        let over = |square: Term| (square, Parts::odd(t / square), Parts::odd(square.recip()));
        let (companion, (square, sine, cosine)) = match function {
            _ if function == sin => (cos, (one - t2 * k, Parts::even(t), Parts::odd(one))),
            _ if function == cos => (sin, (((one - t2) * k).distributed(), Parts::odd(one), Parts::even(t))),
            _ if function == tan => (cos.recip(), over(one + t2 * k)),
            _ if function == sin.recip() => (tan.recip(), (t2 - k, Parts::even(t.recip()), Parts::odd(t.recip()))),
            _ if function == cos.recip() => {
                (tan, (((t2 - 1) * k).distributed(), Parts::odd(t.recip()), Parts::even(t.recip())))
            }
            _ if function == tan.recip() => {
                let (square, cosine, sine) = over(t2 + k);
                (sin.recip(), (square, sine, cosine))
            }
            _ => {
                let (b, c) = weights(function, [cos, sin], x)?;
                let norm = together(c.powi(2) + b.powi(2) * k);
                let sine = Parts { even: c * t / norm, odd: -b / norm };
                let cosine = Parts { even: b * t * k / norm, odd: c / norm };
                (!norm.is_zero()).then(|| (c * cos - b * sin * k, (norm - t2 * k, sine, cosine)))?
            }
        };
        let is_large = if k > 0 { [sin.recip(), cos.recip()] } else { [cos, tan.recip()] }.contains(&function);
        let known = [(sin, Some(sine)), (cos, Some(cosine))].into_iter().collect();
        let mut coordinate =
            Coordinate { x, function, t, companion, square, is_large, is_mixed: function.is_sum(), known };
        let tangent = coordinate.power(cosine, -1).map(|secant| coordinate.times(sine, secant));
        coordinate.known.insert(tan, tangent);
        Some(coordinate)
    }

    /// `term` as a function of `t` alone, if it is one.
    pub fn rewrite(&mut self, term: Term) -> Option<Term> {
        self.parts(term).filter(|parts| parts.odd.is_zero()).map(|parts| parts.even)
    }

    /// The terms of `term` that keep their sign with that of the companion, and those that change it.
    pub fn split(&mut self, term: Term) -> Option<(Term, Term)> {
        let Parts { even, odd } = self.parts(term)?;
        Some((self.restore(even), self.restore(odd) * self.companion))
    }

    /// A function of `t` as one of the arc again.
    pub(super) fn restore(&self, term: Term) -> Term {
        term.replace(|part| match part {
            _ if part == self.t => Some(self.function),
            _ if part == self.square => Some(self.companion.powi(2)),
            _ => part.is_free_of(self.t).then_some(part),
        })
    }

    pub(super) fn variable(&self) -> Term {
        self.x
    }

    /// `None` where the variable occurs outside the arc, where a denominator has both parts,
    /// or where a function or a root is taken of something that is not even.
    pub(super) fn parts(&mut self, term: Term) -> Option<Parts> {
        if term.is_free_of(self.x) {
            return Some(Parts::even(term));
        }
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        budget::spend(2);
        let parts = self.new_parts(term);
        self.known.insert(term, parts);
        parts
    }

    fn new_parts(&mut self, term: Term) -> Option<Parts> {
        match term.view() {
            View::Sum(terms) => {
                let pair = |&term: &Term| self.parts(term).map(|parts| (parts.even, parts.odd));
                let (evens, odds): (Terms, Terms) = terms.iter().map(pair).collect::<Option<_>>()?;
                let total = |terms: Terms| if self.is_mixed { together(Term::sum(terms)) } else { Term::sum(terms) };
                Some(Parts { even: total(evens), odd: total(odds) })
            }
            View::Product(factors) => {
                let all: Vec<Parts> = factors.iter().map(|&factor| self.parts(factor)).collect::<Option<_>>()?;
                all.into_iter().reduce(|product, next| self.times(product, next))
            }
            View::Power(&[base, exponent]) if exponent.is_integer() => {
                let base = self.parts(base)?;
                self.power(base, exponent.as_i64()?)
            }
            View::Call(Function::Integral | Function::Derivative | Function::Branch, _) => None,
            _ if term == self.x => None,
            _ => {
                let args: Terms = term.args().iter().map(|&arg| self.rewrite(arg)).collect::<Option<_>>()?;
                Some(Parts::even(term.with_args(&args)))
            }
        }
    }

    fn times(&self, a: Parts, b: Parts) -> Parts {
        match (a.single(), b.single()) {
            (Some((a, false)), Some((b, false))) => Parts::even(a * b),
            (Some((a, true)), Some((b, true))) => Parts::even(Term::product([a, b, self.square])),
            (Some((a, _)), Some((b, _))) => Parts::odd(a * b),
            _ => Parts { even: a.even * b.even + a.odd * b.odd * self.square, odd: a.even * b.odd + a.odd * b.even },
        }
    }

    fn power(&self, base: Parts, count: i64) -> Option<Parts> {
        match base.single() {
            Some((even, false)) => Some(Parts::even(even.powi(count))),
            Some((odd, true)) => {
                let value = odd.powi(count) * self.square.powi(count.div_euclid(2));
                Some(if count % 2 == 0 { Parts::even(value) } else { Parts::odd(value) })
            }
            None if count < 0 => None,
            None => {
                let mut sums = [Terms::new(), Terms::new()];
                let mut binomial = Term::integer(1);
                for j in 0..=count {
                    budget::spend(4);
                    let factors = [binomial, base.even.powi(count - j), base.odd.powi(j), self.square.powi(j / 2)];
                    sums[(j % 2) as usize].push(Term::product(factors));
                    binomial = binomial * (count - j) / (j + 1);
                }
                let [even, odd] = sums.map(Term::sum);
                Some(Parts { even, odd })
            }
        }
    }
}

/// The constants by which a sum of two terms multiplies the two `kernels`.
fn weights(sum: Term, kernels: [Term; 2], x: Term) -> Option<(Term, Term)> {
    let weight = |kernel: Term| sum.terms().iter().map(|term| term.split_free(x)).find(|split| split.1 == kernel);
    (sum.terms().len() == 2).then_some((weight(kernels[0])?.0, weight(kernels[1])?.0))
}
