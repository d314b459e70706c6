//! The line editor on a terminal, and its history.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config};

use super::completion::Completion;
use crate::RuleSet;
use crate::cli::{Failure, console};

const HISTORY_LINES: usize = 1000;

pub struct Editor {
    inner: rustyline::Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
}

fn history_file() -> Option<PathBuf> {
    let folder = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || if cfg!(windows) { folder("LOCALAPPDATA") } else { Some(env::home_dir()?.join(".local/state")) };
    Some(folder("XDG_STATE_HOME").or_else(usual)?.join("integrule").join("history"))
}

fn broken(error: ReadlineError) -> Failure {
    Failure::Other(format!("cannot read from the terminal: {error}"))
}

impl Editor {
    pub fn open() -> Result<Editor, Failure> {
        // Where the results go to a file, the prompt must not.
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder().behavior(behavior).completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_LINES).map_err(broken)?.build();
        let mut editor =
            Editor { inner: rustyline::Editor::with_config(config).map_err(broken)?, history: history_file() };
        editor.with_history(|inner, path| if path.exists() { inner.load_history(path) } else { Ok(()) });
        Ok(editor)
    }

    /// The next line, or `None` at the end. Ctrl-C gives an empty one.
    pub fn line(&mut self, rules: &RuleSet) -> Result<Option<String>, Failure> {
        self.inner.set_helper(Some(Completion(rules.clone())));
        let line = match self.inner.readline("> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console::error("the line is not in UTF-8");
                String::new()
            }
            Err(error) => return Err(broken(error)),
        };
        if self.inner.add_history_entry(&line).map_err(broken)? {
            self.with_history(|inner, path| {
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                inner.append_history(path)
            });
        }
        Ok(Some(line))
    }

    /// After a failure, the file is left alone.
    fn with_history(
        &mut self,
        job: impl FnOnce(&mut rustyline::Editor<Completion, FileHistory>, &PathBuf) -> rustyline::Result<()>,
    ) {
        if let Some(path) = &self.history
            && let Err(error) = job(&mut self.inner, path)
        {
            console::warning(format_args!("cannot keep the history in {}: {error}", path.display()));
            self.history = None;
        }
    }
}
