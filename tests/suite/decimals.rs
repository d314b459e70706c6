//! What is shown beside a result: its decimal value, its facts and its other cases.

use crate::support::{Folder, integrule, run_lines};

fn text(lines: &str, options: &[&str]) -> String {
    Folder::new().with("in.txt", lines).run(&[&["run", "in.txt", "--timeout", "600"], options].concat()).out
}

#[test]
fn a_constant_has_as_many_right_digits_as_are_asked_for() {
    for (line, digits, decimal) in [
        ("pi", "50", "3.1415926535897932384626433832795028841971693993751"),
        ("exp(pi*sqrt(163))", "32", "262537412640768743.99999999999925"),
        ("sqrt(10^40 + 1) - 10^20", "5", "5.0000e-21"),
        ("exp(1000)", "6", "1.97007e434"),
        ("-2/3", "3", "-0.667"),
        ("1/8", "10", "0.125"),
        ("999999/100000", "3", "10.0"),
        ("exp(I)", "4", "0.5403 + 0.8415*I"),
        ("erf(1)", "25", "0.8427007929497148693412206"),
        ("I/4", "10", "0.25*I"),
        ("7", "10", "null"),
        ("pi*a", "10", "null"),
    ] {
        assert_eq!(run_lines(line, &["--digits", digits]).column("decimal"), [decimal], "{line}");
    }
    assert_eq!(integrule(&["integrate", "x", "--digits", "0"]).code, 2);
}

#[test]
fn a_problem_in_decimals_is_answered_in_decimals_too() {
    let ran = run_lines("integrate(0.3*x^2 + 1.5/a, x)\nintegrate(sqrt(x), x)\nintegrate(x, x, 0, 1e-3)", &[]);
    assert_eq!(ran.column("result")[2], "1/2000000");
    assert_eq!(ran.column("decimal"), ["0.1*x^3 + 1.5*x/a", "null", "5e-7"]);
    assert_eq!(integrule(&["integrate", "a*x", "--from", "0", "--to", "0.5"]).out, "a/8  # = 0.125*a\n");
    assert!(text("2*pi", &["--format", "latex"]).contains(r"\approx 6.283185307"));
}

#[test]
fn every_format_shows_the_other_cases() {
    let lines = "integrate(x^n, x)\nintegrate(x^(-p), x, 1, oo) given p > 0";
    let plain = text(lines, &[]);
    assert!(plain.contains("# if n != -1; log(x) + C if n = -1\n"), "{plain}");
    assert!(plain.contains("oo) = 1/(p - 1) given p > 0  # if p > 1; divergent if p <"), "{plain}");
    let latex = text(lines, &["--format", "latex"]);
    assert!(latex.contains(r"= \ln x + C \qquad (n = -1)") && latex.contains(r"(p > 0,\ p > 1)"), "{latex}");
    let folder = Folder::new().with("in.txt", lines);
    folder.run(&["run", "in.txt", "--report", "out.html"]);
    assert!(folder.read("out.html").contains("divergent if <math"));
}
