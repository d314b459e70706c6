//! The library inside another program: its stack, its clock, its signal to stop, and its panics.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use integrule::{Formula, Grade, Integrator, Options, Outcome, RuleCheck, RuleSet, Status, cancellable};

use crate::support::{Folder, Ran, project};

/// It takes the whole budget of work.
pub const HARD: &str = "integrate((1 + x + a + b)^40/(x^2 + a)^40, x)";
const EASY: &str = "integrate(x*cos(x), x)";

fn integrator(rules: &RuleSet, change: impl FnOnce(&mut Options)) -> Integrator {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(600);
    change(&mut options);
    Integrator::with(rules, &options).unwrap()
}

fn patient() -> Integrator {
    integrator(&RuleSet::built_in(), |_| {})
}

/// Runs `job`, and says yes once, at the `last` question. With the result comes the number of questions.
fn cancelled_at<R>(last: u32, job: impl FnOnce() -> R) -> (R, u32) {
    let asked = Rc::new(Cell::new(0));
    let count = Rc::clone(&asked);
    (cancellable(move || count.replace(count.get() + 1) + 1 == last, job), asked.get())
}

#[test]
fn a_call_ends_wherever_it_is_cancelled_and_the_next_is_unharmed() {
    let thorough = integrator(&RuleSet::built_in(), |options| options.thorough = true);
    for line in ["integrate(x^3*sin(x)^3*exp(x), x)", "integrate(x^3/(exp(x) - 1), x, 0, oo)"] {
        let (whole, questions) = cancelled_at(0, || thorough.run(line));
        assert!(whole.status == Status::Solved && questions > 1, "{line}");
        for last in [1, questions.div_ceil(2), questions] {
            let (outcome, asked) = cancelled_at(last, || thorough.run(line));
            assert_eq!((outcome.status, outcome.result, asked), (Status::Cancelled, None, last), "{line}");
        }
        assert_eq!(thorough.run(line), whole);
    }
    assert_eq!(cancelled_at(5, || thorough.run(HARD)).0.status, Status::Cancelled);
    assert_eq!(cancellable(|| true, || thorough.check("cos(x)", "sin(x)", None)), Grade::Cancelled);
}

#[test]
fn signals_nest_stay_on_their_thread_and_may_integrate() {
    let elsewhere = || thread::spawn(|| patient().run(EASY)).join().unwrap();
    let (inner, other) = cancellable(|| true, || (cancellable(|| false, || patient().run(EASY)), elsewhere()));
    assert_eq!((inner.status, other.status), (Status::Cancelled, Status::Solved));
    assert_eq!(cancellable(|| patient().run(EASY).status != Status::Solved, || patient().run(EASY)), other);
}

#[test]
fn the_callers_clock_alone_decides_the_time_out() {
    static HOURS: AtomicU64 = AtomicU64::new(0);
    let run =
        |timeout, clock| integrator(&RuleSet::built_in(), |own| (own.timeout, own.clock) = (timeout, clock)).run(EASY);
    assert_eq!(run(Duration::ZERO, || Duration::ZERO).status, Status::Solved);
    let late = run(Duration::from_secs(600), || Duration::from_hours(HOURS.fetch_add(1, Relaxed)));
    assert_eq!((late.status, late.message.as_deref()), (Status::Limit, Some("the time ran out")));
}

#[test]
fn a_panic_within_a_call_is_an_error_that_calls_it_a_bug() {
    let integrator = patient();
    let before = integrator.run(EASY);
    let (outcome, grade) = cancellable(|| panic!("stray"), || (integrator.run(EASY), integrator.check("1", "x", None)));
    let message = outcome.message.unwrap();
    assert!(outcome.status == Status::Error && message.contains("stray") && message.contains("a bug"), "{message}");
    assert_eq!((grade, integrator.run(EASY)), (Grade::Error(message), before));
}

#[test]
fn aborting_on_panic_is_refused_with_the_reason() {
    // Without its dependencies the crate has other errors too, but this one needs none of them.
    let root = project("src/lib.rs");
    let errors = |strategy| {
        let args = ["--edition=2024", "--crate-type=lib", "--emit=dep-info", strategy, root.to_str().unwrap()];
        Ran::of(&mut Folder::new().command("rustc", &args)).err
    };
    assert!(errors("-Cpanic=abort").contains("error: integrule ends work that passes a limit by unwinding"));
    assert!(!errors("-Cpanic=unwind").contains("by unwinding"));
}

fn on_stack<R: Send>(bytes: usize, job: impl FnOnce() -> R + Send) -> R {
    thread::scope(|scope| thread::Builder::new().stack_size(bytes).spawn_scoped(scope, job).unwrap().join().unwrap())
}

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

const RECURSIVE: &str = r#"(rules: [
    (name: "tower", from: "tower(?n)", when: ["integer(?n)", "?n > 0"], to: "f(tower(?n - 1))"),
    (name: "down", from: "int(g(?n, ?x), ?x)", when: ["integer(?n)", "?n > 0"], to: "int(g(?n - 1, ?x), ?x)"),
])"#;

#[test]
fn deep_work_gives_the_same_on_any_stack() {
    let mut lines = vec!["integrate(x^60*exp(x), x)".to_owned(), "tower(400)".into(), "int(g(400, x), x)".into()];
    for depth in [24, 60, 990, 1100] {
        let shapes = [("f(", ")"), ("(f ", ")"), (r"\sqrt{1+", "}"), ("y^", ""), ("-", "")];
        lines.extend(shapes.map(|(open, close)| nested(open, close, depth)));
    }
    lines.push(nested("1 + y*(", ")", 28));
    lines.extend([20, 45].map(|depth| format!("integrate({}, y, 0, 1)", nested("atan(", ")", depth))));
    let mut rules = RuleSet::built_in();
    rules.add_text("recursive.ron", RECURSIVE).unwrap();
    let integrator = integrator(&rules, |_| {});
    let typeset = |outcome: Outcome| (outcome.result.as_ref().map(Formula::to_latex), outcome);
    for line in &lines {
        let run = |bytes| on_stack(bytes, || typeset(integrator.run(line)));
        let full = run(Integrator::STACK_SIZE);
        assert!(!full.1.message.as_ref().is_some_and(|message| message.contains("bug")), "{line}");
        assert!([64 << 10, 2 << 20].into_iter().all(|bytes| run(bytes) == full), "{line}");
    }
}

#[test]
fn a_deep_rule_loads_prints_and_is_checked_on_a_small_stack() {
    let deep = nested("-(", ")", 480).replace('x', "?u");
    let text = format!(r#"(rules: [(name: "deep", from: "same(?u)", to: "{deep}", examples: ["same(y) = y"])])"#);
    on_stack(128 << 10, || {
        let mut rules = RuleSet::empty();
        rules.add_text("deep.ron", &text).unwrap();
        let rule = rules.iter().next().unwrap();
        assert_eq!((rule.to().matches('-').count(), rules.check(rule)), (480, RuleCheck::Passed(1)));
    });
}

/// The test runs itself again, under a cap on address space that has no room for a full stack.
#[cfg(target_os = "linux")]
#[test]
fn only_deep_work_maps_a_full_stack() {
    if std::env::var_os("IS_CAPPED").is_some() {
        assert_eq!(
            patient().run(EASY).result.unwrap().to_latex(),
            Formula::read("x*sin(x) + cos(x)").unwrap().to_latex()
        );
        let deep = patient().run(&nested("f(", ")", 900));
        assert!(deep.status == Status::Limit && deep.message.unwrap().contains("stack"));
        return;
    }
    let (program, name) = (std::env::current_exe().unwrap(), "embedding::only_deep_work_maps_a_full_stack");
    let settings = "IS_CAPPED=1 MALLOC_ARENA_MAX=1 RUST_BACKTRACE=0";
    let ran = Folder::new().shell(&format!("ulimit -v 250000; {settings} '{}' --exact {name}", program.display()));
    assert!(ran.code == 0 && ran.out.contains("1 passed"), "{ran:?}");
}
