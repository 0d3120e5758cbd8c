"""Profile-likelihood intervals.

The profile interval of any quantity is its range over the parameters whose log-likelihood is
within z^2 / 2 of the maximum. So that region is traced once, and serves every parameter and
prediction of the fit.
"""

import numpy as np
from scipy.special import lambertw, ndtri

from srecli.data.failures import Array
from srecli.fitting.fit import Fit
from srecli.fitting.surface import Surface
from srecli.models.base import Estimate

_ONLY_SPAN = np.zeros(1, dtype=int)
_RAYS = 24
_ROUNDS = 4
_EDGE_ITERATIONS = 30


def likely_region(fit: Fit, level: float) -> Estimate:
    """Estimates spread over the region that gives two-sided intervals at this level."""
    surface = Surface(fit.model, fit.estimate.spans)
    tracer = _RegionTracer(surface, fit.log_likelihood, ndtri((1 + level) / 2) ** 2 / 2)
    centre = surface.point_of(np.concatenate(fit.estimate.shape))
    points = tracer.line(centre) if len(centre) == 1 else tracer.plane(centre)
    values, scales = (column[:, 0] for column in surface.evaluate(points[:, None], _ONLY_SPAN))
    room = values - (fit.log_likelihood - tracer.drop)
    inside = room > -1e-3 * tracer.drop - 1e-9
    points, scales, room = points[inside], scales[inside], room[inside]
    if fit.model.scale_is_free:
        # Rescaling by r costs n (r - 1 - ln r), so the room left gives the least and greatest r.
        cost = np.maximum(room / fit.model.failures_used(surface.spans), 1e-14)
        ratios = [-lambertw(-np.exp(-1 - cost), branch).real for branch in (0, -1)]
        points, scales = np.tile(points, (2, 1)), np.tile(scales, 2) * np.concatenate(ratios)
    return Estimate(surface.spans, surface.shape_of(points), scales)


def value_range(values: Array) -> tuple[float, float]:
    """The interval of a quantity, from its values over a region."""
    return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))


class _RegionTracer:
    """Finds the points at which the log-likelihood has fallen by `drop` from its `peak`."""

    def __init__(self, surface: Surface, peak: float, drop: float) -> None:
        self.surface = surface
        self.peak = peak
        self.drop = drop

    def line(self, centre: Array) -> Array:
        """Points along the region of a model with one axis, closer together near its ends."""
        low, high = self.edges(centre, np.array([[-0.3], [0.3]]))
        shares = (1 - np.cos(np.linspace(0, np.pi, 97)))[1:-1, None] / 2
        return np.vstack([centre, low, high, low + shares * (high - low)])

    def plane(self, centre: Array) -> Array:
        """Rays from the peak, spread evenly over the region's shape as each round reveals it."""
        angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
        stretch = 0.3 * np.eye(2)
        found = []
        for turn in range(_ROUNDS):
            turned = angles + (0, 2, 1, 3)[turn] * np.pi / 2 / _RAYS
            edges = self.edges(centre, np.column_stack([np.cos(turned), np.sin(turned)]) @ stretch)
            found.append(edges)
            offsets = edges - centre
            sizes, directions = np.linalg.eigh(2 * offsets.T @ offsets / _RAYS)
            stretch = (directions * np.sqrt(np.maximum(sizes, 1e-12))).T
        rim = np.vstack(found)
        if not self.surface.model.scale_is_free:
            return np.vstack([centre, rim])
        shares = np.sin(np.linspace(0, np.pi / 2, 8))[1:-1, None, None]
        inner = centre + shares * (np.vstack(found[-2:]) - centre)
        return np.vstack([centre, rim, *inner])

    def edges(self, centre: Array, directions: Array) -> Array:
        """Where each ray leaves the region. A ray that meets a bound slides along it."""
        low, high = self.surface.low, self.surface.high
        # A ray that starts on a bound keeps its pace along it, however steeply it points out.
        free = directions * np.where(directions < 0, centre > low, centre < high)
        paces = [np.linalg.norm(rays, axis=1, keepdims=True) for rays in (directions, free)]
        directions = np.nan_to_num(free * paces[0] / paces[1])
        inner, outer = np.zeros(len(directions)), np.full(len(directions), np.inf)
        inner_depth, outer_depth = inner.copy(), outer.copy()
        reach, last_reach = np.ones(len(directions)), inner.copy()
        depths = inner.copy()
        active = np.arange(len(directions))
        for _ in range(_EDGE_ITERATIONS):
            points = np.clip(centre + reach[active, None] * directions[active], low, high)
            values = self.surface.evaluate(points[:, None], _ONLY_SPAN)[0][:, 0]
            # Depth grows in proportion to distance on a quadratic peak, and is 1 at the edge.
            depth = np.sqrt(np.maximum(self.peak - values, 0) / self.drop)
            slopes = (depth - depths[active]) / (reach - last_reach)[active]
            secant = np.full(len(directions), np.nan)
            depths[active], secant[active] = depth, reach[active] + (1 - depth) / slopes
            within, beyond = active[depth < 1], active[depth >= 1]
            inner[within], inner_depth[within] = reach[within], depth[depth < 1]
            outer[beyond], outer_depth[beyond] = reach[beyond], depth[depth >= 1]
            stuck = ((points <= low) | (points >= high) | (directions[active] == 0)).all(axis=1)
            done = (np.abs(depth - 1) < 1e-4) | (stuck & (depth < 1))
            inner[active[done]] = reach[active[done]]
            active = active[~done]
            if not len(active):
                break
            share = np.clip((1 - inner_depth) / (outer_depth - inner_depth), 0.02, 0.98)
            outwards = inner * np.clip(1.05 / inner_depth, 1.05, 8)
            sure = np.where(np.isinf(outer), outwards, inner + share * (outer - inner))
            # The secant through the last two tries is quicker, where it stays within the bracket.
            trusted = (inner < secant) & (secant < outer)
            secant = np.where(np.isinf(outer), np.minimum(secant, 8 * inner), secant)
            last_reach, reach = reach, np.where(trusted, secant, sure)
        return np.clip(centre + inner[:, None] * directions, low, high)
