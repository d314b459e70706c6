"""The JSON record of one expression as an object, which typesets itself in a notebook."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from types import SimpleNamespace
from typing import Any, Literal

from . import _native
from ._errors import InputError

Status = Literal["solved", "partial", "unsolved", "divergent", "limit", "error"]

_STYLE = """<style>
.integrule .equation { display: flex; flex-wrap: wrap; gap: .5em 0; align-items: baseline; padding: .35em 0; }
.integrule .answer { font-size: 1.25em; }
.integrule p { margin: .2em 0; }
.integrule .note { opacity: .75; }
.integrule summary { display: list-item; cursor: pointer; }
</style>"""


def _known(kind: type, record: Mapping[str, Any]) -> dict[str, Any]:
    return {own.name: record[own.name] for own in fields(kind) if own.name in record}


@dataclass(frozen=True)
class Case:
    """What an expression is where the conditions of its result do not hold."""

    status: Literal["solved", "divergent"]
    result: str | None
    conditions: list[str]


@dataclass(frozen=True)
class Step:
    """One equation of a derivation. A deeper step serves the last one before it that is less deep."""

    rule: str | None
    from_: str
    to: str
    depth: int
    reason: str
    method: str | None = None
    working: list[str] = field(default_factory=list)
    where: list[str] = field(default_factory=list)
    up_to_constant: bool = False
    diverges: bool = False


@dataclass(frozen=True)
class NearMiss:
    """A rule whose pattern fits an unsolved integral, but whose guard does not hold."""

    integral: str
    rule: str
    guard: str


@dataclass(frozen=True, repr=False)
class Result:
    """The fields of the command's JSON record. `str` gives what the command prints."""

    _record: _native.Record = field(compare=False)
    line: int
    input: str
    status: Status
    result: str | None
    verified: bool
    conditions: list[str]
    rules: list[str]
    formulas: list[str]
    micros: int = field(compare=False)
    other_cases: list[Case]
    steps: list[Step]
    near_misses: list[NearMiss]
    warnings: list[str] = field(default_factory=list)
    decimal: str | None = None
    message: str | None = None
    error_line: int | None = None
    column: int | None = None
    estimate: float | None = None
    estimate_error: float | None = None
    saturation: dict[str, Any] | None = None

    @classmethod
    def _of(cls, record: _native.Record) -> Result:
        own = json.loads(record.json)
        own["other_cases"] = [Case(**_known(Case, case)) for case in own.get("other_cases", ())]
        own["steps"] = [Step(from_=step["from"], **_known(Step, step)) for step in own.get("steps", ())]
        own["near_misses"] = [NearMiss(**_known(NearMiss, miss)) for miss in own.get("near_misses", ())]
        return cls(record, **_known(cls, own))

    def _unless_faulty(self, source: str) -> Result:
        """Itself; but for the status `error` it raises `InputError`, which points to the place in `source`."""
        if self.status != "error":
            return self
        message = self.message or "the expression is faulty"
        if self.error_line and self.column:
            line = source.split("\n")[self.error_line - self.line]
            start = max(0, self.column - 60)
            message += f"\n    {line[start : start + 100]}\n    {'^':>{self.column - start}}"
        raise InputError(message, self.error_line, self.column)

    def to_dict(self) -> dict[str, Any]:
        """The record as `--format json` gives it."""
        return dict(json.loads(self._record.json))

    @property
    def latex(self) -> str:
        """The equation and any steps, as `--format latex` gives them."""
        return self._record.latex

    @property
    def dot(self) -> str | None:
        """The e-graphs in the language of Graphviz, if steps were asked for."""
        return self._record.dot

    def __str__(self) -> str:
        return self._record.text.rstrip("\n")

    def __repr__(self) -> str:
        shown = [name for name in ("status", "result", "conditions", "message") if getattr(self, name)]
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    def _repr_html_(self) -> str:
        return f'{_STYLE}<div class="integrule">{self._record.html}</div>'

    def _repr_latex_(self) -> str | None:
        # The steps are paragraphs of a document, which MathJax does not set.
        equations = self.latex.split("\n\\par")[0].splitlines()
        return "\n".join(f"$${line[2:-2]}$$" for line in equations if line.startswith(r"\[")) or None

    def __getstate__(self) -> dict[str, Any]:
        forms = {name: getattr(self._record, name) for name in ("json", "text", "latex", "html", "dot")}
        return {**vars(self), "_record": SimpleNamespace(**forms)}
