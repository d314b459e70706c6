//! Input that is valid, but probably not what was meant.

use super::names;
use crate::syntax::Tree;
use crate::term::Function;

/// More warnings than this for one expression would be noise.
const MAX_WARNINGS: usize = 3;

fn first_distinct(warnings: impl Iterator<Item = String>) -> Vec<String> {
    let mut distinct: Vec<String> = warnings.take(100).collect();
    distinct.sort();
    distinct.dedup();
    distinct.truncate(MAX_WARNINGS);
    distinct
}

/// A warning for each name in an integral that looks like a slip for its variable: `ax`, `X` or `dx`.
pub fn doubtful_names(tree: &Tree) -> Vec<String> {
    let integral = tree.nodes().find(|node| matches!(node, Tree::Call(name, _) if name == "int"));
    let Some([integrand, Tree::Name(variable), ..]) = integral.map(Tree::children) else { return Vec::new() };
    let doubt = |node: &Tree| {
        let Tree::Name(name) = node else { return None };
        let other = name.strip_suffix(variable.as_str()).or_else(|| name.strip_prefix(variable.as_str()));
        if other.is_some_and(names::is_letter) && !names::is_letter(name) {
            return Some(format!("`{name}` is read as one name; for a product write `{}*{variable}`", other?));
        }
        let is_slip = name != variable && variable.trim_start_matches('d').eq_ignore_ascii_case(name);
        let is_absent = || !integrand.nodes().any(|node| matches!(node, Tree::Name(own) if own == variable));
        (is_slip && is_absent()).then(|| format!("the variable is `{variable}`, so `{name}` is taken for a constant"))
    };
    first_distinct(integrand.nodes().take(1000).filter_map(doubt))
}

/// A warning for each function that is not built in and `remains`, unless it is as plain a one as `f(x)`.
pub fn unknown_functions(tree: &Tree, remains: impl Fn(&str) -> bool) -> Vec<String> {
    let is_plain = |name: &str, args: &[Tree]| names::is_letter(name) && matches!(args, [Tree::Name(_)]);
    let doubt = |node: &Tree| match node {
        Tree::Call(name, args) if Function::from_name(name).is_none() && !is_plain(name, args) && remains(name) => {
            let known = Function::ALL.iter().map(|function| function.name());
            let (distance, nearest) = known.map(|own| (strsim::damerau_levenshtein(name, own), own)).min()?;
            let remedy = match args.len() {
                1 if names::is_letter(name) => format!("; for a product write `{name}*(...)`"),
                _ if distance <= name.len() / 3 => format!("; did you mean `{nearest}`?"),
                _ => String::new(),
            };
            Some(format!("`{name}` is read as a function that is not built in{remedy}"))
        }
        _ => None,
    };
    first_distinct(tree.nodes().filter_map(doubt))
}
