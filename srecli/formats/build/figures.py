"""The stage's entry for a table of figures: from the roles of its columns to failure data."""

from dataclasses import replace
from typing import NamedTuple

from srecli.data.cuts import severity_totals
from srecli.data.durations import is_within_a_day
from srecli.data.failures import FailureData, FailureTimes
from srecli.data.severity_scale import SeverityScale
from srecli.data.units import Unit, parse_duration, split_duration
from srecli.errors import InputError
from srecli.formats.build.account import origin_of
from srecli.formats.build.columns import worded_severities
from srecli.formats.build.counts import assemble_counts
from srecli.formats.build.period import Period
from srecli.formats.build.times import assemble_times
from srecli.formats.schema.roles import TIME_ROLES, Reading
from srecli.options import Duration


class Assembled(NamedTuple):
    data: FailureData
    applied: tuple[str, ...] = ()
    """The cuts and conversions that are already made, by the names of their options."""


def assemble_figures(reading: Reading, period: Period, interval: Duration | None) -> Assembled:
    data: FailureData
    applied: tuple[str, ...] = ()
    if reading.has("date"):
        from srecli.formats.build.dated_counts import dated_counts

        reading, data, merged = dated_counts(reading, period, interval)
        applied = ("interval",) * merged
    elif period.given:
        raise InputError(
            f"{period.given[0]} needs a column of dates that gives the time, and none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    elif reading.kind == "times":
        reading, data = assemble_times(reading)
    else:
        reading, data = assemble_counts(reading)
    origin = origin_of(reading.table, reading.layout, reading.uses, calendar=data.origin.calendar)
    if data.unit and not is_within_a_day(data.unit) and not reading.has("date", *TIME_ROLES):
        origin = replace(origin, counts_calendar_time=True)
    if lowest := max(severity_totals(data), default=0):
        origin = replace(origin, severity_scale=SeverityScale(lowest))
    worded = worded_severities(reading)
    scale = worded.as_scale() if worded else None
    origin = replace(origin, faults=data.origin.faults, severity_scale=scale)
    return Assembled(replace(data, origin=origin), applied)


def without_a_failure(reading: Reading, quiet: Duration | None, unit: Unit | None) -> Assembled:
    """A table of failure times that has no row: all its test time is --quiet-time."""
    if quiet is None:
        raise InputError(
            "the table has no rows",
            "If the test ran without a failure, give its length with --quiet-time",
        )
    unit = reading.unit or unit or split_duration(quiet, "--quiet-time")[1]
    table = reading.table.warned(
        "The table has no rows, so it was read as a test without a failure."
    )
    origin = origin_of(table, reading.layout, reading.uses)
    tail = parse_duration(quiet, unit, "--quiet-time")
    data = FailureTimes(table.rows, tail, unit=unit, origin=origin)
    return Assembled(data, ("quiet_time", "severity"))
