"""Tables in web pages and in Excel's XML. Each has reports on 13 and 15 March, and one fix."""

import pytest

from srecli import InputError

HEAD = "<tr><th>Key<th>Summary<th>Created<th>Resolved"
FIRST = "<tr><td><a href='/A-1'>A-1</a><td><p>a &lt; b</p><td>13/Mar/25 9:00 AM<td>14/Mar/25"
SECOND = "<tr><td>A-2<td>Hang<td>\n 15/Mar/25\n 9:00 AM<td>&nbsp;"
TABLE = f"<table>{HEAD}{FIRST}{SECOND}</table>"


def excel_row(*cells):
    inner = "".join(f"<Cell{place}><Data>{text}</Data></Cell>" for place, text in cells)
    return f"<Row>{inner}</Row>"


PAGES = {
    "bare": TABLE,
    "jira": "<html><head><style>td { a: b }</style></head><body><table><tr><td colspan=4>"
    f"Displaying <b>2</b> issues at 16/Mar/25 9:12 AM.</table>{TABLE}"
    "<table><tr><td>Generated at Sun Mar 16 09:12:40 UTC 2025 using Jira.</table></body></html>",
    "framed": f"<!DOCTYPE html><table><tr><td>Menu<td>{TABLE}</table>",
    "a table in a cell": TABLE.replace("Hang", "Hang<table><tr><td>2025-01-01<tr><td>x</table>"),
    "excel's xml": '<?xml version="1.0"?>\n<Workbook xmlns="urn:x"><Worksheet><Table>'
    + excel_row(("", "Id"), ("", "Summary"), ("", "Created"), ("", "Resolved"))
    + excel_row(("", "1"), (' ss:Index="3"', "2025-03-13T09:00:00"), ("", "2025-03-14T00:00:00"))
    + excel_row(("", "2"), ("", "Hang"), ("", "2025-03-15T09:00:00"))
    + "</Table></Worksheet></Workbook>",
}


@pytest.mark.parametrize("name", PAGES)
def test_pages(read, name):
    data = read(PAGES[name])
    assert (data.counts.tolist(), data.corrected.tolist()) == ([1, 0, 1], [0, 1, 0])


def test_a_date_that_spans_rows_holds_for_each(read):
    rows = "<tr><td rowspan=2>2025-03-13<td>A-1<tr><td>A-2<tr><td>2025-03-14<td>A-3"
    assert read(f"<table><tr><th>Created<th>Key{rows}</table>").counts.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("content", "named"), [(TABLE[:-20], "cut short"), ("<table><tr><td>" * 99, "nested")]
)
def test_refusals(read, content, named):
    with pytest.raises(InputError, match=named):
        read(content)
