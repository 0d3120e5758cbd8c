"""What `rank` prints: the models by their record of predicting."""

from collections.abc import Iterator

from srecli import wording
from srecli.models.combinations import RULES, Combination
from srecli.ranking.order import CRITERIA, ModelRank, Ranking
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import (
    Row,
    View,
    best_few,
    ends_of,
    fit_verdict,
    model_notes,
    pick,
    the_rest,
    unit_name_of,
)

_AS_GOOD = 1 / 3
"""A likelihood ratio nearer 1 than this is barely evidence, on Jeffreys' scale."""
_MIXES = {
    "elc": "the mean",
    "mlc": "the median",
    "ulc": "a mix, weighted toward the median,",
    "dlc": "a mix, weighted by recent record,",
}

_SCORES = ("-ln PL", "Bias", "Trend", "Noise")


class RankView(View):
    command = "rank"
    summary_note = (
        "-ln PL, minus the log of the prequential likelihood, is the model's surprise at what "
        "happened, and Bias its steady error."
    )

    def __init__(self, ranking: Ranking, *, every_model: bool = False, steps: bool = False) -> None:
        super().__init__(ranking, ranking.data, ranking.warnings)
        self.ranking = ranking
        self.every_model = every_model
        self.steps = steps

    def fields(self) -> Row:
        fields = super().fields()
        if self.steps:
            for model, entry in zip(fields["models"], self.ranking.models, strict=True):
                model["steps"] = _step_rows(entry)
        return fields

    def rows(self) -> list[Row]:
        models = self.ranking.models
        steps = [{"model": e.model, **row} for e in models if self.steps for row in _step_rows(e)]
        return steps or [_row(entry) for entry in models]

    def summary(self) -> dict[str, str]:
        ranked = self.ranking.ranked
        cells = _line(ranked[0])[1:5] if ranked else ["none", "-", "-", "-"]
        return dict(zip(("Best record", "Fit", "-ln PL", "Bias"), cells, strict=True))

    def brief(self) -> list[Row]:
        return self.rows() if self.steps or self.every_model else self.rows()[:1]

    def blocks(self) -> Iterator[Block]:
        ranked = self.ranking.ranked
        shown = best_few(ranked, self.every_model)[0]
        yield from self.standings()
        if ranked and self.ranking.predictions:
            yield from self._by_criterion(shown)
        yield from model_notes([*shown, *self.ranking.models[len(ranked) :]])

    def standings(self) -> Iterator[Block]:
        ranked = self.ranking.ranked
        shown, rest = best_few(ranked, self.every_model)
        if not ranked:
            yield Headline("No model could be fitted, so none is ranked.", "unsure")
        elif not self.ranking.predictions:
            yield Headline("There is too little data to test any model's predictions.", "unsure")
        else:
            yield Headline(f"Best predictive record: {self._spelled_out(ranked[0].model)}.")
            if len(ranked) > 1:
                yield Paragraph(f"{_lead(*ranked)} To see what is ahead, use `srecli predict`.")
            yield from self._evidence(shown, rest)

    def _spelled_out(self, model: str) -> str:
        if not _is_a_mix(model):
            return model
        mix = Combination.named(model, self.ranking.data.kind)
        return f"{model}, {_MIXES[mix.rule]} of {wording.listed(mix.members)}"

    def _evidence(self, shown: list[ModelRank], rest: list[ModelRank]) -> Iterator[Block]:
        ranking = self.ranking
        headers = ["#", "Model", "Fit", *_SCORES]
        lines = [[*_line(entry), _ratio(entry.pl_ratio)] for entry in shown]
        yield Listing([*headers, "Ratio"], lines, text_columns=(1, 2))
        yield from the_rest(rest, "surprise", [entry.neg_log_pl for entry in rest], wording.between)
        row = "failure" if ranking.data.kind == "times" else "interval"
        yield Paragraph(
            f"From {row} {ranking.first_fit + 1} on, each model predicted the next {row} from "
            f"those before it ({wording.counted(ranking.predictions, 'prediction')}). -ln PL, "
            "minus the log of the prequential likelihood, is its surprise at what happened. Bias "
            "is its steady error, Trend the drift of that error, and Noise how much its "
            "predictions jumped about: lower is better. Ratio is how likely it made what happened, "
            "beside the least surprised model. Models that pass the fit test come first."
        )

    def _by_criterion(self, shown: list[ModelRank]) -> Iterator[Block]:
        if mixes := [self._spelled_out(e.model) for e in shown[1:] if _is_a_mix(e.model)]:
            yield Bullets([f"{mix}." for mix in mixes], "Combinations")
        lines = [
            [
                entry.model,
                *(str(entry.ranks[name]) for name in CRITERIA),
                entry.bias_direction or "-",
            ]
            for entry in shown
        ]
        yield Listing(["Model", *_SCORES, "Leans"], lines, "Rank on each criterion", (0, 5))
        if self.steps:
            yield from self._steps(shown[0])

    def _steps(self, entry: ModelRank) -> Iterator[Block]:
        data, lines = self.ranking.data, []
        for row, observed, predicted, u, y, density in map(dict.values, _step_rows(entry)):
            figures = wording.number(observed), wording.rough(predicted)
            scores = map(wording.number, (round(u, 4), round(y, 4), density))
            lines.append([f"{row:,.0f}", *figures, *scores])
        headers = ["Row", "Observed", "Predicted", "u", "y", "Log density"]
        title = f"Steps of {entry.model} (every step and model: --format csv)"
        yield Listing(headers, ends_of(lines), title, ())
        unit = unit_name_of(data)
        what = f"{unit} between failures" if data.kind == "times" else f"failures per {unit[:-1]}"
        yield Paragraph(
            f"Observed and Predicted are {what}. u is the chance that the model gave to an outcome "
            "so low, and y the running share of its errors."
        )

    def charts(self) -> list[Chart]:
        return [plot(self.ranking) for plot in (charts.lead_chart, charts.u_plot, charts.y_plot)]


def _lead(first: ModelRank, *others: ModelRank) -> str:
    """Whether the first place is won by a margin that means anything."""
    if not first.pl_ratio >= _AS_GOOD:
        return "It is first by the fit test or by your criteria, though others predicted better."
    rivals = [entry.model for entry in others if entry.pl_ratio >= _AS_GOOD * first.pl_ratio]
    if not rivals:
        return "It predicted clearly better than any other."
    who = wording.listed(rivals) if len(rivals) <= 3 else f"{len(rivals)} others"
    return f"Its lead may be luck: {who} predicted about as well."


def _ratio(ratio: float) -> str:
    return "0" if ratio < 0.005 else wording.rough(round(ratio, 2))


def _is_a_mix(model: str) -> bool:
    return model.partition(":")[0] in RULES


def _line(entry: ModelRank) -> list[str]:
    surprise = "-" if entry.neg_log_pl == float("inf") else f"{entry.neg_log_pl:,.2f}"
    figures = (entry.bias, entry.bias_trend, entry.noise)
    return [str(entry.rank), entry.model, fit_verdict(entry.fit_passed), surprise] + [
        "-" if figure == float("inf") else wording.number(figure) for figure in figures
    ]


def _row(entry: ModelRank) -> Row:
    return (
        pick(entry, "model", "rank", "fit_passed", "fit_statistic", "fit_p_value", *CRITERIA)
        | {f"rank_{name}": entry.ranks.get(name) for name in CRITERIA}
        | pick(entry, "bias_direction", "status", "reason", "pl_ratio")
    )


def _step_rows(entry: ModelRank) -> list[Row]:
    columns = entry.record.columns() if entry.record else {}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
