"""One question to the engine, with its answer as cases in SymPy's terms."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from .. import _native
from .._errors import InputError
from .analytic import is_analytic
from .cases import Case
from .names import Names, Untranslatable
from .read import Reader
from .write import Range, Writer


@dataclass(frozen=True)
class Solver:
    session: _native.Session
    facts: Sequence[Boolean]
    functions: Mapping[Any, str]
    has_real_roots: bool

    def __post_init__(self) -> None:
        for function, name in self.functions.items():
            if not (callable(function) and isinstance(name, str) and name.isascii() and name.isidentifier()):
                raise TypeError(f"`functions` maps SymPy's functions to names, not {function!r} to {name!r}")

    def cases(self, integrand: Expr, ranges: Sequence[Range]) -> list[Case]:
        """Each is true wherever its condition holds, the general one first. There are none for what is unsolved."""
        try:
            return self._cases(integrand, ranges)
        except (Untranslatable, RecursionError):  # The latter for an answer that is nested too deep for SymPy.
            return []

    def _cases(self, integrand: Expr, ranges: Sequence[Range]) -> list[Case]:
        writer, record = self._ask(integrand, ranges)
        if writer.complex:
            factor, rest = integrand.as_independent(*(own[0] for own in ranges), as_Add=False)
            if factor.has(*writer.complex):
                return [Case(factor * value, condition) for value, condition in self._cases(rest, ranges)]
        is_reduced = record["status"] == "partial" and all(len(own) == 1 for own in ranges)
        if record["status"] not in ("solved", "divergent") and not is_reduced:
            return []
        reader, cases = Reader(writer.names), []
        for case in (record, *record.get("other_cases", ())):
            conditions = [*map(reader.condition, case["conditions"]), *writer.conditions]
            if any(sympy.Not(own) in conditions for own in writer.conditions):
                continue
            condition = sympy.And(*conditions) if conditions else S.true
            if case["status"] == "divergent":
                if writer.names.has_unknown_functions:  # One of them may cancel the pole.
                    continue
                value = self._infinity(integrand, ranges, condition)
            else:
                value = reader.expression(case["result"])
            if writer.complex and not _holds_off_the_axis(integrand, ranges, Case(value, condition), writer.complex):
                condition = _where_real(condition, writer.complex)
            if writer.floats.digits:
                value, condition = writer.floats.rounded(value), writer.floats.rounded(condition)
            if condition is not S.false:
                cases.append(Case(value, condition))
        return cases

    def _ask(self, integrand: Expr, ranges: Sequence[Range], facts: Sequence[Boolean] = ()) -> tuple[Writer, Any]:
        writer = Writer(Names(self.functions), self.has_real_roots)
        text = writer.integral(integrand, ranges)
        for fact in (*self.facts, *facts):
            writer.fact(fact)
        if writer.facts:
            text += f" given {', '.join(writer.facts)}"
        record = json.loads(self.session.run(text).json)
        if record["status"] == "error" and not facts:
            values = writer.names.values
            raise InputError(re.sub(r"\w+", lambda word: str(values.get(word[0], word[0])), record["message"]))
        return writer, record

    def _infinity(self, integrand: Expr, ranges: Sequence[Range], condition: Boolean) -> Expr:
        """A divergent integral is `oo` if its negative part converges, and `-oo` if its positive part does."""
        variables = [own[0] for own in ranges]
        if any(len(own) == 1 for own in ranges):
            return S.NaN
        direction = sympy.Mul(*(_direction(*own[1:]) for own in ranges))
        if direction.has(*variables):
            return S.NaN
        factor, f = integrand.as_independent(*variables, as_Add=False)
        size = sympy.Abs(f, evaluate=False)
        parts = sympy.And.make_args(condition)
        facts = [S.true, *(part for part in parts if part.is_Relational and not part.has(sympy.Mod))]
        for sign in (1, -1):
            _, record = self._ask(sympy.Add(size, -sign * f, evaluate=False), ranges, facts)
            if record["status"] == "solved" and not record["conditions"]:
                return sign * direction * sympy.sign(factor) * S.Infinity
        return S.NaN


def _direction(lower: Expr, upper: Expr) -> Expr:
    if upper is S.Infinity or lower is S.NegativeInfinity:
        return S.One
    return S.NegativeOne if lower is S.Infinity or upper is S.NegativeInfinity else sympy.sign(upper - lower)


def _holds_off_the_axis(integrand: Expr, ranges: Sequence[Range], case: Case, complex_: set[Expr]) -> bool:
    """The engine's answer is for real values. By the identity theorem, one between analytic sides is for all."""
    relations = sympy.And.make_args(case.condition) if case.condition is not S.true else ()
    if not all(isinstance(own, sympy.Ne) and is_analytic(own.lhs - own.rhs, complex_, poles=True) for own in relations):
        return False
    quantities = complex_ | {own[0] for own in ranges}
    if all(len(own) == 1 for own in ranges):
        derivative = case.value.diff(*(own[0] for own in ranges))
        is_meromorphic = all(is_analytic(side, quantities, poles=True) for side in (integrand, derivative))
        return is_meromorphic or sympy.powsimp(sympy.expand(derivative - integrand)) == 0
    bounds = [bound for own in ranges for bound in own[1:]]
    return (
        not any(bound.is_infinite for bound in bounds)
        and all(is_analytic(part, quantities, poles=False) for part in (integrand, *bounds))
        and is_analytic(case.value, quantities, poles=True)
    )


def _where_real(condition: Boolean, complex_: set[Expr]) -> Boolean:
    """Comparisons are of real parts, since SymPy refuses to compare other numbers."""
    parts = sympy.And.make_args(condition)
    fixing = [own for own in parts if isinstance(own, sympy.Eq) and own.lhs in complex_ and own.rhs.is_real]
    real = [sympy.Eq(sympy.im(own), 0) for own in complex_ - {equation.lhs for equation in fixing}]
    real_parts = {own: sympy.re(own) for own in complex_}
    return sympy.And(*real, *(own if own in fixing else own.xreplace(real_parts) for own in parts))
