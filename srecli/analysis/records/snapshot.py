"""A decision as a record keeps it, for a later one to be compared with."""

import math
from collections import Counter

import numpy as np

from srecli.analysis.prediction.field import Field
from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.looks import SURPRISE_LEVEL, usual_step
from srecli.analysis.release.verdict import Judgement
from srecli.data.durations import in_working_days, length_of, today
from srecli.data.failures import Array, FailureData
from srecli.data.faults import FaultLog
from srecli.formats.project import portable_name
from srecli.formats.record import Snapshot, StoredField, StoredForecast, StoredLimit, StoredReport


def snapshot_of(decision: Decision) -> Snapshot:
    judgement = decision.judgement
    data, scale = judgement.data, judgement.data.origin.severity_scale
    limits = list(map(_limit, judgement.done.required))
    files = (each for each in data.origin.inputs if each.option == "file")
    return Snapshot(
        file=" + ".join(map(portable_name, files)),
        group=data.origin.group,
        date=today(data),
        time=data.end,
        unit=str(data.unit) if data.unit else None,
        working_days=in_working_days(data),
        verdict=judgement.verdict,  # type: ignore[arg-type]
        chance=judgement.chance if limits else None,
        needed_chance=judgement.criteria.needed_chance,
        failures=data.failures,
        open_faults=data.open_faults,
        limits=limits,
        forecasts=_forecasts(judgement, decision.forecast.horizon),
        times=[data.start, *data.test_times.tolist()],
        cumulative=[0.0, *data.cumulative.tolist()],
        severities=dict(scale.names) if scale else {},
        reports=_reports(data),
        field=_field(decision.field) if decision.field else None,
    )


def _field(field: Field) -> StoredField:
    final = {each.name: each.field for each in field.earlier if each.field is not None}
    if field.forecast.is_over:
        final[field.release or ""] = field.found
    figures = field.low, field.median, _finite(field.high)
    return StoredField(field.release or "", field.span_in_words, field.level, *figures, final)


def _limit(criterion: Criterion) -> StoredLimit:
    return StoredLimit(
        criterion=criterion.name,
        severities=None if criterion.severities is None else list(criterion.severities),
        bound=criterion.bound,  # type: ignore[arg-type]
        limit=criterion.limit,
        span=_finite(criterion.span),
        counts_open_faults=criterion.counts_open_faults,
    )


def _forecasts(judgement: Judgement, horizon: float) -> list[StoredForecast]:
    """For the time to the next meeting and four times that, the horizon, and any --life."""
    data, level = judgement.data, judgement.criteria.level
    step = length_of(usual_step(data), data, "--every")
    if data.kind == "counts" and today(data) is None:
        interval = float(np.median(data.lengths))
        step = interval * max(round(step / interval), 1)
    spans = {step, 4 * step, horizon, judgement.done.remaining.span} - {math.inf}
    forecasts = []
    for span in sorted(spans):
        coming = judgement.posterior.failures_in(span)
        (low, median, high), (fewest, _, most) = map(coming.central, (level, SURPRISE_LEVEL))
        if math.isfinite(median):
            figures = low, median, _finite(high), fewest, _finite(most)
            forecasts.append(StoredForecast(span, level, *figures))
    return forecasts


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def known_reports(data: FailureData) -> tuple[FaultLog, Array] | None:
    """The data's log, and its rows that were known by the end. None if the reports have no ids."""
    log = data.faults or (data.origin.reports and data.origin.reports.until(data.end))
    if log is None or log.ids is None or log.days is None:
        return None
    return log, np.flatnonzero(log.has_happened(log.found))


def _reports(data: FailureData) -> list[StoredReport] | None:
    """In the order of `known_reports`."""
    if (known := known_reports(data)) is None:
        return None
    log, rows = known
    assert log.ids is not None
    assert log.days is not None
    states = np.full(len(log.found), "unknown", object)
    if data.faults:
        states[:] = "fixed"
        states[log.is_open(with_accepted=True)] = "accepted"
        states[log.is_open()] = "open"
    seen: Counter[str] = Counter()
    reports = []
    columns = (each[rows].tolist() for each in (log.ids, log.days, log.found, states, log.levels))
    for given, day, time, state, level in zip(*columns, strict=True):
        name = given or f"the report of {day}"
        seen[name] += 1
        if seen[name] > 1:
            name += f" ({seen[name]})"
        reports.append(StoredReport(name, day, time, state, int(level) or None))
    return reports
