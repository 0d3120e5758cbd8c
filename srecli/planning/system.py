"""The result of `system`: components in series, each perhaps with redundant copies."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import betainc

from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.release.criteria.remaining import RemainingFailures
from srecli.analysis.release.doubts import weigh_doubts
from srecli.analysis.release.model_panel import opinion_on
from srecli.analysis.release.verdict import is_thin
from srecli.data.doubts import Doubt
from srecli.data.failures import Array, FailureData
from srecli.data.result import internal
from srecli.data.units import Unit
from srecli.errors import InputError, blaming
from srecli.forecast.figures import Range, far_horizon_warnings, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.formats.plans.system_file import Component, Description
from srecli.models.numerics import quietly
from srecli.options import require_between
from srecli.planning.apportionment import Allocation, ReliabilityGrowth, allot
from srecli.questions import Criteria
from srecli.ranking.order import rank_models
from srecli.ranking.study import Study

MISSION_SHARES = np.linspace(0, 1, 41)


@dataclass(frozen=True, kw_only=True)
class ComponentResult:
    name: str
    kind: str
    """software, hardware or fixed."""
    rank: int = 0
    reliability: float
    risk_share: float = 0.0
    """Its share of -ln(the system's reliability)."""
    copies: int
    needed: int
    remaining_failures: float | None = None
    """The forecast's median, with the faults that are found and not yet fixed."""
    remaining: Range | None = None
    open_faults: float | None = None
    doubts: tuple[Doubt, ...] = ()
    forecast_reliability: float | None = None
    model: str | None = None
    model_reliability: float | None = None
    remaining_model: str | None = None
    model_remaining_failures: float | None = None
    reason: str | None = None
    allocation: Allocation | None = None
    curve: Array = internal()
    """Its reliability after each of MISSION_SHARES."""
    data: FailureData | None = field(default=None, repr=False)
    posterior: PosteriorPaths | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class SystemTarget:
    reliability: float
    met: bool
    shortfall: float
    risk_ratio: float
    """The risk that is allowed, over the risk that there is."""
    without_software: float
    """The reliability of the other components, which no testing can pass."""
    additional_test_time: float
    """The time to test all the software side by side, if nothing else changes."""
    reason: str | None
    growth: ReliabilityGrowth | None = internal()


@dataclass(frozen=True, kw_only=True)
class System:
    mission: float | None
    unit: Unit | None = internal()
    reliability: float
    forecast_reliability: float | None
    """The same as `reliability`, where there is software."""
    model_reliability: float | None
    """With each software component's model, where it has one, in place of its forecast."""
    remaining_failures: float | None
    reason: str | None
    target: SystemTarget | None
    components: tuple[ComponentResult, ...]
    """The greatest risk first."""
    warnings: tuple[str, ...]
    files: tuple[str | None, ...] = internal()
    """Those that the components were read from."""
    curve: Array = internal()


@quietly
def assess_system(description: Description, target: float | None = None) -> System:
    require_between("--target-reliability", target, 0, 1)
    warnings: list[str] = []
    with blaming(description.source):
        parts = [
            _without_data(component)
            if component.data is None
            else _software(component, component.data, warnings)
            for component in description.components
        ]
    risks = -np.log([part.reliability for part in parts])
    # Components that are certain to fail share all the risk between them.
    risks = np.isinf(risks).astype(float) if np.isinf(risks).any() else np.abs(risks)
    shares = risks / (risks.sum() or 1)
    parts = [replace(p, risk_share=float(share)) for p, share in zip(parts, shares, strict=True)]
    aim = None
    if target is not None:
        aim, parts = _with_target(target, description.components, parts)
    ranked = [
        replace(parts[index], rank=rank)
        for rank, index in enumerate(np.argsort(-shares, kind="stable"), 1)
    ]
    left = [part.remaining_failures for part in parts if part.remaining_failures is not None]
    modelled = [
        p.reliability if p.model_reliability is None else p.model_reliability for p in parts
    ]
    reliability = float(np.prod([part.reliability for part in parts]))
    reason = None if left else "no component has failure data, so none has remaining failures"
    return System(
        mission=description.mission,
        unit=description.unit,
        reliability=reliability,
        forecast_reliability=reliability if left else None,
        model_reliability=float(np.prod(modelled)) if any(part.model for part in parts) else None,
        remaining_failures=sum(left) if left else None,
        reason="a component's remaining failures are unbounded" if np.isinf(sum(left)) else reason,
        target=aim,
        components=tuple(ranked),
        warnings=tuple(warnings),
        files=tuple(name for part in description.components for name in part.files),
        curve=np.prod([part.curve for part in parts], axis=0),
    )


def _with_target(
    target: float, components: list[Component], parts: list[ComponentResult]
) -> tuple[SystemTarget, list[ComponentResult]]:
    allotted, growths = [], []
    for component, part in zip(components, parts, strict=True):
        growth = ReliabilityGrowth.of(component, part.posterior) if part.posterior else None
        own = allot(component, part.reliability, part.risk_share, target, growth)
        allotted.append(replace(part, allocation=own))
        growths += [growth] if growth else []
    present = np.prod([part.reliability for part in parts])
    others = float(np.prod([part.reliability for part in parts if not part.posterior]))
    whole = ReliabilityGrowth.together(growths, others) if growths else None
    needed = 0.0 if present >= target else whole.time_to(target) if whole else np.inf
    aim = SystemTarget(
        reliability=target,
        met=bool(present >= target),
        shortfall=float(max(target - present, 0.0)),
        risk_ratio=float(np.abs(np.log(target) / np.log(present))),
        without_software=others,
        additional_test_time=needed,
        reason="testing alone does not reach it" if np.isinf(needed) else None,
        growth=whole,
    )
    return aim, allotted


def _without_data(component: Component) -> ComponentResult:
    if component.mtbf is None:
        one = np.float64(component.reliability) ** MISSION_SHARES
    else:
        one = np.exp(-MISSION_SHARES * component.running_time / component.mtbf)
    curve = betainc(component.needed, component.copies - component.needed + 1, one)
    return ComponentResult(
        name=component.name,
        kind="fixed" if component.mtbf is None else "hardware",
        reliability=float(curve[-1]),
        copies=component.copies,
        needed=component.needed,
        curve=curve,
    )


def _software(component: Component, data: FailureData, warnings: list[str]) -> ComponentResult:
    doubts = weigh_doubts(data, {}, changes_nothing=lambda other: False)
    warnings += [f"{component.name}: {warning}" for warning in doubts.among(data.origin.warnings)]
    posterior, test_time = (
        Forecaster().posterior_of(data),
        component.running_time / component.compression,
    )
    warnings += [f"{component.name}: {w}" for w in far_horizon_warnings(data, test_time, "mission")]
    curve = posterior.reliability(MISSION_SHARES * test_time).mean(axis=0)
    remaining = remaining_range(posterior, 0.9).plus(data.open_faults or 0.0)
    part = ComponentResult(
        name=component.name,
        kind="software",
        reliability=float(curve[-1]),
        copies=1,
        needed=1,
        remaining_failures=remaining.median,
        remaining=remaining,
        open_faults=data.open_faults,
        doubts=doubts.standing,
        forecast_reliability=float(curve[-1]),
        reason="its remaining failures are unbounded" if np.isinf(remaining.median) else None,
        curve=curve,
        data=data,
        posterior=posterior,
    )
    return _with_its_models(part, component, data)


def _with_its_models(
    part: ComponentResult, component: Component, data: FailureData
) -> ComponentResult:
    try:
        study = Study(data, component.model, s=component.s)
    except InputError as error:
        key = "s" if error.cause.startswith("--s ") else "model"
        raise component.section.error(key, f"{key}: {error.cause}", error.remedy) from None
    ranked = rank_models(study).names
    for_ever = RemainingFailures.from_options(
        Criteria(require="remaining", ignore_open=True), data
    )[0]
    if (left := opinion_on(for_ever, study, ranked)) is None:
        if (first := study.unfitted[0]).status == "not-applicable" and not is_thin(data):
            cause = f"model {first.name} cannot be fitted ({first.reason})"
            raise component.section.error("model", cause, "Choose another, or leave the key out")
        return part
    prediction = prediction_of(study, ranked[0], component.compression)
    return replace(
        part,
        model=ranked[0],
        model_reliability=float(prediction.reliability(component.running_time)[0]),
        remaining_model=left.model,
        model_remaining_failures=left.value,
    )
