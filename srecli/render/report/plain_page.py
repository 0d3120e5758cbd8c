"""The page of a result that has no verdict: what the command prints, and its charts."""

from srecli.render.document import Block, Headline
from srecli.render.report.contents import Report
from srecli.render.report.html import template
from srecli.render.report.pictures import charts_of
from srecli.render.report.pieces import Figure, gallery


def to_plain_page(report: Report) -> str:
    view = report.view
    answer: list[Block] = []
    evidence = view.for_a_reader()
    if evidence and isinstance(evidence[0], Headline):
        answer.append(evidence.pop(0))
    charts = gallery(Figure(chart, "") for chart in charts_of(view))
    return template("plain_page.html").render(
        title=" of ".join(filter(None, [f"srecli {view.command}", report.subject])),
        pieces=[*answer, charts, *evidence],
        facts=report.facts(),
    )
