"""The stage's entry for a table of figures: from the roles of its columns to failure data."""

from dataclasses import replace

from srecli.data.durations import is_within_a_day
from srecli.data.failures import FailureData, FailureTimes
from srecli.data.units import Unit, parse_duration, split_duration
from srecli.errors import InputError
from srecli.formats.build.account import Built, origin_of
from srecli.formats.build.counts import build_counts
from srecli.formats.build.period import Period
from srecli.formats.build.times import build_times
from srecli.formats.schema.reading import TIME_ROLES, Evidence, Reading
from srecli.options import Duration


def build_figures(
    reading: Reading, period: Period, interval: Duration | None, rows_are: str = "data"
) -> Built:
    data: FailureData
    needs_more_than_roles = reading.fleet is not None or reading.table.clock is not None
    applied: tuple[str, ...] = ()
    if reading.has("date"):
        from srecli.formats.build.dated_counts import dated_counts

        reading, data, merged = dated_counts(reading, period, interval)
        applied = ("interval",) if merged else ()
    elif period.given:
        raise InputError(
            f"{period.given[0]} needs a column of dates that gives the time, and none was found",
            "Leave the option out, or write the dates as 2025-03-31",
        )
    elif reading.kind == "times":
        reading, data = build_times(reading)
    else:
        reading, data = build_counts(reading)
    origin = origin_of(
        reading.table, reading.layout, reading.uses, rows_are, calendar=data.origin.calendar
    )
    if data.unit and not is_within_a_day(data.unit) and not reading.has("date", *TIME_ROLES):
        origin = replace(origin, counts_calendar_time=True)
    scale = reading.severities.scale if reading.severities else None
    origin = replace(origin, faults=data.origin.faults, severity_scale=scale)
    # --columns would settle a doubt, and only the user can do that.
    if reading.evidence < Evidence.CONCLUSIVE and not (origin.doubts or needs_more_than_roles):
        origin = replace(origin, known_options=reading.choice.options)
    return Built(replace(data, origin=origin), applied)


def without_a_failure(reading: Reading, quiet: Duration | None, unit: Unit | None) -> Built:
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
    return Built(data, ("quiet_time", "severity"))
