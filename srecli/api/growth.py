"""Is it improving? The library's `trend` and `compare`."""

from typing import TYPE_CHECKING

from srecli.analysis.growth import compare as comparing
from srecli.analysis.growth import trend as trending
from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Trend(Displayable, trending.Trend):
    """Whether failures are thinning out."""

    def _view(self) -> "View":
        from srecli.render.views.trend import TrendView

        return TrendView(self)


class Comparison(Displayable, comparing.Comparison):
    """Several histories at equal age."""

    def _view(self) -> "View":
        from srecli.render.views.compare import CompareView

        return CompareView(self, {})


@takes_any_source
def trend(
    data: FailureData,
    *,
    # Generated from TrendOptions.
    significance: float = 0.05,
) -> Trend:
    """Test whether failures are thinning out, and look for a jump in their rate.

    Args:
        data: What `read` returns, or takes.

    Keyword Args:
        significance: The level of the one-sided Laplace test.
    """
    return Trend._of(trending.assess_trend(data, significance))


def compare(
    histories: comparing.Histories, *, baseline: str | None = None, level: float = 0.9
) -> Comparison:
    """Compare the failures of several histories at equal age.

    Args:
        histories: Data from `read`: a list, or a dictionary that names each, such as the `parts`
            of `read_groups`.
        baseline: The name of the one that the others are measured against; by default the first.
        level: The level of the ranges.
    """
    return Comparison._of(comparing.compare(histories, baseline, level))
