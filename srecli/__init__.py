"""Software reliability: can we ship, and if not, when?

The names in `__all__` are the public API. Every module of the package is internal.
"""

import importlib
from typing import TYPE_CHECKING

from srecli.errors import InputError
from srecli.version import __version__ as __version__

if TYPE_CHECKING:
    from srecli.api.backtest import backtest
    from srecli.api.correction import correction
    from srecli.api.demonstration import demonstrate
    from srecli.api.early import keene, rayleigh
    from srecli.api.effort import effort
    from srecli.api.groups import by_group
    from srecli.api.growth import compare, trend
    from srecli.api.models import fit, rank
    from srecli.api.prediction import budget, predict
    from srecli.api.projects import project
    from srecli.api.pull import pull
    from srecli.api.reading import read, read_groups, samples
    from srecli.api.release import decide, track
    from srecli.api.reports import report
    from srecli.api.retest import retest
    from srecli.api.setting_up import init
    from srecli.api.system import system
    from srecli.api.verification import verify

__all__ = [
    "InputError",
    "backtest",
    "budget",
    "by_group",
    "compare",
    "correction",
    "decide",
    "demonstrate",
    "effort",
    "fit",
    "init",
    "keene",
    "predict",
    "project",
    "pull",
    "rank",
    "rayleigh",
    "read",
    "read_groups",
    "report",
    "retest",
    "samples",
    "system",
    "track",
    "trend",
    "verify",
]
_MODULES = {
    "reading": ("read", "read_groups", "samples"),
    "pull": ("pull",),
    "growth": ("trend", "compare"),
    "models": ("fit", "rank"),
    "prediction": ("predict", "budget"),
    "release": ("decide", "track"),
    "backtest": ("backtest",),
    "groups": ("by_group",),
    "correction": ("correction",),
    "demonstration": ("demonstrate",),
    "effort": ("effort",),
    "retest": ("retest",),
    "system": ("system",),
    "early": ("keene", "rayleigh"),
    "projects": ("project",),
    "setting_up": ("init",),
    "reports": ("report",),
    "verification": ("verify",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that a command waits for no other's code.
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"srecli.api.{module}"), name)
        raise AttributeError(f"module 'srecli' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
