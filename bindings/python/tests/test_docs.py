"""The examples of the manual and of the docstrings, word for word."""

import doctest
import re
from pathlib import Path

import pytest

import integrule


def follow(text: str, names: dict[str, object]) -> int:
    runner = doctest.DocTestRunner()
    failed, tried = runner.run(doctest.DocTestParser().get_doctest(text, names, "example", None, 0))
    assert failed == 0
    return tried


@pytest.mark.parametrize(("page", "least"), [("README.md", 3), ("docs/python.md", 25)])
def test_the_manual_shows_real_output(project: Path, page: str, least: int) -> None:
    blocks = re.findall(r"```pycon\n(.*?)```", (project / page).read_text(encoding="utf-8"), re.DOTALL)
    assert follow("\n".join(blocks), {}) >= least


@pytest.mark.parametrize("name", ["run", "integrate"])
def test_the_docstrings_show_real_output(name: str) -> None:
    assert follow(getattr(integrule, name).__doc__, dict(vars(integrule))) > 0
