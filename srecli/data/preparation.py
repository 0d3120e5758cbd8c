"""The cuts and conversions that users ask for, applied in one fixed order."""

from srecli.data import conversions, cuts, durations
from srecli.data.failures import MAX_ROWS, FailureData
from srecli.data.severity_scale import parse_severities
from srecli.errors import InputError
from srecli.options import DataOptions


def prepare(data: FailureData, options: DataOptions) -> FailureData:
    """Filter by severity, add quiet time, cut, group, and spread into times."""
    if options.severity is not None:
        data = cuts.with_severities(data, parse_severities(str(options.severity)))
    if options.quiet_time is not None:
        quiet = durations.time_ahead(options.quiet_time, data, "--quiet-time")
        data = cuts.with_quiet_time(data, quiet)
    if options.after is not None or options.until is not None:
        data = _span(data, options)
    if options.interval is not None:
        interval = durations.length_of(options.interval, data, "--interval")
        days = durations.calendar_days(options.interval, data, "--interval")
        data = conversions.grouped(data, interval, days)
    if options.as_times:
        data = conversions.as_times(data)
    if (data.failures if data.kind == "times" else data.rows) > MAX_ROWS:
        raise InputError(
            f"the data has {data.rows:,} rows, and the limit is {MAX_ROWS:,}",
            "Group it into fewer with --interval",
        )
    return data


def _span(data: FailureData, options: DataOptions) -> FailureData:
    after, until = (
        None if value is None else durations.point_in_time(value, data, option)
        for value, option in ((options.after, "--after"), (options.until, "--until"))
    )
    if until is not None and until > data.end * (1 + cuts.ROUNDING):
        day = durations.today(data)
        data = data.warned(
            f"--until {options.until} is past the end of the data at {data.end:g}"
            f"{f' ({day})' if day else ''}. "
            "To count failure-free testing after the last record, use --quiet-time."
        )
    return cuts.span(data, after, until)
