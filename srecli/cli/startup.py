"""Settings of the whole process that make a run quicker. The Python API makes none of them."""

import gc
import os

_LARGE_BLOCK = 16_000_000


def prepare() -> None:
    """Call before numpy is imported."""
    # The matrices are small, so more threads only cost time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes few cycles, and searching for them, also at exit, takes a tenth of its time.
    gc.set_threshold(200_000, 50, 100)
    # Once glibc has freed a large block, it reuses memory up to that size. Until then it takes
    # each working array from the system anew, which costs up to a third of a run.
    bytes(_LARGE_BLOCK)
