//! Running the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_integrule");

/// A path in the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a command did.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let (out, err) = (text(output.stdout), text(output.stderr));
        Ran { code: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}")), out, err }
    }

    /// Standard output, as JSON objects.
    pub fn records(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each JSON object, as text.
    pub fn column(&self, field: &str) -> Vec<String> {
        let text = |record: &Value| record[field].as_str().map_or_else(|| record[field].to_string(), String::from);
        self.records().iter().map(text).collect()
    }
}

/// An empty folder in which commands run.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path()).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        Ran::of(&mut self.command(BINARY, args))
    }

    /// Runs a shell script, in which `integrule` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let folder = Path::new(BINARY).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        Ran::of(self.command("sh", &["-c", script]).env("PATH", path))
    }
}

pub fn integrule(args: &[&str]) -> Ran {
    Folder::new().run(args)
}

/// Runs the lines of `text` for JSON records, with time enough for a busy machine.
pub fn run_lines(text: &str, options: &[&str]) -> Ran {
    let args = [&["run", "-", "--format", "json", "--timeout", "600"], options].concat();
    Ran::of(Folder::new().command(BINARY, &args).write_stdin(text))
}

/// Compares `text` with the file `name.snap` in `folder`, which `cargo insta review` updates.
pub fn assert_snapshot(folder: &str, name: &str, text: &str) {
    insta::with_settings!({snapshot_path => project(folder), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}
