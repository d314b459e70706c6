//! What users type and paste: each form beside its plain one, and each refusal beside its place and remedy.

use super::term;
use crate::syntax::{infix, read_expression};

/// The rows of a table in which `=>` parts the columns.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter(|row| !row.starts_with('#') && !row.is_empty()).map(|row| {
        let (left, right) = row.split_once(" => ").unwrap();
        (left.trim(), right.trim())
    })
}

#[test]
fn each_form_means_the_same_as_its_plain_one() {
    let read = |text| read_expression(text).map(|tree| infix(tree.to_term().unwrap()));
    let wrong: Vec<String> = rows(include_str!("../../../tests/data/input-forms.txt"))
        .filter(|(form, plain)| read(form) != Ok(infix(term(plain))))
        .map(|(form, _)| format!("{form} gave {:?}", read(form)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_refusal_names_its_remedy() {
    let wrong: Vec<String> = rows(include_str!("../../../tests/data/input-faults.txt"))
        .filter(|(form, remedy)| !read_expression(form).is_err_and(|error| error.message.contains(remedy)))
        .map(|(form, _)| format!("{form} gave {:?}", read_expression(form).map(|tree| tree.to_string())))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
