"""What the engine's names stand for.

The engine never sees the name of a symbol or of an undefined function: each gets a new one for the call.
"""

from collections.abc import Callable, Mapping
from typing import Any

import sympy
from sympy import Expr, S

CONSTANTS = {"e": S.Exp1, "pi": S.Pi, "I": S.ImaginaryUnit, "euler_gamma": S.EulerGamma, "catalan": S.Catalan}

_SAME_NAMES = {
    (1,): "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch"
    " asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch sign floor"
    " erf erfc erfi fresnels fresnelc Ei li Si Ci Shi Chi gamma loggamma factorial zeta elliptic_k",
    (2,): "atan2 expint beta uppergamma lowergamma polygamma polylog besselj bessely besseli besselk elliptic_f",
    (1, 2): "elliptic_e",
    (2, 3): "elliptic_pi",
    (6,): "appellf1",
}

# SymPy's function for each name and number of arguments.
FUNCTIONS: dict[tuple[str, int], Any] = {
    **{
        (name, count): getattr(sympy, name)
        for counts, names in _SAME_NAMES.items()
        for name in names.split()
        for count in counts
    },
    ("sqrt", 1): sympy.sqrt,
    ("abs", 1): sympy.Abs,
    ("ceil", 1): sympy.ceiling,
    ("lambertw", 1): sympy.LambertW,
    ("heaviside", 1): sympy.Heaviside,
    ("dirac", 1): sympy.DiracDelta,
    ("max", 2): sympy.Max,
    ("min", 2): sympy.Min,
}

# The numbers of upper and lower parameters of the hypergeometric functions that the engine has.
HYPERGEOMETRIC = {
    *((0, 1), (0, 2), (0, 3), (1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3)),
    *((3, 2), (3, 3), (3, 4), (4, 3), (4, 4)),
}


def _hyper(upper: int) -> Callable[..., Expr]:
    return lambda *args: sympy.hyper(args[:upper], args[upper:-1], args[-1])


FUNCTIONS.update({(f"hyp{p}f{q}", p + q + 1): _hyper(p) for p, q in HYPERGEOMETRIC})


class Untranslatable(Exception):
    """One side has no way to say what the other does. The integral then stays as it is."""


class Names:
    """The new names of one call."""

    def __init__(self, own_functions: Mapping[Any, str]) -> None:
        self.values: dict[str, Expr] = {}
        self.functions: dict[str, Callable[..., Expr]] = {name: own for own, name in own_functions.items()}
        # The functions that the user's rule files know, by their names there.
        self.own_functions = own_functions
        self._function_names: dict[Callable[..., Expr], str] = {}

    def new_symbol(self, stem: str, value: Expr) -> str:
        name = f"{stem}_{len(self.values) + 1}"
        self.values[name] = value
        return name

    @property
    def has_unknown_functions(self) -> bool:
        return bool(self._function_names)

    def of_function(self, function: Callable[..., Expr]) -> str:
        if function not in self._function_names:
            name = self._function_names[function] = f"fun_{len(self.functions) + 1}"
            self.functions[name] = function
        return self._function_names[function]
