//! Input that is valid, but probably not what was meant.

use super::{Problem, names, typos};
use crate::syntax::{Spelling, Tree};
use crate::term::{Declarations, Function, Order};

/// More warnings than this for one expression would be noise.
const MAX_WARNINGS: usize = 4;

/// What other systems can be asked, and what to do here instead.
const COMMANDS: [(&str, &str); 3] = [
    ("limit lim sum product solve dsolve series taylor plot", "integrule integrates, differentiates and simplifies"),
    ("simplify fullsimplify ratsimp trigsimp", "an expression on its own is simplified"),
    ("nintegrate quad antiderivative", "write `integrate`"),
];

impl Problem {
    /// All that is suspicious in it. `is_unknown` tells of the functions that no rule knew.
    pub fn warnings(&self, is_unknown: impl Fn(&str) -> bool) -> Vec<String> {
        let found = suspicious_names(&self.tree).into_iter().chain(unknown_functions(&self.tree, is_unknown));
        let mut distinct: Vec<String> = found.chain(self.warnings.iter().cloned()).take(300).collect();
        distinct.order();
        distinct.dedup();
        distinct.truncate(MAX_WARNINGS);
        distinct
    }
}

/// For another system's command, or a misspelt function, what to do instead.
pub fn what_else(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    if let Some((_, remedy)) = COMMANDS.iter().find(|(names, _)| names.split(' ').any(|own| own == name)) {
        return Some((*remedy).into());
    }
    let known = Function::ALL.iter().map(|function| function.name()).chain(["integrate", "integral", "derivative"]);
    let declarations = Declarations::in_force();
    let known = known.map(|own| -> &str { own }).chain(declarations.by_name.keys().map(String::as_str));
    let distance = |own: &str| strsim::damerau_levenshtein(&name, &own.to_ascii_lowercase());
    let (distance, _, nearest) = known.map(|own| (distance(own), own.len(), own)).min()?;
    (distance <= name.len() / 3).then(|| format!("did you mean `{nearest}`?"))
}

/// A warning for each name in an integral that looks like a typo for its variable: `ax`, `X` or `dx`.
fn suspicious_names(tree: &Tree) -> Vec<String> {
    let integral = tree.nodes().find(|node| matches!(node, Tree::Call(name, _) if name == "int"));
    let Some([integrand, Tree::Name(variable), ..]) = integral.map(Tree::children) else { return Vec::new() };
    let warning = |node: &Tree| {
        let Tree::Name(name) = node else { return None };
        let other = name.strip_suffix(variable.as_str()).or_else(|| name.strip_prefix(variable.as_str()));
        let is_absent = || !integrand.nodes().any(|node| matches!(node, Tree::Name(own) if own == variable));
        if let Some(other) = other.filter(|_| !names::is_letter(name)) {
            let is_short = other.len() == 2 && other.bytes().all(|byte| byte.is_ascii_alphabetic());
            let is_run = is_short && (other.starts_with(['i', 'j']) || is_absent()) && !names::is_letter(other);
            let factors = if is_run { [&other[..1], &other[1..]].join("*") } else { other.into() };
            let hint = match factors.split_at_checked(1) {
                Some(("i" | "j", rest)) => format!(", or `I{rest}*{variable}` with the imaginary unit"),
                _ => String::new(),
            };
            if is_run || names::is_letter(other) {
                return Some(format!("`{name}` is read as one name; for a product write `{factors}*{variable}`{hint}"));
            }
        }
        let is_typo = name != variable && variable.trim_start_matches('d').eq_ignore_ascii_case(name);
        (is_typo && is_absent()).then(|| format!("the variable is `{variable}`, so `{name}` is taken for a constant"))
    };
    integrand.nodes().take(1000).filter_map(warning).collect()
}

/// A warning for each function that is not built in, unless it is as plain a one as `f(x)`.
fn unknown_functions(tree: &Tree, is_unknown: impl Fn(&str) -> bool) -> Vec<String> {
    let declarations = Declarations::in_force();
    let warning = |node: &Tree| {
        let Tree::Call(name, args) = node else { return None };
        let is_letter = args.len() == 1 && names::is_letter(name);
        let signal = typos::signal(name).filter(|_| is_letter);
        // `max` and `min` take more arguments in pairs.
        let arity = if matches!(name.as_str(), "max" | "min") { args.len().min(2) } else { args.len() };
        let is_defined = declarations.get(name, arity).is_some() || declarations.defined.contains(name);
        let is_plain = is_letter && matches!(args[0], Tree::Name(_)) && name != "delta";
        if Function::from_name(name).is_some() || is_defined || is_plain || !is_unknown(name) {
            return None;
        }
        if let Some(declared) =
            declarations.notations.iter().find(|own| Spelling::name_in(&own.call) == name).filter(|_| !is_letter)
        {
            let usual = declared.call.replace('?', "");
            return Some(format!("`{name}` with these arguments is not built in; the one that is, is `{usual}`"));
        }
        let product = is_letter.then(|| format!("for a product write `{name}*(...)`"));
        let remedies = product.or_else(|| what_else(name)).into_iter().chain(signal.map(String::from));
        let remedies: String = remedies.map(|remedy| format!("; {remedy}")).collect();
        Some(format!("`{name}` is read as a function that is not built in{remedies}"))
    };
    tree.nodes().filter_map(warning).take(100).collect()
}
