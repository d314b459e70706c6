"""The calls: on text, on batches of text, and on SymPy's expressions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _options
from ._options import Options
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Conds = Literal["piecewise", "separate", "none"]
MAX_JOBS = 512


class Integrator:
    """Rules and options for many calls. Rule files are read once, and threads may share it."""

    def __init__(self, **options: Unpack[Options]) -> None:
        facts = _options.several(options.get("assume"))
        self._relations = [fact for fact in facts if not isinstance(fact, str)]
        self._settings = _options.checked({**options, "assume": [fact for fact in facts if isinstance(fact, str)]})
        self._session = _options.session(self._settings)

    def run(self, text: str) -> Result:
        """Like `integrule.run`; there are steps only if the integrator was made with `steps=True`."""
        self._require_text([text])
        return Result._of(self._session.run(text))._unless_faulty(text)

    def run_many(self, texts: Iterable[str], *, jobs: int | None = None) -> list[Result]:
        """Like `integrule.run_many`."""
        if isinstance(texts, str):
            raise TypeError("`run_many` takes a list of expressions; for one, use `run`")
        listed = list(texts)
        self._require_text(listed)
        jobs = _cores() if jobs is None else _options.whole_number("jobs", jobs, MAX_JOBS)
        return [Result._of(record) for record in self._session.run_many(listed, max(1, min(jobs, len(listed))))]

    def integrate(
        self,
        integrand: Any,
        *ranges: Any,
        conds: Conds = "piecewise",
        functions: Mapping[Any, str] | None = None,
        meijerg: bool | None = None,
        risch: bool | None = None,
        heurisch: bool | None = None,
        manual: bool | None = None,
    ) -> Any:
        """Like `integrule.integrate`."""
        try:
            from ._sympy import integral, solver
        except ModuleNotFoundError as error:
            if error.name != "sympy":
                raise
            message = "`integrate` needs SymPy: install it with `pip install sympy`, or give text to `run`"
            raise ModuleNotFoundError(message, name="sympy") from None
        if conds not in ("piecewise", "separate", "none"):
            raise ValueError(f"`conds` must be 'piecewise', 'separate' or 'none', not {conds!r}")
        if self._settings["assume"]:
            raise TypeError("`integrate` takes SymPy's relations in `assume`, such as `a > b`, and no text")
        has_real_roots = self._settings["real"] or self._settings["textbook"]
        engine = solver.Solver(self._session, self._relations, functions or {}, has_real_roots)
        return integral.integrate(engine, integrand, ranges, conds)

    def _require_text(self, texts: Iterable[object]) -> None:
        if self._relations:
            raise TypeError(f"`run` takes text in `assume`, such as 'a > 0', not {self._relations[0]!r}")
        for text in texts:
            if not isinstance(text, str):
                raise TypeError(f"an expression must be text, not {type(text).__name__}; `integrate` takes SymPy's")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(text: str, **options: Unpack[Options]) -> Result:
    """Integrates or simplifies one expression, in any syntax that the command reads.

    The result has its steps unless `steps=False`. Faulty input raises `InputError`.

    >>> run("integrate(x*sin(x), x)").result
    'sin(x) - x*cos(x)'
    """
    options.setdefault("steps", True)
    return Integrator(**options).run(text)


def run_many(texts: Iterable[str], *, jobs: int | None = None, **options: Unpack[Options]) -> list[Result]:
    """The result of each expression, in order, from `jobs` threads: by default one for each core.

    There are steps only with `steps=True`. A faulty expression raises nothing: its result has the status `error`.
    """
    return Integrator(**options).run_many(texts, jobs=jobs)


def integrate(
    integrand: Any,
    *ranges: Any,
    conds: Conds = "piecewise",
    functions: Mapping[Any, str] | None = None,
    meijerg: bool | None = None,
    risch: bool | None = None,
    heurisch: bool | None = None,
    manual: bool | None = None,
    **options: Unpack[Options],
) -> Any:
    """Stands in for `sympy.integrate`: each range is `x`, `(x, a)` or `(x, a, b)`, the innermost first.

    Cases become a `Piecewise`, and what is unsolved stays an `Integral`. Symbols are taken as real unless they are
    declared otherwise. `assume` takes relations such as `a > b`. `functions` gives SymPy functions the names that they
    have in your rule files. `meijerg`, `risch`, `heurisch` and `manual` name SymPy's methods, and have no effect.

    >>> from sympy import Symbol, exp, oo
    >>> x = Symbol("x")
    >>> integrate(exp(-x**2), (x, 0, oo))
    sqrt(pi)/2
    """
    return Integrator(**options).integrate(integrand, *ranges, conds=conds, functions=functions)
