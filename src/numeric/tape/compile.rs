//! Compiling terms onto a tape.

use super::{Op, Primitive, Slot, Tape};
use crate::numeric::kernels::Kernel;
use crate::term::{Constant, Declarations, Function, Number, Term, TermMap, View, budget, portable_hash};

/// Root sums of higher degree have no numeric value.
const MAX_DEGREE: i64 = 500;

impl Tape {
    /// The slot that holds the value of `term`.
    pub fn compile(&mut self, term: Term) -> Slot {
        Compiler { tape: self, scopes: Vec::new() }.slot(term)
    }
}

/// The inside of a binder.
struct Scope {
    symbol: Term,
    /// What a substitution puts for the symbol.
    value: Option<Term>,
    compiled: TermMap<Slot>,
}

struct Compiler<'a> {
    tape: &'a mut Tape,
    scopes: Vec<Scope>,
}

impl Compiler<'_> {
    /// The slots known in the innermost scope that matters to `term`.
    fn known(&mut self, term: Term) -> &mut TermMap<Slot> {
        match self.scopes.iter_mut().rfind(|scope| !term.is_free_of(scope.symbol)) {
            Some(scope) => &mut scope.compiled,
            None => &mut self.tape.compiled,
        }
    }

    fn slot(&mut self, term: Term) -> Slot {
        self.known(term).get(&term).copied().unwrap_or_else(|| self.new_slot(term))
    }

    #[inline(never)]
    fn new_slot(&mut self, term: Term) -> Slot {
        budget::spend(1 + term.args().len() as u64 / 2);
        let slot = self.by_top(term);
        self.known(term).insert(term, slot);
        slot
    }

    fn by_top(&mut self, term: Term) -> Slot {
        match term.view() {
            View::Number(_) => self.tape.push(Op::Number(term)),
            View::Constant(Constant::Pi) => self.tape.push(Op::Pi),
            View::Constant(Constant::I) => self.tape.push(Op::I),
            View::Constant(Constant::E) => self.power(term, Term::integer(1)),
            View::Constant(Constant::Infinity) | View::Undefined => self.tape.push(Op::Undefined),
            View::Symbol(_) => {
                self.tape.symbols.push(term);
                self.tape.push(Op::Input(self.tape.symbols.len() - 1))
            }
            View::Sum(terms) => self.chain(terms, Op::Add),
            View::Product(factors) => self.chain(factors, Op::Mul),
            View::Power(&[base, exponent]) => self.power(base, exponent),
            View::Call(function, args) => self.call(function, args).unwrap_or_else(|| self.tape.share(Op::Opaque)),
            View::Constant(Constant::EulerGamma) => self.kernel(Kernel::EulerGamma, &[]),
            View::Constant(Constant::Catalan) => self.kernel(Kernel::Catalan, &[]),
            View::Named(name, args) => self.named(name, args),
        }
    }

    fn named(&mut self, name: &str, args: &[Term]) -> Slot {
        if Declarations::in_force().get(name, args.len()).is_some_and(|own| own.bits & Function::UNDEFINED_BIT == 0) {
            let slots = args.iter().map(|&arg| self.slot(arg)).collect();
            let is_bound = |arg: Term| self.scopes.iter().any(|scope| !arg.is_free_of(scope.symbol));
            return self.tape.declared(name, args, slots, is_bound);
        }
        if let Some((kernel, args)) = Kernel::called(name, args).filter(|_| self.tape.depth > 0) {
            return self.kernel(kernel, &args);
        }
        self.tape.has_stand_in = true;
        self.slot(stand_in(name, args))
    }

    fn kernel(&mut self, kernel: Kernel, args: &[Term]) -> Slot {
        let slots = args.iter().map(|&arg| self.slot(arg)).collect();
        let list = self.tape.list(slots);
        self.tape.push(Op::Kernel { list, kernel })
    }

    fn chain(&mut self, operands: &[Term], join: fn(Slot, Slot) -> Op) -> Slot {
        let first = self.slot(operands[0]);
        operands[1..].iter().fold(first, |chain, &operand| {
            let next = self.slot(operand);
            self.tape.push(join(chain, next))
        })
    }

    fn power(&mut self, base: Term, exponent: Term) -> Slot {
        if base.view() == View::Constant(Constant::E) {
            let exponent = self.slot(exponent);
            return self.tape.apply(Primitive::Exp, exponent);
        }
        // With `x^(n + 1)` as `x*x^n`, the powers of one base are related on every sheet.
        if let [number, rest @ ..] = exponent.terms()
            && number.as_number().is_some()
            && !rest.is_empty()
        {
            let (plain, symbolic) = (self.power(base, *number), self.power(base, Term::sum(rest.iter().copied())));
            return self.tape.mul(plain, symbolic);
        }
        let base = self.slot(base);
        let fraction = exponent.as_number().and_then(Number::to_small);
        let Some((Ok(numerator), denominator)) = fraction.map(|(n, d)| (i32::try_from(n), d)) else {
            let exponent = self.slot(exponent);
            return self.general_power(base, exponent);
        };
        let root = match denominator {
            1 => base,
            2 => self.tape.apply(Primitive::Sqrt, base),
            _ => {
                let exponent = self.slot(Term::ratio(1, denominator));
                self.tape.share(Op::Power(base, exponent))
            }
        };
        let root = if numerator < 0 { self.tape.apply(Primitive::Recip, root) } else { root };
        self.tape.whole_power(root, numerator.unsigned_abs())
    }

    fn general_power(&mut self, base: Slot, exponent: Slot) -> Slot {
        if !matches!(self.tape.ops[base], Op::Number(number) if !number.is_zero()) {
            return self.tape.share(Op::Power(base, exponent));
        }
        let logarithm = self.tape.apply(Primitive::Log, base);
        let product = self.tape.mul(logarithm, exponent);
        self.tape.apply(Primitive::Exp, product)
    }

    fn call(&mut self, function: Function, args: &[Term]) -> Option<Slot> {
        Some(match (function, args) {
            (Function::Atan2, &[y, x]) => {
                let angle = Op::Atan2(self.slot(y), self.slot(x));
                self.tape.push(angle)
            }
            (Function::Branch, &[square, stands_for]) => self.branch(square, stands_for),
            (Function::Substitute, &[body, symbol, value]) => {
                let slot = self.slot(value);
                self.bind(symbol, slot, Some(value), body)
            }
            (Function::RootSum, &[polynomial, body, symbol]) => self.root_sum(polynomial, body, symbol)?,
            (Function::Integral, &[integrand, variable]) => {
                let others = integrand.symbols().into_iter().filter(|&symbol| symbol != variable);
                let slots = [integrand, variable].into_iter().chain(others).map(|term| self.slot(term)).collect();
                let list = self.tape.list(slots);
                self.tape.push(Op::Integral { list })
            }
            (Function::Derivative, &[body, variable, ref order @ ..]) => {
                let order = order.first().map_or(Some(1), |n| n.as_i64()).filter(|&n| n >= 0)?;
                self.tape.shares_arithmetic = true;
                let (body, variable) = (self.slot(body), self.slot(variable));
                self.tape.derivative(body, variable, order)
            }
            (Function::Sign, &[u]) if u.has_symbols() && u.may_vanish_on_an_interval() && u.is_real() => {
                let argument = self.slot(u);
                self.tape.apply(Primitive::SignOrZero, argument)
            }
            (_, &[argument]) => {
                let argument = self.slot(argument);
                unary(self.tape, function, argument)?
            }
            _ => return None,
        })
    }

    /// The square root, or inside the substitution that it belongs to, what it stands for.
    fn branch(&mut self, square: Term, stands_for: Term) -> Slot {
        let leads_back = |value: Term| value.leads_back_to(stands_for);
        let Some(depth) = self.scopes.iter().rposition(|scope| scope.value.is_some_and(leads_back)) else {
            return self.power(square, Term::ratio(1, 2));
        };
        let inner = self.scopes.split_off(depth);
        let root = self.slot(stands_for);
        self.scopes.extend(inner);
        // This equals the root only if the square is right.
        let square = self.slot(square);
        self.tape.div(square, root)
    }

    fn bind(&mut self, symbol: Term, slot: Slot, value: Option<Term>, body: Term) -> Slot {
        let bound = self.tape.push(Op::Bound(slot));
        self.scopes.push(Scope { symbol, value, compiled: TermMap::from_iter([(symbol, bound)]) });
        let slot = self.slot(body);
        self.scopes.pop();
        slot
    }

    fn root_sum(&mut self, polynomial: Term, body: Term, symbol: Term) -> Option<Slot> {
        let zero = self.tape.integer(0);
        let coefficients: Vec<_> = self.coefficients(polynomial, symbol)?.iter().map(|c| c.unwrap_or(zero)).collect();
        let degree = coefficients.len() - 1;
        let list = self.tape.list(coefficients);
        let roots: Vec<_> = (0..degree).map(|index| self.tape.push(Op::Root { list, index })).collect();
        Some(roots.into_iter().fold(zero, |sum, root| {
            let term = self.bind(symbol, root, None, body);
            self.tape.add(sum, term)
        }))
    }

    /// The coefficients of a polynomial in `symbol`, from the constant upwards.
    fn coefficients(&mut self, term: Term, symbol: Term) -> Option<Vec<Option<Slot>>> {
        if term.is_free_of(symbol) {
            return Some(vec![Some(self.slot(term))]);
        }
        let one = Some(self.tape.integer(1));
        match term.view() {
            View::Symbol(_) => Some(vec![None, one]),
            View::Sum(terms) => terms.iter().try_fold(Vec::new(), |mut sum, &term| {
                let addend = self.coefficients(term, symbol)?;
                sum.resize(sum.len().max(addend.len()), None);
                sum.iter_mut().zip(addend).for_each(|(total, part)| *total = self.tape.sparse_sum(*total, part));
                Some(sum)
            }),
            View::Product(factors) => factors.iter().try_fold(vec![one], |product, &factor| {
                let factor = self.coefficients(factor, symbol)?;
                convolve(self.tape, &product, &factor)
            }),
            View::Power([base, exponent]) => {
                let base = self.coefficients(*base, symbol)?;
                let count = exponent.as_i64().filter(|&count| count > 0)?;
                (0..count).try_fold(vec![one], |power, _| convolve(self.tape, &power, &base))
            }
            _ => None,
        }
    }
}

fn convolve(tape: &mut Tape, a: &[Option<Slot>], b: &[Option<Slot>]) -> Option<Vec<Option<Slot>>> {
    budget::spend((a.len() * b.len()) as u64);
    let mut product = vec![None; a.len() + b.len() - 1];
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            let part = a.zip(b).map(|(a, b)| tape.mul(a, b));
            product[i + j] = tape.sparse_sum(product[i + j], part);
        }
    }
    (product.len() as i64 <= MAX_DEGREE).then_some(product)
}

fn unary(tape: &mut Tape, function: Function, u: Slot) -> Option<Slot> {
    use Function::*;
    if let Some(plain) = function.of_reciprocal() {
        let reciprocal = tape.apply(Primitive::Recip, u);
        return unary(tape, plain, reciprocal);
    }
    let primitive = match function {
        Tan => {
            let sine = tape.apply(Primitive::Sin, u);
            return Some(tape.div(sine, sine + 1));
        }
        Tanh => {
            let sinh = tape.apply(Primitive::Sinh, u);
            return Some(tape.push(Op::Tanh { argument: u, sinh }));
        }
        Acos => {
            let (quarter_turn, arc) = (tape.compile(Term::constant(Constant::Pi) / 2), tape.apply(Primitive::Asin, u));
            return Some(tape.sub(quarter_turn, arc));
        }
        Sin => Primitive::Sin,
        Cos => Primitive::Cos,
        Sinh => Primitive::Sinh,
        Cosh => Primitive::Cosh,
        Log => Primitive::Log,
        Asin => Primitive::Asin,
        Atan => Primitive::Atan,
        Asinh => Primitive::Asinh,
        Acosh => Primitive::Acosh,
        Atanh => Primitive::Atanh,
        Abs => Primitive::Abs,
        Sign => Primitive::Sign,
        Floor => Primitive::Floor,
        Acot | Asec | Acsc | Acoth | Asech | Acsch | Sqrt | Exp | Cot | Sec | Csc | Coth | Sech | Csch => return None,
        Atan2 | RootSum | Integral | Derivative | Substitute | Branch | List => return None,
    };
    Some(tape.apply(primitive, u))
}

/// A smooth function with no symmetry, the same for each use of a name.
fn stand_in(name: &str, args: &[Term]) -> Term {
    let seed = (portable_hash(name) % 89) as i64;
    let mixed = |offset: i64| {
        let weighted = args.iter().zip(1..).map(|(&arg, place)| arg * Term::ratio(seed + offset * place, 211));
        Term::sum(weighted) + Term::ratio(offset, 97)
    };
    mixed(31).exp() + mixed(131).apply(Function::Sin) / 3
}
