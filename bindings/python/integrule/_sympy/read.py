"""The engine's results and conditions as SymPy's expressions, by recursive descent."""

import functools
import re
from collections.abc import Callable

import sympy
from sympy import Add, Expr, Mul, Pow, S
from sympy.logic.boolalg import Boolean
from sympy.polys.polyerrors import BasePolynomialError

from .names import CONSTANTS, FUNCTIONS, Names, Untranslatable

_TOKEN = re.compile(r"\w+|[<>!]=|\S")
_RELATIONS = {"=": sympy.Eq, "!=": sympy.Ne, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}
_LOGIC = {*_RELATIONS, "integer"}
_ODD_INVERSES = (sympy.atan, sympy.atanh, sympy.asin, sympy.asinh)


class Reader:
    """Reads the formulas of one answer."""

    def __init__(self, names: Names) -> None:
        self._functions = names.functions
        self._values = {**CONSTANTS, "oo": S.Infinity, **names.values}
        # Names of the engine's own making, which it binds, as in a sum over roots.
        self._new: set[Expr] = set()
        # What is still to be read, last first, after an empty token for the end.
        self._tokens = [""]

    def expression(self, text: str) -> Expr:
        return self._whole(text, self._sum)

    def condition(self, text: str) -> Boolean:
        return self._whole(text, self._disjunction)

    def _whole(self, text: str, read: Callable[[], Expr]) -> Expr:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        value = read()
        self._expect("")
        if self._new and not self._new.isdisjoint(value.free_symbols):
            raise Untranslatable
        return value

    def _take(self, token: str) -> bool:
        is_next = self._tokens[-1] == token
        if is_next:
            self._tokens.pop()
        return is_next

    def _expect(self, token: str) -> None:
        if not self._take(token):
            raise Untranslatable

    def _list(self, separator: str, read: Callable[[], Expr]) -> list[Expr]:
        items = [read()]
        while self._take(separator):
            items.append(read())
        return items

    def _disjunction(self) -> Boolean:
        return sympy.Or(*self._list("or", lambda: sympy.And(*self._list("and", self._simple_condition))))

    def _simple_condition(self) -> Boolean:
        if self._take("not"):
            return sympy.Not(self._simple_condition())
        if self._take("integer"):
            return sympy.Eq(sympy.Mod(self._atom(), 1), 0)
        if self._is_at_bracketed_condition():
            self._expect("(")
            condition = self._disjunction()
            self._expect(")")
            return condition
        left, chain = self._sum(), []
        while self._tokens[-1] in _RELATIONS:
            relation, right = _RELATIONS[self._tokens.pop()], self._sum()
            try:
                chain.append(relation(left, right))
            except TypeError:  # A side is not real.
                raise Untranslatable from None
            left = right
        if not chain:
            raise Untranslatable
        return sympy.And(*(own.reversed if own.is_Relational and own.lhs.is_number else own for own in chain))

    def _is_at_bracketed_condition(self) -> bool:
        depth = 0
        for token in reversed(self._tokens):
            depth += (token == "(") - (token == ")")
            if depth == 0 or token in _LOGIC:
                break
        return depth > 0

    def _sum(self) -> Expr:
        terms = [self._product(self._take("-"))]
        while self._tokens[-1] in ("+", "-"):
            terms.append(self._product(self._tokens.pop() == "-"))
        return terms[0] if len(terms) == 1 else Add(*terms)

    def _product(self, is_negative: bool) -> Expr:
        factors = [S.NegativeOne] if is_negative else []
        factors.append(self._power())
        while self._tokens[-1] in ("*", "/"):
            factors.append(self._power() if self._tokens.pop() == "*" else Pow(self._power(), S.NegativeOne))
        return factors[0] if len(factors) == 1 else Mul(*factors)

    def _power(self) -> Expr:
        base = self._atom()
        return Pow(base, self._atom()) if self._take("^") else base

    def _atom(self) -> Expr:
        token = self._tokens.pop()
        if token == "(":
            value = self._sum()
            self._expect(")")
            return value
        if token.isdigit():
            return sympy.Integer(_whole_number(token))
        if not token.isidentifier():
            raise Untranslatable
        if self._take("("):
            args = self._list(",", self._sum)
            self._expect(")")
            return self._call(token, args)
        if token not in self._values:
            self._values[token] = _bound_symbol(token)
            self._new.add(self._values[token])
        return self._values[token]

    def _call(self, name: str, args: list[Expr]) -> Expr:
        if function := self._functions.get(name) or FUNCTIONS.get((name, len(args))):
            return _applied(function, args)
        if name == "integrate":
            return sympy.Integral(args[0], tuple(args[1:]))
        if name == "diff":
            if not args[1].is_Symbol:
                raise Untranslatable
            return sympy.diff(args[0], tuple(args[1:]) if len(args) == 3 else args[1])
        if name == "rootsum":
            polynomial, body, root = args
            try:
                return sympy.RootSum(polynomial, sympy.Lambda(root, body), root)
            except BasePolynomialError:
                raise Untranslatable from None
        # A function that only the user's rule files know.
        return sympy.Function(name)(*args)


def _applied(function: Callable[..., Expr], args: list[Expr]) -> Expr:
    """`function(*args)`, without SymPy's tests of whether a varying argument is 0 or 1.

    They would take most of the time, and seconds for a polylogarithm.
    """
    z = args[-1]
    if function is sympy.log:
        is_plain = z.is_Add or z.is_Mul
    elif function is sympy.polylog:
        is_plain = not args[0].is_number or args[0].is_positive
    else:
        is_plain = function in _ODD_INVERSES and not z.has(S.ImaginaryUnit)
    if not is_plain or z.is_number:
        return function(*args)
    if function in _ODD_INVERSES and z.could_extract_minus_sign():
        return -function(-z, evaluate=False)
    return function(*args, evaluate=False)


@functools.cache
def _bound_symbol(name: str) -> Expr:
    """The same in every call, so that equal sums over roots compare equal."""
    return sympy.Dummy(name)


def _whole_number(digits: str) -> int:
    """Python has a limit on the digits that it reads at once."""
    if len(digits) < 600:
        return int(digits)
    half = len(digits) // 2
    return _whole_number(digits[:-half]) * int(10**half) + _whole_number(digits[-half:])
