//! Seeded properties of random formulas, against a plain evaluation of each formula as it was written.

use num_complex::Complex64;
use num_rational::BigRational;

use crate::numeric::points::{Random, Reach};
use crate::numeric::tape::Tape;
use crate::numeric::tape::machine::{DOUBLE_BITS, FLOAT_BITS, Machines};
use crate::numeric::{Verdict, check_antiderivative, value_at};
use crate::term::{Constant, Function, Term, scope};

#[derive(Debug)]
enum Formula {
    Ratio(i64, i64),
    Constant(Constant),
    Symbol(usize),
    Sum(Box<[Formula; 2]>),
    Product(Box<[Formula; 2]>),
    Power(Box<[Formula; 2]>),
    Call(Function, Box<Formula>),
}

const SYMBOLS: [&str; 2] = ["x", "a"];

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.bits() as usize % choices.len()]
}

impl Formula {
    fn random(random: &mut Random, depth: u32) -> Formula {
        let ratio =
            |random: &mut Random| Formula::Ratio(pick(random, &[-4, -2, -1, 1, 2, 3]), pick(random, &[1, 1, 2, 3]));
        let operand = |random: &mut Random| Formula::random(random, depth - 1);
        match random.bits() % if depth == 0 { 6 } else { 24 } {
            0 => ratio(random),
            1 => Formula::Constant(pick(random, &[Constant::Pi, Constant::E, Constant::I])),
            2..6 => Formula::Symbol(pick(random, &[0, 0, 1])),
            6..9 => Formula::Sum(Box::new([operand(random), operand(random)])),
            9..14 => Formula::Product(Box::new([operand(random), operand(random)])),
            14..18 => Formula::Power(Box::new([operand(random), ratio(random)])),
            18 => Formula::Power(Box::new([operand(random), operand(random)])),
            _ => {
                let unary: Vec<_> = Function::ALL.iter().copied().filter(|f| f.arities() == [1]).collect();
                Formula::Call(pick(random, &unary), Box::new(operand(random)))
            }
        }
    }

    fn term(&self) -> Term {
        match self {
            Formula::Ratio(numerator, denominator) => Term::ratio(*numerator, *denominator),
            Formula::Constant(constant) => Term::constant(*constant),
            Formula::Symbol(index) => Term::symbol(SYMBOLS[*index]),
            Formula::Sum(pair) => pair[0].term() + pair[1].term(),
            Formula::Product(pair) => pair[0].term() * pair[1].term(),
            Formula::Power(pair) => pair[0].term().pow(pair[1].term()),
            Formula::Call(function, argument) => argument.term().apply(*function),
        }
    }

    /// `None` where machine floats cannot be trusted.
    fn value(&self, point: [f64; 2]) -> Option<Complex64> {
        let value = match self {
            Formula::Ratio(numerator, denominator) => (*numerator as f64 / *denominator as f64).into(),
            Formula::Constant(Constant::Pi) => std::f64::consts::PI.into(),
            Formula::Constant(Constant::E) => std::f64::consts::E.into(),
            Formula::Constant(_) => Complex64::I,
            Formula::Symbol(index) => point[*index].into(),
            Formula::Sum(pair) => pair[0].value(point)? + pair[1].value(point)?,
            Formula::Product(pair) => pair[0].value(point)? * pair[1].value(point)?,
            Formula::Power(pair) => (log(pair[0].value(point)?) * pair[1].value(point)?).exp(),
            Formula::Call(function, argument) => {
                let z = argument.value(point)?;
                let is_whole = |part: f64| (part - part.round()).abs() < 1e-4;
                let is_delicate = is_whole(z.re) && (is_whole(z.im) || *function == Function::Floor);
                (!is_delicate).then(|| plain(*function, z))?
            }
        };
        (1e-3..1e3).contains(&value.norm()).then_some(snapped(value))
    }
}

fn snapped(z: Complex64) -> Complex64 {
    if z.im.abs() <= 1e-13 * z.re.abs() { z.re.into() } else { z }
}

fn log(z: Complex64) -> Complex64 {
    snapped(z).ln()
}

fn plain(function: Function, z: Complex64) -> Complex64 {
    use Function::*;
    let (i, sqrt) = (Complex64::I, |z| snapped(z).sqrt());
    match function {
        Sin => z.sin(),
        Cos => z.cos(),
        Tan => z.sin() / z.cos(),
        Sinh => z.sinh(),
        Cosh => z.cosh(),
        Tanh => z.sinh() / z.cosh(),
        Exp => z.exp(),
        Log => log(z),
        Sqrt => sqrt(z),
        Abs => z.norm().into(),
        Sign => z / z.norm(),
        Floor => z.re.floor().into(),
        Asin => -i * log(i * z + sqrt(1.0 - z * z)),
        Acos => std::f64::consts::FRAC_PI_2 - plain(Asin, z),
        Atan => i * (log(1.0 - i * z) - log(1.0 + i * z)) / 2.0,
        Asinh => log(z + sqrt(z * z + 1.0)),
        Acosh => log(z + sqrt(z + 1.0) * sqrt(z - 1.0)),
        Atanh => (log(1.0 + z) - log(1.0 - z)) / 2.0,
        Acot | Asec | Acsc | Acoth | Asech | Acsch => {
            let direct = Function::from_name(&function.name()[1..]).and_then(Function::reciprocal).unwrap();
            plain(Function::from_name(&format!("a{}", direct.name())).unwrap(), z.inv())
        }
        _ => plain(function.reciprocal().unwrap(), z).inv(),
    }
}

/// Runs `holds` on random formulas at random points of either sign. It returns whether the case was usable.
fn for_formulas(count: u64, holds: impl Fn(&Formula, [f64; 2]) -> bool + Sync) {
    let usable = (0..count).filter(|&seed| {
        let mut random = Random(seed);
        let formula = Formula::random(&mut random, 3);
        let point = [(); 2].map(|()| random.size(Reach::Near) * pick(&mut random, &[1.0, -1.0]));
        scope(|| holds(&formula, point))
    });
    assert!(usable.count() as u64 > count / 2);
}

fn evaluated(term: Term, point: [f64; 2]) -> Option<Complex64> {
    value_at(term, &[0, 1].map(|index| (Term::symbol(SYMBOLS[index]), point[index])))
}

fn is_real_throughout(term: Term) -> bool {
    term.is_real() && term.args().iter().copied().all(is_real_throughout)
}

#[test]
fn normalising_keeps_the_value() {
    for_formulas(30_000, |formula, point| {
        let Some(expected) = formula.value(point) else { return false };
        let found = evaluated(formula.term(), point);
        let is_close = found.is_some_and(|found| (found - expected).norm() < 1e-6 * expected.norm());
        assert!(is_close, "{formula:?} became {:?}: at {point:?}, {expected} became {found:?}", formula.term());
        true
    });
}

#[test]
fn derivatives_agree_with_differences_and_with_forward_mode() {
    for_formulas(5000, |formula, [x, a]| {
        let rise = |step: f64| Some((formula.value([x + step, a])? - formula.value([x - step, a])?) / (2.0 * step));
        let Some((coarse, expected)) = rise(1e-4).zip(rise(1e-5)) else { return false };
        let tolerance = 1e-5 * (1.0 + expected.norm());
        if (coarse - expected).norm() > tolerance {
            return false;
        }
        let (term, variable) = (formula.term(), Term::symbol("x"));
        // Symbolic derivatives take the argument of `abs` and `sign` to be real.
        if (term.has(Function::Abs) || term.has(Function::Sign)) && !is_real_throughout(term) {
            return false;
        }
        let derivative = term.derivative(variable);
        let found = evaluated(derivative, [x, a]);
        assert!(found.is_some_and(|found| (found - expected).norm() < tolerance), "{term:?}: {expected}, {found:?}");
        let verdict = check_antiderivative(derivative, term, variable);
        assert!(!matches!(&verdict, Verdict::Failed(m) if !m.to_string().contains("finite")), "{term:?}: {verdict:?}");
        verdict == Verdict::Passed
    });
}

#[test]
fn error_bounds_hold_at_every_precision() {
    for_formulas(3000, |formula, [x, a]| {
        let mut tape = Tape::default();
        SYMBOLS.iter().for_each(|name| _ = tape.compile(Term::symbol(name)));
        let value = tape.compile(formula.term());
        let mut machines = Machines::new();
        let precise = machines.run(&tape, &[x, a], 256).read(value);
        if !precise.is_nonzero || precise.size.abs() > 100.0 {
            return false;
        }
        let rough = machines.run(&tape, &[x, a], FLOAT_BITS).read(value);
        let allowed = 2.0 * rough.error.exp2() + 1e-15 * precise.value.norm();
        assert!((rough.value - precise.value).norm() <= allowed || !rough.is_known(), "{formula:?}");
        // What is left after taking away the leading digits shows those that only double-doubles have.
        let leading = |part: f64| Term::number(BigRational::from_float(part).unwrap().into());
        let rest = formula.term() - leading(precise.value.re) - leading(precise.value.im) * Term::constant(Constant::I);
        let rest = tape.compile(rest);
        let [double, precise] = [DOUBLE_BITS, 256].map(|bits| machines.run(&tape, &[x, a], bits).read(rest));
        let allowed = 2.0 * double.error.exp2() + 1e-15 * precise.value.norm();
        assert!((double.value - precise.value).norm() <= allowed || !double.is_known(), "{formula:?}");
        double.is_known()
    });
}
