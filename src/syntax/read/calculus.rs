//! Integrals and derivatives in each notation: `∫ ... dx`, ranges, several variables, and options.

use super::parser::Parser;
use super::token::Kind;
use super::{Dialect, MAX_NESTING, Read, fault, names, too_deep};
use crate::syntax::{Operator, Tree};
use crate::term::budget;

/// The letters that, after the variable of a derivative, are its order and not a second variable.
const ORDERS: [&str; 6] = ["j", "k", "m", "n", "p", "N"];

/// Mathematica's options that change nothing in a result.
const IDLE_OPTIONS: [&str; 2] = ["GenerateConditions", "GeneratedParameters"];

impl Parser<'_> {
    /// The arguments of `integrate` or `diff`. A variable with its bounds, as `(x, 0, 1)` or `x = 0..1`, is a list.
    pub fn calculus_arguments(&mut self) -> Read<Vec<Tree>> {
        let mut args = vec![self.sum()?];
        while self.take(Kind::Comma) {
            match (self.peek(), self.token(1).kind) {
                (Kind::Name(option), Kind::Arrow) => self.option(option)?,
                (Kind::Name(variable), Kind::Relation(Operator::Equal)) => args.push(self.range(variable)?),
                (Kind::Open(_), _) if args.len() == 1 || self.at_list() => {
                    args.push(Tree::call("list", self.arguments(Self::sum)?));
                }
                _ => args.push(self.sum()?),
            }
        }
        Ok(args)
    }

    fn at_list(&self) -> bool {
        matches!((self.token(1).kind, self.token(2).kind), (Kind::Name(_), Kind::Comma))
    }

    fn option(&mut self, name: &str) -> Read<()> {
        if name != "Assumptions" && !IDLE_OPTIONS.contains(&name) {
            return fault(self.offset(), format!("the option `{name}` is not supported; only `Assumptions` is"));
        }
        self.advance();
        self.advance();
        if name == "Assumptions" { self.fact_list() } else { self.sum().map(drop) }
    }

    /// Maple's `x = 0..1`.
    fn range(&mut self, variable: &str) -> Read<Tree> {
        let start = self.offset();
        self.advance();
        self.advance();
        let lower = self.sum()?;
        if !self.take(Kind::Dots) {
            return fault(start, "write bounds as `integrate(f, x, 0, 1)`, and facts after `given`");
        }
        Ok(Tree::call("list", [Tree::Name(variable.into()), lower, self.sum()?]))
    }

    /// The integral or derivative with these arguments, as one call for each variable.
    pub fn calculus(&mut self, written: &str, mut args: Vec<Tree>, start: usize) -> Read<Tree> {
        let is_integral = names::function(written, self.dialect) == Some("int");
        let mut rest = args.split_off(1);
        let mut tree = args.remove(0);
        if rest.is_empty() {
            let variable = names::customary_variable(&tree, |first| format!("`{written}(..., {first})`"));
            rest.push(variable.or_else(|message| fault(start, message))?);
        }
        let mut groups = if is_integral { ranges(&tree, rest) } else { self.orders(&tree, rest) };
        if groups.len() + self.depth > MAX_NESTING {
            return too_deep(start);
        }
        budget::reach(groups.len() + self.depth);
        // Mathematica names the outermost variable first, and the others the innermost.
        if is_integral && self.dialect == Dialect::Mathematica {
            groups.reverse();
        }
        for (index, group) in groups.iter().enumerate().filter(|_| is_integral) {
            let mut inner = groups[..index].iter().filter(|inner| inner.len() == 3).map(|inner| &inner[0]);
            if let Some(variable) = inner.find(|variable| group.iter().skip(1).any(|bound| bound.holds(variable))) {
                let order = if self.dialect == Dialect::Mathematica { "last" } else { "first" };
                self.warnings.push(format!("an outer bound holds `{variable}`; the innermost range comes {order}"));
            }
        }
        for group in groups {
            tree = names::call(written, [tree].into_iter().chain(group).collect(), self.dialect, start)?;
        }
        Ok(tree)
    }

    /// Each variable of a derivative, with its order if it has one.
    fn orders(&mut self, body: &Tree, args: Vec<Tree>) -> Vec<Vec<Tree>> {
        let (mut groups, mut takes_order) = (Vec::<Vec<Tree>>::new(), false);
        for arg in args {
            match (arg, groups.last_mut().filter(|_| takes_order)) {
                (Tree::Call(name, items), _) if name == "list" => {
                    groups.push(items);
                    takes_order = false;
                }
                (arg, Some(group)) if self.is_order(&arg, &group[0]) => {
                    if matches!(arg, Tree::Name(_)) && body.holds(&arg) {
                        let remedy = format!("for a second variable write `diff(diff(f, {}), {arg})`", group[0]);
                        self.warnings.push(format!("`{arg}` is read as the order of the derivative; {remedy}"));
                    }
                    group.push(arg);
                    takes_order = false;
                }
                (arg, _) => {
                    groups.push(vec![arg]);
                    takes_order = true;
                }
            }
        }
        groups
    }

    fn is_order(&self, arg: &Tree, variable: &Tree) -> bool {
        let Tree::Name(name) = arg else { return true };
        self.dialect != Dialect::Mathematica && arg != variable && ORDERS.contains(&name.as_str())
    }

    /// `∫ f dx`, with bounds as `∫_a^b`.
    pub fn integral(&mut self) -> Read<Tree> {
        let start = self.offset();
        self.advance();
        let (mut lower, mut upper) = (None, None);
        loop {
            let (bound, figures) = match self.peek() {
                Kind::Underscore if lower.is_none() => (&mut lower, None),
                Kind::Subscript(figures) if lower.is_none() => (&mut lower, Some(figures)),
                Kind::Caret if upper.is_none() => (&mut upper, None),
                Kind::Superscript(figures) if upper.is_none() => (&mut upper, Some(figures)),
                _ => break,
            };
            self.advance();
            *bound = Some(figures.map_or_else(|| self.script(), |figures| Ok(Tree::integer(figures)))?);
        }
        if lower.is_some() != upper.is_some() {
            return fault(start, "this integral has only one bound; give both, as in `∫_0^1`");
        }
        self.take(Kind::Times);
        let is_bare = matches!(self.peek(), Kind::Differential(_));
        let integrand = if is_bare { Tree::integer(1) } else { self.sum()? };
        let Kind::Differential(variable) = self.peek() else {
            return fault(start, "this integral does not end in a differential; add one such as `dx`");
        };
        self.advance();
        if is_bare && self.at_juxtaposed_factor() {
            return fault(self.offset(), format!("write the integrand before `d{variable}`"));
        }
        let args = [integrand, Tree::Name(variable.into())].into_iter().chain(lower).chain(upper);
        names::call("integrate", args.collect(), self.dialect, start)
    }
}

/// Each variable of an integral, with its bounds if it has them.
fn ranges(integrand: &Tree, args: Vec<Tree>) -> Vec<Vec<Tree>> {
    let is_list = |arg: &Tree| matches!(arg, Tree::Call(name, _) if name == "list");
    let is_name = |arg: &Tree| matches!(arg, Tree::Name(_));
    // `integrate(f, a, b)` may mean bounds, so two names are variables only if `f` holds them.
    let are_variables = args.len() == 2 && args.iter().all(|arg| is_name(arg) && integrand.holds(arg));
    if are_variables || (args.iter().any(is_list) && args.iter().all(|arg| is_list(arg) || is_name(arg))) {
        args.into_iter().map(|arg| if is_list(&arg) { arg.children().to_vec() } else { vec![arg] }).collect()
    } else if args.len().is_multiple_of(3) {
        args.chunks(3).map(<[Tree]>::to_vec).collect()
    } else {
        vec![args]
    }
}
