//! The stages of a solve, each isolated by its choice of rules and input, and how cost grows with size.

use divan::Bencher;
use integrule::{Integrator, Options, RuleSet, Status};

#[path = "../src/allocator.rs"]
mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Recycler = allocator::Recycler;

fn main() {
    divan::main();
}

fn with_rules(mut rules: RuleSet, own: impl Iterator<Item = String>) -> Integrator {
    rules.add_text("bench.ron", &format!("(rules: [{}])", own.collect::<Vec<_>>().join(","))).unwrap();
    Integrator::with(&rules, &Options::default()).unwrap()
}

fn measure(bencher: Bencher, integrator: &Integrator, expression: &str, expected: Status) {
    assert_eq!(integrator.run(expression).status, expected, "{expression}");
    bencher.bench_local(|| integrator.run(expression));
}

fn integrate(bencher: Bencher, integrand: &str) {
    measure(bencher, &Integrator::new(), &format!("integrate({integrand}, x)"), Status::Solved);
}

fn shifted_sines(count: usize) -> String {
    (1..=count).map(|shift| format!("sin(a{shift} + x)")).collect::<Vec<_>>().join("*")
}

mod matching {
    use super::*;

    /// Every ordered triple of factors matches, and then fails the guard.
    #[divan::bench(args = [4, 8, 16])]
    fn triples_in_a_product(bencher: Bencher, factors: usize) {
        let rule = r#"(name: "triple", from: "int(?f*sin(?u)*sin(?v)*sin(?w), ?x)", when: ["same(?u, ?w)"], to: "0")"#;
        let integrator = with_rules(RuleSet::empty(), [rule.to_owned()].into_iter());
        measure(bencher, &integrator, &format!("integrate({}, x)", shifted_sines(factors)), Status::Unsolved);
    }

    /// The same solve beside rules that do not match: on other functions, other arcs and other exponents.
    #[divan::bench(args = [0, 5000], sample_count = 2000)]
    fn idle_rules(bencher: Bencher, count: usize) {
        let rule = |k: usize| {
            let integrand = [format!("f{k}(?x)"), format!("?f*sin({}*?x)", k + 10), format!("?x^{}*cos(?u)", k + 10)];
            format!(r#"(name: "idle-{k}", from: "int({}, ?x)", to: "g{k}(?x)")"#, integrand[k % 3])
        };
        let integrator = with_rules(RuleSet::built_in(), (0..count).map(rule));
        measure(bencher, &integrator, "integrate(x^3*cos(x) + sin(x)^4/cos(x), x)", Status::Solved);
    }
}

mod saturation {
    use super::*;

    /// A chain of classes, one for each step of a recurrence.
    #[divan::bench(args = [10, 100])]
    fn recurrence(bencher: Bencher, length: usize) {
        let rule =
            r#"(name: "lower", from: "int(log(?x)^?n, ?x)", to: "?x*log(?x)^?n - ?n*int(log(?x)^(?n - 1), ?x)")"#;
        let end = r#"(name: "one", from: "int(1, ?x)", to: "?x")"#;
        let integrator = with_rules(RuleSet::empty(), [rule, end].map(String::from).into_iter());
        measure(bencher, &integrator, &format!("integrate(log(x)^{length}, x)"), Status::Solved);
    }

    /// Every stage opens, and none has an answer.
    #[divan::bench(args = ["x^x", "sin(sin(x))", "sqrt(1 + x + x^5)"])]
    fn with_no_answer(bencher: Bencher, integrand: &str) {
        let (integrator, expression) = (Integrator::new(), format!("integrate({integrand}, x)"));
        bencher.bench_local(|| integrator.run(&expression));
    }
}

mod extraction {
    use super::*;

    /// One class of many right answers, which differ by constants.
    #[divan::bench(args = [2, 50])]
    fn among_rivals(bencher: Bencher, rivals: usize) {
        let rule = |k: usize| format!(r#"(name: "rival-{k}", from: "int(cos(?x), ?x)", to: "sin(?x) + {k}")"#);
        measure(bencher, &with_rules(RuleSet::empty(), (0..rivals).map(rule)), "integrate(cos(x), x)", Status::Solved);
    }
}

mod algebra {
    use super::*;

    /// With no rules, simplifying is expanding, cancelling and factoring.
    #[divan::bench(args = ["(a + b + c)^6 - (a + b - c)^6", "(x^24 - y^24)/(x^8 - y^8)", "1/(x - a) - 1/(x - b) + (b - a)/(x^2 - a*x - b*x + a*b)"])]
    fn simplifying(bencher: Bencher, expression: &str) {
        measure(bencher, &with_rules(RuleSet::empty(), std::iter::empty()), expression, Status::Solved);
    }

    #[divan::bench(args = ["1/(x^2*(a + b*x)^3*(c + d*x)^3)", "(A + B*x)/((d + w*x)^2*(a + b*x + c*x^2)^3)"])]
    fn partial_fractions(bencher: Bencher, integrand: &str) {
        integrate(bencher, integrand);
    }
}

#[divan::bench_group(max_time = 2)]
mod growth {
    use super::*;

    #[divan::bench(args = [20, 200])]
    fn power_of_sine(bencher: Bencher, n: usize) {
        integrate(bencher, &format!("sin(x)^{n}"));
    }

    #[divan::bench(args = [20, 200])]
    fn power_times_cosine(bencher: Bencher, n: usize) {
        integrate(bencher, &format!("x^{n}*cos(x)"));
    }

    #[divan::bench(args = [20, 200])]
    fn power_of_quadratic(bencher: Bencher, n: usize) {
        integrate(bencher, &format!("1/(x^2 - a^2)^{n}"));
    }

    #[divan::bench(args = [4, 40])]
    fn over_shifted_sines(bencher: Bencher, n: usize) {
        integrate(bencher, &format!("1/({})", shifted_sines(n)));
    }
}
