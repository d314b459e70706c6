//! The command line, over the library's public interface.

mod args;
mod check;
mod console;
mod format;
mod grade;
mod input;
mod overwrite;
mod parallel;
mod report;
mod rules;
mod run;
mod session;
mod snapshot;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use integrule::{OptionsError, RuleError};

use args::{Cli, Command, RulesCommand};

/// The exit status, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Success,
    /// Something was not solved, differs from its snapshot, or failed its check.
    Shortfall,
    BadInput,
}

/// Why a command could not go on.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Rules(#[from] RuleError),
    #[error(transparent)]
    Options(#[from] OptionsError),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    /// Makes the failure to `verb` a file.
    fn to(verb: &str, path: &Path) -> impl FnOnce(std::io::Error) -> Failure {
        move |error| Failure::Other(format!("cannot {verb} {}: {error}", path.display()))
    }

    fn report(&self) -> Exit {
        match self {
            Failure::Rules(error) => error.faults.iter().for_each(console::error),
            _ => console::error(self),
        }
        Exit::BadInput
    }
}

pub fn main() -> ExitCode {
    let cli = Cli::parse_from(args::with_options_last(std::env::args_os().collect()));
    console::choose_colour(cli.options.color);
    ExitCode::from(dispatch(&cli).unwrap_or_else(|failure| failure.report()) as u8)
}

fn dispatch(Cli { command, options }: &Cli) -> Result<Exit, Failure> {
    match command {
        Command::Run { files } => run::files(files, options),
        Command::Integrate(integral) => run::integral(integral, options),
        Command::Check(answer) => grade::answer(answer, options),
        Command::Rules(RulesCommand::List) => rules::list(options),
        Command::Rules(RulesCommand::Show { name }) => rules::show(name, options),
        Command::Rules(RulesCommand::Check { paths }) => check::rules(paths, options),
        Command::Rules(RulesCommand::New { path }) => rules::new(path),
        Command::Snapshot(snapshot) => snapshot::compare(snapshot, options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "integrule", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|_| Exit::Success)
        }
    }
}
