"""`integrate` as a stand-in for `sympy.integrate`."""

import json
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

import pytest
import sympy as sp
from sympy import Eq, Integral, Ne, Piecewise, S, cos, exp, log, oo, pi, sin, sqrt
from sympy.physics.units import meter
from sympy.vector import CoordSys3D

from integrule import InputError, integrate
from integrule._sympy.solver import Solver

x, y, t, a, b, n = sp.symbols("x y t a b n")
f, g = sp.symbols("f g", cls=sp.Function)
p = sp.Symbol("p", positive=True)
k = sp.Symbol("k", integer=True)
z = sp.Symbol("z", complex=True)


@pytest.mark.parametrize(
    "args",
    [
        (x**2,),
        (3, x),
        (Fraction(1, 2), x),
        (x * y, x, y),
        (x * y, (y, 0, x), (x, 0, 1)),
        (x, (x, a)),
        (exp(-x), (x, oo)),
        (x, (x, a, None)),
        (x, (x, None, a)),
        (x, [x, 0, 1]),
        (x, (x, sp.Interval(0, 1))),
        (x, (x, 0, x)),
        (x, (x, 0, 1 + sp.I)),
        (Integral(x, x), x),
        (x**n, x),
        (x**p, x),
        (exp(-p * x), (x, 0, oo)),
        (1 / x, (x, 0, 1)),
        (1 / x, (x, 1, 0)),
        (-1 / x**2, (x, 0, 1)),
        (1 / x, (x, -1, 1)),
        (oo, x),
        (S.NaN, x),
        (sp.Matrix([[x, 1], [sin(x), f(x)]]), x),
        (sp.ImmutableMatrix([x, x**2]), (x, 0, 1)),
        (Eq(f(x).diff(x), x), (x, 0, 1)),
        (1 + x + sp.O(x**2), x),
        (sp.Sum(x**k, (k, 0, 3)), x),
        (2 * f(x), x),
        (f(x).diff(x), (x, a, b)),
        (f(a) * x, (x, 0, 1)),
        (f(t) ** 2, f(t)),
        (sp.IndexedBase("A")[k] * x, x),
        (meter * x, (x, 0, 2 * meter)),
        (sp.DiracDelta(x - 1) * f(x), (x, -oo, oo)),
        (sp.Max(x, 1, x**2), (x, 0, 2)),
        (Piecewise((x, x < 1), (2 - x, x < 2), (0, True)), (x, 0, 3)),
        (Piecewise((x, x > 0)), (x, 1, 2)),
        (0.5 * x, x),
        (x**0.5, x),
    ],
    ids=str,
)
def test_it_gives_what_sympy_does(args: tuple[Any, ...]) -> None:
    ours, theirs = integrate(*args), sp.integrate(*args)
    assert type(ours) is type(theirs)
    assert ours == theirs


@pytest.mark.parametrize("name", ["e", "E", "I", "pi", "oo", "lambda", "x'", "sin", "p_1", "x_1", "a b", "θ", "1", ""])
def test_names_mean_nothing(name: str) -> None:
    s, own = sp.Symbol(name), sp.Function(name)
    assert integrate(s * exp(x) + sp.I * pi, x).expand() == s * exp(x) + sp.I * pi * x
    assert integrate(cos(s), s) == sin(s)
    assert integrate(own(x), x) == Integral(own(x), x)
    assert integrate(own(x) * own(x).diff(x), x) == own(x) ** 2 / 2


def test_symbols_of_one_name_stay_apart() -> None:
    first, second, positive = sp.Dummy("x"), sp.Dummy("x"), sp.Symbol("x", positive=True)
    assert integrate(first * second * positive * x, first) == first**2 * second * positive * x / 2


def test_undefined_functions_and_their_derivatives() -> None:
    assert integrate(x * f(x).diff(x, 2), x) == x * f(x).diff(x) - f(x)
    assert integrate(f(x, y).diff(x, y), x) == f(x, y).diff(y)
    assert integrate(sp.Derivative(g(a) * x, a), x).doit() == g(a).diff(a) * x**2 / 2
    assert integrate(f(t) * f(t).diff(t), f(t)) == f(t) ** 2 * f(t).diff(t) / 2
    assert integrate(sp.legendre(n, x) + x, x) == x**2 / 2 + Integral(sp.legendre(n, x), x)


@pytest.mark.parametrize(
    ("assumptions", "value"), [({"positive": True}, pi), ({"negative": True}, -pi), ({"zero": True}, 0)]
)
def test_signs_are_taken_from_symbols(assumptions: dict[str, bool], value: Any) -> None:
    assert integrate(sin(sp.Symbol("s", **assumptions) * x) / x, (x, -oo, oo)) == value


def test_whole_numbers_are_taken_from_symbols() -> None:
    assert integrate(exp(sp.I * k * x), (x, 0, 2 * pi)) == Piecewise((0, Ne(k, 0)), (2 * pi, True))
    odd = sp.Symbol("m", odd=True)
    assert integrate(sin(odd * x), (x, 0, pi)) == 2 / odd


def test_what_is_assumed_of_a_bound_variable_is_not_used() -> None:
    assert integrate(sp.Abs(p - 1) + sp.Abs(p + 1, evaluate=False), (p, -3, 0)) == 10
    assert integrate(sin(pi * k / 2), (k, 0, 1)) == 2 / pi


@pytest.mark.parametrize("values", [(2, 3), (2, 2), (2, -2), (0, 1), (1, 0), (0, 0)])
@pytest.mark.parametrize("integrand", [sin(a * x) * cos(b * x), 1 / (a * x**2 + b * x + 1), x**a / (1 + x) + b])
def test_every_case_is_right_or_an_integral(integrand: sp.Expr, values: tuple[int, int]) -> None:
    point = dict(zip((a, b), values, strict=True))
    case = integrate(integrand, x).subs(point)
    assert abs((case.diff(x) - integrand.subs(point)).subs(x, S(2) / 7).n()) < 1e-12


def test_a_case_that_is_not_covered_stays_an_integral() -> None:
    integrand = x**n / (1 + x)
    assert integrate(integrand, x).subs(n, -3) == Integral(integrand.subs(n, -3), x)
    assert not integrate(integrand, x).subs(n, -S(5) / 2).has(Integral)
    assert not integrate(1 / (x**2 + a**2), (x, -oo, oo)).has(Integral)


def test_conds() -> None:
    assert integrate(x**n, x, conds="none") == x ** (n + 1) / (n + 1)
    assert integrate(x**n, (x, 0, 1), conds="separate") == (1 / (n + 1), n > -1)
    assert integrate(x, (x, 0, 1), conds="separate", meijerg=True) == S.Half


def test_divergence_has_a_sign_only_where_that_is_established() -> None:
    assert integrate(log(x) / x, (x, S.Half, oo)) is oo
    assert integrate(sin(x), (x, 0, oo)) is S.NaN
    assert [integrate(a / x**2, (x, 0, 1)).subs(a, value) for value in (2, 0, -2)] == [oo, 0, -oo]
    assert integrate(1 / x - f(x) / x + 1, (x, 0, 1)) == 1 + Integral(1 / x - f(x) / x, (x, 0, 1))


def test_complex_symbols_get_no_answer_that_holds_only_for_real_ones() -> None:
    assert integrate(exp(-(z**2) * x), (x, 0, oo)).subs(z, sp.I).has(Integral)
    assert integrate(1 / (1 + z**2 * x**2), (x, 0, oo)).subs(z, 1 + sp.I).has(Integral)
    assert integrate(exp(-z * x), (x, 0, oo)).subs(z, 2) == S.Half
    assert integrate(exp(z * x), x) == Piecewise((exp(z * x) / z, Ne(z, 0)), (x, True))
    assert integrate(sqrt(z), z) == 2 * z ** (S(3) / 2) / 3
    assert integrate(a * sp.conjugate(a) * x, (x, 0, 2)) == 2 * a * sp.conjugate(a)
    assert integrate(sp.conjugate(x), x) == Integral(sp.conjugate(x), x)
    assert integrate(sp.conjugate(exp(sp.I * x)) * exp(sp.I * x), (x, 0, 2)) == 2
    assert integrate(sp.Abs(x + sp.hankel1(0, a)), (x, 0, 1)).subs(a, 1).has(Integral)
    assert integrate(sp.Abs(x + sp.Symbol("u", real=False)), (x, 0, 1)).has(Integral)
    w = sp.Symbol("w", imaginary=True)
    assert abs(integrate(exp(w * x**2 - x**2), (x, -oo, oo)).subs(w, sp.I).n() - sqrt(pi / (1 - sp.I)).n()) < 1e-12


def test_floats_keep_their_precision() -> None:
    assert integrate(sp.Float("0.1", 40) * exp(x), (x, 0, 1)) == ((sp.E - 1) / 10).n(40)
    assert integrate(exp(-0.5 * x**2), (x, -oo, oo)) == sqrt(2 * pi).n()
    assert integrate(1 / (x**2 - 0.2 * x + 0.01), (x, 1.1, 2.1)) == sp.Float(0.5)
    assert integrate(x ** (n + 0.1), x).subs(n, -1.1) == log(x)
    assert integrate(1e-30 * x, (x, 0, 1e20)) == sp.Float(5e9)
    assert integrate(0.5 / (x**5 + x + 3), x) == 0.5 * integrate(1 / (x**5 + x + 3), x)


def test_an_antiderivative_of_cases_is_continuous_cases() -> None:
    result = integrate(Piecewise((0, x < 0), (x, x < 1), (1 / x, True)), x)
    assert isinstance(result, Piecewise)
    assert [sp.expand(result.subs(x, end) - result.subs(x, -1)) for end in (0, 1, 2)] == [0, S.Half, S.Half + log(2)]


def test_cases_of_parameters_stay_cases() -> None:
    assert integrate(Piecewise((x, a > 0), (1, True)), x) == Piecewise((x**2 / 2, a > 0), (x, True))
    assert integrate(sp.Heaviside(x - 1, 0) * sp.Heaviside(a, 1), (x, 0, 3)).subs(a, 0) == 2


def test_cases_that_the_engine_would_misread_stay_integrals() -> None:
    for integrand in (Piecewise((1, Eq(sp.floor(x), 1)), (0, True)), Piecewise((x, x > 1))):
        assert integrate(integrand, (x, 0, 3)) == Integral(integrand, (x, 0, 3))
    assert integrate(Piecewise((1, sqrt(x**2) > x), (0, True)), x).has(Integral)
    for integrand in (Piecewise((1, a * x > 0), (0, True)), sp.Heaviside(a * x, 0)):
        assert [integrate(integrand, (x, 0, 3)).subs(a, value).doit() for value in (1, 0, -1)] == [3, 0, 0]


def test_what_can_be_had_is_taken_out() -> None:
    operator = sp.Symbol("Q", commutative=False)
    assert integrate(operator * x, x) == operator * x**2 / 2
    assert integrate(x + x**x, x) == x**2 / 2 + Integral(x**x, x)
    assert integrate(x**x * y, (y, 0, 2), (x, 0, 1)) == 2 * Integral(x**x, (x, 0, 1))


def test_functions_that_the_engine_lacks_are_given_by_their_definitions() -> None:
    assert integrate(sp.sinc(x), x) == sp.Si(x)
    assert integrate(sp.Mod(x, 2) + sp.frac(x), (x, 0, 5)) == 7
    assert integrate(sp.SingularityFunction(x, 1, 2), (x, 0, 4)) == 9
    assert integrate(sp.Li(x) - sp.li(x) + sp.erf2(0, x) - sp.erf(x), x) == -x * sp.li(2)


def test_polynomials_vectors_and_arrays() -> None:
    frame = CoordSys3D("N")
    assert integrate(frame.x * frame.i + frame.j, (frame.x, 0, 2)).dot(frame.i + frame.j) == 4
    assert integrate(sp.Poly(x**2 + a, x), x) == sp.Poly(x**3 / 3 + a * x, x)
    assert integrate(sp.Array([x, 1]), (x, 0, 2)) == sp.Array([2, 2])


def test_roots_stay_principal_under_real() -> None:
    assert integrate(1 / x, x, real=True) == log(sp.Abs(x))
    assert integrate(sp.cbrt(x), (x, -8, 0), real=True) == 12 * sp.cbrt(-1)


def test_an_answer_too_deep_for_python_is_left_out() -> None:
    def cases(depth: int) -> list[Any]:
        answer = {"status": "solved", "result": "(" * depth + "1" + ")" * depth, "conditions": []}
        session = SimpleNamespace(run=lambda _: SimpleNamespace(json=json.dumps(answer)))
        return Solver(session, [], {}, has_real_roots=False).cases(x, [(x,)])

    assert (cases(5), cases(5000)) == ([(1, True)], [])


def test_numbers_of_any_length_come_back() -> None:
    assert integrate(x**20_000, (x, 0, 2)) == S(2) ** 20_001 / 20_001


@pytest.mark.parametrize(
    ("args", "options", "error", "words"),
    [
        (("x", x), {}, TypeError, "`integrule.run` takes text"),
        ((x, "x"), {}, TypeError, "a variable"),
        ((x, (x, "0", 1)), {}, TypeError, "range"),
        ((None, x), {}, TypeError, "the integrand"),
        ((x > 1, x), {}, TypeError, "the integrand"),
        ((x * y,), {}, ValueError, "which is the variable"),
        ((x, 2), {}, ValueError, "a range is"),
        ((x, (x + 1, 0, 1)), {}, ValueError, "a range is"),
        ((x, (x, 0, 1, 2)), {}, ValueError, "a range is"),
        ((x, x), {"conds": "all"}, ValueError, "`conds`"),
        ((x, x), {"assume": "a > 0"}, TypeError, "relations"),
        ((x, x), {"assume": (a > 0) | (b > 0)}, TypeError, "relations"),
        ((x, x), {"assume": a > oo}, ValueError, "cannot assume"),
        ((x, x), {"functions": {"f": f}}, TypeError, "`functions`"),
        ((a * x, x), {"assume": [a > 1, a < 0]}, InputError, "`a < 0` cannot hold"),
    ],
)
def test_bad_input_is_named(args: tuple[Any, ...], options: Any, error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words):
        integrate(*args, **options)
