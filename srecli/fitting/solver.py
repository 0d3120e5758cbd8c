"""Maximise many small bounded problems at once, by Newton steps in a trust region.

scipy.optimize has no batched method for more than one variable, and takes longer to import than
this takes to run.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from srecli.data.failures import Array

Objective = Callable[[Array, Array], Array]
"""From points (tries by problems by axes) and the problems' indices to values, -inf if invalid."""

_STEP = 1e-4
"""Of the finite differences."""
_NEGLIGIBLE_GAIN = 1e-9
_SAME_VALUE = 1e-7
_FIRST_RADIUS, _LARGEST_RADIUS, _SMALLEST_RADIUS = 1.0, 8.0, 1e-7
_MOST_ITERATIONS = 120


def maximise(objective: Objective, start: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The local maximum above each start (problems by axes), and its value.

    A maximum that a bound matches in value is moved exactly onto that bound.
    """

    # From here on the problems lie along the last axis: numpy is slow along a short one.
    def values_at(tries: Array, problems: Array) -> Array:
        return objective(tries.mT, problems)

    low, high = low[:, None], high[:, None]
    point, value, last_step = _climb(values_at, start.T.copy(), low, high)
    _move_if_as_good(values_at, point, value, last_step[None], _NEGLIGIBLE_GAIN)
    for axis in range(len(point)):
        on_bounds = np.array([point, point])
        on_bounds[:, axis] = low[axis], high[axis]
        _move_if_as_good(values_at, point, value, on_bounds, _SAME_VALUE)
    return point.T, value


def _climb(objective: Objective, point: Array, low: Array, high: Array) -> tuple[Array, ...]:
    """The best points, their values, and the steps from there that were too small to try."""
    active = np.arange(point.shape[1])
    value, gradient, hessian = _derivatives(objective, point, active, low, high)
    best_point, best_value, last_step = point.copy(), value.copy(), point.copy()
    radius = np.full(len(active), _FIRST_RADIUS)
    for _ in range(_MOST_ITERATIONS):
        trial, gain = _propose(point, gradient, hessian, radius, low, high)
        last_step[:, active] = trial
        going = (gain > _NEGLIGIBLE_GAIN) & (radius > _SMALLEST_RADIUS)
        if not going.all():
            if not going.any():
                break
            state = active, trial, radius, point, value, gradient, hessian
            active, trial, radius, point, value, gradient, hessian = (
                each.compress(going, axis=-1) for each in state
            )
        new_value, new_gradient, new_hessian = _derivatives(objective, trial, active, low, high)
        length = np.abs(trial - point).max(axis=0)
        wider = np.minimum(np.maximum(2 * length, radius), _LARGEST_RADIUS)
        radius, better = np.where(new_value > value, wider, length / 4), new_value >= value
        point, value = np.where(better, trial, point), np.where(better, new_value, value)
        gradient = np.where(better, new_gradient, gradient)
        hessian = np.where(better, new_hessian, hessian)
        best_point[:, active], best_value[active] = point, value
    return best_point, best_value, last_step


def _move_if_as_good(
    objective: Objective, point: Array, value: Array, tries: Array, slack: float
) -> None:
    """Move each point to the first of its tries that loses no more than `slack`."""
    values, least = objective(tries, np.arange(len(value))), value - slack
    for tried, found in zip(tries[::-1], values[::-1], strict=True):
        good = found >= least
        np.copyto(point, tried, where=good)
        np.copyto(value, found, where=good)


@cache
def _stencil(axes: int) -> tuple[Array, Array]:
    """The offsets of the points that the finite differences need, in near and in far steps.

    They are the point itself, a near and a far step along each axis, and a corner for each pair.
    """
    unit = np.eye(axes)
    corners = np.reshape([unit[i] + unit[j] for i, j in combinations(range(axes), 2)], (-1, axes))
    near = np.vstack([np.zeros(axes), unit, 0 * unit, corners])
    far = np.vstack([np.zeros(axes), 0 * unit, unit, 0 * corners])
    return near[..., None], far[..., None]


def _derivatives(
    objective: Objective, point: Array, problems: Array, low: Array, high: Array
) -> tuple[Array, Array, Array]:
    """Value, gradient and Hessian, from differences that stay inside the bounds."""
    axes = len(point)
    near = np.where(point + _STEP > high, -_STEP, _STEP)
    opposite = point - near
    far = near * np.where((opposite < low) | (opposite > high), 2.0, -1.0)
    near_steps, far_steps = _stencil(axes)
    values = objective(point + (near_steps * near + far_steps * far), problems)
    rises = values[1:] - values[0]
    # A point that has no finite differences is taken to be flat, which ends its climb.
    np.copyto(rises, 0.0, where=~np.isfinite(rises).all(axis=0))
    near_slope, far_slope = rises[:axes] / near, rises[axes : 2 * axes] / far
    curvature = 2 * (near_slope - far_slope) / (near - far)
    hessian = np.empty((axes, *point.shape))
    for i in range(axes):
        hessian[i, i] = curvature[i]
    for corner, (i, j) in enumerate(combinations(range(axes), 2), 2 * axes):
        hessian[i, j] = hessian[j, i] = (rises[corner] - rises[i] - rises[j]) / (near[i] * near[j])
    return values[0], near_slope - curvature * near / 2, hessian


def _propose(
    point: Array, gradient: Array, hessian: Array, radius: Array, low: Array, high: Array
) -> tuple[Array, Array]:
    """The next point to try, and the gain that a step in its direction promises."""
    on_low, on_high = point <= low, point >= high

    def blocked(direction: Array) -> Array:
        return (on_low & (direction < 0)) | (on_high & (direction > 0))

    fixed = blocked(gradient)
    step = _newton_step(gradient, hessian, radius, ~fixed)
    if (also_fixed := blocked(step)).any():
        step = _newton_step(gradient, hessian, radius, ~(fixed | also_fixed))
    bound = np.where(step > 0, high, low)
    room = np.where(step != 0, (bound - point) / step, np.inf)
    share = room.min(axis=0, initial=1)
    trial = np.where(room <= share, bound, point + share * step)
    return np.minimum(np.maximum(trial, low), high), (gradient * step).sum(axis=0)


def _newton_step(gradient: Array, hessian: Array, radius: Array, free: Array) -> Array:
    """Uphill along each principal direction of the free axes, by at most `radius`."""
    curvatures, directions = _principal(hessian * (free & free[:, None]))
    slopes = (directions * (gradient * free)).sum(axis=1)
    stiffness = np.maximum(np.abs(curvatures), np.abs(slopes) / radius)
    lengths = np.where(stiffness > 0, slopes / stiffness, 0.0)
    return (directions * lengths[:, None]).sum(axis=0) * free


def _principal(matrices: Array) -> tuple[Array, Array]:
    """Eigenvalues, and eigenvectors as rows. Up to two axes need one rotation, and no LAPACK."""
    if len(matrices) == 1:
        return matrices[0], np.ones(matrices.shape)
    if len(matrices) > 2:
        values, vectors = np.linalg.eigh(matrices.T)
        return values.T, vectors.T
    first, twist, second = matrices[0, 0], matrices[0, 1], matrices[1, 1]
    half = (first - second) / 2
    tan = np.where(twist == 0, 0.0, twist / (half + np.copysign(np.hypot(half, twist), half)))
    cos, shift = 1 / np.sqrt(1 + tan * tan), twist * tan
    sin = tan * cos
    return np.array([first + shift, second - shift]), np.array([[cos, sin], [-sin, cos]])
