"""People's workbooks. Each is constructed from the same eight reports."""

import datetime

import pytest
from workbooks import xlsx

from srecli import InputError

HEADING = ["Defect ID", "Found", "Summary", "Steps", "Severity", "Status"]
DAYS = [datetime.date(2025, 3, day) for day in (3, 3, 4, 6, 11, 13, 13, 17)]
COUNTS = [DAYS.count(DAYS[0] + datetime.timedelta(n)) for n in range(15)]
REPORTS = [
    [f"DF-{n:02}", day, f"Screen {n} loses an edit", "Open the screen and type", "Major", "Closed"]
    for n, day in enumerate(DAYS, 1)
]
STEP = ["", "", "", "Press Save once more"]
EARLIER = datetime.date(2025, 1, 1)


def text(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


SHEETS = {
    "a hint": [
        ["A running number", "The day it was first seen", "One line", "", "Pick one"],
        *REPORTS,
    ],
    "short hints": [["auto", "required", "required", "optional"], *REPORTS],
    "formats": [["<id>", "dd/mm/yyyy", "(text)"], *REPORTS],
    "an example": [["Muster", EARLIER, "Der Knopf tut nichts", "", "Major"], *REPORTS],
    "a numbered example": [
        ["DF-00", EARLIER, "e.g. Save does nothing", "", "Minor", "Open"],
        *REPORTS,
    ],
    "a hint and an example": [
        ["Number", "When you found it", "Title"],
        ["Sample", EARLIER, "It fails"],
        *REPORTS,
    ],
    "sections": [
        ["Login"],
        *REPORTS[:3],
        ["Sprint 2"],
        *REPORTS[3:6],
        ["Export", "", "2 defects"],
        *REPORTS[6:],
    ],
    "sections further in": [["", "", "Login"], *REPORTS[:3], ["", "March week 2"], *REPORTS[3:]],
    "steps": [row for report in REPORTS for row in (report, STEP, STEP, STEP)],
    "repeated steps": [
        row for report in REPORTS for row in (report, [*report[:3], "Save", *report[4:]])
    ],
    "numbers to spare": [*REPORTS, *([f"DF-{n:02}"] for n in range(9, 60))],
    "and their defaults": [
        *REPORTS,
        *([f"DF-{n:02}", "", "", "", "", "Open"] for n in range(9, 12)),
    ],
    "a signature": [*REPORTS, [], ["Prepared by", "", "QA", "", EARLIER]],
    "a foreign format": [["", "TT.MM.JJJJ", "kurz"], *REPORTS],
    "a total": [*REPORTS, ["Total", 8]],
}


@pytest.mark.parametrize("save", [text, lambda rows: xlsx({"Log": rows})], ids=["csv", "xlsx"])
@pytest.mark.parametrize("name", SHEETS)
def test_only_the_reports_count(read, name, save):
    data = read(save([["Defect log of release 4"], [], HEADING, *SHEETS[name]]))
    assert (data.counts.tolist(), data.open_faults) == (COUNTS, 0)
    assert "left out" in data.origin.warnings[0]


@pytest.mark.parametrize(
    "row",
    [
        ["DF-09", "", "Screen 9 loses an edit"],
        ["DF-09", "not known yet", "Screen 9 loses an edit", "", "Major"],
        ["", "", "Screen 9 loses an edit", "Open it", "Major", "Open"],
        ["", "", "Screen 9 loses an edit", "Open it"],
    ],
)
@pytest.mark.parametrize("place", [0, 4, 8])
def test_a_report_without_its_date_is_never_dropped(read, row, place):
    with pytest.raises(InputError, match=f"line {place + 2}: "):
        read(text([HEADING, *REPORTS[:place], row, *REPORTS[place:]]))


def test_a_report_about_samples_is_no_example(read):
    rows = [[*REPORTS[0][:2], "Sample upload fails", *REPORTS[0][3:]], *REPORTS[1:]]
    assert read(text([HEADING, *rows])).counts.tolist() == COUNTS


@pytest.mark.parametrize("ids", [[report[0] for report in REPORTS], range(1, 9)])
def test_a_report_merged_over_its_steps_counts_once(read, ids):
    rows = [row for n, own in zip(ids, REPORTS, strict=True) for row in ([n, *own[1:]], STEP)]
    merged = [
        f"{column}{line}:{column}{line + 1}" for column in "ABCEF" for line in range(2, 18, 2)
    ]
    assert read(xlsx({"Log": [HEADING, *rows]}, merged=merged)).counts.tolist() == COUNTS


def test_a_date_merged_over_several_reports_holds_for_each(read):
    book = xlsx({"Log": [HEADING, *REPORTS]}, merged=["B2:B3", "B7:B8"])
    assert read(book).counts.tolist() == COUNTS


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y"])
def test_dates_that_a_spreadsheet_half_swapped_are_swapped_back(read, form):
    def cell(day):
        return f"{day:{form}}" if day.day > 12 else day.replace(day=day.month, month=day.day)

    rows = [[n, cell(day), cell(day + datetime.timedelta(2))] for n, day in enumerate(DAYS)]
    data = read(xlsx({"Log": [["ID", "Found", "Fixed"], *rows]}), end=DAYS[-1])
    assert (data.counts.tolist(), data.open_faults) == (COUNTS, 1)
    assert "swapped back" in data.origin.warnings[0]


def test_a_change_of_style_on_the_13th_is_no_swap(read):
    rows = [[n, f"{day:%d/%m/%Y}" if day.day > 12 else day] for n, day in enumerate(DAYS)]
    assert read(xlsx({"Log": [["ID", "Found"], *rows]})).counts.tolist() == COUNTS


def test_dates_that_were_all_swapped_are_refused(read):
    rows = [[n, datetime.date(2025, day, 3)] for n, day in enumerate([3, 3, 4, 5, 6, 6, 7, 10, 12])]
    with pytest.raises(InputError, match="swapped day and month"):
        read(xlsx({"Log": [["ID", "Found"], *rows]}))


@pytest.mark.parametrize("word", ["new", "TBD"])
def test_a_report_that_has_no_id_yet_is_not_the_example(read, word):
    rows = "".join(f"DEF-{day},2025-03-{day:02},Major\n" for day in range(12, 2, -1))
    assert read(f"ID,Found,Severity\n{word},2025-03-14,Major\n{rows}").failures == 11
