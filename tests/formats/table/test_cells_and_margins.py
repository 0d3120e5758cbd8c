import pytest

from srecli import InputError


@pytest.mark.parametrize("cell", ["1.5 hours", "1.5h", "90 min", "1:30:00", "1h 30m", "PT1H30M"])
def test_a_cell_may_be_a_duration(read, cell):
    data = read(f"n,tbf\n1,2 hours\n2,{cell}\n3,1 hour\n")
    assert (data.gaps.tolist(), str(data.unit)) == ([2, 1.5, 1], "hours")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("n,tbf\n1,2 h\n2,45m\n3,1 h\n", "line 3: '45m' in column 'tbf' may be minutes or months"),
        ("n,tbf\n1,20\n2,45 min\n3,10\n", "line 3: '45 min' in column 'tbf' is a duration among"),
        ("week,bugs\n1,4 h\n2,1 h\n", "is a length of time"),
    ],
)
def test_a_duration_that_is_unclear_is_refused(read, content, named):
    with pytest.raises(InputError, match=named):
        read(content)


def test_notes_beside_the_table_are_no_data(read):
    content = "failure time,,\n3,,\n7,,MTTF\n8,,420\n12,,\n19,,\n"
    for options in {}, {"columns": "time"}, {"columns": "time,skip,skip"}:
        data = read(content, **options)
        assert data.times.tolist() == [3, 7, 8, 12, 19]
        assert "'MTTF' on line 3" in data.origin.warnings[0]


def test_doubled_tabs_only_line_columns_up(read):
    assert read("Hours\n1\t\t30\t1\n2\t\t9\t1\n3\t1200\t\t2\n").gaps.tolist() == [30, 9, 1200]
