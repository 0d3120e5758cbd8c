"""The library's `correction`."""

from typing import TYPE_CHECKING, Literal

from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData
from srecli.limits import limit_on_all
from srecli.options import Duration
from srecli.planning import correction as correcting
from srecli.questions import USUAL_RC

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Correction(Displayable, correcting.Correction):
    """The faults found, fixed and still open."""

    def _view(self) -> "View":
        from srecli.render.views.correction import CorrectionView

        return CorrectionView(self)


@takes_any_source
def correction(
    data: FailureData,
    *,
    delay: Duration | None = None,
    delay_model: Literal["constant", "exponential"] = "constant",
    rc: float = USUAL_RC,
    target_rate: float | None = None,
    target_corrected: float | None = None,
    s: int | str = "auto",
) -> Correction:
    """Predict the faults found, fixed and still open, and when to stop.

    Args:
        data: What `read` returns, or takes.
        delay: How long a fix takes; by default estimated from the data.
        delay_model: Whether each fix takes just that long, or that on average.
        rc: Stop when no more faults than this are left.
        target_rate: Stop at this many fixes in a unit of time.
        target_corrected: Give the time to correct this many faults.
        s: Schneidewind's starting interval, or ``auto``.
    """
    return Correction._of(
        correcting.model_correction(
            data,
            delay=delay,
            delay_model=delay_model,
            s=s,
            rc=limit_on_all(rc, "--rc", USUAL_RC),
            target_corrected=target_corrected,
            target_rate=target_rate,
        )
    )
