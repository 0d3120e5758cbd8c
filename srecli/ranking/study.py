"""One data set and the chosen models, with each fit made once and shared."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from srecli.data.failures import Array, FailureData
from srecli.data.spans import Spans, Timeline
from srecli.fitting.batch import Batch
from srecli.fitting.fit import Fit, fit_each, fit_model, refit
from srecli.fitting.refusals import FEWEST_FAILURES, NoFit, objection
from srecli.fitting.region import likely_region
from srecli.models import registry
from srecli.models.base import Estimate, Model
from srecli.models.combinations import Combination
from srecli.models.numerics import quietly
from srecli.progress import tracked
from srecli.ranking import choices
from srecli.ranking.blend import Blend, MixedSteps
from srecli.ranking.steps import ModelSteps, Steps

_MOST_REFITS, _FEWEST_REFITS = 250, 12
# The longer the history, the less one more row moves a fit, so the fewer refits it needs.
_REFITTED_ROWS = 250_000


class Study:
    """Each fit, refit and likelihood region is worked out when it is first asked for, and kept."""

    def __init__(
        self,
        data: FailureData,
        models: str | Iterable[str] = "all",
        *,
        s: int | str = "auto",
        fix_probability: float = 1.0,
        first_fit: int | None = None,
        combining: bool = True,
    ) -> None:
        choices.require_fix_probability(fix_probability)
        self.data = data
        self.timeline = Timeline(data)
        self.names = registry.select(models, data.kind, combining=combining)
        self._models = registry.all_models(choices.start_interval(s, data), fix_probability)
        self._asked_first_fit = first_fit
        self._fits: dict[str, Fit | NoFit] = {}
        self._refits: dict[str, Estimate] = {}
        self._steps: dict[str, ModelSteps] = {}
        self._mixed_steps: dict[str, MixedSteps] = {}
        self._regions: dict[tuple[str, int | None, float], Estimate] = {}

    def _own_fits(self) -> Iterator[str]:
        """The models that need a fit of their own. Two with the same likelihood share one."""
        for name in self.names:
            single = name in self._models
            for member in [name] if single else Combination.named(name, self.data.kind).members:
                yield self._models[member].same_fit_as or member

    def model(self, name: str) -> Model:
        return self._models[name].adapted_to(self.timeline)

    def fit(self, name: str) -> Fit | NoFit:
        if name not in self._fits:
            model = self.model(name)
            if model.same_fit_as and not objection(model, self.data):
                twin = self.fit(model.same_fit_as)
                self._fits[name] = (
                    replace(twin, model=model)
                    if isinstance(twin, Fit)
                    else replace(twin, name=name)
                )
            else:
                self._fits[name] = fit_model(model, self.timeline)
        return self._fits[name]

    def _blend(self, name: str) -> Blend | NoFit:
        combination = Combination.named(name, self.data.kind)
        fits = [self.fit(member) for member in combination.members]
        members = {f.model.same_fit_as or f.name: f for f in fits if isinstance(f, Fit)}
        missing = [f"{fit.name} ({fit.reason})" for fit in fits if isinstance(fit, NoFit)]
        without = f"it does without {', '.join(missing)}" if missing else None
        if len(members) < 2:
            return NoFit(name, "failed", "it needs two different models that can be fitted")
        return Blend(name, combination.rule, tuple(members.values()), without)

    @cached_property
    def _outcomes(self) -> list[Fit | Blend | NoFit]:
        return [
            (self.fit if name in self._models else self._blend)(name)
            for name in tracked(self.names, "Fitting")
        ]

    @cached_property
    def fitted(self) -> dict[str, Fit | Blend]:
        """The chosen models that could be fitted."""
        return {fit.name: fit for fit in self._outcomes if not isinstance(fit, NoFit)}

    @property
    def unfitted(self) -> list[NoFit]:
        return [fit for fit in self._outcomes if isinstance(fit, NoFit)]

    def region(self, fit: Fit, level: float) -> Estimate:
        key = fit.model.same_fit_as or fit.model.name, fit.s, level
        if key not in self._regions:
            self._regions[key] = likely_region(fit, level)
        return self._regions[key]

    @cached_property
    def first_fit(self) -> int:
        """The number of rows behind the first prediction."""
        data, asked = self.data, self._asked_first_fit
        choices.require_first_fit(asked, data)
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
            (self._refits[name],) = refit(self.model(name), self._refit_batch)
        return self._refits[name]

    @cached_property
    def _refit_spans(self) -> Spans:
        most = np.clip(_REFITTED_ROWS // self.data.rows, _FEWEST_REFITS, _MOST_REFITS)
        return self.timeline.spans(self.predicted_rows[:: -(-len(self.predicted_rows) // most)])

    @cached_property
    def _refit_batch(self) -> Batch:
        return Batch([self._refit_spans])

    def steps(self, name: str) -> Steps:
        """Each predicted row under the latest fit that had not seen it."""
        if not isinstance(fit := self.fitted[name], Blend):
            return self._model_steps(name)
        if name not in self._mixed_steps:
            members = tuple(self._model_steps(member.name) for member in fit.members)
            self._mixed_steps[name] = MixedSteps(self.predicted_rows, fit.rule, members)
        return self._mixed_steps[name]

    def _model_steps(self, name: str) -> ModelSteps:
        name = self._models[name].same_fit_as or name
        if name not in self._steps:
            refits = self.refits(name)
            latest = np.searchsorted(refits.spans.stop, self.predicted_rows, "right") - 1
            self._steps[name] = ModelSteps(self.predicted_rows, self.model(name), refits[latest])
        return self._steps[name]


def studies_of(looks: Iterable[FailureData], **options: Any) -> list[Study]:
    """``Study(look, **options)`` for each look at one history, fitted and refitted together."""
    return fitted_together([Study(look, **options) for look in looks])


@quietly
def fitted_together(studies: list[Study]) -> list[Study]:
    """The studies of one history on several days, with their fits and refits made in one batch.

    Each gives the same results as it would alone.
    """
    names = dict.fromkeys(name for study in studies for name in study._own_fits())
    batch_of = cache(lambda *ranked: Batch([study._refit_spans for study in ranked]))
    for name in tracked(names, "Fitting"):
        for model, alike in _by_form(name, studies):
            for study, fit in zip(alike, fit_each(model, [s.timeline for s in alike]), strict=True):
                study._fits[name] = fit
            ranked = [s for s in alike if isinstance(s._fits[name], Fit) and len(s.predicted_rows)]
            if ranked:
                for study, refits in zip(ranked, refit(model, batch_of(*ranked)), strict=True):
                    study._refits[name] = refits
    return studies


def _by_form(name: str, studies: Sequence[Study]) -> Iterable[tuple[Model, list[Study]]]:
    """The studies, grouped by the axes that the model has in them. Later data may give it more."""
    forms: dict[str, tuple[Model, list[Study]]] = {}
    for study in studies:
        model = study.model(name)
        forms.setdefault(repr(vars(model)), (model, []))[1].append(study)
    return forms.values()
