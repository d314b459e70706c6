//! The many names of functions and constants, and the checks on a call.

use super::{Dialect, Read, fault};
use crate::syntax::{Operator, Tree, greek, infix};
use crate::term::{Constant, Function};

/// Functions that are read as a formula in other functions.
const ABBREVIATIONS: [&str; 5] = ["cbrt", "log2", "log10", "pow", "rational"];

/// The name that a Greek letter is read as.
pub fn greek_name(letter: char) -> Option<&'static str> {
    greek::LETTERS.iter().find_map(|&(name, own)| (own == letter).then_some(name)).or(match letter {
        'ϕ' => Some("phi"),
        'ϵ' => Some("epsilon"),
        'ϑ' => Some("theta"),
        'µ' => Some("mu"),
        'ℯ' | 'ⅇ' => Some("e"),
        'ⅈ' => Some("I"),
        'ⅆ' => Some("d"),
        'ℤ' => Some("Integers"),
        'ℝ' => Some("Reals"),
        _ => None,
    })
}

/// The letter that Mathematica writes as `\[Alpha]` at the start of `text`, and the length of that.
pub fn mathematica_letter(text: &str) -> Option<(&'static str, usize)> {
    let inside = text.strip_prefix(r"\[")?;
    let mut names =
        greek::LETTERS.iter().map(|(name, _)| (*name, *name)).chain([("Infinity", "oo"), ("Element", "in")]);
    names.find_map(|(theirs, ours)| {
        let (written, rest) = inside.split_at_checked(theirs.len())?;
        (written.eq_ignore_ascii_case(theirs) && rest.starts_with(']')).then_some((ours, theirs.len() + 3))
    })
}

/// The constant that Maxima writes as `%name`.
pub fn maxima_constant(name: &str) -> Option<&'static str> {
    [("e", "e"), ("pi", "pi"), ("i", "I"), ("gamma", "euler_gamma"), ("catalan", "catalan")]
        .into_iter()
        .find_map(|(theirs, ours)| (theirs == name).then_some(ours))
}

/// A symbol or a constant, under its usual name.
pub fn symbol(name: &str, dialect: Dialect) -> Tree {
    Tree::Name(match name {
        _ if dialect == Dialect::Rule => name.into(),
        "S.Half" => return Tree::integer(1).over(Tree::integer(2)),
        "S.One" => return Tree::integer(1),
        "EulerGamma" | "S.EulerGamma" => "euler_gamma".into(),
        "Catalan" | "S.Catalan" => "catalan".into(),
        "Pi" | "PI" => "pi".into(),
        "inf" | "Inf" | "infinity" | "Infinity" => "oo".into(),
        "minf" => return Tree::Name("oo".into()).negated(),
        _ => name.into(),
    })
}

/// The usual name of the known function that `name` stands for.
pub fn function(name: &str, dialect: Dialect) -> Option<&'static str> {
    if let Some(function) = Function::from_name(name) {
        return Some(function.name());
    }
    match (name, dialect) {
        ("ln", _) => Some("log"),
        ("integrate", _) => Some("int"),
        ("D", Dialect::Mathematica) => Some("diff"),
        (_, Dialect::Rule) => None,
        _ if name.len() == 1 => None,
        _ => synonym(&name.to_ascii_lowercase()),
    }
}

fn synonym(name: &str) -> Option<&'static str> {
    let own = match name {
        "ln" => "log",
        "tg" => "tan",
        "ctg" | "cotg" | "cotan" => "cot",
        "cosec" => "csc",
        "cosech" => "csch",
        "sgn" | "signum" => "sign",
        "integrate" | "integral" => "int",
        "derivative" => "diff",
        "arctan2" => "atan2",
        "cuberoot" => "cbrt",
        _ => name,
    };
    let inverse = || {
        let direct = ["arc", "arg", "ar"].into_iter().filter_map(|prefix| name.strip_prefix(prefix));
        direct.filter(|rest| rest.len() <= 6).find_map(|rest| inverse(synonym(rest)?))
    };
    let built_in = Function::from_name(own).map(Function::name);
    built_in.or_else(|| ABBREVIATIONS.into_iter().find(|known| *known == own)).or_else(inverse)
}

/// The inverse of a circular or hyperbolic function.
pub fn inverse(name: &str) -> Option<&'static str> {
    Function::from_name(name)?.reciprocal()?;
    Function::from_name(&format!("a{name}")).map(Function::name)
}

/// Whether the known function `name` may be written without brackets, as in `sin x`.
pub fn is_unary(name: &str) -> bool {
    Function::from_name(name).map_or(!matches!(name, "pow" | "rational"), |function| function.arities() == [1])
}

/// Whether `name` looks like a quantity rather than a function: `a`, `b1`, `x_0`, `alpha`, `pi`.
pub fn is_letter(name: &str) -> bool {
    let name = name.trim_start_matches('_');
    let stem = name.split(|c: char| c == '_' || c.is_ascii_digit()).next().unwrap_or(name);
    stem.len() == 1 || greek::letter(stem).is_some() || matches!(stem, "oo" | "Pi")
}

/// For a name that is a function run together with its neighbours (`sinx`, `xsin`), what was probably meant.
pub fn run_together(name: &str, is_called: bool) -> Option<String> {
    if name.len() < 3 || name.len() > 12 {
        return None;
    }
    let known = |part: &str| function(part, Dialect::Typed).is_some_and(is_unary);
    let is_short = |part: &str| {
        let letters = part.trim_start_matches(|c: char| c.is_ascii_digit());
        letters.len() <= 1 || greek::letter(letters).is_some()
    };
    (0..=1).flat_map(|start| (start + 2..=name.len()).rev().map(move |end| (start, end))).find_map(|(start, end)| {
        let (factor, middle, argument) = (&name[..start], &name[start..end], &name[end..]);
        let times = if factor.is_empty() { "" } else { "*" };
        match (known(middle), argument) {
            (true, "") if is_called => Some(format!("{factor}{times}{middle}(...)")),
            (true, "2" | "3" | "4") if is_called => Some(format!("{factor}{times}{middle}(...)^{argument}")),
            (true, _) if !argument.is_empty() && (!is_called || argument.ends_with('x')) && is_short(argument) => {
                Some(format!("{factor}{times}{middle}({argument})"))
            }
            (true, _) if is_short(argument.get(..1)?) && (2..argument.len()).any(|to| known(&argument[1..=to])) => {
                Some(format!("{factor}{times}{middle}({})*...", &argument[..1]))
            }
            _ => None,
        }
    })
}

/// A call of the function `name`, checked if the function is a known one.
pub fn call(name: &str, mut args: Vec<Tree>, dialect: Dialect, offset: usize) -> Read<Tree> {
    let Some(own) = function(name, dialect) else { return Ok(Tree::call(name, args)) };
    let Some(function) = Function::from_name(own) else { return abbreviation(own, args, offset) };
    if dialect == Dialect::Mathematica && args.len() == 2 {
        match function {
            Function::Log => return Ok(logarithm(args.swap_remove(1), args.swap_remove(0))),
            Function::Atan => return Ok(Tree::call("atan2", [args.swap_remove(1), args.swap_remove(0)])),
            _ => {}
        }
    }
    if !function.arities().is_empty() && !function.arities().contains(&args.len()) {
        return fault(offset, wrong_arity(name, function, args.len()));
    }
    if dialect != Dialect::Rule {
        let variable = match function {
            Function::Substitute | Function::Branch | Function::List => {
                return fault(offset, format!("`{name}` is reserved for rule files; use another name"));
            }
            Function::Integral | Function::Derivative => Some(&args[1]),
            Function::RootSum => Some(&args[2]),
            _ => None,
        };
        if let Some(variable) = variable.filter(|variable| !is_symbol(variable)) {
            return fault(offset, format!("the variable of `{name}` must be a name such as `x`, not `{variable}`"));
        }
    }
    Ok(Tree::call(own, args))
}

fn is_symbol(tree: &Tree) -> bool {
    matches!(tree, Tree::Name(name) if Constant::from_name(name).is_none())
}

fn wrong_arity(name: &str, function: Function, given: usize) -> String {
    let counts: Vec<String> = function.arities().iter().map(usize::to_string).collect();
    let usage = match function {
        Function::Integral => format!("write `{name}(f, x)` or `{name}(f, x, lower, upper)`"),
        Function::Derivative => format!("write `{name}(f, x)` or `{name}(f, x, n)`"),
        Function::Log if given == 2 => "write the logarithm of `u` to base `b` as `log(u)/log(b)`".into(),
        Function::Atan | Function::Atan2 => "write `atan(u)` or `atan2(y, x)`".into(),
        Function::RootSum => "write `rootsum(p, body, t)`".into(),
        _ => "check the commas and brackets".into(),
    };
    let plural = if counts == ["1"] { "" } else { "s" };
    format!("`{name}` takes {} argument{plural}, not {given}; {usage}", counts.join(" or "))
}

fn abbreviation(name: &str, args: Vec<Tree>, offset: usize) -> Read<Tree> {
    let mut args = args.into_iter();
    Ok(match (name, args.next(), args.next(), args.next()) {
        ("cbrt", Some(u), None, _) => root(u, 3),
        ("log2", Some(u), None, _) => logarithm(u, Tree::integer(2)),
        ("log10", Some(u), None, _) => logarithm(u, Tree::integer(10)),
        ("pow", Some(base), Some(exponent), None) => base.raised(exponent),
        ("rational", Some(numerator), Some(denominator), None) => numerator.over(denominator),
        _ if is_unary(name) => return fault(offset, format!("`{name}` takes 1 argument")),
        _ => return fault(offset, format!("`{name}` takes 2 arguments")),
    })
}

pub fn logarithm(argument: Tree, base: Tree) -> Tree {
    Tree::call("log", [argument]).over(Tree::call("log", [base]))
}

pub fn root(radicand: Tree, degree: i64) -> Tree {
    if degree == 3 {
        Tree::call("cbrt", [radicand])
    } else {
        radicand.raised(Tree::integer(1).over(Tree::integer(degree)))
    }
}

/// The only symbol, or else `x`. Failing that, a message, in which `naming` shows how to name a variable.
pub fn customary_variable(tree: &Tree, naming: impl Fn(&str) -> String) -> Result<Tree, String> {
    let symbols: Vec<String> = tree.to_term().iter().flat_map(|term| term.symbols()).map(infix).collect();
    match &symbols[..] {
        // `ax` is more likely a typo, which is warned of, than a variable.
        [only] if !only.ends_with('x') => Ok(Tree::Name(only.clone())),
        [first, _, ..] if !symbols.iter().any(|symbol| symbol == "x") => Err(format!(
            "the expression has the symbols {}; say which is the variable, as with {}",
            symbols.join(", "),
            naming(first)
        )),
        _ => Ok(Tree::Name("x".into())),
    }
}

/// Whether `oo` occurs other than as a whole bound.
pub fn has_stray_infinity(tree: &Tree) -> bool {
    let is_infinity = |tree: &Tree| matches!(tree, Tree::Name(name) if name == "oo");
    let has_bounds = matches!(tree, Tree::Call(name, _) if name == "int");
    let is_bound = |index, part: &Tree| has_bounds && index >= 2 && is_infinity(part.as_negated().unwrap_or(part));
    let mut parts = tree.children().iter().enumerate();
    is_infinity(tree) || parts.any(|(index, part)| !is_bound(index, part) && has_stray_infinity(part))
}

/// `E` is a parameter like any other capital, but Euler's number where `text` shows that it is meant as in SymPy and
/// Mathematica: it is raised to a varying power, is a bound, or stands beside their notation.
pub fn resolve_capital_e(mut tree: Tree, text: &str) -> Tree {
    fn holds(tree: &Tree, is_sought: fn(&str) -> bool) -> bool {
        matches!(tree, Tree::Name(name) if is_sought(name))
            || tree.children().iter().any(|child| holds(child, is_sought))
    }
    fn is_used_as_number(tree: &Tree) -> bool {
        let here = match (tree, tree.children()) {
            (Tree::Operation(Operator::Power, _), [Tree::Name(base), exponent]) => {
                base == "E" && holds(exponent, |_| true)
            }
            (Tree::Call(name, _), [_, _, bounds @ ..]) if name == "int" => {
                bounds.iter().any(|bound| holds(bound, |name| name == "E"))
            }
            _ => false,
        };
        here || tree.children().iter().any(is_used_as_number)
    }
    fn is_variable(tree: &Tree) -> bool {
        let binds = matches!(tree, Tree::Call(name, _) if name == "int" || name == "diff");
        (binds && matches!(tree.children(), [_, Tree::Name(name), ..] if name == "E"))
            || tree.children().iter().any(is_variable)
    }
    fn rename(tree: &mut Tree) {
        match tree {
            Tree::Name(name) if name == "E" => name.make_ascii_lowercase(),
            Tree::Operation(_, children) | Tree::Call(_, children) => children.iter_mut().for_each(rename),
            _ => {}
        }
    }
    let is_pasted = || ["**", "[", "Abs", "Integra"].iter().any(|mark| text.contains(mark));
    if text.contains('E') && (is_pasted() || is_used_as_number(&tree)) && !is_variable(&tree) {
        rename(&mut tree);
    }
    tree
}
