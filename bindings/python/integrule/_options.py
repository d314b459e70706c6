"""The options of the command line as keywords, and the sessions that follow them."""

import difflib
import functools
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from . import _native

MAX_DIGITS = 1000


class Options(TypedDict, total=False):
    """The keywords that every call takes. They mean what the command's options of the same names do."""

    rules: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
    default_rules: bool
    prefer: str | Iterable[str]
    without: str | Iterable[str]
    assume: Any
    real: bool
    thorough: bool
    textbook: bool
    timeout: float
    steps: bool
    digits: int | None


DEFAULTS: Mapping[str, Any] = {
    "rules": (),
    "default_rules": True,
    "prefer": (),
    "without": (),
    "assume": (),
    "real": False,
    "thorough": False,
    "textbook": False,
    "timeout": 10.0,
    "steps": False,
    "digits": None,
}


def several(value: Any) -> tuple[Any, ...]:
    """The values of an option that takes one, or any number."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes) else (value,)


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """Every option, in the form that the extension takes."""
    return {**DEFAULTS, **{name: _checked(name, value) for name, value in options.items()}}


def _checked(name: str, value: Any) -> Any:
    if name not in DEFAULTS:
        close = difflib.get_close_matches(name, DEFAULTS, 1)
        remedy = f"did you mean `{close[0]}`?" if close else f"the options are {', '.join(DEFAULTS)}"
        raise TypeError(f"there is no option `{name}`; {remedy}")
    if name == "timeout":
        _require(name, value, numbers.Real, "a number of seconds")
        if not value > 0:
            raise ValueError(f"`timeout` must be above 0, not {value}")
        return float(value)
    if name == "digits":
        return None if value is None else whole_number(name, value, MAX_DIGITS)
    if isinstance(DEFAULTS[name], bool):
        _require(name, value, int, "True or False")
        return bool(value)
    values = several(value)
    for own in values:
        _require(name, own, *((str | os.PathLike, "paths") if name == "rules" else (str, "text")))
    return values


def whole_number(name: str, value: Any, most: int) -> int:
    _require(name, value, numbers.Integral, "a whole number")
    if not 1 <= value <= most:
        raise ValueError(f"`{name}` must be from 1 to {most}, not {value}")
    return int(value)


def _require(name: str, value: object, kind: Any, wanted: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"`{name}` takes {wanted}, not {value!r}")


def session(settings: Mapping[str, Any]) -> _native.Session:
    """Rule files are read afresh, as they may have been edited."""
    return _native.Session(settings) if settings["rules"] else _shared_session(tuple(settings.items()))


@functools.lru_cache(maxsize=16)
def _shared_session(settings: tuple[tuple[str, Any], ...]) -> _native.Session:
    return _native.Session(dict(settings))
