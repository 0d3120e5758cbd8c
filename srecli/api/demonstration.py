"""The library's `demonstrate`."""

from typing import TYPE_CHECKING, Any

from srecli.api.arguments import as_data, for_data, with_durations_as_text
from srecli.api.display import Displayable
from srecli.api.sources import Source
from srecli.data.failures import FailureData
from srecli.options import Duration
from srecli.planning import demonstration

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Demonstration(Displayable, demonstration.Demonstration):
    """Whether a test shows its target."""

    def _view(self) -> "View":
        from srecli.render.views.demonstrate import DemonstrateView

        return DemonstrateView(self)


class DemonstrationPlan(Displayable, demonstration.DemonstrationPlan):
    """The test time that a target takes."""

    def _view(self) -> "View":
        from srecli.render.views.demonstrate import PlanView

        return PlanView(self)


def demonstrate(
    data: "FailureData | Source | None" = None,
    *,
    mtbf: Duration | None = None,
    intensity: float | None = None,
    discrimination: float = 2.0,
    consumer_risk: float = 0.1,
    supplier_risk: float = 0.1,
    level: float = 0.9,
    unit: str | None = None,
) -> Demonstration | DemonstrationPlan:
    """Does an acceptance test, during which nothing is fixed, show the target MTBF?

    Args:
        data: What `read` returns, or takes. Without it, the result is the plan for the test.
        mtbf: The target mean time between failures, as in ``400h``.
        intensity: Or the target in failures for each unit of time.
        discrimination: Poor software fails this many times as often as the target.
        consumer_risk: The chance of accepting poor software.
        supplier_risk: The chance of rejecting software that is on target.
        level: The confidence in the MTBF's lower bound.
        unit: The time unit of the plan.
    """
    test = demonstration.chosen_test(discrimination, consumer_risk, supplier_risk)
    target: dict[str, Any] = {"mtbf": mtbf, "intensity": intensity}
    if data is None:
        target = with_durations_as_text(target, has_short_days=False)
        return DemonstrationPlan._of(demonstration.plan_demonstration(test, **target, unit=unit))
    data = as_data(data)
    return Demonstration._of(
        demonstration.demonstrate(data, test, **for_data(target, data), level=level)
    )
