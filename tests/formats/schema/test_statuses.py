"""What is known of a report's state and severity, and what is guessed. All constructed."""

import json

import pytest
from constructed_files import table

import srecli
from srecli import InputError

IDS = [f"A-{n}" for n in range(1, 7)]
DAYS = [f"2025-03-{day}" for day in (13, 13, 14, 17, 17, 20)]


def log(heading, *columns):
    return table(f"Key,Created,{heading}", IDS, DAYS, *columns)


def open_ids(data):
    return sorted(fault.id for fault in data.faults.open_reports())


def least_hopeful(data):
    (doubt,) = data.origin.doubts
    assert doubt.kind == "reading"
    return doubt.other_reading


@pytest.mark.parametrize(
    "state",
    [
        lambda closed: {"status": {"name": "Resolved", "is_closed": closed}},
        lambda closed: {"status": "RESOLVED", "is_open": not closed},
        lambda closed: {"state": {"name": "Done", "type": "completed" if closed else "started"}},
        lambda closed: {
            "status": {"name": "Fixed", "statusCategory": {"key": "done" if closed else "new"}}
        },
    ],
)
def test_the_trackers_flag_outranks_any_word_and_the_user_outranks_it(read, state):
    reports = [{"key": f"A-{n}", "created": DAYS[n], **state(n != 2)} for n in range(6)]
    assert open_ids(read(json.dumps(reports))) == ["A-2"]
    assert open_ids(read(json.dumps(reports), closed_status="Resolved,Done,Fixed")) == []


def test_an_unknown_status_is_known_where_most_fixes_ended_or_once_it_is_named(read):
    statuses = [*["Shipped"] * 4, "QA Rejected", "Parked"]
    content = log("Status,Resolved", statuses, [*DAYS[:5], ""])
    data = read(content)
    assert (open_ids(data), open_ids(least_hopeful(data))) == (["A-6"], ["A-5", "A-6"])
    assert [guess.answers[0].label for guess in data.origin.guesses] == ["closed", "closed", "open"]
    named = read(content, open_status="QA Rejected", closed_status="Shipped,Parked")
    assert (open_ids(named), named.origin.doubts, named.origin.guesses) == (["A-5"], (), ())


def test_open_status_closes_nothing_that_lacks_its_fix_date(read):
    content = log("Status,Resolved", [*["Done"] * 4, "In QA", "Parked"], [*DAYS[:4], "", ""])
    assert open_ids(read(content, open_status="In QA")) == ["A-5", "A-6"]
    with pytest.raises(InputError, match="both name 'in qa'"):
        read(content, open_status="In QA", closed_status="in qa")


def test_of_two_columns_of_statuses_the_open_one_counts(read):
    columns = ["Closed"] * 6, [*["Verified"] * 5, "Reopened"]
    assert open_ids(read(log("Status,State", *columns))) == ["A-6"]
    unsure = read(log("Status,Zork", *columns))
    assert (open_ids(unsure), open_ids(least_hopeful(unsure))) == ([], ["A-6"])
    assert read(log("Status,Zork", *columns), status_column="Status").origin.doubts == ()


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("heading", "changed", "still_open"),
    [("Build", ("7", "7"), 1), ("Updated", ("2025-03-14 09:00", "2025-03-14 08:00"), 0)],
)
def test_of_a_reports_rows_the_later_counts_or_else_the_open(
    read, step, heading, changed, still_open
):
    rows = [f"A-1,2025-03-13,{status},{changed[n]}\n" for n, status in enumerate(["Done", "Open"])]
    data = read("".join([f"Key,Created,Status,{heading}\n", *rows[::step]]))
    assert (data.failures, data.open_faults) == (1, still_open)


def test_a_fault_is_named_by_the_id_that_people_see(read):
    for shown in "iid", "number", "key":
        reports = [{"id": 900 + n, shown: n, "created": DAYS[n], "state": "open"} for n in (1, 2)]
        assert open_ids(read(json.dumps(reports))) == ["1", "2"]


def test_a_lone_surrogate_in_an_id_can_be_printed(cli, write):
    path = write('[{"key": "A-\\ud800", "created": "2025-03-13", "state": "open"}]')
    assert cli("decide", path, "--max-open", 0, "-f", "json").json["open"][0]["id"] == "A-?"


def test_known_issues_stay_failures_but_are_not_open(read):
    content = log("Status", [*["Done"] * 3, "Deferred", "Deferred", "Open"])
    data = read(content, accept="Status=deferred")
    assert (data.failures, open_ids(data), len(data.faults.accepted_reports())) == (6, ["A-6"], 2)
    assert "no row has deferd" in " ".join(read(content, accept="Status=Deferd").origin.warnings)


def test_labels_are_severities_and_types(read):
    labels = ["bug;severity::2;P1", "bug;severity::1", "Kind/Feature", "bug", "text", "bug"]
    data = read(log("Labels", labels))
    assert data.origin.reports.levels.tolist() == [2, 1, 0, 0, 0, 0]
    assert "--exclude 'Labels=Kind/Feature'" in " ".join(data.origin.warnings)


def test_the_direction_of_bare_numbers_is_a_guess_unless_the_tracker_declares_it(read):
    content = log("Priority", [1, 2, 3, 4, 4, 4])
    assert least_hopeful(read(content)).origin.reports.levels.tolist() == [1, 2, 2, 1, 1, 1]
    assert read(content, severities="4,3,2,1", severity="1").failures == 3
    assert read(log("Priority,Work Item Type", range(1, 7), ["Bug"] * 6)).origin.doubts != ()
    assert read(log("Priority,Work Item Type", [1, 2] * 3, ["Bug"] * 6)).origin.doubts == ()


def test_p0_is_worse_than_p1_and_moves_no_number(read):
    content = log("Priority", ["P0", "P1", "P1", "P2", "P2", "P2"])
    assert [read(content, severity=own).failures for own in ("P0", "P1", "1", "2")] == [1, 2, 3, 3]


def test_a_strange_word_shares_its_level_and_can_be_named(read):
    content = log("Priority", ["Fatal", "Highest", "High", "Medium", "Low", "Low"])
    assert read(content).origin.severity_scale.names[1] == "Highest or Fatal"
    assert read(content, severity="Fatal").failures == 2


def test_the_known_options_read_the_same_and_settle_no_doubt(read):
    content = log("Zork,Priority,Blip", ["Done", "Open"] * 3, [1, 2, 3] * 2, [*DAYS[:5], ""])
    data = read(content)
    again = read(content, **data.origin.known_options)
    assert (again.counts.tolist(), open_ids(again)) == (data.counts.tolist(), open_ids(data))
    assert again.origin.doubts == data.origin.doubts != ()


def test_a_refusal_keeps_the_answers_that_work(write):
    with pytest.raises(InputError) as raised:
        srecli.read(path := write("1 6\n2 1\n3 4\n"))
    totals = [srecli.read(path, **own.options).failures for own in raised.value.guess.answers]
    assert totals == [11, 3]
