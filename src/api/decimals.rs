//! A formula with its constants as decimals, to any number of digits.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::numeric::value_at;
use crate::syntax::{Operator, Tree};
use crate::term::{Constant, Function, Number, Term};

/// The digits that one evaluation in floats adds, and those that are worked out beyond the last one shown.
const DIGITS_A_ROUND: usize = 13;
const GUARD_DIGITS: usize = 3;
/// Beyond these powers of ten, a decimal is written with an exponent.
const LEAST_PLAIN_POWER: i64 = -4;
const GREATEST_POWER: f64 = 10_000.0;

/// Writes constants as decimals, and notes whether that lost anything.
pub struct Rounding {
    pub digits: usize,
    pub is_exact: bool,
}

impl Rounding {
    /// The tree with one decimal for the constant terms of each sum, and one for the constant factors of each product.
    pub fn applied(&mut self, tree: &Tree) -> Tree {
        if let Some(decimal) = constant(tree).and_then(|term| self.decimal(term)) {
            return decimal;
        }
        match tree {
            Tree::Operation(Operator::Add, terms) => self.grouped(Operator::Add, terms.clone()),
            Tree::Operation(Operator::Multiply, factors) => {
                self.grouped(Operator::Multiply, with_single_divisors(factors))
            }
            // `1/u` and `x^(3/2)` are clearest as they are.
            Tree::Operation(Operator::Power, parts) if is_small_fraction(&parts[1]) => {
                Tree::Operation(Operator::Power, vec![self.applied(&parts[0]), parts[1].clone()])
            }
            Tree::Operation(operator, parts) => Tree::Operation(*operator, self.each(parts)),
            Tree::Call(name, parts) => Tree::Call(name.clone(), self.each(parts)),
            _ => tree.clone(),
        }
    }

    fn each(&mut self, parts: &[Tree]) -> Vec<Tree> {
        parts.iter().map(|part| self.applied(part)).collect()
    }

    fn grouped(&mut self, operator: Operator, parts: Vec<Tree>) -> Tree {
        let is_constant =
            |part: &Tree| constant(part).is_some_and(|term| term.functions() & Function::IMAGINARY_BIT == 0);
        let first = parts.iter().position(is_constant);
        let (constants, mut others): (Vec<Tree>, Vec<Tree>) = parts.into_iter().partition(is_constant);
        // `0.1*(x + 15*a)` would hide the coefficients that decimals are meant to show.
        let sum = others.iter().position(|part| matches!(part, Tree::Operation(Operator::Add, _)));
        if let (Operator::Multiply, Some(sum), Some(_)) = (operator, sum, first) {
            let terms = others[sum].children().iter().map(|term| scaled(term, &constants)).collect();
            others[sum] = Tree::Operation(Operator::Add, terms);
            let mut factors = self.each(&others);
            return if factors.len() == 1 { factors.remove(0) } else { Tree::Operation(operator, factors) };
        }
        let mut parts = self.each(&others);
        if let Some(first) = first {
            let together = Tree::Operation(operator, constants);
            let decimal = together.to_term().and_then(|term| self.decimal(term)).unwrap_or(together);
            parts.insert(if operator == Operator::Add { first } else { 0 }, decimal);
        }
        Tree::Operation(operator, parts)
    }

    fn decimal(&mut self, term: Term) -> Option<Tree> {
        if term.is_integer() && term.coefficient().to_f64().abs() < 1e15 {
            return Some(signed(term.coefficient().is_negative(), Tree::Number(term.coefficient().abs())));
        }
        let (parts, count) = match term.as_number() {
            Some(number) => ([number.to_big(), BigRational::zero()], self.digits),
            None => approximation(term, self.digits)?,
        };
        let [real, imaginary] = parts.map(|part| {
            (!part.is_zero())
                .then(|| (part.is_negative(), self.numeral(&part.abs(), count, term.as_number().is_some())))
        });
        let real = real.map(|(is_negative, size)| signed(is_negative, size));
        let imaginary = imaginary.map(|(is_negative, size)| {
            signed(is_negative, Tree::Operation(Operator::Multiply, vec![size, Tree::Name("I".into())]))
        });
        Some(match (real, imaginary) {
            (Some(real), Some(imaginary)) => Tree::Operation(Operator::Add, vec![real, imaginary]),
            (real, imaginary) => real.or(imaginary).unwrap_or(Tree::Number(Number::ZERO)),
        })
    }

    /// A positive number to the wanted significant digits. Zeros at its end are left out only if it ends there.
    fn numeral(&mut self, size: &BigRational, wanted: usize, is_rational: bool) -> Tree {
        let count = wanted as i64;
        let mut power =
            ((size.numer().bits() as f64 - size.denom().bits() as f64 - 2.0) * 2_f64.log10()).floor() as i64;
        let (digits, is_exact) = loop {
            let scaled = size * power_of_ten(count - 1 - power);
            let digits = scaled.round().to_integer().to_string();
            if digits.len() <= wanted {
                break (digits, is_rational && scaled.is_integer());
            }
            power += 1;
        };
        self.is_exact &= is_exact;
        let with_point =
            |whole: &str, fraction: &str| match if is_exact { fraction.trim_end_matches('0') } else { fraction } {
                "" => whole.to_owned(),
                fraction => format!("{whole}.{fraction}"),
            };
        Tree::Name(match power {
            LEAST_PLAIN_POWER..0 => with_point("0", &("0".repeat((-power - 1) as usize) + &digits)),
            0.. if power < count => with_point(&digits[..=power as usize], &digits[power as usize + 1..]),
            _ => format!("{}e{power}", with_point(&digits[..1], &digits[1..])),
        })
    }
}

fn signed(is_negative: bool, size: Tree) -> Tree {
    if is_negative { Tree::Operation(Operator::Negate, vec![size]) } else { size }
}

fn scaled(term: &Tree, factors: &[Tree]) -> Tree {
    match term {
        Tree::Operation(Operator::Negate, size) => signed(true, scaled(&size[0], factors)),
        Tree::Operation(Operator::Multiply, own) => Tree::Operation(Operator::Multiply, [factors, own].concat()),
        _ => Tree::Operation(Operator::Multiply, [factors, std::slice::from_ref(term)].concat()),
    }
}

fn constant(tree: &Tree) -> Option<Term> {
    let is_symbol = |node: &Tree| matches!(node, Tree::Name(name) if Constant::from_name(name).is_none());
    if tree.nodes().any(is_symbol) {
        return None;
    }
    // The parts of `1/2 + I/3` are rounded one by one, since they may be exact.
    let is_plain = |node: &Tree| !matches!(node, Tree::Name(name) if name != "I");
    let is_exact_and_complex = |term: &Term| term.functions() == Function::IMAGINARY_BIT && tree.nodes().all(is_plain);
    tree.to_term().filter(|term| !is_exact_and_complex(term) && term.functions() & Function::INFINITY_BIT == 0)
}

fn is_small_fraction(tree: &Tree) -> bool {
    constant(tree).and_then(|term| term.as_number()?.to_small()).is_some_and(|(_, denominator)| denominator < 5)
}

/// The factors, with `/2` and `/a` for `/(2*a)`.
fn with_single_divisors(factors: &[Tree]) -> Vec<Tree> {
    let parts = |factor: &Tree| match factor.as_divisor() {
        Some(Tree::Operation(Operator::Multiply, below)) => below.iter().cloned().map(Tree::inverted).collect(),
        _ => vec![factor.clone()],
    };
    factors.iter().flat_map(parts).collect()
}

fn power_of_ten(power: i64) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(power as i32)
}

fn term_of(number: &BigRational) -> Term {
    Term::number(Number::big_ratio(number.numer().clone(), number.denom().clone()))
}

/// The real and imaginary parts of a constant, and how many digits of the larger are right: `digits`, unless a
/// special function cannot be had so precisely.
///
/// Each round evaluates what is still missing, magnified to fit a float. Evaluation raises its own precision
/// until that difference is known.
fn approximation(term: Term, mut digits: usize) -> Option<([BigRational; 2], usize)> {
    let size = value_at(term, &[])?.norm();
    let power = match size {
        1e-300..1e300 => size.log10(),
        _ if crate::numeric::is_zero(term) => return Some(([BigRational::zero(), BigRational::zero()], digits)),
        _ => value_at(term.apply(Function::Abs).apply(Function::Log), &[])?.re / 10_f64.ln(),
    };
    let power = (power.abs() < GREATEST_POWER).then_some(power as i64)?;
    let mut parts = [BigRational::zero(), BigRational::zero()];
    for known in (0..digits + GUARD_DIGITS).step_by(DIGITS_A_ROUND) {
        let scale = power_of_ten(known as i64 - power);
        let missing = term - term_of(&parts[0]) - term_of(&parts[1]) * Term::constant(Constant::I);
        let Some(Complex64 { re, im }) = value_at(missing * term_of(&scale), &[]) else {
            digits = digits.min(known.checked_sub(GUARD_DIGITS)?);
            break;
        };
        for (part, more) in parts.iter_mut().zip([re, im]) {
            *part += BigRational::from_float(more)? / &scale;
        }
    }
    // A part that is lost in the rounding of the other is not shown.
    let noise = power_of_ten(power - digits as i64 - 1);
    Some((parts.map(|part| if part.abs() < noise { BigRational::zero() } else { part }), digits))
}
