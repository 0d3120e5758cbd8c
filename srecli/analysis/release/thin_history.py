"""The rule that the remaining failures need a history."""

import numpy as np

from srecli.data.failures import FailureData

FEWEST_FAILURES, FEWEST_MOMENTS = 10, 3
FEWEST_IN_A_RELEASE = 5
"""On real releases, RELEASEs given from 5 failures on were refuted no more often than from 10. No
test or ongoing record is known that ended with so few, so for those the rule is not eased."""


def fewest_failures(data: FailureData) -> int:
    """The failures that a history of this kind needs, to show how many remain."""
    return FEWEST_IN_A_RELEASE if data.origin.history == "release" else FEWEST_FAILURES


def is_thin(data: FailureData) -> bool:
    """Whether the history is too short for a model, or to tell what remains."""
    moments = len(np.unique(data.ends[data.counts > 0]))
    return data.failures < fewest_failures(data) or moments < FEWEST_MOMENTS
