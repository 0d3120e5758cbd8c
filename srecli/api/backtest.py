"""The library's `backtest`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal

from srecli.analysis.release import backtest as backtesting
from srecli.analysis.release import field_backtest as field_backtesting
from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.limits import Limits
from srecli.options import Duration, Moment
from srecli.questions import Criteria, Modelling, picked

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Backtest(Displayable, backtesting.Backtest):
    """What srecli would have said, against what then happened."""

    def _view(self) -> "View":
        from srecli.render.views.backtest import BacktestView

        return BacktestView(self)


class FieldBacktest(Displayable, field_backtesting.FieldBacktest):
    """What srecli would have said on each ship day, against what users then reported."""

    def _view(self) -> "View":
        from srecli.render.views.field_backtest import FieldBacktestView

        return FieldBacktestView(self)


@takes_any_source
def backtest(
    data: FailureData,
    *,
    at: Sequence[Moment] = (),
    horizon: Duration | None = None,
    field: Duration | None = None,
    require: Literal["both", "remaining", "mission"] | None = None,
    like: Sequence[FailureData] = (),
    # Generated from Criteria, Modelling.
    rc: Limits = (),
    max_open: Limits = (),
    tm: Duration | None = None,
    life: Duration | None = None,
    reliability: float | None = None,
    chance: float | None = None,
    ignore_open: bool = False,
    confidence: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Backtest | FieldBacktest:
    """Cut the history short, and compare what srecli would have said with what happened.

    Args:
        data: What `read` returns, or takes.
        at: The test times or dates to cut at; by default at 50, 60, 70 and 80%.
        horizon: The test time to look ahead; by default a quarter of that before the cut.
        field: Stand on each release's ship day instead, and forecast this first span after it.
        require: As in `decide`; without `tm`, by default ``remaining``.
        like: Earlier releases of the product, each from `read`, to sharpen the forecast.

    Keyword Args:
        rc: Fewer failures than this must remain. 1-2=3 limits those of severity 1 and 2.
        max_open: At most this many faults may be open; 1=0 allows none of severity 1.
        tm: The mission: how long it must run without a failure, as in 8h. Alone, it sets `rc`
            to 1.
        life: Count remaining failures over this much use, not for ever.
        reliability: Also require this chance of a failure-free mission.
        chance: The chance that a RELEASE needs; by default 0.8.
        ignore_open: Do not count unfixed faults as remaining.
        confidence: Take each model at this one-sided bound, and need at least this chance too.
        compression: One hour of test equals this many hours of operation.
        level: The level of the ranges.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
    """
    asked = locals() | {"require": require or ("remaining" if tm is None else "both")}
    criteria, modelling = picked(Criteria, asked), picked(Modelling, asked)
    if field is not None:
        if at or horizon is not None:
            raise InputError(
                "--field cuts on the ship days, and so takes no --at or --horizon",
                "Leave those out, or --field",
            )
        return FieldBacktest._of(field_backtesting.field_backtest(data, criteria, like))
    return Backtest._of(backtesting.backtest(data, criteria, modelling, at, horizon, like))
