"""Can we ship, and when? The library's `decide` and `track`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeGuard

from srecli.analysis.release import decision
from srecli.analysis.release import track as tracking
from srecli.api.arguments import as_data, for_data, takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.limits import Limits
from srecli.options import Duration, Moment
from srecli.questions import Criteria, Modelling, WhatIfOptions, picked

if TYPE_CHECKING:
    from srecli.api.records import RecordedTrack
    from srecli.api.sources import File, Source
    from srecli.formats.record import Record
    from srecli.render.views.base import View

Records: TypeAlias = "File | Mapping[str, Record]"


class Decision(Displayable, decision.Decision):
    """The verdict, its evidence, the ship date, the promise and the levers."""

    def _view(self) -> "View":
        from srecli.render.views.decide import DecideView

        return DecideView(self)

    def details(self) -> str:
        """What `decide --details` prints."""
        from srecli.render.terminal import Screen, to_text
        from srecli.render.views.decide import DecideView

        return to_text(DecideView(self, details=True).for_a_reader(), Screen())


class Track(Displayable, tracking.Track):
    """What `decide` would have said at each look."""

    def _view(self) -> "View":
        from srecli.render.views.track import TrackView

        return TrackView(self)


@takes_any_source
def decide(
    data: FailureData,
    *,
    like: Sequence[FailureData] = (),
    since: "Records | None" = None,
    # Generated from Criteria, WhatIfOptions, Modelling, deadline, product, build, note.
    rc: Limits = (),
    field: Duration | None = None,
    max_open: Limits = (),
    tm: Duration | None = None,
    require: Literal["both", "remaining", "mission"] = "both",
    life: Duration | None = None,
    reliability: float | None = None,
    chance: float | None = None,
    ignore_open: bool = False,
    confidence: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    fix_rate: float | str | None = None,
    pace: float = 1.0,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
    deadline: Moment | None = None,
    product: str | None = None,
    build: str | None = None,
    note: str | None = None,
) -> Decision:
    """Can we ship, and if not, when? With no criterion, what could we promise?

    `rc` and `max_open` also take a list, or a dictionary such as ``{"all": 20, "1-2": 3}``.

    Args:
        data: What `read` returns, or takes.
        like: Earlier releases of the product, each from `read`, to sharpen the forecast.
        since: An earlier decision's record, or a folder of records, to compare this one with.

    Keyword Args:
        rc: Fewer failures than this must remain. 1-2=3 limits those of severity 1 and 2.
        field: Let `rc` limit the reports in this first span after shipping, as in 26w. It may
            then be a multiple of the earlier releases', as in 2x.
        max_open: At most this many faults may be open; 1=0 allows none of severity 1.
        tm: The mission: how long it must run without a failure, as in 8h. Alone, it sets `rc`
            to 1.
        require: Which of `rc` and `tm` must pass: both, remaining or mission.
        life: Count remaining failures over this much use, not for ever.
        reliability: Also require this chance of a failure-free mission.
        chance: The chance that a RELEASE needs; by default 0.8.
        ignore_open: Do not count unfixed faults as remaining.
        confidence: Take each model at this one-sided bound, and need at least this chance too.
        compression: One hour of test equals this many hours of operation.
        level: The level of the ranges.
        fix_rate: The fixes that the team can make from now on, as in 20/w.
        pace: How many times as much testing each day to come holds.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
        deadline: Give the chance of shipping by this date, and what it would take.
        product: The product's name, for the record and the reports.
        build: The build that is judged.
        note: A note for the record, such as who shipped despite a HOLD, and why.
    """
    decided = _decided(data, locals())
    if since is not None:
        from srecli.api.records import compared

        decided = compared(decided, since)
    return Decision._of(decided)


def track(
    data: "FailureData | Source",
    *,
    like: Sequence[FailureData] = (),
    # Generated from Criteria, WhatIfOptions, Modelling, every, deadline, product, build.
    rc: Limits = (),
    field: Duration | None = None,
    max_open: Limits = (),
    tm: Duration | None = None,
    require: Literal["both", "remaining", "mission"] = "both",
    life: Duration | None = None,
    reliability: float | None = None,
    chance: float | None = None,
    ignore_open: bool = False,
    confidence: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    fix_rate: float | str | None = None,
    pace: float = 1.0,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
    every: Duration | None = None,
    deadline: Moment | None = None,
    product: str | None = None,
    build: str | None = None,
) -> "Track | RecordedTrack":
    """What `decide` said at each look: as records have it, or as today's data rebuilds it.

    Args:
        data: What `read` returns, or takes. Or a folder of records, which takes no other keyword.
        like: Earlier releases of the product, each from `read`, to sharpen the forecast.

    Keyword Args:
        rc: Fewer failures than this must remain. 1-2=3 limits those of severity 1 and 2.
        field: Let `rc` limit the reports in this first span after shipping, as in 26w. It may
            then be a multiple of the earlier releases', as in 2x.
        max_open: At most this many faults may be open; 1=0 allows none of severity 1.
        tm: The mission: how long it must run without a failure, as in 8h. Alone, it sets `rc`
            to 1.
        require: Which of `rc` and `tm` must pass: both, remaining or mission.
        life: Count remaining failures over this much use, not for ever.
        reliability: Also require this chance of a failure-free mission.
        chance: The chance that a RELEASE needs; by default 0.8.
        ignore_open: Do not count unfixed faults as remaining.
        confidence: Take each model at this one-sided bound, and need at least this chance too.
        compression: One hour of test equals this many hours of operation.
        level: The level of the ranges.
        fix_rate: The fixes that the team can make from now on, as in 20/w.
        pace: How many times as much testing each day to come holds.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
        every: The time between looks; by default 1w with dates, else a twelfth of the test.
        deadline: Give the chance of shipping by this date, and what it would take.
        product: The product's name, for the record and the reports.
        build: The build that is judged.
    """
    asked = dict(locals())
    if holds_records(data):
        from srecli.api.records import recorded_track

        usual = track.__kwdefaults__ or {}
        return recorded_track([data], [name for name in usual if asked[name] != usual[name]])
    data = as_data(data)
    asked = for_data(asked, data)
    latest = _decided(data, asked)
    if not latest.judgement.has_rule:
        raise InputError(
            "there is no rule to track",
            "Give one, as in --rc 10 --life 1y. `srecli decide` shows what would pass today",
        )
    return Track._of(tracking.track_of(latest, asked["every"]))


def holds_records(source: object) -> "TypeGuard[File]":
    """Whether it is a folder, or a file that begins as a record does."""
    if not isinstance(source, str | os.PathLike):
        return False
    if os.fspath(source).endswith(".json") and os.path.isfile(source):
        from srecli.formats.record import is_record

        return is_record(os.fspath(source))
    return os.path.isdir(source)


def _decided(data: FailureData, asked: Mapping[str, Any]) -> decision.Decision:
    options = picked(Criteria, asked), picked(Modelling, asked)
    like = [asked["like"]] if isinstance(asked["like"], FailureData) else list(asked["like"])
    decided = decision.decide(data, *options, asked["deadline"], like, picked(WhatIfOptions, asked))
    given = (asked.get(name) for name in ("product", "build", "note"))
    product, build, note = (None if text is None else str(text) for text in given)
    return replace(decided, product=product, build=build, note=note, asked={**asked, "like": like})
