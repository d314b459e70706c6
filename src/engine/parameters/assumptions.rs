//! Facts that the user states about parameters.

use crate::algebra::{Condition, Region, Signs, coefficients, compact};
use crate::numeric::{is_zero, sign_of};
use crate::syntax::{self, Operator, Tree};
use crate::term::{Function, Sign, Term, Terms, View, assume_sign, budget};

const WORK_FOR_READING: u64 = 10_000_000;

/// A comparison between two expressions, or that one is a whole number.
#[derive(Clone)]
pub struct Assumption {
    text: String,
    /// `None` for a whole number, which is the first side.
    operator: Option<Operator>,
    sides: Vec<Tree>,
}

/// What is known of the parameters.
#[derive(Clone, Default)]
pub struct Facts {
    pub region: Region,
    /// Terms that may be zero, although the input was simplified as if they were not.
    pub taken_as_nonzero: Terms,
}

/// Gives terms the sign that they have wherever they are not zero.
fn take_as_not_negative(term: Term) {
    // `2*a - 3 > 0` tells the sign of `a` too.
    let varying = Term::sum(term.distributed().terms().iter().copied().filter(|term| term.has_symbols()));
    if sign_of(term - varying) != Some(Sign::Positive) {
        let sign = if varying.coefficient().is_negative() { Sign::Negative } else { Sign::Positive };
        assume_sign(varying.without_coefficient(), sign);
    }
    assume_sign(term, Sign::Positive);
}

impl Assumption {
    /// Reads a comparison such as `a > 0`, or `integer(n)`.
    pub fn read(text: &str) -> Result<Assumption, String> {
        let (operator, sides) = match syntax::read_condition(text).map_err(|error| error.message)? {
            Tree::Operation(operator, sides) if operator.is_comparison() && sides.len() == 2 => (Some(operator), sides),
            Tree::Call(name, sides) if name == "integer" && sides.len() == 1 => (None, sides),
            _ => return Err("write one comparison, such as `a > 0`, `n != -1` or `n = 2`, or `integer(n)`".into()),
        };
        let assumption = Assumption { text: text.trim().to_owned(), operator, sides };
        let too_large = |_| "it holds a number or a formula that is too large".to_owned();
        match budget::limited(WORK_FOR_READING, None, || assumption.difference()).map_err(too_large)? {
            None => Err("write one comparison of two expressions that are defined".into()),
            Some(difference) if !difference.has_symbols() => Err("it says nothing about a parameter".into()),
            Some(_) => Ok(assumption),
        }
    }

    /// The side that is said to be greater, less the other; or what is said to be whole.
    pub fn difference(&self) -> Option<Term> {
        let difference = self.sides[0].to_term()? - self.sides.get(1).map_or(Some(Term::integer(0)), Tree::to_term)?;
        let is_less = matches!(self.operator, Some(Operator::Less | Operator::LessOrEqual));
        Some(if is_less { (-difference).distributed() } else { difference }).filter(|term| !term.is_undefined())
    }

    /// A parameter and the value that the equation `difference = 0` gives it.
    fn solution(&self, difference: Term, variables: &[Term]) -> Option<(Term, Term)> {
        let solve = |symbol: Term| match coefficients(difference, symbol)?[..] {
            [constant, slope] => Some((symbol, compact(-constant / slope), slope.has_symbols())),
            _ => None,
        };
        let left = self.sides[0].to_term()?;
        let solutions = difference.symbols().into_iter().filter(|symbol| !variables.contains(symbol)).filter_map(solve);
        solutions
            .min_by_key(|&(symbol, _, divides)| (symbol != left, divides))
            .map(|(symbol, value, _)| (symbol, value))
    }
}

/// Puts the assumptions in force for the scope. Returns `input` as they leave it, or why they cannot hold.
pub fn impose(assumptions: &[Assumption], input: Term) -> Result<(Term, Facts), String> {
    let mut facts = Facts::default();
    if assumptions.is_empty() {
        return Ok((input, facts));
    }
    let mut variables = Terms::new();
    input.walk(|part| {
        variables.extend(part.as_call(Function::Integral).map(|args| args[1]));
        true
    });
    let (equations, others): (Vec<_>, Vec<_>) =
        assumptions.iter().partition(|own| own.operator == Some(Operator::Equal));
    let mut values: Vec<(Term, Term)> = Vec::new();
    let with =
        |values: &[(Term, Term)], term| values.iter().fold(term, |term: Term, pair| term.substitute(pair.0, pair.1));
    for assumption in equations.into_iter().chain(others) {
        let (text, Some(difference)) = (&assumption.text, assumption.difference()) else { continue };
        let difference = with(&values, difference);
        let contradiction = || format!("the assumption `{text}` cannot hold together with the others");
        let signs = match assumption.operator {
            None if difference.has_symbols() => {
                facts.region.conditions.push(Condition::Whole(difference));
                continue;
            }
            None if difference.is_integer() => continue,
            None => return Err(contradiction()),
            Some(Operator::Equal) if difference.has_symbols() && !is_zero(difference) => {
                let unsolved = || format!("cannot assume `{text}`: solve it for one parameter, as in `a = -b`");
                values.push(assumption.solution(difference, &variables).ok_or_else(unsolved)?);
                continue;
            }
            Some(Operator::Equal) => Signs::ZERO,
            Some(Operator::NotEqual) => Signs::NONZERO,
            Some(Operator::Less | Operator::Greater) => Signs::POSITIVE,
            Some(_) => Signs::NOT_NEGATIVE,
        };
        if is_zero(difference) && signs.allows(Signs::ZERO) {
            continue;
        }
        if is_zero(difference) || facts.region.has_signs(difference, !signs) {
            return Err(contradiction());
        }
        if difference.has_symbols() {
            facts.region.conditions.push(Condition::sign(difference, signs));
        }
        if signs.is_within(Signs::NOT_NEGATIVE) && difference.has_symbols() {
            take_as_not_negative(difference);
        }
    }
    input.walk(|part| {
        let argument = part.as_call(Function::Sign).map(|args| with(&values, args[0]));
        facts
            .taken_as_nonzero
            .extend(argument.filter(|u| u.sign().is_some() && variables.iter().all(|&x| u.is_free_of(x))));
        part.has(Function::Sign)
    });
    Ok((facts.region.simplified(renormalised(with(&values, input))), facts))
}

/// The term as it would have been built had the signs been known, with `a` for `abs(a)` and `sqrt(a^2)`.
fn renormalised(term: Term) -> Term {
    term.replace(|part| match part.view() {
        View::Call(function, &[argument]) => Some(renormalised(argument).apply(function)),
        View::Power(&[base, exponent]) => Some(renormalised(base).pow(renormalised(exponent))),
        _ => None,
    })
}
