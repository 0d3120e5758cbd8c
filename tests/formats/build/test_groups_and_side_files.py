"""Groups with their own hours or severities, and the code changed, from constructed files."""

import pytest

from srecli import InputError
from srecli.formats import reader
from srecli.formats.reader import WHOLE
from srecli.options import DataOptions

LOG = """id,Component/s,Priority,Created
1,api,High,2025-03-03
2,ui,Low,2025-03-04
3,api,Low,2025-03-05
"""
HOURS = "".join(f"2025-03-0{day},api,8\n2025-03-0{day},ui,2\n" for day in (3, 4, 5))
GIT_LOG = """commit 1111111111111111111111111111111111111111
Author: A <a@example.com>
Date:   {}

    Undo the change of 2025-01-01

120\t30\tsrc/a.c
0\t15\tsrc/b.c
-\t-\tlogo.png
"""


@pytest.fixture
def groups(write):
    def read(content, column, **options):
        file = str(write(content))
        return reader.read_groups(file, DataOptions(**options), column, with_whole=True)

    return read


def times(groups):
    return {name: data.total_time for name, data in groups.items()}


@pytest.mark.parametrize("heading", ["Component/s", "component", "part"])
def test_each_group_has_its_own_hours(groups, write, heading):
    effort = str(write(f"date,{heading},hours\n{HOURS}", "hours.csv"))
    assert times(groups(LOG, "component", effort=effort)) == {WHOLE: 30, "api": 24, "ui": 6}


def test_a_filter_chooses_among_the_hours_too(read, write):
    effort = str(write(f"date,component,hours\n{HOURS}", "hours.csv"))
    assert read(LOG, where="Component/s=ui", effort=effort).total_time == 6


def test_hours_by_tester_are_shared_by_every_group(groups, write):
    effort = str(write(f"date,tester,hours\n{HOURS}".replace("api", "x").replace("ui", "y"), "h"))
    assert set(times(groups(LOG, "component", effort=effort)).values()) == {30}


def test_a_group_without_hours_is_not_given_the_others(groups, write):
    effort = str(write(f"date,component,hours\n{HOURS}".replace("ui", "db"), "hours.csv"))
    assert "no row gives the test hours of 'ui'" in str(
        groups(LOG, "component", effort=effort)["ui"]
    )


@pytest.mark.parametrize(
    "content", ["Hours\n1 10 1\n2 20 2\n3 5 1\n4 40 2\n", "tbf,severity\n10,1\n20,2\n5,1\n40,2\n"]
)
def test_each_severity_keeps_all_the_test_time(groups, content):
    parts = groups(content, "severity")
    assert (parts["1"].times.tolist(), parts["2"].times.tolist()) == ([10, 35], [30, 75])
    assert set(times(parts).values()) == {75}


def test_severity_names_a_trackers_priorities(groups):
    failures = {name: data.failures for name, data in groups(LOG, "severity").items()}
    assert failures == {WHOLE: 3, "High": 1, "Low": 2}


def test_the_whole_of_a_table_of_counts_is_their_sum_week_by_week(groups):
    content = "part,week,failures\na,1,5\na,2,3\na,3,1\nb,1,4\nb,2,0\nb,3,2\n"
    assert groups(content, "part")[WHOLE].counts.tolist() == [9, 3, 3]
    assert "no clock in common" in str(groups(content + "b,4,1\n", "part")[WHOLE])


@pytest.mark.parametrize(
    "changes",
    [
        "date,lines\n2025-03-04,135\n",
        GIT_LOG.format("Tue Mar 4 12:00:00 2025 +0100"),
        GIT_LOG.format("Tue, 4 Mar 2025 12:00:00 +0100"),
        GIT_LOG.format("2025-03-04 12:00:00 +0100"),
        "2025-03-04\n\n120\t30\ta.c\n0\t15\tb.c\n",
    ],
)
def test_changes_come_from_a_table_or_from_git(read, write, changes):
    got = read(LOG, changes=str(write(changes, "changes")), ksloc=2).origin.changes
    assert (got.times.tolist(), got.lines.tolist()) == ([2], [135])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (GIT_LOG.format("3 days ago"), "line 3: '3 days ago' is no clear date"),
        ("commit 1\nDate: 2025-03-04\n", "does not say how many lines"),
        ("1\t2\ta.c\n", "no date above them"),
        ("date,lines\n2025-03-04,-5\n", "negative"),
    ],
)
def test_bad_changes_get_one_clear_error(read, write, changes, said):
    with pytest.raises(InputError, match=said):
        read(LOG, changes=str(write(changes, "changes")), ksloc=2)
