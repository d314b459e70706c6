"""Formulas in plain infix as Python's syntax trees, and their sizes. Nothing is evaluated."""

import ast
from collections.abc import Iterator


def tree(formula: str) -> ast.expr:
    return ast.parse(formula.replace("^", "**"), mode="eval").body


def size(formula: str) -> int | None:
    """The number of leaves and operators, however the formula is spelt; `None` if it cannot be read.

    Sums and products are flat, the numbers of a product are one leaf, and quotients, roots and `exp` are powers.
    So `x/2` and `1/2*x` have one size, as have `exp(-x)` and `1/e^x`.
    """
    try:
        return _size(tree(formula))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _parts(node: ast.expr, join: type, invert: type, is_inverted: bool = False) -> Iterator[tuple[ast.expr, bool]]:
    """The terms of a sum or the factors of a product, and whether each is subtracted or divided by."""
    while isinstance(node, ast.BinOp) and isinstance(node.op, (join, invert)):
        yield from _parts(node.right, join, invert, is_inverted != isinstance(node.op, invert))
        node = node.left
    yield node, is_inverted


def _size(node: ast.expr, is_negated: bool = False) -> int:
    terms = list(_parts(node, ast.Add, ast.Sub))
    if len(terms) > 1:
        return 1 + sum(_size(term, is_subtracted != is_negated) for term, is_subtracted in terms)
    factors, has_number, sizes = list(_parts(node, ast.Mult, ast.Div)), False, []
    for factor, is_divisor in factors:
        if isinstance(factor, ast.UnaryOp):
            is_negated ^= isinstance(factor.op, ast.USub)
            factors.extend(_parts(factor.operand, ast.Mult, ast.Div, is_divisor))
        elif isinstance(factor, ast.Constant):
            has_number |= factor.value != 1
        else:
            sizes.append(_factor_size(factor, is_divisor))
    sizes += [1] * (has_number or is_negated or not sizes)
    return sum(sizes) + (len(sizes) > 1)


def _factor_size(node: ast.expr, is_divisor: bool) -> int:
    match node:
        case ast.BinOp(base, ast.Pow(), exponent):
            return 1 + _size(base) + _size(exponent, is_divisor)
        case ast.Call(ast.Name("exp"), [exponent]):
            return 2 + _size(exponent, is_divisor)
        case ast.Call(ast.Name("sqrt"), [base]):
            return 2 + _size(base)
        case ast.Call(_, args):
            own = 1 + sum(map(_size, args))
        case ast.List(items):
            own = sum(map(_size, items))
        case ast.Name():
            own = 1
        case ast.BinOp(_, ast.Add() | ast.Sub()):
            own = _size(node)
        case _:
            raise ValueError("not a formula")
    return own + 2 * is_divisor
