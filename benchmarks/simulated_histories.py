"""Seeded, simulated histories of the courses that the real ones are too few to teach."""

from collections.abc import Iterator

import numpy as np
from histories import History

from srecli.data.failures import FailureCounts, FailureTimes

_INTERVALS = 100


def textbook_histories(count: int, seed: int) -> Iterator[History]:
    """Tests whose rate falls exponentially, some barely and some to nothing."""
    random = np.random.default_rng(seed)
    for number in range(count):
        total, decay = np.exp(random.uniform(np.log([15, 1.5]), np.log([1500, 30])))
        times = np.sort(random.exponential(1 / decay, random.poisson(total)))
        seen = times[times < 1]
        data = FailureTimes(np.diff(seen, prepend=0), 1 - seen.max(initial=0))
        yield History(f"textbook {number}", "simulated-textbook", data, len(times) - len(seen))


def wandering_histories(count: int, seed: int) -> Iterator[History]:
    """Services whose rate wanders about a line, which is as likely to rise as to fall."""
    random = np.random.default_rng(seed)
    for number in range(count):
        total, memory, spread = np.exp(
            random.uniform(np.log([20, 3, 0.1]), np.log([3000, 60, 1.2]))
        )
        kept, wander = np.exp(-1 / memory), [random.normal()]
        for step in random.normal(0, np.sqrt(1 - kept**2), _INTERVALS - 1):
            wander.append(kept * wander[-1] + step)
        rate = np.exp(spread * np.array(wander) + random.normal() * np.linspace(0, 1, _INTERVALS))
        data = FailureCounts(random.poisson(total * rate / rate.sum()), np.ones(_INTERVALS))
        yield History(
            f"wandering {number}", "simulated-wandering", data.with_origin(history="ongoing")
        )
