"""The library's `correction`, `demonstrate`, `effort`, `retest`, `system` and early estimates."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from srecli.api.display import Displayable
from srecli.api.sources import Source, as_file
from srecli.data.failures import FailureData
from srecli.formats.plans.effort import read_effort
from srecli.formats.plans.phases import read_phases
from srecli.formats.plans.system_file import read_system
from srecli.formats.plans.trials import read_trials
from srecli.limits import limit_on_all
from srecli.options import DataOptions, Duration
from srecli.planning import correction as correcting
from srecli.planning import demonstration
from srecli.planning import effort as efforts
from srecli.planning import keene as keenes
from srecli.planning import rayleigh as rayleighs
from srecli.planning import retest as retesting
from srecli.planning import system as systems
from srecli.planning.sequential_test import SequentialTest
from srecli.questions import USUAL_RC, picked

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Correction(Displayable, correcting.Correction):
    """The faults found, fixed and still open."""

    def _view(self) -> "View":
        from srecli.render.views.correction import CorrectionView

        return CorrectionView(self)


class Demonstration(Displayable, demonstration.Demonstration):
    """Whether a test shows its target."""

    def _view(self) -> "View":
        from srecli.render.views.demonstrate import DemonstrateView

        return DemonstrateView(self)


class DemonstrationPlan(Displayable, demonstration.DemonstrationPlan):
    """The test time that a target takes."""

    def _view(self) -> "View":
        from srecli.render.views.demonstrate import PlanView

        return PlanView(self)


class Effort(Displayable, efforts.Effort):
    """Which activities find faults."""

    def _view(self) -> "View":
        from srecli.render.views.effort import EffortView

        return EffortView(self)


class Retest(Displayable, retesting.Retest):
    """A cycle of test, fix and retest."""

    def _view(self) -> "View":
        from srecli.render.views.retest import RetestView

        return RetestView(self)


class System(Displayable, systems.System):
    """Components in series, over a mission."""

    def _view(self) -> "View":
        from srecli.render.views.system import SystemView

        return SystemView(self)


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
        data: What `read` returns.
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


def demonstrate(
    data: FailureData | None = None,
    *,
    mtbf: Duration | None = None,
    intensity: float | None = None,
    discrimination: float = 2.0,
    consumer_risk: float = 0.1,
    supplier_risk: float = 0.1,
    level: float = 0.9,
    unit: str | None = None,
) -> Demonstration | DemonstrationPlan:
    """Does an acceptance test, during which nothing is fixed, show the target MTBF?

    Args:
        data: What `read` returns. Without it, the result is the plan for the test.
        mtbf: The target mean time between failures, as in ``400h``.
        intensity: Or the target in failures for each unit of time.
        discrimination: Poor software fails this many times as often as the target.
        consumer_risk: The chance of accepting poor software.
        supplier_risk: The chance of rejecting software that is on target.
        level: The confidence in the MTBF's lower bound.
        unit: The time unit of the plan.
    """
    test = SequentialTest(discrimination, consumer_risk, supplier_risk)
    if data is None:
        return DemonstrationPlan._of(
            demonstration.plan_demonstration(test, mtbf=mtbf, intensity=intensity, unit=unit)
        )
    return Demonstration._of(
        demonstration.demonstrate(data, test, mtbf=mtbf, intensity=intensity, level=level)
    )


def effort(
    file: Source,
    *,
    activities: str | Sequence[str] | None = None,
    plan: str | Sequence[str] | None = None,
    level: float = 0.9,
    sheet: str | None = None,
    encoding: str | None = None,
    unit: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    after: Duration | None = None,
    until: Duration | None = None,
) -> Effort:
    """Which activities find faults, and what will a plan find?

    Args:
        file: A row for each interval: its failures, and the effort by activity. As in `read`.
        activities: The columns of effort; by default all.
        plan: The effort in each interval to come, as in ``A=3,B=10``.
        level: The level of the ranges.
        sheet: The sheet of a workbook.
        encoding: The code page of the text.
        unit, decimal, after, until: As in `read`.
    """
    names = activities.split(",") if isinstance(activities, str) and activities else activities
    log = read_effort(as_file(file), picked(DataOptions, locals()), names or None)
    plans = [plan] if isinstance(plan, str) else plan or ()
    return Effort._of(efforts.explain_by_effort(log, plans, level=level))


def retest(
    file: "Source | None" = None,
    *,
    reliability: float = 0.99,
    mission_periods: float = 1.0,
    new_errors: float | None = None,
    decay: float | None = None,
    persistence: float | str | Sequence[float] | None = None,
    cycle_time: Duration | None = None,
    cycle_cost: float | None = None,
    level: float = 0.9,
    persistence_trend: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Retest:
    """Plan a cycle of test, fix and retest: how many fixings until it may stop?

    Args:
        file: A log of ``trial,new,persisted`` to fit, in place of the three figures of the model.
        reliability: The chance of no error in the mission that is wanted.
        mission_periods: The mission's length, in trials.
        new_errors: Trial k finds ``new_errors * exp(-decay * k)`` new errors.
        decay: How fast the new errors fall.
        persistence: The chance that an error outlives a fixing, or one for each trial.
        cycle_time: How long one trial and its fixing take.
        cycle_cost: What they cost.
        level: How sure the budget must be.
        persistence_trend: Let the share of errors that persist change over the log.
        sheet: The sheet of a workbook.
        encoding: The code page of the text.
    """
    log = None if file is None else read_trials(as_file(file), sheet, encoding)
    return Retest._of(
        retesting.plan_retest(
            log,
            new_errors=new_errors,
            decay=decay,
            persistence=persistence,
            persistence_trend=persistence_trend,
            reliability=reliability,
            mission_periods=mission_periods,
            cycle_time=cycle_time,
            cycle_cost=cycle_cost,
            level=level,
        )
    )


def system(file: Source, *, target_reliability: float | None = None) -> System:
    """Combine software, hardware and fixed reliabilities over a mission.

    Args:
        file: The system's TOML description: a path or an open file.
        target_reliability: Share this target among the components.
    """
    return System._of(systems.assess_system(read_system(as_file(file)), target_reliability))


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
