//! Antiderivatives do not jump where their integrands are continuous.

use std::time::Duration;

use integrule::{Formula, Integrator, Options, RuleSet, Status};

const PANELS: usize = 2_000;

fn integrator() -> Integrator {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(3600);
    Integrator::with(&RuleSet::built_in(), &options).unwrap()
}

/// Asserts that the answer rises by the area under the integrand, for each pair of values of `a` and `b`,
/// with `c = 2` and `d = 1`.
fn assert_unbroken(integrands: &[&str], (from, to): (f64, f64), parameters: &[(f64, f64)]) {
    let integrator = integrator();
    let width = (to - from) / PANELS as f64;
    let middles: Vec<f64> = (0..PANELS).map(|panel| from + (panel as f64 + 0.5) * width).collect();
    for integrand in integrands {
        let outcome = integrator.integrate(integrand, "x");
        assert_eq!(outcome.status, Status::Solved, "{integrand}");
        let answer = outcome.result.unwrap();
        for &(a, b) in parameters {
            let others = [("a", a), ("b", b), ("c", 2.0), ("d", 1.0)];
            let heights = Formula::read(integrand).unwrap().values_along("x", &middles, &others);
            let area: f64 = heights.into_iter().map(|height| height.unwrap().0 * width).sum();
            let ends = answer.values_along("x", &[from, to], &others);
            let (start, end) = (ends[0].unwrap(), ends[1].unwrap());
            let gap = (end.0 - start.0 - area).hypot(end.1 - start.1);
            assert!(gap < 1e-3, "{integrand} gives {answer}, which is out by {gap} at a = {a}, b = {b}");
        }
    }
}

#[test]
fn smooth_integrands_over_several_turns() {
    let integrands = [
        "1/(2 + cos(x))",
        "1/(sin(3*x + 1) - 4)^2",
        "cos(2*x)/(5 - 4*cos(x))",
        "sin(x)/(6 + 3*sin(x) + cos(x))",
        "1/(4*cos(x)^2 + 9*sin(x)^2)",
        "sin(x)^2/(7 + sin(2*x))",
        "1/(sin(x)^4 + cos(x)^4)",
        "(1 + tan(x)^2)^2/(1 + 3*tan(x)^2 + tan(x)^4)",
        "1/((2 + sin(x))*(3 + cos(x)))",
        "1/(3 + sin(x) + sin(x)^2)",
        "1/(3 + sin(x) + cos(x)^3)",
        "1/(2 + sin(x)^3)",
        "sin(x)/(2 + cos(x + 1))",
    ];
    assert_unbroken(&integrands, (-7.0, 8.0), &[(0.0, 0.0)]);
}

#[test]
fn elliptic_and_hypergeometric_answers() {
    let integrands = [
        "sqrt(2 + cos(x))",
        "sqrt(3 + sin(x))/(2 + sin(x))",
        "1/((2 + x^2)*sqrt(1 + x^4))",
        "(1 + x^4)^(1/4)",
        "1/sqrt(1 + x^6)",
        "1/sqrt(1 + x^8)",
    ];
    assert_unbroken(&integrands, (-4.0, 5.0), &[(0.0, 0.0)]);
    assert_unbroken(&["1/((a + b*x)*(c - d*x^2)^(1/4))"], (-0.5, 0.7), &[(3.0, 1.0), (-3.0, 1.0)]);
}

#[test]
fn parameters_of_either_sign() {
    let integrands = [
        "1/(a + b*cos(x))",
        "sin(x)/(a + b*sin(x))^2",
        "1/(a + b*cos(x) + sin(x))",
        "1/(a + b*sin(x)^2)",
        "1/(a - b*cos(x)^2)",
        "1/(a + b*sin(x)*cos(x))",
        "1/(a^2*cos(x)^2 + b^2*sin(x)^2)",
        "1/(a + b*cos(x) + cos(x)^2)",
    ];
    assert_unbroken(&integrands, (-7.0, 8.0), &[(3.0, 1.0), (3.0, -1.5), (-3.0, 1.0), (-3.0, -1.5)]);
}

#[test]
fn between_poles_across_a_pole_of_the_tangent() {
    let quarter_turn = ["1/cos(2*x)", "1/(1 - 3*sin(x)^2)", "1/(1 + tan(x))", "1/(1 + sin(x))^2"];
    assert_unbroken(&quarter_turn, (1.2, 1.9), &[(0.0, 0.0)]);
    let half_turn = ["1/(1 + 2*cos(x))", "1/(3 - 5*sin(x))", "sin(x)/(1 + 3*cos(x) + sin(x))"];
    assert_unbroken(&half_turn, (2.8, 3.6), &[(0.0, 0.0)]);
}

#[test]
fn kinks_that_come_round_in_every_turn() {
    let integrands = [
        "sqrt(1 + cos(x))",
        "sqrt(1 - sin(2*x))*cos(x)^2",
        "sqrt(cos(x)^2)",
        "1/sqrt(2 + tan(x)^2)",
        "abs(sin(2*x + 1))^3",
        "abs(sin(x) + 1/2)",
        "abs(sin(x)) + abs(cos(x + 1)) + cos(pi*x)",
        "x*abs(sin(x))/4",
        "exp(x/8)*sqrt(sin(x)^2)",
        "asin(sin(x))",
        "(5*cos(x)^2 + 4*cos(x) - 1)/(4*cos(x)^3 - 3*cos(x)^2 - 4*cos(x) - 1)",
    ];
    assert_unbroken(&integrands, (-7.0, 9.0), &[(0.0, 0.0)]);
    let with_parameters = ["sqrt(a + a*sin(b*x + 1))", "sqrt(a*cos(b*x)^2)", "abs(cos(b*x + a))"];
    assert_unbroken(&with_parameters, (-7.0, 9.0), &[(3.0, 1.0), (0.5, -1.5)]);
}

#[test]
fn single_kinks() {
    let integrands = [
        "sqrt((x^2 - 1)^2)",
        "abs(x^3 - 2)",
        "abs(sinh(x))",
        "sqrt(cosh(x) - 1)",
        "asin(2*x/(1 + x^2))",
        "sqrt(a*x^2 + b*x^3)",
    ];
    assert_unbroken(&integrands, (-0.9, 2.0), &[(3.0, 1.0), (3.0, -1.0)]);
}

#[test]
fn singularities_of_logarithms_that_cancel() {
    let integrands =
        ["1/(2 + sqrt(x^2 + x + 2))", "x/(2 + sqrt(x^2 + 2*x + 5))", "cos(x)*log(7 + 3*cos(x) - sin(2*x))"];
    assert_unbroken(&integrands, (-1.5, 4.0), &[(0.0, 0.0)]);
}

#[test]
fn a_real_value_where_the_integrand_is_continuous() {
    let points = [
        ("1/sqrt(1 + 2^x)", "1"),
        ("x/(x^4 + 3*x^2 + 1)", "1"),
        ("1/(x*sqrt(x^2 + 3))", "-2"),
        ("x/((x^2 + x + 2)*sqrt(x^2 + x + 3))", "0"),
        ("sin(x)^2/(6 + cos(2*x))^2", "pi/2"),
        ("cos(2*x)/(7 + cos(x)^4)", "pi/2"),
    ];
    for (integrand, point) in points {
        let answer = integrator().integrate(integrand, "x").result.unwrap().to_string();
        let there = Formula::read(&answer.replace('x', &format!("({point})")));
        let value = there.unwrap().values_along("x", &[0.0], &[])[0];
        assert!(value.is_some_and(|value| value.1 == 0.0), "{integrand} gives {answer}, which is {value:?} at {point}");
    }
}

#[test]
fn special_antiderivatives() {
    assert_unbroken(&["exp(-x^4)", "cos(x^3)", "sin(x^2)", "atan(x)^2"], (-1.5, 2.0), &[(0.0, 0.0)]);
    assert_unbroken(&["x/(2 + cos(x))", "x/(5 + 4*sin(x))", "x/cosh(x)"], (-7.0, 9.0), &[(0.0, 0.0)]);
}
