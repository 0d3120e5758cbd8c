"""The options that several commands share, each declared once. They import no numerics."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeVar

from srecli.errors import InputError
from srecli.limits import Limits, parse_limits
from srecli.options import Duration, require_between, require_choice

USUAL_CHANCE = 0.8
USUAL_RC = 1.0
"""Keller and Schneidewind's limit for the Space Shuttle."""
Options = TypeVar("Options")


@dataclass(frozen=True, kw_only=True)
class Modelling:
    models: str | Iterable[str] = "all"
    s: int | str = "auto"
    fix_probability: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Criteria:
    rc: Limits = ()
    field: Duration | None = None
    max_open: Limits = ()
    tm: Duration | None = None
    require: str = "both"
    life: Duration | None = None
    reliability: float | None = None
    chance: float | None = None
    ignore_open: bool = False
    confidence: float | None = None
    compression: float = 1.0
    level: float = 0.9

    def __post_init__(self) -> None:
        require_choice("--require", self.require, ("both", "remaining", "mission"))
        for limit in parse_limits(self.rc, "--rc", multiples=self.field is not None):
            require_between("--rc", limit.value, 0)
        require_between("--reliability", self.reliability, 0, 1)
        require_between("--compression", self.compression, 0)
        require_between("--level", self.level, 0, 1)
        for option, value in ("--chance", self.chance), ("--confidence", self.confidence):
            if value is not None and not 0.5 <= value < 1:
                raise InputError(
                    f"{option} {value:g} is out of range",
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
class Scenario:
    """What if the team fixed, or tested, at another pace from now on?"""

    fix_rate: float | str | None = None
    pace: float = 1.0

    def __post_init__(self) -> None:
        require_between("--pace", self.pace, 0, 1000)


@dataclass(frozen=True, kw_only=True)
class Question:
    """What `predict` is asked."""

    horizon: Duration | None = None
    field: Duration | None = None
    next_failures: float = 1
    target_remaining: float | None = None
    ignore_open: bool = False
    target_quality: float | None = None
    target_intensity: float | None = None
    target_mttf: Duration | None = None
    target_reliability: float | None = None
    test_cost: float | None = None
    fix_cost: float | None = None
    field_cost: float | None = None
    compression: float = 1.0
    level: float = 0.9

    def __post_init__(self) -> None:
        require_between("--level", self.level, 0, 1)
        require_between("--compression", self.compression, 0)
        require_between("--next-failures", self.next_failures, 0)
        require_between("--target-remaining", self.target_remaining, 0)
        require_between("--target-quality", self.target_quality, 0, 1)
        require_between("--target-intensity", self.target_intensity, 0)
        require_between("--target-reliability", self.target_reliability, 0, 1)


def picked(holder: type[Options], keywords: Mapping[str, Any]) -> Options:
    """The options that this class holds, from among a function's keywords."""
    names = (field.name for field in fields(holder))  # type: ignore[arg-type]
    return holder(**{name: keywords[name] for name in names if name in keywords})
