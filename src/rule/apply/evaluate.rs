//! Building the value of a template. There is none where it divides by zero or a word does not apply.

use super::{Run, with_unbound};
use crate::numeric;
use crate::rule::program::{Guard, Joint, Template};
use crate::rule::vocabulary::Meaning;
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term, Terms};

const MAX_ABBREVIATION_DEPTH: usize = 5_000;

impl<'a> Run<'a> {
    #[inline]
    pub fn value(&mut self, template: &'a Template) -> Option<Term> {
        match template {
            Template::Hole(slot) => self.bindings[*slot],
            Template::Number(number) => Some(Term::of_number(number)),
            _ => self.computed(template),
        }
    }

    fn computed(&mut self, template: &'a Template) -> Option<Term> {
        let mut args = Terms::new();
        let value = match template {
            Template::Hole(_) | Template::Number(_) => return self.value(template),
            Template::Constant(constant) => Term::constant(*constant),
            Template::Symbol(name) => Term::symbol(name),
            Template::Group(joint, operands) => joint.join(self.values(operands, &mut args)?),
            Template::Negate(operand) => -self.value(operand)?,
            Template::Power(pair) => power(self.value(&pair[0])?, self.value(&pair[1])?)?,
            Template::Call(function, operands) => {
                let args = self.values(operands, &mut args)?;
                self.call(*function, args)?
            }
            Template::Named(name, operands) => {
                let call = Term::named(name, self.values(operands, &mut args)?);
                self.host.define(call)
            }
            Template::Word(word, operands) => match word.meaning {
                Meaning::Value(compute) => compute(self.values(operands, &mut args)?)?,
                _ => return None,
            },
            Template::Abbreviation(index, operands) => {
                let args = self.values(operands, &mut args)?;
                self.abbreviation(*index, args)?
            }
            Template::Index(pair) => {
                let position = usize::try_from(self.value(&pair[1])?.as_i64()?).ok()?.checked_sub(1)?;
                *self.value(&pair[0])?.as_call(Function::List)?.get(position)?
            }
            Template::If(branches) => self.choose(&branches.0, &branches.1, branches.2.as_ref())?,
            Template::Fold(joint, pair) => self.fold(*joint, &pair.0, &pair.1)?,
        };
        (!value.is_undefined()).then_some(value)
    }

    /// The values of `templates`, put into the empty list `values`.
    #[inline]
    pub fn values<'v>(&mut self, templates: &'a [Template], values: &'v mut Terms) -> Option<&'v [Term]> {
        for template in templates {
            values.push(self.value(template)?);
        }
        Some(values)
    }

    #[inline(never)]
    fn call(&mut self, function: Function, args: &[Term]) -> Option<Term> {
        let variable = match function {
            Function::Integral | Function::Derivative | Function::Substitute => Some(args[1]),
            Function::RootSum => Some(args[2]),
            _ => None,
        };
        match function {
            _ if variable.is_some_and(|variable| !variable.is_symbol()) => None,
            Function::Integral if args[0].is_zero() => Some(args[0]),
            // Only identities pass derivatives on, as the rules of differentiation do.
            Function::Derivative if self.program.is_integration() => {
                let order = args.get(2).map_or(Some(1), |order| order.as_i64().filter(|order| *order >= 0))?;
                Some((0..order).fold(args[0], |term, _| term.derivative(args[1])))
            }
            Function::Derivative => Some(self.host.define(Term::call(function, args))),
            Function::Csc | Function::Sec | Function::Cot | Function::Csch | Function::Coth | Function::Tan => {
                let divisor = match function {
                    Function::Csc | Function::Cot => Function::Sin,
                    Function::Sec | Function::Tan => Function::Cos,
                    _ => Function::Sinh,
                };
                (!numeric::is_zero(args[0].apply(divisor))).then(|| Term::call(function, args))
            }
            _ => Some(Term::call(function, args)),
        }
    }

    #[inline(never)]
    fn choose(&mut self, guard: &'a Guard, then: &'a Template, otherwise: Option<&'a Template>) -> Option<Term> {
        let mut value = None;
        let holds = self.prove(guard, &mut |run| {
            value = run.value(then);
            true
        });
        if holds { value } else { self.value(otherwise?) }
    }

    #[inline(never)]
    fn fold(&mut self, joint: Option<Joint>, generator: &'a Guard, body: &'a Template) -> Option<Term> {
        let mut items = Terms::new();
        let failed = self.prove(generator, &mut |run| run.value(body).map(|item| items.push(item)).is_none());
        (!failed && (!items.is_empty() || self.has_domain(generator)))
            .then(|| joint.map_or_else(|| Term::list(&items), |joint| joint.join(&items)))
    }

    #[inline(never)]
    fn abbreviation(&mut self, index: usize, args: &[Term]) -> Option<Term> {
        let abbreviation = &self.program.abbreviations[index];
        let key = abbreviation.is_remembered.then(|| (index, Term::list(args)));
        if let Some(known) = key.and_then(|key| self.remembered.get(&key)) {
            return *known;
        }
        if self.depth >= MAX_ABBREVIATION_DEPTH {
            budget::give_up(Exhausted::Size("an abbreviation calls itself more than 5,000 deep"));
        }
        let value = with_unbound(abbreviation.slots, |bindings| {
            bindings.iter_mut().zip(args).for_each(|(slot, arg)| *slot = Some(*arg));
            let Run { program, classes, subject, .. } = *self;
            let (host, remembered, depth) = (&mut *self.host, &mut *self.remembered, self.depth + 1);
            Run { program, host, classes, subject, bindings, remembered, depth, guards_passed: None }
                .value(&abbreviation.body)
        });
        self.remembered.extend(key.map(|key| (key, value)));
        value
    }
}

/// A power, unless it divides by something that is zero in disguise.
fn power(base: Term, exponent: Term) -> Option<Term> {
    let divides = exponent.coefficient().is_negative() && !base.args().is_empty();
    (!divides || !numeric::is_zero(base)).then(|| base.pow(exponent))
}
