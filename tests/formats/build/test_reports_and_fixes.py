"""Open faults, clocks and groups, from constructed logs. 3 March 2025 is a Monday."""

import json

import pytest

from srecli import InputError
from srecli.data import cuts
from srecli.formats import reader
from srecli.options import DataOptions

LOG = """id,Version,Severity,Created,Resolved,Rig hours
1,1.0,1,2025-03-03 06:00,2025-03-06,2
2,1.0,2,2025-03-04 12:00,,9
3,1.0,1,2025-03-06 18:00,2025-03-06,15
4,2.0,2,2025-03-10 12:00,2025-03-20,30
5,2.0,3,2025-03-11 12:00,2025-03-11,41
"""


def groups(write, content, column, **options):
    return reader.read_groups(str(write(content)), DataOptions(**options), column)


@pytest.mark.parametrize(
    "form",
    [{}, {"kind": "times"}, {"as_times": True}, {"workdays": "mon-fri"}, {"interval": "12h"}],
)
@pytest.mark.parametrize(
    ("cut", "still_open"),
    [
        ({}, 1),
        ({"end": "2025-03-11"}, 2),
        ({"end": "2025-03-05"}, 2),
        ({"end": "2025-03-07"}, 1),
        ({"end": "2025-03-21"}, 1),
        ({"until": "2025-03-05"}, 2),
        ({"until": "2025-03-07"}, 1),
        ({"after": "2025-03-07", "end": "2025-03-11"}, 2),
        ({"severity": "1"}, 0),
        ({"quiet_time": "2w"}, 1),
    ],
)
def test_open_faults_are_those_of_the_last_day(read, form, cut, still_open):
    assert read(LOG, **form, **cut).open_faults == still_open


def test_a_look_back_knows_nothing_of_later_fixes(read):
    look = cuts.span(read(LOG, end="2025-03-21"), until=3)
    assert look.open_faults == cuts.with_quiet_time(look, 30).open_faults == 2


def test_open_faults_of_counts_outlast_a_cut(read):
    content = "week,found,fixed\n1,9,2\n2,4,8\n3,1,1\n"
    assert [read(content, **cut).open_faults for cut in ({}, {"after": 1}, {"until": 1})] == [
        3,
        3,
        7,
    ]


def test_a_log_on_its_own_clock(read):
    assert "--clock 'Rig hours'" in read(LOG).origin.doubts[-1].message
    assert read(LOG, date_column="Created", severities="1,2,3").origin.doubts == ()
    data = read(LOG, clock="rig hours")
    assert (data.times.tolist(), str(data.unit), data.open_faults) == (
        [2, 9, 15, 30, 41],
        "hours",
        1,
    )
    assert read(LOG, clock="rig hours", until=20).open_faults == 1
    worst = read(LOG, clock="rig hours", severity="1")
    assert (worst.times.tolist(), worst.total_time, worst.open_faults) == ([2, 15], 41, 0)


def test_timestamps_give_exact_times(read):
    data = read(LOG, kind="times", workdays="mon-fri", end="2025-03-12")
    assert (data.times.tolist(), data.total_time) == ([0.25, 1.5, 3.75, 5.5, 6.5], 8)
    with pytest.raises(InputError, match=r"no time of day.*--as-times"):
        read("id,Created\n1,2025-03-03\n2,2025-03-04\n", kind="times")


@pytest.mark.parametrize("heading", ["Version", "Affects Version/s", "Milestone", "Sprint"])
def test_each_version_starts_at_its_first_report(write, heading):
    content = LOG.replace("Version", heading)
    own = groups(write, content, heading, end="2025-03-12")
    assert [(data.total_time, data.open_faults) for data in own.values()] == [(10, 1), (3, 1)]
    shared = groups(write, content, heading, end="2025-03-12", group_clock="shared")
    assert [data.total_time for data in shared.values()] == [10, 10]


def test_a_component_that_starts_late_is_mentioned(write):
    rows = "".join(f"{n},ui,2025-03-{20 + n}\n" for n in range(9))
    content = f"id,part,Created\n{rows}10,api,2025-03-01\n11,api,2025-03-12\n"
    assert "--group-clock own" in groups(write, content, "part")["ui"].origin.warnings[-1]
    assert groups(write, content, "part", group_clock="own")["ui"].total_time == 9


def test_too_many_groups_are_refused(write):
    content = "id,Created\n" + "".join(f"{n},2025-03-03\n" for n in range(501))
    with pytest.raises(InputError, match="501 groups, and the limit is 500"):
        groups(write, content, "id")


@pytest.mark.parametrize("content", ["Issue key,Created,Resolved\n", "[]", '{"issues": []}'])
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_a_log_without_a_failure(read, content, kind):
    data = read(content, start="2025-03-01", end="2025-03-20", kind=kind)
    assert (data.kind, data.failures, data.total_time) == (kind, 0, 20)
    with pytest.raises(InputError, match="--start and --end"):
        read(content)


def test_the_advice_on_reports_without_a_fault_works(read):
    reasons = "COMPLETED", "NOT_PLANNED", "DUPLICATE", None
    content = json.dumps([{"createdAt": "2025-03-03", "stateReason": why} for why in reasons])
    rule = "stateReason=DUPLICATE,NOT_PLANNED"
    assert f"--exclude '{rule}' would leave out 2 reports" in read(content).origin.warnings[0]
    assert read(content, exclude=rule).failures == 2
