"""The order of a page: the answer, the looks that led to it, the missions, then the evidence."""

import math
from collections.abc import Iterator
from dataclasses import replace

from srecli import wording
from srecli.analysis.growth.trend import assess_trend
from srecli.analysis.release import forecast_curves
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.model_evidence import model_evidence
from srecli.analysis.release.track import Track
from srecli.data.failures import FailureData
from srecli.render.document import Block, Listing, Paragraph
from srecli.render.report import evidence_figures, forecast_figures
from srecli.render.report.contents import warnings_of
from srecli.render.report.pieces import (
    Figure,
    Glance,
    Piece,
    Section,
    SideBySide,
    gallery,
    without_headlines,
)
from srecli.render.report.tiles import tiles
from srecli.render.views import changes, look_table
from srecli.render.views.base import best_few, data_sentence, history_sentence
from srecli.render.views.decide import DecideView
from srecli.render.views.decision_details import known_issue_list
from srecli.render.views.demonstrate import DemonstrateView
from srecli.render.views.fit import FitView
from srecli.render.views.ingest import IngestView
from srecli.render.views.rank import RankView
from srecli.render.views.trend import TrendView

_LISTED_CHANCES = (0.05, 0.25, 0.5, 0.75, 0.95, 0.99)
_FIT_TERMS = (
    "Each trusts its own curve, so its interval holds only if that is right. A lower AIC is a "
    "closer fit, and Fit is the goodness-of-fit test."
)


def demonstration_sections(view: DemonstrateView) -> Iterator[Section]:
    caption = (
        "Testing goes on while the line of failures stays in the shaded region. The software is "
        "rejected if it leaves at the top, and accepted if it leaves at the bottom."
    )
    beside = gallery(
        [Figure(view.charts()[0], caption)], [*view.position_blocks(), *warnings_of(view)]
    )
    yield Section("", [view.headline(), beside, *view.evidence()])
    yield _reading(view.result.data)


def decision_sections(view: DecideView, track: Track) -> Iterator[Section]:
    decision = view.decision
    screen = view.screen
    glance = Glance(list(tiles(track)), forecast_figures.main_figure(track))
    sides = SideBySide(screen.criteria, [*screen.advice, *warnings_of(view)])
    answer = screen.headline, *screen.doubts, *screen.dates, *screen.since
    yield Section("", [*answer, sides, glance])
    if known_issues := list(known_issue_list(decision)):
        yield Section("Accepted for this release", known_issues)
    if changes_since := view.since_in_full():
        yield Section("Since the last record", changes_since)
    if decision.judgement.has_rule:
        yield _looks(track)
    yield _missions(decision)
    yield Section("The evidence", view.evidence.blocks, True)
    if not decision.judgement.thin:
        yield from _growth_and_models(decision)
    yield _reading(decision.data, history_sentence(decision.data))


def _looks(track: Track) -> Section:
    calendar = track.data.origin.calendar
    weekly = calendar is not None and math.isclose(track.every, calendar.usual_week)
    title = "Week by week" if weekly else "Look by look"
    news = [] if track.decision.since else list(changes.news(track))
    if len(track.looks) < 2:
        return Section(title, news)
    key = look_table.key(track, roomy=True)
    if track.left_out:
        key += f" `srecli track` has the {wording.counted(track.left_out, 'earlier look')} too."
    figures = gallery(forecast_figures.look_figures(track), changes.surprises(track))
    table = look_table.look_table(track, roomy=True)
    return Section(title, [*news, figures, table, Paragraph(key)])


def _missions(decision: Decision) -> Section:
    missions = forecast_curves.missions(decision)
    rows = [
        [wording.percent(chance), wording.time(length, decision.data)]
        if math.isfinite(length)
        else [wording.percent(chance), "no limit in sight"]
        for chance, length in missions.longest.items()
    ]
    table = Listing(
        ["For this chance of no failure", "a mission may last"], rows, "If released now"
    )
    figure = forecast_figures.mission_figure(decision, missions)
    return Section("Reliability against mission length", [gallery([figure], [table])])


def _growth_and_models(decision: Decision) -> Iterator[Section]:
    ahead = gallery(forecast_figures.further_testing_figures(decision), _chances(decision))
    yield Section("What more testing brings", [ahead], True)
    trend = assess_trend(decision.data)
    prose = without_headlines(TrendView(trend).findings())
    yield Section("Trend", [*prose, gallery(evidence_figures.trend_figures(trend))], True)
    if not decision.ranking.ranked:
        return
    yield Section("The models' fits", _fits(decision), True)
    standings = without_headlines(RankView(decision.ranking, every_model=True).standings())
    figures = gallery(evidence_figures.ranking_figures(decision.ranking))
    yield Section("The models' ranking", [*standings, figures], True)


def _fits(decision: Decision) -> list[Piece]:
    more = model_evidence(decision)
    single = {fit.model for fit in more.fits.models}
    ranked = [name for name in decision.ranking.names if name in single]
    if not ranked:
        return [Paragraph("Only combinations of models were asked for.")]
    shown = {*best_few(ranked, False)[0], *(result.model for result in decision.criteria)}
    fits = replace(more.fits, models=tuple(f for f in more.fits.models if f.model in shown))
    lead = "These are the best-ranked single models, and those that the verdict rests on."
    if decision.judgement.done.remaining.open_faults:
        lead += " Their Left holds no open faults."
    tables = FitView(fits).tables()
    return [
        Paragraph(f"{lead} {_FIT_TERMS}"),
        *tables,
        gallery(evidence_figures.model_figures(more)),
    ]


def _chances(decision: Decision) -> Iterator[Block]:
    forecast = decision.forecast
    found = (
        next((c for c in forecast.distribution if c.at_most >= p), None) for p in _LISTED_CHANCES
    )
    if listed := [chance for chance in dict.fromkeys(found) if chance]:
        yield Listing(
            ["At most", *(wording.number(chance.failures) for chance in listed)],
            [["Chance", *(wording.chance(chance.at_most) for chance in listed)]],
            f"Failures in another {wording.time(forecast.horizon, decision.data)} of testing",
        )


def _reading(data: FailureData, kind: str = "") -> Section:
    about = [Paragraph(data_sentence(data) + kind), *IngestView(data).about()]
    return Section("The data, and how it was read", about, True)
