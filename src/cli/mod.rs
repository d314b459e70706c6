//! The command line, over the library's public interface.

mod args;
mod batch;
mod check;
mod console;
mod exit;
mod grade;
mod input;
mod overwrite;
mod parallel;
mod pipe;
mod repl;
mod rules;
mod run;
mod snapshot;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use self::args::{Cli, Command, RulesCommand};
use self::exit::{Exit, Failure};
pub use self::parallel::map_in_order;

/// Runs the command that `words` spell, of which the first is the program's name, and gives the exit status.
pub fn command_line(words: Vec<OsString>) -> u8 {
    let exit = match Cli::try_parse_from(args::with_options_last(words)) {
        Ok(cli) => {
            console::choose_colour(cli.options.color);
            dispatch(&cli).unwrap_or_else(console::failure)
        }
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { Exit::BadInput } else { Exit::Success }
        }
    };
    exit as u8
}

fn dispatch(Cli { command, options }: &Cli) -> Result<Exit, Failure> {
    match command {
        Command::Run { files } => run::files(files, options),
        Command::Integrate(integral) => run::integral(integral, options),
        Command::Repl => repl::converse(options),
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
