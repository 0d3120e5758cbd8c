"""What a decision rests on: srecli's version, every option in force, and every input."""

import datetime
import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import Field, fields
from functools import cache
from pathlib import Path
from typing import Any, get_args

import srecli.forecast
from srecli.analysis.release.doubts.impossible_time import runs_past_today, today
from srecli.data.failures import FailureData
from srecli.formats.inputs import SIDE_FILES
from srecli.formats.project import portable_name
from srecli.formats.record import (
    EarlierRelease,
    Options,
    Provenance,
    Software,
    StoredInput,
    validated,
)
from srecli.limits import Limits, each_limit
from srecli.options import DataOptions
from srecli.questions import Criteria, Modelling, WhatIfOptions
from srecli.version import __version__

RULE = (Criteria, Modelling)
"""The classes of the options that turn data into a verdict."""
_HOLDERS = (*RULE, WhatIfOptions, DataOptions)
_FIELDS = {each.name: each for holder in _HOLDERS for each in fields(holder)}


@cache
def this_software() -> Software:
    digest = hashlib.sha256()
    for learned in sorted(Path(srecli.forecast.__file__).parent.glob("*.json")):
        # Without its blanks, since git may change the ends of the lines.
        digest.update(b"".join(learned.read_bytes().split()))
    return Software(__version__, digest.hexdigest()[:12])


def provenance_of(data: FailureData, asked: Mapping[str, Any]) -> Provenance:
    """`asked` holds the keywords of `decide`."""
    names = *names_in(*RULE, WhatIfOptions), "deadline"
    options = {name: asked[name] for name in names}
    options |= {**data.origin.options, "group_by": data.origin.grouped_by}
    return Provenance(
        srecli=this_software(),
        inputs=_inputs(data),
        options=_stored(options),
        like=[EarlierRelease(_inputs(old), _stored(old.origin.options)) for old in asked["like"]],
        decided_on=today() if runs_past_today(data.origin.calendar) else None,
    )


def _inputs(data: FailureData) -> list[StoredInput]:
    inputs = data.origin.inputs
    return [StoredInput(each.option, portable_name(each), each.sha256) for each in inputs]


def _stored(options: Mapping[str, Any]) -> Options:
    return {
        name: _spelled(value, _FIELDS.get(name))
        for name, value in options.items()
        if name not in SIDE_FILES
    }


def _spelled(value: Any, declared: Field[Any] | None) -> Any:
    """One spelling for each value, whether it came from the shell, the settings or Python."""
    if declared and declared.type == Limits:
        return sorted(map(_limit, each_limit(value)))
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if declared and declared.default == ():
        return list(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(value)
    kinds = {declared.type, *get_args(declared.type)} if declared else {str}
    if str not in kinds and kinds & {float, int}:
        return float(value) if float in kinds else int(value)
    return _number(str(value)) if kinds & {float, int} else str(value)


def _limit(text: str) -> str:
    levels, _, number = (part.strip() for part in text.rpartition("="))
    return _number(number) if levels.casefold() in ("", "all") else f"{levels}={_number(number)}"


def _number(text: str) -> str:
    """20 and 20.0 are one limit. A long whole number keeps its point, or it would be a date."""
    whole = text.removesuffix(".0")
    return whole if whole.isdecimal() and len(whole) < 8 else text


def keywords_in(options: Options, *holders: type) -> dict[str, Any]:
    """A record's options of these classes, checked. Those that it lacks take their defaults."""
    keywords: dict[str, Any] = {}
    for holder in holders:
        own = {each.name: options[each.name] for each in fields(holder) if each.name in options}
        checked: Any = validated(holder, {k: v for k, v in own.items() if k not in SIDE_FILES})
        keywords |= vars(checked)
    if not isinstance(keywords.get("models", ""), str):
        keywords["models"] = ",".join(validated(list[str], options["models"]))
    return keywords


def default_of(name: str) -> Any:
    if (declared := _FIELDS.get(name)) is None:
        return False if name == "whole" else None
    return _spelled(declared.default, declared)


def names_in(*holders: type) -> list[str]:
    return [each.name for holder in holders for each in fields(holder)]
