"""Reads problems: the Rubi test suite in its Maxima edition, or a table with the columns `integrand` and `var`."""

import argparse
import codecs
import csv
import io
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The suite's names that integrule would read otherwise, or not at all. Its `e` and `E` are parameters.
NAMES = {"%e": "e", "%pi": "pi", "%i": "I", "e": "e_0", "E": "E_0"}
FUNCTIONS = {
    ("GAMMA", 1): "gamma",
    ("GAMMA", 2): "uppergamma",
    ("lnGAMMA", 1): "loggamma",
    ("Psi", 2): "polygamma",
    ("Factorial", 1): "factorial",
    ("Ei", 2): "expint",
    ("Li", 1): "li",
    ("FresnelS", 1): "fresnels",
    ("FresnelC", 1): "fresnelc",
    ("ProductLog", 1): "lambertw",
}
# And those that Maxima itself has other names for.
MAXIMA_FUNCTIONS = {
    ("GAMMA", 1): "gamma",
    ("GAMMA", 2): "gamma_incomplete",
    ("lnGAMMA", 1): "log_gamma",
    ("Factorial", 1): "factorial",
    ("Ei", 2): "expintegral_e",
    ("FresnelS", 1): "fresnel_s",
    ("FresnelC", 1): "fresnel_c",
    ("ProductLog", 1): "lambert_w",
    **{(name, 1): f"expintegral_{name.lower()}" for name in ("Ei", "Li", "Si", "Ci", "Shi", "Chi")},
}
NO_ANSWER = re.compile(r"\b(Unintegrable|CannotIntegrate|Int)\(")
NAME = re.compile(r"(?<![\w.])%?[A-Za-z_]\w*")
FORMULA = re.compile(r"[\w%+\-*/^()\[\],.!<>=]+", re.ASCII)


class BadFile(Exception):
    """A file that holds no problems, or a faulty one. The message names the place."""


@dataclass(frozen=True)
class Problem:
    """In integrule's syntax. `answer` is the best known one, if there is any in closed form."""

    integrand: str
    variable: str
    answer: str | None
    # The call in Maxima's syntax, for a problem of the suite.
    for_maxima: str | None = None


def read(path: Path) -> list[Problem]:
    try:
        text = _decoded(path.read_bytes())
    except OSError as error:
        raise BadFile(f"cannot read {path}: {error.strerror}") from None
    except UnicodeError as error:
        raise BadFile(f"cannot decode {path}: {error}") from None
    try:
        return list(_table(text) if path.suffix.lower() in (".tsv", ".csv") else _suite(text))
    except BadFile as error:
        raise BadFile(f"{path}:{error}") from None


def files(path: Path) -> list[Path]:
    """The file itself, or the suite's files below a folder."""
    if not path.is_dir():
        return [path]
    found = [own for own in path.rglob("*") if own.suffix.lower() == ".mac" and not own.name.startswith(".")]
    if not found:
        raise BadFile(f"{path} holds no .mac file; give a checkout of the Rubi suite in its Maxima edition")
    return sorted(found)


def sample(problems: list[Problem], count: int | None) -> list[Problem]:
    """The same draw on every run, in the order of the file."""
    if count is None or count >= len(problems):
        return problems
    return [problems[index] for index in sorted(random.Random(1).sample(range(len(problems)), count))]


def count(text: str) -> int:
    """The type of an option that counts."""
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number")
    return int(text)


def seconds(text: str) -> float:
    """The type of an option that limits time."""
    if not 0 < float(text) < 1e6:
        raise argparse.ArgumentTypeError(f"`{text}` is not a number of seconds above 0")
    return float(text)


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = data.decode("utf-32")
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
    elif b"\0" in data[:2]:
        text = data.decode("utf-16-le" if data[0] else "utf-16-be")
    else:
        # Formulas are ASCII, so another code page can only matter in a comment.
        text = data.decode("utf-8-sig", errors="replace")
    return re.sub(r"\r\n?", "\n", text)


def _table(text: str) -> Iterator[Problem]:
    lines = text.split("\n")
    start = next((at for at, line in enumerate(lines) if re.search(r"(?i)\bintegrand\b", line)), None)
    if start is None:
        raise BadFile("1: no line names the column `integrand`")
    rows = csv.reader(io.StringIO("\n".join(lines[start:])), delimiter=max("\t;,", key=lines[start].count))
    columns = [name.strip().lower() for name in next(rows)]
    if not {"integrand", "var"} <= set(columns) or "lower" in columns:
        raise BadFile(f"{start + 1}: a table of indefinite integrals is needed, with the columns `integrand` and `var`")
    for cells in rows:
        row = dict(zip(columns, map(_tight, cells), strict=False))
        if any(row.values()):
            yield _checked(
                Problem(row.get("integrand", ""), row.get("var", ""), row.get("reference")), start + rows.line_num
            )


def _suite(text: str) -> Iterator[Problem]:
    """The file is one list, `lst: '[[integrand, variable, steps, answer, ...], ...]$`."""
    text = _without_comments(text)
    start = text.find("[")
    if start < 0:
        raise BadFile("1: there is no list of problems, as in `lst: '[[x^2, x, 1, x^3/3]]$`")
    entries, end = _items(text, start)
    if text[end:].strip("$; \t\n\x1a\xa0"):
        raise BadFile(f"{_line(text, end)}: text follows the list of problems")
    line, counted = 1, 0
    for at, entry in entries:
        line, counted = line + text.count("\n", counted, at), at
        if not entry:
            continue
        fields, end = _items(text, at) if entry.startswith("[") else ([], at)
        if len(fields) < 4 or end != at + len(entry):
            raise BadFile(f"{line}: a problem is `[integrand, variable, steps, answer]`, and a comma follows it")
        integrand, variable, _, answer = (_tight(field) for _, field in fields[:4])
        known = None if NO_ANSWER.search(answer) else _renamed(answer, NAMES, FUNCTIONS)
        call = f"integrate({_renamed(integrand, {}, MAXIMA_FUNCTIONS)},{variable})"
        yield _checked(Problem(_renamed(integrand, NAMES, FUNCTIONS), NAMES.get(variable, variable), known, call), line)


def _checked(problem: Problem, line: int) -> Problem:
    if not FORMULA.fullmatch(problem.integrand):
        raise BadFile(f"{line}: the integrand `{problem.integrand}` is not a formula in plain infix")
    if not problem.variable.isidentifier():
        raise BadFile(f"{line}: the variable `{problem.variable}` is not a name")
    return problem


def _tight(formula: str) -> str:
    """Without white space, except between operands, where it is a fault."""
    return re.sub(r"(?<![\w)]) | (?!\w)", "", " ".join(formula.split()))


def _line(text: str, at: int) -> int:
    return text.count("\n", 0, at) + 1


def _without_comments(text: str) -> str:
    """Comments may nest. Their line ends stay, so that lines keep their numbers."""
    parts, opened, done = [], [], 0
    for mark in re.finditer(r"/\*|\*/", text):
        if mark[0] == "/*":
            opened.append(mark.start())
        elif opened:
            start = opened.pop()
            if not opened:
                parts += [text[done:start], "\n" * text.count("\n", start, mark.end())]
                done = mark.end()
    if opened:
        raise BadFile(f"{_line(text, opened[0])}: this comment is never closed")
    return "".join(parts) + text[done:]


def _items(text: str, start: int) -> tuple[list[tuple[int, str]], int]:
    """The place and text of each item between the bracket at `start` and its partner, and the place after that."""
    items, opened, begin = [], [], start + 1
    for mark in re.compile(r"[()\[\],]").finditer(text, start):
        if mark[0] in "([":
            opened.append(mark.start())
            continue
        if len(opened) == 1:
            item = text[begin : mark.start()].lstrip()
            items.append((mark.start() - len(item), item.rstrip()))
            begin = mark.end()
        if mark[0] != ",":
            partner = opened.pop()
            if text[partner] + mark[0] not in ("()", "[]"):
                raise BadFile(f"{_line(text, mark.start())}: `{text[partner]}` is closed by `{mark[0]}`")
            if not opened:
                return items, mark.end()
    raise BadFile(f"{_line(text, opened[-1])}: this `{text[opened[-1]]}` is never closed")


def _renamed(formula: str, names: dict[str, str], functions: dict[tuple[str, int], str]) -> str:
    renamed_calls = {name for name, _ in functions}

    def new(name: re.Match[str]) -> str:
        if name[0] in renamed_calls and formula.startswith("(", name.end()):
            return functions.get((name[0], len(_items(formula, name.end())[0])), name[0])
        return names.get(name[0], name[0])

    return NAME.sub(new, formula)
