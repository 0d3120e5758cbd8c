"""One data set and the chosen models, with each fit made once and shared."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from srecli.analysis.steps import Steps
from srecli.data.failures import Array, FailureData
from srecli.data.spans import Timeline
from srecli.errors import InputError
from srecli.fitting.fit import FEWEST_FAILURES, Fit, NoFit, fit_model, refit
from srecli.fitting.region import likely_region
from srecli.models import registry
from srecli.models.base import Estimate, Model

_MOST_REFITS = 250


class Study:
    def __init__(
        self,
        data: FailureData,
        models: str | Iterable[str] = "all",
        *,
        s: int | str = "auto",
        fix_probability: float = 1.0,
        first_fit: int | None = None,
    ) -> None:
        if not 0 < fix_probability <= 1:
            raise InputError(
                f"--fix-probability {fix_probability:g} is out of range",
                "Give a number above 0 and at most 1",
            )
        self.data = data
        self.timeline = Timeline(data)
        self.names = registry.select(models, data.kind)
        self._models = registry.all_models(_start_interval(s, data), fix_probability)
        self._asked_first_fit = first_fit
        self._fits: dict[str, Fit | NoFit] = {}
        self._refits: dict[str, Estimate] = {}
        self._steps: dict[str, Steps] = {}
        self._regions: dict[tuple[str, int | None, float], Estimate] = {}

    def model(self, name: str) -> Model:
        return self._models[name].adapted_to(self.timeline)

    def fit(self, name: str) -> Fit | NoFit:
        if name not in self._fits:
            model = self.model(name)
            if model.same_fit_as and not model.objection(self.data):
                self._fits[name] = replace(self.fit(model.same_fit_as), model=model)
            else:
                self._fits[name] = fit_model(model, self.timeline)
        return self._fits[name]

    @cached_property
    def fitted(self) -> dict[str, Fit]:
        """The chosen models that could be fitted."""
        return {name: fit for name in self.names if isinstance(fit := self.fit(name), Fit)}

    @property
    def unfitted(self) -> list[NoFit]:
        return [fit for name in self.names if isinstance(fit := self.fit(name), NoFit)]

    def region(self, fit: Fit, level: float) -> Estimate:
        key = fit.model.same_fit_as or fit.model.name, fit.s, level
        if key not in self._regions:
            self._regions[key] = likely_region(fit, level)
        return self._regions[key]

    @cached_property
    def first_fit(self) -> int:
        """The number of rows behind the first prediction."""
        data, asked = self.data, self._asked_first_fit
        if asked is not None and not 2 <= asked < data.rows:
            raise InputError(
                f"--first-fit {asked} leaves nothing to fit or to predict",
                f"Give at least 2 and less than the data's {data.rows} rows",
            )
        whole_rows = int(data.failures) if data.kind == "times" else data.rows
        fittable = (self.timeline.seen >= FEWEST_FAILURES) & (self.timeline.edges > 0)
        return max(asked or whole_rows // 2 + 1, 2, int(np.sum(~fittable)))

    @cached_property
    def predicted_rows(self) -> Array:
        return np.arange(self.first_fit, self.data.rows)

    def refits(self, name: str) -> Estimate:
        """The model fitted anew before each predicted row, or before evenly spaced ones."""
        name = self._models[name].same_fit_as or name
        if name not in self._refits:
            stops = self.predicted_rows[:: -(-len(self.predicted_rows) // _MOST_REFITS)]
            self._refits[name] = refit(self.model(name), self.timeline.spans(stops))
        return self._refits[name]

    def steps(self, name: str) -> Steps:
        """Each predicted row under the latest fit that had not seen it."""
        name = self._models[name].same_fit_as or name
        if name not in self._steps:
            refits = self.refits(name)
            latest = np.searchsorted(refits.spans.stop, self.predicted_rows, "right") - 1
            self._steps[name] = Steps(self.model(name), refits[latest], self.predicted_rows)
        return self._steps[name]


def _start_interval(s: int | str, data: FailureData) -> int | None:
    text = str(s).strip().lower()
    if text == "auto":
        return None
    if data.kind == "times":
        raise InputError(
            "--s applies to failure counts only", "Leave it out, or group the times with --interval"
        )
    if not (text.isascii() and text.isdigit() and 1 <= int(text[:9]) < data.rows):
        raise InputError(
            f"--s {s} is not an interval that has another after it",
            f"Give auto, or a whole number from 1 to {max(data.rows - 1, 1)}",
        )
    return int(text)
