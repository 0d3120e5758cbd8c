"""Software reliability: can we ship, and if not, when?

The names in `__all__` are the public API. Every module of the package is internal.
"""

from typing import TYPE_CHECKING

from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.api import compare, decide, fit, predict, rank, read, track, trend

__version__ = "0.1.0"
__all__ = ["InputError", "compare", "decide", "fit", "predict", "rank", "read", "track", "trend"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that --help does not wait for numpy and scipy.
        if name in __all__:
            from srecli import api

            return getattr(api, name)
        raise AttributeError(f"module 'srecli' has no attribute {name!r}")
