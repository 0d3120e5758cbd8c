"""Writing failure data as srecli's own CSV, or for SMERFS or CASRE."""

from dataclasses import dataclass

import numpy as np

from srecli.data.failures import FailureCounts, FailureData, FailureTimes
from srecli.errors import InputError
from srecli.formats.schema.fixed_formats import OWN_FIRST_COLUMN

Columns = dict[str, list[float | None]]


@dataclass(frozen=True)
class Export:
    text: str
    warnings: list[str]
    """What the format has no place for."""


def own_columns(data: FailureData) -> Columns:
    """The columns of srecli's own CSV, the first without its unit."""
    columns: Columns = {
        OWN_FIRST_COLUMN[data.kind]: data.lengths.tolist(),
        "failures": data.counts.tolist(),
    }
    if isinstance(data, FailureTimes):
        if data.severities is not None:
            columns["severity"] = [*data.severities.tolist(), None][: data.rows]
        return columns
    for level, counts in (data.severities or {}).items():
        columns[f"severity_{level}"] = counts.tolist()
    for name, values in ("corrected", data.corrected), ("fraction", data.fraction):
        if values is not None:
            columns[name] = values.tolist()
    return columns


def open_faults_lost(data: FailureData) -> float:
    """Those that the columns do not hold, such as the ones from before the test."""
    corrected = getattr(data, "corrected", None)
    kept = 0.0 if corrected is None else max(data.failures - corrected.sum(), 0.0)
    return max(round((data.open_faults or 0.0) - kept, 6), 0.0)


def for_smerfs(data: FailureData) -> Export:
    if isinstance(data, FailureTimes):
        lines = [_plain(gap) for gap in data.gaps]
    else:
        rows = zip(data.counts, data.lengths, strict=True)
        lines = [f"{_plain(count)} {np.format_float_positional(length)}" for count, length in rows]
    lost = _lost(data, "SMERFS")
    if data.severities is not None:
        lost.append("SMERFS has no place for the severities.")
    if data.unit:
        lost.append(f"SMERFS has no place for the unit: read it back with --unit {data.unit}.")
    return Export("".join(f"{line}\n" for line in lines), lost)


def for_casre(data: FailureData) -> Export:
    if data.unit is None:
        raise InputError(
            "a CASRE file must state its unit, and the data states none", "Name it with --unit"
        )
    lengths = data.lengths * data.unit.multiple
    lines = [data.unit.name.capitalize()]
    if isinstance(data, FailureTimes):
        levels = np.ones(len(data.gaps)) if data.severities is None else data.severities
        lines += [f"{i + 1}\t{_plain(lengths[i])}\t{level:g}" for i, level in enumerate(levels)]
    else:
        for row, length in enumerate(lengths):
            parts = _by_severity(data, row)
            lines += [f"{row + 1}\t{_plain(n)}\t{_plain(length)}\t{k}" for k, n in parts.items()]
    lost = _lost(data, "CASRE")
    if data.severities is None:
        lost.append("CASRE needs a severity, so every failure was given severity 1.")
    return Export("".join(f"{line}\n" for line in lines), lost)


def _by_severity(data: FailureCounts, row: int) -> dict[int, float]:
    split = data.severities or {1: data.counts}
    parts = {level: counts[row] for level, counts in split.items() if counts[row] > 0}
    if 0 in parts and len(parts) > 1:
        raise InputError(
            f"interval {row + 1} has failures with and without a severity, "
            "and CASRE would read the latter as a total",
            "Write it with --format csv, or leave them out with --severity",
        )
    return parts or {0: 0.0}


def _lost(data: FailureData, tool: str) -> list[str]:
    if isinstance(data, FailureCounts):
        names = [name for name in ("corrected", "fraction") if getattr(data, name) is not None]
        return [f"{tool} has no place for the {name} column." for name in names]
    if not len(data.gaps):
        raise InputError(f"{tool} cannot hold times data without a failure", "Use --format csv")
    if data.tail == 0:
        return []
    return [
        f"{tool} has no place for the failure-free tail: "
        f"read it back with --quiet-time {_plain(data.tail)}."
    ]


def _plain(value: float) -> str:
    return np.format_float_positional(value, trim="-")
