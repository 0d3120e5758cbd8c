"""Making the forecast for a history, with or without the product's earlier releases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from srecli.data.cuts import span
from srecli.data.durations import today
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.forecast.candidates import Candidates
from srecli.forecast.likeness import posterior_like
from srecli.forecast.posterior import PosteriorPaths, posterior_among
from srecli.forecast.prior import Priors, learned_priors


@dataclass(frozen=True, eq=False)
class Forecaster:
    earlier: tuple[Candidates, ...] = ()
    priors: Priors = field(default_factory=learned_priors)

    @classmethod
    def helped_by(cls, like: Sequence[FailureData], data: FailureData) -> "Forecaster":
        like = [like] if isinstance(like, FailureData) else like
        if not all(isinstance(release, FailureData) for release in like):
            raise InputError("like holds something that is no data", "Give what read() returns")
        for one, other in combinations([data, *like], 2):
            if _same_history(one, other):
                twin = "the history that is being judged" if one is data else "given twice"
                raise InputError(
                    f"--like {other.origin.source} is {twin}",
                    "Give each earlier release in a file of its own",
                )
        for release in like:
            _check(release, data)
        return cls(tuple(map(Candidates.of, like)))

    def posterior_of(self, data: FailureData) -> PosteriorPaths:
        present, prior = Candidates.of(data), self.priors[data.origin.history]
        if earlier := list(self._known_to(data)):
            return posterior_like(present, earlier, prior)
        return posterior_among(present, prior.chances(present))

    def as_of(self, data: FailureData) -> "Forecaster":
        """For testing that is only imagined, which must not bring in what was reported later."""
        return replace(self, earlier=tuple(self._known_to(data)))

    def _known_to(self, data: FailureData) -> Iterator[Candidates]:
        """Where both have dates, an earlier release counts only as it stood on the data's day."""
        day = today(data)
        for release in self.earlier:
            then, calendar = release.data, release.data.origin.calendar
            if day and calendar and (reached := calendar.time_at(day)) < then.end:
                if reached < then.start + then.lengths[0] or reached <= then.start:
                    continue
                release = Candidates.of(span(then, until=reached))
            if release.data.failures:
                yield release


def _check(release: FailureData, data: FailureData) -> None:
    name = f"--like {release.origin.source}"
    if not release.failures:
        raise InputError(f"{name} has no failures, so it shows no course", "Leave it out")
    if (release.unit is None) != (data.unit is None):
        raise InputError(
            f"only one of {name} and {data.origin.source} states its time unit",
            "Name the unit with --unit",
        )


def _same_history(one: FailureData, other: FailureData) -> bool:
    """The same rows, or one file that agrees with itself as far as both go."""
    if np.array_equal(one.counts, other.counts) and np.array_equal(one.lengths, other.lengths):
        return True
    if one.origin.sha256 is None or one.origin.sha256 != other.origin.sha256:
        return False
    start, end = max(one.start, other.start), min(one.end, other.end)
    mine, theirs = [
        each.counts[(each.test_times > start) & (each.test_times <= end)] for each in (one, other)
    ]
    return start < end and np.array_equal(mine[mine > 0], theirs[theirs > 0])
