"""Why a model has no fit to some data, in the words that the user reads."""

from dataclasses import dataclass

from srecli.data.failures import FailureData
from srecli.data.spans import Spans
from srecli.models.base import Model
from srecli.models.schneidewind import LateStart

FEWEST_FAILURES = 2


@dataclass(frozen=True, eq=False)
class NoFit:
    """A model that `failed`, or is `not-applicable`."""

    name: str
    status: str
    reason: str


def objection(model: Model, data: FailureData) -> str | None:
    """Why the model does not apply to the data, if it does not."""
    if data.kind == "times" and data.lengths[0] == 0 and not model.regular_at_zero:
        return "cannot explain a failure at time zero"
    if data.kind == "times" and "times" not in model.kinds:
        return "needs failure counts: group the times with --interval"
    if data.kind == "counts" and "counts" not in model.kinds:
        return "needs times between failures: spread the counts with --as-times"
    if isinstance(model, LateStart) and model.s is not None and model.s >= data.rows:
        return f"--s {model.s} leaves fewer than two of the {data.rows} intervals"
    return None


def refusal_of(model: Model, spans: Spans) -> NoFit | None:
    """Why no fit is worth trying; None if one is."""
    data = spans.data
    if reason := objection(model, data):
        return NoFit(model.name, "not-applicable", reason)
    size, what = (data.failures, "failures") if data.kind == "times" else (data.rows, "intervals")
    given_s = model.s if isinstance(model, LateStart) else None
    if data.failures < FEWEST_FAILURES:
        reason = f"too little data: it needs {FEWEST_FAILURES} failures"
    elif size < model.parameter_count:
        reason = f"too little data: it needs {model.parameter_count} {what}"
    elif given_s and model.failures_used(spans)[0] < FEWEST_FAILURES:
        reason = f"--s {given_s} leaves fewer than {FEWEST_FAILURES} failures"
    else:
        return None
    return NoFit(model.name, "failed", reason)


def without_maximum(model: Model) -> NoFit:
    reason = "its likelihood has no maximum on this data, as when many failures share one time"
    return NoFit(model.name, "failed", reason)
