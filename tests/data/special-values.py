"""Writes special-values.tsv, mpmath's values of the declared functions. Run it from any folder."""

import itertools
import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import mpmath  # type: ignore[import-untyped]

# Both halves of the real axis, so every cut; each quadrant; next to the cuts; and far in and out.
REAL = ["1/1000", "2/7", "9/10", "11/10", "5/2", "9", "45", "-1/50", "-3/4", "-8/5", "-7", "-60"]
COMPLEX = ["1/3+I/5", "1/2+6*I/7", "-2+I", "3-4*I", "-9-14*I", "5*I", "-I/2", "4+I/1000", "-4-I/1000", "20+25*I"]
POINTS = REAL + COMPLEX
ORDERS = ["0", "1", "4", "-2", "1/2", "-5/3", "7/3+I"]
AMPLITUDES = ["1/5", "-6/5", "3/2", "2", "-11", "1/2+I", "-4-I/3", "2*I"]
MODULI = ["3/10", "-4", "99/100", "5/2", "-1", "1+2*I"]
GAUSS = ["1/2,1/3,4/3", "1,1,2", "-1/3,5/2,1/4", "2,3,1/2", "1/2,1/2,1", "-3,1/2,-9/2", "5/2,1/3,1/2", "1+I,2/3,3-I"]


def elliptic_pi(n: Any, phi: Any, m: Any) -> Any:
    """mpmath integrates numerically on the cuts, which is slow at high precision."""
    with mpmath.workdps(22):
        return mpmath.ellippi(n, phi, m)


def appell(a: Any, b1: Any, b2: Any, c: Any, x: Any, y: Any) -> Any:
    """Where both variables are large, mpmath has no continuation; then Euler's integral, below the cuts."""
    if min(abs(x), abs(y)) < 0.8:
        return mpmath.appellf1(a, b1, b2, c, x, y)

    def integrand(t: Any) -> Any:
        return t ** (a - 1) * (1 - t) ** (c - a - 1) * (1 - x * t) ** -b1 * (1 - y * t) ** -b2

    with mpmath.workdps(70):
        path = [0, *(mpmath.mpc(k / 10, -min(k, 10 - k) / 100) for k in range(1, 10)), 1]
        return mpmath.quad(integrand, path) / mpmath.beta(a, c - a)


def hypergeometric(p: int) -> Callable[..., Any]:
    return lambda *args: mpmath.hyper(args[:p], args[p:-1], args[-1])


def lowergamma(a: Any, z: Any) -> Any:
    return mpmath.gamma(a) - mpmath.gammainc(a, z)


def families() -> Iterator[tuple[str, Callable[..., Any], Sequence[Sequence[str]]]]:
    """Each name, mpmath's function, and the stock of each group of arguments."""
    for name in [
        "erf",
        "erfc",
        "erfi",
        "Ei",
        "li",
        "Si",
        "Ci",
        "Shi",
        "Chi",
        "fresnels",
        "fresnelc",
        "gamma",
        "loggamma",
        "factorial",
        "zeta",
        "lambertw",
    ]:
        yield name, getattr(mpmath, name.lower()), [[*POINTS, "-3/8", "-11/30", "701/2"]]
    for name in ["expint", "besselj", "bessely", "besseli", "besselk"]:
        yield name, getattr(mpmath, name), [ORDERS, POINTS]
    yield "beta", mpmath.beta, [ORDERS[4:], POINTS]
    yield "uppergamma", mpmath.gammainc, [ORDERS, POINTS]
    yield "lowergamma", lowergamma, [["3", *ORDERS[4:]], POINTS]
    yield "polygamma", mpmath.polygamma, [["0", "1", "4"], POINTS]
    yield "polylog", mpmath.polylog, [["2", "3", "6", "1/2", "-5/3"], POINTS]
    yield "elliptic_k", mpmath.ellipk, [POINTS]
    yield "elliptic_e", mpmath.ellipe, [POINTS]
    yield "elliptic_f", mpmath.ellipf, [AMPLITUDES, MODULI]
    yield "elliptic_e", mpmath.ellipe, [AMPLITUDES, MODULI]
    yield "elliptic_pi", lambda n, m: elliptic_pi(n, mpmath.pi / 2, m), [["-2", "1/2", "3", "I"], MODULI[:3]]
    yield "elliptic_pi", elliptic_pi, [["-2", "1/2", "3"], AMPLITUDES[:6], MODULI[:4]]
    yield "hyp2f1", mpmath.hyp2f1, [GAUSS, POINTS]
    yield "hyp0f1", mpmath.hyp0f1, [["1/2", "-5/3", "3"], POINTS]
    yield "hyp1f1", mpmath.hyp1f1, [["1/2,3/2", "2,5", "-5/3,1/4", "3,1", "1+I,-1/2"], POINTS]
    yield "hyp1f2", hypergeometric(1), [["1/2,3/2,3/2"], POINTS]
    yield "hyp2f2", hypergeometric(2), [["1,1,2,2", "1/2,1,3/2,2"], POINTS]
    yield "hyp3f3", hypergeometric(3), [["1,1,1,2,2,2"], POINTS]
    yield "hyp3f2", hypergeometric(3), [["1,1/3,1/3,4/3,4/3", "1/2,1,3/2,2,7/3"], POINTS]
    variables = ["1/5", "-1/2", "-6", "3", "9/10", "1+I"]
    yield "appellf1", appell, [["1/2,1/3,-1/2,3/2", "4/3,1,5/2,7/3", "2/3,1/2,1/4,3"], variables, variables[::-1]]


def number(text: str) -> Any:
    """A sum of terms such as `3`, `-I/5` or `6*I/7`."""
    total = mpmath.mpf(0)
    for sign, top, unit, bottom in re.findall(r"([+-]?)(?=[\dI])(\d*)\*?(I?)/?(\d*)", text):
        total += mpmath.mpf(sign + (top or "1")) / int(bottom or "1") * (mpmath.j if unit else 1)
    return total


def rows() -> Iterator[str]:
    draw = random.Random(1)
    for name, function, stocks in families():
        calls = [",".join(groups) for groups in itertools.product(*stocks)]
        for call in sorted(draw.sample(calls, min(len(calls), 45)), key=calls.index):
            try:
                value = mpmath.mpc(function(*map(number, call.split(","))))
            except (ValueError, ZeroDivisionError):
                continue  # A pole.
            if 1e-250 < abs(value) < 1e250:
                parts = [part if abs(part) > 1e-32 * abs(value) else 0 for part in (value.real, value.imag)]
                yield "\t".join([f"{name}({call})", *(mpmath.nstr(part, 17) for part in parts)])


if __name__ == "__main__":
    mpmath.mp.dps = 40
    Path(__file__).with_suffix(".tsv").write_text("".join(f"{row}\n" for row in rows()))
