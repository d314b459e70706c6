//! Facts that the user states about parameters.

use crate::algebra::{coefficients, compact};
use crate::numeric::{is_zero, sign_of};
use crate::syntax::{self, Operator, Tree};
use crate::term::{Function, Sign, Term, Terms, View, assume_sign};

/// A comparison between two expressions.
#[derive(Clone)]
pub struct Assumption {
    text: String,
    operator: Operator,
    sides: [Tree; 2],
}

/// What is known not to vanish. A sign alone does not say so, since `a^2` and `a >= 0` have one too.
#[derive(Default)]
pub struct Facts {
    pub positive: Terms,
    pub not_negative: Terms,
    pub nonzero: Terms,
}

impl Facts {
    pub fn take_as_positive(&mut self, term: Term) {
        self.positive.push(term);
        take_as_not_negative(term);
    }
}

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
    /// Reads a comparison such as `a > 0`.
    pub fn read(text: &str) -> Result<Assumption, String> {
        let (operator, sides) = match syntax::read_condition(text).map_err(|error| error.message)? {
            Tree::Operation(operator, sides) if operator.is_comparison() => (operator, sides),
            _ => return Err("write one comparison, such as `a > 0`, `n != -1` or `n = 2`".into()),
        };
        let sides = sides.try_into().map_err(|_| "compare two expressions")?;
        let assumption = Assumption { text: text.trim().to_owned(), operator, sides };
        match assumption.difference() {
            None => Err("write one comparison of two expressions that are defined".into()),
            Some(difference) if !difference.has_symbols() => Err("it says nothing about a parameter".into()),
            Some(_) => Ok(assumption),
        }
    }

    /// The side that is said to be greater, less the other.
    pub(super) fn difference(&self) -> Option<Term> {
        let difference = self.sides[0].to_term()? - self.sides[1].to_term()?;
        let is_less = matches!(self.operator, Operator::Less | Operator::LessOrEqual);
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
    let (equations, others): (Vec<_>, Vec<_>) = assumptions.iter().partition(|own| own.operator == Operator::Equal);
    let mut values: Vec<(Term, Term)> = Vec::new();
    let with =
        |values: &[(Term, Term)], term| values.iter().fold(term, |term: Term, pair| term.substitute(pair.0, pair.1));
    for assumption in equations.into_iter().chain(others) {
        let (text, Some(difference)) = (&assumption.text, assumption.difference()) else { continue };
        let difference = with(&values, difference);
        let (is_zero, is_negative) = (is_zero(difference), sign_of(difference) == Some(Sign::Negative));
        match assumption.operator {
            Operator::Equal | Operator::LessOrEqual | Operator::GreaterOrEqual if is_zero => {}
            Operator::Equal if difference.has_symbols() => {
                let unsolved = || format!("cannot assume `{text}`: solve it for one parameter, as in `a = -b`");
                values.push(assumption.solution(difference, &variables).ok_or_else(unsolved)?);
            }
            Operator::NotEqual if !is_zero => facts.nonzero.push(difference),
            Operator::Less | Operator::Greater if !is_zero && !is_negative => facts.take_as_positive(difference),
            Operator::LessOrEqual | Operator::GreaterOrEqual if !is_negative => {
                facts.not_negative.push(difference);
                take_as_not_negative(difference);
            }
            _ => return Err(format!("the assumption `{text}` cannot hold together with the others")),
        }
    }
    Ok((renormalised(with(&values, input)), facts))
}

/// The term as it would have been built had the signs been known, with `a` for `abs(a)` and `sqrt(a^2)`.
fn renormalised(term: Term) -> Term {
    term.replace(|part| match part.view() {
        View::Call(function, &[argument]) => Some(renormalised(argument).apply(function)),
        View::Power(&[base, exponent]) => Some(renormalised(base).pow(renormalised(exponent))),
        _ => None,
    })
}
