//! A whole problem: its expression, its facts, and how an integrand given alone becomes an integral.

use super::{Dialect, Read, fault, names, read_part};
use crate::syntax::{Operator, Tree};

/// An expression with all that its text says besides.
pub struct Problem {
    pub tree: Tree,
    /// Single comparisons, and calls of `integer`.
    pub facts: Vec<Tree>,
    /// Warnings of what may have been meant otherwise.
    pub warnings: Vec<String>,
}

impl Problem {
    /// Reads a line as a user gives it.
    pub fn read(text: &str) -> Read<Problem> {
        read_part(text)?.completed(text)
    }

    /// Reads an integral that is given in parts: the integrand, and then the variable and any bounds.
    pub fn integral(integrand: &str, others: &[&str]) -> Read<Problem> {
        let mut problem = read_part(integrand)?;
        let others = problem.read_others(others)?;
        problem.tree = integral(problem.tree, others)?;
        problem.completed(integrand)
    }

    /// Reads an integrand, or an expression that holds its integrals already. Bounds go to those that have none.
    pub fn as_meant(text: &str, variable: Option<&str>, bounds: &[&str]) -> Read<Problem> {
        let mut problem = read_part(text)?;
        let variable = problem.read_others(variable.as_slice())?.pop();
        let bounds = problem.read_others(bounds)?;
        let (mut integrals, mut outside) = (Vec::new(), Vec::new());
        outermost_integrals(&mut problem.tree, &mut integrals, &mut outside);
        integrals.retain(|args| variable.as_ref().is_none_or(|own| args[1] == *own && !outside.contains(own)));
        integrals.retain(|args| bounds.is_empty() || (args.len() == 2 && !outside.contains(&args[1])));
        if integrals.is_empty() {
            let tree = names::resolve_capital_e(problem.tree.clone(), text);
            let customary = || names::customary_variable(&tree, |first| format!("`--var {first}`"));
            let variable = variable.map_or_else(customary, Ok).or_else(|message| fault(0, message))?;
            problem.tree = integral(problem.tree, [vec![variable], bounds].concat())?;
        } else {
            integrals.into_iter().for_each(|args| args.extend_from_slice(&bounds));
            if outside.contains(&Tree::Name("x".into())) {
                let warning = "the expression holds an integral, so it is taken as it is; `--var x` integrates it";
                problem.warnings.push(warning.into());
            }
        }
        problem.completed(text)
    }

    fn read_others(&mut self, texts: &[&str]) -> Read<Vec<Tree>> {
        let read = |text: &&str| {
            let part = read_part(text).or_else(|error| fault(0, format!("in `{text}`: {error}")))?;
            self.facts.extend(part.facts);
            self.warnings.extend(part.warnings);
            Ok(part.tree)
        };
        texts.iter().map(read).collect()
    }

    /// The last steps, which need the whole expression.
    fn completed(mut self, text: &str) -> Read<Problem> {
        if names::has_stray_infinity(&self.tree) {
            let offset = ["oo", "∞", "inf", "Inf"].into_iter().find_map(|spelling| text.find(spelling));
            let message = "infinity is not a number; `oo` and `-oo` may only be bounds of an integral";
            return fault(offset.unwrap_or(0), message);
        }
        let capital = Tree::Name("E".into());
        if !self.tree.holds(&capital) {
            return Ok(self);
        }
        let count = |is_counted: &dyn Fn(&Tree) -> bool| self.tree.nodes().filter(|node| is_counted(node)).count();
        let is_exponential = |node: &Tree| {
            matches!(node.children(), [base, power] if *base == capital && !matches!(power, Tree::Number(_)))
                && matches!(node, Tree::Operation(Operator::Power, _))
        };
        let stands_alone = count(&|node| *node == capital) > count(&is_exponential);
        self.tree = names::resolve_capital_e(self.tree, text);
        if stands_alone && !self.tree.holds(&capital) && !text.contains('[') {
            self.warnings.push("`E` is read as Euler's number here; give a parameter another name".into());
        }
        Ok(self)
    }

    /// The problem as a line of a file would give it.
    pub fn line(&self) -> String {
        let facts: Vec<String> = self.facts.iter().map(Tree::to_string).collect();
        if facts.is_empty() { self.tree.to_string() } else { format!("{} given {}", self.tree, facts.join(", ")) }
    }
}

fn integral(integrand: Tree, others: Vec<Tree>) -> Read<Tree> {
    names::call("integrate", [integrand].into_iter().chain(others).collect(), Dialect::Typed, 0)
}

/// Finds the arguments of the integrals that lie in no other, and the names outside them.
fn outermost_integrals<'t>(tree: &'t mut Tree, integrals: &mut Vec<&'t mut Vec<Tree>>, outside: &mut Vec<Tree>) {
    match tree {
        Tree::Name(name) => outside.push(Tree::Name(name.clone())),
        Tree::Call(name, args) => match name.as_str() {
            "int" => integrals.push(args),
            // The variable of a derivative is only named.
            "diff" => outermost_integrals(&mut args[0], integrals, outside),
            _ => args.iter_mut().for_each(|arg| outermost_integrals(arg, integrals, outside)),
        },
        _ => tree.children_mut().iter_mut().for_each(|child| outermost_integrals(child, integrals, outside)),
    }
}
