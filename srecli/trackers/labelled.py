"""What GitHub, GitLab and Gitea share: issues that are open or closed, and sorted by labels."""

import datetime
from abc import abstractmethod
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import ClassVar

from srecli import wording
from srecli.formats.report_log_file import Bug
from srecli.trackers import labels
from srecli.trackers.choice import Choice, bug_marks, named, told_by
from srecli.trackers.service import Listing, Service
from srecli.trackers.timeline import Change, worst_of

OPEN, CLOSED = "open", "closed"


class LabelledService(Service):
    options: ClassVar[tuple[str, ...]] = ("types", "labels", "severity_labels")
    severities: Sequence[str] = ()

    @abstractmethod
    def labels(self) -> dict[str, str]:
        """The name of each of the project's labels, by its id."""

    @abstractmethod
    def issues(self) -> list[Bug]:
        """All of them, so that no filter of the server's can hide a bug."""

    def listing(self, choice: Choice) -> Listing:
        with self.finding_project():
            defined = self.labels()
        issues = self.issues()
        names = {*defined.values(), *(label for issue in issues for label in issue.labels)}
        kinds = {issue.type for issue in issues if issue.type}
        types, marks = bug_marks(choice, kinds, names)
        bugs: list[Bug] = []
        others: list[Bug] = []
        for issue in issues:
            is_bug = choice.takes_all or issue.type in types or set(marks) & set(issue.labels)
            (bugs if is_bug else others).append(issue)
        self.severities, warnings = _severity_labels(choice, names, bugs)
        if choice.is_left_to_srecli:
            warnings += _possible_bugs(others, self.severities)
        return Listing(
            bugs=[
                replace(
                    bug,
                    severity=worst_of(bug.labels, self.severities),
                    components=labels.components_in(bug.labels),
                )
                for bug in bugs
            ],
            told_by=told_by(types, marks, None),
            left_out=len(others),
            closed_statuses=(CLOSED,),
            severities=self.severities,
            names={key: name for key, name in defined.items() if name in self.severities},
            warnings=warnings,
        )


def closing(time: datetime.datetime, is_closed: bool) -> Change:
    return Change(time, "status", *((OPEN, CLOSED) if is_closed else (CLOSED, OPEN)))


def labelling(time: datetime.datetime, label: str, is_added: bool) -> Change:
    return Change(time, "label", *(("", label) if is_added else (label, "")))


def _severity_labels(
    choice: Choice, names: Collection[str], bugs: Sequence[Bug]
) -> tuple[list[str], list[str]]:
    """The scale, the worst first, and a warning of any labels in use that it has no place for."""
    if choice.severity_labels:
        return named(choice.severity_labels, names, "--severity-labels"), []
    used = {label for bug in bugs for label in bug.labels}
    families = labels.severity_families(names)
    scales = [scale for scale in map(labels.worst_first, families) if scale]
    scale = next((own for own in scales if used.intersection(own)), scales[0] if scales else [])
    graded = {label for family in families for label in family}
    unread = sorted(n for n in used - set(scale) if n in graded or labels.may_be_severity(n))
    if not unread:
        return scale, []
    return scale, [
        f"These labels were not read as severities: {wording.some(unread, 12)}. To count them, "
        "give the whole scale with --severity-labels, the worst first."
    ]


def _possible_bugs(others: Sequence[Bug], severities: Collection[str]) -> list[str]:
    warnings = []
    hints = Counter(
        name
        for issue in others
        for name in (issue.type, *issue.labels)
        if labels.mentions_a_bug(name)
    )
    if hints:
        counts = [f"{name} ({count:,})" for name, count in sorted(hints.items())]
        warnings.append(
            f"Issues marked {wording.some(counts, 8)} were left out. If they are bugs, name every "
            "mark of a bug with --labels and --types."
        )
    unsorted = [
        issue.id
        for issue in others
        if issue.status == OPEN and not issue.type and set(issue.labels) <= set(severities)
    ]
    if unsorted:
        warnings.append(
            f"Left out {wording.counted(len(unsorted), 'open issue')} that no type or label has "
            f"sorted yet: {wording.some(unsorted, 8)}. Label any bug among them, and pull again."
        )
    return warnings
