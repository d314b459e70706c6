//! Judging somebody's own antiderivative, and saying where it goes wrong.

use super::Settings;
use super::finish::real::Domain;
use super::parameters::assumptions::impose;
use crate::algebra::{compact, together};
use crate::numeric::{Verdict, check_antiderivative, check_equal, rounded, value_at};
use crate::syntax::infix;
use crate::term::{Function, Sign, Term, assumed_signs};

/// Values at which a person can follow the arithmetic, tried before the check's own.
const SIMPLE_VALUES: [f64; 12] = [1.0, 2.0, 0.5, 3.0, 5.0, 10.0, 0.25, -1.0, -2.0, -0.5, -5.0, -10.0];
/// Two values differ if they do so by this share.
const CLEAR_GAP: f64 = 1e-5;

pub enum Grade {
    /// With whether it is real wherever the integrand is.
    Right {
        is_real: bool,
    },
    Wrong(WrongAnswer),
    /// Why it could not be told.
    Undecided(String),
}

pub struct WrongAnswer {
    pub derivative: Term,
    /// Where it differs from the integrand, and the two values there.
    pub evidence: String,
    /// The constant, if the derivative is that times the integrand.
    pub factor: Option<Term>,
    /// Whether it is right for every positive value of the variable that was tried.
    pub holds_if_positive: bool,
}

/// Compares the derivative of `answer` with `integrand`.
pub fn grade(integrand: Term, answer: Term, x: Term, settings: &Settings) -> Result<Grade, String> {
    if answer.has(Function::Integral) {
        return Err("the answer still holds an integral".into());
    }
    let (pair, _) = impose(&settings.assumptions, Term::list(&[integrand.integral(x), answer]))?;
    let (Some(&[integrand, _]), Some(&answer)) = (pair.args().first().map(|own| own.args()), pair.args().get(1)) else {
        return Err("a formula is undefined under the assumptions".into());
    };
    let mismatch = match check_antiderivative(integrand, answer, x) {
        Verdict::Passed => {
            let own = |term: &Term| term.symbols().iter().all(|&symbol| symbol == x || !integrand.is_free_of(symbol));
            let without_constant = Term::sum(answer.terms().iter().copied().filter(own));
            return Ok(Grade::Right { is_real: Domain::of(integrand, x).keeps_real(without_constant) });
        }
        Verdict::Failed(mismatch) => mismatch,
        Verdict::Undecided => return Ok(Grade::Undecided("the values are out of range".into())),
        _ => return Ok(Grade::Undecided("a function has no numeric definition".into())),
    };
    let slope = answer.derivative(x);
    let derivative = [slope, compact(slope)].into_iter().min_by_key(|form| form.size()).unwrap_or(slope);
    let comparisons: Vec<_> = SIMPLE_VALUES.iter().filter_map(|&at| compare(integrand, derivative, x, at)).collect();
    let evidence = comparisons.iter().find_map(|(_, difference)| difference.clone());
    let mut positive = comparisons.iter().filter(|(at, _)| *at > 0.0).peekable();
    let holds_if_positive = evidence.is_some() && positive.peek().is_some() && positive.all(|own| own.1.is_none());
    let factor = Some(together(derivative / integrand))
        .filter(|ratio| ratio.is_free_of(x) && !ratio.is_zero() && !ratio.is_one() && !ratio.is_undefined())
        .filter(|&ratio| check_equal(ratio * integrand, derivative) == Verdict::Passed);
    let evidence = evidence.unwrap_or_else(|| format!("It differs from the integrand {mismatch}."));
    Ok(Grade::Wrong(WrongAnswer { derivative, evidence, factor, holds_if_positive }))
}

/// Where both are real at `x = at`: that value, and a sentence if they differ there. Parameters are 2, 3 and so on.
fn compare(integrand: Term, derivative: Term, x: Term, at: f64) -> Option<(f64, Option<String>)> {
    let parameters = Term::list(&[integrand, derivative]).symbols().into_iter().filter(|symbol| *symbol != x);
    let point: Vec<(Term, f64)> = [(x, at)].into_iter().chain(parameters.zip((2..).map(f64::from))).collect();
    let real = |term| value_at(term, &point).filter(|value| value.im == 0.0).map(|value| value.re);
    let is_assumed = |&(term, sign): &(Term, Sign)| real(term).is_none_or(|own| own * sign.as_i64() as f64 > 0.0);
    let (expected, found) = (real(integrand)?, real(derivative).filter(|_| assumed_signs().iter().all(is_assumed))?);
    let difference = ((expected - found).abs() > CLEAR_GAP * (expected.abs() + found.abs())).then(|| {
        let place: Vec<_> = point.iter().map(|(symbol, own)| format!("{} = {own}", infix(*symbol))).collect();
        let [found, expected] = [found, expected].map(rounded);
        format!("At {} that is {found}, but the integrand is {expected}.", place.join(", "))
    });
    Some((at, difference))
}
