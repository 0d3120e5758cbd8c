"""The release time of least total cost."""

import datetime
import math
from dataclasses import dataclass

import numpy as np

from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.data.failures import Array, FailureData
from srecli.errors import InputError
from srecli.forecast.figures import IN_SIGHT, remaining_range
from srecli.forecast.posterior import PosteriorPaths
from srecli.options import require_between


@dataclass(frozen=True)
class Costs:
    test_time: float
    """The cost of one unit of test time."""
    fix_in_test: float
    failure_in_field: float

    @classmethod
    def given(cls, test: float | None, fix: float | None, field: float | None) -> "Costs | None":
        if (test, fix, field) == (None, None, None):
            return None
        if test is None or fix is None or field is None:
            raise InputError(
                "the cheapest release time needs three costs",
                "Give --test-cost, --fix-cost and --field-cost",
            )
        require_between("--test-cost", test, 0)
        require_between("--fix-cost", fix or None, 0)
        require_between("--field-cost", field, 0)
        return cls(test, fix, field)


@dataclass(frozen=True)
class CheapestRelease:
    additional_test_time: float
    total_test_time: float
    target_date: datetime.date | None
    saving: float
    """Against releasing now."""
    cost: float
    """From now on: the further testing, its fixes, and the failures that are left for the field."""
    reason: str | None


def cheapest_by_model(
    data: FailureData, prediction: ModelPrediction, costs: Costs
) -> CheapestRelease:
    """Testing pays while the failures that it keeps from the field save more than it costs."""
    gain, tick = costs.failure_in_field - costs.fix_in_test, 1e-3 * data.total_time

    def no_longer_pays(after: Array) -> Array:
        rate, next_rate = prediction.intensity(after), prediction.intensity(1.01 * after + tick)
        falling = next_rate <= rate * (1 + 1e-9)
        return falling & (gain * rate * prediction.compression <= costs.test_time)

    further = prediction.testing_until(no_longer_pays) if gain > 0 else 0.0
    found = float(prediction.expected_failures(further * prediction.compression)[0])
    return _release(data, costs, further, found, float(prediction.remaining()[0]))


def cheapest_by_forecast(posterior: PosteriorPaths, costs: Costs) -> CheapestRelease:
    """By the forecast's median, since a few extreme paths would sway its mean."""
    data, gain = posterior.data, costs.failure_in_field - costs.fix_in_test
    times = data.total_time * np.geomspace(1e-3, IN_SIGHT, 240)
    found = np.median(posterior.expected(times), axis=0)
    best = int(np.argmax(gain * found - costs.test_time * times))
    further = float(times[best]) if best < len(times) - 1 else math.inf
    return _release(
        data, costs, further, float(found[best]), remaining_range(posterior, 0.9).median
    )


def _release(
    data: FailureData, costs: Costs, further: float, found: float, remaining: float
) -> CheapestRelease:
    if math.isinf(further):
        always = "at this trend, more testing always pays"
        return CheapestRelease(further, further, None, further, further, always)
    saving = (costs.failure_in_field - costs.fix_in_test) * found - costs.test_time * further
    further, found, saving = (further, found, saving) if saving > 0 else (0.0, 0.0, 0.0)
    cost = costs.failure_in_field * max(remaining, found) - saving
    reason = "the cost is unbounded, since the total of failures is" if math.isinf(cost) else None
    total = data.end + further
    return CheapestRelease(further, total, data.date_at(total), saving, cost, reason)
