"""The library's `system`."""

from typing import TYPE_CHECKING

from srecli.api.display import Displayable
from srecli.api.sources import Source, as_file
from srecli.formats.plans.system_file import read_system
from srecli.planning import system as systems

if TYPE_CHECKING:
    from srecli.render.views.base import View


class System(Displayable, systems.System):
    """Components in series, over a mission."""

    def _view(self) -> "View":
        from srecli.render.views.system import SystemView

        return SystemView(self)


def system(file: Source, *, target_reliability: float | None = None) -> System:
    """Combine software, hardware and fixed reliabilities over a mission.

    Args:
        file: The system's TOML description: a path or an open file.
        target_reliability: Share this target among the components.
    """
    return System._of(systems.assess_system(read_system(as_file(file)), target_reliability))
