"""Where the forecast's record falls short for a kind of history, in words for the screen.

The figures behind each sentence are in the manual's record, which `benchmarks/learn.py` prints.
"""

from srecli.data.failures import FailureData
from srecli.data.units import SECONDS_IN
from srecli.forecast.stretches import Stretches

SMALL_RELEASE = 20
"""The record is kept apart below this many failures, and its high chances came true less often."""
_LONG = 2 * SECONDS_IN["years"]
_LEVEL_CENTRE = 0.45
"""A level rate has its mean time of failure at half the record. These two are round guesses at what
looks ongoing, and decide only whether that is suggested."""

NO_END = (
    "In an ongoing history the failures that remain for ever have no answer: give --life, or use "
    "--require mission."
)
ONGOING_MISSION = "On live services, missions ran clean less often than forecast: leave a margin."
STILL_RISING = (
    "Failures are growing more frequent, and then missions fail more often than forecast."
)
FEW_FAILURES = (
    f"With under {SMALL_RELEASE} failures, a release's odds have been too hopeful: leave a margin."
)
SLOW_RELEASE = (
    "Industrial releases often overran this range and date: for one in test, use --history test."
)
LOOKS_ONGOING = "Failures have not thinned out in years: --history ongoing may fit better."
WITH_A_REMEDY = NO_END, LOOKS_ONGOING
"""The others say only that the forecast may be too hopeful."""


def caveats(
    data: FailureData,
    *,
    for_ever: bool,
    mission: bool,
    rising: bool,
    hopeful: bool,
) -> tuple[str, ...]:
    """The sentences that apply, the most pressing first.

    `for_ever`: the remaining failures are asked for without a `--life`. `mission`: the chance of a
    mission is asked for. `rising`: the trend test finds decay. `hopeful`: the criteria are more
    likely met than not.
    """
    ongoing, release = (data.origin.history == kind for kind in ("ongoing", "release"))
    applies = {
        NO_END: ongoing and for_ever,
        STILL_RISING: rising and mission and hopeful,
        ONGOING_MISSION: ongoing and mission,
        FEW_FAILURES: release and hopeful and data.failures < SMALL_RELEASE,
        LOOKS_ONGOING: not ongoing and _looks_ongoing(data),
        SLOW_RELEASE: release and not hopeful,
    }
    return tuple(sentence for sentence, holds in applies.items() if holds)


def _looks_ongoing(data: FailureData) -> bool:
    if not data.unit or data.total_time * data.unit.seconds < _LONG or not data.failures:
        return False
    return Stretches(data).centre > _LEVEL_CENTRE * data.total_time
