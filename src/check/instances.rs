//! A stream of terms that a rule may apply to: drawn from its pattern, or varied from those that came nearest.

use super::samples::{Kind, Samples};
use super::variation::vary;
use crate::rule::program::{Count, Guard, Hole, Pattern, Program, Template};
use crate::term::{Function, Term, TermSet, Terms, budget};

const WORK_FOR_A_DRAW: u64 = 20_000;
/// Instances may outgrow the largest example by this much.
const EXTRA_SIZE: u32 = 40;

/// What the guards suggest for a hole.
#[derive(Clone, Copy)]
enum Hint<'a> {
    Kind(Kind),
    Shape(&'a Pattern),
}

pub struct Instances<'a> {
    program: &'a Program,
    samples: Samples,
    hints: Vec<Vec<Hint<'a>>>,
    /// Terms from the examples that have not been given out yet.
    seeds: Vec<Term>,
    seen: TermSet,
    /// The instances that came nearest to firing, and how near that was.
    nearest: Vec<Term>,
    progress: usize,
    max_size: u32,
    /// The values of the holes in the current draw.
    values: Vec<Option<Term>>,
}

impl<'a> Instances<'a> {
    pub fn new(program: &'a Program, seeds: &[Term], seed: u64) -> Self {
        let mut hints = vec![Vec::new(); program.slots];
        program.guards.iter().for_each(|guard| gather_hints(guard, &mut hints));
        Instances {
            program,
            samples: Samples::new(seed),
            hints,
            seeds: seeds.iter().rev().copied().collect(),
            seen: TermSet::default(),
            nearest: Vec::new(),
            progress: 1,
            max_size: seeds.iter().map(|seed| seed.size()).max().unwrap_or(0).saturating_add(EXTRA_SIZE),
            values: Vec::new(),
        }
    }

    /// The next instance; `None` if this draw gave nothing new.
    pub fn draw(&mut self) -> Option<Term> {
        let drawn = self.seeds.pop().or_else(|| budget::within(WORK_FOR_A_DRAW, || self.invent()).ok()?)?;
        (!drawn.is_undefined() && drawn.size() <= self.max_size && self.seen.insert(drawn)).then_some(drawn)
    }

    /// Records how near the rule came to firing on an instance.
    pub fn note(&mut self, instance: Term, progress: usize) {
        if progress > self.progress {
            self.progress = progress;
            self.nearest.clear();
        }
        if progress == self.progress {
            self.nearest.push(instance);
        }
    }

    fn invent(&mut self) -> Option<Term> {
        if self.nearest.is_empty() || self.samples.one_in(3) {
            self.values = vec![None; self.program.slots];
            return self.build(&self.program.pattern, None);
        }
        // The earlier instances, among which the examples are, get more than their share.
        let newest = self.samples.below(self.nearest.len());
        let parent = self.samples.pick(&self.nearest[..=newest]);
        let child = vary(parent, &mut self.samples);
        Some(if self.samples.one_in(3) { vary(child, &mut self.samples) } else { child })
    }

    /// A term that matches `pattern`, in whose place values of the kind `place` are usual.
    fn build(&mut self, pattern: &'a Pattern, place: Option<Kind>) -> Option<Term> {
        Some(match pattern {
            Pattern::Hole(hole) => self.fill(*hole, place)?,
            Pattern::Number(number) => Term::number(number.clone()),
            Pattern::Constant(constant) => Term::constant(*constant),
            Pattern::Symbol(name) => Term::symbol(name),
            Pattern::Alias(hole, inner) => {
                let value = self.build(inner, place)?;
                *self.values[hole.slot].insert(value)
            }
            Pattern::Within(hole, _, inner) => {
                let value = self.build(inner, None)? * self.samples.anything();
                *self.values[hole.slot].insert(value)
            }
            Pattern::OverRoot(_, parts) => {
                let [r, _, j, n, q] = &**parts;
                let power = self.build(j, Some(Kind::Integer))? / self.build(n, Some(Kind::Integer))?;
                self.build(r, None)? / self.build(q, Some(Kind::Polynomial))?.pow(power)
            }
            Pattern::Value(_) => self.samples.anything(),
            Pattern::Power(pair) => {
                let is_exponential = matches!(pair[0], Pattern::Constant(_));
                self.build(&pair[0], None)?.pow(self.build(&pair[1], (!is_exponential).then_some(Kind::Exponent))?)
            }
            Pattern::Call(function, args) => {
                if let (Function::Integral | Function::Derivative, [_, Pattern::Hole(variable), ..]) =
                    (function, &args[..])
                {
                    self.values[variable.slot] = Some(Term::symbol("x"));
                }
                Term::call(*function, &self.build_all(args)?)
            }
            Pattern::Named(name, args) => Term::named(name, &self.build_all(args)?),
            Pattern::Group(group) => {
                let mut operands: Terms = group.number.iter().cloned().map(Term::number).collect();
                for part in &group.parts {
                    match &part.count {
                        Count::Maybe if self.samples.one_in(4) => {}
                        Count::One | Count::Maybe => operands.push(self.build(&part.pattern, place)?),
                        Count::Each(slots) => {
                            let open: Vec<_> = slots.iter().filter(|&&slot| self.values[slot].is_none()).collect();
                            for _ in 0..=self.samples.below(3) {
                                open.iter().for_each(|&&slot| self.values[slot] = None);
                                operands.push(self.build(&part.pattern, place)?);
                            }
                        }
                    }
                }
                for &hole in &group.holes {
                    operands.push(self.fill(hole, place)?);
                }
                group.joint.join(&operands)
            }
        })
    }

    fn build_all(&mut self, patterns: &'a [Pattern]) -> Option<Terms> {
        patterns.iter().map(|pattern| self.build(pattern, None)).collect()
    }

    fn fill(&mut self, hole: Hole, place: Option<Kind>) -> Option<Term> {
        if let Some(value) = self.values[hole.slot] {
            return Some(value);
        }
        // Something is put there first, since a shape may mention the hole itself.
        let anything = self.samples.anything();
        self.values[hole.slot] = Some(anything);
        let hints = &self.hints[hole.slot];
        let usual = place.or(hole.free_of.map(|_| Kind::Constant));
        let value = match (!hints.is_empty()).then(|| self.samples.pick(hints)) {
            // Now and then a hole gets what a missing guard should have kept out.
            _ if self.samples.one_in(12) => anything,
            Some(Hint::Shape(pattern)) => self.build(pattern, place)?,
            Some(Hint::Kind(kind)) => self.samples.of(kind),
            None => usual.map_or(anything, |kind| self.samples.of(kind)),
        };
        self.values[hole.slot] = Some(value);
        Some(value)
    }
}

fn gather_hints<'a>(guard: &'a Guard, hints: &mut [Vec<Hint<'a>>]) {
    match guard {
        Guard::And(guards) | Guard::Tests(guards) | Guard::Or(guards) => {
            guards.iter().for_each(|guard| gather_hints(guard, hints))
        }
        Guard::Bind(pattern, Template::Hole(slot)) => hints[*slot].push(Hint::Shape(pattern)),
        Guard::Word(word, inputs, _) => {
            let kind = match word.name() {
                "integer" | "even" | "odd" => Kind::Integer,
                "number" | "fraction" => Kind::Exponent,
                "linear" => Kind::Linear,
                "polynomial" | "quadratic" => Kind::Polynomial,
                _ => return,
            };
            if let Some(Template::Hole(slot)) = inputs.first() {
                hints[*slot].push(Hint::Kind(kind));
            }
        }
        _ => {}
    }
}
