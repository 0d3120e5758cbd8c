"""Reading records: the library's `decide(since=...)`, and its `track` on a folder."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from srecli.analysis.records import recorded_track as tracking
from srecli.analysis.records.since import since
from srecli.analysis.release.decision import Decision
from srecli.api.display import Displayable
from srecli.api.sources import File, as_file
from srecli.errors import InputError
from srecli.formats.record import Record, read_records
from srecli.models.numerics import quietly
from srecli.render.views.since import alarms

if TYPE_CHECKING:
    from srecli.render.views.base import View


class RecordedTrack(Displayable, tracking.RecordedTrack):
    """What was said at each meeting, from its record."""

    def _view(self) -> "View":
        from srecli.render.views.recorded_track import RecordedTrackView

        return RecordedTrackView(self)


@quietly
def compared(decision: Decision, given: File | Mapping[str, Record]) -> Decision:
    """The decision, with what has changed since the latest of these records."""
    records = given if isinstance(given, Mapping) else read_records(as_file(given))
    for path, record in records.items():
        if decision.product and record.product and record.product != decision.product:
            raise InputError(
                f"this is a record of {record.product[:60]!r}, and not of {decision.product!r}",
                "Give --since a record of the same product",
                source=path,
            )
    changes = since(records, decision.judgement, decision.provenance, decision.snapshot())
    if changes is None:
        missing = "--since has no earlier decision on this, so nothing is compared."
        return replace(decision, warnings=(*decision.warnings, missing))
    return replace(decision, since=changes, warnings=(*decision.warnings, *alarms(changes)))


def recorded_track(sources: Sequence[File], given: Sequence[str]) -> RecordedTrack:
    """`given` names the options that came with the records, of which they take none."""
    if given:
        raise InputError(
            f"--{given[0].replace('_', '-')} cannot change what a record says",
            "Leave it out, or give track the data in place of the records",
        )
    names = [os.fspath(source) for source in sources]
    records = {path: record for name in names for path, record in read_records(name).items()}
    if not records:
        raise InputError(
            "the folder holds no record",
            "Write one at each meeting, with `srecli decide --report FOLDER/DATE.json`",
            source=names[0],
        )
    return RecordedTrack._of(tracking.track_of_records(records))
