"""The rule that the remaining failures need a history."""

import numpy as np

from srecli.data.failures import FailureData

FEWEST_FAILURES, FEWEST_MOMENTS = 10, 3


def is_thin(data: FailureData) -> bool:
    """Whether the history is too short for a model, or to tell what remains."""
    moments = len(np.unique(data.ends[data.counts > 0]))
    return data.failures < FEWEST_FAILURES or moments < FEWEST_MOMENTS
