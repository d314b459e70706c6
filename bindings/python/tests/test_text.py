"""`run`, `run_many`, their options, and the command."""

import json
import pickle
import signal
import subprocess
import sys
import sysconfig
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest

import integrule
from integrule import InputError, Integrator, RuleError, run, run_many

COMMAND = str(Path(sysconfig.get_path("scripts")) / "integrule")
# Takes seconds in any build.
SLOW = " + ".join(f"integrate(1/(x^2 - a{index}^2)^1900, x)" for index in range(40))
RULE = '(rules: [(name: "mine", from: "int(wave(?x), ?x)", to: "{}(?x)")])'


def python(code: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, check=False)


@pytest.mark.parametrize(
    "text", ["integrate(x^n, x)", "integrate(x^x, x, 0, 1)", "integrate(1/x, x, 0, 1)", "∫ 0.5 ax dx", "(+ x x)"]
)
def test_a_result_is_the_record_of_the_command(text: str) -> None:
    command = [COMMAND, "run", "-", "--format", "json", "--steps"]
    record = json.loads(subprocess.run(command, input=text.encode(), capture_output=True, check=False).stdout)
    result = run(text)
    for name in record.keys() - {"file", "micros"}:
        assert result.to_dict()[name] == record[name]
        own = getattr(result, name)
        assert len(own) == len(record[name]) if name in ("steps", "other_cases", "near_misses") else own == record[name]


def test_the_command_gives_its_exit_status() -> None:
    def ask(*args: str) -> tuple[int, str]:
        done = subprocess.run([COMMAND, *args], capture_output=True, text=True, check=False)
        return done.returncode, done.stdout

    assert ask("integrate", "cos(x)") == (0, "sin(x) + C\n")
    assert ask("integrate", "x^x")[0] == 1
    assert ask("--no-such-option")[0] == 2
    assert ask("--version") == (0, f"integrule {integrule.__version__}\n")


def test_text_needs_no_sympy() -> None:
    done = python(
        "import sys; sys.modules['sympy'] = None; import integrule\n"
        "print(integrule.run('integrate(cos(x), x)').result); integrule.integrate(1)"
    )
    assert done.stdout == "sin(x)\n"
    assert "pip install sympy" in done.stderr


def test_each_option_has_its_effect() -> None:
    assert run("integrate(1/x, x)", real=True).result == "log(abs(x))"
    assert run("integrate(x^n, x)", assume="n = -1").result == "log(x)"
    assert run("integrate(x^n, x)", assume=["n > 0"]).conditions == []
    assert run("integrate(cos(x), x)", default_rules=False).status == "unsolved"
    assert "power" not in run("integrate(x^n, x)", without="power").rules
    assert run("integrate(1/x, x, 1, 2)", digits=20).decimal == "0.69314718055994530942"
    assert run("integrate(x*cos(x), x)", steps=False).steps == []
    assert run("integrate(x*cos(x), x)", textbook=True).steps[0].working
    assert run(SLOW, timeout=0.001).status == "limit"
    assert run("integrate(cos(x), x)", timeout=float("inf")).status == "solved"


def test_options_of_the_search_have_their_effect() -> None:
    text = "integrate(1/(cos(a) - cos(x)), x)"
    assert len(run(text, thorough=True, steps=False).result) < len(run(text, steps=False).result)
    for name in ("one", "other"):
        Path(f"{name}.ron").write_text(RULE.format(name).replace("mine", name))
    for name in ("one", "other"):
        assert run("integrate(wave(x), x)", rules=["one.ron", "other.ron"], prefer=name).rules == [name]


def test_rule_files_are_read_by_each_call_but_once_by_an_integrator() -> None:
    path = Path("mine.ron")
    path.write_text(RULE.format("first"))
    kept = Integrator(rules=[path])
    assert run("integrate(wave(x), x)", rules=path).result == "first(x)"
    path.write_text(RULE.format("second"))
    assert run("integrate(wave(x), x)", rules=path).result == "second(x)"
    assert kept.run("integrate(wave(x), x)").result == "first(x)"


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"rules": "missing.ron"}, RuleError, "missing.ron"),
        ({"rules": "faulty.ron"}, RuleError, "faulty.ron:1:"),
        ({"rules": 3}, TypeError, "`rules` takes paths"),
        ({"without": "powr"}, ValueError, "power"),
        ({"assume": "a >"}, ValueError, "cannot assume"),
        ({"assume": 3}, TypeError, "text in `assume`"),
        ({"timout": 1}, TypeError, "did you mean `timeout`"),
        ({"timeout": 0}, ValueError, "above 0"),
        ({"timeout": float("nan")}, ValueError, "above 0"),
        ({"timeout": "1"}, TypeError, "seconds"),
        ({"digits": 5000}, ValueError, "from 1 to 1000"),
        ({"real": "no"}, TypeError, "True or False"),
    ],
)
def test_a_bad_option_is_named(options: Any, error: type[Exception], words: str) -> None:
    Path("faulty.ron").write_text(RULE.format("1 + + )"))
    with pytest.raises(error, match=words):
        run("x", **options)


def test_faulty_input_is_raised_with_its_place() -> None:
    with pytest.raises(InputError) as caught:
        run("integrate(\n  x + * 2, x)")
    assert (caught.value.line, caught.value.column) == (2, 7)
    assert str(caught.value).endswith("\n      x + * 2, x)\n          ^")
    for text in ["", "1/0", "(" * 5000 + "x" + ")" * 5000, "x\0"]:
        with pytest.raises(InputError):
            run(text)
    with pytest.raises(TypeError, match="must be text"):
        run(3)
    with pytest.raises(TypeError, match="use `run`"):
        run_many("x")


def test_a_batch_and_threads_give_what_single_calls_do() -> None:
    texts = [f"integrate(x^{n}*exp(x), x)" for n in range(40)]
    expected = [run(text).result for text in texts]
    assert len(set(expected)) == 40
    for jobs in (None, 1, 3):
        assert [own.result for own in run_many(iter(texts), jobs=jobs)] == expected
    with ThreadPoolExecutor(4) as pool:
        assert [own.result for own in pool.map(Integrator().run, texts)] == expected
    assert run_many([]) == []


def test_a_result_is_typeset_and_can_be_pickled() -> None:
    result = run("integrate(x^n, x)")
    for own in (result, pickle.loads(pickle.dumps(result))):
        assert own == result
        assert "<math" in own._repr_html_() and "<details" in own._repr_html_()
        assert own._repr_latex_().startswith(r"$$ \int") and r"\par" not in own._repr_latex_()
        assert "digraph" in own.dot
        assert "x^(n + 1)/(n + 1) + C" in str(own)
    assert "<script" not in run_many(["<script>"])[0]._repr_html_()


def test_other_threads_run_during_a_call() -> None:
    worker, turns = threading.Thread(target=run, args=[SLOW], kwargs={"steps": False, "timeout": 1}), 0
    worker.start()
    while worker.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 20


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
def test_signals_are_handled_during_one_call() -> None:
    handled = []
    previous = signal.signal(signal.SIGALRM, lambda *_: handled.append(1))
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        result = run(SLOW, steps=False, timeout=1)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert result.status == "limit"
    assert len(handled) > 2


def test_ctrl_c_stops_a_batch_of_hours_and_leaves_the_package_usable() -> None:
    done = python(
        "import integrule, signal, threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()\n"
        f"try: integrule.run_many([{SLOW!r}] * 100_000)\n"
        "except KeyboardInterrupt: print(integrule.run('integrate(cos(x), x)').result)"
    )
    assert done.stdout == "sin(x)\n"
