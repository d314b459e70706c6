"""Which expressions are analytic: their zeros are isolated, and what holds for real values holds for complex ones."""

from collections.abc import Collection

import sympy
from sympy import Expr, S
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

_ENTIRE = (
    *(sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh),
    *(sympy.erf, sympy.erfc, sympy.erfi, sympy.fresnels, sympy.fresnelc, sympy.Si, sympy.Shi),
)
_WITH_POLES = (sympy.tan, sympy.cot, sympy.sec, sympy.csc, sympy.tanh, sympy.coth, sympy.sech, sympy.csch, sympy.gamma)
_NEVER_FLAT = (sympy.Pow, sympy.Abs, sympy.log, sympy.asin, sympy.acos, sympy.atan)


def is_analytic(e: Expr, quantities: Collection[Expr], *, poles: bool) -> bool:
    """Whether `e` is entire in the quantities, or with `poles` meromorphic. Undefined functions are taken to be."""
    if e in quantities or not e.has(*quantities):
        return True
    if e.is_Pow:
        is_whole = e.exp.is_integer and not e.exp.has(*quantities) and (poles or e.exp.is_nonnegative)
        if not is_whole and (e.base.has(*quantities) or e.base.is_zero is not False):
            return False
    elif isinstance(e, sympy.Derivative):
        return is_analytic(e.expr, quantities, poles=poles)
    elif not (e.is_Add or e.is_Mul or isinstance(e, (AppliedUndef, *_ENTIRE, *(_WITH_POLES if poles else ())))):
        return False
    return all(is_analytic(part, quantities, poles=poles) for part in e.args)


def has_isolated_zeros(e: Expr, variables: Collection[Expr]) -> Boolean:
    """A condition under which `e` is free of the variables, or is not zero along any stretch of them."""
    constant, varying = e.as_independent(*variables, as_Add=True)
    if varying == 0:
        return S.true
    coefficients: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(varying):
        coefficient, shape = term.as_independent(*variables, as_Add=False)
        coefficients[shape] = coefficients.get(shape, S.Zero) + coefficient
    for x in variables:
        if x in coefficients and sum(shape.has(x) for shape in coefficients) == 1 and coefficients[x].is_zero is False:
            return S.true
    branched = [shape for shape in coefficients if not is_analytic(shape, variables, poles=True)]
    if len(branched) > 1 or not all(_cannot_cancel(shape, variables, len(coefficients) == 1) for shape in branched):
        return S.false
    if any(own.is_zero is False for own in (constant, *coefficients.values())):
        return S.true
    return sympy.Ne(next(iter(coefficients.values())), 0)


def _cannot_cancel(shape: Expr, variables: Collection[Expr], is_alone: bool) -> bool:
    """As `sqrt(x**2)` and `Abs(x)` do with `x`, where that is positive."""
    if not isinstance(shape, _NEVER_FLAT) or not all(is_analytic(part, variables, poles=True) for part in shape.args):
        return False
    is_linear = not any(shape.args[0].diff(x).has(*variables) for x in variables)
    return is_alone or (is_linear and not isinstance(shape, sympy.Abs))
