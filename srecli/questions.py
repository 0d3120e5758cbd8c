"""The options of the analyses, each declared once. They import no numerics."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, Literal, TypeVar

from srecli.declarations import option
from srecli.errors import InputError
from srecli.limits import Limits, parse_limits
from srecli.options import Duration, Moment, require_between, require_choices

USUAL_CHANCE = 0.8
USUAL_RC = 1.0
"""Keller and Schneidewind's limit for the Space Shuttle."""
Options = TypeVar("Options")
_report = partial(option, panel="Report")
_ranking = partial(option, panel="Ranking")
_modelling = partial(option, panel="Models")
_criterion = partial(option, panel="Release criteria")
_what_if = partial(option, panel="What if")
_prediction = partial(option, panel="What to predict")
_cost = partial(option, panel="Costs, for the cheapest release time")


@dataclass(frozen=True, kw_only=True)
class Modelling:
    models: str | Iterable[str] = _modelling(
        "all",
        "Models, the groups all, smerfs and combined, or a combination: dlc:weibull+gamma.",
        "A,B",
        names=("--models", "-m"),
        is_list=True,
    )
    s: int | str = _modelling("auto", "Schneidewind's starting interval, or auto.", "N|auto")
    fix_probability: float = _modelling(1.0, "Brooks and Motley's chance that a fix works.", "P")


@dataclass(frozen=True, kw_only=True)
class Criteria:
    rc: Limits = _criterion(
        (),
        "Fewer failures than this must remain. 1-2=3 limits those of severity 1 and 2.",
        "[LEVELS=]R",
    )
    field: Duration | None = _criterion(
        None,
        "Let --rc limit the reports in this first span after shipping, as in 26w. It may then be "
        "a multiple of the earlier releases', as in 2x.",
        "T",
    )
    max_open: Limits = _criterion(
        (), "At most this many faults may be open; 1=0 allows none of severity 1.", "[LEVELS=]N"
    )
    tm: Duration | None = _criterion(
        None,
        "The mission: how long it must run without a failure, as in 8h. Alone, it sets --rc to 1.",
        "T",
    )
    require: Literal["both", "remaining", "mission"] = _criterion(
        "both", "Which of --rc and --tm must pass: both, remaining or mission.", "WHICH"
    )
    life: Duration | None = _criterion(
        None, "Count remaining failures over this much use, not for ever.", "T"
    )
    reliability: float | None = _criterion(
        None, "Also require this chance of a failure-free mission.", "R"
    )
    chance: float | None = _criterion(None, "The chance that a RELEASE needs; by default 0.8.", "P")
    ignore_open: bool = _criterion(False, "Do not count unfixed faults as remaining.")
    confidence: float | None = _modelling(
        None, "Take each model at this one-sided bound, and need at least this chance too.", "P"
    )
    compression: float = _modelling(
        1.0, "One hour of test equals this many hours of operation.", "C"
    )
    level: float = _modelling(0.9, "The level of the ranges.", "P")

    def __post_init__(self) -> None:
        require_choices(self)
        for limit in parse_limits(self.rc, "--rc", multiples=self.field is not None):
            require_between("--rc", limit.value, 0)
        require_between("--reliability", self.reliability, 0, 1)
        require_between("--compression", self.compression, 0)
        require_between("--level", self.level, 0, 1)
        for flag, value in ("--chance", self.chance), ("--confidence", self.confidence):
            if value is not None and not 0.5 <= value < 1:
                raise InputError(
                    f"{flag} {value:g} is out of range",
                    "Give a number from 0.5 to below 1, as in 0.9 for 90%",
                )
        if self.tm is None and (self.require == "mission" or self.reliability):
            raise InputError(
                "--tm is missing: how long must the software run without a failure",
                "Give the mission time, as in --tm 8h, or leave out "
                + ("--reliability" if self.reliability else "--require mission"),
            )

    @property
    def limits_remaining(self) -> bool:
        """Whether the remaining failures are a criterion. --tm alone asks for the usual limit."""
        if self.field is not None:
            return False
        if self.require == "both":
            return self.tm is not None or bool(parse_limits(self.rc, "--rc"))
        return self.require == "remaining"

    @property
    def limits_mission(self) -> bool:
        return self.tm is not None and self.require != "remaining"

    @property
    def needed_chance(self) -> float:
        return self.chance or max(USUAL_CHANCE, self.confidence or 0.0)

    @property
    def durations(self) -> dict[str, Duration | None]:
        """The lengths of time on which the verdict rests, by their options."""
        on_a_mission = self.limits_mission or self.reliability
        return {
            "--tm": self.tm if on_a_mission else None,
            "--life": self.life,
            "--field": self.field,
        }


@dataclass(frozen=True, kw_only=True)
class WhatIfOptions:
    """What if the team fixed, or tested, at another pace from now on?"""

    fix_rate: float | str | None = _what_if(
        None, "The fixes that the team can make from now on, as in 20/w.", "N"
    )
    pace: float = _what_if(1.0, "How many times as much testing each day to come holds.", "X")

    def __post_init__(self) -> None:
        require_between("--pace", self.pace, 0, 1000)


@dataclass(frozen=True, kw_only=True)
class PredictionOptions:
    """What `predict` is asked."""

    horizon: Moment | None = _prediction(
        None, "How far ahead; by default a quarter of the test so far.", "T"
    )
    field: Duration | None = _prediction(
        None, "Forecast the reports in this first span after shipping, as in 26w.", "T"
    )
    next_failures: float = _prediction(
        1, "Give the time to this many more failures; it may be a fraction.", "N"
    )
    target_remaining: float | None = _prediction(
        None, "Test until fewer failures remain; 1 if no target is given.", "N"
    )
    ignore_open: bool = _prediction(False, "Do not count unfixed faults toward --target-remaining.")
    target_quality: float | None = _prediction(
        None, "Test until this share of failures is found.", "Q"
    )
    target_intensity: float | None = _prediction(
        None, "Test until failures per time unit are this few.", "X"
    )
    target_mttf: Duration | None = _prediction(
        None, "Test until the mean time to failure is this long.", "T"
    )
    target_reliability: float | None = _prediction(
        None, "Test until the horizon has this chance of passing without a failure.", "R"
    )
    test_cost: float | None = _cost(None, "Of one unit of test time, in the data's unit.", "COST")
    fix_cost: float | None = _cost(None, "Of fixing a failure found in test.", "COST")
    field_cost: float | None = _cost(None, "Of a failure in the field, with its fix.", "COST")
    compression: float = _modelling(
        1.0, "One hour of test equals this many hours of operation.", "C"
    )
    level: float = _modelling(0.9, "The level of the ranges.", "P")

    def __post_init__(self) -> None:
        require_between("--level", self.level, 0, 1)
        require_between("--compression", self.compression, 0)
        require_between("--next-failures", self.next_failures, 0)
        require_between("--target-remaining", self.target_remaining, 0)
        require_between("--target-quality", self.target_quality, 0, 1)
        require_between("--target-intensity", self.target_intensity, 0)
        require_between("--target-reliability", self.target_reliability, 0, 1)


@dataclass(frozen=True, kw_only=True)
class TrendOptions:
    significance: float = option(
        0.05, "The level of the one-sided Laplace test.", "P", panel="Test"
    )


@dataclass(frozen=True, kw_only=True)
class FitOptions:
    level: float = _modelling(0.9, "The level of the ranges.", "P")
    s_table: bool = option(
        False, "Give Schneidewind's fit for each starting interval.", panel="Output"
    )


@dataclass(frozen=True, kw_only=True)
class RankOptions:
    first_fit: int | None = _ranking(
        None, "The rows behind the first prediction; by default just over half.", "N"
    )
    fit_significance: float = _ranking(0.05, "The level of the fit screen.", "P")
    by: str | Sequence[str] = _ranking(
        "neg_log_pl", "The order of the criteria: neg_log_pl, bias, bias_trend, noise.", "A,B"
    )
    weights: str | Sequence[float] | None = _ranking(
        None, "Rank by a weighted mean of the ranks, in the order of --by.", "W,W"
    )


@dataclass(frozen=True, kw_only=True)
class ProjectOptions:
    """The other keys of the settings. Each command takes only some of them."""

    group_by: str | None = option(
        None,
        "One result for each value of this column, or for each severity.",
        "COLUMN",
        panel="Trackers and dates",
    )
    whole: bool = _criterion(False, "With --group-by, the whole product must pass too.")
    deadline: Moment | None = _criterion(
        None, "Give the chance of shipping by this date, and what it would take.", "T|DATE"
    )
    like: Sequence[str] = _modelling(
        (), "An earlier release of the product, to sharpen the forecast.", "FILE", is_file=True
    )
    baseline: str | None = option(
        None,
        "The file or group that the others are measured against; by default the first.",
        "NAME",
        panel="Comparison",
    )
    every: Duration | None = _report(
        None, "The time between looks; by default 1w with dates, else a twelfth of the test.", "T"
    )
    since: str | None = _report(
        None,
        "Say what has changed since this record, or the latest in this folder.",
        "RECORD",
        is_file=True,
    )
    product: str | None = _report(
        None, "The product's name, for the record and the reports.", "NAME"
    )
    build: str | None = _report(None, "The build that is judged.", "NAME")
    note: str | None = _report(
        None, "A note for the record, such as who shipped despite a HOLD, and why.", "TEXT"
    )


def picked(holder: type[Options], keywords: Mapping[str, Any]) -> Options:
    """The options that this class holds, from among a function's keywords."""
    names = (field.name for field in fields(holder))  # type: ignore[arg-type]
    return holder(**{name: keywords[name] for name in names if name in keywords})
