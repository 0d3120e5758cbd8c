import pytest
import simulated

from srecli.data.failures import FailureCounts
from srecli.data.units import Unit
from srecli.forecast import caveats as said
from srecli.forecast.caveats import caveats

FALLING, FEW = [40, 20, 10, 5, 2, 1], [4, 3, 1, 0, 0, 0]


def told(data, history, *true):
    flags = {name: name in true for name in ("for_ever", "mission", "rising", "hopeful")}
    return caveats(data.with_origin(history=history), **flags)


@pytest.mark.parametrize(
    ("counts", "history", "true", "sentences"),
    [
        (FALLING, "test", ["for_ever", "mission", "hopeful"], ()),
        (FALLING, "ongoing", ["for_ever", "mission"], (said.NO_END, said.ONGOING_MISSION)),
        (FALLING, "ongoing", [], ()),
        (FALLING, "release", ["for_ever", "hopeful"], ()),
        (FALLING, "release", ["for_ever"], (said.SLOW_RELEASE,)),
        (FEW, "release", ["for_ever", "hopeful"], (said.FEW_FAILURES,)),
        (FALLING[::-1], "test", ["mission", "rising", "hopeful"], (said.STILL_RISING,)),
    ],
)
def test_each_kind_is_told_only_what_concerns_it(counts, history, true, sentences):
    assert told(simulated.counts(counts), history, *true) == sentences


def test_ongoing_is_suggested_only_for_years_of_failures_that_do_not_thin_out():
    def suggested(counts, unit, history="test"):
        return told(FailureCounts(counts, [1.0] * 6, unit=Unit(unit)), history)

    assert suggested([9] * 6, "years") == (said.LOOKS_ONGOING,)
    assert suggested([9] * 6, "weeks") == suggested(FALLING, "years") == ()
    assert suggested([9] * 6, "years", "ongoing") == ()
