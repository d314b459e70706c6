"""Floats go to the engine as the fractions that they were meant as, and the exact answer is rounded."""

from fractions import Fraction

import sympy
from sympy import Expr, Float, Rational, S
from sympy.core.evalf import prec_to_dps
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanFunction

from .names import Untranslatable

MAX_EXPONENT_BITS = 10_000


class Precision:
    """What is known of the floats of a problem."""

    def __init__(self) -> None:
        # Of the most precise float; 0 if there is none.
        self.digits = 0
        self.is_in_exponent = False

    def exact(self, number: Float) -> Rational:
        """A short fraction or decimal that rounds to `number`: 1/10 for 0.1, and 1/3 for 1/3.0."""
        _, _, exponent, _ = number._mpf_
        if abs(exponent) > MAX_EXPONENT_BITS:
            raise Untranslatable
        digits = prec_to_dps(number._prec)
        self.digits = max(self.digits, digits)
        binary = Rational(number)
        simple = Fraction(binary.p, binary.q).limit_denominator(10 ** (digits // 5))
        for candidate in (Rational(simple.numerator, simple.denominator), Rational(str(number))):
            if Float(candidate, precision=number._prec)._mpf_ == number._mpf_:
                return candidate
        return binary

    def rounded(self, e: Expr) -> Expr:
        """`e` with floats for its constants. Whole exponents and the orders of functions stay exact."""
        if isinstance(e, sympy.Integral):
            return e.func(self.rounded(e.function), *e.limits)
        if e.is_number:
            return e if e is S.Zero else e.evalf(self.digits)
        if e.is_Add or e.is_Mul:
            constant = e.func(*(part for part in e.args if part.is_number))
            rest = [self.rounded(part) for part in e.args if not part.is_number]
            return e.func(constant if e.is_Mul and constant in (1, -1) else self.rounded(constant), *rest)
        if e.is_Pow:
            is_exact = e.exp.is_Integer or (e.exp.is_Rational and not self.is_in_exponent)
            return self.rounded(e.base) ** (e.exp if is_exact else self.rounded(e.exp))
        if isinstance(e, sympy.Function | Relational | BooleanFunction) and not isinstance(e, sympy.Piecewise):
            exact = sympy.Integer if e.is_Relational else Rational | sympy.Tuple
            return e.func(*(part if isinstance(part, exact) else self.rounded(part) for part in e.args))
        return e
