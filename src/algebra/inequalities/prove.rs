//! Proving the signs that a term can have in a region: by form, by factors, and by eliminating conditions in turn.
//!
//! See Schrijver, "Theory of Linear and Integer Programming", 1986, for the Fourier-Motzkin elimination that this
//! resembles.

use super::{Condition, Region, Signs, primitive};
use crate::algebra::{coefficients, expand, factor, square_root_parts};
use crate::numeric::{is_zero, sign_of, value_at};
use crate::term::Function::*;
use crate::term::{Constant, Fact, Number, Term, Terms, View, budget};

/// How many conditions one proof may combine.
const DEPTH: usize = 3;
const WORK_FOR_A_PROOF: u64 = 60_000;
/// Beyond this size, a term is judged by its form alone.
const MAX_SIZE: u32 = 120;

impl Region {
    /// The signs that `term` may have, where it is defined.
    pub fn signs(&self, term: Term) -> Signs {
        self.narrowed(term, |signs| signs.ordering().is_some())
    }

    pub fn has_signs(&self, term: Term, wanted: Signs) -> bool {
        self.narrowed(term, |signs| signs.is_within(wanted)).is_within(wanted)
    }

    /// Whether `term` is proved not to be zero, with no more effort than the conditions call for.
    pub fn is_plainly_nonzero(&self, term: Term) -> bool {
        let has_inequalities = self.conditions.iter().any(|own| !matches!(own, Condition::Sign(_, Signs::NONZERO)));
        let may_divide = |own: &Condition| own.term().is_sum() && own.term().size() < term.size();
        match has_inequalities || self.conditions.iter().any(may_divide) {
            true => self.has_signs(term, Signs::NONZERO),
            false => self.signs_at_depth(term, 0).is_within(Signs::NONZERO),
        }
    }

    fn narrowed(&self, term: Term, is_enough: impl Fn(Signs) -> bool) -> Signs {
        let mut signs = self.signs_at_depth(term, 0);
        let is_monomial = term.functions() == 0 && term.factors().iter().all(|factor| factor.base().args().is_empty());
        let only_excludes = || self.conditions.iter().all(|own| matches!(own, Condition::Sign(_, Signs::NONZERO)));
        for depth in 1..=DEPTH {
            if is_enough(signs) || !term.has_symbols() || ((depth > 1 || is_monomial) && only_excludes()) {
                break;
            }
            let Ok(narrower) = budget::within(WORK_FOR_A_PROOF, || self.signs_at_depth(term, depth)) else { break };
            signs = signs & narrower;
        }
        signs
    }

    fn signs_at_depth(&self, term: Term, depth: usize) -> Signs {
        budget::spend(2);
        if !term.has_symbols() {
            return constant_signs(term);
        }
        let term = term.distributed();
        let mut signs = self.stated(term) & self.by_form(term, depth);
        if depth > 0 && term.size() <= MAX_SIZE && (term.is_sum() || term.is_symbol()) {
            for method in [Region::by_elimination, Region::by_factors, Region::by_squaring] {
                if signs.ordering().is_none() {
                    signs = signs & method(self, term, depth - 1);
                }
            }
        }
        signs
    }

    fn stated(&self, term: Term) -> Signs {
        if self.conditions.is_empty() {
            return Signs::ANY;
        }
        let (term, is_turned) = primitive(term);
        let mut signs = if self.is_never_zero_for_whole_numbers(term) { Signs::NONZERO } else { Signs::ANY };
        for condition in &self.conditions {
            match *condition {
                Condition::Sign(own, stated) if own == term => signs = signs & stated,
                // No factor of a product that is not zero is zero.
                Condition::Sign(own, stated) if !stated.allows(Signs::ZERO) && !own.is_sum() => {
                    let divides = |factor: &Term| factor.base().is_sum() && primitive(factor.base()).0 == term;
                    if own.factors().iter().any(|factor| factor.base() == term || divides(factor)) {
                        signs = signs & Signs::NONZERO;
                    }
                }
                _ => {}
            }
        }
        if is_turned { -signs } else { signs }
    }

    fn by_form(&self, term: Term, depth: usize) -> Signs {
        let of = |part: Term| self.signs_at_depth(part, depth);
        let is_real = |part: Term| part.is_real() || of(part).is_within(Signs::REAL);
        let is_positive = |part: Term| of(part) == Signs::POSITIVE;
        let pi = Term::constant(Constant::Pi);
        let is_within_one =
            |u: Term| of(u + 1).is_within(Signs::NOT_NEGATIVE) && of(u - 1).is_within(Signs::NOT_POSITIVE);
        let by_top = match term.view() {
            View::Symbol(_) => Signs::REAL,
            View::Sum(terms) => terms.iter().fold(Signs::ZERO, |sum, &next| sum + of(next)),
            View::Product(factors) => factors.iter().fold(Signs::POSITIVE, |product, &next| product * of(next)),
            View::Power(&[base, exponent]) => {
                let signs = of(base)
                    & if exponent.coefficient().is_negative() && exponent.as_number().is_some() {
                        Signs::NONZERO
                    } else {
                        Signs::ANY
                    };
                match exponent.as_number() {
                    Some(power) if power.is_even() && signs.is_within(Signs::REAL) => signs.modulus(),
                    _ if signs.is_within(Signs::REAL) && exponent.is_integer() => signs,
                    _ if signs.is_within(Signs::NOT_NEGATIVE) && is_real(exponent) => signs.modulus(),
                    _ if signs.is_within(Signs::REAL) && self.is_whole(exponent) => signs.modulus() | Signs::NEGATIVE,
                    _ => signs | Signs::NONZERO,
                }
            }
            View::Call(Abs, &[u]) => of(u).modulus(),
            View::Call(Sign | Sinh | Tanh | Atan | Asinh, &[u]) if is_real(u) => of(u),
            View::Call(Cosh, &[u]) if is_real(u) => Signs::POSITIVE,
            View::Call(Log, &[u]) if is_positive(u) => of(u - 1),
            View::Call(Asin | Atanh, &[u]) if is_within_one(u) => of(u),
            View::Call(Acos, &[u]) if is_within_one(u) => -of(u - 1),
            View::Call(Sin, &[u]) if is_positive(pi - u) && is_positive(pi + u) => of(u),
            View::Call(Cos, &[u]) if is_positive(pi / 2 - u) && is_positive(pi / 2 + u) => Signs::POSITIVE,
            View::Call(Tan, &[u]) if is_real(u) => of(u.apply(Sin)) * of(u.apply(Cos)),
            View::Call(Sin | Cos | Floor, &[u]) if is_real(u) => Signs::REAL,
            View::Named(name, args) if is_positive_at(name, args, is_positive) => Signs::POSITIVE,
            View::Named(..) if term.fact(Fact::NeverZero).is_some() => Signs::NONZERO,
            _ => Signs::ANY,
        };
        // A sign that the term's own symbols are assumed to have leaves zero open.
        let assumed = term.args().is_empty().then(|| term.sign()).flatten();
        by_top & assumed.map_or(Signs::ANY, |sign| Signs::from(sign.as_i64().cmp(&0)) | Signs::ZERO)
    }

    fn by_factors(&self, term: Term, depth: usize) -> Signs {
        let is_linear = |part: &Term| part.without_coefficient().args().is_empty();
        if term.terms().iter().all(is_linear) {
            return Signs::ANY;
        }
        let factored = factor(term);
        match factored.distributed() {
            same if same == term => Signs::ANY,
            sum if sum.is_sum() => self.signs_at_depth(sum, depth),
            // Each factor is simpler, and gets a whole proof.
            product => self.signs_at_depth(product, depth + 1),
        }
    }

    /// Where `a` and `b` differ in sign, `a + b*sqrt(c)` has the sign of `a*(a^2 - b^2*c)`.
    fn by_squaring(&self, term: Term, depth: usize) -> Signs {
        let Some([a, b, c]) = square_root_parts(term, Term::has_symbols) else { return Signs::ANY };
        let of = |part: Term| self.signs_at_depth(part, depth + 1);
        let norm = of(expand(a.powi(2) - b.powi(2) * c));
        if of(c).is_within(Signs::NOT_NEGATIVE) {
            // The part with the larger square decides.
            match norm {
                Signs::POSITIVE => return of(a),
                Signs::NEGATIVE if of(a).is_within(Signs::REAL) => return of(b),
                _ => {}
            }
        }
        norm | Signs::NONZERO
    }

    /// Writes the term as `rest + quotient*bound`, for each bound that has a sign.
    fn by_elimination(&self, term: Term, depth: usize) -> Signs {
        let mut signs = Signs::ANY;
        for (bound, known) in self.bounds(term) {
            for &pivot in bound.terms().iter().filter(|pivot| pivot.has_symbols()) {
                let Some((quotient, rest)) = divided(term, bound, pivot) else { continue };
                signs = signs & (self.signs_at_depth(rest, depth) + self.signs_at_depth(quotient, depth) * known);
                if signs.ordering().is_some() {
                    return signs;
                }
            }
        }
        signs
    }

    /// The inequalities that may bear on `term`: the conditions, and the ranges of its functions.
    fn bounds(&self, term: Term) -> Vec<(Term, Signs)> {
        let mut bounds = Vec::new();
        for condition in &self.conditions {
            let Condition::Sign(bound, signs) = *condition else { continue };
            match signs.ordering() {
                // A whole number that is positive is at least 1.
                Some(side) if side.is_ne() && self.is_whole(bound) => {
                    bounds.push((bound - side as i64, signs | Signs::ZERO))
                }
                _ if signs.allows(Signs::NEGATIVE) && signs.allows(Signs::POSITIVE) => {}
                _ if bound.is_sum() || signs == Signs::ZERO => bounds.push((bound, signs)),
                _ => {}
            }
        }
        let (one, quarter_turn) = (Term::integer(1), Term::constant(Constant::Pi) / 2);
        for part in term.terms().iter().map(|part| part.without_coefficient()) {
            let (centre, radius, reach) = match part.base().function() {
                Some(Sin | Cos) if part.exponent().as_i64().is_some_and(|n| n > 0) => (0, one, Signs::NOT_NEGATIVE),
                _ if !part.exponent().is_one() => continue,
                Some(Tanh) => (0, one, Signs::POSITIVE),
                Some(Atan) => (0, quarter_turn, Signs::POSITIVE),
                Some(arc @ (Asin | Acos)) => {
                    let is_inside = self.signs_at_depth(one - part.args()[0].powi(2), 1) == Signs::POSITIVE;
                    (
                        i64::from(arc == Acos),
                        quarter_turn,
                        if is_inside { Signs::POSITIVE } else { Signs::NOT_NEGATIVE },
                    )
                }
                _ => continue,
            };
            if part.has_symbols() && self.signs_at_depth(part, 1).is_within(Signs::REAL) {
                let offset = part - quarter_turn * centre;
                bounds.extend([(radius - offset, reach), (radius + offset, reach)]);
            }
        }
        bounds
    }
}

/// The quotient and the remainder of `term` by `bound`, of which `pivot` is a term that the remainder lacks.
fn divided(term: Term, bound: Term, pivot: Term) -> Option<(Term, Term)> {
    let (unit, scale) = (pivot.without_coefficient(), pivot.coefficient().recip()?);
    let root = (pivot - bound).scale(&scale).distributed();
    let like = term.terms().iter().find(|own| own.without_coefficient() == unit);
    let by_like_term =
        like.map(|like| Term::number(like.coefficient() * &scale)).map(|times| (times, term - bound * times));
    if !unit.is_symbol() || !root.is_free_of(unit) || by_like_term.is_some_and(|(_, rest)| rest.is_free_of(unit)) {
        return by_like_term;
    }
    if term.is_free_of(unit) {
        return None;
    }
    // Horner's division by `unit - root`.
    let (mut quotient, mut rest) = (Term::integer(0), Term::integer(0));
    for &coefficient in coefficients(term, unit)?.iter().rev() {
        (quotient, rest) = (quotient * unit + rest, rest * root + coefficient);
    }
    Some((expand(quotient.scale(&scale)), expand(rest)))
}

fn constant_signs(term: Term) -> Signs {
    if term.as_number().is_some_and(Number::is_zero) || is_zero(term) {
        return Signs::ZERO;
    }
    match sign_of(term) {
        Some(sign) => sign.as_i64().cmp(&0).into(),
        None => value_at(term, &[]).filter(|value| value.im != 0.0).map_or(Signs::ANY, |_| Signs::NOT_REAL),
    }
}

/// Whether the arguments with symbols are positive, and the function is declared positive at any such arguments.
fn is_positive_at(name: &str, args: &[Term], is_positive: impl Fn(Term) -> bool) -> bool {
    let general = |(place, &arg): (usize, &Term)| match arg.has_symbols() {
        true => is_positive(arg).then(|| Term::symbol(&format!("#{place}")).exp()),
        false => Some(arg),
    };
    let args: Option<Terms> = args.iter().enumerate().map(general).collect();
    args.is_some_and(|args| Term::named_as_written(name, &args).fact(Fact::Positive).is_some())
}
