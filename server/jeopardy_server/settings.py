"""The `jeopardy` section of the editor's settings."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from jeopardy_core.core import Semantics
from jeopardy_core.excerpting import shorten
from jeopardy_core.limits import Limits

_MIN_MEGABYTES = 64
_BEYOND_ANY_LIMIT = 10**9


@dataclass(frozen=True, slots=True)
class Settings:
    semantics: Semantics = "invertible"
    limits: Limits = field(default_factory=Limits)
    signature_hints: bool = True
    variable_type_hints: bool = False
    available_argument_hints: bool = True


_DEFAULTS = Settings()


class Configuration:
    """The settings that came with `initialize`, over which each later section is laid."""

    def __init__(self, section: object, warn: Callable[[str], None]) -> None:
        self.changes = 0
        """How often the editor has announced one. A reply to a question from before the last is outdated."""
        self._warn = warn
        self._problems: list[str] = []
        self.initial, self._initial_problems = read_settings(section)
        if self._initial_problems:
            warn(" ".join(self._initial_problems))

    def laid_over(self, section: object) -> Settings:
        settings, problems = read_settings(section, self.initial)
        if news := [it for it in problems if it not in (*self._initial_problems, *self._problems)]:
            self._warn(" ".join(news))
        self._problems = problems
        return settings


def read_settings(section: object, defaults: Settings = _DEFAULTS) -> tuple[Settings, list[str]]:
    """The settings, with the default in place of each invalid one, and a sentence about each of those."""
    problems: dict[str, str] = {}

    def read(name: str, default: Any, expected: str, is_valid: Callable[[Any], bool]) -> Any:
        value, path = section, "jeopardy"
        for key in name.split("."):
            if not value:  # Lua and Lisp clients send an empty table as `[]` or `null`.
                return default
            if not isinstance(value, dict):
                problems[path] = f"`{path}` must be an object, not {_quote(value)}. It is ignored."
                return default
            value, path = value.get(key), f"{path}.{key}"
        if value is None:
            return default
        if not is_valid(value):
            problems[path] = f"`{path}` must be {expected}, not {_quote(value)}. Using {_quote(default)}."
            return default
        return value

    def switch(name: str, default: bool) -> bool:
        return bool(read(f"inlayHints.{name}", default, "true or false", lambda it: isinstance(it, bool)))

    semantics = read(
        "semantics",
        defaults.semantics,
        '"invertible" or "reversible"',
        lambda it: it in ("invertible", "reversible"),
    )
    seconds = read(
        "run.timeLimit",
        defaults.limits.seconds,
        "a number of seconds above 0",
        lambda it: _is_number(it) and it > 0,
    )
    megabytes = read(
        "run.memoryLimit",
        defaults.limits.megabytes,
        f"a number of megabytes, at least {_MIN_MEGABYTES}",
        lambda it: _is_number(it) and it >= _MIN_MEGABYTES,
    )
    settings = Settings(
        semantics,
        Limits(min(seconds, _BEYOND_ANY_LIMIT), int(min(megabytes, _BEYOND_ANY_LIMIT))),
        switch("signatures", defaults.signature_hints),
        switch("variableTypes", defaults.variable_type_hints),
        switch("availableArguments", defaults.available_argument_hints),
    )
    return settings, list(problems.values())


def _is_number(value: object) -> bool:
    return type(value) is int or (type(value) is float and math.isfinite(value))


def _quote(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else shorten(json.dumps(value, ensure_ascii=False), 60)
