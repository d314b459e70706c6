"""`sympy.integrate`'s many forms of call, reduced to questions that the engine can answer."""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Expr, Integral, S, Symbol

from .analytic import is_analytic
from .cases import Case, piecewise, steps_as_cases
from .solver import Solver
from .write import Range

_CONTAINERS = (sympy.MatrixBase, sympy.NDimArray)


def integrate(solver: Solver, integrand: Any, given: Sequence[Any], conds: str) -> Any:
    f = _sympified(integrand, "the integrand")
    if not isinstance(f, (Expr, sympy.Poly, sympy.Eq, *_CONTAINERS)) or isinstance(f, sympy.Lambda):
        raise TypeError(f"the integrand must be an expression, a matrix or an equation, not {integrand!r}")
    ranges, orientation = _ranges(f, given)
    integration = _Integration(solver, is_general_only=conds != "piecewise")

    def value(part: Expr) -> Expr:
        return integration.value(part if orientation == 1 else -part, ranges)

    if isinstance(f, _CONTAINERS):
        return f.applyfunc(value)
    if f.is_Vector:
        return sum((value(part) * axis for axis, part in f.components.items()), f.zero)
    if isinstance(f, sympy.Eq):
        return sympy.Eq(*(integrate(solver, side, given or ranges, conds) for side in f.args))
    if isinstance(f, sympy.Poly):
        result = value(f.as_expr())
        return sympy.Poly(result, *f.gens) if all(len(own) == 1 and own[0] in f.gens for own in ranges) else result
    result = value(f)
    if conds == "separate" and integration.dropped is not S.true and any(len(own) == 3 for own in ranges):
        return result, integration.dropped
    return result


def _sympified(value: Any, role: str) -> Any:
    """Text is refused, as SymPy would pass it to `eval`."""
    try:
        return sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        remedy = "; `integrule.run` takes text" if isinstance(value, str) else ""
        raise TypeError(f"{role} must be a SymPy expression or a number, not {value!r}{remedy}") from None


def _ranges(f: Any, given: Sequence[Any]) -> tuple[list[Range], int]:
    """The ranges, innermost first, and -1 if they are written backwards."""
    if not given:
        if len(f.free_symbols) != 1:
            raise ValueError(f"say which is the variable of {f}, as in `integrate(f, x)`")
        given = list(f.free_symbols)
    ranges: list[Range] = []
    orientation = 1
    for own in given:
        if isinstance(own, Symbol):
            ranges.append((own,))
            continue
        if isinstance(own, tuple | list):
            own = tuple(part if part is None else _sympified(part, "each part of a range") for part in own)
        else:
            own = _sympified(own, "a variable")
        if (
            isinstance(own, tuple)
            and len(own) == 3
            and all(isinstance(part, Expr) for part in own)
            and own[0].is_Symbol
        ):
            ranges.append(own)
            continue
        try:
            # SymPy knows the rarer forms, such as `(x, Interval(0, 1))` and `(x, a, None)`.
            model = Integral(1, own)
            [limit] = model.limits
            if len(own if isinstance(own, tuple) else limit) > 3 or not all(isinstance(part, Expr) for part in limit):
                raise ValueError
        except (ValueError, TypeError, IndexError):
            raise ValueError(f"a range is `x`, `(x, a)` or `(x, a, b)` with a symbol `x`, not {own!r}") from None
        ranges.append(tuple(limit))
        orientation *= int(model.function)
    return ranges, orientation


class _Integration:
    def __init__(self, solver: Solver, is_general_only: bool) -> None:
        self._solver = solver
        self._is_general_only = is_general_only
        # The conditions of the general cases that were given without them.
        self.dropped = S.true

    def value(self, f: Expr, ranges: Sequence[Range]) -> Expr:
        if not ranges or f is S.NaN:
            return f
        if isinstance(f, Integral) and all(len(own) != 2 for own in f.limits):
            return self.value(f.function, [*map(tuple, f.limits), *ranges])
        for index, own in enumerate(ranges):
            if len(own) == 2:
                return self.value(_at(self.value(f, [*ranges[:index], own[:1]]), *own), ranges[index + 1 :])
            if not own[0].is_Symbol:
                return self._by_other_than_symbol(f, ranges, own[0])
        return self._plain(f, ranges)

    def _plain(self, f: Expr, ranges: Sequence[Range]) -> Expr:
        has_cases = False
        if f.has(sympy.Piecewise, sympy.Sum, sympy.Order):
            if (rearranged := self._rearranged(f, ranges)) is not None:
                return rearranged
            has_cases = f.has(sympy.Piecewise) and not f.has(sympy.Heaviside, sympy.DiracDelta)
        cases = self._solver.cases(f, ranges) or self._by_antiderivative(f, ranges)
        if not cases:
            return self._in_parts(f, ranges)
        if has_cases and len(ranges) == len(ranges[0]) == 1:
            cases = [Case(steps_as_cases(value, ranges[0][0]), condition) for value, condition in cases]
        if self._is_general_only:
            self.dropped &= cases[0].condition
            return cases[0].value
        return piecewise(cases, lambda: Integral(f, *ranges), self._solver.facts)

    def _by_other_than_symbol(self, f: Expr, ranges: Sequence[Range], variable: Expr) -> Expr:
        """As in `integrate(f(t)**2, f(t))`. To SymPy, the derivatives of such a variable are independent of it."""
        masks = {own: sympy.Dummy() for own in (variable, *f.atoms(sympy.Derivative)) if own.has(variable)}
        masked = [tuple(part.xreplace(masks) for part in own) for own in ranges]
        return self.value(f.xreplace(masks), masked).xreplace({mask: own for own, mask in masks.items()})

    def _rearranged(self, f: Expr, ranges: Sequence[Range]) -> Expr | None:
        """The integral, if it is best taken inside a sum, an order term or a choice between parameters."""
        variables = {own[0] for own in ranges}
        if isinstance(f, sympy.Sum):
            ends = sympy.Tuple(*f.limits)
            is_apart = not ends.has(*variables) and not sympy.Tuple(*ranges).has(*f.variables)
            if is_apart and not ends.has(S.Infinity, S.NegativeInfinity):
                total = sympy.Sum(self.value(f.function, ranges), *f.limits)
                return total.doit(deep=False) if all(own[1].is_Integer and own[2].is_Integer for own in ends) else total
        order = f.getO() if f.is_Add or f.is_Order else None
        if order is not None and list(ranges) == [order.variables] and order.point == (0,):
            power = order.expr.as_coeff_exponent(*variables)
            if power[0] == 1 and power[1].is_nonnegative:
                return self.value(f.removeO(), ranges) + order * order.variables[0]
        for choice in sympy.ordered(f.atoms(sympy.Piecewise)):
            conditions = [condition for _, condition in choice.args]
            if not choice.free_symbols <= f.free_symbols:
                continue
            if not sympy.Tuple(*conditions).has(*variables):
                parts = [(self.value(f.xreplace({choice: value}), ranges), when) for value, when in choice.args]
                return sympy.Piecewise(*parts)
            if conditions[-1] is not S.true:
                return self._where_defined(f, ranges, choice)
        return None

    def _where_defined(self, f: Expr, ranges: Sequence[Range], choice: Expr) -> Expr:
        """Where none of its conditions holds, a `Piecewise` has no value."""
        domain = sympy.Or(*(condition for _, condition in choice.args))
        filled = f.xreplace({choice: sympy.Piecewise(*choice.args, (0, True))})
        if len(ranges) == len(ranges[0]) == 1:
            return sympy.piecewise_fold(sympy.Piecewise((self.value(filled, ranges), domain)))
        gap = self._solver.cases(sympy.Piecewise((0, domain), (1, True)), ranges)
        return self.value(filled, ranges) if gap == [(0, S.true)] else Integral(f, *ranges)

    def _by_antiderivative(self, f: Expr, ranges: Sequence[Range]) -> list[Case]:
        """The engine confirms a definite integral by quadrature, so it needs real bounds and functions with values.

        An antiderivative that is entire, but for the steps that impulses give it, needs no confirming.
        """
        x, *bounds = ranges[0]
        if len(ranges) > 1 or not bounds or not is_analytic(_without(sympy.DiracDelta, f, x), {x}, poles=False):
            return []
        t = sympy.Dummy(real=True) if f.has(sympy.DiracDelta) else sympy.Dummy()
        if t.is_real and any(bound.is_extended_real is False or bound.has(S.ImaginaryUnit) for bound in bounds):
            return []
        cases = self._solver.cases(f.subs(x, t), [(t,)])
        smooth = sympy.Tuple(*(_without(sympy.Heaviside, value, t) for value, _ in cases))
        is_unbounded = any(bound.is_infinite for bound in bounds)
        if (is_unbounded and smooth.has(t)) or not all(is_analytic(own, {t}, poles=False) for own in smooth):
            return []
        return [Case(_at(value, t, bounds[1]) - _at(value, t, bounds[0]), condition) for value, condition in cases]

    def _in_parts(self, f: Expr, ranges: Sequence[Range]) -> Expr:
        """As much as can be had of an integral that is not solved as a whole: its inner ranges, or some terms."""
        factor, varying = f.as_independent(*(own[0] for own in ranges), as_Add=False)
        if factor != 1 and varying != f and not f.is_Matrix:
            return factor * self.value(varying, ranges)
        if len(ranges) > 1:
            inner = self.value(f, ranges[:1])
            if not inner.has(Integral, S.Infinity, S.NegativeInfinity, S.NaN):
                return self.value(inner, ranges[1:])
        values, rest = [], []
        for term in f.args if f.is_Add else ():
            cases = self._solver.cases(term, ranges) or self._by_antiderivative(term, ranges)
            # Terms that diverge may make up for each other, so they stay together.
            if cases and cases[0].condition is S.true and not cases[0].value.has(S.Infinity, -S.Infinity, S.NaN):
                values.append(cases[0].value)
            else:
                rest.append(term)
        if not values:
            return Integral(f, *ranges)
        return sympy.Add(*values, Integral(sympy.Add(*rest), *ranges) if rest else 0)


def _without(kind: type, e: Expr, x: Expr) -> Expr:
    """`e` with a constant for each step or impulse whose argument has a known slope."""
    return e.xreplace({own: sympy.Dummy() for own in e.atoms(kind) if _slope(own, x)})


def _slope(step: Expr, x: Expr) -> int:
    """The sign of the slope of a linear argument, or 0."""
    slope = step.args[0].diff(x)
    return 0 if slope.has(x) else 1 if slope.is_positive else -1 if slope.is_negative else 0


def _at(antiderivative: Expr, x: Expr, point: Expr) -> Expr:
    """The value at a point, or the limit there."""
    if isinstance(antiderivative, sympy.Piecewise) and not any(when.has(x) for _, when in antiderivative.args):
        return sympy.Piecewise(*((_at(value, x, point), when) for value, when in antiderivative.args))
    if point in (S.Infinity, S.NegativeInfinity):
        steps = [step for step in antiderivative.atoms(sympy.Heaviside) if _slope(step, x)]
        antiderivative = antiderivative.xreplace({step: sympy.Heaviside(_slope(step, x) * point) for step in steps})
    value = antiderivative.subs(x, point)
    is_undefined = value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity, sympy.AccumBounds)
    return sympy.limit(antiderivative, x, point) if is_undefined and not value.has(Integral) else value
