//! Finding the faults in the declaration of a function.

use std::collections::BTreeSet;

use super::UNDEFINED;
use super::statement::{Flaw, Statement};
use crate::numeric;
use crate::rule::compile::Context;
use crate::rule::fault::suggestion;
use crate::rule::format::FunctionRecord;
use crate::rule::vocabulary;
use crate::syntax::{self, Spelling, Tree};
use crate::term::{Constant, Fact, Family, Function, ORDER};

/// The names that the compiler gives a meaning in a formula.
const FORMS: [&str; 7] = ["if", "sum", "prod", "collect", "in", "all", "part"];

/// Every fault of a record. `context` knows the names of all declared functions.
pub fn flaws(record: &FunctionRecord, context: &Context) -> Vec<Flaw> {
    if let Err(message) = check_call(record) {
        return vec![Flaw::new(&record.call, "", message)];
    }
    let (mut flaws, key) = (Vec::new(), (record.name(), record.parameters().count()));
    for statement in record.statements(|flaw| flaws.push(flaw)) {
        match statement.compile(context) {
            Err(found) => flaws.extend(found),
            Ok(program) if statement.fact == Fact::Exact && program.pattern.as_named() != Some(key) => {
                let message = format!("the left side must be a call such as `{}`", record.call);
                flaws.push(Flaw::new(&statement.source, "", message));
            }
            Ok(_) => flaws.extend(stray_name(&statement, record, context)),
        }
    }
    if record.impulse && (key.1 != 1 || !record.value.is_empty() || !record.derivatives.is_empty()) {
        flaws.push(Flaw::new(&record.call, "", "an impulse takes one argument, and has no `value` or `derivatives`"));
    }
    let is_readable = |text: &str, is_typeset: bool| {
        Spelling::read(text, &record.call).is_some_and(|spelling| {
            let holes: Vec<_> = spelling.holes().map(|hole| Tree::Hole(hole.into())).collect();
            let fits =
                if is_typeset { holes.len() == key.1 && !text.contains(['=', '[']) } else { !spelling.is_postfix() };
            fits && spelling.filled(&holes).is_some() && Function::from_name(spelling.name).is_none()
        })
    };
    for text in record.spellings.iter().filter(|text| !is_readable(text, false)) {
        flaws.push(Flaw::new(text, "", "write a name, a call with the same holes, or `call = formula in its holes`"));
    }
    if !record.typeset.is_empty() && !is_readable(&record.typeset, true) {
        flaws.push(Flaw::new(
            &record.typeset,
            "",
            "write a call with the same holes, such as `J_?n(?z)` or `F(?a; ?z)`",
        ));
    }
    flaws
}

fn check_call(record: &FunctionRecord) -> Result<(), String> {
    let misshapen = || "write the call with a different hole for each argument, such as `f(?a, ?z)`".to_owned();
    let Tree::Call(name, args) = syntax::read_formula(&record.call).map_err(|error| error.message)? else {
        return Err(misshapen());
    };
    if Function::from_name(&name).is_some() || FORMS.contains(&&name[..]) {
        return Err(format!("`{}` is part of the language, and cannot be declared; take another name", record.name()));
    }
    let holes: BTreeSet<_> = args.iter().filter(|arg| matches!(arg, Tree::Hole(_))).collect();
    let is_plain = name == record.name() && !args.is_empty() && holes.len() == args.len();
    if is_plain { Ok(()) } else { Err(misshapen()) }
}

/// A symbol, or a function that nothing declares, would leave the formula with no value.
fn stray_name(statement: &Statement, record: &FunctionRecord, context: &Context) -> Option<Flaw> {
    let is_known = |name: &str| {
        Function::from_name(name).is_some()
            || FORMS.contains(&name)
            || context.declared.contains(name)
            || vocabulary::named(name).next().is_some()
            || context.abbreviations.iter().any(|abbreviation| abbreviation.name == name)
            || (statement.fact == Fact::Value && numeric::is_kernel(name))
            || (statement.fact == Fact::Near && name == ORDER)
    };
    let result = statement.read().ok()?.to;
    let is_pole = statement.fact == Fact::Exact && statement.to == UNDEFINED;
    result.nodes().find_map(|node| {
        let (name, message) = match node {
            Tree::Name(name) if Constant::from_name(name).is_none() && !is_pole => {
                let holes = record.parameters().collect::<Vec<_>>().join(", ");
                (name, format!("`{name}` is neither a constant nor an argument; the arguments are {holes}"))
            }
            Tree::Call(name, _)
                if statement.fact == Fact::Value && name == record.name() && node.to_string() == record.call =>
            {
                (name, format!("the value of `{name}` is given by itself; give it in other functions"))
            }
            Tree::Call(name, _) if !is_known(name) => {
                let known = Function::ALL.iter().filter(|own| own.family() != Family::Operator).map(|own| own.name());
                let remedy = suggestion(name, known.chain(context.declared.iter().map(String::as_str)), "declare it");
                (name, format!("`{name}` is no declared function; {remedy}"))
            }
            _ => return None,
        };
        Some(Flaw::new(&statement.source, name, message))
    })
}
