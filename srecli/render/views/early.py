import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.planning.keene import MONTHS, Keene, Month
from srecli.planning.rayleigh import Latent, RayleighFit
from srecli.render import charts
from srecli.render.document import Axis, Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views.base import Row, View, pick

_LISTED_MONTHS = 12


class KeeneView(View):
    command = "early keene"

    def __init__(self, keene: Keene) -> None:
        super().__init__(keene, None, keene.warnings)
        self.keene = keene

    def rows(self) -> list[Row]:
        return [vars(point) for point in self.keene.points]

    def blocks(self) -> Iterator[Block]:
        keene = self.keene
        yield Headline(
            f"About {wording.rough(keene.initial_faults)} faults at delivery, and "
            f"{wording.rough(keene.remaining_faults)} after "
            f"{wording.counted(keene.months, 'month')}."
        )
        whose = f"Keene's figure for maturity level {keene.cmm}"
        yield Paragraph(
            f"{'Your figure' if keene.own_density else whose} is "
            f"{wording.number(keene.fault_density)} "
            "faults in a thousand lines of code, falling by "
            f"{wording.percent(-math.expm1(-keene.decay), 2)} a month until month "
            f"{keene.plateau_months}. Each fault removed is taken to cause "
            f"{wording.counted(keene.coverage, 'failure')}. These are industry averages, good for "
            "a first plan: once testing starts, use `srecli decide` on your own failures."
        )
        step = math.ceil(len(keene.points) / (_LISTED_MONTHS + 1))
        points = dict.fromkeys([*keene.points[:2], *keene.points[::step], keene.points[-1]])
        headers = ["Month", "Faults left", "Failures a month", "Time between them", "Reliability"]
        yield Listing(headers, list(map(_month_line, points)), text_columns=())
        yield Paragraph(
            f"Reliability is the chance of running for {self._mission()} (--tm) without a failure."
        )

    def _mission(self) -> str:
        return wording.time(self.keene.mission, MONTHS, 4)

    def charts(self) -> list[Chart]:
        points = [(p.month, p.remaining_faults, p.reliability) for p in self.keene.points]
        months, left, reliability = np.array(points, dtype=float).T
        axis = Axis("months after delivery", "count")
        title = f"The chance of {self._mission()} without a failure"
        return [
            Chart("Faults left", axis, [Series("faults", months, left)], Axis("faults")),
            Chart(title, axis, [Series("reliability", months, reliability)], charts.CHANCE),
        ]


def _month_line(point: Month) -> list[str]:
    return [
        f"{point.month:g}",
        *map(wording.rough, (point.remaining_faults, point.failure_rate)),
        wording.time(point.mtbf, MONTHS),
        wording.chance(point.reliability),
    ]


class RayleighView(View):
    command = "early rayleigh"

    def __init__(self, latent: Latent) -> None:
        super().__init__(latent, latent.data, latent.warnings)
        self.latent = latent

    def readings(self) -> list[str]:
        latent = self.latent
        defects = wording.counted(latent.found_defects, "defect")
        if latent.per_ksloc:
            defects += " per KSLOC"
        if latent.priorities:
            defects += f" of {len(latent.priorities)} priorities"
        return [f"Read {latent.data.origin.source} as {defects} in {latent.data.rows} phases."]

    def _curves(self) -> list[tuple[str, RayleighFit]]:
        return [("all", self.latent), *((each.priority, each) for each in self.latent.priorities)]

    def rows(self) -> list[Row]:
        return [
            vars(phase)
            | pick(curve, "total_defects", "latent_defects", "latent_per_ksloc")
            | ({"priority": name} if self.latent.priorities else {})
            for name, curve in self._curves()
            for phase in curve.phases
        ]

    def blocks(self) -> Iterator[Block]:
        latent = self.latent
        if math.isinf(latent.latent_defects):
            yield Headline(f"No estimate: {latent.reason}.", "unsure")
        else:
            yield from self._answer()
        if latent.priorities:
            yield from self._priorities()
        lines = [
            [str(p.index), p.phase, wording.number(p.defects), wording.rough(p.fitted, 3)]
            for p in latent.phases
        ]
        headers = ["#", "Phase", "Per KSLOC" if latent.per_ksloc else "Defects", "Fitted"]
        yield Listing(headers, lines, text_columns=(1,))

    def _answer(self) -> Iterator[Block]:
        latent = self.latent
        count, density = wording.rough(latent.latent_defects), ""
        if latent.latent_per_ksloc and not latent.per_ksloc:
            density = f", or {wording.rough(latent.latent_per_ksloc)} per KSLOC"
        when = "will be latent at delivery" if latent.phases_left else "are still latent"
        defects = "defects per KSLOC" if latent.per_ksloc else "defects"
        yield Headline(f"About {count} {defects} {when}{density}.")
        coming = ""
        if latent.phases_left:
            more = wording.rough(latent.coming_defects)
            coming = f" The rest of development should find about {more} more."
        sureness = "For an interval, give the size with --ksloc."
        if latent.interval:
            sureness = (
                f"The {wording.percent(latent.level)} interval is {_span(latent)}, if defects "
                "follow a Rayleigh curve."
            )
        terms = "Latent defects are those that nobody has found"
        if density or latent.per_ksloc:
            terms += ", and a KSLOC is a thousand lines of code"
        yield Paragraph(
            f"{terms}. {sureness} Of about {wording.rough(latent.total_defects, 3)} in all, "
            f"{wording.number(latent.found_defects)} were found, which is "
            f"{wording.chance(latent.share_found)}.{coming} The curve falls away fast, so it tends "
            "to promise too few: once system test starts, use `srecli decide`."
        )

    def _priorities(self) -> Iterator[Block]:
        latent = self.latent
        cells = {
            "Priority": [each.priority for each in latent.priorities],
            "Found": [wording.number(each.found_defects) for each in latent.priorities],
            "Latent": [wording.rough(each.latent_defects) for each in latent.priorities],
        }
        if not latent.per_ksloc:
            cells[f"{wording.percent(latent.level)} interval"] = [*map(_span, latent.priorities)]
            if latent.latent_per_ksloc is not None:
                cells["Per KSLOC"] = [wording.rough(p.latent_per_ksloc) for p in latent.priorities]
        yield Listing(list(cells), list(zip(*cells.values(), strict=True)))
        notes = [f"{each.priority}: {each.reason}." for each in latent.priorities if each.reason]
        yield Bullets(
            [*notes, "Each priority has its own curve, so they need not add up to the whole."]
        )

    def charts(self) -> list[Chart]:
        titles = ["Defects", *(f"Defects of priority {p.priority}" for p in self.latent.priorities)]
        up = Axis("defects per KSLOC") if self.latent.per_ksloc else Axis("defects", "count")
        curves = (curve for _, curve in self._curves())
        return [_phase_chart(*each, up) for each in zip(titles, curves, strict=True)]


def _span(curve: RayleighFit) -> str:
    return wording.rough_between(curve.interval.low, curve.interval.high) if curve.interval else "-"


def _phase_chart(title: str, curve: RayleighFit, up: Axis) -> Chart:
    index, found, fitted = np.array([(p.index, p.defects, p.fitted) for p in curve.phases], float).T
    series = [Series("found", index, found, "points"), Series("fitted", index, fitted)]
    return Chart(f"{title} in each phase", Axis("phase number", "count"), series, up)
