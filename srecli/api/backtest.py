"""The library's `backtest`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal

from srecli.analysis.release import backtest as backtesting
from srecli.analysis.release import field_backtest as field_backtesting
from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.durations import Moment
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.limits import Limits
from srecli.options import Duration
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
    rc: Limits = (),
    field: Duration | None = None,
    max_open: Limits = (),
    tm: Duration | None = None,
    require: Literal["both", "remaining", "mission"] | None = None,
    life: Duration | None = None,
    reliability: float | None = None,
    chance: float | None = None,
    ignore_open: bool = False,
    confidence: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    like: Sequence[FailureData] = (),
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
        rc, max_open, tm, life, reliability, chance, ignore_open, confidence, compression,
            level, like, models, s, fix_probability: As in `decide`.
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
