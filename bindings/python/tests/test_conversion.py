"""The two systems mean the same by each function, and answers survive the way back."""

import re
from pathlib import Path

import pytest
import sympy as sp

import integrule
from integrule._sympy.cases import Case, piecewise
from integrule._sympy.names import FUNCTIONS, Names
from integrule._sympy.read import Reader
from integrule._sympy.write import Writer

x, a, b = sp.symbols("x a b")
ONLY_REAL = {"max", "min", "heaviside", "floor", "ceil", "atan2"}


def read(text: str) -> sp.Expr:
    names = Names({})
    names.values.update(x=x, a=a, b=b)
    reader = Reader(names)
    return reader.condition(text) if re.search("[<>=]|integer", text) else reader.expression(text)


def test_every_declared_function_has_its_counterpart(project: Path) -> None:
    text = "".join(path.read_text("utf-8") for path in (project / "rules").rglob("*.ron"))
    declared = {(name, args.count("?")) for name, args in re.findall(r'\bcall: "(\w+)\((.*?)\)"', text)}
    assert len(declared) > 40
    assert declared <= FUNCTIONS.keys()


@pytest.mark.parametrize(("name", "count"), sorted(FUNCTIONS.keys() - {("dirac", 1)}))
def test_values_agree_on_the_cuts_too(name: str, count: int) -> None:
    orders = ["2"] if name in ("polygamma", "polylog") else [f"{index + 2}/11" for index in range(count - 1)]
    points = ["2/5", "-2/5"] + ["7/3", "-7/3"] * (name != "appellf1")
    points += ["1/3 + I/2", "7*I/3", "-7*I/3"] * (name not in {*ONLY_REAL, "appellf1"})
    for point in points:
        call = f"{name}({', '.join([*orders, point])})"
        expected = complex(read(call).n(20))
        # The distance from SymPy's value is real, so the engine gives it in decimals.
        real, imaginary = (sp.Rational(part) for part in (expected.real, expected.imag))
        distance = integrule.run(f"1/2 + abs({call} - ({real}) - ({imaginary})*I)", digits=10, steps=False)
        assert float(distance.decimal) == pytest.approx(0.5), call


@pytest.mark.parametrize(("name", "count"), sorted(FUNCTIONS))
def test_a_function_goes_there_and_back(name: str, count: int) -> None:
    call, names = FUNCTIONS[name, count](*sp.symbols(f"u:{count - 1}"), x), Names({})
    text = Writer(names, has_real_roots=False).integral(call, [(x,)])
    assert "fun_" not in text
    assert Reader(names).expression(text) == sp.Integral(call, x)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2/a/b + 2^(-x)", -(x**2) / (a * b) + 2**-x),
        ("0 < a <= 1", (a > 0) & (a <= 1)),
        ("(a + 1)*b > 0 and (a = 1 or not b > 2)", ((a + 1) * b > 0) & (sp.Eq(a, 1) | (b <= 2))),
        ("a > -2 or not integer(a/2)", (a > -2) | sp.Ne(sp.Mod(a / 2, 1), 0)),
    ],
)
def test_reading(text: str, expected: sp.Basic) -> None:
    assert read(text) == expected


@pytest.mark.parametrize(
    ("conditions", "has_gap"),
    [
        (["a > 0", "a <= 0"], False),
        (["a > 0", "a < 0"], True),
        (["2*a > 1", "0 < a <= 1/2", "-a >= 0"], False),
        (["a > 1", "a <= 1/2"], True),
        (["a != b", "b - a = 0"], False),
        (["a != 0 and b != 0", "a = 0", "b = 0"], False),
        (["a != 0 and b != 0", "a = 0 and b != 0", "b = 0 and a != 0"], True),
        (["a > pi", "a <= 3"], True),
    ],
)
def test_only_cases_that_leave_no_gap_end_in_true(conditions: list[str], has_gap: bool) -> None:
    cases = [Case(sp.S(index), read(text)) for index, text in enumerate(conditions)]
    assert piecewise(cases, lambda: x, []).has(x) == has_gap


def rebuilt(e: sp.Basic) -> sp.Basic:
    return e.func(*map(rebuilt, e.args)) if e.args else e


@pytest.mark.parametrize(
    "integrand",
    [
        "1/(x^5 + x + 3)",
        "1/(x^3 + a*x + 1)",
        "1/(2 + cos(x))",
        "sqrt(1 + cos(x))",
        "sqrt(cosh(x) - 1)",
        "x^a*exp(-b*x)",
        "sin(x^2) + cos(x)/x",
        "log(x)^2/(1 + x)",
        "1/sqrt(1 + x^3)",
        "1/((2 + sin(x))*sqrt(cos(x)))",
        "(1 + x)^a*(2 + x)^b*x^(1/3)",
        "x*besselj(0, x)",
        "lambertw(x)",
        "asech(x) + acoth(x + 2)",
    ],
)
def test_sympy_confirms_the_derivative(integrand: str) -> None:
    f = read(integrand)
    result = integrule.integrate(f, x, conds="none")
    assert not result.has(sp.Integral)
    assert rebuilt(result) == result
    at, step = result.subs({a: sp.S(2) / 3, b: sp.S(5) / 4}), sp.S(10) ** -8
    slope = (at.subs(x, sp.S(3) / 7 + step).n(30) - at.subs(x, sp.S(3) / 7 - step).n(30)) / (2 * step)
    assert abs((slope - f.subs({a: sp.S(2) / 3, b: sp.S(5) / 4, x: sp.S(3) / 7})).n()) < 1e-12
