//! A derivation as it is read: its steps in order and nested, with their working.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::together;
use crate::engine::rewrite::{as_integral, innermost_integrals, with_answers};
use crate::engine::search::graph::{Derivation, Step, trace};
use crate::engine::solution::line::{Line, integrates, reshaped_term, unbound};
use crate::engine::textbook::term_by_term;
use crate::engine::{Ending, Engine, Rewrite, RuleId, Solution};
use crate::rule::{Method, Sentence, Stage, Working, equation, sentence};
use crate::syntax::infix;
use crate::term::{Function, Term, TermMap, budget};

/// Steps with larger sides than this are left out.
const MAX_STEP_SIZE: u32 = 20_000;
/// The work for checking one step.
const CHECKING_WORK: u64 = 2_000_000;

const TIDY: &str = "Tidy the answer; a constant may be dropped.";

/// The lines that stand for a stretch of the trail.
struct Section {
    /// Where this rewriting stands in the trail, the lines are shown.
    key: Rewrite,
    covers: Vec<Rewrite>,
    lines: Vec<Line>,
}

type Values = Vec<Option<Term>>;

/// What is kept during the work for the sake of the steps.
#[derive(Default)]
pub struct Notes {
    /// For a rule and an integral, each result with the values of the rule's working.
    workings: FxHashMap<(RuleId, Term), Vec<(Term, Values)>>,
    sections: Vec<Section>,
}

impl Notes {
    pub fn note_working(&mut self, rule: RuleId, integral: Term, result: Term, values: Values) {
        self.workings.entry((rule, integral)).or_default().push((result, values));
    }

    /// Shows `lines` in place of the rewritings that they cover, where `key` stands.
    pub fn add_section(&mut self, key: Rewrite, covers: &[Rewrite], lines: Vec<Line>) {
        self.sections.push(Section { key, covers: covers.to_vec(), lines });
    }
}

/// The stages of an answer after the search.
pub struct AnswerForms<'a> {
    pub derivations: &'a [Rc<Derivation>],
    pub found: Term,
    pub shaped: Term,
    pub answer: Term,
}

/// The places of a step's integrals, in the order in which a reader meets them.
fn in_printed_order(step: &Step) -> Vec<usize> {
    let mut order: Vec<usize> = (0..step.integrals.len()).collect();
    if order.len() > 1 && step.rewrite.to.size() <= MAX_STEP_SIZE {
        let text = infix(step.rewrite.to);
        order.sort_by_cached_key(|&at| text.find(&infix(step.integrals[at])));
    }
    order
}

fn without_bars(term: Term) -> Term {
    term.replace(|part| part.as_call(Function::Abs).map(|inside| without_bars(inside[0])))
}

/// Lays out the derivation of one antiderivative.
struct Writer<'e, 'p> {
    engine: &'e Engine<'p>,
    lines: Vec<Line>,
    /// The derivations at hand, and for a partial result the steps that lead to them.
    solved: TermMap<Rc<Derivation>>,
    taken: TermMap<Rewrite>,
    /// The integrals whose steps have been shown, and the rewritings.
    shown: FxHashSet<Term>,
    used: FxHashSet<Rewrite>,
}

impl Writer<'_, '_> {
    fn is_textbook(&self) -> bool {
        self.engine.plan.is_textbook
    }

    /// What the rule gave before the engine worked on it, and the rule's working.
    fn working(&self, rewrite: Rewrite) -> Option<(Term, Working)> {
        let rule = rewrite.rule?;
        let results = self.engine.notes.workings.get(&(rule, rewrite.from))?;
        let (result, values) = results.iter().find(|own| own.0 == rewrite.to).or(results.last())?;
        Some((*result, self.engine.plan.rule(rule).working(values)))
    }

    fn add(&mut self, rewrite: Rewrite, depth: usize, working: Vec<Sentence>) {
        self.used.insert(rewrite);
        self.lines.push(Line { working, ..self.engine.line(rewrite, depth) });
    }

    /// Shows the steps for an integral, and returns what they make of it.
    fn integral(&mut self, integral: Term, depth: usize) -> Term {
        if let Some(derivation) = self.solved.get(&integral).cloned() {
            self.derivation(&derivation, depth, true);
            return derivation.answer;
        }
        if let Some(rewrite) = self.taken.remove(&integral) {
            let working = self.working(rewrite).map(|(_, working)| working.before).unwrap_or_default();
            self.add(rewrite, depth, working);
            innermost_integrals(rewrite.to).into_iter().for_each(|next| _ = self.integral(next, depth + 1));
        }
        integral
    }

    /// With `concludes`, the last line gives the answer.
    fn derivation(&mut self, derivation: &Derivation, depth: usize, concludes: bool) {
        if let Some(step) = &derivation.step {
            self.continued(step.rewrite.from, derivation, depth, concludes);
        }
    }

    /// The same for an integral that is `first` written anew.
    fn continued(&mut self, first: Term, derivation: &Derivation, depth: usize, concludes: bool) {
        let Some(step) = &derivation.step else { return };
        let (integral, Some((_, x))) = (step.rewrite.from, as_integral(step.rewrite.from)) else { return };
        let is_legible = derivation.answer.size() <= MAX_STEP_SIZE;
        let answer = || term_by_term(derivation.answer, x);
        if !(self.shown.insert(integral) || (derivation.premises.is_empty() && step.lemmas.is_empty())) {
            let again = || Line::of(integral, answer(), depth, Method::Table, "This was found above.");
            return self.lines.extend(is_legible.then(again));
        }
        match step.rewrite.rule {
            Some(_) => self.step(step, depth),
            None => self.equation(step, depth),
        }
        match &derivation.premises[..] {
            [] => {}
            // An integral that is only written anew goes on at the same depth.
            [next] if step.integrals[0] == step.rewrite.to => self.continued(first, next, depth, concludes),
            premises => {
                let is_substitution = step.rewrite.to.has(Function::Substitute);
                let is_multiple = step.rewrite.to.split_free(x).1 == step.integrals[0];
                for at in in_printed_order(step) {
                    self.derivation(&premises[at], depth + 1, !is_multiple);
                }
                if is_legible && (is_substitution || (self.is_textbook() && concludes)) {
                    self.conclude(step, premises, [first, answer()], depth);
                }
            }
        }
    }

    fn conclude(&mut self, step: &Step, premises: &[Rc<Derivation>], [integral, answer]: [Term; 2], depth: usize) {
        let mut meanings = Vec::new();
        let plain = unbound(step.rewrite.to, &mut meanings);
        meanings.retain(|(name, _)| name.is_symbol());
        let line = match (meanings.first(), step.rewrite.rule) {
            (Some(&(variable, value)), Some(rule)) => {
                let inner = with_answers(plain, &step.integrals, |at| premises[at].answer);
                let formulas = [equation(&[variable, value]), equation(&[term_by_term(inner, variable)])];
                let is_told = self.is_textbook() && !inner.has(Function::Integral) && !inner.has(Function::Branch);
                let method = self.engine.plan.rule(rule).method();
                Line {
                    working: Vec::from_iter(is_told.then(|| sentence("Put $ in $.", formulas))),
                    ..Line::of(integral, answer, depth, method, "Go back to the old variable.")
                }
            }
            _ => Line::of(integral, answer, depth, Method::Linearity, "Put the results together."),
        };
        self.lines.push(line);
    }

    /// A rule's step, with the antiderivatives that it asked for.
    fn step(&mut self, step: &Step, depth: usize) {
        let rewrite = step.rewrite;
        let (result, Working { mut before, via, back }) =
            self.working(rewrite).unwrap_or_else(|| (rewrite.to, Working::default()));
        if let Some(via) = via {
            self.add(Rewrite { to: via, ..rewrite }, depth, before);
            step.lemmas.iter().for_each(|lemma| self.derivation(lemma, depth + 1, true));
            self.used.extend(step.support.iter().chain([&rewrite]));
            let to = as_integral(rewrite.from).map_or(rewrite.to, |(_, x)| term_by_term(rewrite.to, x));
            let line = self.engine.line(Rewrite { to, ..rewrite }, depth);
            return self.lines.push(Line { working: back, reason: Some("Go back to the old variable."), ..line });
        }
        // The working names what a lemma gives, so one that is a single step needs no line.
        let has_working = !before.is_empty();
        let mut lemmas = Vec::new();
        for (lemma, own) in step.lemmas.iter().filter_map(|lemma| Some((lemma, lemma.step.as_ref()?))) {
            let is_constant = as_integral(own.rewrite.from).is_some_and(|(f, x)| f.is_free_of(x));
            let is_plain = is_constant || (has_working && lemma.premises.is_empty() && own.rewrite.rule.is_some());
            if is_plain {
                self.use_up(lemma);
            } else {
                before.push(sentence("This needs $.", [equation(&[own.rewrite.from])]));
                lemmas.push(lemma);
            }
        }
        let returns = result != rewrite.to && result.contains(rewrite.from);
        self.add(if returns { Rewrite { to: result, ..rewrite } } else { rewrite }, depth, before);
        lemmas.into_iter().for_each(|lemma| self.derivation(lemma, depth + 1, true));
        self.used.extend(step.support.iter().chain([&rewrite]));
        if returns {
            self.solve_for(rewrite, result, depth, self.engine.line(rewrite, depth).method);
        }
    }

    fn use_up(&mut self, derivation: &Rc<Derivation>) {
        let mut own = Vec::new();
        trace(derivation, &mut own);
        self.used.extend(own);
    }

    /// A chain of steps in which the unsolved integrals cancel, or are the first one again.
    fn equation(&mut self, step: &Step, depth: usize) {
        let (integral, first) = (step.rewrite.from, self.lines.len());
        let mut result = integral;
        let mut depths = TermMap::from_iter([(integral, depth)]);
        for &link in step.support.iter().filter(|link| integrates(link)) {
            let own = depths.get(&link.from).copied().unwrap_or(depth + 1);
            let goal = self.engine.goals.get(&link.from);
            match goal.and_then(|goal| goal.steps.iter().find(|known| known.rewrite == link)) {
                Some(known) => self.step(known, own),
                None => self.add(link, own, Vec::new()),
            }
            for next in innermost_integrals(link.to) {
                depths.entry(next).or_insert(own + usize::from(next != link.to));
            }
            result = with_answers(result, &[link.from], |_| link.to);
        }
        self.used.extend(step.support.iter().chain([&step.rewrite]));
        match self.lines.get(first) {
            Some(line) => self.solve_for(step.rewrite, result, depth, line.method),
            None => self.add(step.rewrite, depth, Vec::new()),
        }
    }

    /// From `integral = result`, where the result may hold the integral, to the solved `rewrite`.
    fn solve_for(&mut self, rewrite: Rewrite, result: Term, depth: usize, method: Method) {
        let (integral, Some((_, x))) = (rewrite.from, as_integral(rewrite.from)) else { return };
        let (result, solved) = (term_by_term(result, x), term_by_term(rewrite.to, x));
        if !result.contains(integral) {
            let reason = "Put these together: the integrals that are not known cancel.";
            return self.lines.push(Line::of(integral, solved, depth, method, reason));
        }
        let names = ["J", "K", "L", "J1"].map(Term::symbol);
        let name = names.into_iter().find(|name| result.is_free_of(*name)).unwrap_or(integral);
        let named = with_answers(result, &[integral], |_| name);
        let known = with_answers(result, &[integral], |_| Term::integer(0));
        let collected = together(name - (named - known));
        let formulas = [equation(&[name]), equation(&[name, named]), equation(&[collected, known])];
        self.lines.push(Line {
            working: vec![sentence("Call it $. Then $, so $.", formulas)],
            ..Line::of(integral, solved, depth, method, "The integral has come back: solve for it.")
        });
    }

    /// A step from the integral to a new form of its answer, and under it the rules that made that form.
    fn reshape(&mut self, [integral, to]: [Term; 2], reason: &'static str, rewrites: &[Rewrite]) {
        let stated = self.lines.iter().rfind(|line| line.depth == 0).map(|line| line.rewrite.to);
        if stated != Some(to) {
            let only_bars = stated.is_some_and(|own| own.size() > to.size() && without_bars(own) == without_bars(to));
            let reason = if only_bars { "Drop the bars where what is inside cannot be negative." } else { reason };
            self.lines.push(Line::of(integral, to, 0, Method::Rewrite, reason));
            for &rewrite in rewrites {
                if rewrite.rule.is_some() && !self.used.contains(&rewrite) {
                    self.add(rewrite, 1, Vec::new());
                }
            }
        }
    }
}

impl Engine<'_> {
    pub fn wants_steps(&self) -> bool {
        self.settings.explain || self.plan.is_textbook
    }

    /// A rewriting as a line of its own.
    fn line(&self, rewrite: Rewrite, depth: usize) -> Line {
        if rewrite.rule.is_none() && matches!(rewrite.from.as_call(Function::Integral), Some([_, _, _, _])) {
            let reason = "The value that follows for the definite integral, which quadrature confirms.";
            return Line::of(rewrite.from, rewrite.to, depth, Method::Evaluate, reason);
        }
        let method = match rewrite.rule.map(|id| self.plan.rule(id).method()) {
            Some(Method::Other) | None if rewrite.from.function() != Some(Function::Integral) => Method::Rewrite,
            Some(Method::Other) if reshaped_term(rewrite.from).is_some() => Method::Rewrite,
            method => method.unwrap_or(Method::Other),
        };
        Line { rewrite, reason: None, ..Line::of(rewrite.from, rewrite.to, depth, method, "") }
    }

    /// Lays out the antiderivative whose rewritings are the trail from `first` on. In the textbook mode, each step
    /// is checked.
    pub fn outline_antiderivative(&mut self, integral: Term, end: &AnswerForms, first: usize, solution: &mut Solution) {
        let Some((section @ [key, ..], (_, x))) = solution.trail.get(first..).zip(as_integral(integral)) else {
            return;
        };
        let own = |derivation: &Rc<Derivation>| Some((derivation.step.as_ref()?.rewrite.from, derivation.clone()));
        let solved: TermMap<_> = end.derivations.iter().filter_map(own).collect();
        let taken = section.iter().rev().filter(|rewrite| integrates(rewrite)).map(|step| (step.from, *step)).collect();
        let (lines, shown, used) = Default::default();
        let mut writer = Writer { engine: self, lines, solved, taken, shown, used };
        let start = section.iter().position(integrates).unwrap_or(0);
        let searched = section[start].from;
        if searched != integral && as_integral(searched).is_some() {
            writer.reshape([integral, searched], "Simplify the integrand.", &section[..start]);
        }
        writer.integral(if as_integral(searched).is_some() { searched } else { integral }, 0);
        end.derivations.iter().for_each(|derivation| writer.use_up(derivation));
        let is_join = |rewrite: &Rewrite| rewrite.rule.is_some_and(|id| self.plan.rule(id).stage == Stage::Join);
        let (joins, others): (Vec<Rewrite>, Vec<Rewrite>) =
            section.iter().filter(|own| !integrates(own)).partition(|own| is_join(own));
        let stated = writer.lines.iter().rfind(|line| line.depth == 0).map(|line| line.rewrite.to);
        if stated.is_none_or(|stated| stated.has(Function::Integral)) {
            let is_reshaped = others.iter().any(|rewrite| rewrite.rule.is_some() && !writer.used.contains(rewrite));
            let sum = if is_reshaped { term_by_term(end.found, x) } else { end.shaped };
            writer.reshape([integral, sum], "Put the results together.", &[]);
        }
        writer.reshape([integral, if joins.is_empty() { end.answer } else { end.shaped }], TIDY, &others);
        for join in joins {
            let line = self.line(Rewrite { from: integral, ..join }, 0);
            writer.lines.push(Line { method: Method::Rewrite, ..line });
        }
        writer.reshape([integral, end.answer], TIDY, &[]);
        let (key, covers, lines) = (*key, section.to_vec(), writer.lines);
        if self.plan.is_textbook {
            lines.iter().for_each(|line| self.check_line(line.rewrite, solution));
        }
        self.notes.add_section(key, &covers, lines);
    }

    /// A step that fails its check bans its rule, and leaves the integral unsolved in this round.
    fn check_line(&mut self, rewrite: Rewrite, solution: &mut Solution) {
        let mut own = Solution { trail: vec![rewrite], ..Solution::open(rewrite.from) };
        let _ = budget::within(CHECKING_WORK, || self.confirm(rewrite, 0, &mut own));
        if matches!(own.ending, Ending::Unsolved(_)) {
            solution.meet(own.ending);
        }
    }

    /// The lines for a stretch of the trail, still in the engine's own terms.
    pub fn lines_of(&self, trail: &[Rewrite]) -> Vec<Line> {
        let present: FxHashSet<&Rewrite> = trail.iter().collect();
        let mut sections = FxHashMap::default();
        // A later section, such as that of a definite integral, holds those that it covers.
        let mut covered = FxHashSet::<&Rewrite>::default();
        for section in self.notes.sections.iter().rev().filter(|section| present.contains(&section.key)) {
            if !covered.contains(&section.key) {
                sections.insert(section.key, &section.lines);
                covered.extend(&section.covers);
            }
        }
        let mut lines = Vec::new();
        for rewrite in trail {
            match sections.remove(rewrite) {
                Some(own) => lines.extend(own.iter().cloned()),
                None if covered.insert(rewrite) => lines.push(self.line(*rewrite, 0)),
                None => {}
            }
        }
        lines
    }

    /// The steps of a whole expression.
    pub fn outline(&self, trail: &[Rewrite]) -> Vec<Line> {
        let is_legible = |line: &Line| line.rewrite.from.size().max(line.rewrite.to.size()) <= MAX_STEP_SIZE;
        let mut roots = FxHashSet::default();
        let plain = |line: Line| {
            let mut line = line.in_plain_terms();
            // What a root stands for is said once.
            line.meanings.retain(|meaning| meaning.0.is_symbol() || roots.insert(*meaning));
            line
        };
        self.lines_of(trail).into_iter().filter(is_legible).map(plain).collect()
    }
}
