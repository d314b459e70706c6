//! The stock of values from which instances are made, awkward ones among them.

use std::sync::LazyLock;

use crate::numeric::Random;
use crate::syntax::{Tree, read_formula};
use crate::term::Term;

/// What a hole may stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    /// A whole number, a fraction or a symbol.
    Exponent,
    /// Anything free of the variable.
    Constant,
    Linear,
    Polynomial,
    Function,
}

/// The stock of each [`Kind`], in terms of the variable `x`.
const STOCK: [&str; 6] = [
    "[0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6]",
    "[1, -1, 2, -2, 3, -3, 4, -4, 5, 1/2, -1/2, 3/2, -3/2, 5/2, -5/2, 1/3, -2/3, 1/4, n, -n, m, n + 1]",
    "[0, 1, -1, 1, -1, 2, -2, 3, -3, 5, 1/2, -3/4, a, b, c, d, -a, -b, 2*a, a*b, a - b, a^2, -b^2, a^2 + 1, sqrt(2), pi]",
    "[x, x, x, -x, 2*x, -3*x, x/2, b*x, x + 1, 1 - x, a + x, b - x, 2*x + 3, 1 - 2*x, a + b*x, c + d*x]",
    "[x, x^2, x^3, x^2 + 1, x^2 - 1, 1 - x^2, x^2 + x + 1, 2 + 3*x - x^2, a + b*x^2, a^2 - x^2, a + b*x + c*x^2, x^3 + 2,
      x^4 + 1, (x + 1)^2]",
    "[x, y, x*y, 1/x, 1/(x + 2), x/(x^2 + 3), sqrt(x), sqrt(1 - x^2), x^n, exp(x), exp(-2*x), log(x), sin(x), cos(x), tan(x),
      cos(2*x + 1), 2 + cos(x), sin(x)^2, sinh(x), cosh(x), tanh(x), atan(x), asin(x), x*exp(x), x + sin(x), abs(x)]",
];

static TREES: LazyLock<[Option<Tree>; 6]> = LazyLock::new(|| STOCK.map(|list| read_formula(list).ok()));

pub struct Samples {
    random: Random,
    stock: [Vec<Term>; 6],
}

impl Samples {
    pub fn new(seed: u64) -> Samples {
        let items =
            |tree: &Option<Tree>| tree.as_ref().and_then(Tree::to_term).map_or(Vec::new(), |list| list.args().to_vec());
        Samples { random: Random(seed), stock: TREES.each_ref().map(items) }
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.random.bits() % count as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// One of `choices`, which is not empty.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn of(&mut self, kind: Kind) -> Term {
        let place = self.below(self.stock[kind as usize].len());
        self.stock[kind as usize][place]
    }

    /// A value for a hole of which nothing is known.
    pub fn anything(&mut self) -> Term {
        let kind = self.pick(&[Kind::Constant, Kind::Linear, Kind::Polynomial, Kind::Function, Kind::Function]);
        let term = self.of(kind);
        if self.one_in(5) { term * self.of(Kind::Function) } else { term }
    }
}
