"""`predict --budget`: the split of further test time among groups that finds the most failures."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from srecli.analysis.growth.equal_age import require_one_unit
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureData
from srecli.data.result import internal
from srecli.errors import InputError
from srecli.forecast.figures import Range, far_horizon_warnings
from srecli.forecast.posterior import PosteriorPaths
from srecli.models.numerics import quietly
from srecli.options import Duration

_STEPS = 100
"""The budget is shared out in steps of 1%."""


@dataclass(frozen=True, kw_only=True)
class Share:
    group: str
    time: float
    expected_failures: float
    """The mean, so that the groups' figures add up."""
    failures: Range
    expected_if_even: float
    curve: Array = internal()
    """The failures expected after each of the budget's `times`."""


@dataclass(frozen=True, kw_only=True)
class Budget:
    budget: float
    expected_failures: float
    expected_if_even: float
    allocation: tuple[Share, ...]
    """The most time first."""
    warnings: tuple[str, ...]
    times: Array = internal()
    level: float = internal()
    clock: FailureData = internal()
    """One group's data, for the unit that all share."""


@quietly
def split_budget(
    posteriors: Mapping[str, PosteriorPaths], budget: Duration, level: float
) -> Budget:
    if len(posteriors) < 2:
        raise InputError(
            "--budget needs two or more groups to share it among",
            "Give several FILEs, or split one with --group-by. For one history, use --horizon",
        )
    histories = {name: posterior.data for name, posterior in posteriors.items()}
    require_one_unit(histories)
    total = length_of(budget, next(iter(histories.values())), "--budget")
    times = total * np.arange(_STEPS + 1) / _STEPS
    curves = np.array([posterior.expected(times).mean(axis=0) for posterior in posteriors.values()])
    shares = [
        Share(
            group=name,
            time=float(times[steps]),
            expected_failures=float(curve[steps]),
            failures=Range.of(*posterior.failures_in(times[steps]).central(level)),
            expected_if_even=float(posterior.expected(total / len(posteriors)).mean()),
            curve=curve,
        )
        for (name, posterior), curve, steps in zip(
            posteriors.items(), curves, best_split(curves), strict=True
        )
    ]
    return Budget(
        budget=total,
        expected_failures=sum(share.expected_failures for share in shares),
        expected_if_even=sum(share.expected_if_even for share in shares),
        allocation=tuple(sorted(shares, key=lambda share: -share.time)),
        warnings=tuple(
            f"{share.group}: {warning}"
            for share in shares
            for warning in far_horizon_warnings(histories[share.group], share.time, "time it gets")
        ),
        times=times,
        level=level,
        clock=next(iter(histories.values())),
    )


def best_split(gains: Array) -> list[int]:
    """Each row's number of steps, such that all are spent and the gains add up to the most.

    A rate may rise before it falls, so giving each step to the row that gains most from it
    would not do. This is dynamic programming over the rows.
    """
    steps = np.arange(gains.shape[1])
    left = steps[:, None] - steps
    best = gains[0]
    choices: list[Array] = []
    for gain in gains[1:]:
        totals = np.where(left >= 0, best[left] + gain, -np.inf)
        best, choices = totals.max(axis=1), [totals.argmax(axis=1), *choices]
    split, spare = [], int(steps[-1])
    for choice in choices:
        split.append(int(choice[spare]))
        spare -= split[-1]
    return [spare, *reversed(split)]
