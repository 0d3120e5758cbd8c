from collections.abc import Iterator

from srecli import wording
from srecli.analysis.trend import Trend
from srecli.render import charts
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import Row, View, ends_of, pick

_HEADLINES = {
    "growth": Headline("GROWTH: failures are thinning out.", "good"),
    "stable": Headline(
        "STABLE: failures are neither clearly thinning out nor piling up.", "unsure"
    ),
    "decay": Headline("DECAY: failures are becoming more frequent.", "bad"),
}
_ADVICE = {
    "growth": "The growth models apply.",
    "stable": "The models assume growth, so their predictions are weak here.",
    "decay": "The models assume growth, so their predictions do not apply yet.",
}


class TrendView(View):
    command = "trend"

    def __init__(self, trend: Trend) -> None:
        super().__init__(trend, trend.data, trend.warnings)
        self.trend = trend

    def rows(self) -> list[Row]:
        return [vars(point) for point in self.trend.points]

    def summary(self) -> dict[str, str]:
        return {
            "Trend": "-" if self.trend.reason else self.trend.trend,
            "Found": wording.number(self.trend.data.failures),
            "Laplace factor": wording.number(self.trend.laplace),
            "p": wording.number(self.trend.p_value, 2),
        }

    def brief(self) -> list[Row]:
        return [pick(self.trend, "trend", "laplace", "p_value", "suggested_after", "reason")]

    def blocks(self) -> Iterator[Block]:
        trend, unit = self.trend, wording.unit_name(self.trend.data.unit)
        if trend.reason:
            yield Headline(f"NO TREND SHOWN: {trend.reason}.", "unsure")
            return
        yield _HEADLINES[trend.trend]
        threshold = wording.number(trend.threshold)
        yield Paragraph(
            f"The Laplace factor is {wording.number(trend.laplace)} "
            f"(p = {wording.number(trend.p_value, 2)}). Below -{threshold} is growth and above "
            f"{threshold} is decay. {_ADVICE[trend.trend]}"
        )
        if trend.suggested_after is not None:
            yield Paragraph(
                f"Growth sets in after {wording.duration(trend.suggested_after, trend.data.unit)}. "
                "If the product or the testing changed then, analyse the rest with "
                f"--after {trend.suggested_after:.12g}."
            )
        average = (
            f"Mean gap ({unit})" if trend.data.kind == "times" else f"Failures per {unit[:-1]}"
        )
        lines = [
            [
                str(point.index),
                *map(wording.number, (point.time, point.laplace, point.running_average)),
            ]
            for point in trend.points
        ]
        headers = ["Row", f"Time ({unit})", "Laplace factor", average]
        yield Listing(headers, ends_of(lines, 10), "Up to each row", text_columns=())

    def charts(self) -> list[Chart]:
        return [charts.laplace_chart(self.trend), charts.running_average_chart(self.trend)]
