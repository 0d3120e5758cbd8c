"""What a release criterion must be able to say. Every output is made from this alone."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.analysis.release.later_data import LaterData
from srecli.data.failures import Array, FailureData
from srecli.data.faults import OpenFault
from srecli.data.severity_scale import spelled
from srecli.forecast.figures import Range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition
from srecli.forecast.shipping_prior import Gate
from srecli.questions import Criteria

_LONGEST_NAME = 16


@dataclass(frozen=True, kw_only=True, eq=False)
class Criterion(ABC):
    """One limit that a release must meet, on the clock of some data and with its open faults."""

    name: ClassVar[str]
    """In JSON and CSV."""
    label: ClassVar[str]
    """In words, in lower case."""
    quantity: ClassVar[Literal["count", "time", "chance", "faults"]]
    """How its figures are worded. `faults` are open ones, which are counted and named."""
    bound: ClassVar[str]
    """How the figure must stand to the limit: under, over or at most."""
    needs_history: ClassVar[bool] = False
    """Whether a history too thin to show growth withholds a RELEASE."""
    option: ClassVar[str | None] = None
    """`rc` for a kind whose limit --rc sets, and which the promise then gives."""

    data: FailureData
    limit: float
    """NaN if none was given."""
    required: bool = True
    severities: tuple[int, ...] | None = None
    """The levels that it covers."""
    named: tuple[int, ...] | None = None
    """Those of them that the option named."""
    counts_open_faults: bool = False
    open_faults: float = 0.0
    """The faults that are found and not yet fixed, and are part of its figure."""

    @classmethod
    @abstractmethod
    def from_options(cls, options: Criteria, data: FailureData) -> Sequence[Self]:
        """One for each limit of this kind that the options set."""

    @property
    def title(self) -> str:
        """Its name in a table: Open faults, or with severities Open, Highest."""
        label = self.label.capitalize()
        return label if self.severities is None else f"{label.split()[0]}, {self.severity_name}"

    @property
    def context(self) -> str | None:
        """A sentence to stand under the table of criteria."""
        return None

    @property
    def why_no_date(self) -> str | None:
        """A sentence, where further testing is not known to change whether it is met.

        It then stays as it is in every future, and leaves no ship date while it is not met.
        """
        return None

    @property
    def measured_as(self) -> Gate | None:
        """The gate by which the ship date's record goes for it; None if that was never measured."""
        gates: dict[str, Gate] = {"faults": "open", "time": "mission"}
        return gates.get(self.quantity)

    @property
    def unknown_because(self) -> str | None:
        """Why its figure cannot be known, as a clause. It is then not met."""
        return None

    @property
    def counted_faults(self) -> Array:
        """For each row of the fault log, whether it is among `open_faults`."""
        assert self.data.faults is not None
        names_severities = self.quantity == "faults" and self.severities is not None
        return self.data.faults.is_open(self.severities, with_accepted=names_severities)

    @property
    def open_reports(self) -> tuple[OpenFault, ...]:
        """The same as reports, the worst and then the oldest first."""
        faults = self.data.faults
        return faults.listed(self.counted_faults) if faults and self.open_faults else ()

    @abstractmethod
    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        """Its figure now, without the open faults."""

    @abstractmethod
    def condition(self, open_faults: float = 0.0) -> Condition:
        """What must be true of the future, with so many faults left open."""

    def is_refuted_by(self, later: LaterData) -> bool:
        """Whether what followed a RELEASE shows that the criterion was not met."""
        return False

    @property
    def span(self) -> float:
        """The test time that it is about, such as a life. A longer one asks more."""
        return math.inf

    @property
    def key(self) -> str:
        """Tells it from the other limits of its kind: remaining_1-2."""
        levels = self.named or self.severities
        return self.name if levels is None else f"{self.name}_{spelled(levels)}"

    @property
    def severity_name(self) -> str:
        scale, levels = self.data.origin.severity_scale, self.severities or ()
        name = scale.name(levels) if scale else ""
        return name if 0 < len(name) <= _LONGEST_NAME else f"severity {spelled(levels)}"


@dataclass(frozen=True, kw_only=True, eq=False)
class ModelledCriterion(Criterion):
    """A criterion on failures to come, to which the ranked models speak as well as the forecast.

    Its times are operating time, of which `compression` units match one of test time.
    """

    compression: float

    @property
    def needs_a_total(self) -> bool:
        """Whether only models with a finite total of failures can speak to it."""
        return False

    def remark(self, value: float, prediction: ModelPrediction) -> str | None:
        """What needs saying about a model's figure."""
        return None

    @abstractmethod
    def by_model(self, prediction: ModelPrediction) -> Array:
        """Its figure now, without the open faults."""

    @abstractmethod
    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        """After further testing, by when the open faults are fixed."""

    @abstractmethod
    def risk(self, value: float) -> float:
        """Schneidewind's risk criterion metric: below 0 the criterion is met."""
