//! An integral in one case of its parameters: which method is tried when, and that its value is confirmed.

use std::rc::Rc;

use super::breaks::{Coverage, Interval};
use super::case::{Case, is_infinite};
use super::cases::Branch;
use super::cross_check::{Confirmation, confirm_pieces, confirm_value};
use super::forms::{has_impulse, is_routine};
use super::newton_leibniz::{Obstacle, Piece, total_increment};
use super::search::{Reach, Search, WORK_FOR_AN_ANTIDERIVATIVE};
use super::{Calculus, Integral, Priority, constants};
use crate::algebra::{Condition, Region, arcs};
use crate::numeric::is_zero;
use crate::term::{Function, Term};

/// A staircase with more steps than this is summed with a parameter for its last step.
const LONG_RANGE: f64 = 200.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// The user's rules and the preferred ones.
    OwnRules,
    /// The increment of an elementary antiderivative.
    Elementary,
    Rules(Reach),
    Antiderivative,
}

const METHODS: [Method; 5] = [
    Method::OwnRules,
    Method::Elementary,
    Method::Rules(Reach::Routine),
    Method::Antiderivative,
    Method::Rules(Reach::Any),
];

impl Integral {
    pub(super) fn in_case(self, case: &Rc<Case>, calculus: &mut dyn Calculus) -> Option<Branch> {
        let first = calculus.steps_taken();
        let value = match self.value(case, calculus) {
            Ok(value) => Some(value),
            // What a function with no definition does may make up for any pole.
            Err(Obstacle::Divergent) if self.integrand.functions() & Function::UNDEFINED_BIT != 0 => return None,
            Err(Obstacle::Divergent) => None,
            Err(Obstacle::Unknown) => return None,
        };
        Some(Branch { value, conditions: case.conditions(), steps: first..calculus.steps_taken() })
    }

    fn value(self, case: &Rc<Case>, calculus: &mut dyn Calculus) -> Result<Term, Obstacle> {
        if !is_infinite(self.lower) && is_zero(self.upper - self.lower) {
            return Ok(Term::integer(0));
        }
        let typed = self.without_inner_integrals(case, calculus).ok_or(Obstacle::Unknown)?;
        if let Some(value) = case.attempt(|| typed.over_long_staircase(case, calculus)) {
            return Ok(value);
        }
        let integrand =
            constants::without_moduli(case.simplified(typed.integrand).in_built_in_functions(), self.x, case);
        let (interval, direction) = self.ascending(case).ok_or(Obstacle::Unknown)?;
        let mut work = Work { typed, integrand, interval, direction, parts: vec![interval] };
        let mut search = Search::new(case, calculus);
        // Cutting at each step would fix their number, where a rule may sum them for any.
        if work.has_a_varying_number_of_steps()
            && let Some(settled) = work.attempt(Method::Rules(Reach::Any), &mut search)
        {
            return settled;
        }
        let pieces = case.attempt(|| interval.pieces(integrand));
        if !has_impulse(integrand) && interval.diverges(integrand, pieces.as_ref()) {
            return Err(Obstacle::Divergent);
        }
        if let Some((parts, _)) = pieces.filter(|pieces| pieces.1 > Coverage::Partial) {
            work.parts = parts;
        }
        let mut methods = METHODS;
        match search.calculus.priority() {
            Priority::Rules => methods.swap(1, 2),
            Priority::Speed => {}
            Priority::Antiderivatives => methods[1] = Method::Antiderivative,
        }
        methods.into_iter().find_map(|method| work.attempt(method, &mut search)).unwrap_or(Err(Obstacle::Unknown))
    }

    /// Quadrature cannot follow a million steps, but it can confirm the formula for any number of them.
    fn over_long_staircase(self, case: &Case, calculus: &mut dyn Calculus) -> Option<Term> {
        let is_long = !self.upper.has_symbols() && (LONG_RANGE..f64::INFINITY).contains(&case.real(self.upper)?);
        (is_long && self.integrand.in_built_in_functions().has(Function::Floor)).then_some(())?;
        let end = Term::list(&[self.to_term(), calculus.reserved()]).fresh_symbol();
        let mut region: Region = case.region().with(&[Condition::positive(end - self.lower)]);
        region.conditions.extend(self.upper.is_integer().then_some(Condition::Whole(end)));
        let general = Integral { upper: end, ..self }.cases_with_edges(&region, 0, calculus);
        let holds = |branch: &&Branch| branch.conditions.iter().all(|own| case.proves(own.substitute(end, self.upper)));
        let value = constants::plain(general.iter().find(holds)?.value?.substitute(end, self.upper), case);
        calculus.record(None, self.to_term(), value);
        Some(value)
    }
}

struct Work<'a> {
    /// The integral that quadrature is given.
    typed: Integral,
    integrand: Term,
    interval: Interval<'a>,
    direction: i64,
    parts: Vec<Interval<'a>>,
}

impl Work<'_> {
    /// `None` if the method settles nothing, and then its conditions and steps are forgotten.
    fn attempt(&self, method: Method, search: &mut Search) -> Option<Result<Term, Obstacle>> {
        let first = search.calculus.steps_taken();
        let settled = self
            .interval
            .case
            .attempt(|| Some(self.by(method, search)).filter(|own| !matches!(own, Err(Obstacle::Unknown))));
        if settled.is_none() {
            search.calculus.take_back(first);
        }
        settled
    }

    fn has_a_varying_number_of_steps(&self) -> bool {
        let Interval { x, from, to, .. } = self.interval;
        let mut varies = false;
        self.integrand.walk(|part| {
            let recurs = match part.function() {
                Some(Function::Abs | Function::Sign) => part.has(Function::Sin) || part.has(Function::Cos),
                function => function == Some(Function::Floor),
            };
            varies |= recurs && !part.is_free_of(x) && (from.has_symbols() || to.has_symbols());
            !varies
        });
        varies
    }

    fn by(&self, method: Method, search: &mut Search) -> Result<Term, Obstacle> {
        let Work { typed, integrand, interval, direction, .. } = *self;
        let (case, first) = (interval.case, search.calculus.steps_taken());
        let (value, pieces) = match method {
            Method::OwnRules => (search.by_own_rules(typed.to_term()), None),
            Method::Rules(reach) => (search.by_rules(Integral { integrand, ..typed }, reach), None),
            Method::Elementary if !self.is_likely_elementary() => (None, None),
            Method::Elementary | Method::Antiderivative => {
                let is_a_guess = method == Method::Elementary && !is_routine(integrand, interval.x);
                let work = if is_a_guess { WORK_FOR_AN_ANTIDERIVATIVE } else { u64::MAX };
                let is_wanted =
                    |found: &Term| method != Method::Elementary || found.functions() & Function::NAMED_BIT == 0;
                let mut find =
                    |smooth: Term| search.calculus.antiderivative(smooth, interval.x, work).filter(is_wanted);
                let pieces = interval.integrate(integrand, &mut find)?;
                (Some(total_increment(&pieces) * direction), Some(pieces))
            }
        };
        let value = search.finished(value.ok_or(Obstacle::Unknown)?).ok_or(Obstacle::Unknown)?;
        case.defined(value).ok_or(Obstacle::Unknown)?;
        match self.confirm(value * direction, pieces.as_deref()) {
            Confirmation::Confirmed => {
                search.calculus.record(None, typed.to_term(), value);
                return Ok(value);
            }
            Confirmation::Refuted(_) if pieces.is_none() => search.calculus.refuted(first),
            _ => {}
        }
        Err(Obstacle::Unknown)
    }

    fn is_likely_elementary(&self) -> bool {
        let Interval { x, from, to, .. } = self.interval;
        let mut has_general_power = false;
        self.integrand.walk(|part| {
            has_general_power |= part.exponent().has_symbols() && !part.base().is_free_of(x);
            !has_general_power
        });
        let is_plain = !has_general_power && self.integrand.functions() & Function::NAMED_BIT == 0;
        // A wave of a symbolic frequency has an elementary antiderivative only in routine company.
        let has_general_wave = arcs(self.integrand, x).iter().any(|arc| arc.derivative(x).has_symbols());
        (is_plain && !has_general_wave && !is_infinite(from) && !is_infinite(to)) || is_routine(self.integrand, x)
    }

    fn confirm(&self, value: Term, pieces: Option<&[Piece]>) -> Confirmation {
        let Interval { case, x, .. } = self.interval;
        match pieces {
            Some(pieces) if pieces.iter().any(|piece| piece.coverage == Coverage::Partial) => Confirmation::Undecided,
            Some(pieces) => confirm_pieces(self.typed.integrand, x, pieces, value, case),
            None => {
                let ranges: Vec<_> = self.parts.iter().map(|part| [part.from, part.to]).collect();
                confirm_value(self.typed.integrand, x, &ranges, value, case)
            }
        }
    }
}
