"""What `fit` prints: each model's estimates, the closest fit first."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction.estimates import Fits, Interval, ModelFit
from srecli.render import charts
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import (
    Row,
    View,
    best_few,
    dated,
    fit_verdict,
    model_notes,
    pick,
    the_rest,
    unit_name_of,
)

_MOST_PARAMETERS = 3
_NEXT_TO_NONE = 0.05


class FitView(View):
    command = "fit"
    summary_note = "Total and Left count failures, if the closest fit is right."

    def __init__(
        self, fits: Fits, *, every_model: bool = False, curves: bool = False, s_table: bool = False
    ) -> None:
        super().__init__(fits, fits.data, fits.warnings)
        self.fits = fits
        self.every_model = every_model
        self.curves = curves
        self.s_table = s_table

    def fields(self) -> Row:
        return super().fields() | ({"curves": self._curve_rows()} if self.curves else {})

    def rows(self) -> list[Row]:
        if self.curves:
            return self._curve_rows()
        options = [
            {"model": fit.model, **vars(option), "chosen": option.s == fit.s}
            for fit in self.fits.models
            for option in fit.s_table or ()
        ]
        return options or [_row(fit) for fit in self.fits.models]

    def summary(self) -> dict[str, str]:
        best = self.fits.models[0]
        model, _, total, left, interval, _ = _line(best) if best.fit else ["none", *["-"] * 5]
        return {"Closest fit": model, "Total": total, "Left": left, self._interval: interval}

    def brief(self) -> list[Row]:
        return self.rows() if self.curves or self.s_table or self.every_model else self.rows()[:1]

    def _curve_rows(self) -> list[Row]:
        data = self.fits.data
        columns = {"time": data.test_times, "observed": data.cumulative}
        columns |= {f.model: f.cumulative for f in self.fits.models if f.cumulative is not None}
        rows = zip(*columns.values(), strict=True)
        return dated([dict(zip(columns, row, strict=True)) for row in rows], data)

    def blocks(self) -> Iterator[Block]:
        fitted = [fit for fit in self.fits.models if fit.fit]
        shown, rest = best_few(fitted, self.every_model)
        if fitted:
            yield Headline(_headline(fitted[0]))
            if fitted[0].fit and fitted[0].fit.passed is False:
                yield Paragraph(
                    "It fails the fit test: the failures stray from its curve more than luck "
                    "explains, as they do when they come in bursts. Its interval is too narrow."
                )
            yield from self._evidence(shown, rest)
        else:
            yield Headline("No model could be fitted.", "unsure")
        yield from model_notes([*shown, *(fit for fit in self.fits.models if not fit.fit)])
        yield from self._start_tables()
        if self.curves:
            yield Paragraph("The observed and fitted series: --curves --format csv")

    def _evidence(self, shown: list[ModelFit], rest: list[ModelFit]) -> Iterator[Block]:
        yield self._totals(shown)
        yield from the_rest(rest, "failures left", [fit.remaining_failures for fit in rest])
        yield Paragraph(
            "AIC is Akaike's information criterion: lower is a closer fit for the parameters "
            "spent. Total and Left count failures, and an interval holds only if its model is "
            "right. Fit is the goodness-of-fit test. A close fit need not predict well: plan on "
            "`srecli predict`."
        )
        yield self._parameters(shown)

    def tables(self) -> list[Block]:
        """Every fitted model's figures, without the prose."""
        fitted = [fit for fit in self.fits.models if fit.fit]
        return [self._totals(fitted), self._parameters(fitted), *model_notes(self.fits.models)]

    @property
    def _interval(self) -> str:
        return f"{wording.percent(self.fits.level)} interval"

    def _totals(self, shown: list[ModelFit]) -> Listing:
        headers = ["Model", "AIC", "Total", "Left", self._interval, "Fit"]
        return Listing(headers, list(map(_line, shown)))

    def _parameters(self, shown: list[ModelFit]) -> Listing:
        lines = [line for fit in shown for line in _parameter_lines(fit)]
        unit = unit_name_of(self.fits.data)
        title = f"Parameters, with time in {unit}"
        return Listing(["Model", "Name", "Estimate", self._interval], lines, title, (0, 1))

    def _start_tables(self) -> Iterator[Block]:
        tabled = [fit for fit in self.fits.models if fit.s_table]
        for fit in tabled:
            lines = [
                [f"{option.s}{'*' if option.s == fit.s else ''}"]
                + [wording.number(option.alpha), wording.number(option.beta)]
                + [
                    "-" if option.reason else cell
                    for cell in (
                        wording.rough(option.remaining_failures),
                        *map(wording.number, (option.mse_r, option.mse_t)),
                    )
                ]
                for option in fit.s_table or ()
            ]
            title = f"{fit.model} from each starting interval s (* is chosen)"
            yield Listing(["s", "alpha", "beta", "Left", "MSE_r", "MSE_T"], lines, title)
        if tabled:
            yield Paragraph(
                "MSE_r is the mean squared error of the failure counts, which chooses s, and MSE_T "
                "that of the time to the next failure."
            )
        elif self.s_table:
            yield Paragraph("--s-table needs counts, schneidewind-2 or -3, and --s auto.")

    def charts(self) -> list[Chart]:
        return [charts.fitted_chart(self.fits)]


def _headline(best: ModelFit) -> str:
    left = best.intervals["remaining_failures"].estimate
    if left == math.inf:
        return f"Closest fit: {best.model}, which sets no limit on the failures left."
    if left < _NEXT_TO_NONE:
        return f"Closest fit: {best.model}, with next to no failures left."
    about = wording.rough(left)
    noun = "failure" if about == "1" else "failures"
    return f"Closest fit: {best.model}, with about {about} {noun} left."


def _total(total: float, left: float) -> str:
    """The failures seen are known, so it is rounded only as coarsely as those that are left."""
    places = 1 - math.floor(math.log10(max(left, 10)))
    return wording.rough(round(total, places), 12)


def _span(interval: Interval) -> str:
    return wording.between(interval.low, interval.high)


def _line(fit: ModelFit) -> list[str]:
    total, left = fit.intervals["total_failures"], fit.intervals["remaining_failures"]
    bounded = math.isfinite(total.estimate) and math.isfinite(left.estimate)
    return [
        fit.model,
        "-" if fit.aic is None else f"{fit.aic:,.1f}",
        _total(total.estimate, left.estimate) if bounded else "-",
        wording.rough(left.estimate) if bounded else "-",
        wording.rough_between(left.low if left.low >= 0.001 else 0, left.high),
        fit_verdict(fit.fit.passed if fit.fit else None),
    ]


def _parameter_lines(fit: ModelFit) -> list[list[str]]:
    lines = [["", name, wording.number(v.estimate), _span(v)] for name, v in fit.parameters.items()]
    if fit.s is not None:
        lines.append(["", "s", str(fit.s), ""])
    if lines:
        lines[0][0] = fit.model
    return lines


def _row(fit: ModelFit) -> Row:
    row = pick(fit, "model", "status", "log_likelihood", "aic")
    for name in "total_failures", "remaining_failures":
        row |= _interval_cells(name, fit.intervals.get(name))
    test = pick(fit.fit, "test", "statistic", "dof", "p_value", "passed")
    row |= {f"fit_{name}": value for name, value in test.items()}
    names = [*fit.parameters, *[None] * _MOST_PARAMETERS]
    for place, parameter in enumerate(names[:_MOST_PARAMETERS], 1):
        row[f"parameter_{place}_name"] = parameter
        row |= _interval_cells(f"parameter_{place}", fit.parameters.get(parameter or ""))
    return row | pick(fit, "s", "reason")


def _interval_cells(name: str, interval: Interval | None) -> Row:
    values = pick(interval, "estimate", "low", "high").values()
    return dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))
