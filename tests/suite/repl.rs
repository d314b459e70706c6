//! `repl`, through a pipe and on a pseudo-terminal.

use crate::support::{BINARY, Folder, Ran};

fn dialogue(lines: &[&str]) -> Ran {
    Ran::of(Folder::new().command(BINARY, &["repl", "--timeout", "600"]).write_stdin(lines.join("\n")))
}

#[test]
fn the_last_result_has_a_name_in_every_notation() {
    let lines = ["integrate(cos(x), x)", "ans + 1", "2ans", "(- ans 2)", r"\frac{ans}{2}", "Integrate[ans, x]", "1/0"];
    let ran = dialogue(&[&lines[..], &["(ans)*trans + ans2"]].concat());
    let results: Vec<&str> = ran.out.lines().collect();
    assert_eq!(results[..6], ["sin(x) + C", "sin(x) + 1", "2*(sin(x) + 1)", "2*sin(x)", "sin(x)", "-cos(x) + C"]);
    assert_eq!(results[6..], ["ans2 - trans*cos(x)"]);
    let ran = dialogue(&["erf(t)", "y ans", "D[ans, y]", "integrate(2*diff(ans, t))"]);
    assert_eq!(ran.out, "erf(t)\ny*erf(t)\nerf(t)\n2*erf(t) + C\n");
    assert!(dialogue(&["ans"]).err.contains("there is none yet"));
}

#[test]
fn assumptions_and_switches_hold_until_they_are_changed() {
    let ran = dialogue(&[
        ":assume a > 0",
        ":assume b < 0",
        "abs(a) + abs(b)",
        ":forget b<0",
        "abs(a) + abs(b)",
        ":forget",
        "abs(a)",
    ]);
    assert_eq!((ran.code, ran.out.as_str()), (0, "a - b\na + abs(b)\nabs(a)\n"));
    let ran = dialogue(&[":steps", ":textbook on", ":int x*exp(x)", ":steps", ":te off", ":int 1/x", ":q", "1/0"]);
    assert!(ran.code == 0 && ran.out.contains("[parts]") && ran.out.ends_with("\nlog(x) + C\n"), "{ran:?}");
}

#[test]
fn a_faulty_line_is_named_and_changes_nothing() {
    let faults = [
        (":assume a >", "cannot assume"),
        (":forget c > 0", "not among"),
        (":steps maybe", "write `:steps [on|off]`"),
        (":load", "write `:load PATH`"),
        (":load missing.ron", "missing.ron"),
        (":show powr", "did you mean `power`"),
        (":s", "any of :steps, :show"),
        (":nothing", "no command"),
        ("2 +", "column 4"),
    ];
    for (line, cause) in faults {
        let ran = dialogue(&[":assume a > 0", line, ":reload", "abs(a)"]);
        assert!(ran.code == 2 && ran.out == "a\n" && ran.err.matches("error:").count() == 1, "{line}: {ran:?}");
        assert!(ran.err.contains(cause), "{line}: {}", ran.err);
    }
    assert!(dialogue(&["help"]).out.contains(":reload"));
}

#[cfg(unix)]
mod on_a_terminal {
    use std::fs::{self, File};
    use std::io::{Read, Write};
    use std::process::{Child, Command};
    use std::sync::mpsc::{self, Receiver};
    use std::thread;
    use std::time::Duration;

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    use super::{BINARY, Folder};
    use crate::embedding::HARD;

    struct Terminal {
        child: Child,
        keyboard: File,
        screen: Receiver<u8>,
    }

    impl Terminal {
        fn open(folder: &Folder) -> Terminal {
            let ends = nix::pty::openpty(None, None).unwrap();
            let end = || ends.slave.try_clone().unwrap();
            let mut command = Command::new(BINARY);
            command.args(["repl", "--timeout", "600"]).current_dir(folder.path("")).env("TERM", "xterm");
            command.env("XDG_STATE_HOME", folder.path("state")).stdin(end()).stdout(end()).stderr(end());
            let (keyboard, (sender, screen)) = (File::from(ends.master), mpsc::channel());
            let shown = std::io::BufReader::new(keyboard.try_clone().unwrap());
            thread::spawn(move || shown.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
            let mut terminal = Terminal { child: command.spawn().unwrap(), keyboard, screen };
            terminal.expect("> ");
            terminal
        }

        fn expect(&mut self, text: &str) {
            let mut shown = Vec::new();
            while !shown.ends_with(text.as_bytes()) {
                let byte = self.screen.recv_timeout(Duration::from_secs(120));
                shown.push(byte.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&shown))));
            }
        }

        /// Types `keys`, and waits for `reply` and the next prompt.
        fn enter(&mut self, keys: &str, reply: &str) {
            self.keyboard.write_all(keys.as_bytes()).unwrap();
            self.expect(reply);
            self.expect("> ");
        }

        fn leave(mut self) {
            self.keyboard.write_all(b"\x04").unwrap();
            assert!(self.child.wait().unwrap().success());
        }
    }

    impl Drop for Terminal {
        fn drop(&mut self) {
            let _ = (self.child.kill(), self.child.wait());
        }
    }

    fn rule(result: &str) -> String {
        format!(r#"(rules: [(name: "my-own-rule", from: "mine(?u)", to: "{result}")])"#)
    }

    #[test]
    fn tab_completes_rules_reload_and_the_history_is_kept() {
        let folder = Folder::new().with("own.ron", rule("2*?u"));
        let mut terminal = Terminal::open(&folder);
        terminal.enter("integr\t2fresnels\t0) + cos(x), x)\r", "sin(x) + C");
        terminal.enter(":lo\tow\t\r", "read 1 rule from own.ron");
        terminal.enter(":show my-\t\r", "= 2*u");
        terminal.enter("mine(y)\r", "2*y");
        fs::write(folder.path("own.ron"), rule("3*?u")).unwrap();
        terminal.enter(":reload\r", "read 1 rule");
        fs::write(folder.path("own.ron"), "(rules: [").unwrap();
        terminal.enter(":reload\r", "own.ron:1:");
        terminal.enter("mine(y) + 4*y\r", "7*y");
        terminal.leave();
        assert!(folder.read("state/integrule/history").contains(":load own.ron\n"));

        fs::write(folder.path("own.ron"), rule("5*?u")).unwrap();
        let mut terminal = Terminal::open(&folder);
        terminal.enter(":load own.ron\r", "read 1 rule");
        terminal.enter("\x1b[A\x1b[A\r", "9*y");
        terminal.leave();
    }

    #[test]
    fn ctrl_c_ends_a_line_or_a_solve_and_not_the_dialogue() {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder);
        terminal.enter("y + y\r", "2*y");
        terminal.enter("1 +\x03", "\n");
        terminal.keyboard.write_all(format!("{HARD}\r").as_bytes()).unwrap();
        terminal.expect("\n");
        // The pseudo-terminal controls no process, so the signal is sent here: again and again, as the first may be early.
        while terminal.screen.recv_timeout(Duration::from_millis(20)).is_err() {
            kill(Pid::from_raw(terminal.child.id() as i32), Signal::SIGINT).unwrap();
        }
        terminal.expect("# cancelled");
        terminal.expect("> ");
        terminal.enter("3*ans\r", "6*y");
        terminal.leave();
    }
}
