"""The library's early estimates: `keene` and `rayleigh`."""

from typing import TYPE_CHECKING

from srecli.api.display import Displayable
from srecli.api.sources import Source, as_file
from srecli.formats.plans.phases import read_phases
from srecli.options import Duration
from srecli.planning import keene as keenes
from srecli.planning import rayleigh as rayleighs

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Keene(Displayable, keenes.Keene):
    """Faults after delivery, from size and maturity."""

    def _view(self) -> "View":
        from srecli.render.views.early import KeeneView

        return KeeneView(self)


class Latent(Displayable, rayleighs.Latent):
    """The defects that the phases so far have left."""

    def _view(self) -> "View":
        from srecli.render.views.early import RayleighView

        return RayleighView(self)


def keene(
    ksloc: float,
    cmm: int,
    *,
    months: float | None = None,
    subsequent: bool = False,
    tm: Duration = "1d",
    fault_density: float | None = None,
    coverage: float | None = None,
    activation: float | None = None,
    latency: float | None = None,
    critical_share: float | None = None,
) -> Keene:
    """Estimate faults and failures after delivery, from size and process maturity.

    Args:
        ksloc: Thousands of executable source lines.
        cmm: The process's maturity level, 1 to 5.
        months: The months after delivery; by default to the plateau.
        subsequent: It is a later release, whose plateau is at 24 months and not 48.
        tm: Give the chance of this long without a failure.
        fault_density: Your own faults per KSLOC, in place of Keene's.
        coverage: The failures for each fault removed; by default 1.
        activation: The share of users who meet a fault.
        latency: How often each meets it before its fix.
        critical_share: The share of faults that matter.
    """
    return Keene._of(keenes.keene(**locals()))


def rayleigh(
    file: Source,
    *,
    ksloc: float | None = None,
    per_ksloc: bool = False,
    phases_left: int = 0,
    level: float = 0.9,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Latent:
    """Estimate the latent defects, from those found in each phase of development.

    Args:
        file: ``phase,defects`` in order, or a column for each priority. As in `read`.
        ksloc: Also give the latent defects per KSLOC.
        per_ksloc: The file's figures are already per KSLOC.
        phases_left: The phases still to come before delivery.
        level: The level of the ranges.
        sheet: The sheet of a workbook.
        encoding: The code page of the text.
    """
    log = read_phases(as_file(file), sheet, encoding)
    return Latent._of(
        rayleighs.latent_defects(
            log, ksloc=ksloc, per_ksloc=per_ksloc, phases_left=phases_left, level=level
        )
    )
