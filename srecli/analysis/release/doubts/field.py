"""`field-clock` and `short-test`: a field forecast unlike those that it was measured on."""

from collections.abc import Mapping

from srecli import wording
from srecli.analysis.prediction.field import NOT_ON_THE_CALENDAR, weeks_in_words
from srecli.analysis.prediction.field_alignment import (
    field_forecast,
    guesses_the_clock,
)
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.options import Duration


def find(data: FailureData, durations: Mapping[str, Duration | None]) -> Doubt | None:
    if (span := durations.get("--field")) is None:
        return None
    forecast = field_forecast(data, span)
    if guesses_the_clock(forecast):
        return Doubt("field-clock", NOT_ON_THE_CALENDAR, "--like")
    if not forecast.is_tested_too_little:
        return None
    release = forecast.release
    cause = (
        f"With no earlier release, {wording.counted(release.tested, 'report')} in test tell little"
    )
    if forecast.earlier:
        cause = (
            f"The test has run for {weeks_in_words(release.test_length, data)}. After so long, "
            f"the last releases typically had {forecast.left_to_find:,.0f} more reports to come "
            "in test"
        )
    when = release.day or f"{data.end:.12g}"
    return Doubt(
        "short-test", f"{cause}: test on, or add --shipped {when} to ship now.", "--shipped"
    )
