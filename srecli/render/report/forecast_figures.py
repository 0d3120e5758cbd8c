"""The charts of the forecast and of the looks, each with a caption that comes from the forecast."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.analysis.release import forecast_curves
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.forecast_curves import Fan, Missions
from srecli.analysis.release.track import Track
from srecli.forecast.figures import Range, in_sight
from srecli.render import charts, forecast_charts, track_charts
from srecli.render.document import Axis, Band, Chart, Marker, Series
from srecli.render.report.pieces import Figure
from srecli.render.views import changes, phrases
from srecli.render.views.field import chart_caption


def main_figure(track: Track) -> Figure:
    decision, data, now = track.decision, track.data, track.looks[-1]
    chart = forecast_charts.main_chart(decision)
    if decision.field:
        return Figure(chart, chart_caption(decision.field))
    coming = phrases.failures_phrase(decision.forecast, decision.level)
    caption = (
        f"Another {wording.time(decision.forecast.horizon, data)} of testing would find {coming}."
    )
    if not decision.shipping.fixing_keeps_up:
        caption += " The gap between the lines is the faults that are open."
        if decision.accepted:
            caption += " Known issues are drawn as fixed."
    if now.thin:
        caption += " With so little to go by, that is a rough figure."
    if decision.deadline and not in_sight(decision.deadline.time, data):
        caption += " The deadline lies far beyond the chart."
    return Figure(chart, caption)


def look_figures(track: Track) -> Iterator[Figure]:
    looks, chart = track.looks, track_charts.ship_chart(track)
    blank = sum(not look.has_a_date for look in looks)
    caption = "The nearer a point is to the diagonal, the less time was still to go."
    if any(np.isinf(band.high).any() for band in chart.bands):
        caption += " A range that touches the top goes on past it."
    if blank:
        caption += f" No date was in sight, or could be told, at {wording.counted(blank, 'look')}."
    yield Figure(chart, caption)
    yield Figure(track_charts.chance_chart(track), _chances(track))
    judged = [look for look in looks if look.unsurprising]
    outside = sum(look.surprise is not None for look in judged)
    yield Figure(
        track_charts.surprise_chart(track),
        f"{outside or 'None'} of the {wording.counted(len(judged), 'count')} that had a forecast "
        "lay outside the shaded range.",
    )


def _chances(track: Track) -> str:
    first, now = (changes.chance_at(look, track) for look in (track.looks[0], track.looks[-1]))
    return f"The chance that the criteria are met is {now}. At the first look here it was {first}."


def mission_figure(decision: Decision, missions: Missions) -> Figure:
    data, lengths, tm = decision.data, missions.range.times, decision.judgement.done.tm
    series = [Series("if released now", lengths, missions.now)]
    if missions.by_deadline is not None:
        series.append(Series("if tested until the deadline", lengths, missions.by_deadline))
    if required := decision.judgement.criteria.reliability:
        series.append(charts.level_line("required", lengths, required))
    chart = Chart(
        "The chance of a mission without a failure",
        charts.duration_axis(data, "length of the mission", log=True),
        series,
        charts.CHANCE,
        [_band(missions.range, decision, " now")],
        [Marker("the mission", tm)] if tm else [],
    )
    caption = "No mission was given, so none is marked."
    if tm:
        fails = wording.odds(1 - (decision.forecast.mission_reliability or 0.0))
        caption = f"About {fails} missions of {wording.time(tm, data, 3)} would see a failure."
    if decision.uncorrected_faults:
        caption += " Only new failures count here: an open fault may strike as well."
    return Figure(chart, caption)


def further_testing_figures(decision: Decision) -> Iterator[Figure]:
    if decision.verdict != "RELEASE" and decision.judgement.has_rule:
        yield _readiness(decision)
    if math.isinf(decision.result_on(decision.judgement.done.remaining).forecast.median):
        return
    yield _unfound(decision)
    shares = forecast_curves.share_found(decision)
    if decision.life is None:
        now = phrases.chance_range(Range.of(shares.low[0], shares.median[0], shares.high[0]))
        yield Figure(
            _ahead(
                "Operational quality: the share of all failures found",
                shares,
                decision,
                charts.CHANCE,
            ),
            f"The forecast puts the share found so far at {now}.",
        )


def _readiness(decision: Decision) -> Figure:
    chance = wording.chance(decision.chance_once_fixed, decision.needed_chance)
    caption = "Ready means that the criteria truly hold. The data may take longer to show it."
    if decision.judgement.done.waits_for_fixes:
        caption = f"With the open faults fixed, the chance starts at {chance}. {caption}"
    return Figure(forecast_charts.readiness_chart(decision), caption)


def _unfound(decision: Decision) -> Figure:
    criterion = decision.judgement.done.remaining
    fan, life = forecast_curves.unfound(decision), decision.life
    what = f"Failures in {decision.life_in_words} of use" if life else "Failures left"
    chart = _ahead(f"{what}, as testing goes on", fan, decision, charts.FAILURES)
    if criterion.required:
        limit = charts.level_line(
            f"limit of {wording.number(criterion.limit)}", fan.times, criterion.limit
        )
        chart = replace(chart, series=[*chart.series, limit])
    now = decision.result_on(criterion).forecast
    caption = f"Now: {phrases.failures_phrase(now, decision.level)}."
    if criterion.open_faults:
        faults = wording.counted(criterion.open_faults, "open fault")
        caption += f" That includes {faults}, which the chart takes to be fixed."
    return Figure(chart, caption)


def _ahead(title: str, fan: Fan, decision: Decision, up: Axis) -> Chart:
    return Chart(
        title,
        charts.time_axis(decision.data),
        [Series("forecast", fan.times, fan.median)],
        up,
        [_band(fan, decision)],
        forecast_charts.deadline_marker(decision),
    )


def _band(fan: Fan, decision: Decision, when: str = "") -> Band:
    return Band(f"{wording.percent(decision.level)} range{when}", fan.times, fan.low, fan.high)
