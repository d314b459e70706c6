#!/usr/bin/env python3
"""Times `integrule.integrate` beside `sympy.integrate`: SymPy's expressions in and out, so with all conversion.

Each call is timed once, by the processor time of this process. Each system goes through the problems in a pass of its
own, which starts with SymPy's cache empty and a few other integrals as a warm-up. A call that SymPy does not finish
counts as the time that it had, which favours it.
"""

import argparse
import ast
import operator
import signal
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import sympy
from sympy.core.cache import clear_cache

import formulas
import integrule
import problems

OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
CONSTANTS = {"e": sympy.E, "pi": sympy.pi, "I": sympy.I}
FUNCTIONS = {**vars(sympy.functions), "abs": sympy.Abs, "lambertw": sympy.LambertW}
WARM_UP = ["w*exp(7*w)", "1/(w^2 + 11)", "sin(13*w)^2", "sqrt(17*w + 1)", "w^k"]


class Timing(NamedTuple):
    seconds: float
    is_solved: bool


class OutOfTime(BaseException):
    """No `Exception`, as SymPy would catch that."""


def expression(node: ast.expr) -> sympy.Expr:
    match node:
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](expression(left), expression(right))
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](expression(operand))
        case ast.Call(ast.Name(name), args):
            return (FUNCTIONS.get(name) or sympy.Function(name))(*map(expression, args))
        case ast.Name(name):
            return CONSTANTS.get(name) or sympy.Symbol(name)
        case ast.Constant(int() | float() as number):
            return sympy.Number(number)
    raise ValueError("not a formula")


def readable(listed: Sequence[problems.Problem]) -> list[tuple[sympy.Expr, sympy.Symbol]]:
    calls = []
    for problem in listed:
        try:
            calls.append((expression(formulas.tree(problem.integrand)), sympy.Symbol(problem.variable)))
        except (SyntaxError, TypeError, ValueError):
            print(f"left out, as SymPy has no such expression: {problem.integrand}", file=sys.stderr)
    return calls


def out_of_time(*_: object) -> None:
    raise OutOfTime


def timed(integrate: Callable[..., sympy.Expr], call: tuple[sympy.Expr, sympy.Symbol], limit: float) -> Timing:
    try:
        # By the clock, since a timer of processor time makes `process_time` coarse. It repeats in case it is caught.
        signal.setitimer(signal.ITIMER_REAL, limit, 0.1)
        began = time.process_time()
        try:
            answer = integrate(*call)
        finally:
            seconds = time.process_time() - began
            signal.setitimer(signal.ITIMER_REAL, 0)
    except (OutOfTime, Exception):  # noqa: BLE001 (SymPy fails in many ways)
        return Timing(seconds, False)
    general = answer.args[0].expr if isinstance(answer, sympy.Piecewise) else answer
    return Timing(seconds, not general.has(sympy.Integral))


def one_pass(integrate: Callable[..., sympy.Expr], chosen: Sequence[problems.Problem], limit: float) -> list[Timing]:
    clear_cache()
    for text in WARM_UP:
        integrate(expression(formulas.tree(text)), sympy.Symbol("w"))
    return [timed(integrate, call, limit) for call in readable(chosen)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("problems", type=Path, help="a file or folder of the Rubi suite's Maxima edition, or a .tsv file")
    add("--sample", type=problems.count, default=150, metavar="N", help="the number of problems (150)")
    add("--timeout", type=problems.seconds, default=2, metavar="SECONDS", help="for each problem (2)")
    options = parser.parse_args()
    try:
        listed = [own for file in problems.files(options.problems) for own in problems.read(file)]
    except problems.BadFile as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    chosen = problems.sample([own for own in listed if own.answer or not own.for_maxima], options.sample)
    signal.signal(signal.SIGALRM, out_of_time)
    ours, theirs = (
        one_pass(integrate, chosen, options.timeout) for integrate in (integrule.integrate, sympy.integrate)
    )
    if not ours:
        print(f"error: {options.problems} holds no problem to try", file=sys.stderr)
        return 2
    for name, timings in ((f"integrule {integrule.__version__}", ours), (f"SymPy {sympy.__version__}", theirs)):
        solved, median = sum(own.is_solved for own in timings), statistics.median(own.seconds for own in timings)
        print(f"{name:16} solved {solved} of {len(timings)}, median {1000 * median:.2f} ms")
    pairs = list(zip(ours, theirs, strict=True))
    for name, part in (
        ("all", pairs),
        ("those that both solve", [(a, b) for a, b in pairs if a.is_solved and b.is_solved]),
    ):
        if part:
            ratio = statistics.median(slow.seconds / fast.seconds for fast, slow in part)
            print(f"SymPy's time over integrule's, median of {name}: {ratio:.0f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
