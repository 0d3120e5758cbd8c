import numpy as np
from pytest import approx

from srecli.forecast.curves import Curves, shapes

EVERY_SHAPE = Curves(np.arange(len(shapes())), np.zeros(len(shapes())))


def test_each_curve_finds_everything_once():
    edges = np.array([0, 1e-3, 0.5, 1, 3, 1e4, np.inf])
    shares = EVERY_SHAPE.share_between(edges[:-1], edges[1:])
    assert shares.min() >= 0
    assert shares.sum(axis=1) == approx(1)


def test_the_plain_shape_is_exponential_with_its_half_life():
    place = np.flatnonzero((shapes() == (1, 1, shapes()[:, 2].min())).all(axis=1))
    times = np.array([3.0, 7, 14])
    found = Curves(place, np.log([7.0])).share_between(0.0, times)[0]
    assert found == approx(1 - 0.5 ** (times / 7), abs=0.003)


def test_the_steady_curve_has_a_constant_rate():
    early, late = Curves.steady(10).share_between(np.array([0, 500]), np.array([5, 505]))[0]
    assert early / late == approx(1)
