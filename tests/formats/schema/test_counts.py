"""Counts under headings that are not known, and readings that make no sense. All constructed."""

import datetime

import pytest
from constructed_files import table
from workbooks import xlsx

from srecli import InputError

COUNTS = [9, 12, 7, 8, 4, 5, 0, 3, 1, 2]
OTHER = [3, 0, 2, 1, 1, 0, 2, 0, 0, 1]
BOTH = [a + b for a, b in zip(COUNTS, OTHER, strict=True)]
TOTALS = [sum(COUNTS[: n + 1]) for n in range(10)]
WEEKS = range(1, 11)
DAYS = [datetime.date(2025, 3, 10) + datetime.timedelta(n) for n in range(10)]
WORKDAYS = [DAYS[0] + datetime.timedelta(n + 2 * (n // 5)) for n in range(10)]
MONDAYS = [DAYS[0] + datetime.timedelta(7 * n) for n in range(10)]
HOURS = [8, 6, 7.5, 8, 4, 8, 8, 6, 7, 8]


def across(*rows):
    return "".join(",".join(map(str, [label, *cells])) + "\n" for label, cells in rows)


# The file, then its total time and unit.
COUNTED = {
    "a day": (table("Date,NCRs raised", DAYS, COUNTS), 10, "days"),
    "a working day": (
        table("Fecha,Responsable,Incidencias", WORKDAYS, "abcab" * 2, COUNTS),
        10,
        "days",
    ),
    "a week": (table("Opened,PRs", MONDAYS, COUNTS), 70, "days"),
    "numbered, with notes": (
        table(
            "Lfd. Nr.,Datum,Anzahl,Bemerkung",
            WEEKS,
            DAYS,
            COUNTS,
            [f"Lauf {n} war ohne Störung" for n in WEEKS],
        ),
        10,
        "days",
    ),
    "beside its total": (table("Date,Nuevas,Acumuladas", DAYS, COUNTS, TOTALS), 10, "days"),
    "beside its hours": (table("Date,Test hours,SPRs", DAYS, HOURS, COUNTS), 70.5, "hours"),
    "beside the backlog": (table("Date,Snags,Open", DAYS, COUNTS, OTHER), 10, "days"),
    "beside the passes": (table("Date,Passed,Failed", DAYS, TOTALS[::-1], COUNTS), 10, "days"),
    "a build": (table("Build,Bugs", [f"1.{n}" for n in WEEKS], COUNTS), 10, None),
    "a calendar week": (table("Zeitraum,Meldungen", [f"KW {n}" for n in WEEKS], COUNTS), 10, None),
    "a daily report": (
        table(
            "Report No,Report Date,Summary,Defects logged today",
            [f"R-{n}" for n in WEEKS],
            DAYS,
            [f"Day {n} went well" for n in WEEKS],
            COUNTS,
        ),
        10,
        "days",
    ),
    "across, by sprint": (
        across(("Sprint", [f"S{n}" for n in WEEKS]), ("Found", COUNTS)),
        10,
        None,
    ),
    "a foreign week": (table("Semaine,Anomalies", WEEKS, COUNTS), 10, "weeks"),
    "a foreign label": (
        table("Période,Écarts", [f"Semaine {n}" for n in WEEKS], COUNTS),
        10,
        "weeks",
    ),
    "a sprint": (table("Sprint,Escapes", [f"Sprint {n}" for n in WEEKS], COUNTS), 10, None),
    "an even clock": (table("Hours,Anomalies", range(10, 101, 10), COUNTS), 100, "hours"),
    "Unix days": (
        table("ts,errors", [1741564800 + 86400 * n for n in range(10)], COUNTS),
        10,
        "days",
    ),
    "weeks to come": (table("week,bugs", range(1, 14), [*COUNTS, "", "", ""]), 10, "weeks"),
    "a hint": (
        table("week,bugs", ["The number of the week", *WEEKS], ["Those that were new", *COUNTS]),
        10,
        "weeks",
    ),
    "a section": (
        table("week,bugs", WEEKS, COUNTS).replace("\n6,", "\nBeta phase,\n6,"),
        10,
        "weeks",
    ),
    "across": (across(("Week", WEEKS), ("Found", COUNTS)), 10, "weeks"),
    "across, by date": ("Release 4\n" + across(("", DAYS), ("Meldungen", COUNTS)), 10, "days"),
    "across, with a total": (
        across(("Metric", [*(f"Week {n}" for n in WEEKS), "Total"]), ("New bugs", [*COUNTS, 51])),
        10,
        "weeks",
    ),
    "across, with hours": (
        across(("Day", range(1, 13)), ("Test hours", HOURS), ("Defects", COUNTS)),
        70.5,
        "hours",
    ),
    "across, in a workbook": (
        xlsx({"A": [[], ["", "Date", *DAYS], ["", "Bugs", *COUNTS]]}),
        10,
        "days",
    ),
}


@pytest.mark.parametrize("name", COUNTED)
def test_counts_are_found_by_their_values(read, name):
    content, total_time, unit = COUNTED[name]
    data = read(content)
    assert (data.counts.tolist(), data.total_time) == (COUNTS, total_time)
    assert (data.unit and str(data.unit)) == unit


@pytest.mark.parametrize(
    "content",
    [
        table("Date,Critical,Low", DAYS, OTHER, COUNTS),
        table("Date,Low,Critical,Sum", DAYS, COUNTS, OTHER, BOTH),
        table("Week,Critical,Low,Total defects", WEEKS, OTHER, COUNTS, BOTH),
        across(("Severity", DAYS), ("Critical", OTHER), ("Low", COUNTS), ("Total", BOTH)),
        table("Date,Severity,Count", DAYS * 2, ["Low"] * 10 + ["Critical"] * 10, COUNTS + OTHER),
    ],
)
def test_counts_by_severity_add_up(read, content):
    assert read(content).counts.tolist() == BOTH
    assert read(content, severity="1").counts.tolist() == OTHER


STOCK = [40, 43, 44, 44, 47, 46, 48, 47, 45, 46]
CLOSED = [10, 11, 14, 15, 15, 18, 18, 21, 24, 24]
ALL = [a + b for a, b in zip(STOCK, CLOSED, strict=True)]
IDS = [112, 104, 131, 108, 127, 119, 140, 101, 110, 133]
TITLES = [f"Screen {n} loses an edit" for n in WEEKS]


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (table("Date,UI,API", DAYS, COUNTS, OTHER), {}, "to add them up: 61 failures in 10 days"),
        (
            table("Date,Shift,Snags", sorted(DAYS[:5] * 2), ["Early", "Late"] * 5, COUNTS),
            {},
            "counts them: 51 failures in 5 days.*if each row is one report: 10 failures",
        ),
        (
            table("Hours,Anomalies", HOURS, COUNTS),
            {},
            "length,failures, if it counts them: 51 failures",
        ),
        (
            across(("Week", ["W1", "W3", "W4", "W5", "W6"]), ("Bugs", COUNTS[:5])),
            {},
            "column 2 .'W1'. has figures",
        ),
        (table("Date,Summary,NCRs", DAYS, TITLES, COUNTS), {}, "one report, or 'NCRs' could count"),
        (table("Defect,Module", IDS, ["ui", "db"] * 5), {}, "list of defects[^-]*$"),
        (table("Bug ID,Severity", IDS, [1, 2] * 5), {}, "list of defects[^-]*$"),
        (table("Issue,Title", OTHER, TITLES), {}, "count no failures"),
        (table("Date,Testers", DAYS, OTHER), {}, "no column counts the failures"),
        (
            table("Date,Status,Count", DAYS * 2, ["Open"] * 10 + ["Closed"] * 10, STOCK + CLOSED),
            {},
            "stock of reports by column 'Status'",
        ),
        (
            table("Date,ID,Summary", sorted(DAYS * 3), ["D-1", "D-2", "D-3"] * 10, TITLES[:3] * 10),
            {},
            "daily snapshots",
        ),
        (table("Date,Open bugs", DAYS, STOCK), {}, "no column counts the failures"),
        (table("Datum,Offen", DAYS, STOCK), {}, "look like the faults that were open"),
        (
            table("Date,Open,Closed", DAYS, STOCK, CLOSED),
            {},
            "first row: 20 failures in 9 days, 46 of",
        ),
        (table("Tag,Offen,Zu,Alle", WEEKS, STOCK, CLOSED, ALL), {}, "first row: 20 failures in 9 "),
        (table("Week,Failures", WEEKS, [n + 0.25 for n in COUNTS]), {}, "no whole numbers"),
        (table("Failure time", [45000 + n for n in TOTALS]), {}, "before its first failure"),
        (
            table("Hours at failure", [7000 + n for n in TOTALS]),
            {},
            "--after 7009, if they are a counter",
        ),
        (table("Bug,Summary", IDS, TITLES), {}, "list of defects with no creation date[^-]*$"),
        (table("Nr,Beschreibung,Klasse", IDS, TITLES, [1, 2] * 5), {}, "list of defects[^-]*$"),
        (
            table("Ref,Title,Line", [f"D-{n}" for n in IDS], TITLES, IDS),
            {},
            "list of defects[^-]*$",
        ),
        (table("Bug,Summary", IDS, TITLES), {"columns": "failures,skip"}, "count no failures"),
        (table("n,x", WEEKS, COUNTS), {"columns": "failures,skip"}, "number the rows"),
        (
            across(("Week", WEEKS), ("Found", [9, 4, "", *COUNTS[3:]])),
            {},
            "column 4: the cell in row",
        ),
    ],
)
def test_what_is_unclear_or_absurd_is_refused(read, content, options, said):
    with pytest.raises(InputError, match=said):
        read(content, **options)


@pytest.mark.parametrize(
    "heading",
    [
        "No,Hours to failure",
        "No,Cycles until failure",
        "Run,Days to next fault",
        "#,Failure hours",
        "T,Y",
        "t,x",
        "n,x",
    ],
)
def test_times_are_not_taken_for_counts_nor_numbers_for_times(read, heading):
    gaps = [3, 6.5, 5, 12, 4, 30.5, 22, 18, 61, 40]
    assert read(table(heading, WEEKS, gaps)).gaps.tolist() == gaps


def test_a_few_counts_that_all_differ_are_no_ids(read):
    assert read(table("Datum,Fehler", DAYS[:4], [9, 5, 7, 1])).failures == 22


def test_a_list_of_failure_times_drops_no_severity_that_it_cannot_place(read):
    content = table("tbf,Severity", [3, 9, 4], ["High", "Data loss", "Low"])
    with pytest.raises(InputError, match="--severities 'Data loss,High,Low'"):
        read(content, severity="1-2")
    assert read(content, severity="1-2", severities="Data loss,High,Low").gaps.tolist() == [3, 9]


def test_a_column_of_open_faults_counts(read):
    data = read(table("Week,New,Backlog", range(1, 5), [9, 4, 5, 1], [7, 8, 4, 5]))
    assert (data.corrected.tolist(), data.open_faults) == ([2, 3, 9, 0], 5)


def test_a_list_of_failure_times_may_say_which_are_open(read):
    content = table(
        "tbf,Severity,State",
        [3, 9, 4, 20],
        ["High", "Critical"] * 2,
        ["Fixed", "Open", "Fixed", "New"],
    )
    assert (read(content).open_faults, read(content, severity="critical").gaps.tolist()) == (
        2,
        [12, 24],
    )


def test_more_open_faults_than_were_found_and_not_fixed_count_too(read):
    content = table("Week,Found,Fixed,Open", range(1, 5), [9, 4, 5, 1], [9, 4, 5, 1], [0, 3, 9, 7])
    assert [read(content, **cut).open_faults for cut in ({}, {"until": 2})] == [7, 3]


def test_large_counts_beside_dates_are_not_read_as_one_report_a_row(read):
    counts = [150 + 17 * n % 140 for n in range(3, 93, 9)]
    assert read(table("Kind,Date,Zork", ["New"] * 10, MONDAYS, counts)).failures == sum(counts)
    with pytest.raises(InputError, match="one report, or 'Zork' could count"):
        read(table("Date,Zork", [DAYS[0] + datetime.timedelta(n * n) for n in range(10)], counts))


def test_a_running_time_is_no_running_count(read):
    assert read(table("Failure No,Cumulative", WEEKS, ALL)).times.tolist() == ALL
    with pytest.raises(InputError, match="one failure, or 'Cumulative' could count"):
        read(table("No,Cumulative", WEEKS, [7 * n * n for n in WEEKS]))


def test_failure_times_with_the_newest_first(read):
    gaps = [3, 6.5, 5, 12, 4, 30.5, 22, 18, 61, 40]
    assert read(table("Failure No,TBF", WEEKS[::-1], gaps[::-1])).gaps.tolist() == gaps
    stamps = [f"{day},{gap}" for day, gap in zip(DAYS, gaps, strict=True)]
    assert read(table("Date,TBF", stamps[::-1])).gaps.tolist() == gaps


def test_numbered_labels_give_the_order_wherever_they_stand(read):
    rows = "".join(f"{bugs},Blip {20 - n}\n" for n, bugs in enumerate([0, 1, 0, 4, 9]))
    assert read(f"Bugs,Zork\n{rows}").counts.tolist() == [9, 4, 0, 1, 0]


def test_weekdays_give_the_order(read):
    data = read("Day,Bugs\nMon,0\nFri,1\nThu,4\nWed,3\nTue,9\n")
    assert (data.counts.tolist(), data.origin.doubts) == ([9, 3, 4, 1, 0], ())


def test_large_numbers_for_every_team_on_every_day_may_be_counts(read):
    rows = [f"2025-03-{d:02},{t},{150 + d * 37 % 90}" for d in range(3, 10) for t in ("a", "b")]
    with pytest.raises(InputError, match="could count the failures"):
        read("Date,Team,Zork\n" + "\n".join(rows))


def test_the_hours_spent_on_each_issue_are_not_times_between_failures(read):
    rows = [f"A-{n},Screen {n} loses an edit,High,{n * 5 % 7 + 1}" for n in range(1, 12)]
    with pytest.raises(InputError, match="no creation date") as raised:
        read("Issue,Summary,Priority,Hours\n" + "\n".join(rows))
    assert "--columns skip,skip,skip,gap" in str(raised.value)
