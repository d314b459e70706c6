//! Explaining a result: its rivals, the rules that came close, and the e-graph.

use std::fmt::Write;
use std::rc::Rc;

use crate::engine::congruence;
use crate::engine::rewrite::{as_integral, with_answers};
use crate::engine::saturation::escaped;
use crate::engine::search::graph::Node;
use crate::engine::{Engine, Explanation, Rewrite, RuleId};
use crate::rule::PlainHost;
use crate::syntax;
use crate::term::{Order, Term, budget};

const MAX_NEAR_MISSES: usize = 3;
const MAX_LABEL: usize = 60;

fn label(term: Term) -> String {
    let text = if term.size() > 1000 { String::from("(large)") } else { syntax::infix(term) };
    let shown: String = text.chars().take(MAX_LABEL).collect();
    format!("{shown}{}", if shown.len() < text.len() { "..." } else { "" })
}

impl Engine<'_> {
    pub fn explain(&mut self, trail: &[Rewrite], remaining: &[Term]) -> Explanation {
        congruence::restore(&mut self.graph);
        let contested = trail.iter().map(|rewrite| self.rivals(rewrite.from)).filter(|rivals| rivals.len() > 1);
        Explanation {
            rivals: contested.take(8).flatten().collect(),
            near_misses: remaining.iter().take(8).flat_map(|&integral| self.near_misses(integral)).collect(),
            dot: self.dot(),
            saturation: self.saturations.last().map(|last| last.report),
        }
    }

    fn rivals(&self, integral: Term) -> Vec<Rewrite> {
        let steps = self.goals.get(&integral).into_iter().flat_map(|goal| &goal.steps);
        let answered = steps.filter_map(|step| {
            let premises = step.integrals.iter().map(|&other| self.extract(other)).collect::<Option<Vec<_>>>()?;
            Some(Rewrite {
                to: with_answers(step.rewrite.to, &step.integrals, |at| premises[at].answer),
                ..step.rewrite
            })
        });
        let mut rivals: Vec<_> = answered.filter(|rival| rival.to.size() < 2000).collect();
        rivals.order_by_key(|rival| rival.to.size());
        rivals
    }

    /// The rules that asked most of the integral, by pattern and by guards, before a guard failed.
    fn near_misses(&self, integral: Term) -> Vec<(Term, RuleId, usize)> {
        let bare = as_integral(integral).map_or(integral, |(integrand, x)| integrand.split_free(x).1.integral(x));
        let mut misses = Vec::new();
        for id in self.plan.integrations.candidates(bare) {
            let program = &self.plan.rule(id).program;
            let mut host = PlainHost { reserved: self.reserved, accept: |_| true };
            let passed = budget::within(50_000, || program.apply(bare, &mut host));
            if let Ok(Some(passed)) = passed
                && passed < program.guards.len()
            {
                misses.push((program.pattern.detail() + passed, id, passed));
            }
        }
        misses.order_by_key(|(closeness, id, _)| (usize::MAX - closeness, *id));
        misses.into_iter().take(MAX_NEAR_MISSES).map(|(_, id, guard)| (bare, id, guard)).collect()
    }

    /// One box for each class; the cheapest step of a class is bold.
    fn dot(&self) -> String {
        let mut dot = String::from("digraph egraph {\n  compound=true\n  node [shape=box, style=rounded]\n");
        for class in self.graph.classes() {
            let _ = writeln!(dot, "  subgraph cluster_{} {{\n    style=dotted", class.id);
            let chosen = class.data.as_ref().and_then(|best| best.step.as_ref());
            let mut edges = String::new();
            for (position, node) in class.nodes.iter().enumerate() {
                let (text, is_chosen) = match node {
                    Node::Integral(term) => (label(*term), false),
                    Node::Step(number, children) => {
                        for child in children.iter().map(|&child| self.graph.find(child)) {
                            let _ = writeln!(edges, "  n{}_{position} -> n{child}_0 [lhead=cluster_{child}]", class.id);
                        }
                        let step = &self.graph.analysis.steps[*number];
                        let name = step.rewrite.rule.map_or("equation", |id| self.plan.rule(id).name());
                        (format!("{name}\n{}", label(step.rewrite.to)), chosen.is_some_and(|own| Rc::ptr_eq(own, step)))
                    }
                };
                let text = escaped(&text);
                let width = if is_chosen { 2.5 } else { 1.0 };
                let _ = writeln!(dot, "    n{}_{position} [label=\"{text}\", penwidth={width}]", class.id);
            }
            let _ = write!(dot, "  }}\n{edges}");
        }
        dot.extend(self.saturations.iter().map(|saturated| saturated.clusters.as_str()));
        dot + "}\n"
    }
}
