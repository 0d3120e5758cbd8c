"""The library's `retest`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from srecli.api.display import Displayable
from srecli.api.sources import Source, as_file
from srecli.formats.plans.trials import read_trials
from srecli.options import Duration
from srecli.planning import retest as retesting

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Retest(Displayable, retesting.Retest):
    """A cycle of test, fix and retest."""

    def _view(self) -> "View":
        from srecli.render.views.retest import RetestView

        return RetestView(self)


def retest(
    file: "Source | None" = None,
    *,
    reliability: float = 0.99,
    mission_periods: float = 1.0,
    new_errors: float | None = None,
    decay: float | None = None,
    persistence: float | str | Sequence[float] | None = None,
    cycle_time: Duration | None = None,
    cycle_cost: float | None = None,
    level: float = 0.9,
    persistence_trend: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Retest:
    """Plan a cycle of test, fix and retest: how many fixings until it may stop?

    Args:
        file: A log of ``trial,new,persisted`` to fit, in place of the three figures of the model.
        reliability: The chance of no error in the mission that is wanted.
        mission_periods: The mission's length, in trials.
        new_errors: Trial k finds ``new_errors * exp(-decay * k)`` new errors.
        decay: How fast the new errors fall.
        persistence: The chance that an error outlives a fixing, or one for each trial.
        cycle_time: How long one trial and its fixing take.
        cycle_cost: What they cost.
        level: How sure the budget must be.
        persistence_trend: Let the share of errors that persist change over the log.
        sheet: The sheet of a workbook.
        encoding: The code page of the text.
    """
    log = None if file is None else read_trials(as_file(file), sheet, encoding)
    return Retest._of(
        retesting.plan_retest(
            log,
            new_errors=new_errors,
            decay=decay,
            persistence=persistence,
            persistence_trend=persistence_trend,
            reliability=reliability,
            mission_periods=mission_periods,
            cycle_time=cycle_time,
            cycle_cost=cycle_cost,
            level=level,
        )
    )
