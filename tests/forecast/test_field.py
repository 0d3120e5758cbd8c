"""The field forecast's mathematics, against identities and seeded simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import srecli
from srecli.analysis.prediction.field_alignment import (
    field_forecast,
    guesses_the_clock,
)
from srecli.data.failures import FailureCounts, FailureTimes, Origin
from srecli.data.releases import with_earlier
from srecli.data.severity_scale import SeverityScale
from srecli.data.units import Unit
from srecli.forecast.field_model import ReportsToCome, learned_prior

WEEKS = Unit("weeks")


def release(tested, field, weeks_out=26, test_weeks=20, name=None, unit=WEEKS):
    """Constructed: `field` reports would come in 26 weeks, on the model's own curve."""
    weeks = np.arange(weeks_out + 1)
    share = weeks / (weeks + learned_prior().half_time) * (26 + learned_prior().half_time) / 26
    counts = [
        *np.diff(np.round(np.linspace(0, tested, test_weeks + 1))),
        *np.diff(np.round(field * share)),
    ]
    length = WEEKS.seconds / unit.seconds
    origin = Origin(shipped=test_weeks * length if weeks_out else None, release=name)
    return FailureCounts(counts, np.full(len(counts), length), unit=unit, origin=origin)


def forecast(present, *earlier, span="26w"):
    return field_forecast(present.with_origin(earlier=earlier), span)


def width(made):
    said = made.range(0.9)
    return (1 + said.high) / (1 + said.low)


NEW = release(100, 0, weeks_out=0)
STEADY = [release(100, field) for field in (60, 64, 58, 62, 61)]


def test_releases_that_are_alike_are_followed():
    assert forecast(NEW, *STEADY).range(0.9).median == pytest.approx(61, rel=0.15)


@pytest.mark.parametrize("field", [10, 400, 3000])
def test_the_products_own_level_outweighs_the_usual_one(field):
    made = forecast(NEW, *[release(100, field)] * 5)
    assert made.range(0.9).median == pytest.approx(field, rel=0.35)


def test_the_range_narrows_with_each_earlier_release_that_agrees():
    widths = [width(forecast(NEW, *STEADY[:count])) for count in range(6)]
    assert widths == sorted(widths, reverse=True)
    assert widths[0] > 10 > 4 > widths[-1]


def test_the_range_widens_for_a_product_whose_releases_differ():
    erratic = [release(100, field) for field in (15, 200, 40, 250, 30)]
    assert width(forecast(NEW, *erratic)) > 2 * width(forecast(NEW, *STEADY))


def test_a_test_that_found_more_foretells_more():
    medians = [forecast(release(n, 0, 0), *STEADY).range(0.9).median for n in (25, 100, 400)]
    assert medians[0] < 0.8 * medians[1] < 0.4 * medians[2]


def test_the_latest_release_counts_most():
    rising = [release(100, field) for field in (30, 45, 70, 100)]
    assert (
        forecast(NEW, *rising).range(0.9).median
        > 1.3 * forecast(NEW, *rising[::-1]).range(0.9).median
    )


def test_a_release_that_is_only_partly_known_counts_in_part():
    alone = forecast(NEW, *STEADY).range(0.9).median
    part, whole = (
        forecast(NEW, *STEADY, release(100, 200, weeks)).range(0.9).median for weeks in (3, 26)
    )
    assert alone < part < whole


def test_it_narrows_after_shipping_and_ends_as_a_fact():
    made = [forecast(release(100, 60, weeks), *STEADY) for weeks in (0, 4, 13, 25, 26, 40)]
    ranges = [each.range(0.9) for each in made]
    lengths = [each.high - each.low for each in ranges]
    assert lengths == sorted(lengths, reverse=True)
    assert all(said.low >= each.found() for said, each in zip(ranges, made, strict=True))
    assert [(each.low, each.high) for each in ranges[-2:]] == [(60, 60)] * 2
    assert [made[-1].chance_of_fewer([(None, limit)]) for limit in (60, 61)] == [0, 1]


def test_a_surge_after_shipping_is_believed():
    said = forecast(release(100, 600, weeks_out=4), *STEADY).range(0.9)
    assert said.low < 600 < said.high
    assert said.median > 400


@pytest.mark.parametrize("unit", [Unit("days"), Unit("months"), Unit("days", 30)])
def test_the_unit_does_not_matter(unit):
    other = forecast(release(100, 60, 4, unit=unit), *STEADY)
    assert other.range(0.9) == forecast(release(100, 60, 4), *STEADY).range(0.9)


def test_on_running_time_the_unit_does_not_matter_either():
    gaps = np.random.default_rng(1).exponential(1, 60)
    hours, seconds = (
        FailureTimes(gaps, unit=Unit("hours")),
        FailureTimes(3600 * gaps, unit=Unit("seconds")),
    )
    assert forecast(hours, span="50h").range(0.9) == forecast(seconds, span="50h").range(0.9)
    assert guesses_the_clock(forecast(hours, span="50h"))


def test_the_chance_and_the_range_agree():
    made = forecast(NEW, *STEADY)
    said = made.range(0.9)
    for count, chance in (said.low, 0.05), (said.median, 0.5), (said.high, 0.95):
        assert (
            made.chance_of_fewer([(None, count)])
            < chance
            <= made.chance_of_fewer([(None, count + 1)])
        )


def test_the_count_is_a_student_t_on_the_log():
    counts = ReportsToCome(np.array(4.0), np.array(0.4), np.array(7.0))
    assert counts.at_most(80) == pytest.approx(stats.t(7, 4.0, 0.4).cdf(math.log(81.5)))
    assert counts.at_most([-1, math.inf]).tolist() == [0, 1]


def test_the_fan_rises_from_what_has_come_to_the_forecast():
    made = forecast(release(100, 60, 4), *STEADY)
    times, *curves = made.fan(0.9)
    said = made.range(0.9)
    assert (times[0], times[-1]) == (4, 26)
    assert [(curve[0], curve[-1]) for curve in curves] == [
        (made.found(), end) for end in (said.low, said.median, said.high)
    ]
    assert np.all(np.diff(curves) >= 0)


def test_its_ranges_hold_on_simulated_products():
    random, held = np.random.default_rng(2), []
    for _ in range(300):
        sizes = random.lognormal(4.5, 0.7) * random.lognormal(0, 0.3, 6)
        fields = (
            sizes * random.lognormal(-0.5, 0.5) * random.lognormal(0, random.uniform(0.1, 0.6), 6)
        )
        tested, came = random.poisson(sizes), random.poisson(fields)
        said = forecast(release(tested[-1], 0, 0), *map(release, tested[:-1], came[:-1])).range(0.9)
        held.append(said.low <= came[-1] <= said.high)
    assert 0.86 < np.mean(held) < 0.96


def graded(data, share):
    severe = np.diff(np.round(share * data.cumulative), prepend=0)
    data = replace(data, severities={1: severe, 2: data.counts - severe})
    return data.with_origin(severity_scale=SeverityScale(2))


def test_a_severity_is_a_part_of_the_whole_and_limits_hold_together():
    made = forecast(graded(NEW, 0.2), *(graded(each, 0.2) for each in STEADY))
    whole, part = made.range(0.9), made.range(0.9, (1,))
    assert part.median == pytest.approx(0.2 * whole.median, abs=2)
    limits = (None, 80), ((1,), 16)
    each = [made.chance_of_fewer([limit]) for limit in limits]
    assert math.prod(each) < made.chance_of_fewer(limits) <= min(each)


def test_the_severities_of_this_test_and_of_the_earlier_fields_both_count():
    def severe(own, earlier):
        return forecast(graded(NEW, own), *(graded(each, earlier) for each in STEADY)).shares.mean(
            (1,)
        )

    assert severe(0.1, 0.5) == pytest.approx(0.3, abs=0.02)
    assert severe(0.5, 0.1) == pytest.approx(0.3, abs=0.02)


def test_a_multiple_is_of_the_last_five_that_lasted_the_span():
    earlier = [release(100, field) for field in (900, 10, 20, 30, 40, 50)]
    assert forecast(NEW, *earlier, release(100, 999, weeks_out=10)).usual() == 30
    assert forecast(NEW, earlier[0]).usual() is None
    assert forecast(NEW, release(100, 0), release(90, 0)).usual() == 1


def test_an_earlier_release_needs_its_ship_day():
    with pytest.raises(srecli.InputError, match=r"the day on which 1\.0 shipped"):
        forecast(NEW, release(80, 0, weeks_out=0, name="1.0"))


def test_a_release_is_not_its_own_elder_however_it_is_cut():
    later = release(100, 60)
    with pytest.raises(srecli.InputError, match="is the history that is being judged"):
        with_earlier(NEW, [later])
