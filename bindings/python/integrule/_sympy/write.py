"""SymPy's expressions as the engine's text, by their structure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import Expr, S, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean
from sympy.matrices.expressions.matexpr import MatrixElement

from . import floats
from .analytic import has_isolated_zeros
from .names import CONSTANTS, FUNCTIONS, HYPERGEOMETRIC, Names, Untranslatable

# `(x,)` or `(x, lower, upper)`.
Range = tuple[Expr, ...]

_CONSTANT_NAMES = {value: name for name, value in CONSTANTS.items()}
_FUNCTION_NAMES = {(function, count): name for (name, count), function in FUNCTIONS.items()}
_NO_NUMBERS = (S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN, sympy.AccumBounds, sympy.Order)
_OF_COMPLEX_NUMBERS = (sympy.re, sympy.im, sympy.conjugate, sympy.arg)

# Functions that the engine lacks, in terms of those that it has.
_DEFINITIONS: dict[Any, Callable[..., Expr]] = {
    sympy.sinc: lambda u: sympy.sin(u) / u,
    sympy.Li: lambda u: sympy.li(u) - sympy.li(2),
    sympy.erf2: lambda u, v: sympy.erf(v) - sympy.erf(u),
    sympy.frac: lambda u: u - sympy.floor(u),
    sympy.Mod: lambda u, m: u - m * sympy.floor(u / m),
    sympy.SingularityFunction: lambda *args: sympy.SingularityFunction(*args).rewrite(sympy.Heaviside),
    sympy.UnevaluatedExpr: lambda u: u,
}


@dataclass(frozen=True)
class _Unknown:
    """An expression that the engine cannot look into, as a function of the variables in it."""

    expression: Expr
    variables: tuple[Symbol, ...]

    def __call__(self, *args: Expr) -> Expr:
        if args != self.variables:
            raise Untranslatable
        return self.expression


class Writer:
    """Writes one problem, and notes what reading its answer needs to know."""

    def __init__(self, names: Names, has_real_roots: bool) -> None:
        self.names = names
        self.facts: list[str] = []
        # What the text assumes, beyond the conditions that the engine will give.
        self.conditions: list[Boolean] = []
        self.floats = floats.Precision()
        # Parameters that cannot be taken as real.
        self.complex: set[Expr] = set()
        self._has_real_roots = has_real_roots
        self._free: dict[Expr, str] = {}
        # The symbols by which the part in hand is integrated or differentiated, with their names there.
        self._variables: dict[Symbol, str] = {}
        self._bound: set[str] = set()

    def integral(self, integrand: Expr, ranges: Sequence[Range]) -> str:
        if not ranges:
            return self.expression(integrand)
        x, *bounds = ranges[-1]
        ends = [self._end(bound) for bound in bounds]
        if bounds:
            # Whatever is assumed of the symbol, here it takes the values between its bounds.
            name = self.names.new_symbol("x", x)
            self._bound.add(name)
        else:
            name = self._variable(x)
        inner = self._within({x: name}, lambda: self.integral(integrand, ranges[:-1]))
        return f"integrate({', '.join([inner, name, *ends])})"

    def expression(self, e: Expr) -> str:
        """The text is a name, a call or a bracket, so it can stand anywhere."""
        if e.is_Symbol:
            return self._variables.get(e) or self._parameter(e)
        if e.is_Rational:
            return _rational(e)
        if e.is_Add or e.is_Mul:
            return f"({(' + ' if e.is_Add else '*').join(map(self.expression, e.args))})"
        if e.is_Pow:
            return self._power(*e.args)
        if e.is_Float:
            return _rational(self.floats.exact(e))
        if name := self.names.own_functions.get(e.func) or _FUNCTION_NAMES.get((e.func, len(e.args))):
            return self._call(name, e.args)
        return _CONSTANT_NAMES.get(e) or self._rare(e)

    def fact(self, relation: Any) -> None:
        """States a relation between parameters, or several that are joined by `And`."""
        if isinstance(relation, sympy.And):
            for part in relation.args:
                self.fact(part)
        elif isinstance(relation, Relational):
            operator = "=" if relation.rel_op == "==" else relation.rel_op
            try:
                self.facts.append(f"{self.expression(relation.lhs)} {operator} {self.expression(relation.rhs)}")
            except Untranslatable:
                raise ValueError(f"cannot assume {relation}: its sides must be finite numbers") from None
        elif relation is not S.true and relation is not True:
            raise TypeError(f"`assume` takes relations that can hold, such as `a > b` or `Ne(n, -1)`, not {relation!r}")

    def _within(self, variables: dict[Symbol, str], write: Callable[[], str]) -> str:
        outer = self._variables
        self._variables = {**outer, **variables}
        text = write()
        self._variables = outer
        return text

    def _end(self, bound: Expr) -> str:
        return "oo" if bound is S.Infinity else "-oo" if bound is S.NegativeInfinity else self.expression(bound)

    def _call(self, name: str, args: Sequence[Expr]) -> str:
        return f"{name}({', '.join(map(self.expression, args))})"

    def _power(self, base: Expr, exponent: Expr) -> str:
        self.floats.is_in_exponent |= exponent.is_Float
        if self._has_real_roots and exponent.is_number and not exponent.is_Integer:
            # Under `real` the engine would read an odd root as the real one, which SymPy's is not.
            return f"exp({self.expression(exponent)}*log({self.expression(base)}))"
        return f"({self.expression(base)}^{self.expression(exponent)})"

    def _variable(self, x: Symbol) -> str:
        name = self._variables.get(x) or self._free.get(x) or self._new_parameter(x, "x")
        if not name.isidentifier():
            raise Untranslatable
        return name

    def _parameter(self, value: Expr) -> str:
        if value.is_imaginary and value.is_Symbol and value not in self._free:
            self._free[value] = f"(I*{self._new_parameter(-S.ImaginaryUnit * value, 'p')})"
        return self._free.get(value) or self._new_parameter(value, "p")

    def _new_parameter(self, value: Expr, stem: str) -> str:
        if not value.is_commutative or value.is_finite is False:
            raise Untranslatable
        name = self._free[value] = self.names.new_symbol(stem, value)
        if value.is_extended_real:
            self.facts += _sign_facts(name, value)
            if value.is_integer and stem != "x":
                self.facts.append(f"integer({name})")
        elif not _is_a_name(value) or any(map(_is_said_to_be_complex, (value, *value.atoms()))):
            self.complex.add(value)
        return name

    def _rare(self, e: Expr) -> str:
        if not isinstance(e, Expr) or e.is_Matrix or e in _NO_NUMBERS or e.func in _NO_NUMBERS:
            raise Untranslatable
        is_constant = e.free_symbols.isdisjoint(self._variables)
        if isinstance(e, _OF_COMPLEX_NUMBERS):
            return self._complex_part(e, is_constant)
        if e is S.GoldenRatio:
            return "((1 + sqrt(5))/2)"
        if is_constant and not isinstance(e, sympy.Max | sympy.Min):
            return self._parameter(e)
        if text := self._known_by_other_means(e):
            return text
        return self._unknown(e)

    def _known_by_other_means(self, e: Expr) -> str | None:
        if isinstance(e, AppliedUndef):
            if _is_said_to_be_complex(e):
                self.complex.add(e)
            return self._call(self.names.of_function(e.func), e.args)
        if e.func in _DEFINITIONS and (defined := _DEFINITIONS[e.func](*e.args)) != e:
            return self.expression(defined)
        if isinstance(e, sympy.Max | sympy.Min):
            return self._call("max" if isinstance(e, sympy.Max) else "min", [e.args[0], e.func(*e.args[1:])])
        if isinstance(e, sympy.hyper) and (len(e.ap), len(e.bq)) in HYPERGEOMETRIC:
            return self._call(f"hyp{len(e.ap)}f{len(e.bq)}", [*e.ap, *e.bq, e.argument])
        if isinstance(e, sympy.Heaviside) and (e.args[1] == S.Half or self._crosses_zero(e.args[0])):
            return self._call("heaviside", e.args[:1])
        if isinstance(e, sympy.Piecewise) and e.args[-1].cond is S.true:
            cases = (f"({self.expression(value)}, {self._condition(condition)})" for value, condition in e.args)
            return f"Piecewise({', '.join(cases)})"
        if isinstance(e, sympy.Derivative) and all(x.is_Symbol and n.is_Integer for x, n in e.variable_count):
            return self._derivative(e)
        if isinstance(e, sympy.Integral) and all(own[0].is_Symbol and len(own) != 2 for own in e.limits):
            return self.integral(e.function, e.limits)
        if isinstance(e, sympy.Sum | sympy.Product) and all((high - low).is_Integer for _, low, high in e.limits):
            terms = e.doit(deep=False)
            return None if terms.has(e.func) else self.expression(terms)
        if isinstance(e, sympy.RootSum):
            root = sympy.Dummy("t")
            parts = [e.poly.as_expr(root), e.fun(root), root]
            return self._within({root: self.names.new_symbol("t", root)}, lambda: self._call("rootsum", parts))
        return None

    def _derivative(self, e: Expr) -> str:
        variables = {x: self._variable(x) for x, _ in e.variable_count}
        text = self._within(variables, lambda: self.expression(e.expr))
        # The engine undoes only the outermost derivative.
        for x, order in sorted(e.variable_count, key=lambda pair: pair[0] in self._variables):
            text = f"diff({text}, {variables[x]}, {order})"
        return text

    def _complex_part(self, e: Expr, is_constant: bool) -> str:
        """Who takes the real part or the conjugate of a symbol does not mean it to be real."""
        along = {x for x in e.free_symbols if self._variables.get(x) in self._bound}
        self.complex |= {own for own in e.free_symbols - along if not own.is_extended_real}
        if is_constant:
            return self._parameter(e)
        real = {x: sympy.Dummy(real=True) for x in along}
        plain = e.xreplace(real)
        if any(part.has(*real.values()) for part in plain.atoms(*_OF_COMPLEX_NUMBERS)) or plain == e:
            return self._unknown(e)
        return self._within({real[x]: self._variables[x] for x in along}, lambda: self.expression(plain))

    def _unknown(self, e: Expr) -> str:
        if not e.is_commutative:
            raise Untranslatable
        variables = tuple(x for x in self._variables if x in e.free_symbols)
        return self._call(self.names.of_function(_Unknown(e, variables)), variables)

    def _condition(self, condition: Boolean) -> str:
        if condition is S.true:
            return "True"
        if isinstance(condition, sympy.ITE):
            return self._condition(condition.to_nnf())
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            return f"{condition.func.__name__}({', '.join(map(self._condition, condition.args))})"
        if not isinstance(condition, Relational):
            raise Untranslatable
        left, right = condition.args
        if left.is_infinite or right.is_infinite:
            decided = condition.func(*(side if side.is_infinite else S.Zero for side in condition.args))
            return str(bool(decided))
        if not self._crosses_zero(left - right):
            raise Untranslatable
        name = {"==": "Eq", "!=": "Ne", "<": "Lt", "<=": "Le", ">": "Gt", ">=": "Ge"}[condition.rel_op]
        return self._call(name, condition.args)

    def _crosses_zero(self, e: Expr) -> bool:
        """Along a variable the engine does not tell `<` from `<=`, so the sides may be equal at single points only."""
        condition = has_isolated_zeros(e, self._variables.keys())
        if condition not in (S.true, S.false):
            self.conditions.append(condition)
        return condition is not S.false


def _rational(number: Expr) -> str:
    try:
        return str(number.p) if number.q == 1 and number.p >= 0 else f"({number.p}/{number.q})"
    except ValueError:  # Python has a limit on the digits that it prints.
        raise Untranslatable from None


def _is_a_name(value: Expr) -> bool:
    """Whether it is a quantity of the user's, such as `a`, `A[i]` or `f(0)`, and not a value that may be complex."""
    if isinstance(value, sympy.Derivative):
        return _is_a_name(value.expr)
    return not value.is_number and bool(value.is_Atom or isinstance(value, AppliedUndef | MatrixElement))


def _is_said_to_be_complex(value: Expr) -> bool:
    return not value.is_extended_real and bool(value.is_complex or value.is_real is False)


def _sign_facts(name: str, value: Expr) -> list[str]:
    signs = [
        (value.is_zero, "="),
        (value.is_extended_positive, ">"),
        (value.is_extended_negative, "<"),
        (value.is_extended_nonnegative, ">="),
        (value.is_extended_nonpositive, "<="),
        (value.is_extended_nonzero, "!="),
    ]
    return [f"{name} {operator} 0" for holds, operator in signs if holds][:1]
