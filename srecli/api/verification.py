"""The library's `verify`: making a record's decision again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from srecli.analysis.records import verification
from srecli.analysis.records.provenance import RULE, keywords_in, this_software
from srecli.analysis.records.verification import CheckedInput, differences
from srecli.analysis.release.doubts.impossible_time import as_on
from srecli.api.display import Displayable
from srecli.api.groups import by_group
from srecli.api.reading import read, read_groups
from srecli.api.release import decide
from srecli.api.sources import Source, as_file
from srecli.errors import InputError, blaming
from srecli.formats.inputs import SIDE_FILES
from srecli.formats.project import places_of
from srecli.formats.record import Options, Record, StoredInput, as_stored, read_record, validated
from srecli.formats.sources.content import InMemory, load, source_name
from srecli.options import DataOptions
from srecli.questions import WhatIfOptions
from srecli.render.report.record import record_of
from srecli.render.views.many import ManyView

if TYPE_CHECKING:
    from srecli.render.views.base import View

_MOST_DIFFERENCES = 100
Located = Mapping[StoredInput, str]


class Verification(Displayable, verification.Verification):
    """Whether a record's inputs are unchanged and give the same answer. It is true if they do."""

    def _view(self) -> "View":
        from srecli.render.views.verify import VerifyView

        return VerifyView(self)

    def __bool__(self) -> bool:
        return self.verified


def verify(record: Source, *, inputs: "Source | Sequence[Source]" = ()) -> Verification:
    """Check that a record's inputs are unchanged, and give the same answer. It only reads.

    Args:
        record: What `report` wrote of a decision, as .json.
        inputs: Those of its inputs that are not in their places in the project, such as a frame.
    """
    path = as_file(record)
    stored = read_record(path)
    with blaming(source_name(path)):
        _check_options(stored)
    given = inputs if isinstance(inputs, list | tuple) else [inputs]
    offered = [_held(as_file(each)) for each in given]
    wanted = [*stored.provenance.inputs, *(i for old in stored.provenance.like for i in old.inputs)]
    places = {each: _place(each, Path(path), offered) for each in wanted}
    located = {each: place for each, place in places.items() if place is not None}
    checked = tuple(_checked(each, place) for each, place in places.items())
    again, reason = None, None
    try:
        again = _again(stored, located)
    except InputError as error:
        reason = str(error)
    found = differences(_compared(stored), _compared(again), "") if again else ()
    differing = tuple(islice(found, _MOST_DIFFERENCES))
    is_unchanged = all(each.state == "unchanged" for each in checked)
    return Verification(
        verified=is_unchanged and again is not None and not differing,
        verdict=stored.verdict,
        verdict_now=again.verdict if again else None,
        reason=reason,
        inputs=checked,
        differences=differing,
        srecli=stored.provenance.srecli,
        srecli_now=this_software(),
        warnings=(),
        record=stored,
        again=again,
    )


def _check_options(record: Record) -> None:
    """A damaged record is bad input, and no finding about the decision."""
    _keywords(record)
    for options in record.provenance.options, *(old.options for old in record.provenance.like):
        keywords_in(options, DataOptions)


def _keywords(record: Record) -> dict[str, Any]:
    options = record.provenance.options
    return keywords_in(options, *RULE, WhatIfOptions) | {
        "deadline": _text(options, "deadline"),
        "product": record.product,
        "build": record.build,
        "note": record.note,
    }


def _text(options: Options, name: str) -> str | None:
    return None if options.get(name) is None else validated(str, options[name])


def _held(source: str) -> str:
    """Standard input can be read only once."""
    return InMemory.of(source_name(source), load(source).whole()) if source == "-" else source


def _place(wanted: StoredInput, record: Path, offered: list[str]) -> str | None:
    """A file that is offered stands for the input with its content, or else with its name."""
    same = (source for source in offered if _digest(source) == wanted.sha256)
    named = (source for source in offered if Path(source).name == Path(wanted.path).name)
    return next(same, None) or next(named, None) or next(places_of(wanted.path, record), None)


def _digest(source: str) -> str:
    with blaming(source_name(source)):
        return load(source).sha256


def _checked(wanted: StoredInput, place: str | None) -> CheckedInput:
    if place is None:
        return CheckedInput(wanted.option, wanted.path, "missing", None)
    is_same = _digest(place) == wanted.sha256
    return CheckedInput(
        wanted.option, wanted.path, "unchanged" if is_same else "changed", str(place)
    )


def _again(record: Record, located: Located) -> Record:
    """The record that the inputs give today. The settings are not read: the record has them."""
    provenance = record.provenance
    options, group_by = provenance.options, _text(provenance.options, "group_by")
    like = [
        read(_files(old.inputs, located), **_reading(old.options, old.inputs, located))
        for old in provenance.like
    ]
    keywords, reading = _keywords(record), _reading(options, provenance.inputs, located)
    files = _files(provenance.inputs, located)
    sets = [files] if reading["pool"] else [[file] for file in files]

    def judged(own: list[str]) -> "View":
        if group_by is None:
            return decide(read(own, **reading), **keywords, like=like)._view()
        groups = read_groups(own, group_by, **reading)
        whole = options.get("whole") is True
        return by_group(decide, groups, whole=whole, **keywords, like=like)._view()

    with as_on(provenance.decided_on):
        views = {own[0]: judged(own) for own in sets}
        view = _together(views, group_by) if len(views) > 1 else views[files[0]]
        again = record_of(view, {place: each.path for each, place in located.items()})
    return replace(again, provenance=provenance)


def _together(views: "dict[str, View]", group_by: str | None) -> ManyView:
    """As the command shows several FILEs."""
    parts: dict[str, View | InputError] = {}
    for file, view in views.items():
        if isinstance(view, ManyView):
            parts |= {f"{file}: {group}": part for group, part in view.outcomes.items()}
        else:
            parts[file] = view
    return ManyView(parts, group_by or "file")


def _files(inputs: list[StoredInput], located: Located) -> list[str]:
    files = [_required(each, located) for each in inputs if each.option == "file"]
    if not files:
        raise InputError("the record names no FILE", "Decide on data that `read` returned")
    return files


def _reading(options: Options, inputs: list[StoredInput], located: Located) -> dict[str, Any]:
    side = {each.option: _required(each, located) for each in inputs if each.option in SIDE_FILES}
    return keywords_in(options, DataOptions) | side


def _required(wanted: StoredInput, located: Located) -> str:
    if wanted not in located:
        raise InputError(f"{wanted.path} was not found", "Give its path after the record's")
    return located[wanted]


def _compared(record: Record) -> dict[str, Any]:
    """The verdict first, as the difference that matters most."""
    stored = as_stored(record)
    return {key: stored[key] for key in ("verdict", "answer", "snapshots")}
