//! Formulas as people type them: products without `*`, functions without brackets, bars and roots.
//!
//! Where two readings are in common use, the text is refused, and the message gives both.

use super::parser::Parser;
use super::token::Kind;
use super::{Dialect, Read, fault, names, warnings};
use crate::syntax::{Operator, Tree};

impl Parser<'_> {
    /// Whether another factor follows with no `*` before it.
    pub fn at_juxtaposed_factor(&self) -> bool {
        match self.peek() {
            _ if self.dialect == Dialect::Rule => false,
            Kind::Number(_) => self.token(1).kind == Kind::Caret && !matches!(self.token(-1).kind, Kind::Number(_)),
            Kind::Bar => !self.inside_bars,
            Kind::Name(_) | Kind::Factor(_) | Kind::Open(_) | Kind::Root(_) => true,
            Kind::Integral | Kind::Derivative(_) | Kind::Spelt(..) => true,
            _ => false,
        }
    }

    pub fn refuse_factor_after_divisor(&self) -> Read<()> {
        if self.dialect != Dialect::Mathematica && self.at_juxtaposed_factor() && self.peek() != Kind::Integral {
            let message = "a factor after a divisor is ambiguous, as in `1/2x`; write `1/(2*x)` or `(1/2)*x`";
            return fault(self.offset(), message);
        }
        Ok(())
    }

    /// `x^2y` is plainly a product, but `e^2x` and `x^-2y` are as often meant as one power.
    pub fn refuse_factor_after_exponent(&self, base: &Tree) -> Read<()> {
        let (last, next) = (self.token(-1), self.token(0));
        let touches = matches!(last.kind, Kind::Number(_)) && last.end == next.start && self.at_symbol();
        let is_exponential = || matches!(base, Tree::Number(_)) || *base == Tree::Name("e".into());
        if self.dialect == Dialect::Typed && touches && (is_exponential() || self.token(-2).kind == Kind::Minus) {
            let message = "a factor against an exponent is ambiguous, as in `e^2x`; write `e^(2*x)` or `e^2*x`";
            return fault(next.start, message);
        }
        Ok(())
    }

    fn at_symbol(&self) -> bool {
        matches!(self.peek(), Kind::Name(name) | Kind::Factor(name) if names::function(name, self.dialect).is_none())
    }

    pub fn user_operand(&mut self) -> Read<Tree> {
        let start = self.offset();
        match self.peek() {
            Kind::Number(digits) => self.number(digits),
            Kind::Open('⌊') => Ok(Tree::call("floor", [self.bracketed(Self::sum)?])),
            Kind::Open('⌈') => Ok(Tree::call("ceil", [self.bracketed(Self::sum)?])),
            Kind::Open(_) => self.bracketed(Self::sum),
            Kind::Name(name) => self.named(name),
            Kind::Factor(name) => {
                self.advance();
                Ok(names::symbol(name, self.dialect))
            }
            Kind::Spelt(place, number) => self.spelt(place, number),
            Kind::Bar => self.absolute_value(),
            Kind::Root(degree) => {
                self.advance();
                let radicand = self.nested(Self::user_operand)?;
                let is_number = matches!(radicand, Tree::Number(_));
                let touches = is_number && self.token(-1).end == self.offset() && self.at_symbol();
                let is_power = matches!(self.peek(), Kind::Caret | Kind::Superscript(_));
                if touches || (is_power && !matches!(self.token(-1).kind, Kind::Close(_))) {
                    return fault(start, "it is unclear how far this root reaches; write `sqrt(...)` with brackets");
                }
                Ok(names::root(radicand, degree))
            }
            Kind::Integral => self.integral(),
            Kind::Derivative(variable) => {
                self.advance();
                names::call("diff", vec![self.product()?, Tree::Name(variable.into())], self.dialect, start)
            }
            _ => self.missing_operand(),
        }
    }

    fn absolute_value(&mut self) -> Read<Tree> {
        let start = self.offset();
        self.advance();
        let outer = std::mem::replace(&mut self.inside_bars, true);
        let inside = self.sum()?;
        self.inside_bars = outer;
        if !self.take(Kind::Bar) {
            return fault(start, "this `|` is never closed; add a `|`, or write `abs(...)`");
        }
        if matches!(inside, Tree::Number(_)) && self.at_juxtaposed_factor() {
            return fault(start, "these bars can be paired in two ways; write `abs(...)`");
        }
        Ok(Tree::call("abs", [inside]))
    }

    fn named(&mut self, name: &str) -> Read<Tree> {
        let start = self.offset();
        self.advance();
        if let Some(function) = names::function(name, self.dialect) {
            return self.known_function(name, function, start);
        }
        if name == "Assuming" && self.peek() == Kind::Open('[') {
            return self.assuming();
        }
        if matches!(self.peek(), Kind::Open(_))
            && let Some(cases) = self.cases(name)?
        {
            return Ok(cases);
        }
        if let Some(base) = name.strip_prefix("log_") {
            let base = super::read_formula(base).or_else(|_| fault(start, "write this as `log(u)/log(base)`"))?;
            return Ok(names::logarithm(self.argument(name, start)?, base));
        }
        let is_called =
            self.peek() == Kind::Open('(') || (self.peek() == Kind::Open('[') && self.dialect == Dialect::Mathematica);
        let is_raised = matches!(self.peek(), Kind::Caret | Kind::Superscript(_));
        if let Some(meant) = names::run_together(name, is_called || self.at_juxtaposed_factor() || is_raised) {
            return fault(start, format!("`{name}` would be one name; write `{meant}`"));
        }
        if name.len() == 2 && name.ends_with('e') && self.peek() == Kind::Caret && name.starts_with(['x', 't']) {
            return fault(start, format!("`{name}` would be one name; write `{}*e^...`", &name[..1]));
        }
        let is_followed = self.at_symbol() || matches!(self.peek(), Kind::Number(_));
        if is_followed && self.dialect == Dialect::Typed && name.len() > 2 && !names::is_letter(name) {
            return fault(
                start,
                format!("`{name}` may be a function or a factor; write `{name}(...)` or `{name}*...`"),
            );
        }
        if !is_called {
            return Ok(names::symbol(name, self.dialect));
        }
        let mut args = self.arguments(Self::sum).or_else(|error| match warnings::what_else(name) {
            Some(remedy) => fault(start, format!("`{name}` is not built in; {remedy}")),
            _ => Err(error),
        })?;
        // Parameters are real, though Mathematica's facts are often about their real parts.
        if let ("Re", Dialect::Mathematica, [Tree::Name(own)]) = (name, self.dialect, &args[..])
            && own != "I"
        {
            return Ok(args.remove(0));
        }
        Ok(Tree::call(name, args))
    }

    fn known_function(&mut self, written: &str, function: &str, start: usize) -> Read<Tree> {
        let base = if function == "log" && self.take(Kind::Underscore) { Some(self.script()?) } else { None };
        let power = match self.peek() {
            Kind::Superscript(power) => {
                self.advance();
                Some(if power < 0 { Tree::integer(-power).negated() } else { Tree::integer(power) })
            }
            _ if self.take(Kind::Caret) => Some(self.script()?),
            _ => None,
        };
        let is_calculus = matches!(function, "int" | "diff");
        let args = match self.peek() {
            Kind::Open('(' | '[') if is_calculus => self.bracketed(Self::calculus_arguments)?,
            Kind::Open('(' | '[') => self.arguments(Self::sum)?,
            _ if names::is_unary(function) => vec![self.argument(written, start)?],
            _ => return fault(start, format!("`{written}` needs its arguments in brackets")),
        };
        if power.as_ref().and_then(Tree::as_negated) == Some(&Tree::integer(1)) {
            let Some(inverse) = names::inverse(function) else {
                return fault(start, format!("`{written}^-1` is ambiguous; write `1/{written}(...)` or the inverse"));
            };
            return names::call(inverse, args, self.dialect, start);
        }
        let mut value = if is_calculus {
            self.calculus(written, args, start)?
        } else {
            names::call(written, args, self.dialect, start)?
        };
        if let Some(base) = base {
            value = value.over(Tree::call("log", [base]));
        }
        Ok(match power {
            Some(power) => value.raised(power),
            None => value,
        })
    }

    /// A signed number, name or bracket after `^` or `_`, which does not take in what follows it.
    pub fn script(&mut self) -> Read<Tree> {
        let is_negative = self.take(Kind::Minus);
        let value = match self.peek() {
            Kind::Name(name) | Kind::Factor(name) => {
                self.advance();
                names::symbol(name, self.dialect)
            }
            _ => self.nested(Self::user_operand)?,
        };
        Ok(if is_negative { value.negated() } else { value })
    }

    /// The argument of a function of one variable. Without brackets it is a run of numbers and symbols.
    fn argument(&mut self, function: &str, start: usize) -> Read<Tree> {
        match self.peek() {
            Kind::Open('(' | '[' | '{') => return self.bracketed(Self::sum),
            Kind::Bar => return self.absolute_value(),
            Kind::Spelt(..) => return self.factor(),
            Kind::Number(_) | Kind::Name(_) | Kind::Factor(_) | Kind::Minus | Kind::Root(_) | Kind::Open(_) => {}
            _ => return fault(start, format!("`{function}` is a function; give it an argument, as `{function}(x)`")),
        }
        let mut factors = vec![self.factor()?];
        loop {
            let after_number = matches!(factors[..], [Tree::Number(_)]);
            match self.peek() {
                Kind::Open(_) | Kind::Root(_) if after_number => {}
                Kind::Name("e") if !after_number => break,
                _ if self.at_symbol() => {}
                _ => break,
            }
            factors.push(self.factor()?);
        }
        let (after, is_spaced) = (self.token(1).kind, self.token(-1).end < self.offset());
        let is_open_ended = match self.peek() {
            // `ln 2 * x` is clear enough; `sin 2*x` is not.
            Kind::Times if names::function(function, self.dialect) == Some("log") && is_spaced => false,
            Kind::Times => matches!(factors[..], [Tree::Number(_)]),
            Kind::Divide => {
                let is_symbol = matches!(after, Kind::Name(name) if names::function(name, self.dialect).is_none());
                matches!(after, Kind::Number(_)) || (is_symbol && after != self.token(-1).kind)
            }
            _ => false,
        };
        if is_open_ended {
            let message = format!("it is unclear where the argument of `{function}` ends; put it in brackets");
            return fault(self.offset(), message);
        }
        Ok(Tree::chain(Operator::Multiply, factors))
    }
}
