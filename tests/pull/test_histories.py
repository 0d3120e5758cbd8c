"""What labels mean, and how a history is made of what a tracker records."""

import pytest
from stand_ins.project import at

from srecli.formats.report_log_file import Bug
from srecli.trackers import labels
from srecli.trackers.choice import Choice
from srecli.trackers.labelled import LabelledService, closing, labelling
from srecli.trackers.timeline import Change, moment, with_history


@pytest.mark.parametrize(
    "name",
    [
        "bug",
        "Kind/Bug",
        "type::bug",
        "type: defect",
        "C-bug",
        "🐛 Bug",
        "bug :bug:",
        "Fehler",
        "bug::ux",
    ],
)
def test_these_mark_a_bug(name):
    assert labels.is_bug(name)


@pytest.mark.parametrize(
    "name",
    ["not a bug", "not-a-bug", "debug", "bug bash", "Feature", "area/error", "status/no-bug"],
)
def test_these_do_not(name):
    assert not labels.is_bug(name)


def bug(number=1, status="open", marks=(), **fields):
    fields = {"created": at(0), "updated": at(9), **fields}
    return Bug(id=str(number), title="", status=status, labels=tuple(marks), **fields)


def listing(*issues, defined=(), **choice):
    class Tracker(LabelledService):
        project_at = changes = None

        def labels(self):
            return dict(zip(defined, defined, strict=True))

        def issues(self):
            return [bug(number, marks=marks) for number, marks in enumerate(issues, 1)]

    return Tracker(None, None, is_first_pull=True).listing(Choice(**choice))


@pytest.mark.parametrize(
    "scale",
    [
        ["P0", "P1", "P2"],
        ["severity::1", "severity::2", "severity::3"],
        ["priority: 0", "priority: 1"],
        ["sev1", "sev2"],
        ["Priority/Critical", "Priority/High", "Priority/Low"],
        ["P-critical", "P-high", "P-low"],
        ["high priority", "low priority"],
    ],
)
def test_a_family_of_labels_is_put_in_its_order_whichever_are_in_use(scale):
    others = ["v2", "docs", "S-blocked", "area/core", "priority: none", "enhancement", "text"]
    found = listing(["bug", scale[-1]], defined=[*others, *reversed(scale)])
    assert (found.severities, found.warnings) == (scale, [])


def test_severity_goes_before_priority_and_what_is_left_unread_is_named():
    found = listing(["bug", "severity::3", "severity::2", "P1"], ["bug", "blocker", "area/cart"])
    assert [(b.severity, b.components) for b in found.bugs] == [
        ("severity::2", ()),
        ("", ("cart",)),
    ]
    assert "not read as severities: P1, blocker" in found.warnings[0]


def test_a_bare_word_is_a_severity_only_if_the_user_says_so():
    issues = ["bug", "minor", "enhancement", "S-blocked"], ["bug", "major"]
    assert listing(*issues).severities == []
    assert "not read as severities: major, minor." in listing(*issues).warnings[0]
    assert listing(*issues, severity_labels=["Major", "minor"]).severities == ["major", "minor"]


def test_issues_that_may_be_bugs_are_not_left_out_in_silence():
    found = listing(["bug"], ["confirmed-bug"], [], ["P0"], ["feature"])
    assert "confirmed-bug (1)" in found.warnings[0]
    assert "2 open issues that no type or label has sorted yet: 3, 4" in found.warnings[1]


def test_without_any_mark_of_a_bug_it_asks():
    with pytest.raises(ValueError, match=r"--labels \(problem\).* --types all"):
        listing(["problem"])


def days(history):
    return [((time - at(0)).days, value) for time, value in history]


@pytest.mark.parametrize(
    ("today", "changes", "history"),
    [
        (bug(), [], [(0, "open")]),
        (
            bug(),
            [closing(at(2), True), closing(at(5), False)],
            [(0, "open"), (2, "closed"), (5, "open")],
        ),
        # Imported: closed on its date, or else no sooner than its last change.
        (bug(status="closed", closed=at(3)), [], [(0, ""), (3, "closed")]),
        (bug(status="closed"), [], [(0, ""), (9, "closed")]),
        # Reopened without a trace: it cannot be known to have been closed for any time.
        (bug(), [closing(at(2), True)], [(0, "open")]),
        # Closed again without a trace, and with the date of the first time.
        (
            bug(status="closed", closed=at(2)),
            [closing(at(2), True), closing(at(5), False)],
            [(0, "open"), (2, "closed"), (5, "open"), (9, "closed")],
        ),
        (bug(status="closed"), [closing(at(-4), True)], [(0, "closed")]),
    ],
)
def test_a_history_ends_as_the_bug_stands_and_a_gap_in_it_closes_nothing(today, changes, history):
    assert days(with_history(today, changes, ["closed"], []).status_history) == history


def test_a_bug_is_closed_since_the_first_of_its_closed_statuses():
    changes = [Change(at(2), "status", "New", "Done"), Change(at(6), "status", "Done", "Shipped")]
    assert with_history(bug(status="Shipped"), changes, ["Done", "Shipped"], []).closed == at(2)


def test_a_bug_has_the_worst_of_its_labels_on_each_day():
    changes = [
        labelling(at(2), "P1", True),
        labelling(at(4), "docs", True),
        labelling(at(6), "P1", False),
    ]
    traced = with_history(bug(marks=["P2", "docs"], severity="P2"), changes, [], ["P1", "P2"])
    assert days(traced.severity_history) == [(0, "P2"), (2, "P1"), (6, "P2")]


@pytest.mark.parametrize(
    "stamp", ["2025-01-05T16:00:00.250-0800", "2025-01-06T00:00:00Z", 1736121600, 1736121600250]
)
def test_every_services_times_are_put_in_utc(stamp):
    assert str(moment(stamp)) == "2025-01-06 00:00:00+00:00"
