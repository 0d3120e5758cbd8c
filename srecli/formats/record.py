"""The record of a decision: srecli's stored JSON, format version 1.

The classes here are the format. A field may be added, with a default; any other change needs a
new version and a migration.
"""

import datetime
import json
import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any, Literal, NoReturn, TypeVar

from srecli.data.failures import LARGEST_VALUE
from srecli.errors import InputError, blaming
from srecli.formats.sources import content, text

VERSION_KEY, VERSION = "srecli_record", 1
_REMEDY = "Give a file that `srecli decide --report FILE.json` wrote, unedited"
Stored = TypeVar("Stored")
State = Literal["open", "fixed", "accepted", "unknown"]
Options = Mapping[str, bool | int | float | str | list[str] | None]


@dataclass(frozen=True)
class Software:
    """The srecli that made a decision."""

    version: str
    constants: str
    """A digest of the learned constants."""


@dataclass(frozen=True)
class StoredInput:
    option: str
    """The option that named it: ``file`` for a FILE, and ``config`` for the settings."""
    path: str
    """Relative to the project. A file from outside the project has only its name."""
    sha256: str

    def __post_init__(self) -> None:
        for path in PurePosixPath(self.path), PureWindowsPath(self.path):
            if path.anchor or ".." in path.parts or "\0" in self.path:
                raise ValueError("the path leads outside the project")


@dataclass(frozen=True)
class EarlierRelease:
    """How a release of --like was read."""

    inputs: list[StoredInput]
    options: Options


@dataclass(frozen=True)
class Provenance:
    """All that it takes to get an answer again."""

    srecli: Software
    inputs: list[StoredInput]
    options: Options
    """Every option in force, defaults included. Those that name a file are among the inputs."""
    like: list[EarlierRelease]
    decided_on: datetime.date | None
    """Only where the answer depends on it: the test was said to run to a day still to come."""


@dataclass(frozen=True)
class StoredReport:
    id: str
    date: datetime.date | None
    time: float
    """The test time at which it was found; negative before the start of test."""
    state: State
    severity: int | None


@dataclass(frozen=True)
class StoredLimit:
    """A required criterion, in the terms by which one rule is stricter than another."""

    criterion: str
    severities: list[int] | None
    bound: Literal["under", "over", "at most"]
    limit: float
    span: float | None
    """The time that it is about, such as a life or a mission; None for ever, or for none."""
    counts_open_faults: bool


@dataclass(frozen=True)
class StoredForecast:
    """The failures that were forecast for a span of further test time."""

    span: float
    level: float
    low: float
    median: float
    high: float | None
    surprise_below: float
    surprise_above: float | None
    """The wider range outside which `track` calls a count a surprise."""


@dataclass(frozen=True)
class StoredField:
    """The forecast of the reports in a release's first span after shipping."""

    release: str
    """Empty where the data names none."""
    span: str
    level: float
    low: float
    median: float
    high: float | None
    final: dict[str, float]
    """The count of each release, this one included, for which that span is over."""


@dataclass(frozen=True)
class Snapshot:
    """What one decision said and knew, in the form in which a later one is compared with it."""

    file: str
    group: str | None
    date: datetime.date | None
    time: float
    unit: str | None
    working_days: bool
    verdict: Literal["RELEASE", "HOLD", "INCONCLUSIVE"]
    chance: float | None
    needed_chance: float
    failures: float
    open_faults: float | None
    limits: list[StoredLimit]
    forecasts: list[StoredForecast]
    times: list[float]
    """The start of the data, and the end of each of its rows."""
    cumulative: list[float]
    """The failures by each of those times."""
    severities: dict[int, str]
    """The file's own word for each level."""
    reports: list[StoredReport] | None
    """None where the data does not name its reports."""
    field: StoredField | None = None
    ships: str | None = None
    """When it was to ship, as the table of `track` words it."""

    def __post_init__(self) -> None:
        if not 0 < len(self.times) == len(self.cumulative):
            raise ValueError("the times and the failures do not pair up")
        if not (0 <= (self.chance or 0) <= 1 and 0 <= self.needed_chance <= 1):
            raise ValueError("a chance is not between 0 and 1")


@dataclass(frozen=True)
class Record:
    product: str | None
    build: str | None
    note: str | None
    verdict: Literal["RELEASE", "HOLD", "INCONCLUSIVE"]
    provenance: Provenance
    answer: dict[str, Any]
    """The JSON of `decide`."""
    snapshots: list[Snapshot]
    """One for each file or group, and one for the whole product."""

    def __post_init__(self) -> None:
        if not self.snapshots:
            raise ValueError("it holds no decision")


def as_stored(record: Record) -> dict[str, Any]:
    return {VERSION_KEY: VERSION, **_as_json(record)}


def record_text(record: Record) -> str:
    """JSON with a line for each report, so that a diff of two records can be read."""
    written = _laid_out(as_stored(record), "") + "\n"
    # A file's name may hold bytes that are no text, and then a strict reader would refuse it all.
    return written.encode("utf-8", "replace").decode()


def _as_json(value: Any) -> Any:
    if is_dataclass(value):
        return {each.name: _as_json(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_json, value))
    return value.isoformat() if isinstance(value, datetime.date) else value


def _laid_out(value: Any, indent: str, *, in_a_list: bool = False) -> str:
    """A list of plain values takes one line, and so does an object of them in a list."""
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    is_flat = not any(isinstance(item, dict | list) for item in items)
    if not items or (is_flat and (in_a_list or isinstance(value, list))):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, list):
        lines = [inner + _laid_out(item, inner, in_a_list=True) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    lines = [f"{inner}{_laid_out(key, '')}: {_laid_out(v, inner)}" for key, v in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


class NoRecordError(InputError):
    """The file is something else, and no damaged record."""


def is_record(source: str) -> bool:
    with blaming(source):
        return f'"{VERSION_KEY}"'.encode() in content.load(source).head()[:100]


def read_records(source: str, *, but: Collection[str] = ()) -> dict[str, Record]:
    """A record, or those in a folder, by their paths. Other files in a folder are passed over."""
    if not os.path.isdir(source):
        return {source: read_record(source)}
    passed_over, records = set(map(os.path.realpath, but)), {}
    for path in sorted(Path(source).glob("*.json")):
        if path.is_file() and os.path.realpath(path) not in passed_over:
            with suppress(NoRecordError):
                records[str(path)] = read_record(str(path))
    return records


def read_record(source: str) -> Record:
    with blaming(content.source_name(source)):
        stored = _parsed(_text_of(source))
        _require_known_version(stored[VERSION_KEY])
        return validated(Record, stored)


def _text_of(source: str) -> str:
    try:
        loaded = content.load(source)
    except InputError as error:
        raise InputError(error.cause, _REMEDY) from None
    if VERSION_KEY.encode() not in loaded.whole().replace(b"\0", b""):
        raise NoRecordError("this is no record of a decision", _REMEDY)
    return text.decode(loaded).whole()


def _parsed(written: str) -> dict[str, Any]:
    try:
        stored = json.loads(
            written,
            parse_constant=_refuse_number,
            parse_float=_sane_float,
            parse_int=_sane_int,
        )
    except json.JSONDecodeError as error:
        cause = f"the record is damaged or cut short ({error.msg})"
        raise InputError(cause, _REMEDY, line=error.lineno) from None
    except RecursionError:
        raise InputError("the record is damaged: it is nested too deeply", _REMEDY) from None
    if not isinstance(stored, dict) or VERSION_KEY not in stored:
        raise NoRecordError("this is no record of a decision", _REMEDY)
    return stored


def _sane_float(written: str) -> float:
    number = float(written)
    return number if abs(number) <= LARGEST_VALUE**3 else _refuse_number(written)


def _sane_int(written: str) -> int:
    return int(written) if len(written) < 19 else _refuse_number(written)


def _refuse_number(written: str) -> NoReturn:
    raise InputError(f"the record is damaged: it holds the number {written[:20]}", _REMEDY)


def _require_known_version(version: Any) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"the record is damaged: {VERSION_KEY} is no version number", _REMEDY)
    if version > VERSION:
        raise InputError(
            f"the record has format version {version}, and this srecli knows only {VERSION}",
            "Install the newer srecli that wrote it",
        )


def validated(kind: type[Stored], stored: Any) -> Stored:
    """A part of a record as that class, or one error that names the key at fault."""
    # Imported here because it takes longer than writing a record does.
    from pydantic import TypeAdapter, ValidationError

    try:
        return TypeAdapter(kind).validate_python(stored)
    except ValidationError as error:
        fault = error.errors(include_input=False)[0]
        key = ".".join(str(part)[:40] for part in fault["loc"][:6])
        why = fault["msg"].removeprefix("Value error, ").rstrip(".")
        place = f" at {key}" if key else ""
        raise InputError(f"the record is damaged{place} ({why[:120]})", _REMEDY) from None
