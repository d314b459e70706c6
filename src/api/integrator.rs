//! The integrator and its options.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::{Formula, Grade, Outcome, warnings};
use crate::engine::{self, Assumption, Ending, Plan, Settings, Solution};
use crate::numeric;
use crate::rule::{self, Rule, RuleSet};
use crate::syntax::{self, Meaning, Problem, RealRoots, SyntaxError, Tree};
use crate::term::budget::{self, Deadline};
use crate::term::{Abort, Function, Term, View, guarded, isolated, stack};

/// Bounds the reading and printing around the engine, which has budgets of its own.
const TOTAL_WORK: u64 = 2_000_000_000;
/// A result with more leaves and operators than this is refused rather than printed.
const MAX_RESULT_SIZE: u32 = 2_000_000;

/// How an [`Integrator`] works. Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Names of rules or ids of formulas to use first wherever they apply.
    pub prefer: Vec<String>,
    /// Names of rules or ids of formulas never to use.
    pub without: Vec<String>,
    /// Facts about parameters, such as `a > 0`.
    pub assume: Vec<String>,
    /// Write `log(abs(u))` for `log(u)`, and take `x^(1/3)` for the real root.
    pub real: bool,
    /// Open every stage and saturate, within the budget, for the cheapest answer.
    pub thorough: bool,
    /// Solve by the methods of a calculus course, and write the answer as its books do. It implies `real`.
    pub textbook: bool,
    /// The time allowed for each expression: 10 seconds by default.
    pub timeout: Duration,
    /// The time since any fixed moment, by which `timeout` is measured. By default it is the system's; on
    /// `wasm32-unknown-unknown`, which has none, it stands still.
    pub clock: fn() -> Duration,
    /// Record the derivation, the rivals, the near misses and the e-graph.
    pub explain: bool,
}

impl Default for Options {
    fn default() -> Options {
        let (prefer, without, assume) = Default::default();
        Options {
            prefer,
            without,
            assume,
            real: false,
            thorough: false,
            textbook: false,
            timeout: Duration::from_secs(10),
            clock: system_clock,
            explain: false,
        }
    }
}

fn system_clock() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    if cfg!(all(target_family = "wasm", target_os = "unknown")) { Duration::ZERO } else { START.elapsed() }
}

/// An option that cannot be followed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OptionsError(String);

impl RuleSet {
    /// The rule that is called `id`, or those that encode the formula `id`.
    pub fn find(&self, id: &str) -> Result<Vec<&Rule>, OptionsError> {
        let found: Vec<&Rule> = self.iter().filter(|rule| rule.answers_to(id)).collect();
        if found.is_empty() {
            let known = self.iter().flat_map(|rule| rule.formulas().iter().map(String::as_str).chain([rule.name()]));
            let remedy = rule::suggestion(id, known, "`integrule rules list` shows them");
            return Err(OptionsError(format!("no rule or formula is called `{id}`; {remedy}")));
        }
        Ok(found)
    }

    /// The usual names of the functions that an expression may call.
    #[cfg(feature = "cli")]
    pub(crate) fn function_names(&self) -> impl Iterator<Item = &str> {
        let only_in_rules = [Function::Integral, Function::Substitute, Function::Branch, Function::List];
        let elementary = Function::ALL.iter().filter(move |own| !only_in_rules.contains(own)).map(|own| own.name());
        elementary.chain(["integrate"]).chain(self.functions().map(|own| own.name()))
    }
}

/// Integrates and simplifies expressions. One integrator can serve many threads.
///
/// ```
/// use integrule::{Integrator, Options, RuleSet};
///
/// let mut options = Options::default();
/// options.real = true;
/// let integrator = Integrator::with(&RuleSet::built_in(), &options)?;
/// assert_eq!(integrator.run("integrate(1/x, x)").result.unwrap().to_string(), "log(abs(x))");
/// # Ok::<(), integrule::OptionsError>(())
/// ```
pub struct Integrator {
    plan: Plan,
    settings: Settings,
    /// The functions that the user's rules are about.
    own_functions: Vec<(String, usize)>,
    timeout: Duration,
    clock: fn() -> Duration,
}

impl Default for Integrator {
    fn default() -> Integrator {
        Integrator::new()
    }
}

impl Integrator {
    /// The bytes of stack that the deepest work may need. Any thread will do, though: a call that outgrows the
    /// stack at hand maps this much, and starts again there.
    pub const STACK_SIZE: usize = stack::FULL;

    /// An integrator with the built-in rules and the default options.
    pub fn new() -> Integrator {
        let plan = Plan::new(&RuleSet::built_in(), &[], &[]);
        Integrator {
            plan,
            settings: Settings::default(),
            own_functions: Vec::new(),
            timeout: Options::default().timeout,
            clock: system_clock,
        }
    }

    /// An integrator with these rules and options.
    pub fn with(rules: &RuleSet, options: &Options) -> Result<Integrator, OptionsError> {
        for id in options.prefer.iter().chain(&options.without) {
            if !rules.iter().any(|rule| rule.answers_to(id)) {
                rules.find(id)?;
            }
        }
        let read = |text: &String| {
            let facts =
                syntax::read_facts(text).map_err(|error| format!("cannot assume `{}`: {error}", text.trim()))?;
            assumptions(&facts)
        };
        let planned =
            || (Plan::in_mode(rules, &options.prefer, &options.without, options.textbook), own_functions(rules));
        let refused = |abort: Abort| OptionsError(abort.to_string());
        let (plan, own_functions) = guarded(u64::MAX, planned).map_err(refused)?;
        let assumptions =
            isolated(&plan.declarations, u64::MAX, || options.assume.iter().map(read).collect::<Result<Vec<_>, _>>());
        let assumptions = assumptions.map_err(refused)?.map_err(OptionsError)?.concat();
        Ok(Integrator {
            plan,
            settings: Settings {
                assumptions,
                real: options.real || options.textbook,
                thorough: options.thorough && !options.textbook,
                explain: options.explain,
            },
            own_functions,
            timeout: options.timeout,
            clock: options.clock,
        })
    }

    /// Like [`Formula::read`], with the functions that this integrator's rules declare.
    pub fn read(&self, text: &str) -> Option<Formula> {
        Formula::read_under(&self.plan.declarations, text)
    }

    /// Saturates one expression, such as `integrate(x*sin(x), x)` or `(+ x x)`.
    pub fn run(&self, expression: &str) -> Outcome {
        self.solve(|| Problem::read(expression))
    }

    /// Integrates with respect to the symbol `variable`.
    pub fn integrate(&self, integrand: &str, variable: &str) -> Outcome {
        self.solve(|| Problem::integral(integrand, &[variable]))
    }

    /// Integrates as `variable` goes from `lower` to `upper`, which may be `-oo` and `oo`.
    pub fn integrate_between(&self, integrand: &str, variable: &str, lower: &str, upper: &str) -> Outcome {
        self.solve(|| Problem::integral(integrand, &[variable, lower, upper]))
    }

    /// Integrates `expression` unless it holds its integrals already, as the command `integrate` does. The variable is
    /// by default the only symbol, or else `x`. With the outcome comes the whole problem, if it could be read.
    ///
    /// ```
    /// let (problem, outcome) = integrule::Integrator::new().ask("pi*∫ t^2 dt", None, Some(["0", "1"]));
    /// assert_eq!(problem.unwrap(), "pi*integrate(t^2, t, 0, 1)");
    /// assert_eq!(outcome.result.unwrap().to_string(), "pi/3");
    /// ```
    pub fn ask(
        &self,
        expression: &str,
        variable: Option<&str>,
        bounds: Option<[&str; 2]>,
    ) -> (Option<String>, Outcome) {
        let (mut line, bounds) = (None, bounds.as_slice().as_flattened());
        let read = || Problem::as_meant(expression, variable, bounds).inspect(|problem| line = Some(problem.line()));
        let outcome = self.solve(read);
        (line, outcome)
    }

    /// The whole problem as [`Integrator::ask`] would read it; or else the byte at which it is faulty, and why.
    pub(crate) fn as_asked(
        &self,
        text: &str,
        variable: Option<&str>,
        bounds: &[&str],
    ) -> Result<String, (usize, String)> {
        let read = || Problem::as_meant(text, variable, bounds).map(|problem| problem.line());
        let line = isolated(&self.plan.declarations, TOTAL_WORK, read).map_err(|abort| (0, abort.to_string()))?;
        line.map_err(|error| (error.offset, error.message))
    }

    /// Whether `answer` is an antiderivative of `integrand`, whatever its form or constant. The variable is by default
    /// the only symbol of the integrand, or else `x`.
    ///
    /// ```
    /// let grade = integrule::Integrator::new().check("sin(x)*cos(x)", "-cos(2*x)/4 + C", None);
    /// assert!(matches!(grade, integrule::Grade::Right { .. }));
    /// ```
    pub fn check(&self, integrand: &str, answer: &str, variable: Option<&str>) -> Grade {
        let work = || {
            let problem =
                Problem::as_meant(integrand, variable, &[]).map_err(|why| format!("in the integrand: {why}"))?;
            let mut settings = self.settings.clone();
            settings.assumptions.extend(assumptions(&problem.facts)?);
            Grade::find(&problem, answer, &settings, &self.own_functions)
        };
        match self.timed(work) {
            Ok(grade) => grade.unwrap_or_else(Grade::Error),
            Err(Abort::Limit(_)) => Grade::Undecided("a limit on work or time was reached".into()),
            Err(Abort::Cancelled) => Grade::Cancelled,
            Err(bug) => Grade::Error(bug.to_string()),
        }
    }

    /// Does the work on one expression, which the time-out or the caller may end.
    fn timed<R: Send>(&self, mut work: impl FnMut() -> R + Send) -> Result<R, Abort> {
        let mut deadline = None;
        let job = || {
            deadline.get_or_insert_with(|| Deadline::after(self.timeout, self.clock));
            budget::limited(TOTAL_WORK, deadline, &mut work)
        };
        isolated(&self.plan.declarations, u64::MAX, job)?.map_err(Abort::Limit)
    }

    fn solve(&self, mut read: impl FnMut() -> Result<Problem, SyntaxError> + Send) -> Outcome {
        let work = || match read() {
            Err(error) => Outcome { offset: Some(error.offset), ..Outcome::ended(Ending::Error(error.message)) },
            Ok(problem) => self.solve_problem(&problem).unwrap_or_else(|why| Outcome::ended(Ending::Error(why))),
        };
        self.timed(work).unwrap_or_else(Outcome::aborted)
    }

    fn solve_problem(&self, problem: &Problem) -> Result<Outcome, String> {
        let mut settings = self.settings.clone();
        settings.assumptions.extend(assumptions(&problem.facts)?);
        let (input, mut solution) = self.solve_with_real_roots(&problem.tree, &settings);
        if solution.result.size() > MAX_RESULT_SIZE {
            solution.meet(Ending::Limit("the result has more than 2,000,000 leaves and operators".into()));
        }
        let result = Some(solution.result).filter(|_| solution.ending <= Ending::Partial);
        // A function that the rules did away with is one that they know.
        let is_unknown =
            |name: &str| calls(result.unwrap_or(input), name) && !self.own_functions.iter().any(|(own, _)| own == name);
        solution.warnings.extend(problem.warnings(is_unknown));
        if let Some(result) = result {
            solution.warnings.extend(warnings::complex_value(&problem.tree, result, solution.has_constant));
            solution.warnings.extend(warnings::derivative_left(result));
        }
        let outcome = Outcome::of(solution, &self.plan, settings.explain);
        Ok(Outcome { input: (settings.explain && !input.is_undefined()).then(|| Formula::of(input)), ..outcome })
    }

    /// A book writes a real root as a plain power. An antiderivative in that form serves if it is right when read so.
    fn solve_in_plain_powers(&self, tree: &Tree, settings: &Settings) -> Option<(Term, Solution)> {
        let mut real = Meaning::new(RealRoots::All, &self.own_functions);
        let integral = real.of(tree).filter(|_| !real.radicands.is_empty())?;
        let &[integrand, x] = integral.as_call(Function::Integral)? else { return None };
        let input = Meaning::new(RealRoots::None, &self.own_functions).of(tree)?;
        let solution = Some(engine::solve(input, &self.plan, settings)).filter(|own| own.ending == Ending::Solved)?;
        let answer = real.of(&syntax::read_formula(&syntax::infix(solution.result)).ok()?)?;
        (numeric::check_antiderivative(integrand, answer, x) == numeric::Verdict::Passed).then_some((input, solution))
    }

    /// The term that `tree` means, and its solution. An antiderivative that cannot be had for real roots of either sign
    /// is still worth giving for positive radicands.
    fn solve_with_real_roots(&self, tree: &Tree, settings: &Settings) -> (Term, Solution) {
        let solve = |roots| {
            let mut meaning = Meaning::new(roots, &self.own_functions);
            let input = meaning.of(tree).unwrap_or_else(Term::undefined);
            (input, engine::solve(input, &self.plan, settings), meaning.radicands)
        };
        if let Some(found) = self.plan.is_textbook.then(|| self.solve_in_plain_powers(tree, settings)).flatten() {
            return found;
        }
        let (input, solution, radicands) = solve(if settings.real { RealRoots::All } else { RealRoots::Spelt });
        let is_definite =
            || tree.nodes().any(|node| matches!(node, Tree::Call(name, args) if name == "int" && args.len() == 4));
        // The steps of a definite integral are plainer with powers, where those give the same value.
        if self.plan.is_textbook && !radicands.is_empty() && solution.ending == Ending::Solved && is_definite() {
            let (principal, plain, _) = solve(RealRoots::None);
            if plain.ending == Ending::Solved && numeric::is_zero(plain.result - solution.result) {
                return (principal, plain);
            }
        }
        if solution.ending != Ending::Solved && !radicands.is_empty() && !is_definite() {
            let (principal, mut narrower, _) = solve(RealRoots::None);
            if narrower.ending == Ending::Solved {
                narrower
                    .conditions
                    .extend(radicands.iter().map(|radicand| format!("{} > 0", syntax::infix(*radicand))));
                return (principal, narrower);
            }
        }
        (input, solution)
    }
}

fn assumptions(facts: &[Tree]) -> Result<Vec<Assumption>, String> {
    let read = |text: String| Assumption::read(&text).map_err(|why| format!("cannot assume `{text}`: {why}"));
    facts.iter().map(Tree::to_string).map(read).collect()
}

fn own_functions(rules: &RuleSet) -> Vec<(String, usize)> {
    let patterns =
        rules.rules.iter().filter(|rule| !rule.is_built_in).filter_map(|rule| syntax::read_formula(&rule.from()).ok());
    let mut names = BTreeSet::new();
    for pattern in patterns {
        names.extend(pattern.nodes().filter_map(|node| {
            if let Tree::Call(name, args) = node { Some((name.clone(), args.len())) } else { None }
        }));
    }
    names.into_iter().collect()
}

fn calls(term: Term, name: &str) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= matches!(part.view(), View::Named(own, _) if own == name);
        !found && part.functions() & Function::NAMED_BIT != 0
    });
    found
}
