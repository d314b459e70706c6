//! The integrator and its options.

use std::time::{Duration, Instant};

use super::formula::{STACK, isolated};
use super::{Formula, Outcome};
use crate::engine::{self, Assumption, Ending, Plan, Settings};
use crate::rule::{self, Rule, RuleSet};
use crate::syntax::{self, SyntaxError, Tree};
use crate::term::{Term, budget};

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
    /// Write `log(abs(u))` for `log(u)`.
    pub real: bool,
    /// Open every stage and saturate, within the budget, for the cheapest answer.
    pub thorough: bool,
    /// The time allowed for each expression: 10 seconds by default.
    pub timeout: Duration,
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
            timeout: Duration::from_secs(10),
            explain: false,
        }
    }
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
    timeout: Duration,
}

impl Default for Integrator {
    fn default() -> Integrator {
        Integrator::new()
    }
}

impl Integrator {
    /// The bytes of stack that a call may need. On a thread with less, each call maps a stack of its own,
    /// which is safe but slower.
    pub const STACK_SIZE: usize = STACK;

    /// An integrator with the built-in rules and the default options.
    pub fn new() -> Integrator {
        let plan = Plan::new(&RuleSet::built_in(), &[], &[]);
        Integrator { plan, settings: Settings::default(), timeout: Options::default().timeout }
    }

    /// An integrator with these rules and options.
    pub fn with(rules: &RuleSet, options: &Options) -> Result<Integrator, OptionsError> {
        for id in options.prefer.iter().chain(&options.without) {
            rules.find(id)?;
        }
        let read = |text: &str| {
            Assumption::read(text).map_err(|why| OptionsError(format!("cannot assume `{}`: {why}", text.trim())))
        };
        let facts = options.assume.iter().flat_map(|text| syntax::comparisons(text));
        let assumptions = isolated(|| facts.map(read).collect::<Result<_, _>>())?;
        Ok(Integrator {
            plan: Plan::new(rules, &options.prefer, &options.without),
            settings: Settings {
                assumptions,
                real: options.real,
                thorough: options.thorough,
                explain: options.explain,
            },
            timeout: options.timeout,
        })
    }

    /// Saturates one expression, such as `integrate(x*sin(x), x)` or `(+ x x)`.
    pub fn run(&self, expression: &str) -> Outcome {
        self.solve(|| syntax::read_expression(expression))
    }

    /// Integrates with respect to the symbol `variable`.
    pub fn integrate(&self, integrand: &str, variable: &str) -> Outcome {
        self.solve(|| syntax::read_integral(integrand, &[variable]))
    }

    /// Integrates as `variable` goes from `lower` to `upper`, which may be `-oo` and `oo`.
    pub fn integrate_between(&self, integrand: &str, variable: &str, lower: &str, upper: &str) -> Outcome {
        self.solve(|| syntax::read_integral(integrand, &[variable, lower, upper]))
    }

    fn solve(&self, read: impl FnOnce() -> Result<Tree, SyntaxError> + Send) -> Outcome {
        let deadline = Instant::now().checked_add(self.timeout);
        let work = || match read() {
            Err(error) => Outcome { offset: Some(error.offset), ..Outcome::ended(Ending::Error(error.message)) },
            Ok(tree) => {
                let mut outcome = self.solve_term(tree.to_term().unwrap_or_else(Term::undefined));
                outcome.warnings.extend(syntax::doubtful_names(&tree));
                if !outcome.verified {
                    // A function that the rules did away with is one that they know.
                    let result = outcome.result.as_ref().map(Formula::to_string);
                    let remains = |name: &str| result.as_ref().is_none_or(|text| text.contains(&format!("{name}(")));
                    outcome.warnings.extend(syntax::unknown_functions(&tree, remains));
                }
                outcome
            }
        };
        isolated(|| budget::limited(TOTAL_WORK, deadline, work).unwrap_or_else(|reason| Outcome::ended(reason.into())))
    }

    fn solve_term(&self, input: Term) -> Outcome {
        let mut solution = engine::solve(input, &self.plan, &self.settings);
        if solution.result.size() > MAX_RESULT_SIZE {
            solution.meet(Ending::Limit("the result has more than 2,000,000 leaves and operators".into()));
        }
        let outcome = Outcome::of(solution, &self.plan, self.settings.explain);
        Outcome { input: (self.settings.explain && !input.is_undefined()).then(|| Formula::of(input)), ..outcome }
    }
}
