//! Testing a declaration: each of its formulas is compared with the function's value, at numbers.

use num_complex::Complex64;

use super::RuleCheck;
use super::samples::Samples;
use super::trial::shown;
use crate::numeric::{rounded_complex, value_at};
use crate::rule::{DeclaredFunction, RuleSet, Statement, declarations};
use crate::syntax::{Tree, read_formula};
use crate::term::{Constant, Fact, Function, ORDER, Term, Terms, View, budget, isolated};

/// A formula is tried until this many instances have passed, or this many are drawn.
const INSTANCES: usize = 12;
const DRAWS: usize = 1500;
const WORK_FOR_AN_INSTANCE: u64 = 2_000_000;
const WORK_FOR_A_FORMULA: u64 = 10_000_000;

/// Values that guards look for, and values that are unlikely to be singular.
const SPECIAL: &str = "[0, 1, 1, -1, 2, 2, -2, 3, -3, 4, 1/2, -1/2, 3/2, -3/2, 5/2, 1/4, 1/3, 4/3, -7/3, 5/7, pi/4, pi/2, -pi, 2/3 + I/2]";
const REAL: &str = "[2/7, 5/7, 9/7, 17/7, 41/7, -3/11, -13/11, -37/11]";
const COMPLEX: &str = "[3/7 + I/3, -9/7 + 2*I/3, 12/7 - 5*I/3, -2/7 - 7*I/3]";
/// The directions in which an argument may tend to infinity.
const DIRECTIONS: &str = "[oo, -oo, I*oo]";

/// How closely two values must agree; and where one is a difference quotient or a limit.
const TOLERANCE: f64 = 1e-10;
const ROUGH_TOLERANCE: f64 = 1e-6;
/// An expansion is asked for this many terms. Its error is this multiple of its remainder at most, or else a multiple
/// that has grown by less than this factor on the way to the point.
const TERMS: i64 = 3;
const SLACK: f64 = 4.0;
const GROWTH: f64 = 1.5;

impl RuleSet {
    /// Tests the formulas of `function`, which is one of the set, against its value. With no value it is unchecked.
    pub fn check_function(&self, function: &DeclaredFunction) -> RuleCheck {
        let check = || {
            let (mut passed, mut faults, mut is_whole) = (0, Vec::new(), true);
            for (index, statement) in function.statements().enumerate() {
                match (Draws { function, index, statement, samples: Samples::new(super::SEED) }).run() {
                    Ok(count) => (passed, is_whole) = (passed + count, is_whole && count > 0),
                    Err(fault) => faults.push(format!("`{}`\n{fault}", statement.source)),
                }
            }
            match faults.is_empty() {
                false => RuleCheck::Failed(faults),
                true if is_whole => RuleCheck::Passed(passed),
                true => RuleCheck::Unchecked,
            }
        };
        if !function.has_value() {
            return RuleCheck::Unchecked;
        }
        let declarations = declarations(&self.functions, &self.rules);
        isolated(&declarations, u64::MAX, check).unwrap_or_else(RuleCheck::aborted)
    }
}

/// What one instance shows: nothing, agreement, or a fault.
type Finding = Option<Result<(), String>>;

fn value(term: Term) -> Option<Complex64> {
    value_at(term, &[]).filter(|value| value.is_finite())
}

fn with_arguments(call: Term, change: impl Fn(usize, Term) -> Term) -> Term {
    let View::Named(name, args) = call.view() else { return call };
    Term::named_as_written(name, &args.iter().enumerate().map(|(place, &arg)| change(place, arg)).collect::<Terms>())
}

fn moved(call: Term, place: usize, step: Term) -> Term {
    with_arguments(call, |own, arg| if own == place { arg + step } else { arg })
}

fn judged(agrees: bool, subject: String, found: Complex64, expected: Complex64) -> Finding {
    let [found, expected] = [found, expected].map(rounded_complex);
    Some(if agrees { Ok(()) } else { Err(format!("gives {found} for {subject}, but by the value it is {expected}")) })
}

/// The instances of one formula.
struct Draws<'a> {
    function: &'a DeclaredFunction,
    index: usize,
    statement: &'a Statement,
    samples: Samples,
}

impl Draws<'_> {
    /// The number of instances that passed, or the first fault.
    fn run(mut self) -> Result<usize, String> {
        let (start, mut passed, mut seen) = (budget::spent(), 0, Vec::new());
        for _ in 0..DRAWS {
            let Some(subject) = self.subject().filter(|subject| !seen.contains(subject)) else { continue };
            seen.push(subject);
            let finding = budget::within(WORK_FOR_AN_INSTANCE, || self.compare(subject)).ok().flatten();
            passed += usize::from(finding.transpose()?.is_some());
            if passed >= INSTANCES || budget::spent() - start > WORK_FOR_A_FORMULA {
                break;
            }
        }
        Ok(passed)
    }

    fn pick(&mut self, stock: &str) -> Option<Tree> {
        let stock = read_formula(stock).ok()?;
        stock.children().get(self.samples.below(stock.children().len())).cloned()
    }

    /// The call of the formula's pattern with numbers in its holes, or the question of an expansion.
    fn subject(&mut self) -> Option<Term> {
        let pattern = read_formula(&self.statement.from).ok()?;
        let Some([call, Tree::Number(place), point, _]) =
            Some(pattern.children()).filter(|_| self.statement.fact == Fact::Near)
        else {
            return self.call(&pattern);
        };
        let (call, place) = (self.call(call)?, place.to_i64()?);
        let point = match point {
            Tree::Hole(_) => self.pick(SPECIAL)?.to_term(),
            _ => point.to_term().or_else(|| self.pick(DIRECTIONS)?.to_term()),
        }?;
        let argument = match point.functions() & Function::INFINITY_BIT {
            0 => point + Term::ratio(if self.samples.one_in(2) { 1 } else { -1 }, 100_003),
            _ => point / Term::constant(Constant::Infinity) * Term::ratio(127, 7),
        };
        let call = with_arguments(call, |own, arg| if own as i64 == place { argument } else { arg });
        Some(Term::list(&[call, Term::integer(place), point, Term::integer(TERMS)]))
    }

    fn call(&mut self, pattern: &Tree) -> Option<Term> {
        let mut drawn: Vec<(&Tree, Tree)> = Vec::new();
        let mut args = Terms::new();
        for (place, arg) in pattern.children().iter().enumerate() {
            let is_general = self.statement.fact == Fact::Slope(place) || self.samples.one_in(6);
            let stock = match is_general {
                true if self.samples.one_in(3) => COMPLEX,
                true => REAL,
                false => SPECIAL,
            };
            for hole in arg.nodes().filter(|node| matches!(node, Tree::Hole(_))) {
                if drawn.iter().all(|known| known.0 != hole) {
                    drawn.push((hole, self.pick(stock)?));
                }
            }
            args.push(filled(arg, &drawn).to_term()?);
        }
        Some(Term::named_as_written(self.function.name(), &args)).filter(|call| !call.is_undefined())
    }

    fn compare(&self, subject: Term) -> Finding {
        let result = self.function.result_of(self.index, subject)?;
        let call = subject.as_call(Function::List).map_or(subject, |question| question[0]);
        // What is piecewise has no meaning off the real axis.
        let piecewise = Function::Abs.bit() | Function::Sign.bit() | Function::Floor.bit();
        if !call.args().iter().all(|arg| arg.is_real()) && call.fact(Fact::Value)?.functions() & piecewise != 0 {
            return None;
        }
        match self.statement.fact {
            Fact::Exact => compare_exact(call, result),
            _ if call.fact(Fact::Exact).is_some_and(Term::is_undefined) => None,
            Fact::Slope(place) => compare_slope(call, place, result),
            Fact::Near if call.fact(Fact::Exact).is_some() => None,
            Fact::Near => self.compare_expansion(subject),
            Fact::Value | Fact::Cuts | Fact::Poles | Fact::Phases | Fact::Transitions | Fact::IntegerPoles => {
                value(call).map(|_| Ok(()))
            }
            Fact::NeverZero => {
                let is_zero = call.fact(Fact::Exact).is_some_and(Term::is_zero) || value(call)?.norm() == 0.0;
                Some(if is_zero { Err(format!("does not hold: {} = 0", shown(call))) } else { Ok(()) })
            }
            Fact::Real | Fact::Positive => {
                let found = value(call)?;
                let holds = found.im == 0.0 && (self.statement.fact == Fact::Real || found.re >= 0.0);
                Some(
                    holds
                        .then_some(())
                        .ok_or_else(|| format!("holds for {} = {}", shown(call), rounded_complex(found))),
                )
            }
        }
    }

    /// The error may be a large multiple of the remainder, but not a growing one.
    fn compare_expansion(&self, question: Term) -> Finding {
        let &[call, place, point, terms] = question.args() else { return None };
        let is_infinite = point.functions() & Function::INFINITY_BIT != 0;
        let back = |arg: Term| if is_infinite { arg / 2 } else { point + (arg - point) * 100 };
        let earlier = with_arguments(call, |own, arg| if place.as_i64() == Some(own as i64) { back(arg) } else { arg });
        let measure = |call: Term| {
            let expansion = self.function.result_of(self.index, Term::list(&[call, place, point, terms]))?;
            let with_remainders = |weight: i64| {
                expansion.replace(|part| match part.view() {
                    View::Named(ORDER, &[size]) => Some(size.apply(Function::Abs) * weight),
                    _ => None,
                })
            };
            let (found, expected) = (value(with_remainders(0))?, value(call)?);
            let remainder = value(with_remainders(1) - with_remainders(0))?.norm();
            let error = (found - expected).norm() - TOLERANCE * expected.norm();
            Some((found, expected, error / remainder.max(f64::MIN_POSITIVE), remainder > 0.0))
        };
        let (found, expected, multiple, has_remainder) = measure(call)?;
        let agrees = multiple <= SLACK || (has_remainder && multiple <= GROWTH * measure(earlier)?.2);
        judged(agrees, shown(call), found, expected)
    }
}

fn filled(tree: &Tree, drawn: &[(&Tree, Tree)]) -> Tree {
    let each = |trees: &[Tree]| trees.iter().map(|tree| filled(tree, drawn)).collect();
    match tree {
        Tree::Operation(operator, args) => Tree::Operation(*operator, each(args)),
        Tree::Call(name, args) => Tree::Call(name.clone(), each(args)),
        leaf => drawn.iter().find(|known| known.0 == leaf).map_or(leaf, |known| &known.1).clone(),
    }
}

fn compare_exact(call: Term, result: Term) -> Finding {
    if result.is_undefined() {
        let fault = |found| Err(format!("holds for {} = {}", shown(call), rounded_complex(found)));
        return Some(value(call).map_or(Ok(()), fault));
    }
    let found = value(result)?;
    let direct = value(call).and_then(|expected| {
        judged((found - expected).norm() <= TOLERANCE * expected.norm().max(1e-3), shown(call), found, expected)
    });
    // The formula for the value may fail at a point where the function has a limit.
    let step = Term::integer(10).powi(-40);
    let is_near = |place| value(moved(call, place, step)).is_some_and(|near| (found - near).norm() <= TOLERANCE);
    if direct == Some(Ok(())) || (0..call.args().len()).any(is_near) { Some(Ok(())) } else { direct }
}

fn compare_slope(call: Term, place: usize, slope: Term) -> Finding {
    let quotient = |steps: i64| {
        let [after, before] = [1, -1].map(|side| value(moved(call, place, Term::ratio(side, steps))));
        Some((after? - before?) * (steps as f64 / 2.0))
    };
    let (found, coarse, expected) = (value(slope)?, quotient(50_000)?, quotient(100_000)?);
    let allowed = ROUGH_TOLERANCE * (expected.norm() + 1e-3 * value(call)?.norm());
    let subject = format!("the derivative of {}", shown(call));
    judged((found - expected).norm() <= allowed, subject, found, expected)
        .filter(|_| (coarse - expected).norm() <= allowed)
}
