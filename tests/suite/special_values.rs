//! The values of the declared functions, against the table of mpmath's that `tests/data/special-values.py` writes.

use integrule::{Formula, RuleSet};

const TABLE: &str = include_str!("../data/special-values.tsv");

fn value(call: &str) -> Option<(f64, f64)> {
    Formula::read(call).unwrap().value_at(&[])
}

#[test]
fn values_are_right_for_complex_arguments_and_on_the_cuts() {
    let mut faults = Vec::new();
    for row in TABLE.lines() {
        let [call, re, im] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let [re, im] = [re, im].map(|part| part.parse::<f64>().unwrap());
        let found = value(call);
        let is_right = |(a, b): (f64, f64)| (a - re).hypot(b - im) <= 1e-14 * re.hypot(im) && (im != 0.0 || b == 0.0);
        faults.extend((!found.is_some_and(is_right)).then(|| format!("{call} is ({re}, {im}), not {found:?}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_table_covers_every_special_function() {
    let rules = RuleSet::built_in();
    // The other hypergeometric series differ from those in the table only by their number of parameters.
    let needs_rows = |name: &&str| !name.starts_with("hyp") || name.ends_with("f1");
    let special = rules.functions().filter(|function| !function.file().contains("piecewise"));
    for name in special.map(|function| function.name()).filter(needs_rows) {
        assert!(TABLE.lines().filter(|row| row.starts_with(&format!("{name}("))).count() >= 12, "{name}");
    }
}

#[test]
fn the_constants_have_their_values() {
    for (name, known) in [("euler_gamma", 0.577_215_664_901_532_9), ("catalan", 0.915_965_594_177_219)] {
        assert!((value(name).unwrap().0 - known).abs() < 1e-15, "{name}");
    }
}

#[test]
fn a_difference_that_needs_many_digits_is_right_too() {
    for zero in [
        "polygamma(0, 1/3) + euler_gamma + pi/(2*sqrt(3)) + 3*log(3)/2",
        "gamma(1/3)*gamma(2/3) - 2*pi/sqrt(3)",
        "polylog(2, 3/4) + polylog(2, 1/4) - pi^2/6 + log(3/4)*log(1/4)",
        "erf(7) + erfc(7) - 1",
        "2*elliptic_e(1/2)*elliptic_k(1/2) - elliptic_k(1/2)^2 - pi/2",
        "hyp2f1(1, 1, 2, 3) + log(-2)/3",
        "besselj(1, 50)*bessely(0, 50) - besselj(0, 50)*bessely(1, 50) - 1/(25*pi)",
        "lambertw(3*exp(3)) - 3",
    ] {
        let (re, im) = value(&format!("10^60*({zero}) + 1")).unwrap_or_else(|| panic!("{zero}"));
        assert!((re - 1.0).hypot(im) < 1e-14, "{zero}: {re} {im}");
    }
}

#[test]
fn poles_have_no_value() {
    for (call, at) in [("gamma(x)", -2.0), ("Ei(x)", 0.0), ("zeta(x)", 1.0), ("elliptic_k(x)", 1.0), ("li(x)", 1.0)] {
        assert_eq!(Formula::read(call).unwrap().value_at(&[("x", at)]), None, "{call}");
    }
}
