"""What the user asks about fixing and pace, and what should be said of the record of fixes."""

from collections.abc import Iterator

from srecli import wording
from srecli.data.durations import length_of
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.forecast.backlog import BacklogForecast, WhatIf
from srecli.forecast.figures import Range
from srecli.options import require_between
from srecli.questions import WhatIfOptions

_FEW_FIXES = 5


def what_if_of(scenario: WhatIfOptions, data: FailureData) -> WhatIf:
    if scenario.fix_rate is None:
        return WhatIf(pace=scenario.pace)
    fixes, slash, per = (part.strip() for part in str(scenario.fix_rate).partition("/"))
    try:
        rate = float(fixes)
    except ValueError:
        raise InputError(
            f"--fix-rate cannot be {scenario.fix_rate!r}",
            "Give the fixes for each unit of test time, or with a time, as in 20/w",
        ) from None
    require_between("--fix-rate", rate, 0)
    if slash:
        rate /= length_of(per if per[:1].isdigit() else f"1{per}", data, "--fix-rate")
    return WhatIf(rate, scenario.pace)


def open_after(
    backlog: BacklogForecast, time: float, what_if: WhatIf, level: float
) -> Range | None:
    """The open faults after further test time; None if nothing says how fast they are fixed."""
    if not backlog.has_fix_times and what_if.fix_rate is None:
        return None
    if time == 0:
        return Range.of(*[backlog.data.open_faults or 0.0] * 3)
    return Range.of(*backlog.course(time, what_if).at_end(level))


def fixing_notes(backlog: BacklogForecast, what_if: WhatIf) -> Iterator[str]:
    """Why the forecast of the fixing deserves less trust than usual."""
    record = backlog.record
    if record is None or not backlog.has_fix_times or what_if.fix_rate is not None:
        return
    if record.closed_in_bulk:
        yield (
            f"{wording.counted(record.closed_in_bulk, 'old fault')} closed in bulk on one day "
            "count as closed, but not toward the team's pace of fixing."
        )
    if record.repairs < _FEW_FIXES and backlog.data.open_faults:
        fixed = f"Only {wording.counted(record.repairs, 'fault')}" if record.repairs else "No fault"
        yield (
            f"{fixed} had a fix so far, so how long fixing will take is a guess. --fix-rate says "
            "what the team can do."
        )
