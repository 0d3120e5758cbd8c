import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt
from workbooks import ods, xls, xlsx

import srecli
from srecli import InputError

WEEKS = [["week", "bugs"], [1, 9], [2, 4], [3, 5]]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbooks(read, save):
    rows = [["Test report"], ["T", "FC"], [1.125, 4], [2.25, 1]]
    assert read(save({"Notes": [["by the QA team"]], "A": rows})).lengths.tolist() == [1.125] * 2
    two = save({"A": rows, "B": [*rows, [3, "lost"]]})
    assert read(two, sheet="a").failures == 5
    with pytest.raises(InputError, match="With --sheet A: 5 failures"):
        read(two)
    with pytest.raises(InputError, match="sheet B, line 5"):
        read(two, sheet="B")


def test_input_past_the_limits_is_refused_before_it_is_unpacked(read, tmp_path, monkeypatch):
    book, stray = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(stray)
    for content in stray.getvalue(), ods({"A": [[1]]}, repeats=100_000):
        with pytest.raises(InputError, match="limit of 30,000,000 cells"):
            read(content)
    with pytest.raises(InputError, match=r"limit is 100,000.*--interval"):
        read("300\n1\n" * 50_001)
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        read("1\n" * 1_001_000)
    with open(huge := tmp_path / "huge.csv", "wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(InputError, match="200 MB"):
        srecli.read(huge)
    monkeypatch.setattr("srecli.formats.sources.content.MAX_BYTES", 2_000_000)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 3_000_000)
    with pytest.raises(InputError, match="unpacked file is over the limit"):
        read(packed.getvalue())


def xls_with_error(rows):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("A")
    for line, (value,) in enumerate(rows):
        if value == "#REF!":
            sheet.row(line).set_cell_error(0, value)
        else:
            sheet.write(line, 0, value)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("save", [lambda rows: xlsx({"A": rows}), xls_with_error])
def test_an_error_cell_is_a_damaged_value(read, save):
    with pytest.raises(InputError, match=r"line 3: '#REF!'.*formula"):
        read(save([["tbf"], [30], ["#REF!"], [12]]))


def test_a_formula_without_a_value_is_no_blank(read):
    with pytest.raises(InputError, match="line 3: the formula was never calculated"):
        read(xlsx({"A": [["tbf"], [30], ["=A2+1"], [12]]}))
    noted = [[*row, None, "=B2"] for row in WEEKS[:2]]
    assert read(xlsx({"A": [*noted, *WEEKS[2:], ["Total", "=SUM(B2:B4)"]]})).failures == 18


def test_a_hidden_sheet_is_read_only_by_name(read):
    book = xlsx({"A": WEEKS, "Old": WEEKS[:3]}, hidden=["Old"])
    assert (read(book).failures, read(book, sheet="Old").failures) == (18, 13)
    assert "Hidden sheets were not read: Old." in read(book).origin.warnings


def test_durations_keep_their_days(read):
    gaps = datetime.timedelta(hours=30), datetime.time(1, 30), datetime.timedelta(minutes=15)
    data = read(xlsx({"A": [["tbf"], *([gap] for gap in gaps)]}))
    assert (data.gaps.tolist(), str(data.unit)) == ([30, 1.5, 0.25], "hours")


def test_a_password_is_named(read):
    with pytest.raises(InputError, match="has a password"):
        read(b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"))


def test_the_demonstration_chart_among_its_other_sheets(cli, write):
    heading = ["Observation", "Cumulative Failure Count", "Input Event When Observed", "Normalized"]
    events = [[n, n, at, at / 100] for n, at in enumerate([40, 190, 900], 1)]
    unused = [[n, n, None, 0] for n in (4, 5)]
    book = xlsx({
        "Risk Trade-Off Parameters": [["Discrimination Ratio", 2], ["Developer's Risk", 0.1]],
        "Failure Data": [["Failure Data"], [], heading, *events, *unused],
        "Plot Data": [["x", "y"], [0, 1], [2, 3]],
    })  # fmt: skip
    answer = cli("demonstrate", write(book), "--mtbf", 100, "-f", "json").json
    assert [point["time"] for point in answer["points"][:3]] == [40, 190, 900]
    assert (answer["verdict"], answer["data"]["failures"]) == ("ACCEPT", 3)
