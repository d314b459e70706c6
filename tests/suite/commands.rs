//! `run` and `integrate`: records, formats, options, streams and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{BINARY, Folder, integrule, run_lines};

#[test]
fn each_expression_has_a_record_whatever_became_of_it() {
    let ran = run_lines("integrate(x^n, x)\n\nintegrate(x^x, x)\n  2 + * 3\nx + x", &[]);
    assert_eq!(ran.column("status"), ["solved", "unsolved", "error", "solved"]);
    assert_eq!(ran.column("line"), ["1", "3", "4", "5"]);
    assert_eq!(ran.column("result"), ["x^(n + 1)/(n + 1)", "null", "null", "2*x"]);
    let records = ran.records();
    assert_eq!(records[0]["input"], "integrate(x^n, x)");
    assert_eq!(records[0]["conditions"], json!(["n != -1"]));
    assert_eq!(records[0]["rules"], json!(["power"]));
    assert!(records[0]["verified"] == true && records[0]["micros"].is_u64() && records[0]["formulas"].is_array());
    assert_eq!(records[2]["column"], 7);
    assert!(ran.err.contains("<stdin>:4:7: a number, a name or a bracket is missing before `*`"), "{}", ran.err);
    assert!(ran.err.contains("4 expressions: 2 solved, 1 unsolved, 1 error"), "{}", ran.err);
}

#[test]
fn the_exit_status_tells_the_worst_that_happened() {
    for (args, code) in [
        (&["integrate", "x"][..], 0),
        (&["integrate", "x", "--no-default-rules"], 1),
        (&["--without", "power", "--no-default-rules", "integrate", "x"], 2),
        (&["integrate", "x +"], 2),
        (&["integrate", "--stpes"], 2),
        (&["integrate", "x", "--from", "0"], 2),
        (&["integrate", "x", "--var", "2"], 2),
        (&["integrate", "x", "--jobs", "0"], 2),
        (&["integrate", "x", "--timeout", "nan"], 2),
        (&["integrate", "x", "--assume", "a"], 2),
        (&["integrate", "x", "--report", "no/such/folder.html"], 2),
        (&["run", "missing.txt"], 2),
        (&["run", "."], 2),
        (&[], 2),
    ] {
        let ran = integrule(args);
        assert_eq!((ran.code, ran.err.is_empty()), (code, code < 2), "{args:?}: {ran:?}");
    }
}

#[test]
fn integrate_finds_the_variable() {
    for (args, answer) in [
        (&["-t^2"][..], "-t^3/3 + C\n"),
        (&["a*x"], "a*x^2/2 + C\n"),
        (&["a*x", "--var", "a"], "a^2*x/2 + C\n"),
        (&["E", "--var", "E"], "E^2/2 + C\n"),
        (&["E^2", "--var", "x"], "E^2*x + C\n"),
        (&["E^x"], "exp(x) + C\n"),
        (&["2"], "2*x + C\n"),
        (&["C*x"], "C*x^2/2 + C1\n"),
        (&["∫ u du"], "u^2/2 + C\n"),
        (&["∫ θ dθ", "--var", "θ"], "theta^2/2 + C\n"),
        (&["∫ a*u du", "--from", "0", "--to", "1"], "a/2\n"),
        (&["∫_0^1 a*u du", "--var", "a"], "a^2/4 + C\n"),
    ] {
        assert_eq!(integrule(&[&["integrate"], args].concat()).out, answer);
    }
    assert!(integrule(&["integrate", "a*t"]).err.contains("--var"));
}

#[test]
fn a_likely_slip_gets_a_warning() {
    for (integrand, warning) in [("sin(ax)", "`a*x`"), ("x*X", ""), ("sine(x)", "`sin`"), ("f(x + 1)*x^x", "`f*(...)`")]
    {
        let err = integrule(&["integrate", integrand]).err;
        assert!(err.contains(warning) && err.is_empty() == warning.is_empty(), "{integrand}: {err}");
    }
}

#[test]
fn results_in_each_format_read_back() {
    let plain = run_lines("integrate(x^n, x)", &[]).column("result");
    for (format, expected) in [
        ("text", "x^(n + 1)/(n + 1) + C\n"),
        ("sexp", "(/ (^ x (+ n 1)) (+ n 1))\n"),
        ("latex", "\\[ \\int x^{n}\\,\\mathrm{d}x = \\frac{x^{n + 1}}{n + 1} + C \\]\n"),
    ] {
        let out = integrule(&["integrate", "x^n", "--format", format, "--assume", "n != -1"]).out;
        assert_eq!(out, expected);
        let result = out.rsplit(" = ").next().unwrap().trim_end_matches("\\]\n");
        assert_eq!(run_lines(&result.replace(" + C", ""), &[]).column("result"), plain, "{format}");
    }
    for format in ["text", "sexp"] {
        let with_cases = integrule(&["integrate", "x^n", "--format", format]).out;
        assert_eq!(run_lines(&with_cases.replace(" + C", ""), &[]).column("result"), plain, "{with_cases}");
    }
}

#[test]
fn options_count_on_both_sides_of_the_command() {
    let rule = |name: &str| format!(r#"(rules: [(name: "{name}", from: "{name}(?u)", to: "?u")])"#);
    let folder = Folder::new().with("a.ron", rule("one")).with("b.ron", rule("two")).with("run", rule("three"));
    let ran = folder.run(&[
        "--rules",
        "a.ron",
        "--no-default-rules",
        "rules",
        "--rules=b.ron",
        "list",
        "--rules",
        "run",
        "--format",
        "json",
    ]);
    assert_eq!(ran.column("name"), ["one", "two", "three"]);
}

#[test]
fn steps_show_equations_with_reasons_or_what_came_close() {
    let solved = integrule(&["integrate", "3*x^2", "--steps"]).out;
    assert!(solved.contains("integrate(x^2, x) = x^3/3\n") && solved.contains("[power"), "{solved}");
    let rule = r#"(rules: [(name: "high", from: "int(?x^?n, ?x)", when: ["?n > 5"], to: "?x^(?n + 1)/(?n + 1)")])"#;
    let args = ["integrate", "x^2", "--steps", "--no-default-rules", "--rules", "r.ron"];
    let unsolved = Folder::new().with("r.ron", rule).run(&args).out;
    assert!(unsolved.contains("high needs ?n > 5"), "{unsolved}");
}

#[test]
fn steps_explain_a_substitution_and_the_use_of_bounds() {
    let out = integrule(&["integrate", "x*exp(x^2)", "--from", "0", "--to", "1", "--steps"]).out;
    assert!(out.contains(", where t = x^2\n") && out.contains("F(1) - F(0) = "), "{out}");
}

#[test]
fn threads_change_neither_results_nor_their_order() {
    let lines: String = (1..300).map(|n| format!("integrate(x^{}/(x + {n}), x)\n", n % 17)).collect();
    let [one, four] = ["1", "4"].map(|jobs| run_lines(&lines, &["--jobs", jobs]));
    assert_eq!(one.column("line"), (1..300).map(|n| n.to_string()).collect::<Vec<_>>());
    for field in ["line", "result", "rules"] {
        assert_eq!(one.column(field), four.column(field));
    }
}

#[test]
fn a_result_comes_before_the_next_line_and_a_closed_pipe_ends_the_run_quietly() {
    let mut command = Command::new(BINARY);
    command.args(["run", "-", "--jobs", "2"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, mut first) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"x + x\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(first, "x + x = 2*x\n");
    while input.write_all(b"x + x\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_result_from_a_file_does_not_wait_for_the_end_of_the_run() {
    // So few results would all fit in one batch.
    let folder =
        Folder::new().with("in.txt", "x + x\n".to_owned() + &"integrate(x^x*sqrt(log(x) + tan(x)), x)\n".repeat(300));
    let mut command = Command::new(BINARY);
    command.args(["run", "--jobs", "1"]).arg(folder.path("in.txt"));
    let (mut child, mut first) =
        (command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap(), String::new());
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(first, "x + x = 2*x\n");
    // Only a run that gets to its end gives a tally.
    assert_eq!(child.wait_with_output().unwrap().stderr, b"");
}

#[cfg(target_os = "linux")]
#[test]
fn results_keep_their_place_among_messages_and_a_full_disk_is_an_error() {
    let folder = Folder::new().with("in.txt", "x + x\n2 + * 3\nx*x\n").with("sound.txt", "x + x\n");
    let both = folder.shell("integrule run in.txt 2>&1").out;
    let places = ["x + x = 2*x", "error: in.txt:2", "x*x = x^2", "3 expressions"].map(|part| both.find(part).unwrap());
    assert!(places.is_sorted(), "{both}");
    let full = folder.shell("integrule run sound.txt > /dev/full");
    assert!(full.code == 2 && full.err.contains("cannot write the results"), "{full:?}");
}

#[test]
fn an_output_never_overwrites_an_input() {
    let folder = Folder::new().with("in.txt", "x");
    assert_eq!(folder.run(&["run", "in.txt", "--report", "./in.txt"]).code, 2);
    assert_eq!(folder.read("in.txt"), "x");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(integrule(&["completions", shell]).out.contains("no-default-rules"));
    }
}
