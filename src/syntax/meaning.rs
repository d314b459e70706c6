//! From a formula as it is written to the term that it means: real roots, cases, and other systems' names.

use super::{Operator, Tree};
use crate::term::{Constant, Family, Function, Number, Sign, Term, Terms};

/// Which roots of odd degree are the real ones, as against the principal ones.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum RealRoots {
    None,
    /// Those written with a root's sign or name, such as `cbrt(x)`.
    #[default]
    Spelt,
    /// Powers such as `x^(1/3)` too.
    All,
}

/// The conventions by which trees become terms, and what following them has met.
#[derive(Default)]
pub struct Meaning<'a> {
    real_roots: RealRoots,
    /// The user's functions with their numbers of arguments, which mean nothing else.
    own_functions: &'a [(String, usize)],
    /// The variables of the integrals and derivatives around the part in hand.
    variables: Vec<Term>,
    /// Radicands that are positive wherever the formula is real.
    positive: Terms,
    /// The radicands whose real root may differ from the principal one.
    pub radicands: Terms,
}

impl Tree {
    /// The term in normal form; `None` if the tree has a hole or a condition.
    pub fn to_term(&self) -> Option<Term> {
        Meaning::default().of_part(self)
    }
}

impl<'a> Meaning<'a> {
    pub fn new(real_roots: RealRoots, own_functions: &'a [(String, usize)]) -> Meaning<'a> {
        Meaning { real_roots, own_functions, ..Meaning::default() }
    }

    /// The term of a whole problem. Beside `sqrt(x)` or `log(x)`, the real root of `x` is the principal one.
    pub fn of(&mut self, tree: &Tree) -> Option<Term> {
        let term = self.of_part(tree)?;
        if self.radicands.is_empty() {
            return Some(term);
        }
        term.walk(|part| {
            let argument = part.as_call(Function::Log).map(|args| args[0]).or(is_even_root(part).then(|| part.base()));
            self.positive.extend(argument);
            // Bounds may lead where the integrand is complex.
            part.bound_symbol().is_none()
        });
        self.radicands.clear();
        self.of_part(tree)
    }

    fn of_part(&mut self, tree: &Tree) -> Option<Term> {
        let outer = self.variables.len();
        match tree {
            Tree::Call(name, cases) if name == Tree::CASES && cases.iter().all(is_case) => return self.cases(cases),
            Tree::Call(name, args) if let ("int" | "diff", [_, Tree::Name(x), ..]) = (name.as_str(), &args[..]) => {
                self.variables.push(Term::symbol(x));
            }
            _ => {}
        }
        let mut parts = Terms::new();
        for child in tree.children() {
            parts.push(self.of_part(child)?);
        }
        self.variables.truncate(outer);
        Some(match (tree, &parts[..]) {
            (Tree::Number(number), _) => Term::of_number(number),
            (Tree::Name(name), _) => Constant::from_name(name).map_or_else(|| Term::symbol(name), Term::constant),
            (Tree::Operation(Operator::Add, _), terms) => Term::sum_of(terms),
            (Tree::Operation(Operator::Multiply, _), factors) => Term::product_of(factors),
            (Tree::Operation(Operator::Negate, _), [operand]) => -*operand,
            (Tree::Operation(Operator::Power, _), &[base, exponent]) => {
                self.power(base, exponent, self.real_roots == RealRoots::All)
            }
            (Tree::Call(name, _), args) => match Function::from_name(name) {
                Some(function) => Term::call(function, args),
                None => self.borrowed(name, args).unwrap_or_else(|| Term::named(name, args)),
            },
            _ => return None,
        })
    }

    /// Each value times a factor that is 1 where its condition is the first to hold, and 0 elsewhere.
    fn cases(&mut self, cases: &[Tree]) -> Option<Term> {
        let (mut sum, mut remaining) = (Term::integer(0), Term::integer(1));
        for case in cases {
            let [value, condition] = case.children() else { return None };
            let [holds, fails] = self.indicators(condition)?;
            // A value need not be defined where it is not taken.
            if !(remaining * holds).is_zero() {
                sum = sum + self.of_part(value)? * remaining * holds;
            }
            remaining = remaining * fails;
        }
        Some(sum)
    }

    /// The factors that are 1 where a condition holds, and where it fails.
    fn indicators(&mut self, condition: &Tree) -> Option<[Term; 2]> {
        let (zero, one) = (Term::integer(0), Term::integer(1));
        let turned = |[holds, fails]: [Term; 2]| [fails, holds];
        let both = |first: [Term; 2], second: [Term; 2]| [first[0] * second[0], first[1] + first[0] * second[1]];
        let (operator, parts) = match condition {
            Tree::Name(truth) => return Some(if truth == "True" { [one, zero] } else { [zero, one] }),
            Tree::Operation(operator, parts) => (*operator, &parts[..]),
            _ => return None,
        };
        match (operator, parts) {
            (Operator::Not, [part]) => self.indicators(part).map(turned),
            (Operator::And, _) => {
                parts.iter().try_fold([one, zero], |all, part| Some(both(all, self.indicators(part)?)))
            }
            (Operator::Or, _) => {
                let none = |all, part| Some(both(all, turned(self.indicators(part)?)));
                parts.iter().try_fold([one, zero], none).map(turned)
            }
            (_, [left, right]) => {
                let excess = (self.of_part(left)? - self.of_part(right)?).distributed();
                let [above, below] = [excess, (-excess).distributed()].map(|u| self.positive_and_not(u));
                let equal = if self.is_zero_only_at_points(excess) {
                    [zero, one]
                } else {
                    [above[1] * below[1], above[0] + below[0]]
                };
                Some(match operator {
                    Operator::Greater => above,
                    Operator::GreaterOrEqual => turned(below),
                    Operator::Less => below,
                    Operator::LessOrEqual => turned(above),
                    Operator::Equal => equal,
                    _ => turned(equal),
                })
            }
            _ => None,
        }
    }

    /// The factors that are 1 where `u > 0`, and where `u <= 0`. A step is 1/2 at its edge. That does not count at
    /// single points along a variable, but for parameters, or along a whole interval, it does.
    fn positive_and_not(&self, u: Term) -> [Term; 2] {
        if self.is_zero_only_at_points(u) {
            return [u, (-u).distributed()].map(|u| Term::named("heaviside", &[u]));
        }
        let is_positive = Term::named("max", &[u.apply(Function::Sign), Term::integer(0)]);
        [is_positive, -is_positive + 1]
    }

    /// Whether `u` varies, and is analytic or has one term that varies, a modulus or the like of something analytic.
    fn is_zero_only_at_points(&self, u: Term) -> bool {
        if self.may_vanish_with_parameters(u) {
            return false;
        }
        let entire = Function::bits_of(|own| matches!(own.family(), Family::Circular | Family::Hyperbolic));
        let is_analytic = |part: &Term| part.functions() & !(entire | Function::GENERAL_POWER_BIT) == 0;
        let mut varying = u.terms().iter().flat_map(Term::factors).filter(|factor| self.varies(**factor));
        match (varying.next().map(|only| only.base()), varying.next()) {
            (Some(only), None) if !matches!(only.function(), None | Some(Function::Floor | Function::Sign)) => {
                only.args().iter().all(is_analytic)
            }
            (Some(only), None) => is_analytic(&only),
            (first, _) => first.is_some() && u.terms().iter().filter(|term| self.varies(**term)).all(is_analytic),
        }
    }

    /// Whether some value of the parameters may make `u` zero throughout, as for `a*x - x` and `sin(a*x)`.
    fn may_vanish_with_parameters(&self, u: Term) -> bool {
        let is_free = |part: Term| part.has_symbols() && !self.varies(part) && part.sign().is_none();
        let may_be_zero = |factor: &Term| is_free(factor.base()) && factor.exponent().sign() != Some(Sign::Negative);
        let shape = |term: &Term| Term::product(term.factors().iter().copied().filter(|&factor| self.varies(factor)));
        let stands = |term: &Term| {
            !term.factors().iter().any(may_be_zero)
                && u.terms().iter().all(|other| other == term || shape(other) != shape(term))
        };
        let parameters = u.symbols().into_iter().filter(|&symbol| is_free(symbol));
        let at_zero = parameters.fold(u, |u, parameter| u.substitute(parameter, Term::integer(0)));
        at_zero.is_zero() || !u.terms().iter().any(stands)
    }

    fn varies(&self, term: Term) -> bool {
        self.variables.iter().any(|&x| !term.is_free_of(x))
    }

    /// What another system's function stands for.
    fn borrowed(&mut self, name: &str, args: &[Term]) -> Option<Term> {
        let is_real = self.real_roots != RealRoots::None;
        Some(match (name, args) {
            _ if self.own_functions.iter().any(|(own, arity)| own == name && *arity == args.len()) => return None,
            ("cbrt", &[u]) => self.power(u, Term::ratio(1, 3), is_real),
            ("surd" | "Surd" | "real_root" | "nthroot", &[u, n]) => self.power(u, n.recip(), is_real),
            ("Heaviside" | "HeavisideTheta" | "unit_step", &[u]) => Term::named("heaviside", &[u]),
            ("Heaviside", &[u, edge]) if edge == Term::ratio(1, 2) => Term::named("heaviside", &[u]),
            ("UnitStep", &[u]) => self.positive_and_not((-u).distributed())[1],
            ("Dirac" | "DiracDelta", &[u]) => Term::named("dirac", &[u]),
            ("ceiling" | "Ceiling", &[u]) => Term::named("ceil", &[u]),
            ("frac", &[u]) => u - u.apply(Function::Floor),
            ("max" | "Max" | "min" | "Min", [first, rest @ ..]) if !rest.is_empty() => {
                rest.iter().fold(*first, |so_far, &next| Term::named(&name.to_ascii_lowercase(), &[so_far, next]))
            }
            ("S" | "Integer" | "Float" | "sympify", &[u]) if u.as_number().is_some() => u,
            _ => return None,
        })
    }

    /// The real root of odd degree is `sign(u)*abs(u)^(1/n)`.
    fn power(&mut self, base: Term, exponent: Term, is_real: bool) -> Term {
        let principal = base.pow(exponent);
        let is_odd_root = |power: &&Number| !power.is_integer() && !power.denominator().is_even();
        let Some(power) = exponent.as_number().filter(|power| is_real && is_odd_root(power)) else { return principal };
        let size = base.apply(Function::Abs);
        if size == base
            || is_sum_of_even_roots(base)
            || base.functions() & Function::IMAGINARY_BIT != 0
            || self.positive.contains(&base)
        {
            return principal;
        }
        self.radicands.extend((!self.radicands.contains(&base)).then_some(base));
        let sign = if power.numerator().is_even() { Term::integer(1) } else { base.apply(Function::Sign) };
        sign * size.pow(exponent)
    }
}

fn is_case(tree: &Tree) -> bool {
    matches!(tree, Tree::Call(name, parts) if name == "list" && parts.len() == 2)
}

fn is_even_root(term: Term) -> bool {
    term.exponent().as_number().is_some_and(|power| power.denominator().is_even())
}

/// A sum such as `1 + sqrt(x)`, which is positive wherever it is real.
fn is_sum_of_even_roots(sum: Term) -> bool {
    let is_positive = |factor: &Term| is_even_root(*factor) || factor.sign() == Some(Sign::Positive);
    sum.terms().iter().all(|term| term.coefficient().is_positive() && term.symbolic_factors().iter().all(is_positive))
}
