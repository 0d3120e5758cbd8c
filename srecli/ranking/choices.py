"""The user's choices of how to fit and rank, parsed and checked."""

from collections.abc import Sequence

from srecli.data.failures import FailureData
from srecli.errors import InputError

CRITERIA = ("neg_log_pl", "bias", "bias_trend", "noise")
_ALIASES = {"pl": "neg_log_pl", "prequential": "neg_log_pl", "trend": "bias_trend"}


def require_fix_probability(chance: float) -> None:
    if not 0 < chance <= 1:
        raise InputError(
            f"--fix-probability {chance:g} is out of range", "Give a number above 0 and at most 1"
        )


def require_first_fit(rows: int | None, data: FailureData) -> None:
    if rows is not None and not 2 <= rows < data.rows:
        raise InputError(
            f"--first-fit {rows} leaves nothing to fit or to predict",
            f"Give at least 2 and less than the data's {data.rows} rows",
        )


def start_interval(s: int | str, data: FailureData) -> int | None:
    """Schneidewind's s; None if it is to be searched for."""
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


def criteria_in_order(by: str | Sequence[str]) -> list[str]:
    """The criteria that were named, then the others."""
    words = by.split(",") if isinstance(by, str) else by
    named = [word.strip().lower().replace("-", "_") for word in words]
    named = [_ALIASES.get(word, word) for word in named]
    for word in named:
        if word not in CRITERIA:
            raise InputError(f"--by has no criterion {word!r}", f"Use {', '.join(CRITERIA)}")
    return list(dict.fromkeys([*named, *CRITERIA]))


def criterion_weights(weights: str | Sequence[float], criteria: list[str]) -> list[float]:
    """A weight for each criterion. Those that were given none get 0."""
    try:
        values = [float(w) for w in (weights.split(",") if isinstance(weights, str) else weights)]
    except ValueError:
        values = []
    if not (any(values) and len(values) <= len(criteria) and all(0 <= w < 1e100 for w in values)):
        raise InputError(
            f"--weights {weights!r} is not a list of weights",
            f"Give up to four numbers of zero or more, for {', '.join(criteria)}",
        )
    return values + [0.0] * (len(criteria) - len(values))
