"""The verdict as JUnit XML: a suite for each data set, and a case for each criterion."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from srecli.analysis.release.criteria.base import Criterion
from srecli.data.severity_scale import spelled
from srecli.render.report.contents import Report
from srecli.render.safe_text import printable
from srecli.render.views.criteria_table import some_ids
from srecli.render.views.decide import DecideView
from srecli.render.views.demonstrate import DemonstrateView
from srecli.render.views.many import WHOLE_PRODUCT

_TALLIES = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
_TARGET = "target MTBF"


def to_junit(report: Report) -> str:
    root = Element("testsuites", name="srecli")
    for name, view in report.parts.items():
        if isinstance(view, DemonstrateView):
            _demonstration(root, name, report, view)
            continue
        decision = view.decision
        suite = _suite(root, name or decision.data.origin.source, report, decision.verdict)
        if name == WHOLE_PRODUCT and not report.whole_counts:
            message = f"{decision.verdict}, which counts only with --whole"
            SubElement(_case(suite, "whole product"), "skipped", message=message)
        else:
            _criteria(suite, view)
        known = [f"Known issues: {some_ids(decision.accepted)}"] if decision.accepted else []
        lines = *view.screen.sentences, *known, *decision.reasons, *view.readings(), *view.warnings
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
    """Those that a group which could not be analysed would have had."""
    view = next(iter(report.parts.values()))
    if isinstance(view, DemonstrateView):
        return [_case(suite, _TARGET)]
    return [_case(suite, _name(each)) for each in view.decision.judgement.done.criteria]


def _name(criterion: Criterion) -> str:
    """CI tools follow a case by its name, so the data's words are no part of it."""
    levels = criterion.severities
    return criterion.label + (f", severity {spelled(levels)}" if levels else "")


def _case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=f"srecli.{suite.get('name')}", name=name)


def _demonstration(root: Element, name: str, report: Report, view: DemonstrateView) -> None:
    verdict, headline = view.result.verdict, view.headline().text
    suite = _suite(root, name or view.result.data.origin.source, report, verdict)
    case = _case(suite, _TARGET)
    if verdict != "ACCEPT":
        tag = "failure" if verdict == "REJECT" else "error"
        SubElement(case, tag, type=verdict, message=printable(headline)).text = view.position()
    lines = headline, view.position(), *view.readings(), *view.warnings
    SubElement(suite, "system-out").text = "\n".join(map(printable, lines))


def _criteria(suite: Element, view: DecideView) -> None:
    """Only a RELEASE is all green. Each criterion that falls short fails, and each doubt."""
    decision = view.decision
    results = {result.criterion: result for result in decision.criteria}
    short = [result.criterion for result in decision.criteria if not result.met]
    if decision.verdict != "RELEASE" and not (short or decision.judgement.is_withheld_by_a_doubt):
        # Each would pass by itself, but the chance that all hold together is too low.
        short = list(results)
    for criterion in decision.judgement.done.criteria:
        case = _case(suite, _name(criterion))
        if criterion not in results:
            SubElement(case, "skipped", message="not required")
        elif criterion in short:
            _fail(case, decision.verdict, view.headline().text, decision.reasons)
    if not results:
        _fail(_case(suite, "rule"), decision.verdict, view.headline().text, decision.reasons)
    for doubt in decision.doubts:
        _fail(_case(suite, f"doubt: {doubt.kind}"), "INCONCLUSIVE", doubt.message, ())


def _fail(case: Element, verdict: str, message: str, reasons: tuple[str, ...]) -> None:
    tag = "failure" if verdict == "HOLD" else "error"
    outcome = SubElement(case, tag, type=verdict, message=printable(message))
    outcome.text = "\n".join(map(printable, reasons))
