"""`track` on records: what was really said at each meeting."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from srecli.analysis.records.differences import moment_of
from srecli.analysis.records.scoring import Score, scores_of
from srecli.analysis.records.since import Comparison, comparison_of
from srecli.data.result import internal
from srecli.errors import InputError
from srecli.forecast.figures import Range
from srecli.formats.record import Record, Snapshot


@dataclass(frozen=True, kw_only=True)
class RecordedLook:
    """One record. Where it has groups, the verdict is theirs and the figures are the whole's."""

    record: str
    build: str | None
    note: str | None
    time: float
    date: datetime.date | None
    failures: float
    verdict: str
    chance: float | None
    open_faults: float | None
    remaining: Any
    ready: Any
    ship: Any
    """These three are as the record's answer has them."""
    found: float
    """Since the record before or, at the first, since the start."""
    expected: Range | None = None
    """What the record before forecast for `found`, if it made a forecast for just that time."""
    surprise: str | None = None
    since: Comparison | None = None
    snapshot: Snapshot = internal()
    path: str = internal()


@dataclass(frozen=True, kw_only=True)
class RecordedTrack:
    verdict: str
    """That of the last look."""
    product: str | None
    looks: tuple[RecordedLook, ...]
    scores: tuple[Score, ...]
    """The forecasts whose spans were over by the last look."""
    warnings: tuple[str, ...] = ()


def track_of_records(records: Mapping[str, Record]) -> RecordedTrack:
    """The records are put in the order of their days, and those of one day by their names."""
    products = sorted({record.product for record in records.values() if record.product})
    if len(products) > 1:
        raise InputError(
            f"the records are of several products, {products[0]!r} and {products[1]!r}",
            "Keep a folder for each product",
        )
    wholes = {path: _whole(path, record) for path, record in records.items()}
    paths = sorted(wholes, key=lambda p: (wholes[p].date or datetime.date.min, wholes[p].time))
    looks = [_look(path, records[path], wholes[path]) for path in paths]
    for place in range(1, len(looks)):
        before, now = (records[path] for path in paths[place - 1 : place + 1])
        looks[place] = _following(looks[place], now, before, looks[place - 1].snapshot)
    last = looks[-1].snapshot
    earlier = (look.snapshot for look in looks[:-1])
    scores = (score for then in earlier for score in scores_of(then, last, moment_of(then, last)))
    return RecordedTrack(
        verdict=looks[-1].verdict,
        product=next(iter(products), None),
        looks=tuple(looks),
        scores=tuple(scores),
    )


def _whole(path: str, record: Record) -> Snapshot:
    wholes = [snapshot for snapshot in record.snapshots if snapshot.group is None]
    if len(wholes) != 1:
        raise InputError(
            "the record holds no one decision on the whole product, so it makes no look",
            "Decide on one FILE at a time, and keep a folder of records for each",
            source=path,
        )
    return wholes[0]


def _look(path: str, record: Record, whole: Snapshot) -> RecordedLook:
    answer = _part(record.answer, "whole") or record.answer
    return RecordedLook(
        record=Path(path).name,
        build=record.build,
        note=record.note,
        time=whole.time,
        date=whole.date,
        failures=whole.failures,
        verdict=record.verdict,
        chance=whole.chance,
        open_faults=whole.open_faults,
        remaining=_part(_part(answer, "remaining"), "forecast"),
        ready=_part(answer, "ready"),
        ship=_part(answer, "ship"),
        found=whole.failures,
        snapshot=whole,
        path=path,
    )


def _part(answer: dict[str, Any] | None, key: str) -> dict[str, Any] | None:
    part = answer.get(key) if answer else None
    return part if isinstance(part, dict) else None


def _following(look: RecordedLook, record: Record, before: Record, then: Snapshot) -> RecordedLook:
    now = look.snapshot
    moment = moment_of(then, now)
    since = comparison_of(before, then, record.provenance, now, moment)
    look = replace(look, since=since, found=since.new_failures)
    for forecast in then.forecasts:
        if then.unit == now.unit and math.isclose(forecast.span, now.time - moment, rel_tol=1e-6):
            high = math.inf if forecast.high is None else forecast.high
            look = replace(look, expected=Range.of(forecast.low, forecast.median, high))
            if look.found < forecast.surprise_below:
                return replace(look, surprise="fewer")
            if forecast.surprise_above is not None and look.found > forecast.surprise_above:
                return replace(look, surprise="more")
    return look
