//! The steps of a definite integral: the cuts, `F(b) - F(a)` on each piece, the limits, and why it diverges.

use crate::definite::{End, EndValue, Subinterval, WorkedIntegral, work_through};
use crate::engine::solution::line::Line;
use crate::engine::{Ending, Engine, Rewrite, Solution};
use crate::numeric::is_zero;
use crate::rule::{Mark, Method, Sentence, equation, sentence};
use crate::syntax::infix;
use crate::term::{Function, Term, TermMap, budget};

/// The work for the steps of one integral.
const OUTLINE_WORK: u64 = 20_000_000;

fn between(integrand: Term, x: Term, [lower, upper]: [Term; 2]) -> Term {
    Term::call(Function::Integral, &[integrand, x, lower, upper])
}

fn is_infinite(point: Term) -> bool {
    point.functions() & Function::INFINITY_BIT != 0
}

/// The first end at which the antiderivative has no limit, with its subinterval and its side: 1 for the lower end.
fn divergence(worked: &WorkedIntegral) -> Option<(&Subinterval, End, i64)> {
    let ends = worked.subintervals.iter().flat_map(|own| [(own, own.ends[0], 1), (own, own.ends[1], -1)]);
    ends.into_iter().find(|(_, end, _)| matches!(end.value, EndValue::Diverges(_)))
}

/// Writes the lines of one worked integral.
struct StepWriter<'a> {
    worked: &'a WorkedIntegral,
    /// The lines for the antiderivative of each integrand, until they are shown.
    derivations: TermMap<Vec<Line>>,
    lines: Vec<Line>,
}

impl StepWriter<'_> {
    fn integral(&self, subinterval: &Subinterval) -> Term {
        between(subinterval.integrand, self.worked.x, subinterval.ends.map(|end| end.point))
    }

    /// `F(x)`, or `F` at a point.
    fn name(&self, at: Term) -> Mark {
        Mark::Term(Term::named("F", &[at]))
    }

    /// `F(b)`, or the limit that takes its place.
    fn at_end(&self, end: End, side: i64) -> Vec<Mark> {
        match end.value {
            EndValue::Value(_) => vec![self.name(end.point)],
            _ => vec![Mark::Limit(self.worked.x, end.point, side), self.name(self.worked.x)],
        }
    }

    fn why_a_limit(&self, end: End) -> Sentence {
        let (x, point) = (self.worked.x, end.point);
        match end.is_improper {
            _ if is_infinite(point) => {
                sentence("The range reaches $, so the integral is improper.", [equation(&[point])])
            }
            true => sentence(
                "The integrand has no finite limit at $, so the integral is improper.",
                [equation(&[x, point])],
            ),
            false => {
                sentence("The formula for $ does not hold at $ itself.", [vec![self.name(x)], equation(&[x, point])])
            }
        }
    }

    /// The derivation of the antiderivative, and the sentence that names it.
    fn antiderivative(&mut self, subinterval: &Subinterval, depth: usize) -> Vec<Sentence> {
        let own = self.derivations.remove(&subinterval.integrand).unwrap_or_default();
        self.lines.extend(own.into_iter().map(|line| Line { depth: line.depth + depth, ..line }));
        let named = |own| vec![self.name(self.worked.x), Mark::Sign("="), Mark::Term(own)];
        Vec::from_iter(subinterval.antiderivative.map(|own| sentence("An antiderivative is $.", [named(own)])))
    }

    fn evaluate(&mut self, subinterval: &Subinterval, [from, to]: [Term; 2], depth: usize) -> Option<()> {
        let [lower, upper] = subinterval.ends;
        let (start, finish) = (lower.finite()?, upper.finite()?);
        let mut working = self.antiderivative(subinterval, depth);
        let mut method = (Method::Evaluate, "Take the antiderivative at the upper bound, less that at the lower.");
        for (end, side, value) in [(lower, 1, start), (upper, -1, finish)] {
            if matches!(end.value, EndValue::Limit(_)) {
                let limit = [self.at_end(end, side), vec![Mark::Sign("="), Mark::Term(value)]].concat();
                working.push([self.why_a_limit(end), sentence(" Take the limit: $.", [limit])].concat());
                method =
                    (Method::Limit, "Take the antiderivative at the upper bound, less that at the lower, by limits.");
            }
        }
        let numbers = vec![Mark::Sign("="), Mark::Term(finish), Mark::Sign("-"), Mark::Operand(start)];
        let difference = [self.at_end(upper, -1), vec![Mark::Sign("-")], self.at_end(lower, 1), numbers].concat();
        working.push(sentence("Then $.", [difference]));
        self.lines.push(Line { working, ..Line::of(from, to, depth, method.0, method.1) });
        Some(())
    }

    /// The step that cuts the range, turns it round or drops an absolute value, if there is any of that to do.
    fn cut(&mut self, integral: Term) -> bool {
        let WorkedIntegral { x, is_reversed, ref subintervals } = *self.worked;
        let pieces = Term::sum(subintervals.iter().map(|own| self.integral(own))) * if is_reversed { -1 } else { 1 };
        if pieces == integral {
            return false;
        }
        let why = |pair: &[Subinterval]| {
            let text = match pair[0].ends[1].is_improper || pair[1].ends[0].is_improper {
                true => "At $ the integrand has no finite limit.",
                false if pair[0].integrand != pair[1].integrand => "At $ the integrand changes its formula.",
                false => "At $ the antiderivative jumps.",
            };
            sentence(text, [equation(&[x, pair[0].ends[1].point])])
        };
        let mut working: Vec<_> = subintervals.windows(2).map(why).collect();
        working.extend(is_reversed.then(|| sentence("Swapping the bounds changes the sign.", [])));
        let (method, reason) = match subintervals.len() {
            1 => (Method::Rewrite, "Write the integral as it is on this range."),
            _ => (Method::Linearity, "Cut the range."),
        };
        self.lines.push(Line { working, ..Line::of(integral, pieces, 0, method, reason) });
        true
    }

    fn converging(&mut self, integral: Term, value: Term) -> Option<()> {
        let increment = |own: &Subinterval| Some(own.ends[1].finite()? - own.ends[0].finite()?);
        let increments: Vec<Term> = self.worked.subintervals.iter().map(increment).collect::<Option<_>>()?;
        let total = Term::sum(increments.iter().copied());
        is_zero(if self.worked.is_reversed { total + value } else { total - value }).then_some(())?;
        if !self.cut(integral) {
            return self.evaluate(&self.worked.subintervals[0], [integral, value], 0);
        }
        for (subinterval, increment) in self.worked.subintervals.iter().zip(increments) {
            self.evaluate(subinterval, [self.integral(subinterval), increment], 1)?;
        }
        self.lines.push(Line::of(integral, value, 0, Method::Evaluate, "Put the results together."));
        Some(())
    }

    fn diverging(&mut self, integral: Term) -> Option<()> {
        let (subinterval, end, side) = divergence(self.worked)?;
        let is_cut = self.cut(integral);
        let mut working = self.antiderivative(subinterval, usize::from(is_cut));
        working.push(self.why_a_limit(end));
        let limit = self.at_end(end, side);
        working.push(match end.value {
            EndValue::Diverges(Some(infinity)) => {
                sentence("Take the limit: $.", [[limit, vec![Mark::Sign("="), Mark::Term(infinity)]].concat()])
            }
            _ if subinterval.antiderivative.is_some() => sentence("There is no finite $.", [limit]),
            _ if is_infinite(end.point) => {
                sentence("By its leading term, the integrand does not fall fast enough there.", [])
            }
            _ => sentence("By its leading term, the integrand grows too fast there.", []),
        });
        let reason = "The integral diverges, since a limit that it needs is not finite.";
        let own = Line::of(self.integral(subinterval), Term::undefined(), usize::from(is_cut), Method::Limit, reason);
        self.lines.push(Line { working, ..own });
        let reason = "If one piece diverges, so does the whole.";
        self.lines.extend(is_cut.then(|| Line::of(integral, Term::undefined(), 0, Method::Limit, reason)));
        Some(())
    }
}

impl Engine<'_> {
    /// Writes the steps of a definite integral whose `value`, or divergence, is established, in place of the trail
    /// from `first` on. Where rules for definite integrals gave it, only the textbook mode tries this.
    pub fn outline_definite(
        &mut self,
        [typed, integral]: [Term; 2],
        value: Option<Term>,
        first: usize,
        solution: &mut Solution,
    ) {
        let by_rule = |step: &Rewrite| {
            step.rule.is_some() && step.from.function() == Some(Function::Integral) && step.from.args().len() == 4
        };
        let is_nested = integral.args()[0].has(Function::Integral);
        if !self.wants_steps() || is_nested || (!self.plan.is_textbook && solution.trail[first..].iter().any(by_rule)) {
            return;
        }
        let (mut trail, mut derivations) = (Vec::new(), TermMap::default());
        let (mut found, region) = (TermMap::default(), self.facts.region.clone());
        let mut find = |integrand: Term, x: Term| {
            *found.entry(integrand).or_insert_with(|| {
                let mut own = Solution::open(integrand);
                let answer = self.antiderivative(integrand, x, &mut own);
                (own.ending == Ending::Solved).then(|| {
                    derivations.insert(integrand, self.lines_of(&own.trail));
                    trail.append(&mut own.trail);
                    answer
                })
            })
        };
        let Ok(Some(worked)) = budget::within(OUTLINE_WORK, || work_through(integral, &region, &mut find)) else {
            return;
        };
        let mut writer = StepWriter { worked: &worked, derivations, lines: Vec::new() };
        let told = match value {
            Some(value) => writer.converging(typed, value),
            None => writer.diverging(typed),
        };
        if told.is_none() {
            return;
        }
        if let Some((_, end, _)) = divergence(&worked).filter(|_| self.plan.is_textbook) {
            let (x, point) = (infix(worked.x), infix(end.point));
            let place = match is_infinite(end.point) {
                true => format!("the integral diverges as {x} tends to {point}"),
                false => format!("the integral diverges at {x} = {point}"),
            };
            solution.meet(Ending::Divergent(place));
        }
        let key = Rewrite { rule: None, from: typed, to: value.unwrap_or(typed) };
        // The rules that a result lists must not depend on whether steps were asked for.
        if self.plan.is_textbook {
            solution.trail.splice(first.., trail);
        }
        solution.trail.push(key);
        self.notes.add_section(key, &solution.trail[first..], writer.lines);
    }
}
