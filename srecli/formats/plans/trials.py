"""A log of test, fix and retest trials: `trial,new,persisted`."""

from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array, FailureCounts
from srecli.formats.build.account import origin_of
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.sources.detection import SourceOptions, naming
from srecli.formats.table.finder import only_table
from srecli.formats.table.table import Table

_FIELDS = ("trial", "new", "persisted")


@dataclass(frozen=True, eq=False)
class TrialLog:
    new: FailureCounts
    persisted: Array


def read_trials(source: str, sheet: str | None = None, encoding: str | None = None) -> TrialLog:
    table = only_table(source, SourceOptions(sheet, encoding))
    with naming(table.grid):
        columns, first_row = _columns(table), np.arange(len(table.rows)) == 0
        trials, new = table.numbers(columns[0]), table.numbers(columns[1])
        persisted = table.numbers(columns[2], optional=first_row)
        wrong = trials != np.arange(len(trials)) + 1
        table.refuse(wrong, "trial {} is out of turn", "Number the trials 1, 2, 3", columns[0])
        for column, errors in zip(columns[1:], (new, persisted), strict=True):
            wrong = (errors < 0) | (errors % 1 != 0) | (errors > 1e9)
            table.refuse(wrong, "{} is not a number of errors", "Correct it", column)
        table.refuse(
            persisted > np.append(0, (new + persisted)[:-1]),
            "{} errors persisted, which is more than the trial before had",
            "Correct one of the two rows",
            columns[2],
        )
    uses = zip(columns, ("the trial", "the new errors", "the errors that persisted"), strict=True)
    origin = origin_of(table, "trial-log", dict(uses))
    return TrialLog(FailureCounts(new, np.ones(len(new)), origin=origin), persisted)


def _columns(table: Table) -> list[int]:
    if table.header is None and table.width == len(_FIELDS):
        return list(range(table.width))
    meanings = list(map(meaning_of, table.header or ()))
    found = [
        [i for i, own in enumerate(meanings) if field in own.terms or own.suggests(field)]
        for field in _FIELDS
    ]
    columns = [places[0] for places in found if places]
    if len(set(columns)) != len(_FIELDS):
        raise table.error(0, "this is not a log of trials", "Give the columns trial,new,persisted")
    return columns
