"""An answer's cases, and the `Piecewise` that holds them."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, S
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

# Beyond this many regions, cases are not searched for gaps.
MAX_REGIONS = 2000
_SIGNS = {"==": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


class Case(NamedTuple):
    value: Expr
    condition: Boolean


def piecewise(cases: Sequence[Case], unsolved: Callable[[], Expr], facts: Sequence[Boolean]) -> Expr:
    """The cases as one expression, which is `unsolved()` wherever none of them is known to hold."""
    if cases and cases[0].condition is S.true:
        return cases[0].value
    if not cases:
        return unsolved()
    if _always(sympy.Or(*(case.condition for case in cases), *map(sympy.Not, facts), evaluate=False)):
        last = cases[-1].value
        return sympy.Piecewise(*(case for case in cases if case.value != last), (last, True))
    return sympy.Piecewise(*cases, (unsolved(), True))


def _always(condition: Boolean) -> bool:
    """Whether `condition` is sure to hold for all real values.

    Each relation compares some form with a number. Those numbers cut the form's values into regions, and one value of
    each is tried. Forms are taken as independent, which can only add regions.
    """
    comparisons = {relation: _comparison(relation) for relation in condition.atoms(Relational)}
    marks: dict[Expr, set[Expr]] = {}
    for form, mark, _ in comparisons.values():
        marks.setdefault(form, {S.Zero}).add(mark)
    samples = [_samples(form, sorted(own)) for form, own in marks.items()]
    if math.prod(map(len, samples)) > MAX_REGIONS:
        return False

    def holds(part: Boolean, values: dict[Expr, Expr]) -> bool:
        if isinstance(part, sympy.And | sympy.Or):
            return (all if isinstance(part, sympy.And) else any)(holds(own, values) for own in part.args)
        if part not in comparisons:
            return part is S.true
        form, mark, signs = comparisons[part]
        excess = (values[form] - mark).p
        return (excess > 0) - (excess < 0) in signs

    return all(holds(condition, dict(zip(marks, values, strict=True))) for values in itertools.product(*samples))


def _comparison(relation: Relational) -> tuple[Expr, Expr, tuple[int, ...]]:
    """A form, a fraction, and the signs of their difference for which the relation holds."""
    constant, rest = (relation.lhs - relation.rhs).as_coeff_Add(rational=True)
    scale, form = rest.as_content_primitive()
    if form.could_extract_minus_sign():
        scale, form = -scale, -form
    return form, -constant / scale, tuple(sign if scale.p > 0 else -sign for sign in _SIGNS[relation.rel_op])


def _samples(form: Expr, marks: list[Expr]) -> list[Expr]:
    between = [(low + high) / 2 for low, high in itertools.pairwise(marks)]
    is_ruled_out = {-1: form.is_extended_nonnegative, 0: form.is_extended_nonzero, 1: form.is_extended_nonpositive}
    return [own for own in (marks[0] - 1, *marks, *between, marks[-1] + 1) if not is_ruled_out[int(sympy.sign(own))]]


def steps_as_cases(antiderivative: Expr, x: Expr) -> Expr:
    """A continuous function with `Piecewise` for its `Heaviside`, if every step is at a known number."""
    places = {}
    for step in antiderivative.atoms(sympy.Heaviside):
        slope = step.args[0].diff(x)
        place = -step.args[0].subs(x, 0) / slope
        if not (slope.is_comparable and place.is_comparable):
            return antiderivative
        places[step] = place, bool(slope > 0)

    def before(end: Expr) -> Expr:
        steps = {step: S(int(bool(place < end) == rises)) for step, (place, rises) in places.items()}
        return antiderivative.xreplace(steps)

    ends = sorted({place for place, _ in places.values()})
    return sympy.Piecewise(*((before(end), x < end) for end in ends), (before(S.Infinity), True))
