//! Sample points for the pieces of a piecewise term, however far or narrow they are.

use crate::numeric::crossings::{between, crossings, put_in_order};
use crate::numeric::points::{Point, Random};
use crate::term::{Function, Number, Term, Terms, View};

/// Where the symbols' pieces combine in more ways than this, a random choice is visited. Branches get fewer.
const MAX_POINTS: usize = 256;
/// A larger argument of a root or logarithm, in several symbols, is left to random points.
const MAX_SIZE: u32 = 16;
/// The crossings of a polynomial are all found up to this degree.
const SURE_DEGREE: i64 = 4;

/// The terms at whose zeros or poles some function passes to another piece or branch.
#[derive(Default)]
pub struct Switches {
    terms: Terms,
    /// Whether some function is piecewise by its definition, as `abs` is and a root is not.
    has_piecewise: bool,
    /// Whether the pieces of such a function may not all be found.
    may_miss_a_piece: bool,
}

impl Switches {
    /// `is_branched` tells whether a function of this argument bears on the comparison.
    pub fn of(whole: Term, is_branched: impl Fn(Term) -> bool) -> Switches {
        use Function::*;
        let mut own = Switches::default();
        whole.walk(|part| {
            match part.view() {
                _ if !part.has_symbols() || part.functions() == 0 => return false,
                View::Power(&[u, _]) | View::Call(_, &[u]) if !is_branched(u) => {}
                View::Power(&[base, exponent]) if !exponent.is_integer() => own.add(base),
                View::Call(Abs | Sign, &[u]) => {
                    own.has_piecewise = true;
                    own.may_miss_a_piece |= !u.factors().iter().all(|factor| is_surely_crossed(factor.base()));
                    own.add(u);
                }
                View::Call(Floor, &[u]) => {
                    (own.has_piecewise, own.may_miss_a_piece) = (true, true);
                    [u, u - 1, u + 1].into_iter().for_each(|u| own.add(u));
                }
                View::Call(function, &[u]) if !function.breaks().is_empty() => {
                    own.add(u);
                    function.breaks().iter().filter(|&&at| at != 0).for_each(|&at| own.add(u - at));
                }
                View::Call(Sin | Cos | Tan | Sinh | Cosh | Tanh, _) => {}
                View::Call(Integral | Derivative | Substitute | RootSum | List, _) => {}
                View::Call(_, args) | View::Named(_, args) => args.iter().for_each(|&arg| own.add(arg)),
                _ => {}
            }
            true
        });
        own
    }

    /// The exponents in `whole`. Near their zeros and turning points, a term that is tiny elsewhere shows itself.
    pub fn of_exponentials(whole: Term) -> Switches {
        let mut own = Switches::default();
        whole.walk(|part| {
            match part.view() {
                View::Power(&[_, u]) | View::Call(Function::Sinh | Function::Cosh | Function::Tanh, &[u]) => {
                    own.add(u);
                    u.symbols().into_iter().for_each(|symbol| own.add(u.derivative(symbol)));
                }
                _ => {}
            }
            part.functions() != 0
        });
        own
    }

    fn add(&mut self, term: Term) {
        for base in term.factors().iter().map(|factor| factor.base()) {
            if base.has_symbols() && !self.terms.contains(&base) {
                self.terms.push(base);
            }
        }
    }

    pub fn has_piecewise(&self) -> bool {
        self.has_piecewise
    }

    pub fn may_miss_a_piece(&self) -> bool {
        self.may_miss_a_piece
    }

    /// Drops the switches whose pieces all lie among the usual random points.
    pub fn keep_remote(&mut self) {
        if !self.has_piecewise {
            self.terms.retain(|term| {
                !term.is_symbol()
                    && (term.symbols().len() == 1 || (term.size() <= MAX_SIZE && !has_zeros_near_origin(*term)))
            });
        }
    }

    /// Points that differ from `base` in the symbols of the switches, one for each combination of their pieces.
    pub fn points(&self, symbols: &[Term], base: &Point) -> Vec<Point> {
        let mut random = Random(0);
        let mut choices = |axis: usize| {
            let own = self.terms.iter().filter(|term| !term.is_free_of(symbols[axis]));
            let mut breaks: Vec<f64> = own.flat_map(|&term| crossings(term, symbols, base, axis)).collect();
            breaks.retain(|at| at.is_finite());
            put_in_order(&mut breaks);
            let mut values = between(&breaks, 0.3 + 0.4 * random.share());
            // The breaks of the other symbols were found with this one as in `base`.
            let is_shared = self.terms.iter().any(|term| !term.is_free_of(symbols[axis]) && term.symbols().len() > 1);
            values.extend((values.is_empty() || is_shared).then_some(base[axis]));
            values
        };
        let choices: Vec<Vec<f64>> = (0..symbols.len()).map(&mut choices).collect();
        let count = choices.iter().fold(1_usize, |count, values| count.saturating_mul(values.len()));
        let limit = if self.has_piecewise { MAX_POINTS } else { 2 * choices.iter().map(Vec::len).sum::<usize>() };
        let point = |number: usize| {
            let mut rest = if count <= limit { number as u64 } else { random.bits() };
            let mut next = |values: &Vec<f64>| {
                let own = values[(rest % values.len() as u64) as usize];
                rest /= values.len() as u64;
                own
            };
            choices.iter().map(&mut next).collect()
        };
        if count == 1 { Vec::new() } else { (0..count.min(limit)).map(point).collect() }
    }
}

/// Whether the term is made of symbols and small numbers, without logarithms, which put a zero far out.
fn has_zeros_near_origin(term: Term) -> bool {
    use Function::*;
    match term.view() {
        View::Symbol(_) | View::Constant(_) => true,
        View::Number(number) => matches!(number.to_small(), Some((-4..=4, ..=4))),
        View::Power(&[base, exponent]) => {
            (exponent.as_number().is_some() || has_zeros_near_origin(exponent)) && has_zeros_near_origin(base)
        }
        View::Sum(args) | View::Product(args) | View::Call(Sin | Cos | Tan | Sinh | Cosh | Tanh, args) => {
            args.iter().all(|&arg| has_zeros_near_origin(arg))
        }
        _ => false,
    }
}

/// Whether the term is a constant, or a polynomial of low degree in one symbol with coefficients that floats can hold.
fn is_surely_crossed(term: Term) -> bool {
    let is_monomial = |part: &Term| {
        let (numerator, denominator) = (part.coefficient().numerator(), part.coefficient().denominator());
        let is_short = |whole: Number| whole.to_i64().is_some_and(|whole| whole.abs() < 1 << 40);
        let power = part.without_coefficient();
        let is_low = power.exponent().as_i64().is_some_and(|degree| (1..=SURE_DEGREE).contains(&degree));
        is_short(numerator) && is_short(denominator) && (!power.has_symbols() || (power.base().is_symbol() && is_low))
    };
    !term.has_symbols() || (term.symbols().len() == 1 && term.terms().iter().all(is_monomial))
}
