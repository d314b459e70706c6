//! The commands and options.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ColorChoice, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};

use super::Failure;
use crate::frontend::{self, Finished, Session, format};
use crate::{Options, RuleError, RuleSet};

const EXAMPLES: &str = "\
Examples:
  integrule integrate 'x*cos(x)' --textbook --steps
  integrule check 'x*cos(x)' 'x*sin(x) + cos(x)'
  integrule integrate '1/(1 + x^2)' --from 0 --to oo
  integrule run problems.txt --format json
  integrule repl
  integrule rules new mine.ron

Exit status: 0 all solved, the same or passed; 1 something was not; 2 bad usage or input.";

/// Symbolic integration by rewrite rules, with every answer checked.
#[derive(Parser)]
#[command(name = "integrule", version, after_help = EXAMPLES, max_term_width = 110, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Integrate or simplify each expression of each file
    Run {
        /// Files with one expression a line; `-` is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Integrate one expression
    Integrate(Integral),
    /// Say whether your own antiderivative is right, and if not, where its derivative differs
    Check(Answer),
    /// Hold a dialogue, with history and completion
    Repl,
    /// List, show, check or start rules
    #[command(subcommand)]
    Rules(RulesCommand),
    /// Compare the results of expression files with the recorded ones
    Snapshot(Snapshot),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Integral {
    /// The integrand, such as 'x*sin(x)'
    #[arg(allow_hyphen_values = true, value_name = "EXPR", value_parser = integrand)]
    pub integrand: String,
    /// The variable [default: the only symbol, or else x]
    #[arg(long, value_name = "NAME")]
    pub var: Option<String>,
    /// The lower bound; it may be -oo
    #[arg(long, allow_hyphen_values = true, requires = "to", value_name = "A")]
    pub from: Option<String>,
    /// The upper bound; it may be oo
    #[arg(long, allow_hyphen_values = true, requires = "from", value_name = "B")]
    pub to: Option<String>,
}

#[derive(Args)]
pub struct Answer {
    /// The integrand, such as 'x*cos(x)'
    #[arg(allow_hyphen_values = true, value_name = "INTEGRAND", value_parser = integrand)]
    pub integrand: String,
    /// Your antiderivative, in any form and with any constant
    #[arg(allow_hyphen_values = true, value_name = "ANSWER", value_parser = integrand)]
    pub answer: String,
    /// The variable [default: the only symbol, or else x]
    #[arg(long, value_name = "NAME")]
    pub var: Option<String>,
}

#[derive(Subcommand)]
pub enum RulesCommand {
    /// List the rules, each with its formula
    List,
    /// Show a rule in full, or the rules that encode a formula
    Show {
        /// A rule's name or a formula's id
        name: String,
    },
    /// Test the mathematics of rules on drawn instances, and run their examples
    Check {
        /// Rule files or folders, checked together with the other rules [default: all rules]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Write a commented rule file to start from
    New {
        /// The file to create, such as mine.ron
        path: PathBuf,
    },
}

#[derive(Args)]
pub struct Snapshot {
    /// Files with one expression a line
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The folder of the recorded results
    #[arg(long, default_value = "snapshots", value_hint = ValueHint::DirPath)]
    pub dir: PathBuf,
    /// Record the new results
    #[arg(long)]
    pub accept: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Sexp,
    Latex,
}

impl Format {
    pub fn record(self, finished: &Finished, session: &Session) -> String {
        match self {
            Format::Text => format::text(finished, session),
            Format::Json => format::json(finished, session),
            Format::Sexp => format::sexp(finished, session),
            Format::Latex => format::latex(finished, session),
        }
    }
}

/// The options that may stand before or after any command.
#[derive(Args, Clone)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// How results are printed
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// Add a RON file of rules, or a folder of them; repeatable
    #[arg(long, global = true, value_name = "PATH")]
    pub rules: Vec<PathBuf>,
    /// Leave out the built-in rules
    #[arg(long, global = true)]
    pub no_default_rules: bool,
    /// Use this rule or formula first wherever it applies; repeatable
    #[arg(long, global = true, value_name = "ID")]
    pub prefer: Vec<String>,
    /// Never use this rule or formula; repeatable
    #[arg(long, global = true, value_name = "ID")]
    pub without: Vec<String>,
    /// A fact about a parameter, such as 'a > 0'; repeatable
    #[arg(long, global = true, allow_hyphen_values = true, value_name = "FACT")]
    pub assume: Vec<String>,
    /// Write log(abs(u)) for log(u), and take x^(1/3) for the real root
    #[arg(long, global = true)]
    pub real: bool,
    /// Open every stage and saturate, within the budget, for the cheapest answer
    #[arg(long, global = true)]
    pub thorough: bool,
    /// Solve by the methods of a calculus course, and write the answer as its books do; implies --real
    #[arg(long, global = true)]
    pub textbook: bool,
    /// The significant digits of decimal values [default: 10]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub digits: Option<u16>,
    /// Show the derivation
    #[arg(long, global = true)]
    pub steps: bool,
    /// Write a self-contained web page of the results
    #[arg(long, global = true, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write each expression's e-graph, for Graphviz
    #[arg(long, global = true, value_name = "FILE")]
    pub dot: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The time allowed for each expression
    #[arg(long, global = true, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Duration,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_enum, default_value_t, value_name = "WHEN")]
    pub color: ColorChoice,
}

impl Common {
    /// Adds a file or a folder of rules, so that no file is read twice.
    pub fn add_rules(&mut self, path: &Path) {
        if !self.rules.iter().any(|loaded| is_within(path, loaded)) {
            self.rules.retain(|loaded| !is_within(loaded, path));
            self.rules.push(path.into());
        }
    }

    pub fn load_rules(&self) -> Result<RuleSet, RuleError> {
        frontend::load_rules(!self.no_default_rules, &self.rules)
    }

    /// The session that these options ask for, over `rules`.
    pub fn session_with(&self, rules: RuleSet) -> Result<Session, Failure> {
        let options = Options {
            prefer: self.prefer.clone(),
            without: self.without.clone(),
            assume: self.assume.clone(),
            real: self.real,
            thorough: self.thorough,
            textbook: self.textbook,
            timeout: self.timeout,
            explain: self.steps || self.report.is_some() || self.dot.is_some(),
            ..Options::default()
        };
        let mut session = Session::new(rules, &options)?;
        (session.steps, session.digits, session.colour) = (self.steps, self.digits, true);
        Ok(session)
    }

    pub fn session(&self) -> Result<Session, Failure> {
        self.session_with(self.load_rules()?)
    }

    /// The number of threads to use.
    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}

/// Whether `path` is `outer` or lies below it, however the two are spelt.
pub fn is_within(path: &Path, outer: &Path) -> bool {
    matches!((path.canonicalize(), outer.canonicalize()), (Ok(path), Ok(outer)) if path.starts_with(&outer))
}

/// An integrand may start with a minus sign, but a misspelt option is not one.
fn integrand(text: &str) -> Result<String, &'static str> {
    let is_word = |word: &str| word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
    if text.strip_prefix("--").is_some_and(is_word) { Err("there is no such option") } else { Ok(text.into()) }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|seconds| *seconds > 0.0);
    let duration = positive.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or("give a number of seconds above zero, such as 10 or 0.5")
}

/// The words of the command line, with the options that stand before the command moved behind it.
///
/// Of a repeatable option that is given on both sides of a command, clap would keep only one side.
pub fn with_options_last(words: Vec<OsString>) -> Vec<OsString> {
    let mut command = Cli::command();
    let takes_value: Vec<String> = (command.get_arguments())
        .filter(|option| option.get_action().takes_values())
        .filter_map(|option| Some(format!("--{}", option.get_long()?)))
        .collect();
    let mut rest = words.into_iter().peekable();
    let (mut commands, mut options) = (Vec::from_iter(rest.next()), Vec::new());
    while command.has_subcommands()
        && let Some(word) = rest.next()
    {
        if let Some(inner) = command.find_subcommand(&word) {
            command = inner.clone();
            commands.push(word);
        } else {
            let value = rest.next_if(|_| takes_value.iter().any(|option| word == **option));
            options.extend([word].into_iter().chain(value));
        }
    }
    commands.into_iter().chain(options).chain(rest).collect()
}
