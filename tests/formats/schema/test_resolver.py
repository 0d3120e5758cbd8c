"""Every layout, from constructed files."""

import pytest
from constructed_files import READ_AS, TWO_TABLES

from srecli import InputError


@pytest.mark.parametrize("name", READ_AS)
def test_layout(read, name):
    content, options, lengths, counts, unit = READ_AS[name]
    data = read(content, **options)
    assert (data.lengths.tolist(), data.counts.tolist()) == (lengths, counts)
    assert (data.unit and str(data.unit)) == unit


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (TWO_TABLES, "--table 2"),
        ("week,bugs\n1,3\n2,8\n3,9\n", "--columns index,cumulative"),
        ("week,bugs\n1,3\n2,1\n4,2\n", "--columns end,failures"),
        ("week,bugs\n1,3\n2,\n3,2\n", "line 3: the cell in column 'bugs' is empty"),
        ("period,bugs\nW1,3\nW3,1\n", "jumps to 'W3'"),
        ("week,ui bugs,api bugs\n1,3,1\n2,1,1\n", "--columns"),
        ("hours,bugs\n6,3\n8,1\n", "--columns length,failures"),
        ("time,bugs\n101,3\n102,1\n103,2\n", "--columns end,failures"),
        ("ttf\n3\n8\n20\n", "--columns time"),
        ("load,bugs\n30,3\n12,1\n", "--columns"),
        ("1 6\n2 1\n3 4\n", "--kind counts"),
        ("5 1 3\n.3E+01\n.3E+02\n", "announces 5 values"),
        ('[{"week": 1, "bugs": 5},', "JSON is damaged"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_way_out(read, content, named):
    with pytest.raises(InputError) as raised:
        read(content)
    assert named in str(raised.value)


def test_a_running_total_of_fixes_is_undone(read):
    data = read("week,found,fixed\n1,9,2\n2,4,8\n3,1,13\n")
    assert data.corrected.tolist() == [2, 6, 5]
