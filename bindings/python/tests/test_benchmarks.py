"""The scripts of benches/, on a small suite in the layout of Rubi's."""

import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

COMMAND = str(Path(sysconfig.get_path("scripts")) / "integrule")
POWERS = """/* Powers /* nested */ of é, with [brackets], and [x,x,1,x^2/2], */
lst: '[
[e*x,x,1,1/2*e*x^2],
/* The parameter e is not Euler's number. */
[e^x+%e^x, x, 2,
    e^x/log(e)+%e^x, another]]$
"""
OTHERS = """lst: '[
[GAMMA(2,x)/x^0,x,1,x*GAMMA(2,x)-GAMMA(3,x)],
[x^x,x,0,CannotIntegrate(x^x,x)],
[sin(sin(t)),t,1,claimed(t)]]$
"""


def script(project: Path, name: str, *args: str) -> subprocess.CompletedProcess[str]:
    options = ["--integrule", COMMAND] if name == "rubi" else []
    command = [sys.executable, project / f"benches/{name}.py", *options, *args]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def rows(project: Path, *args: str) -> dict[str, list[str]]:
    return {line.split()[0]: line.split()[1:] for line in script(project, "rubi", *args).stdout.splitlines()}


@pytest.fixture(autouse=True)
def _suite(_empty_folder: None) -> None:
    for name, text in (("suite/powers/linear/1 a b.mac", POWERS), ("suite/others/2.mac", OTHERS)):
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(text, encoding="utf-8")


def test_each_folder_gets_a_row(project: Path) -> None:
    table = rows(project, "suite", "--maxima", "0")
    assert table["powers"][:5] == ["2", "100.0%", "100.0%", "1.00", "100.0%"]
    assert table["others"][:3] == ["2", "50.0%", "50.0%"]
    assert table["all"][:2] == ["4", "75.0%"]
    assert table["left"][-1] == "1"


@pytest.mark.skipif(not shutil.which("maxima"), reason="Maxima is not installed")
def test_maxima_runs_beside_it(project: Path) -> None:
    table = rows(project, "suite", "--timeout", "20")
    assert table["powers"][9:11] == ["2", "100.0%"]
    assert table["others"][9:11] == ["2", "50.0%"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows_read_alike(project: Path, encoding: str) -> None:
    Path("saved.mac").write_text(POWERS, encoding=encoding, newline="\r\n")
    assert rows(project, "saved.mac", "--maxima", "0")["saved.mac"][:4] == ["2", "100.0%", "100.0%", "1.00"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lst: '[\n[x,x,1,x^2/2],\n[(x,x,1,x]]$", "bad.mac:3: `(` is closed by `]`"),
        ("lst: '[\n[x,x,1,x^2/2]\n[x,x,1,x^2/2]]$", "bad.mac:2: a problem is"),
        ("lst: '[\n[x,2,1,x]]$", "bad.mac:2: the variable"),
        ("\n/* lst: '[]$", "bad.mac:2: this comment"),
        ("", "bad.mac:1: there is no list"),
    ],
)
def test_a_fault_is_named_with_its_line(project: Path, text: str, message: str) -> None:
    Path("bad.mac").write_text(text)
    done = script(project, "rubi", "bad.mac")
    assert done.returncode == 2
    assert message in done.stderr


def test_size_does_not_depend_on_spelling(project: Path) -> None:
    size = runpy.run_path(str(project / "benches/formulas.py"))["size"]
    assert size("x/2") == size("1/2*x") == size("(-1)*x") == 3
    assert size("exp(-x)") == size("1/e^x") == 5
    assert size("a - b/sqrt(c)") == size("a+(-1)*b*c^(-1/2)") == 8
    assert size("hyp2f1(1, 2, 3, x)") == size("hypergeometric([1,2],[3],x)") == 5


@pytest.mark.parametrize("path", ["suite/powers", "table.tsv"])
def test_the_benchmark_beside_sympy_reads_both_layouts(project: Path, path: str) -> None:
    Path("table.tsv").write_text("id\tintegrand\tvar\n1\tx*sin(x)\tx\n2\te^t\tt\n")
    output = script(project, "beside_sympy", path, "--timeout", "20").stdout
    assert output.count("solved 2 of 2") == 2
    assert "median of all" in output
