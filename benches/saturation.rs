//! Saturation beside egg's own `Runner`, on the same rules and expressions.
//!
//! `cargo bench --bench saturation [-- FOLDER]` reads each `THEORY.ron` in the folder, by default `examples/theories`, with
//! the expressions of `THEORY.txt`, or of the second column of `THEORY.tsv`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egg::{AstSize, Extractor, Pattern, RecExpr, Rewrite, Runner, SymbolLang};
use integrule::{Formula, Integrator, Options, RuleSet};

#[path = "../src/allocator.rs"]
mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Recycler = allocator::Recycler;

fn sexp(infix: &str) -> String {
    Formula::read(infix).unwrap().to_sexp()
}

fn expressions(theory: &Path) -> Vec<String> {
    if let Ok(table) = fs::read_to_string(theory.with_extension("tsv")) {
        return table.lines().skip(1).map(|row| row.split('\t').nth(1).unwrap().to_owned()).collect();
    }
    let text = fs::read_to_string(theory.with_extension("txt")).unwrap();
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect()
}

fn timed<R>(total: &mut Duration, job: impl FnOnce() -> R) -> R {
    let began = Instant::now();
    let result = job();
    *total += began.elapsed();
    result
}

fn main() {
    let folder = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or("examples/theories".into());
    let mut theories: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    theories.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    theories.sort();
    let mut totals = [Duration::ZERO; 2];
    for theory in theories {
        let mut rules = RuleSet::empty();
        rules.add_path(&theory).unwrap();
        let integrator = Integrator::with(&rules, &Options::default()).unwrap();
        let pattern = |formula: String| sexp(&formula).parse::<Pattern<SymbolLang>>().unwrap();
        let rewrites: Vec<Rewrite<SymbolLang, ()>> = rules
            .iter()
            .map(|rule| Rewrite::new(rule.name(), pattern(rule.from()), pattern(rule.to())).unwrap())
            .collect();
        let ([mut ours, mut eggs], mut smaller, mut larger) = ([Duration::ZERO; 2], 0, 0);
        let expressions = expressions(&theory);
        for expression in &expressions {
            let own = timed(&mut ours, || integrator.run(expression)).result.unwrap().size();
            let start: RecExpr<SymbolLang> = sexp(expression).parse().unwrap();
            let theirs = timed(&mut eggs, || {
                let runner =
                    Runner::default().with_iter_limit(30).with_node_limit(10_000).with_expr(&start).run(&rewrites);
                Extractor::new(&runner.egraph, AstSize).find_best_cost(runner.roots[0])
            });
            (smaller, larger) = (smaller + usize::from(own < theirs), larger + usize::from(own > theirs));
        }
        let (name, count) = (theory.file_stem().unwrap().display(), expressions.len());
        println!(
            "{name}: {count} expressions, {smaller} smaller than egg's, {larger} larger; {ours:.2?} against {eggs:.2?}"
        );
        totals = [totals[0] + ours, totals[1] + eggs];
    }
    let share = totals[0].as_secs_f64() / totals[1].as_secs_f64();
    println!("in all: {:.2?} against {:.2?}, or {share:.2} of egg's time", totals[0], totals[1]);
}
