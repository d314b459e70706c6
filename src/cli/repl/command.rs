//! The commands of the dialogue, which start with a colon.

use super::last::LAST;
use crate::cli::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Integrate,
    Assume,
    Forget,
    Steps,
    Textbook,
    Real,
    Thorough,
    Load,
    Reload,
    Show,
    Help,
    Quit,
}

/// Each command with its name, its argument (in brackets if it may be left out) and what it does.
pub const COMMANDS: [(Command, &str, &str, &str); 12] = [
    (Command::Integrate, ":integrate", "EXPR", "Integrate by the only symbol, or else x"),
    (Command::Assume, ":assume", "[FACTS]", "Assume facts such as `a > 0` from now on, and list all"),
    (Command::Forget, ":forget", "[FACTS]", "Drop an assumption, or all of them"),
    (Command::Steps, ":steps", SWITCH, "Show derivations"),
    (Command::Textbook, ":textbook", SWITCH, "Solve as a calculus course does"),
    (Command::Real, ":real", SWITCH, "Write log(abs(u)), and take real roots"),
    (Command::Thorough, ":thorough", SWITCH, "Search longer for the shortest answer"),
    (Command::Load, ":load", "PATH", "Add a rule file, or a folder of them"),
    (Command::Reload, ":reload", "", "Read the rule files again"),
    (Command::Show, ":show", "NAME", "Show a rule, a formula's rules or a declared function"),
    (Command::Help, ":help", "", "Show this"),
    (Command::Quit, ":quit", "", "Leave, as Ctrl-D does"),
];

pub const SWITCH: &str = "[on|off]";

/// The row of the command that `word` names. Any start that no other name has will do.
pub fn named(word: &str) -> Result<(Command, &'static str, &'static str, &'static str), Failure> {
    let fitting: Vec<_> = COMMANDS.into_iter().filter(|(_, name, ..)| name.starts_with(word)).collect();
    let names: Vec<&str> = fitting.iter().map(|(_, name, ..)| *name).collect();
    match fitting[..] {
        [only] => Ok(only),
        [] => Err(Failure::Other(format!("there is no command `{}`; `:help` lists them", word.escape_debug()))),
        _ => Err(Failure::Other(format!("`{word}` may be any of {}", names.join(", ")))),
    }
}

/// The command on a line, and its argument; `None` for an expression.
pub fn read(line: &str) -> Result<Option<(Command, &str)>, Failure> {
    let (word, argument) = match line.trim() {
        "help" | "?" => (":help", ""),
        "quit" | "exit" => (":quit", ""),
        line if line.starts_with(':') => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        _ => return Ok(None),
    };
    let ((command, name, form, _), argument) = (named(word)?, argument.trim());
    let fits = match form {
        SWITCH => matches!(argument, "" | "on" | "off"),
        _ => form.starts_with('[') || form.is_empty() == argument.is_empty(),
    };
    let usage = || Failure::Other(format!("write `{}`", format!("{name} {form}").trim_end()));
    if fits { Ok(Some((command, argument))) } else { Err(usage()) }
}

pub fn help() -> String {
    let row = |(_, name, form, does)| format!("  {:20}{does}\n", format!("{name} {form}"));
    format!(
        "Type an expression, such as integrate(x*sin(x), x) or diff({LAST}, x). `{LAST}` is the last result.\n\
         Tab completes, the arrow keys and Ctrl-R recall earlier lines, and Ctrl-C cancels.\n\n{}",
        COMMANDS.map(row).concat()
    )
}
