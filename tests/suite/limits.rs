//! Input past a limit is refused on its own line, and the rest goes on.

use crate::support::{Folder, run_lines};

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

#[cfg(target_os = "linux")]
#[test]
fn each_limit_refuses_one_line_under_a_cap_on_memory() {
    let cases = [
        (nested("(", ")", 200_000), "nested"),
        (nested("(- ", ")", 200_000), "nested"),
        (nested("(* 2 ", ")", 100_000), "nested"),
        (nested("a(", ")", 200_000), "nested"),
        (nested(r"\sqrt{", "}", 100_000), "nested"),
        (nested(r"\sqrt", " ", 100_000), "nested"),
        (nested("-", "", 200_000), "nested"),
        (nested("x^", "", 200_000), "nested"),
        (nested("sin ", "", 200_000), "nested"),
        (nested("√", "", 200_000), "nested"),
        (nested("∫", " dx", 100_000), "nested"),
        (nested("|", "|", 200_000), "nested"),
        (nested("x + ", "", 3_000_000), "longer than"),
        ("9".repeat(100_000), "digits"),
        ("9^9^9^9".into(), "digits"),
        ("integrate(1/(sin(x)^2 + cos(x)^2 - 1), x)".into(), "divides by zero"),
        ("1/0".into(), "divides by zero"),
        ("integrate((1 + x + a)^99999*sin(x)^100000000, x)".into(), ""),
    ];
    let text: String = cases.iter().map(|(line, _)| format!("{line}\nx + x\n")).collect();
    let script = "ulimit -v 4000000; integrule run in.txt --format json --jobs 64 --timeout 600";
    let records = Folder::new().with("in.txt", text).shell(script).records();
    assert_eq!(records.len(), 2 * cases.len());
    for (pair, (line, cause)) in records.chunks(2).zip(&cases) {
        let (start, message) = (&line[..line.floor_char_boundary(20)], pair[0]["message"].as_str().unwrap_or(""));
        assert!(pair[0]["result"].is_null() && message.contains(cause), "{start}: {message}");
        assert_eq!(pair[1]["result"], "2*x");
    }
}

#[test]
fn input_just_inside_the_limits_is_read() {
    let lines = [nested("(", ")", 1000), nested("(- ", ")", 1000), nested("x + ", "", 99_999), "9".repeat(78_000)];
    assert_eq!(run_lines(&lines.join("\n"), &[]).column("result"), ["x", "x", "100000*x", &lines[3]]);
}

#[test]
fn denominators_whose_common_multiple_overflows_a_word_do_no_harm() {
    let huge = "4611686018427387847";
    let lines = [format!("sin(x)*(x/7 + x^2/{huge} + a*x/5)"), format!("x^(1/{huge})*(1 + x^(1/7))")];
    let ran = run_lines(&lines.map(|integrand| format!("integrate({integrand}, x)")).join("\n"), &[]);
    assert!(ran.code <= 1 && ran.records().len() == 2 && ran.column("verified")[0] == "true", "{ran:?}");
}

#[test]
fn the_time_limit_ends_one_line() {
    let ran = run_lines("integrate((1 + x + a + b)^40/(x^2 + a)^40, x)", &["--timeout", "0.000001"]);
    assert_eq!((ran.code, ran.column("message")), (1, vec!["the time ran out".to_owned()]));
}

#[test]
fn a_large_exponent_keeps_its_elementary_answer() {
    let lines = ["sin(x)^200", "x^70*exp(x)", "x^200*cos(x)", "1/(x^2 - a^2)^70"].map(|f| format!("integrate({f}, x)"));
    let ran = run_lines(&lines.join("\n"), &[]);
    assert_eq!(ran.column("status"), ["solved"; 4]);
    assert!(!ran.column("result").iter().any(|result| result.contains("hyp") || result.contains("gamma")));
}

#[test]
fn a_term_whose_written_size_overflows_a_word_is_integrated() {
    let ran = run_lines(&format!("integrate(y*{}, y)", nested("max(y, ", ")", 32)), &[]);
    assert_eq!(ran.column("status"), ["solved"], "{}", ran.err);
}
