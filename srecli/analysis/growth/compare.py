"""Several histories side by side at equal age: is this release better than the last?"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from srecli import wording
from srecli.analysis.growth.count_ratio import Count, count_with_bursts, ratio_interval
from srecli.analysis.growth.equal_age import at_equal_age
from srecli.data.failures import FailureData
from srecli.data.result import internal
from srecli.errors import InputError
from srecli.options import require_between

Histories = Mapping[str, FailureData] | Iterable[FailureData]


@dataclass(frozen=True, kw_only=True)
class History:
    name: str
    failures: float
    total_time: float
    failures_at_age: float
    ratio: float = 1.0
    """Its failures by the common age, over the baseline's."""
    ratio_low: float | None = None
    ratio_high: float | None = None
    finding: str = "baseline"
    """For the others, `fewer` or `more` where the interval leaves out 1, and else `unclear`."""
    reason: str | None = None
    data: FailureData = internal()


@dataclass(frozen=True, kw_only=True)
class Comparison:
    start: float
    """The test time from which failures are counted: zero, unless earlier ones were cut off."""
    age: float
    level: float
    baseline: str
    histories: tuple[History, ...]
    """The baseline first."""
    warnings: tuple[str, ...]


def compare(histories: Histories, baseline: str | None = None, level: float = 0.9) -> Comparison:
    require_between("--level", level, 0, 1)
    named = _baseline_first(_named(histories), baseline)
    cut = at_equal_age(named)
    counts = [count_with_bursts(part) for part in cut.parts.values()]
    first, *others = (
        History(
            name=name,
            failures=float(data.failures),
            total_time=data.total_time,
            failures_at_age=count.failures,
            data=data,
        )
        for (name, data), count in zip(named.items(), counts, strict=True)
    )
    judged = (_against(*pair, counts[0], level) for pair in zip(others, counts[1:], strict=True))
    reading = {name: data.origin.warnings for name, data in named.items()}
    return Comparison(
        start=cut.start,
        age=cut.age,
        level=level,
        baseline=first.name,
        histories=(first, *judged),
        warnings=(*wording.each_once(reading), *_copies(named), *cut.warnings),
    )


def _against(history: History, count: Count, base: Count, level: float) -> History:
    if not count.failures and not base.failures:
        reason = "neither it nor the baseline had a failure by that age"
        return replace(history, ratio=math.nan, finding="unclear", reason=reason)
    ratio = count.failures / base.failures if base.failures else math.inf
    if not (interval := ratio_interval(count, base, level)):
        reason = (
            "there are too few failures or intervals by that age to tell a difference from luck"
        )
        return replace(history, ratio=ratio, finding="unclear", reason=reason)
    low, high = min(interval[0], ratio), max(interval[1], ratio)
    return replace(
        history,
        ratio=ratio,
        ratio_low=low,
        ratio_high=high,
        finding="fewer" if high < 1 else "more" if low > 1 else "unclear",
        reason=None if base.failures else "the baseline had no failure by that age to divide by",
    )


def _named(histories: Histories) -> dict[str, FailureData]:
    """A list is named by its sources, and numbered where parts of one file share a name."""
    if isinstance(histories, Mapping):
        return {str(name): data for name, data in histories.items()}
    listed = [histories] if isinstance(histories, FailureData) else list(histories)
    uses = Counter(data.origin.source for data in listed)
    if len({(data.origin.source, _contents(data)) for data in listed}) < len(listed):
        raise InputError("a history is given twice", "Give each once")
    named = {}
    for place, data in enumerate(listed, 1):
        source = data.origin.source
        named[f"{source} ({place})" if uses[source] > 1 else source] = data
    return named


def _baseline_first(named: dict[str, FailureData], baseline: str | None) -> dict[str, FailureData]:
    if len(named) < 2:
        raise InputError(
            "a comparison needs two histories, and there is "
            + (f"only {next(iter(named))}" if named else "none"),
            "Give several FILEs, or split one with --group-by",
        )
    if baseline is None:
        return named
    if baseline not in named:
        raise InputError(
            f"--baseline {baseline!r} is none of the histories",
            f"Choose among {wording.some(list(named), 12)}",
        )
    return {baseline: named[baseline]} | named


def _contents(data: FailureData) -> tuple[object, ...]:
    return data.origin.sha256, data.lengths.tobytes(), data.counts.tobytes()


def _copies(named: dict[str, FailureData]) -> Iterator[str]:
    first: dict[tuple[object, ...], str] = {}
    for name, data in named.items():
        original = first.setdefault(_contents(data), name)
        if data.origin.sha256 and named[original].origin.source != data.origin.source:
            yield f"{name} is an exact copy of {original}. Check that you gave the right files."
