//! What an answer assumes of its parameters: that it is defined and continuous in them wherever the input was. And
//! conditions in words.

use super::assumptions::Facts;
use crate::algebra::{Condition, Region, Signs, compact, degeneracies, divisors, expand};
use crate::syntax::infix;
use crate::term::{Fact, Function, Order, Term, Terms, View};

/// What a result needs beyond the assumptions.
#[derive(Default)]
pub struct Needs {
    /// None of these may be zero.
    pub nonzero: Terms,
    /// In each list, not all may be zero.
    not_all_zero: Vec<Terms>,
    /// None of these may be 0, -1, -2, ...; with each, whether it is known to be whole.
    off_poles: Vec<(Term, bool)>,
}

impl Needs {
    pub fn written(&self) -> Vec<String> {
        let nonzero = |&term: &Term| comparison(term, Signs::NONZERO);
        let alternatives =
            self.not_all_zero.iter().map(|terms| terms.iter().map(nonzero).collect::<Vec<_>>().join(" or "));
        let mut conditions: Vec<_> = self.nonzero.iter().map(nonzero).chain(alternatives).collect();
        conditions.extend(self.off_poles.iter().map(|&(term, is_whole)| {
            let positive = comparison(term, Signs::POSITIVE);
            if is_whole { positive } else { format!("{positive} or not integer({})", infix(without_whole_part(term))) }
        }));
        conditions.order_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        conditions.dedup();
        conditions
    }
}

impl Facts {
    /// The conditions under which `result` stands for `input`, such as `n != -1`, that these facts leave open.
    pub fn needs(&self, input: Term, result: Term, variables: &[Term]) -> Needs {
        let mut needed = divisors(result, variables);
        needed.extend(self.taken_as_nonzero.iter().copied());
        if needed.is_empty() && (variables.is_empty() || !result.has_symbols_besides(variables)) {
            return Needs::default();
        }
        let mut known =
            self.region.with(&divisors(input, variables).into_iter().map(Condition::nonzero).collect::<Vec<_>>());
        needed.order_by_key(|divisor| divisor.size());
        let mut needs = Needs::default();
        let mut require = |divisor: Term, known: &mut Region| {
            if !is_excluded(divisor, known) && !is_outside_domain(&[divisor], input, known) {
                needs.nonzero.push(divisor);
            }
            known.conditions.push(Condition::nonzero(divisor));
        };
        needed.into_iter().for_each(|divisor| require(divisor, &mut known));
        let found = if variables.is_empty() { Vec::new() } else { degeneracies(input, result, variables, &known) };
        let (single, mut several): (Vec<_>, Vec<_>) = found.into_iter().partition(|terms| terms.len() == 1);
        single.into_iter().for_each(|terms| require(terms[0], &mut known));
        // A sum of squares, say, needs no word once one of them has one.
        let stated = needs.nonzero.clone();
        needs.nonzero.retain(|&mut divisor| {
            let others =
                stated.iter().filter(|&&other| other.size() < divisor.size()).map(|&other| Condition::nonzero(other));
            !divisor.is_sum()
                || divisor.sign().is_none()
                || !self.region.with(&others.collect::<Vec<_>>()).is_plainly_nonzero(divisor)
        });
        if !variables.is_empty() {
            let given = fixed_poles(input, variables);
            // A formula such as sin(pi*z) may have zeros that are no poles.
            let is_exact = |pole: &Term| pole.is_sum() && !given.contains(pole);
            for pole in fixed_poles(result, variables).into_iter().filter(is_exact) {
                several.extend(known.nonzero_conditions(pole).iter().map(|own| Terms::from_slice(&[own.term()])));
            }
        }
        several.retain(|terms| !is_outside_domain(terms, input, &known));
        let given = series_parameters(input, variables);
        let is_open = |term: &Term| !given.contains(term) && !known.implies(Condition::positive(*term));
        let open = series_parameters(result, variables).into_iter().filter(is_open);
        Needs { not_all_zero: several, off_poles: open.map(|term| (term, known.is_whole(term))).collect(), ..needs }
    }
}

/// The formulas in parameters alone that the declared functions in `term` give for their poles.
fn fixed_poles(term: Term, variables: &[Term]) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        let poles = matches!(part.view(), View::Named(..)).then(|| part.pole_factors());
        for pole in poles.into_iter().flatten() {
            if pole.has_symbols() && variables.iter().all(|&x| pole.is_free_of(x)) && !found.contains(&pole) {
                found.push(pole);
            }
        }
        part.functions() & Function::NAMED_BIT != 0
    });
    found
}

/// The parameters at which a function in `term` has the poles of the gamma function, as a hypergeometric one has for
/// each lower parameter. Of those that differ by a whole number, the least.
fn series_parameters(term: Term, variables: &[Term]) -> Terms {
    let mut found = Terms::new();
    for parameter in fixed_poles(term, variables).iter().flat_map(|pole| pole.recip().listed(Fact::IntegerPoles)) {
        let parameter = expand(parameter);
        match found.iter_mut().find(|known| (parameter - **known).is_integer()) {
            Some(known) if (parameter - *known).looks_negative() => *known = parameter,
            Some(_) => {}
            None => found.push(parameter),
        }
    }
    // Complex numbers have no order in which to state the condition.
    found.retain(|parameter| parameter.is_real());
    found
}

/// A short term that is whole exactly where `term` is.
fn without_whole_part(term: Term) -> Term {
    let whole = term.terms()[0].as_number().map_or(Term::integer(0), |number| Term::number(number.floor()));
    let rest = term - whole;
    compact(if rest.looks_negative() { (-rest).distributed() } else { rest })
}

/// Whether `divisor` cannot vanish: by the region, or as `cos(u) - 1` cannot where `sin(u)` does not.
fn is_excluded(divisor: Term, known: &Region) -> bool {
    if let [one, wave] = divisor.terms()
        && one.as_i64().is_some_and(|one| one.abs() == 1)
        && wave.coefficient().abs().is_one()
        && let Some(&[arc]) = wave.without_coefficient().as_call(Function::Cos)
    {
        return [arc, (-arc).distributed()]
            .iter()
            .any(|arc| known.implies(Condition::nonzero(arc.apply(Function::Sin))));
    }
    known.is_plainly_nonzero(divisor)
}

/// Whether the input is undefined, or a condition fails, wherever all of `terms` are zero.
fn is_outside_domain(terms: &[Term], input: Term, known: &Region) -> bool {
    let (mut rest, mut input, mut known) = (Term::list(terms), input, known.clone());
    for place in 0..terms.len() {
        let Some(&term) = rest.args().get(place) else { return true };
        let zeros = Region::default().nonzero_conditions(term);
        match zeros[..] {
            [] if !term.is_zero() => return true,
            [zero] if let Some((symbol, value)) = known.solve(zero.term()) => {
                (rest, input) = (rest.substitute(symbol, value), input.substitute(symbol, value));
                known = known.substitute(symbol, value);
            }
            _ => {}
        }
    }
    let fails = |own: &Condition| !own.term().has_symbols() && !own.holds_at(&[]);
    input.is_undefined()
        || (terms.len() > 1
            && (known.conditions.iter().any(fails) || terms.iter().any(|&term| is_excluded(term, &known))))
}

/// Two sides whose difference is a positive multiple of `term`.
fn sides(term: Term) -> (Term, Term) {
    let (varying, fixed): (Terms, Terms) = term.terms().iter().copied().partition(|term| term.has_symbols());
    let (left, right) = match (&varying[..], fixed.is_empty()) {
        (&[a, b], true) if a.looks_negative() != b.looks_negative() => {
            if a.looks_negative() {
                (b, -a)
            } else {
                (a, -b)
            }
        }
        _ => (Term::sum(varying), (-Term::sum(fixed)).distributed()),
    };
    match right.has_symbols() {
        true => (left, right),
        false => {
            let scale = Term::number(left.coefficient().abs());
            (left / scale, right / scale)
        }
    }
}

/// The sides of `term` against zero, the first without a minus, and the signs that their difference has.
fn upright(term: Term, signs: Signs) -> (Term, Term, Signs) {
    let is_turned = sides(term).0.looks_negative();
    let (left, right) = sides(if is_turned { (-term).distributed() } else { term });
    (left, right, if is_turned { -signs } else { signs })
}

fn relation(signs: Signs) -> &'static str {
    match signs {
        Signs::POSITIVE => ">",
        Signs::NEGATIVE => "<",
        Signs::NOT_NEGATIVE => ">=",
        Signs::NOT_POSITIVE => "<=",
        Signs::ZERO => "=",
        _ => "!=",
    }
}

fn comparison(term: Term, signs: Signs) -> String {
    let (left, right, signs) = upright(term, signs);
    format!("{} {} {}", infix(left), relation(signs), infix(right))
}

/// Conditions as a table prints them, with a lower and an upper bound in one chain.
pub fn written(conditions: &[Condition]) -> Vec<String> {
    let mut texts = Vec::new();
    let mut comparisons = Vec::new();
    for condition in conditions {
        match *condition {
            Condition::Whole(term) => texts.push(format!("integer({})", infix(term))),
            Condition::Sign(term, signs) => comparisons.push(upright(term, signs)),
        }
    }
    while !comparisons.is_empty() {
        let first = comparisons.remove(0);
        let is_lower = |signs: Signs| matches!(signs, Signs::POSITIVE | Signs::NOT_NEGATIVE);
        let closes = |other: &(Term, Term, Signs)| {
            other.0 == first.0
                && ((is_lower(first.2) && is_lower(-other.2)) || (is_lower(-first.2) && is_lower(other.2)))
        };
        texts.push(match comparisons.iter().position(closes).map(|place| comparisons.remove(place)) {
            Some(second) => {
                let (lower, upper) = if is_lower(first.2) { (first, second) } else { (second, first) };
                let [least, middle, most] = [lower.1, first.0, upper.1].map(infix);
                format!("{least} {} {middle} {} {most}", relation(-lower.2), relation(upper.2))
            }
            None => format!("{} {} {}", infix(first.0), relation(first.2), infix(first.1)),
        });
    }
    texts
}
