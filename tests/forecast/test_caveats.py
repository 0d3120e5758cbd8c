import pytest
import simulated

import srecli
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


def test_the_commands_pass_on_those_that_bear_on_the_question():
    service = simulated.counts([9] * 8).with_origin(history="ongoing")
    assert said.NO_END in srecli.decide(service, rc=5, require="remaining").warnings
    assert said.NO_END not in srecli.decide(service, rc=5, life=2, require="remaining").warnings
    on_a_mission = srecli.decide(service, tm=1, require="mission").warnings
    assert (said.NO_END in on_a_mission, said.ONGOING_MISSION in on_a_mission) == (False, True)
    assert said.STILL_RISING in srecli.predict(simulated.counts(FALLING[::-1])).warnings
