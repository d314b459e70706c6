//! Seeded mutations of valid input: the readers and the rule loader may refuse them, but never panic.
//!
//! `FUZZ_ROUNDS=1000000 cargo test --test suite fuzz` searches for longer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use integrule::{ExpressionFile, Formula, Integrator, Options, RuleSet, Status};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::files::columns;

const SPLINTERS: &str = "( ) [ ] { } | , ^ _ - + * / \\ . ; # ? \" $ % = < := 0 -1 1e9 2/0 x e E d dx d/dx oo ∫ √ ² ⁻ ½ é \u{a0} \0 \
    int diff sin log_ rootsum list subst each maybe sum if not and ?x ?u [] () \\frac \\sqrt[ \\left| \\right| \\mathrm{ {\\rm \\[";

struct Mutator(TestRng);

impl Mutator {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    /// A short stretch of `text`.
    fn stretch(&mut self, text: &str) -> std::ops::Range<usize> {
        let start = text.floor_char_boundary(self.below(text.len() + 1));
        let longest = [1, 3, 12][self.below(3)];
        start..text.floor_char_boundary(start + self.below(longest))
    }

    fn mutant(&mut self, seeds: &[&str]) -> String {
        let splinters: Vec<&str> = SPLINTERS.split(' ').chain([" ", "\n"]).collect();
        let mut text = seeds[self.below(seeds.len())].to_owned();
        for _ in 0..=self.below(3) {
            let donor = seeds[self.below(seeds.len())];
            let piece = match self.below(3) {
                0 => "",
                1 => splinters[self.below(splinters.len())],
                _ => &donor[self.stretch(donor)],
            };
            let place = self.stretch(&text);
            text.replace_range(place, piece);
        }
        text
    }
}

fn fuzz(seeds: &[&str], rounds: usize, survive: impl Fn(&str)) {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(rounds, |rounds| rounds.parse().unwrap());
    let mut mutator = Mutator(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let mutants = (0..rounds).map(|_| mutator.mutant(seeds));
    let fatal = mutants.filter(|text| catch_unwind(AssertUnwindSafe(|| survive(text))).is_err());
    let found: Vec<String> = stacker::grow(Integrator::STACK_SIZE, || fatal.take(5).collect());
    assert!(found.is_empty(), "{found:#?}");
}

fn hasty(rules: &RuleSet) -> Integrator {
    let mut options = Options::default();
    options.timeout = Duration::from_millis(50);
    options.explain = true;
    Integrator::with(rules, &options).unwrap()
}

#[test]
fn the_readers_survive_and_what_they_accept_reads_back() {
    let (forms, plain) = columns(include_str!("../data/input-forms.txt"));
    let seeds = [forms, plain, columns(include_str!("../data/input-faults.txt")).0].concat();
    let integrator = hasty(&RuleSet::built_in());
    fuzz(&seeds, 20_000, |text| {
        assert!(ExpressionFile::new(text.as_bytes()).unwrap().all(|entry| entry.is_ok()));
        let outcome = integrator.run(text);
        assert!(outcome.offset.is_none_or(|offset| text.is_char_boundary(offset)));
        assert!(outcome.status != Status::Error || outcome.message.is_some());
        for formula in Formula::read(text).iter().chain(&outcome.result) {
            assert!(![formula.to_sexp(), formula.to_latex(), formula.to_mathml()].contains(&String::new()));
        }
        assert!(outcome.result.is_none_or(|result| Formula::read(&result.to_string()).is_some()));
    });
}

#[test]
fn the_rule_loader_survives_and_what_it_accepts_runs() {
    let seeds: Vec<&str> = include_str!("../data/rule-seeds.txt").lines().collect();
    seeds.iter().for_each(|seed| RuleSet::empty().add_text("seed.ron", seed).unwrap());
    fuzz(&seeds, 20_000, |text| {
        let mut rules = RuleSet::empty();
        match rules.add_text("mutant.ron", text) {
            Err(error) => assert!(error.to_string().starts_with("mutant.ron:")),
            Ok(()) => {
                let integrator = hasty(&rules);
                for rule in rules.iter() {
                    assert!(!rule.from().is_empty() && !rule.abbreviations().contains(&String::new()));
                    rule.examples().iter().for_each(|example| drop(integrator.run(example)));
                }
            }
        }
    });
}
