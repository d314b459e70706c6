//! The methods of the four sources at work: preferred, in competition, on large problems, and where they end early.

use std::time::Duration;

use integrule::{Integrator, Options, Outcome, RuleSet, Status};

/// Each of Tetmayer's lettered methods, with an integrand that it fits once the arcs are prepared.
const METHODS: [(&str, &str); 19] = [
    ("A", "1/(sin(a + x)*cos(b - x)*sin(x - c))"),
    ("B", "1/(sin(a + x)*cos(b + x)*sin(c - x)*sin(d + x))"),
    ("C", "1/(sin(1 + 2*x)*sin(2 + 2*x)*cos(3 + 2*x))"),
    ("D", "1/(cos(a + x)*cos(b + x))"),
    ("E", "1/(sin(a + x)*sin(b + x)*sin(c + x)*sin(d + x)*cos(f - x))"),
    ("F", "1/(cos(a + x)^4*sin(b + x))"),
    ("G", "1/(sin(a + x)^4*cos(b - x))"),
    ("H", "1/(sin(a + p*x)^5*sin(b + p*x))"),
    ("I", "1/(sin(a + x)^3*cos(b + x)^4)"),
    ("K", "1/(sin(a + x)^6*sin(b - x)^4)"),
    ("L", "1/(cos(a + x)^3*sin(b + x)^5)"),
    ("M", "1/(sin(a + x)^3*sin(b + x)^4)"),
    ("N", "1/(cos(a + x)^4*cos(b + x)^3)"),
    ("O", "1/(cos(a + x)^3*cos(b + x)^2*sin(c + x)^2)"),
    ("P", "1/(cos(a + x)^3*cos(b + x)*cos(c - x)^2*cos(d + x)*sin(f + x))"),
    ("Q", "cot(a + x)*tan(b + x)*cot(c - x)"),
    ("R", "tan(a + x)*tan(b + x)*tan(c + x)*tan(d - x)"),
    ("S", "tan(a + x)^5*cot(b + x)"),
    ("T", "cot(a + x)^3*tan(b - x)^4"),
];

fn integrator(prefer: &[&str]) -> Integrator {
    let mut options = Options::default();
    options.prefer = prefer.iter().map(ToString::to_string).collect();
    // The work budget is what is tested, on a machine of any speed.
    options.timeout = Duration::from_secs(3600);
    Integrator::with(&RuleSet::built_in(), &options).unwrap()
}

fn solved(integrator: &Integrator, integrand: &str) -> Outcome {
    let outcome = integrator.integrate(integrand, "x");
    assert!(outcome.status == Status::Solved && outcome.verified, "{integrand} is {}", outcome.status);
    outcome
}

fn text(outcome: &Outcome) -> String {
    outcome.result.as_ref().unwrap().to_string()
}

fn cites(outcome: &Outcome, id: &str) -> bool {
    outcome.formulas.iter().any(|cited| cited == id)
}

#[test]
fn each_lettered_method_solves_an_integral_when_preferred() {
    for (letter, integrand) in METHODS {
        let id = format!("tetmayer/{letter}");
        assert!(cites(&solved(&integrator(&[&id]), integrand), &id), "{id} was not used on {integrand}");
    }
}

#[test]
fn the_methods_compete_for_the_shortest_answer() {
    let integrand = "1/(sin(a + x)^4*sin(b + x)^3)";
    let length = |prefer: &[&str]| text(&solved(&integrator(prefer), integrand)).len();
    let preferred = ["tetmayer/I", "tetmayer/M", "tetmayer/N", "simple-elements"].map(|id| length(&[id]));
    assert!(preferred.iter().min() < preferred.iter().max());
    assert_eq!(Some(length(&[])), preferred.into_iter().min());
}

#[test]
fn shifts_a_multiple_of_a_quarter_turn_apart_merge() {
    let integrator = integrator(&[]);
    for (integrand, expected) in [
        ("1/(sin(a + x)*sin(a + x + 3*pi))", "cot(x + a)"),
        ("1/(sin(x + 1)*cos(x + 1 - pi/2))", "-cot(x + 1)"),
        ("1/(sin(a + x)*sin(pi/2 - a - x))", "log(tan(x + a))"),
        ("1/(sin(x + atan(2) + atan(3) + pi/4)*sin(x))", "cot(x)"),
        ("tan(a + x)*cot(a + x - pi)", "x"),
    ] {
        assert_eq!(text(&solved(&integrator, integrand)), expected);
    }
    solved(&integrator, "1/(sin(x + (a + 1)^2)*sin(x + a^2 + 2*a + 1 + pi)*sin(x + b))");
    solved(&integrator, "1/(cos(2*x)*sin(x + pi/4)*sin(x + a))");
}

#[test]
fn large_problems_are_solved_within_the_budget() {
    let integrator = integrator(&[]);
    let sines: Vec<_> = (1..=12).map(|index| format!("sin(a{index} + x)")).collect();
    solved(&integrator, &format!("1/({})", sines.join("*")));
    for integrand in
        ["1/(sin(a+x)^10*sin(b+x)^9)", "cot(a+x)^8*cot(b+x)^7", "1/(x^2-a^2)^40", "sin(x)^200", "x^200*cos(x)"]
    {
        solved(&integrator, integrand);
    }
}

#[test]
fn a_reduction_that_ends_in_no_elementary_integral_is_partial() {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(3600);
    // With these, the first two end in hypergeometric series.
    options.without = ["gauss-series", "circular-powers-as-series"].map(String::from).into();
    let integrator = Integrator::with(&RuleSet::built_in(), &options).unwrap();
    for (integrand, id, left) in [
        ("exp(3*x)/(sin(x) + 2*cos(x))^4", "andreiewsky/37", "integrate(exp(3*x)/(2*cos(x) + sin(x))^2, x)"),
        ("sin(x)^n", "tetmayer/sin-power", "integrate(sin(x)^(n - 2), x)"),
        ("exp(x^2)/(2*x^3 + 5)^2", "andreiewsky/13", "/(2*x^3 + 5), x)"),
    ] {
        let outcome = integrator.integrate(integrand, "x");
        assert!(outcome.status == Status::Partial && outcome.verified, "{integrand} is {}", outcome.status);
        assert!(cites(&outcome, id) && text(&outcome).contains(left), "{integrand} gives {}", text(&outcome));
    }
}

#[test]
fn a_preferred_identity_may_lengthen_an_expression() {
    let outcome = integrator(&["hermite/binomial"]).run("(x + 2)^3");
    assert_eq!(text(&outcome), "x^3 + 6*x^2 + 12*x + 8");
    assert_eq!(text(&integrator(&[]).run("(x + 2)^3")), "(x + 2)^3");
}

#[test]
fn identities_apply_to_typed_expressions() {
    let integrator = integrator(&[]);
    for (expression, id, expected) in [
        ("P(4)", "collignon/4", "x^4 - 12*x^2 + 24"),
        ("diff(P(n, x), x)", "collignon/2", "Q(n, x)"),
        ("legendre(3, 2)", "hermite/legendre", "17"),
        ("diff(x*sin(x), x, 4) - x*sin(x)", "hermite/leibniz", "-4*cos(x)"),
        ("integrate((a + b*x)^3*legendre(4, x), x, -1, 1)", "hermite/orthogonality", "0"),
    ] {
        let outcome = integrator.run(expression);
        assert_eq!(text(&outcome), expected);
        assert!(cites(&outcome, id), "{expression} does not cite {id}");
    }
}
