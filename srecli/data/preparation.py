"""The cuts and conversions that users ask for, applied in one fixed order."""

from srecli.data import conversions, cuts
from srecli.data.failures import MAX_ROWS, FailureData
from srecli.data.units import parse_duration
from srecli.errors import InputError
from srecli.options import DataOptions, Duration


def prepare(data: FailureData, options: DataOptions) -> FailureData:
    """Filter by severity, add quiet time, cut, group, and spread into times."""

    def time(duration: Duration | None, option: str) -> float | None:
        if duration is None:
            return None
        return parse_duration(duration, data.unit, option, zero_allowed=True)

    if options.severity is not None:
        data = cuts.with_severities(data, cuts.parse_severities(str(options.severity)))
    if quiet := time(options.quiet_time, "--quiet-time"):
        data = cuts.with_quiet_time(data, quiet)
    if options.after is not None or options.until is not None:
        data = _span(data, time(options.after, "--after"), time(options.until, "--until"))
    if options.interval is not None:
        data = conversions.grouped(data, parse_duration(options.interval, data.unit, "--interval"))
    if options.as_times:
        data = conversions.as_times(data)
    if (data.failures if data.kind == "times" else data.rows) > MAX_ROWS:
        raise InputError(
            f"the data has {data.rows:,} rows, and the limit is {MAX_ROWS:,}",
            "Group it into fewer with --interval",
        )
    return data


def _span(data: FailureData, after: float | None, until: float | None) -> FailureData:
    end = data.end
    if until is not None and until > end * (1 + cuts.ROUNDING):
        data = data.warned(
            f"--until {until:g} is past the end of the data at {end:g}. "
            "To count failure-free testing after the last record, use --quiet-time."
        )
    return cuts.span(data, after, until)
