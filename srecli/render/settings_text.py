"""Writing a project's srecli.toml, with comments for whoever opens it next."""

import json
import os
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from srecli.data.guesses import Guess
from srecli.declarations import kind_of
from srecli.formats import samples
from srecli.formats.project import project_of
from srecli.formats.settings import OPTIONS
from srecli.limits import parse_limits
from srecli.options import DATA_KEYS
from srecli.render.safe_text import printable

RULE_KEYS = {"rc", "tm", "max_open", "field"}
"""Settings that have none of these have no rule."""
_WIDTH = 88
_OPENING = (
    "The settings of srecli for this project. Keep them with the code. Each key is an option, "
    "with _ for -, and an option that is typed replaces its key."
)
_COMMENTS = {
    "file": "What a command reads when it is given no FILE.",
    "columns": "The role of each column, from the left.",
    "where": "Only these rows are failures.",
    "exclude": "These rows are no failures.",
    "accept": "Known issues, which need no fix to ship.",
    "date_column": "When each fault was found.",
    "fixed_column": "When it was fixed.",
    "status_column": "Whether it is open.",
    "severity_column": "How severe it is.",
    "severities": "The severities, from the worst down.",
    "open_status": "Statuses that mean that a fault is still there.",
    "closed_status": "Statuses that mean that it is not.",
    "start": "The first day of testing. Earlier reports count only while they are open.",
    "workdays": "Other days take no test time.",
    "history": "What the failures are from: test, release or ongoing.",
    "rc": "Fewer failures than this may remain, the open faults among them.",
    "life": "The failures to come are counted over this much use.",
    "max_open": "At most so many faults may be open. A limit on a severity covers the worse ones.",
    "tm": "How long it must run without a failure.",
    "require": "Which of rc and tm must hold: remaining, mission or both.",
    "chance": "The chance that a RELEASE needs.",
    "group_by": "A result for each value of this column.",
    "like": "Earlier releases of the product.",
    "expect": "The columns and words that the export had. One that goes, or is new, is noticed.",
}
_NO_END = (
    "There is no `end`, since it would go stale. Give the last day of testing to each run, as "
    "--end DATE."
)
_NO_RULE = (
    "There is no rule yet, so `srecli decide` says what you could promise. Write yours here, as in:"
)
_EXAMPLE_RULE = {"rc": 10, "life": "1y"}
_PULL = "Where `srecli pull` gets the bugs. The token comes from the environment, never from here."


def settings_text(
    settings: Mapping[str, Any], folder: Path, *, guesses: Sequence[Guess], is_dated: bool
) -> str:
    """The file that stands for these keys in that folder. `guesses` are those left unanswered."""
    stored = {key: _as_stored(key, value, folder) for key, value in settings.items()}
    file, expect, pull = (stored.pop(key, None) for key in ("file", "expect", "pull"))
    reading = {key: stored.pop(key) for key in DATA_KEYS if key in stored}
    parts = [_comment(_OPENING), _lines({"file": file})]
    if reading or is_dated or guesses:
        parts += [["# --- How it is read ---"], _lines(reading)]
    if is_dated:
        parts.append(_comment(_NO_END))
    parts += [list(_still_open(guess, folder)) for guess in guesses]
    parts += [["# --- The rule ---"], _lines(stored)]
    if not stored.keys() & RULE_KEYS:
        example = (_line(key, value) for key, value in _EXAMPLE_RULE.items() if key not in stored)
        parts.append([*_comment(_NO_RULE), *(f"# {line}" for line in example)])
    if expect:
        parts += [["# --- The shape of the export ---"], _lines({"expect": expect})]
    if pull:
        parts.append([*_comment(_PULL), "[pull]", *(_line(*each) for each in pull.items())])
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"


def _as_stored(key: str, value: Any, folder: Path) -> Any:
    declared = OPTIONS.get(key)
    if key == "file" or (declared and declared.metadata["is_file"]):
        names = value if isinstance(value, list | tuple) else [value]
        paths = [_relative(os.fspath(name), folder) for name in names]
        return paths[0] if len(paths) == 1 else paths
    if declared and kind_of(declared) == "limits":
        limits = parse_limits(value, key, multiples=True)
        spelled = [
            str(each) if each.severities or each.is_multiple else each.value for each in limits
        ]
        return spelled[0] if len(spelled) == 1 else spelled
    if declared and isinstance(value, str):
        if declared.metadata["is_list"]:
            return value.split(",")
        if kind_of(declared) == "repeatable":
            return [value]
    return value


def _relative(name: str, folder: Path) -> str:
    """From the settings' own folder, so that it holds in every checkout and on every system."""
    is_outside = os.path.isabs(name) and not Path(name).is_relative_to(project_of(folder))
    if is_outside or name.startswith(samples.PREFIX):
        return name
    try:
        return Path(os.path.relpath(name, folder)).as_posix()
    except ValueError:  # On another drive of Windows.
        return os.path.abspath(name)


def _still_open(guess: Guess, folder: Path) -> Iterator[str]:
    yield from _comment(f"Still a guess: {guess.question} To answer it, add one of these:")
    for answer in guess.answers:
        given = {key: value for key, value in answer.options.items() if value is not None}
        lines = (f"{key} = {_value(_as_stored(key, given[key], folder))}" for key in given)
        yield f"#   {printable(' and '.join(lines))}  # {printable(answer.label)}"


def _lines(settings: Mapping[str, Any]) -> list[str]:
    lines = []
    for key in dict.fromkeys([*_COMMENTS, *settings]):
        if key in settings:
            lines += [*_comment(_COMMENTS.get(key, "")), _line(key, settings[key])]
    return lines


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(printable(text), _WIDTH, break_on_hyphens=False)]


def _line(key: str, value: Any) -> str:
    line = f"{key} = {_value(value)}"
    if len(line) <= _WIDTH or not isinstance(value, list | tuple):
        return line
    return "\n".join([f"{key} = [", *(f"    {_value(each)}," for each in value), "]"])


def _value(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return f"{value:.15g}"
    # JSON's strings are TOML's too, but for the one control character that JSON lets through.
    return json.dumps(str(value), ensure_ascii=False).replace("\x7f", "\\u007f")
