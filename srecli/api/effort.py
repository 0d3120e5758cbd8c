"""The library's `effort`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from srecli.api.display import Displayable
from srecli.api.sources import Source, as_file
from srecli.formats.plans.effort import read_effort
from srecli.options import DataOptions, Duration
from srecli.planning import effort as efforts
from srecli.questions import picked

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Effort(Displayable, efforts.Effort):
    """Which activities find faults."""

    def _view(self) -> "View":
        from srecli.render.views.effort import EffortView

        return EffortView(self)


def effort(
    file: Source,
    *,
    activities: str | Sequence[str] | None = None,
    plan: str | Sequence[str] | None = None,
    level: float = 0.9,
    sheet: str | None = None,
    encoding: str | None = None,
    unit: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    after: Duration | None = None,
    until: Duration | None = None,
) -> Effort:
    """Which activities find faults, and what will a plan find?

    Args:
        file: A row for each interval: its failures, and the effort by activity. As in `read`.
        activities: The columns of effort; by default all.
        plan: The effort in each interval to come, as in ``A=3,B=10``.
        level: The level of the ranges.
        sheet: The sheet of a workbook.
        encoding: The code page of the text.
        unit, decimal, after, until: As in `read`.
    """
    names = activities.split(",") if isinstance(activities, str) and activities else activities
    log = read_effort(as_file(file), picked(DataOptions, locals()), names or None)
    plans = [plan] if isinstance(plan, str) else plan or ()
    return Effort._of(efforts.explain_by_effort(log, plans, level=level))
