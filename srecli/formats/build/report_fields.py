"""The dates and severities of a log's reports, whichever clock they are counted on."""

from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.data.cuts import no_severity_doubt
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.build import screening
from srecli.formats.build.fixes import Fixes, fixes_of
from srecli.formats.schema.reports import Log
from srecli.formats.schema.severities import Severities, severity_columns
from srecli.formats.sources.grid import shown
from srecli.formats.table import dates
from srecli.formats.table.column_types import Holds
from srecli.formats.table.selection import Filters, filtered, groups, places_of
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import fields_of


def dated(log: Log, filters: Filters) -> tuple[Table, Array, Fixes | None]:
    """The reports that count, and for each stored row the day found and its fix."""
    # Every row helps to tell the order of day and month, but only those kept need a date.
    days, warnings = dates.days_and_warnings(log.table, (log.found, *log.fixed))
    found, *fixes = map(log.table.stored, days)
    del days
    table = screening.only_failures(log, filtered(log.table, filters)).warned(*warnings)
    dates.require_dates(table, log.found, found[table.rows])
    for column, own in zip(log.fixed, fixes, strict=True):
        if np.isnat(own[table.rows]).any():
            dates.require_dates(table, column, own[table.rows], table.each(column, _is_written))
    table, known = fixes_of(log, table, found, np.fmin.reduce(fixes) if fixes else None)
    if len(table.rows) and known and np.isnat(known.days[log.table.rows]).all():
        table = table.warned(
            "No report has been fixed, so all count as open. If the file does not record fixes, "
            "--ignore-open leaves them out of the remaining failures."
        )
    return table, found, known


def _is_written(cell: str) -> bool:
    """Trackers mark an open report with nothing, a dash or a word for it, or with the year 1."""
    blank = cell.strip("-\u2013\u2014").lower() in ("", "null", "none", "n/a", "nan", "nat")
    return not blank and cell[:4] not in ("0001", "0000")


def of_severity(log: Log, table: Table, option: str | None) -> Table:
    severities = log.severities
    if option is None or severities is None:
        return table
    wanted = list(severities.named(option))
    if 0 not in wanted and (unknown := severities.levels[table.rows] == 0).any():
        doubt = no_severity_doubt(int(unknown.sum()), "report")
        table = table.without(unknown, "no known severity")
        table = table.doubted(doubt.kind, doubt.option, doubt.message)
    return table.without(~np.isin(severities.levels[table.rows], wanted), f"--severity {option}")


def check_severity(log: Log, table: Table, option: str | None) -> Table:
    """Refuses a --severity that would drop a word it cannot place, and says what it keeps."""
    severities, survey = log.severities, log.survey
    if option is None:
        return table
    if severities is None:
        error = InputError(
            "--severity was given, but no column holds severities that srecli knows",
            "Export the severity too, or leave the option out",
        )
        graded = (c for c, fits in enumerate(survey.fits) if Holds.SEVERITY in fits)
        choices = (choice(severity_column=survey.names[column]) for column in graded)
        raise Question(error, *choices, correcting=True)
    severities.require_placed(table)
    levels, wanted = np.unique(severities.levels[table.rows]).tolist(), severities.named(option)
    if wanted.isdisjoint(levels):
        named = (
            f"{level} ({severities.names[level]})" if level in severities.names else str(level)
            for level in levels
        )
        raise InputError(
            "no report has a severity that --severity names", f"Choose among {', '.join(named)}"
        )
    return table.warned(*_what_severity_keeps(log, severities, option))


def _what_severity_keeps(log: Log, severities: Severities, option: str) -> Iterator[str]:
    """Where the user may have had another scale in mind, or another column."""
    wanted, name = severities.named(option), log.table.name(severities.column)
    unused = wanted.intersection(severities.names) - set(severities.words.values())
    if unused and str(option)[0].isdigit():
        kept = [word for word, level in severities.words.items() if level in wanted]
        yield (
            f"--severity {option} keeps only {wording.listed(kept)} in {name}, since "
            f"{min(unused)} is {severities.names[min(unused)]}. It takes the words too."
        )
    others = [
        c for c in severity_columns(log.survey) if c != severities.column and log.survey.cells(c)
    ]
    if (
        others
        and not log.options.severity_column
        and "severity" not in fields_of(log.table.heading(severities.column))
    ):
        yield (
            f"--severity went by {name}. To go by {log.table.name(others[0])}, name it with "
            "--severity-column."
        )


def names_the_severities(log: Log, group_by: str | None) -> bool:
    """Whether --group-by means the severities: by their heading, or by that word."""
    if group_by is None or log.severities is None:
        return False
    try:
        return log.severities.column in places_of(log.table.header or (), group_by, "--group-by")
    except InputError:
        return group_by.strip().casefold() == "severity"


def report_groups(log: Log, table: Table, group_by: str | None) -> Iterator[tuple[str, Table]]:
    return groups(table, group_by and group_heading(log, group_by))


def group_heading(log: Log, group_by: str) -> str:
    if log.severities and names_the_severities(log, group_by):
        return log.table.heading(log.severities.column)
    return group_by


def uses_of(log: Log, *, timed: bool) -> tuple[dict[int, str], list[str]]:
    """What each column was used as, and the same in sentences."""
    name = log.table.heading
    uses = {log.found: "the date found"} | dict.fromkeys(log.fixed, "the date fixed")
    notes = [f"Dates found: {shown(name(log.found))}."]
    notes += [f"Dates fixed: {shown(name(column))}." for column in log.fixed]
    if log.status is not None:
        uses[log.status] = "whether it is open"
    if timed and log.time_of_day is not None:
        uses[log.time_of_day] = "the time of day"
    if severities := log.severities:
        scale = severities.scale
        uses[severities.column] = "the severity" + f" ({scale})" * bool(scale)
        notes.append(
            f"Severities: {shown(name(severities.column))}{f', as {scale}' * bool(scale)}."
        )
    return uses, notes
