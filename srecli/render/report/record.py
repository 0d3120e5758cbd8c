"""The record of a decision, from the same views as the other reports."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from srecli.errors import InputError
from srecli.formats.project import portable_name
from srecli.formats.record import Provenance, Record, record_text
from srecli.render.json_output import SCHEMA, plain
from srecli.render.report.contents import Report
from srecli.render.views.base import View
from srecli.render.views.decide import DecideView
from srecli.render.views.many import ManyView


def to_record(report: Report) -> str:
    return record_text(record_of(report.view))


def record_of(view: View, names: Mapping[str, str] | None = None) -> Record:
    """`names` gives the stored name of each input, where it is not the one that it has here."""
    parts = decisions_in(view)
    if not parts:
        raise InputError(
            f"a record is of a decision, and {view.command} makes none",
            "Write it with `srecli decide --report FILE.json`",
        )
    first = parts[0].decision
    answer = plain({"schema": SCHEMA, "command": view.command, **view.json_fields()})
    return Record(
        product=first.product,
        build=first.build,
        note=first.note,
        verdict=view.verdict,  # type: ignore[arg-type]
        provenance=provenance_in(view),
        answer=_portable(answer, names or _stored_names(parts)),
        snapshots=[replace(part.decision.snapshot(), ships=_ships(part)) for part in parts],
    )


def _ships(view: DecideView) -> str | None:
    return view.summary().get("Ships")


def decisions_in(view: View) -> list[DecideView]:
    views = [*view.views.values(), view.whole] if isinstance(view, ManyView) else [view]
    return [each for each in views if isinstance(each, DecideView)]


def provenance_in(view: View) -> Provenance:
    """That of all its decisions: they share their options, and may have a FILE each."""
    every = [part.decision.provenance for part in decisions_in(view)]
    inputs = list(dict.fromkeys(each for provenance in every for each in provenance.inputs))
    whole = isinstance(view, ManyView) and view.whole_counts
    return replace(every[0], inputs=inputs, options={**every[0].options, "whole": whole})


def _stored_names(parts: list[DecideView]) -> dict[str, str]:
    inputs = {
        each
        for part in parts
        for data in (part.decision.data, *part.decision.asked["like"])
        for each in data.origin.inputs
    }
    return {each.source: portable_name(each) for each in inputs}


def _portable(value: Any, names: Mapping[str, str]) -> Any:
    """The answer without what the record holds beside it, and without this machine's paths."""
    if isinstance(value, dict):
        kept = (key for key in value if key not in ("provenance", "settings"))
        return {key: _portable(value[key], names) for key in kept}
    if isinstance(value, list):
        return [_portable(item, names) for item in value]
    return _renamed(value, names) if isinstance(value, str) else value


def _renamed(text: str, names: Mapping[str, str]) -> str:
    """A FILE's name may be the whole text, begin that of a group, or stand in a warning."""
    first, colon, rest = text.partition(": ")
    if first in names:
        return names[first] + colon + rest
    for path in sorted(names, key=len, reverse=True):
        if os.path.isabs(path) or ".." in path:
            text = text.replace(path, names[path])
    return text
