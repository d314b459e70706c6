"""Symbolic integration by rewrite rules, with every answer checked.

`integrate` stands in for `sympy.integrate`. `run` and `run_many` take text, and need no SymPy.
"""

from ._errors import InputError, RuleError
from ._integrator import Integrator, integrate, run, run_many
from ._native import VERSION as __version__
from ._options import Options
from ._result import Case, NearMiss, Result, Step

__all__ = [
    "Case",
    "InputError",
    "Integrator",
    "NearMiss",
    "Options",
    "Result",
    "RuleError",
    "Step",
    "__version__",
    "integrate",
    "run",
    "run_many",
]
