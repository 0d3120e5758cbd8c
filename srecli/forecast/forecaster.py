"""Making the forecast for a history, with or without the product's earlier releases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from srecli.data.cuts import span
from srecli.data.durations import today
from srecli.data.failures import FailureData
from srecli.data.releases import nearest_earlier, with_earlier
from srecli.forecast.candidates import Candidates
from srecli.forecast.likeness import posterior_like
from srecli.forecast.posterior import PosteriorPaths, posterior_among
from srecli.forecast.weights import LearnedWeights, shipped_weights


@dataclass(frozen=True, eq=False)
class Forecaster:
    earlier: tuple[Candidates, ...] = ()
    weights: LearnedWeights = field(default_factory=shipped_weights)

    @classmethod
    def helped_by(cls, like: Sequence[FailureData], data: FailureData) -> "Forecaster":
        return cls(tuple(map(Candidates.of, nearest_earlier(with_earlier(data, like)))))

    def posterior_of(self, data: FailureData) -> PosteriorPaths:
        present = Candidates.of(data)
        if earlier := list(self._known_to(data)):
            return posterior_like(present, earlier, self.weights)
        return posterior_among(present, self.weights.chances(present))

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
