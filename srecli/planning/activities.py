"""The activities of a test whose effects can be told apart, and plans of effort on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.plans.effort import column_named

MOST_ACTIVITIES = 6
# Shares of an activity's variation that the others leave unexplained.
_NOTHING_NEW, _LITTLE_NEW = 1e-4, 0.1

Plan = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Activities:
    """The `effort` in each interval, on each activity whose effect can be measured."""

    effort: Mapping[str, Array]
    left_out: Mapping[str, str]
    """The others, each with the reason."""
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, effort: Mapping[str, Array]) -> "Activities":
        kept: dict[str, Array] = {}
        left_out, warnings = {}, []
        for name, values in effort.items():
            if np.ptp(values) <= 1e-9 * values.max():
                left_out[name] = "is the same in every interval, so its effect cannot be measured"
                continue
            new, alike = _unexplained(values, kept)
            if new < _NOTHING_NEW:
                left_out[name] = f"follows from {alike}, so their effects cannot be told apart"
                continue
            if new < _LITTLE_NEW:
                warnings.append(
                    f"{name} moves closely with {alike}, so their effects are hard to tell apart."
                )
            kept[name] = values
            if len(kept) > MOST_ACTIVITIES:
                raise InputError(
                    f"there are {len(effort)} activities, and the limit is {MOST_ACTIVITIES}",
                    f"Name fewer with --activities, from {wording.some(list(effort), 12)}",
                )
        if not kept:
            raise InputError(
                f"the effort on {wording.some(list(effort), 6)} is the same in every interval",
                "It explains nothing then: use `srecli fit`",
            )
        dropped = [f"{name} {why}. It is left out." for name, why in left_out.items()]
        return cls(kept, left_out, (*dropped, *warnings))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.effort)

    def columns(self, names: Sequence[str], effort: Mapping[str, Array] | None = None) -> Array:
        """Ones, then the effort on these activities in standard deviations from its mean."""
        effort = effort or self.effort
        scaled = [(effort[n] - self.effort[n].mean()) / self.effort[n].std() for n in names]
        return np.column_stack([np.ones(len(effort[self.names[0]])), *scaled])

    def in_own_units(self, names: Sequence[str], theta: Array) -> tuple[float, dict[str, float]]:
        """The intercept and coefficients that were fitted to `columns`, for the effort as given."""
        slopes = {n: float(b / self.effort[n].std()) for n, b in zip(names, theta[1:], strict=True)}
        return float(theta[0] - sum(b * self.effort[n].mean() for n, b in slopes.items())), slopes

    def plan(self, text: str | None) -> Plan:
        """The effort that ``A=3,B=10`` stands for. An activity not named gets its average."""
        known, given = [*self.effort, *self.left_out], {}
        for part in () if text is None else text.split(","):
            typed, _, amount = part.rpartition("=")
            try:
                value = float(amount if typed else "")
            except ValueError:
                raise InputError(
                    f"--plan cannot be {text!r}",
                    f"Give each activity and its effort, as in {self.names[0]}=2.5",
                ) from None
            name = known[column_named(typed, known, "--plan")]
            if name in given:
                raise InputError(f"--plan names {name} twice", "Repeat --plan for each interval")
            given[name] = self._within_range(name, value)
        return {name: given.get(name, float(seen.mean())) for name, seen in self.effort.items()}

    def _within_range(self, name: str, value: float) -> float:
        if name in self.left_out:
            raise InputError(f"{name} {self.left_out[name]}", "Leave it out of --plan")
        least, most = self.effort[name].min(), self.effort[name].max()
        if not least <= value <= most:
            raise InputError(
                f"--plan {name}={value:.10g} is outside the effort seen in an interval, "
                f"{least:.10g} to {most:.10g}, where the model cannot be trusted",
                "Stay within that range; repeat --plan to spread more effort over more intervals",
            )
        return value


def _unexplained(values: Array, others: Mapping[str, Array]) -> tuple[float, str]:
    """The share of the variation that the others do not explain, and those that explain most."""
    if not others:
        return 1.0, ""
    own, *rest = ((x - x.mean()) / x.std() for x in (values, *others.values()))
    columns = np.column_stack(rest)
    weights = np.linalg.lstsq(columns, own)[0]
    large = np.abs(weights) >= 0.2 * np.abs(weights).max()
    alike = [name for name, counts in zip(others, large, strict=True) if counts]
    return float(np.mean((own - columns @ weights) ** 2)), wording.listed(alike)
