"""Functions that stay exact at the limits of a model family."""

from collections.abc import Callable

import numpy as np
from scipy.special import gammaln

from srecli.data.failures import Array

Value = Array | float

# Limits of a family are reached through 0/0 and log(0) by design; results are checked afterwards.
quietly = np.errstate(all="ignore")

_LOG_RANGE = 32.0
_POINTS_A_ROUND = 1024
_SECANT_STEPS = 20
_STIRLING_FROM = 100
FOLDED = 8
"""The sums of logs take one log for this many terms, and need a multiple of it."""


def saturating(rate: Value, time: Value) -> Array:
    """(1 - exp(-rate * time)) / rate, which is `time` at rate 0."""
    fall = -rate
    return _at_rate_zero(time, rate, np.divide(np.expm1(fall * time), fall))


def slowing(rate: Value, time: Value) -> Array:
    """log(1 + rate * time) / rate, which is `time` at rate 0."""
    return _at_rate_zero(time, rate, np.log1p(rate * time) / rate)


def product(rate: Value, time: Value) -> Array:
    """rate * time, which is 0 at rate 0 even for an infinite time."""
    return _at_rate_zero(0.0, rate, rate * time)


def _at_rate_zero(limit: Value, rate: Value, values: Value) -> Array:
    """`values` with `limit` where the rate is 0. They are changed in place, since a copy would take
    as long as computing them.
    """
    values = np.asarray(values, dtype=float)
    if np.count_nonzero(rate) < np.size(rate):
        np.copyto(values, limit, where=rate == 0)
    return values


def sum_of_logs(values: Array) -> Array:
    """The sum of ln(values) along the last axis.

    A logarithm takes as long as ten products, so the values are multiplied in groups first.
    """
    for _ in range(FOLDED.bit_length() - 1):
        half = values.shape[-1] // 2
        values = values[..., :half] * values[..., half:]
    return np.log(values).sum(axis=-1)


def sum_of_log1ps(values: Array) -> Array:
    """The sum of ln(1 + values) along the last axis, which keeps the digits of small values."""
    for _ in range(FOLDED.bit_length() - 1):
        half = values.shape[-1] // 2
        first, second = values[..., :half], values[..., half:]
        values = first + 1
        values *= second
        values += first
    return np.log1p(values).sum(axis=-1)


def padded(matrix: Array, multiple: int) -> Array:
    """The matrix with columns of zeros added, until `multiple` divides its width."""
    return np.hstack([matrix, np.zeros((len(matrix), -matrix.shape[1] % multiple))])


def log_falling_share(trials: Array, counts: Array) -> Array:
    """ln(trials! / (trials - counts)! / trials^counts), without cancellation for many trials."""
    rest = np.maximum(trials - counts, 0)
    exact = gammaln(trials + 1) - gammaln(rest + 1) - counts * np.log(trials)
    stirling = (
        -(rest + 0.5) * np.log1p(-counts / trials)
        - counts
        + (1 / trials - 1 / rest) / 12
        - (1 / trials**3 - 1 / rest**3) / 360
    )
    share = np.where(rest < _STIRLING_FROM, exact, stirling)
    return np.where((counts > 0) & np.isfinite(trials), share, 0.0)


def time_to_reach(level: float, rising: Callable[[Array], Array], typical: Array) -> Array:
    """When a smooth curve that rises from 0, such as a cumulative hazard, reaches `level`.

    In logs such a curve is nearly straight, so a few secant steps do the work of 40 halvings.
    Where they do not converge, `first_time` takes over.
    """

    def excess(log_time: Value) -> Array:
        return np.log(rising(typical * np.exp(log_time)) / level)

    never = excess(_LOG_RANGE) < 0
    at, over, slope = np.zeros(never.shape), excess(0.0), np.ones(never.shape)
    for _ in range(_SECANT_STEPS):
        step = np.where(never | (np.abs(over) < 1e-13), 0.0, np.clip(-over / slope, -2, 2))
        at = at + step
        # Closer than this, a short gap late in a long test is lost in the rounding of the clock.
        close = never | (np.abs(over) < 1e-8)
        if close.all():
            return np.where(never, np.inf, typical * np.exp(at))
        before, over = over, excess(at)
        slope = np.where(close, slope, (over - before) / step)
    return first_time(lambda time: rising(time) >= level, typical)


def first_time(reached: Callable[[Array], Array], typical: Value) -> Array:
    """For each problem in a batch, the first time at which `reached` holds; inf if it never does.

    The search covers 14 orders of magnitude either side of `typical`. It stands in for
    scipy.optimize, whose import alone takes longer than a whole analysis.
    """
    at_once = np.asarray(reached(np.zeros(1)))
    typical = np.broadcast_to(typical, at_once.shape)
    parts = int(np.clip(_POINTS_A_ROUND // at_once.size, 2, 64))
    ladder = np.arange(1, parts).reshape(-1, *[1] * at_once.ndim)
    low, width = np.full(at_once.shape, -_LOG_RANGE), 2 * _LOG_RANGE
    while width > 1e-11:
        width /= parts
        passed = reached(typical * np.exp(low + ladder * width))
        low = low + width * np.where(passed.any(axis=0), passed.argmax(axis=0), parts - 1)
    found = np.where(low > _LOG_RANGE - 1e-6, np.inf, typical * np.exp(low + width / 2))
    return np.where(at_once, 0.0, found)
