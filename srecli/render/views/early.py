import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.planning.keene import Keene
from srecli.planning.rayleigh import Latent
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph, Series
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
            f"About {wording.number(keene.initial_faults)} faults at delivery, and "
            f"{wording.number(keene.remaining_faults)} after "
            f"{wording.counted(keene.months, 'month')}."
        )
        yield Paragraph(
            f"Keene's figure for maturity level {keene.cmm} is "
            f"{wording.number(keene.fault_density)} "
            f"faults per KSLOC, falling by {wording.percent(-math.expm1(-keene.decay), 3)} a month "
            f"until month {keene.plateau_months}. Each fault removed is taken to cause "
            f"{wording.counted(keene.coverage, 'failure')}. These are industry averages, good for "
            "a first plan: once testing starts, use `srecli decide` on your own failures."
        )
        step = math.ceil(len(keene.points) / (_LISTED_MONTHS + 1))
        points = dict.fromkeys([*keene.points[:2], *keene.points[::step], keene.points[-1]])
        lines = [
            list(map(wording.number, (p.month, p.remaining_faults, p.failure_rate, p.mtbf)))
            for p in points
        ]
        yield Listing(
            ["Month", "Faults left", "Failures a month", "MTBF (months)"], lines, text_columns=()
        )

    def charts(self) -> list[Chart]:
        months, left = np.array([(p.month, p.remaining_faults) for p in self.keene.points]).T
        return [Chart("Faults left after delivery", "months", [Series("faults", months, left)])]


class RayleighView(View):
    command = "early rayleigh"

    def __init__(self, latent: Latent) -> None:
        super().__init__(latent, latent.data, latent.warnings)
        self.latent = latent

    def readings(self) -> list[str]:
        data = self.latent.data
        return [
            f"Read {data.origin.source} as {wording.counted(data.failures, 'defect')} in "
            f"{data.rows} phases."
        ]

    def rows(self) -> list[Row]:
        totals = pick(self.latent, "total_defects", "latent_defects", "latent_per_ksloc")
        return [vars(phase) | totals for phase in self.latent.phases]

    def blocks(self) -> Iterator[Block]:
        latent = self.latent
        if math.isinf(latent.latent_defects):
            yield Headline(f"No estimate: {latent.reason}.", "unsure")
        else:
            span = wording.between(latent.interval.low, latent.interval.high)
            density = f", or {wording.number(latent.latent_per_ksloc)} per KSLOC" * bool(
                latent.latent_per_ksloc
            )
            yield Headline(
                f"About {wording.number(latent.latent_defects)} defects are still latent{density}."
            )
            yield Paragraph(
                f"The {wording.percent(latent.level)} interval is {span}, if defects follow a "
                f"Rayleigh curve. Of {wording.number(latent.total_defects)} in all, "
                f"{wording.number(latent.found_defects)} were found. The curve falls away fast, so "
                "it tends to promise too few: once system test starts, use `srecli decide`."
            )
        lines = [
            [p.phase, wording.number(p.defects), wording.number(p.fitted)] for p in latent.phases
        ]
        yield Listing(["Phase", "Defects", "Fitted"], lines)

    def charts(self) -> list[Chart]:
        index, found, fitted = np.array(
            [(p.index, p.defects, p.fitted) for p in self.latent.phases]
        ).T
        series = [Series("found", index, found, "points"), Series("fitted", index, fitted)]
        return [Chart("Defects in each phase", "phase", series)]
