"""The day on which a release's own clock starts."""

import numpy as np
from numpy.typing import NDArray

_SHORTEST_SILENCE = np.timedelta64(28, "D")
_FOLLOWING, _FEWEST_FOLLOWING = 20, 5
_STRAY_SHARE, _FEW = 0.05, 2
"""Round figures, which leave the slow start of a real release alone."""


def first_day(days: NDArray[np.datetime64]) -> np.datetime64:
    """The day of the first report that is no stray, such as an old bug moved to this version.

    A few reports are strays if a silence follows them that lasts four weeks or more, and longer
    than the next twenty reports took to come.
    """
    days = np.sort(days)
    most = min(max(_FEW, int(_STRAY_SHARE * len(days))), len(days) - _FEWEST_FOLLOWING)
    for strays in range(most, 0, -1):
        silence = days[strays] - days[strays - 1]
        following = days[strays : strays + _FOLLOWING]
        if silence >= _SHORTEST_SILENCE and silence > following[-1] - following[0]:
            return days[strays]
    return days[0]
