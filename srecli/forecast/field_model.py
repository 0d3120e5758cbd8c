"""The reports that are still to come against a release in its first span after shipping.

It is a regression on the release's own reports so far, corrected by how far off that regression
was for the product's earlier releases at the same age. Their errors share a level and a slope, and
their size is learned from them too, so the forecast is a Student t on ln(1 + reports): the
conjugate Bayesian linear model. docs/trust/field.md has the equations. All times are weeks since
shipping.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from srecli.data.failures import Array

FILE = Path(__file__).with_name("field_prior.json")
LATELY = 13.0
"""The last weeks before shipping, whose reports count beside all that came before it."""
PRIOR_RELEASES = 4.0
"""The usual spreads count for so many releases of the product's own. It is the customary
degrees of freedom for heavy tails, and was not learned."""
_LEAST_SHARE = 0.02
"""Keeps the first day or two of one earlier release from being taken for its whole life."""
_MOST = 1e15


@dataclass(frozen=True)
class FieldPrior:
    """What real products have in common. `benchmarks/field.py` learns it."""

    size: float
    """The log of all the field reports of a release that has no report and no earlier one."""
    slope: float
    """By how much that log rises with the log of the reports in test."""
    half_time: float
    """The weeks by which half of all the field reports have come."""
    usual_weight: float
    """The share of the earlier releases' usual field reports that is added to those in test."""
    takeover: float
    """With so many field reports, they count as much as the test does."""
    slope_spread: float
    """How far a product's slope lies from the regression's, as a standard deviation."""
    release_spread: float
    """The same for the log of one release's reports, about its product's level."""
    drift_spread: float
    """The same for the part of that level that drifts from release to release."""
    persistence: float
    """The correlation between that part at two successive releases."""
    product_spread: float = 0.0
    """The spread of the part that lasts."""


@cache
def learned_prior() -> FieldPrior:
    return FieldPrior(**json.loads(FILE.read_text(encoding="utf-8")))


@dataclass(frozen=True, eq=False)
class Evidence:
    """The last axis runs over the releases: the one in question, and then back in time.

    Any axes before it hold separate forecasts, which the learning works out together.
    """

    age: Array
    """How long the release in question has been out, for each release alike."""
    reach: Array
    """The span or, for a release that has not been out so long, its own age."""
    tested: Array
    """The reports before shipping."""
    lately: Array
    """Those of them in the last `LATELY` weeks."""
    found: Array
    """The reports from shipping to `age`."""
    later: Array
    """The reports from `age` to `reach`. That of the release in question is not used."""


@dataclass(frozen=True, eq=False)
class ReportsToCome:
    """A count whose ln(1 + count) is a Student t, rounded to the nearest count."""

    centre: Array
    scale: Array
    freedom: Array

    @classmethod
    def none(cls) -> "ReportsToCome":
        return cls(np.array(0.0), np.array(1e-100), np.array(PRIOR_RELEASES))

    def at_most(self, counts: ArrayLike) -> Array:
        """The chance of no more than each count."""
        whole = np.floor(counts)
        score = (np.log(np.maximum(whole, 0) + 1.5) - self.centre) / self.scale
        return np.where(whole < 0, 0.0, stdtr(self.freedom, score))

    def quantiles(self, chances: ArrayLike) -> Array:
        """For each chance, the least count that is not exceeded with that chance."""
        logs = self.centre + self.scale * stdtrit(self.freedom, chances)
        return np.maximum(np.ceil(np.exp(np.minimum(logs, np.log(_MOST))) - 1.5), 0.0) + 0.0


def reports_to_come(evidence: Evidence, prior: FieldPrior) -> ReportsToCome:
    """For a release whose span is not yet over."""
    counted = evidence.reach > evidence.age
    size, share = _regression(evidence, counted, prior)
    expected, covariance = share * np.exp(size), _covariance(size, share, counted, prior)
    errors = np.where(counted, np.log1p(evidence.later) - np.log1p(expected), 0.0)[..., 1:]
    among_earlier, with_earlier = covariance[..., 1:, 1:], covariance[..., 1:, 0]
    solved = np.linalg.solve(among_earlier, np.stack([errors, with_earlier], axis=-1))
    centre = np.log1p(expected[..., 0]) + np.vecdot(with_earlier, solved[..., 0])
    variance = covariance[..., 0, 0] - np.vecdot(with_earlier, solved[..., 1])
    freedom = PRIOR_RELEASES + counted[..., 1:].sum(axis=-1)
    irregularity = (PRIOR_RELEASES + np.vecdot(errors, solved[..., 0])) / freedom
    return ReportsToCome(centre, np.sqrt(irregularity * variance), freedom)


def _regression(evidence: Evidence, counted: Array, prior: FieldPrior) -> tuple[Array, Array]:
    """For each release, the log of all its field reports, and the share of them that is `later`."""

    def share_by(weeks: Array) -> Array:
        return weeks / (weeks + prior.half_time)

    reached = share_by(np.where(counted, evidence.reach, evidence.reach[..., :1]))
    passed = share_by(evidence.age)
    recency = np.where(counted, prior.persistence ** np.arange(counted.shape[-1]), 0.0)[..., 1:]
    came = np.vecdot(recency, (evidence.found + evidence.later)[..., 1:])
    seen = np.vecdot(recency, reached[..., 1:]) + _LEAST_SHARE
    # Where users find far more than testers do, a few more found in test say little.
    floor = 1 + prior.usual_weight * (came / seen)[..., None]
    test = (np.log(floor + evidence.tested) + np.log(floor + evidence.lately)) / 2
    by_field = np.log((evidence.found + 0.5) / np.where(passed > 0, passed, 1.0))
    on_field = evidence.found[..., :1] / (evidence.found[..., :1] + prior.takeover)
    by_test = prior.size + prior.slope * test
    return (1 - on_field) * by_test + on_field * by_field, reached - passed


def _covariance(size: Array, share: Array, counted: Array, prior: FieldPrior) -> Array:
    """Of the regression's errors in ln(1 + later). A release that is not counted stands apart."""
    places, expected = np.arange(share.shape[-1]), share * np.exp(size)
    apart = np.abs(places[:, None] - places)
    level = prior.product_spread**2 + prior.drift_spread**2 * prior.persistence**apart
    slope = _outer(prior.slope_spread * (size - size[..., :1]))
    own = prior.release_spread**2 * (1 - np.log(share / share[..., :1]))
    # A change in the log of what is expected moves ln(1 + reports) by this share of it.
    effect = np.where(counted, expected / (1 + expected), 0.0)
    luck = np.where(counted, expected / (1 + expected) ** 2, 1.0)
    alone = (effect**2 * own + luck)[..., None] * np.eye(len(places))
    return _outer(effect) * (level + slope) + alone


def _outer(values: Array) -> Array:
    return values[..., :, None] * values[..., None, :]
