"""The verdict as JUnit XML: a suite for each data set, and a case for each criterion."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from srecli.analysis.release.assessment import Criterion
from srecli.analysis.release.decision import Decision
from srecli.render.document import Headline, Paragraph
from srecli.render.report.contents import Report
from srecli.render.safe_text import printable
from srecli.render.views.decide import DecideView
from srecli.render.views.demonstrate import DemonstrateView
from srecli.render.views.first_screen import first_screen

_TALLIES = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
_CRITERIA, _TARGET = ("remaining failures", "time to next failure"), ("target MTBF",)


def to_junit(report: Report) -> str:
    root = Element("testsuites", name="srecli")
    for name, view in report.parts.items():
        if isinstance(view, DemonstrateView):
            _demonstration(root, name, report, view)
            continue
        decision = view.decision
        suite = _suite(root, name or decision.data.origin.source, report, decision.verdict)
        for title, criterion in view.criteria().items():
            _judge(_case(suite, title), criterion, view)
        said = (b.text for b in first_screen(decision) if isinstance(b, Headline | Paragraph))
        lines = *said, *decision.reasons, *view.readings(), *view.warnings
        SubElement(suite, "system-out").text = "\n".join(map(printable, lines))
    undecided = "CONTINUE" if report.demonstrates else "INCONCLUSIVE"
    for name, error in report.errors.items():
        for case in _cases(_suite(root, name, report, undecided), report):
            SubElement(case, "error", type=undecided, message=printable(error))
    for element in root, *root:
        for attribute, tag in _TALLIES.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    # The common schema, junit-10.xsd, allows this tally on a suite only.
    del root.attrib["skipped"]
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _suite(root: Element, name: str, report: Report, verdict: str) -> Element:
    suite = SubElement(root, "testsuite", name=printable(name))
    properties = SubElement(suite, "properties")
    for key, value in ("Verdict", verdict), *report.facts():
        SubElement(properties, "property", name=printable(key), value=printable(value))
    return suite


def _cases(suite: Element, report: Report) -> list[Element]:
    return [_case(suite, name) for name in (_TARGET if report.demonstrates else _CRITERIA)]


def _case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=f"srecli.{suite.get('name')}", name=name)


def _demonstration(root: Element, name: str, report: Report, view: DemonstrateView) -> None:
    verdict, headline = view.result.verdict, view.headline().text
    suite = _suite(root, name or view.result.data.origin.source, report, verdict)
    (case,) = _cases(suite, report)
    if verdict != "ACCEPT":
        tag = "failure" if verdict == "REJECT" else "error"
        SubElement(case, tag, type=verdict, message=printable(headline)).text = view.position()
    lines = headline, view.position(), *view.readings(), *view.warnings
    SubElement(suite, "system-out").text = "\n".join(map(printable, lines))


def _judge(case: Element, criterion: Criterion, view: DecideView) -> None:
    """Only a RELEASE is all green. A HOLD fails the criteria that fall short, or else them all."""
    decision = view.decision
    short = [each for each in view.criteria().values() if _falls_short(each, decision)]
    if not criterion.required:
        SubElement(case, "skipped", message="not required")
        return
    if decision.verdict == "RELEASE" or (
        decision.verdict == "HOLD" and short and criterion not in short
    ):
        return
    tag = "failure" if decision.verdict == "HOLD" else "error"
    outcome = SubElement(case, tag, type=decision.verdict, message=printable(view.headline().text))
    outcome.text = "\n".join(map(printable, decision.reasons))


def _falls_short(criterion: Criterion, decision: Decision) -> bool:
    unlikely = (criterion.forecast.chance or 0.0) < decision.needed_chance
    return criterion.required and (unlikely or criterion.met is False)
