//! The commands in the manual's `console` blocks, run word for word. In their output `...` stands for any text.
#![cfg(unix)]

use std::fs;

use crate::support::{Folder, project};

/// Each command of a page, with any here-document, and the output that the page shows.
fn transcript(page: &str) -> Vec<(String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        let mut in_document = false;
        for line in block.split("```").next().unwrap().split_inclusive('\n') {
            if let Some(command) = line.strip_prefix("$ ") {
                in_document = command.ends_with("<<'END'\n");
                steps.push((command.into(), String::new()));
            } else {
                let (command, output) = steps.last_mut().unwrap();
                *(if in_document { command } else { output }) += line;
                in_document &= line != "END\n";
            }
        }
    }
    steps
}

fn fits(shown: &str, actual: &str) -> bool {
    let Some((start, rest)) = shown.split_once("...") else { return shown == actual };
    let rest = if start.is_empty() || start.ends_with('\n') { rest.strip_prefix('\n').unwrap_or(rest) } else { rest };
    actual
        .strip_prefix(start)
        .is_some_and(|tail| (0..=tail.len()).filter_map(|at| tail.get(at..)).any(|t| fits(rest, t)))
}

fn follow(page: &str, least_steps: usize) {
    let steps = transcript(&fs::read_to_string(project(page)).unwrap());
    assert!(steps.len() >= least_steps);
    let folder = Folder::new();
    for (command, shown) in steps {
        let actual = folder.shell(&format!("exec 2>&1\n{command}")).out;
        assert!(fits(&shown, &actual), "$ {command}{actual}\nbut {page} shows\n{shown}");
    }
}

#[test]
fn the_page_on_elliptic_integrals_works_word_for_word() {
    follow("docs/elliptic-integrals.md", 3);
}

#[test]
fn the_tutorial_works_word_for_word() {
    follow("docs/rules.md", 13);
}

#[test]
fn the_tutorial_on_functions_works_word_for_word() {
    follow("docs/functions.md", 9);
}

#[test]
fn the_page_on_saturation_shows_real_output() {
    follow("docs/saturation.md", 3);
}

#[test]
fn the_readme_shows_real_output() {
    follow("README.md", 3);
}

#[test]
fn the_commands_print_what_their_page_shows() {
    follow("docs/commands.md", 6);
}

#[test]
fn the_textbook_page_shows_real_output() {
    follow("docs/textbook.md", 4);
}

#[test]
fn the_page_on_special_integrals_shows_real_output() {
    follow("docs/special-integrals.md", 2);
}
