"""A view turns one result into every form of output. This is what all views share."""

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from srecli import wording
from srecli.data.durations import in_working_days
from srecli.data.failures import FailureData
from srecli.render.document import Block, Bullets, Chart, Paragraph, Tone
from srecli.render.json_output import plain

if TYPE_CHECKING:
    from srecli.forecast.figures import Forecast

Row = dict[str, Any]
Entry = TypeVar("Entry")

EXIT_CODES = {"RELEASE": 0, "HOLD": 1, "INCONCLUSIVE": 3, "ACCEPT": 0, "REJECT": 1, "CONTINUE": 3}
TONES: dict[str, Tone] = {"RELEASE": "good", "HOLD": "bad", "INCONCLUSIVE": "unsure"}
TONES |= {"ACCEPT": "good", "REJECT": "bad", "CONTINUE": "unsure"}
WORST_FIRST = ("HOLD", "REJECT", "INCONCLUSIVE", "CONTINUE", "RELEASE", "ACCEPT")
_HISTORIES = {"test": "a test", "release": "a release", "ongoing": "ongoing use or development"}
RANGE = ("low", "median", "high")
READY = (*RANGE, *(f"{end}_date" for end in RANGE))
SHIP = (*READY, "plan", "plan_date", "held_up_by")
SHIP_BY = ("ship_chance", "fix_rate_needed", "pace_needed")
_BEST_FEW, _SHORT_LIST = 5, 10


class View(ABC):
    command: str
    exit_code = 0
    verdict: str | None = None
    urgency: tuple[float, ...] = ()
    """The key by which JSON and CSV sort the results of several groups."""
    standing: tuple[float, ...] = ()
    """The key by which tables and pages sort them, the worst first."""
    summary_note = ""
    """It explains the columns of `summary`."""
    forecasts = False
    """Whether it shows the forecast, and so must say which kind of history it took."""
    withheld: str | None = None
    """Why there is no RELEASE although the chance is high enough."""
    broken_limits: tuple[str, ...] = ()
    """Each limit on the open faults that is broken, with their ids."""
    since_line: str | None = None
    """What has changed since the record of --since."""
    shown_warnings: tuple[str, ...] = ()
    """The warnings that `blocks` holds too, and that need not be printed beside it."""
    settings: Row | None = None
    """The project's settings file, and the values that were taken from it."""

    def __init__(self, result: Any, data: FailureData | None, warnings: Sequence[str]) -> None:
        self._result = result
        self.data = data
        self.warnings = list(warnings)

    def fields(self) -> Row:
        """The JSON keys of this command."""
        return plain(self._result)

    @abstractmethod
    def rows(self) -> list[Row]:
        """The CSV table."""

    @abstractmethod
    def blocks(self) -> Iterator[Block]:
        """The readable output: the answer first, then the evidence."""

    def tidy_rows(self) -> list[Row]:
        """The table for a pivot table or a frame, where `rows` is too wide for that."""
        return self.rows()

    def for_a_reader(self) -> list[Block]:
        """All that the command prints, its warnings too."""
        warnings = [warning for warning in self.warnings if warning not in self.shown_warnings]
        blocks = [*self.blocks(), *map(Paragraph, self.footer())]
        return [*blocks, Bullets(warnings, "Warnings")] if warnings else blocks

    def export_warnings(self) -> list[str]:
        """What would be lost if the CSV table were read again as data."""
        return []

    def charts(self) -> list[Chart]:
        return []

    def summary(self) -> dict[str, str]:
        """This result's line in a table of several groups."""
        return {}

    def brief(self) -> list[Row]:
        """This result's part of the CSV table of several groups."""
        return self.rows()

    def readings(self) -> list[str]:
        """How the input was read."""
        if self.data is None:
            return []
        history = history_sentence(self.data) if self.forecasts else ""
        return [data_sentence(self.data) + history]

    def footer(self) -> list[str]:
        """The paragraphs that end the readable output."""
        return self.readings() + self.settings_note()

    def json_fields(self) -> Row:
        about = {} if self.data is None else {"data": data_fields(self.data)}
        about |= {"settings": self.settings} if self.settings else {}
        return {**about, **self.fields(), "warnings": self.warnings}

    def settings_note(self) -> list[str]:
        if self.settings is None:
            return []
        used = [
            f"{key} = {json.dumps(plain(v), ensure_ascii=False)}"
            for key, v in self.settings["values"].items()
        ]
        return [f"Settings from {self.settings['file']}: {', '.join(used) or 'none applied'}."]


def data_fields(data: FailureData) -> Row:
    calendar = data.origin.calendar
    return {
        "kind": data.kind,
        "rows": data.rows,
        "failures": data.failures,
        "total_time": data.total_time,
        "unit": data.unit and str(data.unit),
        "layout": data.origin.layout,
        "start": data.start,
        "first_date": calendar and calendar.first,
        "last_date": calendar and calendar.last,
    }


def data_sentence(data: FailureData, *other_groups: FailureData) -> str:
    """How the file was read. Every run says so."""
    groups = data, *other_groups
    kind = "times between failures"
    if data.kind == "counts":
        kind = f"counts in {wording.counted(max(group.rows for group in groups), 'interval')}"
    failures = wording.counted(sum(group.failures for group in groups), "failure")
    if other_groups:
        failures += f" of {len(groups)} groups"
    times = {group.total_time for group in groups}
    time = _as_read(max(times), data)
    if len(times) > 1:
        time = f"up to {time}"
    if data.start:
        time += f", after the first {_as_read(data.start, data)}"
    if calendar := data.origin.calendar:
        time += f"; the test ran from {calendar.first} to {calendar.last}"
    return (
        f"Read {data.origin.source} as {kind} ({data.origin.layout} layout): {failures} in {time}."
    )


def history_sentence(data: FailureData) -> str:
    return f" Taken as {_HISTORIES[data.origin.history]} (--history)."


def _as_read(time: float, data: FailureData) -> str:
    """A time in the file's own unit, so that it can be checked against the file."""
    if in_working_days(data) or (data.unit and data.unit.multiple != 1):
        return wording.time(time, data, 4)
    return wording.everyday_duration(time, data.unit)


def unit_name_of(data: FailureData) -> str:
    name = wording.unit_name(data.unit)
    return f"working {name}" if in_working_days(data) else name


def data_sentences(groups: Iterable[FailureData]) -> list[str]:
    """One sentence for each file, however many groups it was split into."""
    by_file: dict[str, list[FailureData]] = {}
    for data in groups:
        by_file.setdefault(data.origin.source, []).append(data)
    return [data_sentence(*parts) for parts in by_file.values()]


def dated(rows: list[Row], data: FailureData) -> list[Row]:
    """With the date of each row's `time`, where the data has dates."""
    if data.origin.calendar is None:
        return rows
    return [row | {"date": data.date_at(row["time"])} for row in rows]


def pick(source: object, *names: str) -> Row:
    return {name: getattr(source, name, None) for name in names}


def forecast_cells(forecast: "Forecast") -> Row:
    return prefixed("forecast", forecast, "horizon", "median", "low", "high", "reliability")


def prefixed(prefix: str, source: object, *names: str) -> Row:
    return {f"{prefix}_{name}": value for name, value in pick(source, *names).items()}


class Explained(Protocol):
    @property
    def model(self) -> str: ...
    @property
    def reason(self) -> str | None: ...


def model_notes(models: Iterable[Explained]) -> Iterator[Block]:
    """Each reason once, with the models that it applies to."""
    by_reason: dict[str, list[str]] = {}
    for entry in models:
        if entry.reason:
            by_reason.setdefault(entry.reason, []).append(entry.model)
    if by_reason:
        yield Bullets(
            [f"{', '.join(names)}: {reason}." for reason, names in by_reason.items()], "Notes"
        )


def best_few(models: Sequence[Entry], every_model: bool) -> tuple[list[Entry], list[Entry]]:
    """The models to list, and the rest."""
    shown = len(models) if every_model or len(models) <= _SHORT_LIST else _BEST_FEW
    return list(models[:shown]), list(models[shown:])


def the_rest(
    rest: Sequence[object],
    figure: str,
    values: Iterable[float | None],
    between: Callable[[float, float], str] = wording.rough_between,
) -> list[Block]:
    """The spread of one figure over the models that are not listed."""
    if not rest:
        return []
    known = [value for value in values if value is not None]
    finite = [value for value in known if math.isfinite(value)]
    spread = [between(min(finite), max(finite))] if finite else []
    if unbounded := len(known) - len(finite):
        spread.append(f"unbounded for {unbounded}")
    return [
        Paragraph(f"The other {len(rest)} models (--all lists them): {figure} {', '.join(spread)}.")
    ]


def ends_of(rows: list[list[str]], most: int = 20) -> list[list[str]]:
    """A long listing cut to its first and last rows."""
    if len(rows) <= most:
        return rows
    return [*rows[: most // 2], ["..."] * len(rows[0]), *rows[-most // 2 :]]


def fit_verdict(passed: bool | None) -> str:
    return {True: "pass", False: "fail", None: "-"}[passed]
